//! Turns markup into tokens for the tree builder, leaving out what no reader needs.
//!
//! The tokenizer is html5gum's: html5ever's own takes time quadratic in a tag's attributes, and is slower on scripts.

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{Tag, TagKind};
use html5ever::{Attribute, LocalName, QualName, local_name, ns};
use html5gum::emitters::callback::{Callback, CallbackEmitter, CallbackEvent};
use html5gum::{Emitter, ForwardingEmitter, Span, State, Tokenizer};

use super::attributes::{deferred_name, holds_address, kept_name};
use super::tree::{BoundedTree, Document};
use crate::text::mentions;

/// Parses as a browser without scripts would, in time and memory that are bounded for any input.
pub fn parse(html: &str) -> Document {
    let mut tree = BoundedTree::new();
    let feeder =
        Feeder { tree: &mut tree, tag: None, wants_value: false, deferred: None, wants_text: true, next_state: None };
    let emitter = RawTextSwitch(CallbackEmitter::new(feeder));
    // The only token that the tokenizer yields is `Full`, so this runs until then or to the end.
    Tokenizer::new_with_emitter(html.trim_start_matches('\u{feff}'), emitter).next();
    tree.finish()
}

/// Signals that the tree has reached one of its limits.
struct Full;

struct Feeder<'a> {
    tree: &'a mut BoundedTree,
    tag: Option<Tag>,
    wants_value: bool,
    /// The name for the current attribute, which is kept only if its value is an address.
    deferred: Option<LocalName>,
    wants_text: bool,
    next_state: Option<State>,
}

impl Callback<Full, ()> for Feeder<'_> {
    fn handle_event(&mut self, event: CallbackEvent<'_>, _: Span<()>) -> Option<Full> {
        match event {
            CallbackEvent::OpenStartTag { name } => self.tag = Some(tag(TagKind::StartTag, name)),
            CallbackEvent::AttributeName { name } => self.start_attribute(name),
            CallbackEvent::AttributeValue { value } if self.wants_value => {
                self.tag.as_mut()?.attrs.last_mut()?.value = tendril(value);
            }
            CallbackEvent::AttributeValue { value } => {
                let name =
                    self.deferred.take().filter(|name| str::from_utf8(value).is_ok_and(|v| holds_address(name, v)))?;
                add_attribute(self.tag.as_mut()?, name, tendril(value));
            }
            CallbackEvent::CloseStartTag { self_closing } => {
                let tag = Tag { self_closing, ..self.tag.take()? };
                let holds_code = holds_code(&tag);
                self.next_state = self.tree.tag(tag);
                self.wants_text = !(holds_code && self.next_state.is_some());
            }
            CallbackEvent::EndTag { name } => {
                self.wants_text = true;
                self.tree.tag(tag(TagKind::EndTag, name));
            }
            CallbackEvent::String { value } if self.wants_text => self.tree.text(tendril(value)),
            _ => return None,
        }
        self.tree.is_full().then_some(Full)
    }
}

impl Feeder<'_> {
    fn start_attribute(&mut self, name: &[u8]) {
        (self.wants_value, self.deferred) = (false, None);
        let Some(tag) = &mut self.tag else { return };
        match kept_name(&tag.name, name) {
            Some(name) => self.wants_value = add_attribute(tag, name, StrTendril::new()),
            None => self.deferred = deferred_name(&tag.name, name),
        }
    }
}

/// Returns false if the tag already has an attribute of that name.
fn add_attribute(tag: &mut Tag, name: LocalName, value: StrTendril) -> bool {
    let is_new = tag.attrs.iter().all(|attribute| attribute.name.local != name);
    if is_new {
        tag.attrs.push(Attribute { name: QualName::new(None, ns!(), name), value });
    }
    is_new
}

/// Lets the tree builder tell the tokenizer where raw text starts.
struct RawTextSwitch<'a>(CallbackEmitter<Feeder<'a>, Full>);

impl ForwardingEmitter for RawTextSwitch<'_> {
    type Token = Full;

    fn inner(&mut self) -> &mut impl Emitter<Token = Full> {
        &mut self.0
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.0.emit_current_tag().or(self.0.callback_mut().next_state.take())
    }
}

fn tag(kind: TagKind, name: &[u8]) -> Tag {
    let name = LocalName::from(String::from_utf8_lossy(name));
    Tag { kind, name, self_closing: false, attrs: Vec::new(), had_duplicate_attributes: false }
}

fn tendril(bytes: &[u8]) -> StrTendril {
    StrTendril::from_slice(str::from_utf8(bytes).unwrap_or_default())
}

fn holds_code(tag: &Tag) -> bool {
    let is_content = || tag.attrs.iter().any(|attribute| mentions(&attribute.value, "ld+json|math/tex"));
    tag.name == local_name!("style") || (tag.name == local_name!("script") && !is_content())
}
