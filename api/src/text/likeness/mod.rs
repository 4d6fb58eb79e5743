//! Measures how alike two bookmarks are, from their words and addresses, and chooses tags to suggest.

mod fingerprint;
mod generic_words;
mod key_phrases;
mod keywords;
mod phrases;
mod salience;
pub(super) mod stop_words;
mod suggest;
mod terms;
mod usage;

use std::hash::Hasher;

pub(crate) use fingerprint::{Fingerprint, Sketch};
pub(crate) use key_phrases::key_phrases;
pub(crate) use keywords::{Keywords, MAX_CHARS_READ};
pub(crate) use phrases::prominent_phrases;
pub(crate) use salience::Salience;
pub(crate) use suggest::{Neighbour, is_same_subject, own_tags, possible_tag_keys, with_key_phrases};
pub(crate) use terms::{Term, WEIGHT_SCALE, rarity, site_term, terms};

use crate::model::Bookmark;

/// Whether a change touches a field that likeness is computed from. The article is not compared.
pub(crate) fn needs_reindexing(old: &Bookmark, new: &Bookmark) -> bool {
    (&old.url, &old.title, &old.description, &old.note, &old.tags, &old.page)
        != (&new.url, &new.title, &new.description, &new.note, &new.tags, &new.page)
        || old.link.moved_to != new.link.moved_to
}

/// Hashes bytes with FNV. The results are stored, so they must be the same on every machine and in every release.
pub(crate) fn hash(bytes: impl AsRef<[u8]>) -> i64 {
    let mut hasher = fnv::FnvHasher::default();
    hasher.write(bytes.as_ref());
    hasher.finish().cast_signed()
}
