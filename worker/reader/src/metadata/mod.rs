//! The title, authors, date and other facts that a page declares in its head, its JSON-LD and its microdata.

mod authors;
mod date;
mod declarations;
mod language;
mod linked_data;
mod scope;
mod structured;
mod title;

pub use date::parse as parse_date;
pub use language::language;
pub use linked_data::plain;
use scraper::Html;
pub use structured::{Price, Structured};
use url::Url;

use self::declarations::Declarations;
use self::linked_data::LinkedData;
use crate::page::Outline;
use crate::text;

const MAX_NAME_BYTES: usize = 120;

#[derive(Default)]
pub struct Metadata {
    pub title: Option<String>,
    pub description: Option<String>,
    /// The description in JSON-LD, which may differ from that in the `<meta>` tags.
    pub structured_description: Option<String>,
    pub language: Option<String>,
    pub site_name: Option<String>,
    pub author: Option<String>,
    pub published: Option<String>,
    pub canonical_url: Option<Url>,
    /// The address that relative links are resolved against.
    pub base_url: Option<Url>,
    /// The target of `<link rel=next>`, as written.
    pub next_link: Option<String>,
    pub genre: Genre,
    /// The article's text, where the page repeats it as data.
    pub body: Option<String>,
    pub structured: Structured,
    pub has_scripts: bool,
    /// Whether JSON-LD or microdata calls the page a forum thread or a question with answers.
    pub is_discussion: bool,
    /// Whether JSON-LD calls the page a collection, a list or search results.
    pub is_listing: bool,
    /// How the opening post and the accepted answer begin, according to JSON-LD.
    pub question: Option<String>,
    pub accepted_answer: Option<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Genre {
    #[default]
    Unknown,
    Article,
    News,
    Product,
    Discussion,
}

impl Metadata {
    pub fn of(html: &Html, outline: &Outline, url: Option<&Url>) -> Self {
        let page = Declarations::of(html);
        let data = LinkedData::of(&page);
        let base_url = page.first("base").and_then(|base| web_url(&base, url)).or_else(|| url.cloned());
        let canonical_url = page.first("canonical og:url").and_then(|link| web_url(&link, base_url.as_ref()));
        let base_url = base_url.or_else(|| canonical_url.clone());
        let site_name = page.first("og:site_name application-name").or(data.publisher).filter(|name| is_name(name));
        let candidates =
            [page.first("og:title twitter:title").map(without_markup), page.first("<title>"), data.headline];
        let dates = [
            page.first("article:published_time datepublished"),
            data.published,
            page.first(DATE_NAMES),
            page.first("<time>"),
            page.all("<time updated>").next(),
        ];
        Self {
            title: title::choose(candidates, outline, site_name.as_deref(), base_url.as_ref()),
            description: page
                .first("description og:description twitter:description dc.description")
                .map(without_markup)
                .or_else(|| data.description.clone()),
            structured_description: data.description,
            is_listing: data.is_listing,
            language: page.first("<html> content-language og:locale dc.language"),
            author: authors::choose(data.authors, &page),
            published: dates.iter().flatten().find_map(|date| date::parse(date)),
            genre: data.genre.max(page.first("og:type").map_or(Genre::Unknown, |name| Genre::named(&name))),
            next_link: page.first("<next>"),
            body: data.body,
            structured: data.structured,
            has_scripts: page.has_scripts,
            is_discussion: page.is_discussion || data.genre == Genre::Discussion,
            question: data.question,
            accepted_answer: data.accepted_answer,
            site_name,
            canonical_url,
            base_url,
        }
    }
}

const DATE_NAMES: &str =
    "citation_publication_date citation_date dc.date.issued dcterms.issued dc.date date pubdate publish_date";

impl Genre {
    /// From a schema.org or Open Graph type.
    fn named(name: &str) -> Self {
        match name {
            "DiscussionForumPosting" | "QAPage" => Self::Discussion,
            "Product" | "ProductGroup" | "product" => Self::Product,
            "article" | "BlogPosting" => Self::Article,
            _ if name.ends_with("NewsArticle") => Self::News,
            _ if name.ends_with("Article") => Self::Article,
            _ => Self::Unknown,
        }
    }
}

/// `link` as an absolute http or https address.
pub fn web_url(link: &str, base: Option<&Url>) -> Option<Url> {
    Url::options().base_url(base).parse(link).ok().filter(|url| matches!(url.scheme(), "http" | "https"))
}

/// Puts a value on one line and limits its length.
fn tidy(value: &str) -> String {
    text::squeeze(text::head(value.trim_start(), 4096))
}

fn is_name(name: &str) -> bool {
    (2..=MAX_NAME_BYTES).contains(&name.len()) && name.contains(char::is_alphabetic) && !name.contains("://")
}

/// Some templates escape a value twice, or put HTML into it. A lone `<table>` is left, as the text may be about that.
fn without_markup(value: String) -> String {
    let is_entity = |rest: &str| {
        let name = rest.split_once(';').map_or("", |(name, _)| name.trim_start_matches('#'));
        (2..=8).contains(&name.len()) && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    if text::mentions(&value, "</|<p>|<br") {
        Some(tidy(&plain(&value))).filter(|text| !text.is_empty()).unwrap_or(value)
    } else if value.split('&').skip(1).any(is_entity) && !value.contains('<') {
        tidy(&plain(&value))
    } else {
        value
    }
}
