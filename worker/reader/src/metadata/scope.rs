//! Tells a date or an author of the article from those of teasers and comments on the same page.

use ego_tree::{NodeId, NodeRef};
use html5ever::local_name;
use scraper::{Html, Node};

use crate::page::attribute;
use crate::text::words;

const OTHER_PARTS: [&str; 15] = [
    "related",
    "recommended",
    "popular",
    "trending",
    "teaser",
    "latest",
    "recent",
    "comment",
    "comments",
    "complementary",
    "navigation",
    "banner",
    "contentinfo",
    "masthead",
    "ticker",
];

/// The elements around the article's heading.
pub struct ArticleScope(Vec<NodeId>);

impl ArticleScope {
    pub fn of(html: &Html) -> Self {
        let named =
            |node: &NodeRef<Node>, name| node.value().as_element().is_some_and(|element| element.name.local == name);
        let is_in_content = |node: &NodeRef<Node>| {
            node.ancestors().any(|a| named(&a, local_name!("article")) || named(&a, local_name!("main")))
        };
        let headings: Vec<_> = html.tree.nodes().filter(|node| named(node, local_name!("h1"))).take(4).collect();
        let heading = headings.iter().find(|heading| is_in_content(heading)).or(headings.first());
        Self(heading.iter().flat_map(|heading| heading.ancestors()).map(|node| node.id()).collect())
    }

    /// Whether `node` is outside the parts of the page that are about something else.
    pub fn includes(&self, node: NodeRef<Node>) -> bool {
        let is_article =
            |node: &NodeRef<Node>| node.value().as_element().is_some_and(|e| e.name.local == local_name!("article"));
        let is_in_article = node.ancestors().any(|node| is_article(&node));
        let mut apart_from_heading = node.ancestors().take_while(|node| !self.0.contains(&node.id()));
        !apart_from_heading.any(|around| {
            let Some(element) = around.value().as_element() else { return false };
            let is_top_level =
                around.parent().and_then(|parent| parent.value().as_element()).is_some_and(|p| p.name() == "body");
            let names =
                [local_name!("class"), local_name!("id"), local_name!("role")].map(|name| attribute(element, name));
            match element.name() {
                "html" | "body" | "main" => false,
                "aside" | "nav" | "blockquote" => true,
                "header" | "footer" if is_top_level && !is_in_article => true,
                "article" | "li" if has_linked_title(around) => true,
                _ if names.iter().flatten().any(|name| name.contains("sidebar")) => has_linked_title(around),
                _ => {
                    names.into_iter().flatten().flat_map(words).any(|word| OTHER_PARTS.contains(&word))
                        && !is_wrapper(around)
                }
            }
        })
    }
}

/// Whether an item holds a heading with a link, or a link as long as a headline, as a teaser does.
fn has_linked_title(item: NodeRef<Node>) -> bool {
    let name = |node: NodeRef<'_, Node>| node.value().as_element().map(|element| element.name.local.clone());
    let is_heading = |node| matches!(name(node), Some(local_name!("h2") | local_name!("h3") | local_name!("h4")));
    !is_wrapper(item)
        && item.descendants().take(300).filter(|&node| name(node) == Some(local_name!("a"))).any(|link| {
            let texts = link
                .descendants()
                .take(16)
                .filter_map(|node| node.value().as_text())
                .filter(|text| !text.contains(char::is_numeric));
            link.parent().is_some_and(is_heading)
                || link.children().any(is_heading)
                || texts.flat_map(|text| words(text)).count() >= 4
        })
}

/// Whether an element has too much in it to be a teaser. A class such as `has-sidebar` may be on the whole article.
fn is_wrapper(node: NodeRef<Node>) -> bool {
    let is_paragraph = |node: &NodeRef<Node>| node.value().as_text().is_some_and(|text| text.trim().len() > 120);
    let classes =
        node.value().as_element().and_then(|element| attribute(element, local_name!("class"))).unwrap_or_default();
    let is_list = words(classes).any(|word| word.starts_with("comment") || word == "related");
    !is_list && node.descendants().take(200).filter(is_paragraph).count() >= 4
}
