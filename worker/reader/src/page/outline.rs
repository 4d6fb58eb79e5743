//! The page's tree flattened into lists, so that later stages need no recursion.

use std::ops::Range;

use html5ever::{LocalName, local_name};
use scraper::{Html, node};

use super::walk::walk;
use super::{Block, Tag, attribute};
use crate::formula::Formula;
use crate::text;

#[derive(Default)]
pub struct Outline<'a> {
    /// In the page's order, so a parent stands before its children. The root is its own parent.
    pub elements: Vec<Element<'a>>,
    pub blocks: Vec<Block>,
    pub events: Vec<Event<'a>>,
    /// For each block, the index of its [`Event::BlockEnd`].
    pub block_ends: Vec<usize>,
    pub formulas: Vec<Formula<'a>>,
}

pub struct Element<'a> {
    pub node: &'a node::Element,
    pub tag: Tag,
    pub parent: usize,
    /// The blocks that lie wholly inside it.
    pub blocks: Range<usize>,
    /// The events between its start tag and its end tag.
    pub events: Range<usize>,
    /// Whether it is, or is inside, a footnote's mark. The mark's text is in the events but not in the block.
    pub is_note_mark: bool,
}

#[derive(Clone, Copy)]
pub enum Event<'a> {
    Open(usize),
    Close,
    Text(&'a str),
    /// An index into [`Outline::formulas`].
    Formula(usize),
    /// Ends a block.
    BlockEnd,
}

impl<'a> Outline<'a> {
    pub fn of(html: &'a Html) -> Self {
        walk(html).with_block_ranges()
    }

    /// The element and those around it, innermost first.
    pub fn ancestors(&self, element: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(element), |&index| (index > 0).then(|| self.elements[index].parent))
    }

    /// The block that an event is part of, or the next block if the event lies between two.
    pub fn block_at(&self, event: usize) -> usize {
        self.block_ends.partition_point(|&end| end < event)
    }

    /// The blocks that end within a range of events.
    pub fn blocks_in(&self, events: &Range<usize>) -> Range<usize> {
        self.block_at(events.start)..self.block_at(events.end)
    }

    /// The elements that start within a range of events.
    pub fn elements_in(&self, events: &Range<usize>) -> Range<usize> {
        let first_from = |event| self.elements.partition_point(|element| element.events.start <= event);
        first_from(events.start)..first_from(events.end)
    }

    /// The start of an element's text, on one line.
    pub fn text_of(&self, element: usize) -> String {
        let mut out = String::new();
        for event in self.events[self.elements[element].events.clone()].iter().take(64) {
            if let Event::Text(part) = event {
                text::push_squeezed(&mut out, text::head(part, 400));
            }
        }
        out.truncate(out.trim_end().len());
        out
    }

    fn with_block_ranges(mut self) -> Self {
        let widen = |range: &mut Range<usize>, by: Range<usize>| {
            *range = if Range::is_empty(range) { by } else { range.start.min(by.start)..range.end.max(by.end) };
        };
        for (index, block) in self.blocks.iter().enumerate() {
            widen(&mut self.elements[block.element].blocks, index..index + 1);
        }
        for index in (1..self.elements.len()).rev() {
            let (parent, blocks) = (self.elements[index].parent, self.elements[index].blocks.clone());
            if !blocks.is_empty() {
                widen(&mut self.elements[parent].blocks, blocks);
            }
        }
        self
    }
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: LocalName) -> Option<&'a str> {
        attribute(self.node, name)
    }

    pub fn is_hidden(&self) -> bool {
        is_hidden(self.node)
    }
}

pub(super) fn is_hidden(element: &node::Element) -> bool {
    let hides = |style: &str| ["display:none", "display: none", "visibility:hidden"].iter().any(|s| style.contains(s));
    attribute(element, local_name!("hidden")).is_some() || attribute(element, local_name!("style")).is_some_and(hides)
}
