//! The schema.org description of a page, from its JSON-LD scripts.

use serde_json::Value;

use super::declarations::Declarations;
use super::structured::Structured;
use super::{Genre, tidy};
use crate::page::{Outline, parse};
use crate::text;

/// Parsed JSON takes many times its size in memory.
const MAX_BYTES: usize = 512 * 1024;
const MAX_THINGS: usize = 200;
const LISTING_TYPES: [&str; 4] = ["CollectionPage", "ItemList", "OfferCatalog", "SearchResultsPage"];

#[derive(Default)]
pub struct LinkedData {
    pub genre: Genre,
    pub headline: Option<String>,
    pub description: Option<String>,
    pub authors: Vec<String>,
    pub publisher: Option<String>,
    pub published: Option<String>,
    pub body: Option<String>,
    pub structured: Structured,
    pub is_listing: bool,
    pub question: Option<String>,
    pub accepted_answer: Option<String>,
}

impl LinkedData {
    pub fn of(page: &Declarations) -> Self {
        let mut bytes = 0;
        let affordable = page.linked_data.iter().take_while(|script| {
            bytes += script.len();
            bytes <= MAX_BYTES
        });
        // Many sites leave raw line breaks in their strings, which JSON forbids.
        let read = |script: &str| {
            serde_json::from_str(script).or_else(|_| serde_json::from_str(&script.replace(['\n', '\t'], " ")))
        };
        let documents: Vec<Value> = affordable.filter_map(|script| read(script).ok()).collect();
        let things: Vec<&Value> = documents
            .iter()
            .flat_map(each)
            .flat_map(|top| each(top.get("@graph").unwrap_or(top)))
            .take(MAX_THINGS)
            .collect();
        let is_page = |thing: &Value| genre(thing) != Genre::Unknown || thing.get("datePublished").is_some();
        let mut pages: Vec<&Value> = things.iter().copied().filter(|thing| is_page(thing)).collect();
        pages.sort_by_key(|page| genre(page) == Genre::Unknown);
        let field =
            |name: &str| pages.iter().find_map(|page| page[name].as_str()).map(plain).filter(|text| !text.is_empty());
        let party = |role: &str| pages.iter().map(|page| names(&page[role], &things)).find(|names| !names.is_empty());
        let questions = || things.iter().filter_map(|thing| question(thing));
        Self {
            genre: things.iter().map(|thing| genre(thing)).max().unwrap_or_default(),
            headline: field("headline").as_deref().map(tidy),
            description: field("description").as_deref().map(tidy),
            authors: party("author").unwrap_or_default(),
            publisher: party("publisher").and_then(|names| names.into_iter().next()),
            published: field("datePublished"),
            body: pages.iter().find_map(|page| page["articleBody"].as_str()).map(str::to_owned),
            structured: Structured::of(&things, page),
            is_listing: things.iter().any(|thing| LISTING_TYPES.iter().any(|name| has_type(thing, name))),
            question: questions().find_map(opening_words),
            accepted_answer: questions().find_map(|question| opening_words(each(&question["acceptedAnswer"]).first()?)),
        }
    }
}

/// JSON-LD allows a list wherever it allows one value.
pub fn each(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

pub fn has_type(thing: &Value, name: &str) -> bool {
    each(&thing["@type"]).iter().any(|own| own == name)
}

fn genre(thing: &Value) -> Genre {
    each(&thing["@type"]).iter().filter_map(Value::as_str).map(Genre::named).max().unwrap_or_default()
}

/// The opening post, if `thing` is a discussion or a page about one.
fn question(thing: &Value) -> Option<&Value> {
    let entity = each(thing.get("mainEntity").unwrap_or(thing)).first()?;
    (genre(thing) == Genre::Discussion || genre(entity) == Genre::Discussion).then_some(entity)
}

fn opening_words(post: &Value) -> Option<String> {
    post["text"].as_str().or(post["articleBody"].as_str()).map(|text| plain(text::head(text, 1000)))
}

/// People or organisations, given by name, as objects, or by the id of one of `things`.
fn names(parties: &Value, things: &[&Value]) -> Vec<String> {
    let name = |party: &Value| {
        let referred = || things.iter().find(|thing| thing.get("@id").is_some_and(|id| *id == party["@id"]));
        party.as_str().or(party["name"].as_str()).or_else(|| referred()?["name"].as_str()).map(plain)
    };
    each(parties).iter().take(12).filter_map(name).map(|name| tidy(&name)).filter(|name| !name.is_empty()).collect()
}

/// The text of a string that may hold markup and entities, as strings in JSON often do.
pub fn plain(value: &str) -> String {
    if !value.contains(['&', '<']) {
        return value.trim().to_owned();
    }
    let document = parse(value);
    Outline::of(&document.html).blocks.iter().map(|block| block.text.as_str()).collect::<Vec<_>>().join("\n\n")
}
