//! Walks the tree once, and cuts its text into blocks.

use ego_tree::NodeRef;
use ego_tree::iter::Edge;
use html5ever::local_name;
use scraper::{Html, Node, node};

use super::block::Styles;
use super::outline::is_hidden;
use super::{Block, Element, Event, Outline, Tag, attribute, inline};
use crate::formula::{self, Formula, Role};
use crate::text;

pub fn walk(html: &Html) -> Outline<'_> {
    let mut walk = Walk::new();
    let mut skipped = None;
    for edge in html.root_element().traverse() {
        match edge {
            Edge::Open(node) if skipped.is_none() => skipped = (!walk.enter(node)).then(|| node.id()),
            Edge::Close(_) if skipped.is_none() => walk.leave(),
            Edge::Close(node) if skipped == Some(node.id()) => skipped = None,
            _ => {}
        }
    }
    walk.outline
}

struct Walk<'a> {
    outline: Outline<'a>,
    /// The open elements, each with the styles inside it.
    open: Vec<(usize, Styles)>,
    block: Block,
    /// How many elements have stayed open since the block's first text.
    steady_depth: usize,
    preformatted: u32,
}

impl<'a> Walk<'a> {
    fn new() -> Self {
        Self { outline: Outline::default(), open: Vec::new(), block: Block::empty(), steady_depth: 0, preformatted: 0 }
    }

    /// Returns true if the node was opened, so that its children are visited and it has to be left.
    fn enter(&mut self, node: NodeRef<'a, Node>) -> bool {
        match node.value() {
            Node::Text(text) => self.text(text),
            Node::Element(element) => return self.enter_element(node, element),
            _ => {}
        }
        false
    }

    fn enter_element(&mut self, node: NodeRef<'a, Node>, element: &'a node::Element) -> bool {
        if let Some(role) = formula::role(node, element) {
            if let Role::Formula(formula) = role {
                self.formula(formula);
            }
            return false;
        }
        let is_copy_of_formula = self.follows_formula() && formula::is_fallback(element);
        match Tag::of(element.name()) {
            Tag::Skipped => {}
            _ if is_copy_of_formula => {}
            tag if self.is_invisible_inline(element, tag) => {
                Formula::inside(node, 4).into_iter().for_each(|formula| self.formula(formula));
            }
            Tag::Embed => self.embed(node, element),
            tag => {
                // A `<noscript>` with only a picture in it must not cut a paragraph in two.
                let is_inline = element.name.local == local_name!("noscript") && !has_text(node);
                let is_note_mark = self.preformatted == 0 && inline::is_note_mark(node, element, &self.block.text);
                if let Some(tex) = formula::tex_of_picture(element).filter(|_| !self.block.text.is_empty()) {
                    self.block.push(tex, Styles::default(), false);
                }
                self.open(element, if is_inline { Tag::OtherInline } else { tag }, is_note_mark);
                return true;
            }
        }
        false
    }

    /// Adds an embedded element with its `<source>` children, but without the text for browsers that cannot play it.
    fn embed(&mut self, node: NodeRef<'a, Node>, element: &'a node::Element) {
        self.open(element, Tag::Embed, false);
        for source in node.children().filter_map(|child| child.value().as_element()).filter(|e| e.name() == "source") {
            self.open(source, Tag::OtherInline, false);
            self.leave();
        }
        self.leave();
    }

    fn formula(&mut self, formula: Formula<'a>) {
        let text = formula.text();
        if !text.is_empty() {
            self.push_text(&text, false);
            self.outline.events.push(Event::Formula(self.outline.formulas.len()));
            self.outline.formulas.push(formula);
        }
    }

    fn follows_formula(&self) -> bool {
        let mut recent = self.outline.events.iter().rev().take(3).skip_while(|event| matches!(event, Event::Close));
        !self.outline.formulas.is_empty() && matches!(recent.next(), Some(Event::Formula(_)))
    }

    fn is_in_note_mark(&self) -> bool {
        self.open.last().is_some_and(|&(index, _)| self.outline.elements[index].is_note_mark)
    }

    /// Hidden blocks are left to the model, because tabs and accordions hide real content. Hidden words are dropped.
    fn is_invisible_inline(&self, element: &node::Element, tag: Tag) -> bool {
        let is_mid_line = !self.block.text.is_empty();
        matches!(tag, Tag::OtherInline | Tag::Link)
            && (inline::is_for_screen_readers(element)
                || (is_mid_line && (is_hidden(element) || self.is_hover_card(element))))
    }

    /// Whether this is the inner element of `<span class=tooltip>word<span class=tooltip-text>…</span></span>`.
    fn is_hover_card(&self, element: &node::Element) -> bool {
        let parent = self.open.last().map(|&(index, _)| &self.outline.elements[index]);
        let follows_trigger = || match self.outline.events.last() {
            Some(Event::Text(text)) => !text.trim().is_empty(),
            last => matches!(last, Some(Event::Close)),
        };
        parent.is_some_and(|parent| parent.tag.is_inline() && inline::is_pop_up(parent.node))
            && inline::is_pop_up(element)
            && follows_trigger()
    }

