//! The limits on what a user can put in a bookmark.

use std::collections::HashSet;

use super::{Bookmark, Tag};
use crate::{Error, Result};

const MAX_TEXT_BYTES: usize = 256 * 1024;
pub(crate) const MAX_TAGS: usize = 500;

impl Bookmark {
    /// Fails if a change from `old` takes this bookmark past a limit.
    ///
    /// An earlier release may have stored more than a limit allows. That can stay, or shrink, but not grow.
    pub(crate) fn check_limits(&self, old: &Self) -> Result<()> {
        let length = |text: &Option<String>| text.as_ref().map_or(0, String::len);
        for (field, bytes, old_bytes) in [
            ("title", length(&self.title), length(&old.title)),
            ("description", length(&self.description), length(&old.description)),
            ("note", self.note.len(), old.note.len()),
        ] {
            if bytes > MAX_TEXT_BYTES.max(old_bytes) {
                let message = format!("the {field} would have {bytes} bytes, past the limit of 256 KiB");
                return Err(Error::invalid(field, message));
            }
        }
        if self.tags.len() > MAX_TAGS.max(old.tags.len()) {
            let message = format!("the bookmark would have {} tags, past the limit of {MAX_TAGS}", self.tags.len());
            return Err(Error::invalid("tags", message));
        }
        let old_deep_tags: HashSet<String> =
            old.tags.iter().filter(|tag| tag.check_depth().is_err()).map(Tag::key).collect();
        self.tags
            .iter()
            .filter(|tag| old_deep_tags.is_empty() || !old_deep_tags.contains(&tag.key()))
            .try_for_each(Tag::check_depth)
    }
}
