//! Finds a bookmark's duplicates while it is indexed, so that listing them is a plain read.
//!
//! The table `marks` holds each bookmark's look-up keys: hashes that its duplicates would have too.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::db::{Connection, Sql, Value, sql};
use crate::text::likeness::{Fingerprint, Sketch};

/// An address or a text that more bookmarks share is a site's login page or template, not a page saved many times.
///
/// One more bookmark is stored for such a key, to show that the group is too large, and then no others. That bounds
/// every look-up.
const MAX_GROUP: usize = 8;

/// A bookmark that has a given look-up key.
struct Candidate {
    id: i64,
    sketch: Option<Sketch>,
}

/// Stores the fingerprints of bookmarks that have none, and the pairs of duplicates that they form.
pub(super) async fn store_fingerprints(
    connection: &mut Connection,
    owner: i64,
    fingerprints: Vec<(i64, Fingerprint)>,
) -> Result<()> {
    let all_keys = fingerprints.iter().flat_map(|(_, fingerprint)| fingerprint.lookup_keys()).collect();
    let mut groups = candidates(connection, owner, all_keys).await?;
    let (mut keys, mut sketches, mut pairs, mut too_large) = (Vec::new(), Vec::new(), BTreeMap::new(), Vec::new());
    for (id, fingerprint) in fingerprints {
        for key in fingerprint.lookup_keys() {
            let group = groups.entry(key).or_default();
            if group.len() > MAX_GROUP {
                continue;
            }
            for other in group.iter().filter(|other| fingerprint.is_duplicate(key, other.sketch.as_ref())) {
                pairs.entry((id, other.id)).or_insert(key);
            }
            group.push(Candidate { id, sketch: fingerprint.sketch.clone() });
            keys.push([id, key, owner].map(Value::from));
            if group.len() > MAX_GROUP {
                too_large.push((key, Sql::list(group.iter().map(|candidate| candidate.id))));
            }
        }
        sketches.extend(fingerprint.sketch.map(|sketch| [id.into(), Value::Bytes(sketch.0)]));
    }
    let both_ways = |((a, b), key)| [[a, b, owner, key], [b, a, owner, key]];
    let pairs = pairs.into_iter().flat_map(both_ways).map(|row| row.map(Value::from)).collect();
    Sql::insert(connection, "INSERT INTO marks (bookmark_id, mark, owner_id)", keys, "").await?;
    Sql::insert(connection, "INSERT INTO sketches (bookmark_id, sketch)", sketches, "").await?;
    Sql::insert(connection, "INSERT INTO duplicates (bookmark_id, other_id, owner_id, mark)", pairs, "").await?;
    for (key, ids) in too_large {
        sql!("DELETE FROM duplicates WHERE mark = ? AND bookmark_id IN ", key).then(ids).execute(connection).await?;
    }
    Ok(())
}

/// Returns the owner's bookmarks that have each of these look-up keys.
async fn candidates(connection: &mut Connection, owner: i64, keys: Vec<i64>) -> Result<HashMap<i64, Vec<Candidate>>> {
    let query = sql!(
        "SELECT mark, bookmark_id, (SELECT sketch FROM sketches s WHERE s.bookmark_id = marks.bookmark_id)
         FROM marks WHERE owner_id = ? AND mark IN ",
        owner,
    );
    let mut groups = HashMap::<i64, Vec<Candidate>>::new();
    for (key, id, sketch) in query.then(Sql::list(keys)).all::<(_, _, Option<Vec<u8>>)>(connection).await? {
        groups.entry(key).or_default().push(Candidate { id, sketch: sketch.map(Sketch) });
    }
    Ok(groups)
}
