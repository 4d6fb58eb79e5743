//! What a user may change in a bookmark.

use super::text::{filled, without_nul};
use super::{Bookmark, BookmarkUrl, Link, LinkState, PageDetails, Status, Tag};
use crate::time::Timestamp;
use crate::{Error, Result};

const MAX_NOTE_BYTES: usize = 256 * 1024;

/// Changes to a bookmark. A field that is `None` stays as it is.
#[derive(Debug, Clone, Default)]
pub struct Edit {
    pub url: Option<BookmarkUrl>,
    /// An empty one gives way to the page's own, as does an empty description.
    pub title: Option<String>,
    pub description: Option<String>,
    pub note: Option<String>,
    pub tags: Option<Vec<Tag>>,
    pub unread: Option<bool>,
    pub archived: Option<bool>,
    pub shared: Option<bool>,
    pub created: Option<Timestamp>,
}

impl Bookmark {
    /// Replaces each field that `edit` has.
    pub(crate) fn apply(&mut self, edit: Edit) -> Result<()> {
        // A client sends back the title that it was shown. That does not make the page's title the user's.
        if let Some(title) = edit.title.filter(|title| self.shown_title() != Some(title.trim())) {
            self.title = filled(Some(title));
        }
        if let Some(description) = edit.description.filter(|text| self.shown_description() != Some(text.trim())) {
            self.description = filled(Some(description));
        }
        if let Some(note) = edit.note {
            self.set_note(note)?;
        }
        if let Some(tags) = edit.tags {
            self.tags = tags;
        }
        if let Some(url) = edit.url {
            self.set_url(&url)?;
        }
        self.unread = edit.unread.unwrap_or(self.unread);
        self.archived = edit.archived.unwrap_or(self.archived);
        self.shared = edit.shared.unwrap_or(self.shared);
        self.created = edit.created.unwrap_or(self.created);
        Ok(())
    }

    /// Adds what the user typed into `other`, a second copy of this bookmark, and loses nothing of this one's.
    pub(crate) fn absorb(&mut self, other: &Self) -> Result<()> {
        let (note, addition) = (self.note.trim(), other.note.trim());
        if note.is_empty() && !addition.is_empty() {
            self.set_note(other.note.clone())?;
        } else if !addition.is_empty() && !format!("\n{note}\n").contains(&format!("\n{addition}\n")) {
            self.set_note(format!("{}\n\n{addition}", self.note.trim_end()))?;
        }
        self.add_tags(&other.tags);
        self.title = self.title.take().or_else(|| other.title.clone());
        self.description = self.description.take().or_else(|| other.description.clone());
        Ok(())
    }

    pub(crate) fn add_tags(&mut self, tags: &[Tag]) {
        self.tags = Tag::distinct(self.tags.iter().chain(tags).cloned());
    }

    fn set_note(&mut self, note: String) -> Result<()> {
        if note.len() > MAX_NOTE_BYTES {
            let message = format!("the note would have {} bytes, past the limit of 256 KiB", note.len());
            return Err(Error::invalid("note", message));
        }
        self.note = without_nul(note);
        Ok(())
    }

    fn set_url(&mut self, url: &BookmarkUrl) -> Result<()> {
        if url.key() != self.parsed_url()?.key() {
            if !self.is_new_address(url) {
                self.page = PageDetails::default();
            }
            (self.status, self.failure, self.link) = (Status::Unfetched, None, Link::default());
        }
        url.shown().clone_into(&mut self.url);
        Ok(())
    }

    /// Whether `url` is likely the same page, so that its text is worth keeping should the next fetch fail.
    fn is_new_address(&self, url: &BookmarkUrl) -> bool {
        let known = [&self.link.moved_to, &self.page.final_url, &self.page.canonical_url];
        let mut known = known.into_iter().flatten().filter_map(|known| BookmarkUrl::parse_any_length(known).ok());
        self.link.state == LinkState::Dead || known.any(|known| known.key() == url.key())
    }
}
