//! The article as plain text.

use std::ops::Range;

use crate::page::{Block, Outline, Tag, cell_of, is_data_table};
use crate::thread::Post;

/// Writes paragraphs with an empty line between them. A list's items and a table's rows get a line each, with tabs
/// between cells. In a thread, each post starts with a paragraph that gives its author and time.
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

fn text_of(outline: &Outline, kept: &[bool], range: Range<usize>) -> String {
    let mut last_table = None;
    let mut data_cell = |block: &Block| {
        let (cell, table) = cell_of(outline, block).filter(|_| block.tag != Tag::Preformatted)?;
        let element = &outline.elements[table];
        let known = last_table.filter(|&(last, _)| last == table);
        let (_, is_data) =
            known.unwrap_or_else(|| (table, range.start <= element.blocks.start && is_data_table(outline, element)));
        last_table = Some((table, is_data));
        (is_data || (block.tag == Tag::Cell && outline.elements[cell].blocks.len() == 1)).then_some(cell)
    };
    let row = |cell: usize| outline.elements[cell].parent;
    let mut out = String::new();
    let mut previous: Option<(&Block, Option<usize>)> = None;
    for block in range.clone().filter(|&index| kept[index]).map(|index| &outline.blocks[index]) {
        let cell = data_cell(block);
        if let Some((previous, previous_cell)) = previous.replace((block, cell)) {
            out.push_str(match previous_cell.zip(cell) {
                Some((a, b)) if a == b && previous.text.ends_with(['.', ',', ';', ':', '!', '?']) => " ",
                Some((a, b)) if a == b => "; ",
                Some((a, b)) if row(a) == row(b) => "\t",
                Some(_) => "\n",
                None if previous.tag == Tag::Item && block.tag == Tag::Item => "\n",
                None => "\n\n",
            });
        }
        out.push_str(&block.text);
    }
    out
}
