//! The bulleted and numbered lists in an article.

use super::Source;
use crate::page::{Block, Tag};

pub struct List<'a> {
    pub element: usize,
    /// Where in [`Source::blocks`] the list starts.
    pub position: usize,
    /// The first block of each item.
    pub items: Vec<&'a Block>,
}

/// The lists of one kind, `ol` or `ul`, that are not inside another list.
pub fn lists<'a>(source: &Source<'a>, name: &str) -> Vec<List<'a>> {
    let outline = source.survey.outline;
    let mut lists: Vec<List> = Vec::new();
    let mut last_item = None;
    for (position, &block) in source.blocks.iter().enumerate() {
        let items = outline.ancestors(block.holder).take(6).filter(|&index| outline.elements[index].tag == Tag::Item);
        let Some(item) = items.last().filter(|&item| last_item.replace(item) != Some(item)) else { continue };
        let element = outline.elements[item].parent;
        match lists.last_mut() {
            _ if outline.elements[element].node.name() != name => {}
            Some(list) if list.element == element => list.items.push(block),
            _ => lists.push(List { element, position, items: vec![block] }),
        }
    }
    lists
}

/// The bold words that a block starts with, if punctuation sets them off, or else the whole block.
pub fn lead_of<'a>(source: &Source, block: &'a Block) -> &'a str {
    let outline = source.survey.outline;
    let mut inside = outline.elements_in(&outline.elements[block.holder].events).take(4);
    let bold = inside.find(|&index| outline.elements[index].tag == Tag::Bold).map(|index| outline.text_of(index));
    let Some(bold) = bold.filter(|bold| bold.len() >= 4 && block.text.starts_with(bold)) else { return &block.text };
    let (lead, rest) = block.text.split_at(bold.len());
    let is_set_off = lead.ends_with([':', '.', '?', '!'])
        || rest.trim_start_matches(' ').starts_with([':', '.', '–', '—', '-', '\n']);
    if is_set_off { lead } else { &block.text }
}
