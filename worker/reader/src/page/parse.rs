//! Turns markup into tokens for the tree builder, leaving out what no reader needs.
//!
//! The tokenizer is html5gum's: html5ever's own takes time quadratic in a tag's attributes, and is slower on scripts.

use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{Tag, TagKind};
use html5ever::{Attribute, LocalName, QualName, local_name, ns};
use html5gum::emitters::callback::{Callback, CallbackEmitter, CallbackEvent};
use html5gum::{Emitter, ForwardingEmitter, Span, State, Tokenizer};

use super::tree::{BoundedTree, Document};

/// Parses as a browser without scripts would, in time and memory that are bounded for any input.
pub fn parse(html: &str) -> Document {
    let mut tree = BoundedTree::new();
    let feeder = Feeder { tree: &mut tree, tag: None, wants_value: false, wants_text: true, next_state: None };
    let emitter = Steering(CallbackEmitter::new(feeder));
    // The only token that the tokenizer yields is `Full`, so this runs until then or to the end.
    Tokenizer::new_with_emitter(html.trim_start_matches('\u{feff}'), emitter).next();
    tree.finish()
}

/// The tree takes no more.
struct Full;

struct Feeder<'a> {
    tree: &'a mut BoundedTree,
    tag: Option<Tag>,
    wants_value: bool,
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
        self.wants_value = false;
        if let (Some(tag), Some(name)) = (&mut self.tag, wanted_attribute(name))
            && tag.attrs.iter().all(|attribute| attribute.name.local != name)
        {
            tag.attrs.push(Attribute { name: QualName::new(None, ns!(), name), value: StrTendril::new() });
            self.wants_value = true;
        }
    }
}

/// Lets the tree builder tell the tokenizer where raw text starts.
struct Steering<'a>(CallbackEmitter<Feeder<'a>, Full>);

impl ForwardingEmitter for Steering<'_> {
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
    let is_linked_data = || tag.attrs.iter().any(|attribute| attribute.value.contains("ld+json"));
    tag.name == local_name!("style") || (tag.name == local_name!("script") && !is_linked_data())
}

fn wanted_attribute(name: &[u8]) -> Option<LocalName> {
    Some(match name {
        b"alt" => local_name!("alt"),
        b"aria-hidden" => local_name!("aria-hidden"),
        b"class" => local_name!("class"),
        b"colspan" => local_name!("colspan"),
        b"content" => local_name!("content"),
        b"datetime" => local_name!("datetime"),
        b"hidden" => local_name!("hidden"),
        b"href" => local_name!("href"),
        b"id" => local_name!("id"),
        b"itemprop" => local_name!("itemprop"),
        b"itemtype" => local_name!("itemtype"),
        b"lang" | b"xml:lang" => local_name!("lang"),
        b"name" | b"http-equiv" => local_name!("name"),
        b"property" => local_name!("property"),
        b"rel" => local_name!("rel"),
        b"role" => local_name!("role"),
        b"rowspan" => local_name!("rowspan"),
        b"src" => local_name!("src"),
        b"start" => local_name!("start"),
        b"style" => local_name!("style"),
        b"type" => local_name!("type"),
        // Where scripts that load images late keep the real address.
        b"data-src" | b"data-lazy-src" | b"data-original" => local_name!("data"),
        _ => return None,
    })
}
