//! The one rule for merging two bookmarks. Saving a URL again, importing, restoring and merging duplicates all use it.

use super::{Bookmark, Content, Record, Status, Tag};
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
    /// The copy's unread browser HTML, unless the bookmark has a page from the browser itself.
    pub unread_html: Option<String>,
    /// Whether the copy was waiting for a worker.
    pub was_pending: bool,
}

impl Bookmark {
    /// Adds a second copy to this bookmark, which keeps its own URL, flags and dates.
    ///
    /// Notes and tags are combined, and the copy fills in every other field that is empty. Only one article can stay:
    /// one that a browser sent wins over a fetched one, because it cannot be fetched again.
    pub(crate) fn merge(&mut self, copy: Record) -> Result<MergeEffects> {
        let (old, Record { bookmark: copy, content, unread_html }) = (self.clone(), copy);
        self.append_note(&copy.note);
        self.add_tags(&copy.tags);
        self.title = self.title.take().or(copy.title);
        self.description = self.description.take().or(copy.description);
        self.check_limits(&old)?;

        let copy_wins = content.is_some() && copy.page.from_browser && !old.page.from_browser;
        let content = content.filter(|_| copy_wins || !old.page.has_content);
        if copy_wins {
            self.page.update(copy.page);
        } else {
            self.page = copy.page;
            self.page.from_browser &= !old.page.has_content;
            self.page.update(old.page.clone());
        }
        let unread_html = unread_html.filter(|_| !old.page.from_browser);
        Ok(MergeEffects { content, unread_html, was_pending: copy.status == Status::Pending })
    }

    /// Prepares this copy for a merge after which it will be gone: a title or description that would lose against the
    /// one in `other` is added to the note.
    pub(crate) fn move_conflicts_to_note(&mut self, other: &Self) {
        for (own, others) in [(self.title.clone(), &other.title), (self.description.clone(), &other.description)] {
            if let Some(own) = own.filter(|own| others.as_ref().is_some_and(|others| others != own)) {
                self.append_note(&own);
            }
        }
    }

    /// Adds a paragraph to the note, unless the note has those lines already.
    fn append_note(&mut self, other: &str) {
        let (note, addition) = (self.note.trim(), other.trim());
        if !addition.is_empty() && !format!("\n{note}\n").contains(&format!("\n{addition}\n")) {
            self.note =
                if note.is_empty() { other.to_owned() } else { format!("{}\n\n{addition}", self.note.trim_end()) };
        }
    }
}

impl Record {
    /// Whether both have a page that a browser sent, read or not, and a merge would therefore lose one.
    pub(crate) fn has_other_browser_page_than(&self, other: &Self) -> bool {
        fn browser_page(record: &Record) -> (Option<&str>, Option<&str>) {
            let article = record.content.as_ref().filter(|_| record.bookmark.page.from_browser);
            (article.map(Content::text), record.unread_html.as_deref())
        }

        let (own, others) = (browser_page(self), browser_page(other));
        own != (None, None) && others != (None, None) && own != others
    }

    /// Takes back a merge that turned `before` into `after`. A field that has changed since then stays as it is.
    pub(crate) fn undo_merge(mut self, before: Self, after: &Self) -> Self {
        fn revert<T: PartialEq>(current: &mut T, before: T, after: &T) {
            if current == after {
                *current = before;
            }
        }

        let (bookmark, old, merged) = (&mut self.bookmark, before.bookmark, &after.bookmark);
        let added: Vec<String> = merged.tags.iter().skip(old.tags.len()).map(Tag::key).collect();
        bookmark.tags.retain(|tag| !added.contains(&tag.key()));
        revert(&mut bookmark.note, old.note, &merged.note);
        revert(&mut bookmark.title, old.title, &merged.title);
        revert(&mut bookmark.description, old.description, &merged.description);
        revert(&mut bookmark.created, old.created, &merged.created);
        let text = |record: Option<&Content>| record.map(|content| content.text.clone());
        let is_page_unchanged = (&bookmark.url, &bookmark.page, bookmark.status, &self.unread_html)
            == (&merged.url, &merged.page, merged.status, &after.unread_html)
            && text(self.content.as_ref()) == text(after.content.as_ref());
        if is_page_unchanged {
            (bookmark.page, bookmark.status, bookmark.failure) = (old.page, old.status, old.failure);
            (self.content, self.unread_html) = (before.content, before.unread_html);
        }
        self
    }
}
