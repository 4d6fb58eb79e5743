//! Inline elements whose text is not part of the sentence around them.

use ego_tree::NodeRef;
use html5ever::local_name;
use scraper::Node;
use scraper::node::Element;

use super::attribute;
use crate::text::mentions;

const MAX_MARK_BYTES: usize = 24;

pub fn is_for_screen_readers(element: &Element) -> bool {
    class(element)
        .split(' ')
        .any(|name| ["sr-only", "visually-hidden", "screen-reader-text", "headerlink"].contains(&name))
}

pub fn is_pop_up(element: &Element) -> bool {
    mentions(class(element), "tooltip|popover|popup|rollover|hovercard")
}

/// Whether `node` is a footnote's mark, or the link that leads back from a note. `before` is the text that precedes it.
pub fn is_note_mark(node: NodeRef<Node>, element: &Element, before: &str) -> bool {
    let is_superscript = element.name.local == local_name!("sup");
    let target = attribute(element, local_name!("href")).filter(|target| target.contains('#'));
    if before.is_empty() || (!is_superscript && target.is_none()) {
        return false;
    }
    let Some(text) = short_text(node) else { return false };
    let text = text.trim();
    let has = |name| node.descendants().any(|node| node.value().as_element().is_some_and(|e| e.name.local == name));
    let label = text.trim_matches(['[', ']', '(', ')']);
    let is_number = label.starts_with(|c: char| c.is_ascii_digit())
        && label
            .split([',', '-', '–', ' '])
            .all(|number| number.len() <= 3 && number.bytes().all(|b| b.is_ascii_digit()));
    let is_symbol = !label.is_empty() && label.chars().all(|c| "*†‡§".contains(c));
    let is_bracketed = text.starts_with('[') && text.ends_with(']');
    let is_mark = is_number || is_symbol || is_bracketed;
    if is_superscript {
        // Without a link, a raised number after a word or a number may be an exponent.
        let follows_clause = before.trim_end_matches(['"', '”', '’', ')']).ends_with(['.', ',', ';', ':', '!', '?']);
        let is_letter = label.len() <= 3 && label.bytes().all(|byte| byte.is_ascii_lowercase());
        return is_bracketed
            || is_symbol
            || (is_mark && follows_clause)
            || ((is_mark || is_letter) && has(local_name!("a")));
    }
    let role = attribute(element, local_name!("role")).unwrap_or_default();
    let is_declared = role == "doc-noteref" || mentions(class(element), "footnote|noteref|fnref");
    let is_attached = !before.ends_with([' ', '\n', '(', '[', '#']) && !before.ends_with(|c: char| c.is_ascii_digit());
    text.starts_with('↩') || (is_mark && (is_declared || is_attached || has(local_name!("sup"))))
}

/// All the text in `node`, if it is as short as a mark.
fn short_text(node: NodeRef<Node>) -> Option<String> {
    let mut text = String::new();
    for (count, node) in node.descendants().enumerate() {
        let part = node.value().as_text().map_or("", |part| part.trim());
        if count > 24 || text.len() + part.len() > MAX_MARK_BYTES {
            return None;
        }
        text.push_str(part);
    }
    Some(text)
}

fn class(element: &Element) -> &str {
    attribute(element, local_name!("class")).unwrap_or_default()
}
