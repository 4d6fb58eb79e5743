//! Finding a bookmark's duplicates as it is indexed, so that listing them is a plain read.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::db::{Connection, Sql, Value, sql};
use crate::likeness::{Fingerprint, Sketch};
use crate::store::Library;

/// An address or a text that more bookmarks share is a site's wall or template, and no page that was saved so often.
///
/// One more holder is stored, to show that there is a crowd, and then no others. That bounds every look-up.
const LARGEST_GROUP: usize = 8;

/// A bookmark that has a mark.
struct Holder {
    id: i64,
    sketch: Option<Sketch>,
}

impl Library {
    /// Stores the fingerprints of bookmarks that have none, and the pairs that they form.
    pub(super) async fn pair_up(&self, connection: &mut Connection, prints: Vec<(i64, Fingerprint)>) -> Result<()> {
        let mut holders =
            self.holders(connection, prints.iter().flat_map(|(_, print)| print.marks()).collect()).await?;
        let (mut marks, mut sketches, mut pairs, mut crowded) = (Vec::new(), Vec::new(), BTreeMap::new(), Vec::new());
        for (id, print) in prints {
            for mark in print.marks() {
                let holders = holders.entry(mark).or_default();
                if holders.len() > LARGEST_GROUP {
                    continue;
                }
                for other in holders.iter().filter(|other| print.confirms(mark, other.sketch.as_ref())) {
                    pairs.entry((id, other.id)).or_insert(mark);
                }
                holders.push(Holder { id, sketch: print.sketch.clone() });
                marks.push([id, mark, self.owner].map(Value::from));
                if holders.len() > LARGEST_GROUP {
                    crowded.push((mark, Sql::list(holders.iter().map(|holder| holder.id))));
                }
            }
            sketches.extend(print.sketch.map(|sketch| [id.into(), Value::Bytes(sketch.0)]));
        }
        let both_ways = |((a, b), mark)| [[a, b, self.owner, mark], [b, a, self.owner, mark]];
        let pairs = pairs.into_iter().flat_map(both_ways).map(|row| row.map(Value::from)).collect();
        Sql::insert(connection, "INSERT INTO marks (bookmark_id, mark, owner_id)", marks, "").await?;
        Sql::insert(connection, "INSERT INTO sketches (bookmark_id, sketch)", sketches, "").await?;
        Sql::insert(connection, "INSERT INTO duplicates (bookmark_id, other_id, owner_id, mark)", pairs, "").await?;
        for (mark, ids) in crowded {
            sql!("DELETE FROM duplicates WHERE mark = ? AND bookmark_id IN ", mark)
                .then(ids)
                .execute(connection)
                .await?;
        }
        Ok(())
    }

    async fn holders(&self, connection: &mut Connection, marks: Vec<i64>) -> Result<HashMap<i64, Vec<Holder>>> {
        let query = sql!(
            "SELECT mark, bookmark_id, (SELECT sketch FROM sketches s WHERE s.bookmark_id = marks.bookmark_id)
             FROM marks WHERE owner_id = ? AND mark IN ",
            self.owner,
        );
        let mut holders = HashMap::<i64, Vec<Holder>>::new();
        for (mark, id, sketch) in query.then(Sql::list(marks)).all::<(_, _, Option<Vec<u8>>)>(connection).await? {
            holders.entry(mark).or_default().push(Holder { id, sketch: sketch.map(Sketch) });
        }
        Ok(holders)
    }
}
