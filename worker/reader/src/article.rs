//! The result of reading a page.

/// The main content of a page, its metadata, and its summary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Article {
    /// Without the site's name, where that is certain.
    pub title: Option<String>,
    pub description: Option<String>,
    /// A BCP 47 tag, such as `en` or `pt-BR`.
    pub language: Option<String>,
    pub site_name: Option<String>,
    pub author: Option<String>,
    /// As `YYYY-MM-DD`.
    pub published: Option<String>,
    pub canonical_url: Option<String>,
    /// Up to three sentences of the text or the description. For a thread, the question and at most one reply.
    pub summary: Option<String>,
    /// At most eight short strings in the page's own words: the entries of a list article, the steps of a guide, or a
    /// product's price and chief facts. Empty for other pages.
    pub points: Vec<String>,
    pub reading_minutes: Option<u32>,
    /// Paragraphs, with an empty line between them.
    pub text: String,
    /// The same content as sanitised HTML with absolute links.
    pub html: String,
    /// The address of the next page, if the site splits the article over several. See [`Article::append`].
    pub next_part: Option<String>,
}

/// Why a page has nothing that could be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("the site answered with a check for robots instead of the page; save it from your browser")]
    Challenge,
    #[error("no article was found, only a request for consent to cookies; save the page from your browser")]
    ConsentWall,
    #[error("the site answered with an error page; check that the link is still right")]
    ErrorPage,
    #[error("the page is empty until its scripts have run; save it from your browser")]
    NeedsScripts,
    #[error("the page's markup is too deeply nested or too tangled to read; save a simpler version of it")]
    TooComplex,
}
