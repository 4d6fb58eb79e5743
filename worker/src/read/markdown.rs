//! Markdown is read as the page that it renders to, so that its code and link targets stay out of the summary.

use gistmark_reader::{Article, read_html, read_text};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use url::Url;

use crate::text::label;

/// The parser's tree can take fifty times the size of its input. Anything longer is read as plain text.
const MAX_BYTES: usize = 1 << 20;

pub fn read(markdown: &str, url: Option<&Url>) -> Article {
    if markdown.len() > MAX_BYTES {
        return read_text(markdown);
    }
    let mut html = String::from("<article>");
    pulldown_cmark::html::push_html(&mut html, events(markdown));
    let article = read_html(&html, url).unwrap_or_else(|_| read_text(markdown));
    Article { title: title(markdown).or(article.title), ..article }
}

fn events(markdown: &str) -> Parser<'_> {
    let extensions = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS
        | Options::ENABLE_PLUSES_DELIMITED_METADATA_BLOCKS;
    Parser::new_ext(markdown, extensions)
}

/// The title in the front matter, or else the first heading.
fn title(markdown: &str) -> Option<String> {
    let mut text = String::new();
    for event in events(markdown) {
        match event {
            Event::Start(Tag::Heading { .. }) => text.clear(),
            Event::Text(part) | Event::Code(part) => text.push_str(&part),
            Event::End(TagEnd::Heading(_)) => return label(&text),
            Event::End(TagEnd::MetadataBlock(_)) => {
                let mut fields = text.lines().filter_map(|line| line.split_once([':', '=']));
                if let Some((_, title)) = fields.find(|(key, _)| key.trim_end() == "title") {
                    return label(title.trim().trim_matches(['"', '\'']));
                }
            }
            _ => {}
        }
    }
    None
}
