//! Writes out the kept blocks, as text and as HTML.

mod html;
mod tags;

use std::ops::Range;

pub use html::html;

use crate::page::{Block, Outline, Tag};
use crate::thread::Post;

/// Paragraphs with an empty line between them; a list's items and a table's rows a line each, with tabs between cells.
/// In a thread, each post starts with a paragraph that gives its author and time.
pub fn text(outline: &Outline, kept: &[bool], posts: &[Post]) -> String {
    if posts.is_empty() {
        return text_of(outline, kept, 0..kept.len());
    }
    let parts = posts.iter().flat_map(|post| {
        let header: Vec<&str> = [&post.author, &post.time].into_iter().flatten().map(String::as_str).collect();
        [header.join(", "), text_of(outline, kept, post.blocks.clone())]
    });
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

fn text_of(outline: &Outline, kept: &[bool], blocks: Range<usize>) -> String {
    let mut out = String::new();
    let mut previous: Option<&Block> = None;
    let parent = |block: &Block| outline.elements[block.holder].parent;
    for block in blocks.filter(|&index| kept[index]).map(|index| &outline.blocks[index]) {
        if let Some(previous) = previous.replace(block) {
            let are_siblings = previous.holder != block.holder && parent(previous) == parent(block);
            out.push_str(match (previous.tag, block.tag) {
                (Tag::Cell, Tag::Cell) if are_siblings => "\t",
                (Tag::Cell, Tag::Cell) if previous.holder != block.holder => "\n",
                (Tag::Item, Tag::Item) => "\n",
                _ => "\n\n",
            });
        }
        out.push_str(&block.text);
    }
    out
}

/// HTML for text whose paragraphs have an empty line between them.
pub fn plain_html(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for paragraph in text.split("\n\n").filter(|paragraph| !paragraph.is_empty()) {
        let is_indented = paragraph.lines().any(|line| line.starts_with([' ', '\t']));
        let [open, line_break, close] = if is_indented { ["<pre>", "\n", "</pre>"] } else { ["<p>", "<br>", "</p>"] };
        for (index, line) in paragraph.lines().enumerate() {
            out.push_str(if index == 0 { open } else { line_break });
            push_escaped(&mut out, line);
        }
        out.push_str(close);
    }
    out
}

/// Safe both as text and in a quoted attribute.
fn push_escaped(out: &mut String, text: &str) {
    let mut start = 0;
    for (at, byte) in text.bytes().enumerate() {
        let replacement = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            0 => "",
            _ => continue,
        };
        out.push_str(&text[start..at]);
        out.push_str(replacement);
        start = at + 1;
    }
    out.push_str(&text[start..]);
}
