//! What bookmarks have in common, told from their words and addresses alone. Nothing here knows of SQL or HTTP.

mod fingerprint;
mod phrases;
mod prose;
mod salience;
mod stop_words;
mod suggest;
mod terms;

use std::hash::Hasher;

pub(crate) use fingerprint::{Fingerprint, Sketch};
pub(crate) use phrases::key_phrases;
pub(crate) use prose::{Prose, READ_CHARS};
pub(crate) use salience::Salience;
pub(crate) use suggest::{Neighbour, likely_names, own_tags, with_key_phrases};
pub(crate) use terms::{Term, WHOLE, rarity, site_term, terms};

use crate::model::Bookmark;

/// Whether a change leaves a bookmark as like the others as it was, its article aside.
pub(crate) fn is_unaffected(old: &Bookmark, new: &Bookmark) -> bool {
    (&old.url, &old.title, &old.description, &old.note, &old.tags, &old.page)
        == (&new.url, &new.title, &new.description, &new.note, &new.tags, &new.page)
        && old.link.moved_to == new.link.moved_to
}

/// Hashes are stored, so this one must be the same on every machine and in every release.
fn hash(bytes: impl AsRef<[u8]>) -> i64 {
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(bytes.as_ref());
    hasher.finish().cast_signed()
}
