//! Finds the article in the data that a page carries for its scripts, as sites built with Next.js or Nuxt do.
//!
//! The text may be one string of HTML, one string of plain text, or a string for each paragraph.

mod strings;

use rustc_hash::FxHashMap;

use self::strings::Field;
use crate::metadata::{self, Metadata};
use crate::render;
use crate::text::{ends_sentence, head, key, length_in_words, mentions, word_set, words};

/// Anything shorter is more likely a message of the site's than an article.
const MIN_WORDS: f32 = 50.0;
/// Only the longest strings are parsed and compared.
const MAX_CANDIDATES: usize = 12;

/// Parts of the names under which sites keep their own notices and their code.
const OTHER_FIELDS: &str =
    "consent|cookie|privacy|terms|legal|disclaimer|licen|policy|error|footer|banner|css|style|query|template";
/// The names under which rich-text formats keep each paragraph or run of text.
const PARAGRAPH_FIELDS: [&str; 9] = ["text", "value", "content", "html", "body", "children", "paragraph", "cooked", ""];

/// The HTML of the article in the page's data, if there is one.
pub fn article_html(page: &str, metadata: &Metadata) -> Option<String> {
    let fields = strings::fields(page);
    let is_candidate = |field: &&Field| field.value.len() >= 250 && !mentions(&field.name, OTHER_FIELDS);
    let mut longest: Vec<&Field> = fields.iter().filter(is_candidate).collect();
    longest.sort_by_key(|field| usize::MAX - field.value.len());
    let whole = longest.iter().take(MAX_CANDIDATES).map(|field| as_html(&field.value));

    let topic = [&metadata.title, &metadata.description].map(|text| text.as_deref().unwrap_or_default()).join(" ");
    let topic = word_set(&topic);
    let scored = whole.chain(from_paragraphs(&fields)).filter_map(|html| {
        let text = metadata::plain(&html);
        let opening = word_set(head(&text, 2000));
        let on_topic = topic.intersection(&opening).count() as f32 / topic.len().max(1) as f32;
        // The data often holds other articles too, so the topic counts for more than the length.
        Some((prose_words(&text)?.ln() * (0.5 + on_topic), html))
    });
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, html)| html)
}

fn as_html(value: &str) -> String {
    if mentions(value, "</p>|<p>|<br|</div>|</li>") {
        // React's server format puts a record's number and length before its text.
        let is_record_header = |start: &str| start.len() < 16 && start.contains(":T") && start.ends_with(',');
        value.find('<').filter(|&at| is_record_header(&value[..at])).map_or(value, |at| &value[at..]).to_owned()
    } else if mentions(value, "</a>|</b>|</i>|</em>|</strong>") {
        format!("<p>{value}</p>")
    } else {
        render::plain_html(value.trim())
    }
}

/// For each usual name, joins the strings of that name into one text.
fn from_paragraphs(fields: &[Field]) -> Vec<String> {
    let mut texts: FxHashMap<&str, Vec<String>> = FxHashMap::default();
    for Field { name, value } in fields.iter().filter(|field| PARAGRAPH_FIELDS.contains(&field.name.as_str())) {
        let paragraphs = texts.entry(name).or_default();
        match paragraphs.last_mut() {
            // A link or a change of style splits a paragraph into several strings.
            Some(last) if last.ends_with(' ') || value.starts_with([' ', ',', '.']) => last.push_str(value),
            _ => paragraphs.push(value.clone()),
        }
    }
    let is_paragraph = |text: &&String| (100..2000).contains(&text.len());
    let is_text = |paragraphs: &Vec<String>| {
        let count = paragraphs.iter().filter(is_paragraph).count();
        count >= 3 && count * 3 >= paragraphs.len() && paragraphs.iter().all(|text| text.len() < 2000)
    };
    texts
        .into_values()
        .filter(is_text)
        .map(|paragraphs| paragraphs.iter().map(|text| as_html(text)).collect())
        .collect()
}

/// The number of words in full sentences, if the text is mostly those and is neither code nor a cookie notice.
fn prose_words(text: &str) -> Option<f32> {
    let prose: f32 = text.split("\n\n").filter(|paragraph| ends_sentence(paragraph)).map(length_in_words).sum();
    let symbols = text.bytes().filter(|byte| b"{}=;<>".contains(byte)).count();
    let notice_words = ["cookies", "consent", "javascript"].map(key);
    let notices = words(text).filter(|word| notice_words.contains(&key(word))).count() as f32;
    let is_prose = prose >= MIN_WORDS && prose * 2.0 >= length_in_words(text) && symbols * 40 < text.len();
    (is_prose && (notices * 80.0 < prose || prose > 400.0)).then_some(prose)
}