    fn open(&mut self, node: &'a node::Element, tag: Tag, is_note_mark: bool) {
        let is_note_mark = is_note_mark || self.is_in_note_mark();
        let (parent, mut styles) = self.open.last().copied().unwrap_or_default();
        self.separate(tag);
        match tag {
            Tag::Link => {
                let target = attribute(node, local_name!("href"));
                self.block.links += 1;
                styles.link += u32::from(target.is_some());
                styles.page_link += u32::from(target.is_some_and(|target| target.starts_with('#')));
            }
            Tag::Bold => styles.bold += 1,
            Tag::Italic => styles.italic += 1,
            Tag::Code => styles.code += 1,
            Tag::Image => self.block.images += 1,
            Tag::Preformatted => self.preformatted += 1,
            Tag::Break => self.line_break(),
            _ => {}
        }
        let index = self.outline.elements.len();
        self.outline.events.push(Event::Open(index));
        let inside = self.outline.events.len();
        self.outline.elements.push(Element { node, tag, parent, blocks: 0..0, events: inside..inside, is_note_mark });
        self.open.push((index, styles));
    }

    fn leave(&mut self) {
        let Some((index, _)) = self.open.pop() else { return };
        let tag = self.outline.elements[index].tag;
        self.preformatted -= u32::from(tag == Tag::Preformatted);
        self.steady_depth = self.steady_depth.min(self.open.len());
        self.separate(tag);
        self.outline.elements[index].events.end = self.outline.events.len();
        self.outline.events.push(Event::Close);
    }

    /// Ends the block at the edge of an element that is not inline; inside `<pre>`, only the line.
    fn separate(&mut self, tag: Tag) {
        if tag.is_inline() {
            return;
        }
        if self.preformatted == 0 {
            self.end_block();
        } else if !self.block.text.is_empty() && !self.block.text.ends_with('\n') {
            self.block.text.push('\n');
            self.outline.events.push(Event::Text("\n"));
        }
    }

    /// Adds a line break. Two in a row start a new paragraph.
    fn line_break(&mut self) {
        if self.preformatted == 0 && self.block.text.ends_with('\n') {
            self.end_block();
        } else if !self.block.text.is_empty() {
            self.block.text.truncate(self.block.text.trim_end_matches(' ').len());
            self.block.text.push('\n');
        }
    }

    fn text(&mut self, text: &'a str) {
        let is_blank = text.chars().all(text::is_blank);
        if self.block.text.is_empty() && is_blank && self.preformatted == 0 {
            return;
        }
        if self.block.text.is_empty() || !self.is_in_note_mark() {
            if !self.block.text.is_empty() && self.preformatted == 0 && self.joins_two_labels(text) {
                self.block.text.push(' ');
                self.outline.events.push(Event::Text(" "));
            }
            self.push_text(text, is_blank);
        }
        self.outline.events.push(Event::Text(text));
    }

    fn push_text(&mut self, text: &str, is_blank: bool) {
        if self.block.text.is_empty() {
            self.start_block();
        }
        if !is_blank {
            self.block.element = self.open[self.steady_depth.max(1) - 1].0;
        }
        let styles = self.open.last().map(|&(_, styles)| styles).unwrap_or_default();
        self.block.push(text, styles, self.preformatted > 0);
    }

    /// Whether `text` needs a space before it, as in `<a>Tea</a><a>Bread</a>`, where a style sheet supplies the gap.
    fn joins_two_labels(&self, text: &str) -> bool {
        let mut tags =
            self.outline.events.iter().rev().take_while(|event| !matches!(event, Event::Text(_) | Event::Formula(_)));
        text.starts_with(char::is_uppercase)
            && self.block.text.ends_with(|c: char| c.is_lowercase() || c.is_ascii_digit() || ".:!?".contains(c))
            && self.open.last().is_some_and(|(_, styles)| styles.code == 0)
            && tags.any(|event| matches!(event, Event::Close))
    }

    fn start_block(&mut self) {
        let wanted = |tag: Tag| if self.preformatted > 0 { tag == Tag::Preformatted } else { !tag.is_inline() };
        let mut open = self.open.iter().rev().map(|&(index, _)| index);
        self.block.holder = open.find(|&index| wanted(self.outline.elements[index].tag)).unwrap_or(0);
        self.block.tag = self.outline.elements[self.block.holder].tag;
        self.steady_depth = self.open.len();
    }

    fn end_block(&mut self) {
        self.block.trim();
        if !self.block.text.is_empty() {
            self.outline.blocks.push(std::mem::replace(&mut self.block, Block::empty()));
            self.outline.block_ends.push(self.outline.events.len());
            self.outline.events.push(Event::BlockEnd);
        }
    }
}

fn has_text(node: NodeRef<Node>) -> bool {
    let mut nodes = node.descendants().enumerate();
    nodes.any(|(count, node)| count > 32 || node.value().as_text().is_some_and(|text| !text.trim().is_empty()))
}
