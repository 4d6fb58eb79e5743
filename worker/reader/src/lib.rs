//! Finds the article in a web page and summarises it in the page's own words.
//!
//! ```
//! let page = "<title>Tides</title><nav><a href=/>Home</a></nav><p>The Moon pulls the sea into two bulges.</p>";
//! let article = gistmark_reader::read_html(page, None)?;
//! assert_eq!(article.summary.as_deref(), Some("The Moon pulls the sea into two bulges."));
//! # Ok::<(), gistmark_reader::Unreadable>(())
//! ```

mod article;
mod content;
mod embedded;
mod extract;
#[doc(hidden)]
pub mod fitting;
mod formula;
mod metadata;
mod model;
mod page;
mod parts;
mod plain;
mod points;
mod read;
mod render;
mod summary;
mod text;
mod thread;
mod walls;

pub use article::{Article, Unreadable};
use url::Url;

/// Reads a page. Relative links are resolved against `url`.
///
/// Time and memory are bounded for any input: of a page with hundreds of thousands of tags, the start is read.
pub fn read_html(html: &str, url: Option<&Url>) -> Result<Article, Unreadable> {
    read::html(html, url, &model::EMBEDDED)
}

/// Reads a page that is part `number` of its article, counting from 1. [`Article::next_part`] leads to the next.
pub fn read_part(html: &str, url: &Url, number: u32) -> Result<Article, Unreadable> {
    read::part(html, Some(url), number, &model::EMBEDDED)
}

/// Reads plain text, which may be hard-wrapped.
pub fn read_text(text: &str) -> Article {
    read::plain_text(text, &model::EMBEDDED)
}
