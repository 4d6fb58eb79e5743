//! The changes that a user can make to a bookmark.

use strum::IntoEnumIterator;

use super::strings::{non_blank, without_nul};
use super::{Bookmark, BookmarkUrl, Flag, Link, LinkState, Status, Tag};
use crate::Result;
use crate::time::Timestamp;

/// Changes to a bookmark. A field that is `None` stays as it is.
#[derive(Debug, Clone, Default)]
pub struct Edit {
    pub url: Option<BookmarkUrl>,
    /// An empty title removes the user's, so that the page's shows again. The same holds for the description.
    pub title: Option<String>,
    pub description: Option<String>,
    /// Like `description`, but it becomes the user's even where it equals the page's own description.
    pub own_description: Option<String>,
    pub note: Option<String>,
    pub tags: Option<Vec<Tag>>,
    pub unread: Option<bool>,
    pub archived: Option<bool>,
    pub shared: Option<bool>,
    pub created: Option<Timestamp>,
}

impl Edit {
    /// Returns the flags that this edit sets, each with its value.
    pub(crate) fn flags(&self) -> Vec<(Flag, bool)> {
        let value = |flag| match flag {
            Flag::Unread => self.unread,
            Flag::Archived => self.archived,
            Flag::Shared => self.shared,
        };
        Flag::iter().filter_map(|flag| Some((flag, value(flag)?))).collect()
    }
}

impl Bookmark {
    /// Replaces each field that `edit` has. Fails if that takes the bookmark past a limit.
    pub(crate) fn apply(&mut self, edit: Edit) -> Result<()> {
        let old = self.clone();
        self.apply_without_limits(edit)?;
        self.check_limits(&old)
    }

    pub(super) fn apply_without_limits(&mut self, edit: Edit) -> Result<()> {
        self.set_flags(&edit.flags());
        // Clients send back the text that they were shown. Ignore it, or the page's text would become the user's own.
        let changed = |sent: Option<String>, shown: Option<&str>| sent.filter(|sent| shown != Some(sent.trim()));
        if let Some(title) = changed(edit.title, self.shown_title()) {
            self.title = non_blank(Some(title));
        }
        let own_description = changed(edit.own_description, self.description.as_deref());
        if let Some(description) = own_description.or(changed(edit.description, self.shown_description())) {
            self.description = non_blank(Some(description));
        }
        if let Some(note) = edit.note {
            self.note = without_nul(note);
        }
        if let Some(tags) = edit.tags {
            self.tags = tags;
        }
        if let Some(url) = edit.url {
            self.set_url(&url)?;
        }
        self.created = edit.created.unwrap_or(self.created);
        Ok(())
    }

    pub(crate) fn set_flags(&mut self, flags: &[(Flag, bool)]) {
        for &(flag, value) in flags {
            self.set_flag(flag, value);
        }
    }

    pub(crate) fn add_tags(&mut self, tags: &[Tag]) {
        self.tags = Tag::distinct(self.tags.iter().chain(tags).cloned());
    }

    fn set_url(&mut self, url: &BookmarkUrl) -> Result<()> {
        if url.key() != self.url_key()? {
            // The old page stays until the new URL has been read, since it may never be had again.
            if !self.is_likely_same_page(url)? {
                self.page.mark_as_from_earlier_url();
            }
            self.set_status(Status::Unfetched);
            self.link = Link::default();
        }
        url.shown().clone_into(&mut self.url);
        Ok(())
    }

    /// Whether `url` is probably a new address of this page, so that fetching it is like a refresh.
    fn is_likely_same_page(&self, url: &BookmarkUrl) -> Result<bool> {
        let known = [&self.link.moved_to, &self.page.final_url, &self.page.canonical_url];
        let mut known = known.into_iter().flatten().filter_map(|known| BookmarkUrl::parse_any_length(known).ok());
        let is_respelt = self.parsed_url()?.address_without_scheme() == url.address_without_scheme();
        Ok(is_respelt || self.link.state == LinkState::Dead || known.any(|known| known.key() == url.key()))
    }
}
