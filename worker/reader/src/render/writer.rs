//! Writes the shown blocks, inside those of their elements that are allowed.

use std::ops::Range;

use html5ever::local_name;
use rustc_hash::FxHashMap;
use url::Url;

use super::anchors::Anchors;
use super::direction::declares_right_to_left;
use super::shown::Shown;
use super::tags::{allowed_name, push_attribute, push_numeric_attributes};
use super::{embeds, pictures, push_escaped};
use crate::metadata::web_url;
use crate::page::{Event, Outline, Tag, is_data_table};

/// Every link repeats the base address, so a small page could otherwise make a huge article.
const MAX_BYTES: usize = 16 << 20;

pub struct Writer<'a> {
    pub out: String,
    outline: &'a Outline<'a>,
    shown: Shown<'a>,
    anchors: Anchors,
    pictures: FxHashMap<usize, &'a str>,
    base: Option<&'a Url>,
    is_right_to_left: bool,
    open: Vec<OpenElement<'a>>,
    /// The block that the next text belongs to.
    block: usize,
    /// `Some` once that block's text has begun, and true if the block had to be given a `<p>`.
    paragraph: Option<bool>,
    /// The ids of link targets that have been passed. They go on whatever is written next.
    pending_ids: Vec<String>,
}

/// An element's start tag is held back until something inside it is shown.
struct OpenElement<'a> {
    element: usize,
    /// `None` for an element whose tags are left out.
    name: Option<&'a str>,
    is_written: bool,
    is_right_to_left: bool,
}

impl<'a> Writer<'a> {
    pub fn new(
        outline: &'a Outline<'a>,
        shown: &'a [bool],
        anchors: Anchors,
        base: Option<&'a Url>,
        is_right_to_left: bool,
    ) -> Self {
        let shown = Shown { outline, blocks: shown };
        let pictures = pictures::addresses(outline);
        let (out, open, pending_ids) = Default::default();
        Self {
            out,
            outline,
            shown,
            anchors,
            pictures,
            base,
            is_right_to_left,
            open,
            block: 0,
            paragraph: None,
            pending_ids,
        }
    }

    pub fn write(&mut self, events: Range<usize>) {
        self.block = self.outline.block_at(events.start);
        for &event in &self.outline.events[events] {
            match event {
                _ if self.out.len() > MAX_BYTES => break,
                Event::Open(element) => self.open(element),
                Event::Close => self.close(),
                Event::Text(text) if self.start_content() => push_escaped(&mut self.out, text),
                Event::Formula(index) if self.start_content() => self.outline.formulas[index].push_html(&mut self.out),
                Event::Text(_) | Event::Formula(_) => {}
                Event::BlockEnd => self.end_block(),
            }
        }
        self.end_block();
        while !self.open.is_empty() {
            self.close();
        }
        self.write_pending_ids();
    }

    fn open(&mut self, index: usize) {
        let element = &self.outline.elements[index];
        let parent = self.open.last();
        let name = allowed_name(element).filter(|&name| match name {
            "table" => is_data_table(self.outline, element),
            "caption" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th" => parent.is_some_and(|p| p.name.is_some()),
            _ => true,
        });
        // The direction of `<html>` and `<body>` has already been weighed against the article's script.
        let declared = declares_right_to_left(element).filter(|_| element.parent != 0);
        let inherited = name != Some("pre") && parent.map_or(self.is_right_to_left, |parent| parent.is_right_to_left);
        let is_right_to_left = declared.unwrap_or(inherited);
        self.open.push(OpenElement { element: index, name, is_written: false, is_right_to_left });
        self.pending_ids.extend(self.anchors.ids.remove(&index));
        match element.tag {
            Tag::Break if self.paragraph.is_some() => self.out.push_str("<br>"),
            // An empty cell keeps its neighbours in their columns.
            Tag::Cell if name.is_some() && self.shown.has_any_of(element.parent) => self.write_start_tags(false),
            Tag::Embed => self.write_embed(index),
            _ => self.write_picture(index),
        }
    }

    fn close(&mut self) {
        if let Some(OpenElement { name: Some(name), is_written: true, .. }) = self.open.pop() {
            self.out.extend(["</", name, ">"]);
        }
    }

    /// Writes the tags that must come before text. Returns false if the current block is not shown.
    fn start_content(&mut self) -> bool {
        if !self.shown.has(self.block) {
            return false;
        }
        let needs_paragraph = self.paragraph.is_none() && !self.has_own_tag();
        self.paragraph.get_or_insert(needs_paragraph);
        self.write_start_tags(needs_paragraph);
        self.write_pending_ids();
        true
    }

    fn end_block(&mut self) {
        if self.paragraph.take() == Some(true) {
            self.close_inline_tags();
            self.out.push_str("</p>");
        }
        self.block += 1;
    }

