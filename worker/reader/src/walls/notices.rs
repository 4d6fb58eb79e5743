//! Finds the parts of a page that ask for consent or for scripts.

use html5ever::local_name;

use super::phrases::{ASKS_CONSENT, ASKS_FOR_SCRIPTS, COOKIES, LOADING};
use crate::extract::{Hint, Survey};
use crate::page::{Block, Element, Tag, attribute};
use crate::text::{head, mentions};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Notice {
    Consent,
    Scripts,
}

/// For each block, the notice that it is part of.
pub fn notices(survey: &Survey) -> Vec<Option<Notice>> {
    let outline = survey.outline;
    // On a full page the model drops these by itself, and an article on scripts may well say the same.
    let is_bare = survey.words.total() < 100.0;
    let of_block = |block| (is_bare && asks_for_scripts(survey, block)).then_some(Notice::Scripts);
    let mut notices: Vec<_> = outline.blocks.iter().map(of_block).collect();
    let mut judged_until = 0;
    for (element, place) in outline.elements.iter().zip(&survey.places) {
        let is_named = place.hints.contains(Hint::Consent);
        if element.blocks.end > judged_until && (is_named || is_dialog(element)) {
            if asks_consent(survey, element, is_named) {
                notices[element.blocks.clone()].fill(Some(Notice::Consent));
            }
            judged_until = element.blocks.end;
        }
    }
    notices
}

fn is_dialog(element: &Element) -> bool {
    element.node.name() == "dialog"
        || attribute(element.node, local_name!("role")).is_some_and(|r| r.ends_with("dialog"))
}

/// Whether an element is a request for consent. A recipe, a cookie policy or a wrapper around the whole page may also
/// have "cookie" in its markup, but is not a dialog, and holds the main heading or is mostly about other things.
fn asks_consent(survey: &Survey, element: &Element, is_named: bool) -> bool {
    let blocks = &survey.outline.blocks[element.blocks.clone()];
    let texts: Vec<String> = blocks.iter().take(30).map(|block| head(&block.text, 2000).to_lowercase()).collect();
    let says = |phrases| texts.iter().any(|text| mentions(text, phrases));
    if is_named && is_dialog(element) {
        return says(COOKIES) || says(ASKS_CONSENT);
    }
    let bytes_on_cookies: usize = texts.iter().filter(|text| mentions(text, COOKIES)).map(String::len).sum();
    let is_content = matches!(element.node.name(), "article" | "main")
        || blocks.iter().any(|block| block.tag == Tag::Heading(1))
        || bytes_on_cookies * 2 < texts.iter().map(String::len).sum();
    !is_content && says(ASKS_CONSENT)
}

fn asks_for_scripts(survey: &Survey, block: &Block) -> bool {
    let text = head(&block.text, 400).to_lowercase();
    let is_fallback = survey.places[block.element].hinted(Hint::Hidden).is_some();
    let is_placeholder = LOADING.split('|').any(|word| word == text.trim_end_matches(['.', '…', ' ']));
    // A text that also asks for cookies is a check for robots, which is reported as such.
    let asks = text.contains("javascript") && !text.contains("cookies");
    is_placeholder || (asks && (is_fallback || (block.words < 25.0 && mentions(&text, ASKS_FOR_SCRIPTS))))
}
