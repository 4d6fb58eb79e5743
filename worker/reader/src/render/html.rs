//! Reader HTML: the kept blocks inside those of their elements that are allowed.

use std::ops::Range;

use url::Url;

use super::push_escaped;
use super::tags::{allowed_name, push_image, push_start_tag};

use crate::page::{Element, Event, Outline, Tag};
use crate::thread::Post;

/// Every link repeats the base address, so a small page could otherwise make a huge article.
const MAX_BYTES: usize = 16 << 20;

pub fn html(outline: &Outline, kept: &[bool], posts: &[Post], base: Option<&Url>) -> String {
    let mut writer = Writer { outline, kept, base, out: String::new(), open: Vec::new(), block: 0, paragraph: None };
    if posts.is_empty() {
        writer.write(0..outline.events.len());
    }
    for post in posts {
        writer.out.push_str("<article><header>");
        for (value, [open, close]) in [(&post.author, ["<b>", "</b> "]), (&post.time, ["<time>", "</time>"])] {
            if let Some(value) = value {
                writer.out.push_str(open);
                push_escaped(&mut writer.out, value);
                writer.out.push_str(close);
            }
        }
        writer.out.push_str("</header>");
        writer.write(post.events.clone());
        writer.out.push_str("</article>");
    }
    writer.out
}

struct Writer<'a> {
    outline: &'a Outline<'a>,
    kept: &'a [bool],
    base: Option<&'a Url>,
    out: String,
    open: Vec<Opened<'a>>,
    /// The block that the next text belongs to.
    block: usize,
    /// Once that block's text has begun: whether it had to be given a `<p>`.
    paragraph: Option<bool>,
}

/// Start tags are held back until something inside is kept.
struct Opened<'a> {
    element: usize,
    name: Option<&'a str>,
    is_written: bool,
}

impl Writer<'_> {
    fn write(&mut self, events: Range<usize>) {
        self.block = self.outline.block_at(events.start);
        for &event in &self.outline.events[events] {
            match event {
                _ if self.out.len() > MAX_BYTES => break,
                Event::Open(element) => self.open(element),
                Event::Close => self.close(),
                Event::Text(text) => self.text(text),
                Event::BlockEnd => self.end_block(),
            }
        }
        self.end_block();
        while !self.open.is_empty() {
            self.close();
        }
    }

    fn open(&mut self, index: usize) {
        let element = &self.outline.elements[index];
        let is_layout = |table: usize| !self.outline.is_grid(&self.outline.elements[table]);
        let name = allowed_name(element).filter(|&name| match name {
            "table" => !is_layout(index),
            "caption" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th" => {
                self.open.last().is_some_and(|o| o.name.is_some())
            }
            _ => true,
        });
        // An empty cell keeps its neighbours in their columns.
        let is_gap = element.tag == Tag::Cell && name.is_some() && self.keeps_any_of(element.parent);
        self.open.push(Opened { element: index, name, is_written: false });
        match element.tag {
            Tag::Break if self.paragraph.is_some() => self.out.push_str("<br>"),
            Tag::Image if self.shows_image(index) => {
                self.write_start_tags(false);
                push_image(&mut self.out, element, self.base);
            }
            _ if is_gap => self.write_start_tags(false),
            _ => {}
        }
    }

    fn close(&mut self) {
        if let Some(Opened { name: Some(name), is_written: true, .. }) = self.open.pop() {
            self.out.extend(["</", name, ">"]);
        }
    }

    fn text(&mut self, text: &str) {
        if self.is_kept(self.block) {
            let needs_paragraph = self.paragraph.is_none() && !self.has_own_tag();
            self.paragraph.get_or_insert(needs_paragraph);
            self.write_start_tags(needs_paragraph);
            push_escaped(&mut self.out, text);
        }
    }

    fn end_block(&mut self) {
        if self.paragraph.take() == Some(true) {
            self.close_inline_tags();
            self.out.push_str("</p>");
        }
        self.block += 1;
    }

    /// Whether an element that is written sets the block apart from the one before.
    fn has_own_tag(&self) -> bool {
        let holder = self.outline.blocks[self.block].holder;
        let element = &self.outline.elements[holder];
        let is_written = self.open.iter().rfind(|opened| opened.element == holder).is_some_and(|o| o.name.is_some());
        is_written && (element.blocks.start == self.block || element.tag == Tag::Paragraph || element.tag.is_heading())
    }

    /// Writes the start tags that were held back. A new paragraph goes around the inline ones.
    fn write_start_tags(&mut self, with_paragraph: bool) {
        if with_paragraph {
            self.close_inline_tags();
            self.write_held_back(self.first_inline());
            self.out.push_str("<p>");
        }
        self.write_held_back(self.open.len());
    }

    fn write_held_back(&mut self, end: usize) {
        let start = self.open[..end].iter().rposition(|opened| opened.is_written).map_or(0, |last| last + 1);
        for opened in &mut self.open[start..end] {
            opened.is_written = true;
            if let Some(name) = opened.name.filter(|_| self.out.len() <= MAX_BYTES) {
                push_start_tag(&mut self.out, name, &self.outline.elements[opened.element], self.base);
            }
        }
    }

    /// They open again with the next text.
    fn close_inline_tags(&mut self) {
        let first = self.first_inline();
        for opened in self.open[first..].iter_mut().rev().filter(|opened| opened.is_written) {
            opened.is_written = false;
            self.out.extend(opened.name.into_iter().flat_map(|name| ["</", name, ">"]));
        }
    }

    fn first_inline(&self) -> usize {
        self.open
            .iter()
            .rposition(|opened| !self.outline.elements[opened.element].tag.is_inline())
            .map_or(0, |at| at + 1)
    }

    /// An image is shown if it stands with kept text. One in a figure is judged by what is around that.
    fn shows_image(&self, image: usize) -> bool {
        let around = || self.outline.ancestors(image).map(|index| (index, &self.outline.elements[index]));
        let nearby = self.block.saturating_sub(2)..self.block + 3;
        let is_copy = |(_, element): (usize, &Element)| element.node.name() == "noscript" || element.is_hidden();
        let has_text =
            |(_, element): &(usize, &Element)| element.blocks.len() > usize::from(element.node.name() == "figure") * 2;
        nearby.into_iter().any(|block| self.is_kept(block))
            && !around().take(2).any(is_copy)
            && around().find(has_text).is_some_and(|(index, _)| self.keeps_most_of(index))
    }

    fn keeps_any_of(&self, element: usize) -> bool {
        self.outline.elements[element].blocks.clone().take(32).any(|block| self.kept[block])
    }

    fn keeps_most_of(&self, element: usize) -> bool {
        let sample = self.outline.elements[element].blocks.clone().take(64);
        let signed_words = |block: usize| self.outline.blocks[block].words * if self.kept[block] { 1.0 } else { -1.0 };
        sample.map(signed_words).sum::<f32>() > 0.0
    }

    fn is_kept(&self, block: usize) -> bool {
        self.kept.get(block) == Some(&true)
    }
}