    fn write_picture(&mut self, index: usize) {
        let address = self.pictures.get(&index).filter(|_| self.shown.surrounds(index));
        if let Some(url) = address.and_then(|address| web_url(address, self.base)) {
            self.write_start_tags(false);
            self.out.push_str("<img");
            push_attribute(&mut self.out, "src", url.as_str());
            let alt = self.outline.elements[index].attribute(local_name!("alt"));
            push_attribute(&mut self.out, "alt", alt.unwrap_or_default());
            self.out.push('>');
        }
    }

    fn write_embed(&mut self, index: usize) {
        let is_inside = |name| self.open.iter().any(|open| open.name == Some(name));
        if !is_inside("a")
            && self.shown.surrounds(index)
            && let Some((address, title)) = embeds::link(self.outline, &self.outline.elements[index])
            && let Some(url) = web_url(address, self.base)
        {
            let [before, after] = if self.paragraph.is_some() || is_inside("p") { [" ", " "] } else { ["<p>", "</p>"] };
            self.write_start_tags(false);
            self.out.extend([before, "<a"]);
            push_attribute(&mut self.out, "href", url.as_str());
            self.out.push('>');
            push_escaped(&mut self.out, &title);
            self.out.extend(["</a>", after]);
        }
    }

    /// Whether an element that is written sets the block apart from the one before.
    fn has_own_tag(&self) -> bool {
        let holder = self.outline.blocks[self.block].holder;
        let element = &self.outline.elements[holder];
        let is_written = self.open.iter().rfind(|open| open.element == holder).is_some_and(|open| open.name.is_some());
        is_written && (element.blocks.start == self.block || element.tag == Tag::Paragraph || element.tag.is_heading())
    }

    /// Writes the start tags that were held back. A new paragraph goes around the inline ones.
    fn write_start_tags(&mut self, with_paragraph: bool) {
        if with_paragraph {
            self.close_inline_tags();
            let inline = self.first_inline();
            self.write_held_back(inline);
            self.out.push_str("<p");
            if let Some(holder) = inline.checked_sub(1) {
                self.write_direction(self.open[holder].is_right_to_left, inline);
            }
            self.finish_start_tag();
        }
        self.write_held_back(self.open.len());
    }

    fn write_held_back(&mut self, end: usize) {
        let start = self.open[..end].iter().rposition(|open| open.is_written).map_or(0, |last| last + 1);
        for depth in start..end {
            self.open[depth].is_written = true;
            let OpenElement { element: index, name, is_right_to_left, .. } = self.open[depth];
            let Some(name) = name.filter(|_| self.out.len() <= MAX_BYTES) else { continue };
            let element = &self.outline.elements[index];
            self.out.extend(["<", name]);
            if let Some(id) = self.anchors.targets.get(&index) {
                push_attribute(&mut self.out, "href", &format!("#{id}"));
            } else if name == "a"
                && let Some(url) = element.attribute(local_name!("href")).and_then(|link| web_url(link, self.base))
            {
                push_attribute(&mut self.out, "href", url.as_str());
            }
            push_numeric_attributes(&mut self.out, element);
            self.write_direction(is_right_to_left, depth);
            if matches!(name, "ol" | "ul" | "dl") { self.out.push('>') } else { self.finish_start_tag() }
        }
    }

    /// Writes a `dir` attribute if the direction differs from that of the tags written around `depth`.
    fn write_direction(&mut self, is_right_to_left: bool, depth: usize) {
        let outer = self.open[..depth].iter().rfind(|open| open.name.is_some());
        if is_right_to_left != outer.map_or(self.is_right_to_left, |outer| outer.is_right_to_left) {
            push_attribute(&mut self.out, "dir", if is_right_to_left { "rtl" } else { "ltr" });
        }
    }

    fn finish_start_tag(&mut self) {
        if let Some(id) = self.pending_ids.pop() {
            push_attribute(&mut self.out, "id", &id);
        }
        self.out.push('>');
    }

    /// Writes an empty anchor for each id that found no tag, except inside a link, where no anchor may be.
    fn write_pending_ids(&mut self) {
        while !self.pending_ids.is_empty() && !self.open.iter().any(|open| open.name == Some("a")) {
            self.out.push_str("<a");
            self.finish_start_tag();
            self.out.push_str("</a>");
        }
    }

    /// Closes the open inline tags. They are opened again before the next text.
    fn close_inline_tags(&mut self) {
        let first = self.first_inline();
        for open in self.open[first..].iter_mut().rev().filter(|open| open.is_written) {
            open.is_written = false;
            self.out.extend(open.name.into_iter().flat_map(|name| ["</", name, ">"]));
        }
    }

    fn first_inline(&self) -> usize {
        self.open.iter().rposition(|open| !self.outline.elements[open.element].tag.is_inline()).map_or(0, |at| at + 1)
    }
}
