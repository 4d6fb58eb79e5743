//! Finds the article in a web page and summarises it in the page's own words.

mod article;

pub use article::{Article, Unreadable};
use scraper::{ElementRef, Html};
use url::Url;

/// Reads a page. Relative links are resolved against `url`.
pub fn read_html(html: &str, url: Option<&Url>) -> Result<Article, Unreadable> {
    let page = Html::parse_document(html);
    let named = |name: &'static str| {
        page.root_element().descendent_elements().filter(move |element| element.value().name() == name)
    };
    let text_of = |element: ElementRef| squeeze(&element.text().collect::<String>());
    let paragraphs: Vec<String> = named("p").map(text_of).collect();
    Ok(Article {
        title: named("title").next().map(text_of),
        description: named("meta")
            .find(|meta| meta.attr("name") == Some("description"))
            .and_then(|meta| meta.attr("content").map(squeeze)),
        language: page.root_element().attr("lang").map(str::to_owned),
        canonical_url: named("link")
            .find(|link| link.attr("rel") == Some("canonical"))
            .and_then(|link| Url::options().base_url(url).parse(link.attr("href")?).ok().map(String::from)),
        ..read_text(&paragraphs.join("\n\n"))
    })
}

/// Reads plain text, which may be hard-wrapped.
pub fn read_text(text: &str) -> Article {
    let paragraphs: Vec<String> = text.split("\n\n").map(squeeze).filter(|text| !text.is_empty()).collect();
    let text = paragraphs.join("\n\n");
    let summary: String = text.split_inclusive(['.', '!', '?', '。', '！', '？']).take(2).collect();
    Article {
        summary: (!summary.is_empty()).then(|| squeeze(&summary)),
        html: paragraphs.iter().map(|p| format!("<p>{}</p>", p.replace('&', "&amp;").replace('<', "&lt;"))).collect(),
        text,
        ..Article::default()
    }
}

fn squeeze(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
