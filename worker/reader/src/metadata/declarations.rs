//! Collects a page's `<meta>` values, and the similar declarations in its other elements.

use std::cell::LazyCell;

use ego_tree::NodeRef;
use html5ever::{local_name, ns};
use rustc_hash::FxHashMap;
use scraper::{Html, Node, node::Element};

use super::scope::ArticleScope;
use super::{Genre, tidy};
use crate::page::attribute;
use crate::text::{ends_sentence, mentions};

const MAX_VALUES_PER_NAME: usize = 12;
/// How many dates and authors are checked for being the article's own.
const MAX_SCOPE_CHECKS: usize = 60;

#[derive(Default)]
pub struct Declarations<'a> {
    /// The values under each lower-cased name. Values taken from other elements have names such as `<title>`.
    values: FxHashMap<String, Vec<&'a str>>,
    /// Dates and authors from the page's body, with their names. They may belong to a teaser or a comment.
    doubtful: Vec<(&'static str, &'a str, NodeRef<'a, Node>)>,
    pub linked_data: Vec<&'a str>,
    pub has_scripts: bool,
    /// Whether microdata calls the page a discussion.
    pub is_discussion: bool,
    /// How many products the microdata describes.
    pub products: usize,
}

impl<'a> Declarations<'a> {
    pub fn of(html: &'a Html) -> Self {
        let mut found = Self::default();
        for node in html.tree.nodes() {
            if let Some(element) = node.value().as_element().filter(|element| element.name.ns == ns!(html)) {
                found.note(node, element);
            }
        }
        let scope = LazyCell::new(|| ArticleScope::of(html));
        let mut first_author_list = None;
        for (name, value, node) in std::mem::take(&mut found.doubtful).into_iter().take(MAX_SCOPE_CHECKS) {
            // Co-authors stand side by side. A name elsewhere is that of someone who replied.
            let list = node.ancestors().nth(1).map(|list| list.id());
            let is_wanted = match name {
                "<author>" => first_author_list.is_none_or(|first| first == list),
                _ => !found.values.contains_key(name),
            };
            if is_wanted && scope.includes(node) {
                first_author_list = if name == "<author>" { Some(list) } else { first_author_list };
                found.declare(name, Some(value));
            }
        }
        found
    }

    /// The first value of the first of `names`, which spaces separate, that the page declares.
    pub fn first(&self, names: &str) -> Option<String> {
        names.split(' ').find_map(|name| self.all(name).next())
    }

    pub fn all(&self, name: &str) -> impl Iterator<Item = String> {
        self.values.get(name).into_iter().flatten().map(|value| tidy(value)).filter(|value| !value.is_empty())
    }

    fn note(&mut self, node: NodeRef<'a, Node>, element: &'a Element) {
        let value = |name| attribute(element, name);
        let text = || {
            let mut texts = node.descendants().take(16).filter_map(|node| node.value().as_text()).map(|text| &**text);
            texts.find(|text| {
                !matches!(text.trim_matches(|c: char| c.is_whitespace() || "|:".contains(c)), "" | "By" | "by" | "BY")
            })
        };
        let item_type = value(local_name!("itemtype")).and_then(|url| url.rsplit('/').next());
        self.is_discussion |= item_type.is_some_and(|name| Genre::named(name) == Genre::Discussion);
        self.products += usize::from(item_type == Some("Product"));
        let property = value(local_name!("itemprop"));
        let mut doubt = |name, value: Option<&'a str>| self.doubtful.extend(value.map(|value| (name, value, node)));
        if property.is_some_and(|names| names.contains("datePublished")) {
            return doubt(
                "datepublished",
                value(local_name!("content")).or(value(local_name!("datetime"))).or_else(text),
            );
        }
        match element.name.local {
            local_name!("meta") => {
                let names = [value(local_name!("property")), value(local_name!("name")), property];
                for name in names.into_iter().flatten() {
                    self.declare(name, value(local_name!("content")));
                }
            }
            local_name!("script") => {
                self.has_scripts = true;
                self.linked_data
                    .extend(text().filter(|_| value(local_name!("type")).is_some_and(|t| t.contains("json"))));
            }
            local_name!("html") => self.declare("<html>", value(local_name!("lang"))),
            local_name!("title") => self.declare("<title>", text()),
            local_name!("base") => self.declare("base", value(local_name!("href"))),
            local_name!("time") if !is_in_sentence(node) => {
                let class = value(local_name!("class")).unwrap_or_default();
                let is_update = property == Some("dateModified")
                    || (mentions(class, "updated|modified") && !class.contains("published"));
                doubt(
                    if is_update { "<time updated>" } else { "<time>" },
                    value(local_name!("datetime")).or_else(text),
                );
            }
            _ => match value(local_name!("rel")).or(property) {
                Some("canonical") => self.declare("canonical", value(local_name!("href"))),
                Some("next") if element.name.local == local_name!("link") => {
                    self.declare("<next>", value(local_name!("href")))
                }
                Some(name @ ("price" | "priceCurrency")) => {
                    self.declare(name, value(local_name!("content")).or_else(text))
                }
                Some("author") => doubt("<author>", text()),
                _ => {}
            },
        }
    }

    fn declare(&mut self, name: &str, value: Option<&'a str>) {
        if let Some(value) = value.filter(|value| !value.trim().is_empty()) {
            let values = self.values.entry(name.to_ascii_lowercase()).or_default();
            if values.len() < MAX_VALUES_PER_NAME {
                values.push(value);
            }
        }
    }
}

/// A `<time>` in running text dates some event, not the article.
fn is_in_sentence(time: NodeRef<Node>) -> bool {
    let siblings = time.prev_siblings().take(4).chain(time.next_siblings().take(4));
    let texts = || siblings.clone().filter_map(|node| node.value().as_text()).map(|text| text.trim());
    let is_byline = texts().any(|text| mentions(text, "osted|ublished"));
    !is_byline && texts().map(str::len).sum::<usize>() > 40 && texts().any(ends_sentence)
}
