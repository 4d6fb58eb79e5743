//! html5ever's tree builder, with limits. Each tag costs it time in proportion to the depth, and one tag can make it
//! reopen every formatting element, so depth, tags, nodes and attributes are each capped.

use std::cell::Cell;

use ego_tree::NodeId;
use html5ever::local_name;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::states::RawKind;
use html5ever::tokenizer::{Tag, TagKind, Token, TokenSink, TokenSinkResult};
use html5ever::tree_builder::{Tracer, TreeBuilder, TreeBuilderOpts, TreeSink};
use html5gum::State;
use scraper::{Html, HtmlTreeSink};

const MAX_DEPTH: usize = 256;
const MAX_TAGS: usize = 400_000;
const MAX_NODES: usize = 200_000;
const MAX_ATTRIBUTE_BYTES: usize = 24 << 20;
const TAGS_BETWEEN_DEPTH_CHECKS: usize = 32;

pub struct Document {
    pub html: Html,
    /// The page went past a limit, so its end is missing.
    pub is_cut: bool,
}

pub struct BoundedTree {
    builder: TreeBuilder<NodeId, HtmlTreeSink>,
    tags: usize,
    nodes: usize,
    attribute_bytes: usize,
    too_deep: bool,
}

impl BoundedTree {
    pub fn new() -> Self {
        // Without scripts `<noscript>` is markup, which is where some sites keep their whole text.
        let options = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
        let builder = TreeBuilder::new(HtmlTreeSink::new(Html::new_document()), options);
        Self { builder, tags: 0, nodes: 0, attribute_bytes: 0, too_deep: false }
    }

    /// Adds a tag, and says which state the tokenizer must take if raw text follows.
    pub fn tag(&mut self, mut tag: Tag) -> Option<State> {
        self.tags += 1;
        if self.too_deep || self.tags.is_multiple_of(TAGS_BETWEEN_DEPTH_CHECKS) {
            self.too_deep = self.depth() > MAX_DEPTH;
        }
        // Past the greatest depth, text is kept and its structure flattened.
        if self.too_deep && tag.kind == TagKind::StartTag && !self.starts_code(&tag) {
            if super::Tag::of(&tag.name).is_inline() {
                return None;
            }
            tag = Tag { name: local_name!("hr"), attrs: Vec::new(), ..tag };
        }
        match self.process(Token::TagToken(tag)) {
            TokenSinkResult::Plaintext => Some(State::PlainText),
            TokenSinkResult::RawData(RawKind::Rcdata) => Some(State::RcData),
            TokenSinkResult::RawData(RawKind::Rawtext) => Some(State::RawText),
            TokenSinkResult::RawData(_) => Some(State::ScriptData),
            _ => None,
        }
    }

    pub fn text(&mut self, text: StrTendril) {
        let _ = self.process(Token::CharacterTokens(text));
    }

    pub fn is_full(&self) -> bool {
        self.tags > MAX_TAGS || self.nodes > MAX_NODES || self.attribute_bytes > MAX_ATTRIBUTE_BYTES
    }

    pub fn finish(mut self) -> Document {
        let is_cut = self.is_full();
        let _ = self.process(Token::EOFToken);
        Document { html: self.builder.sink.finish(), is_cut }
    }

    fn process(&mut self, token: Token) -> TokenSinkResult<NodeId> {
        let result = self.builder.process_token(token, 1);
        let html = self.builder.sink.0.borrow();
        let nodes = html.tree.values();
        let known = std::mem::replace(&mut self.nodes, nodes.len());
        let added = nodes.rev().take(self.nodes - known);
        let attributes = added.filter_map(|node| node.as_element()).flat_map(|element| &element.attrs);
        self.attribute_bytes +=
            attributes.map(|attribute| 2 * size_of_val(attribute) + attribute.1.len()).sum::<usize>();
        result
    }

    /// Whether a tag starts a script or a style sheet. Inside `<svg>`, those tags are ordinary elements that can nest.
    fn starts_code(&self, tag: &Tag) -> bool {
        matches!(&*tag.name, "script" | "style")
            && !self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }

    /// Counts the open elements and the formatting elements that wait to be reopened.
    fn depth(&self) -> usize {
        let counter = Counter::default();
        self.builder.trace_handles(&counter);
        counter.0.get()
    }
}

#[derive(Default)]
struct Counter(Cell<usize>);

impl Tracer for Counter {
    type Handle = NodeId;

    fn trace_handle(&self, _: &NodeId) {
        self.0.set(self.0.get() + 1);
    }
}
