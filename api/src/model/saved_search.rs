//! Saved searches, which linkding calls bundles.

use super::strings::without_nul;
use crate::time::Timestamp;
use crate::{Error, Result};

const MAX_NAME_CHARS: usize = 256;
const MAX_PART_CHARS: usize = 4096;

/// A search with a name. The web UI fills in only `text`; the other parts come from linkding's clients.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SavedSearch {
    pub id: i64,
    pub name: String,
    /// A query in the search syntax.
    pub text: String,
    /// Whether `text` was written where a leading minus excludes. It then does so in linkding's API too.
    pub minus_excludes: bool,
    /// Tags separated by spaces, as are the next two.
    pub any_tags: String,
    pub all_tags: String,
    pub excluded_tags: String,
    pub unread: Option<bool>,
    pub shared: Option<bool>,
    /// Its place in the list.
    pub position: i64,
    pub created: Timestamp,
    pub updated: Timestamp,
}

impl SavedSearch {
    /// Returns all parts as one query, except for `shared`, which the search syntax cannot express.
    pub fn query(&self) -> String {
        let tags = |names: &str, sign: &str| -> Vec<String> {
            names.split_whitespace().map(|name| format!("{sign}{}", tag_term(name))).collect()
        };
        let any = Some(tags(&self.any_tags, "").join(" or ")).filter(|any| !any.is_empty());
        let mut parts = Vec::from_iter(any.map(|any| format!("({any})")));
        parts.extend(tags(&self.all_tags, ""));
        parts.extend(tags(&self.excluded_tags, "not "));
        parts.extend(self.unread.map(|unread| if unread { "!unread" } else { "not !unread" }.to_owned()));
        // The text comes last, since a quote that it leaves open runs to the end.
        match (parts.join(" "), self.text.as_str()) {
            (parts, text) if parts.is_empty() || text.is_empty() => parts + text,
            (parts, text) => format!("{parts} ({text})"),
        }
    }

    /// Trims every text, and fails if one is past its limit or the name is missing.
    pub(crate) fn trim_and_validate(&mut self) -> Result<()> {
        for (field, text, limit) in [
            ("name", &mut self.name, MAX_NAME_CHARS),
            ("search", &mut self.text, MAX_PART_CHARS),
            ("any_tags", &mut self.any_tags, MAX_PART_CHARS),
            ("all_tags", &mut self.all_tags, MAX_PART_CHARS),
            ("excluded_tags", &mut self.excluded_tags, MAX_PART_CHARS),
        ] {
            *text = without_nul(std::mem::take(text)).trim().to_owned();
            if text.chars().count() > limit {
                return Err(Error::invalid(field, format!("the {field} is past the limit of {limit} characters")));
            }
        }
        if self.name.is_empty() { Err(Error::invalid("name", "a saved search needs a name")) } else { Ok(()) }
    }
}

fn tag_term(name: &str) -> String {
    if name.contains(['(', ')']) || name.starts_with('\'') { format!("#\"{name}\"") } else { format!("#{name}") }
}
