//! The one rule for merging two bookmarks. Saving a URL again, importing, restoring and merging duplicates all use it.

use super::{Bookmark, Content, Record, Status};
use crate::Result;

/// Where a worker is to get a bookmark's page from.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum PageRequest {
    Fetch,
    /// HTML that the user's browser sent.
    BrowserHtml(String),
}

/// What the caller has to store after a merge, besides the bookmark itself.
#[derive(Debug, Default, PartialEq)]
#[must_use]
pub(crate) struct MergeEffects {
    /// The copy's article, if it becomes the bookmark's.
    pub content: Option<Content>,
    pub request: Option<PageRequest>,
}

impl Bookmark {
    /// Adds a second copy to this bookmark, which keeps its own URL, flags and dates.
    ///
    /// Notes and tags are combined, and the copy fills in every other field that is empty. Only one article can stay:
    /// one that a browser sent wins over a fetched one, because it cannot be fetched again.
    pub(crate) fn merge(&mut self, copy: Record) -> Result<MergeEffects> {
        let Record { bookmark: copy, content, unread_html } = copy;
        self.append_note(&copy.note)?;
        self.add_tags(&copy.tags);
        self.title = self.title.take().or(copy.title);
        self.description = self.description.take().or(copy.description);

        let had_browser_page = self.page.from_browser;
        let copy_wins = content.is_some() && copy.page.from_browser && !had_browser_page;
        let content = content.filter(|_| copy_wins || !self.page.has_content);
        if copy_wins {
            self.page.update(copy.page);
        } else {
            let own = std::mem::replace(&mut self.page, copy.page);
            self.page.from_browser &= !own.has_content;
            self.page.update(own);
        }

        let request = match unread_html {
            Some(html) if !had_browser_page => Some(PageRequest::BrowserHtml(html)),
            _ if self.status == Status::Unfetched && copy.status == Status::Pending => Some(PageRequest::Fetch),
            _ => None,
        };
        Ok(MergeEffects { content, request })
    }

    /// Adds a paragraph to the note, unless the note has those lines already.
    fn append_note(&mut self, other: &str) -> Result<()> {
        let (note, addition) = (self.note.trim(), other.trim());
        if addition.is_empty() || format!("\n{note}\n").contains(&format!("\n{addition}\n")) {
            return Ok(());
        }
        self.set_note(if note.is_empty() {
            other.to_owned()
        } else {
            format!("{}\n\n{addition}", self.note.trim_end())
        })
    }
}
