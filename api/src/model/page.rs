//! What was read from a page, and the conversions between its three forms: in a worker's result ([`Page`]), in a
//! bookmark ([`PageDetails`]) and in an export file ([`SavedPage`]).

use gistmark_formats::SavedPage;
use gistmark_queue::{Page, SummaryKind};

use super::strings::truncated;
use super::{BookmarkUrl, Content};

pub(super) const MAX_LABEL_BYTES: usize = 2 * 1024;
const MAX_PROSE_BYTES: usize = 64 * 1024;
const MAX_POINTS: usize = 8;
const MAX_POINT_BYTES: usize = 1024;

/// What was read from a bookmark's page, apart from the article itself.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PageDetails {
    pub title: Option<String>,
    pub description: Option<String>,
    pub summary: Option<String>,
    /// Whether a language model wrote the summary.
    pub summary_written: bool,
    /// A list's entries, a guide's steps or a product's facts. Empty for ordinary prose.
    pub points: Vec<String>,
    pub language: Option<String>,
    pub site_name: Option<String>,
    pub author: Option<String>,
    pub published: Option<String>,
    pub reading_minutes: Option<u32>,
    pub media_type: Option<String>,
    pub final_url: Option<String>,
    pub canonical_url: Option<String>,
    pub has_content: bool,
    /// Whether the page was sent by the user's browser. No fetch replaces such a page.
    pub from_browser: bool,
    /// Whether the page was read before the bookmark's URL was edited. It is replaced once the new URL has been read.
    pub from_earlier_url: bool,
}

/// Builds one form of a page from another. It moves the fields that all forms share; the caller gives the rest.
macro_rules! convert {
    ($from:ident => $form:ident { $($rest:tt)* }) => {
        $form {
            title: $from.title,
            description: $from.description,
            summary: $from.summary,
            points: $from.points,
            language: $from.language,
            site_name: $from.site_name,
            author: $from.author,
            published: $from.published,
            reading_minutes: $from.reading_minutes,
            media_type: $from.media_type,
            final_url: $from.final_url,
            canonical_url: $from.canonical_url,
            $($rest)*
        }
    };
}

/// A page's details and its article, within their limits and sanitised.
///
/// Sanitising is slow, so build one of these on a blocking thread.
#[derive(Debug, Clone)]
pub(crate) struct PageData {
    pub details: PageDetails,
    pub content: Option<Content>,
}

impl PageData {
    pub fn from_result(page: Page, url: &BookmarkUrl) -> Self {
        let content = Content::new(page.text, page.html, url);
        let details = convert!(page => PageDetails {
            summary_written: page.summary_kind == Some(SummaryKind::Written),
            has_content: content.is_some(),
            from_browser: false,
            from_earlier_url: false,
        });
        Self { details: details.within_limits(), content }
    }

    pub fn from_file(page: SavedPage, url: &BookmarkUrl) -> Self {
        let content = Content::new(page.text, page.html, url);
        let details = convert!(page => PageDetails {
            summary_written: page.summary_written,
            has_content: content.is_some(),
            from_browser: page.from_browser,
            from_earlier_url: page.from_earlier_url,
        });
        Self { details: details.within_limits(), content }
    }

    pub fn into_file(self) -> SavedPage {
        let Self { details, content } = self;
        let (text, html) = content.map(|content| (content.text, content.html)).unzip();
        convert!(details => SavedPage {
            summary_written: details.summary_written,
            from_browser: details.from_browser,
            from_earlier_url: details.from_earlier_url,
            text,
            html,
        })
    }
}

impl PageDetails {
    /// Cuts each text to its limit, since a page can claim a title of any length, and drops URLs that are not valid.
    fn within_limits(self) -> Self {
        let label = |text| truncated(text, MAX_LABEL_BYTES);
        let web_url = |url: Option<String>| Some(BookmarkUrl::parse(&url?).ok()?.shown().to_owned());
        let points = self.points.into_iter().filter_map(|point| truncated(Some(point), MAX_POINT_BYTES));
        Self {
            title: label(self.title),
            description: truncated(self.description, MAX_PROSE_BYTES),
            summary: truncated(self.summary, MAX_PROSE_BYTES),
            summary_written: self.summary_written,
            points: points.take(MAX_POINTS).collect(),
            language: label(self.language),
            site_name: label(self.site_name),
            author: label(self.author),
            published: label(self.published),
            reading_minutes: self.reading_minutes,
            media_type: label(self.media_type),
            final_url: web_url(self.final_url),
            canonical_url: web_url(self.canonical_url),
            has_content: self.has_content,
            from_browser: self.from_browser,
            from_earlier_url: self.from_earlier_url,
        }
    }

    pub(super) fn mark_as_from_earlier_url(&mut self) {
        // These would make the bookmark a duplicate of any other with the earlier URL.
        (self.final_url, self.canonical_url) = (None, None);
        self.from_earlier_url = !self.from_browser && *self != Self::default();
    }

    /// Whether anything was read that is worth showing in place of another page.
    pub(super) fn has_substance(&self) -> bool {
        self.has_content || self.summary.is_some()
    }

    /// Takes each field that `newer` has, and keeps the others.
    pub(super) fn update(&mut self, newer: Self) {
        let older = std::mem::take(self);
        *self = Self {
            title: newer.title.or(older.title),
            description: newer.description.or(older.description),
            summary_written: if newer.summary.is_some() { newer.summary_written } else { older.summary_written },
            summary: newer.summary.or(older.summary),
            // Points are taken from the article, so a new article replaces them too.
            points: if newer.has_content || !newer.points.is_empty() { newer.points } else { older.points },
            language: newer.language.or(older.language),
            site_name: newer.site_name.or(older.site_name),
            author: newer.author.or(older.author),
            published: newer.published.or(older.published),
            reading_minutes: newer.reading_minutes.or(older.reading_minutes),
            media_type: newer.media_type.or(older.media_type),
            final_url: newer.final_url.or(older.final_url),
            canonical_url: newer.canonical_url.or(older.canonical_url),
            has_content: newer.has_content || older.has_content,
            from_browser: newer.from_browser || older.from_browser,
            from_earlier_url: if newer.has_content { newer.from_earlier_url } else { older.from_earlier_url },
        };
    }
}
