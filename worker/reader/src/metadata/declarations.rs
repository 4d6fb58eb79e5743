//! Collects a page's `<meta>` values and their like.

use ego_tree::NodeRef;
use html5ever::{local_name, ns};
use rustc_hash::FxHashMap;
use scraper::{Html, Node, node::Element};

use super::{Genre, tidy};
use crate::page::attribute;

#[derive(Default)]
pub struct Declarations<'a> {
    /// The first value under each lower-cased name. Values taken from other elements have names such as `<title>`.
    values: FxHashMap<String, &'a str>,
    pub linked_data: Vec<&'a str>,
    pub has_scripts: bool,
    /// Whether microdata calls the page a discussion.
    pub is_discussion: bool,
}

impl<'a> Declarations<'a> {
    pub fn of(html: &'a Html) -> Self {
        let mut found = Self::default();
        for node in html.tree.nodes() {
            if let Some(element) = node.value().as_element().filter(|element| element.name.ns == ns!(html)) {
                found.note(node, element);
            }
        }
        found
    }

    /// The value of the first of `names`, which spaces separate, that the page declares.
    pub fn first(&self, names: &str) -> Option<String> {
        names.split(' ').filter_map(|name| self.values.get(name)).map(|value| tidy(value)).find(|v| !v.is_empty())
    }

    fn note(&mut self, node: NodeRef<'a, Node>, element: &'a Element) {
        let value = |name| attribute(element, name);
        let mut texts = node.descendants().take(16).filter_map(|node| node.value().as_text()).map(|text| &**text);
        let mut text = || texts.find(|text| !text.trim().is_empty());
        let item_type = value(local_name!("itemtype")).and_then(|url| url.rsplit('/').next());
        self.is_discussion |= item_type.is_some_and(|name| Genre::named(name) == Genre::Discussion);
        match element.name.local {
            local_name!("meta") => {
                let names = [local_name!("property"), local_name!("name"), local_name!("itemprop")];
                for name in names.into_iter().filter_map(value) {
                    self.declare(name, value(local_name!("content")));
                }
            }
            local_name!("script") => {
                self.has_scripts = true;
                self.linked_data.extend(text());
            }
            local_name!("html") => self.declare("<html>", value(local_name!("lang"))),
            local_name!("title") => self.declare("<title>", text()),
            local_name!("base") => self.declare("base", value(local_name!("href"))),
            local_name!("time") => self.declare("<time>", value(local_name!("datetime"))),
            _ => match value(local_name!("rel")).or(value(local_name!("itemprop"))) {
                Some("canonical") => self.declare("canonical", value(local_name!("href"))),
                Some("author") => self.declare("<author>", text()),
                Some(name @ "datePublished") => self.declare(name, value(local_name!("content")).or_else(text)),
                _ => {}
            },
        }
    }

    fn declare(&mut self, name: &str, value: Option<&'a str>) {
        if let Some(value) = value.filter(|value| !value.trim().is_empty()) {
            self.values.entry(name.to_ascii_lowercase()).or_insert(value);
        }
    }
}
