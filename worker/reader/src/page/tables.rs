//! Tells tables of data from tables that lay out the page.

use super::{Block, Element, Outline, Tag};

/// A cell with a list or several lines is still data if it has no more words than this.
const MAX_CELL_WORDS: f32 = 80.0;

/// Whether a table holds data: most of its blocks are in short cells of its own.
pub fn is_data_table(outline: &Outline, table: &Element) -> bool {
    let sample = || outline.blocks[table.blocks.clone()].iter().take(100);
    let own_cell =
        |block: &Block| cell_of(outline, block).filter(|&(_, around)| std::ptr::eq(&outline.elements[around], table));
    let is_short = |cell: &Element| {
        cell.blocks.len() <= 20
            && outline.blocks[cell.blocks.clone()].iter().map(|block| block.words).sum::<f32>() <= MAX_CELL_WORDS
    };
    let has_grid = has_rows_and_columns(outline, table);
    let is_data = |block: &&Block| {
        let cell = own_cell(block).map(|(cell, _)| &outline.elements[cell]);
        cell.is_some_and(|cell| cell.blocks.len() == 1 || (has_grid && is_short(cell)))
    };
    sample().all(|block| block.words < 100.0) && sample().filter(is_data).count() * 3 >= sample().count() * 2
}

/// The cell that a block is in, and that cell's table.
pub fn cell_of(outline: &Outline, block: &Block) -> Option<(usize, usize)> {
    let mut around = outline.ancestors(block.holder).take(8);
    let cell = around.find(|&index| outline.elements[index].tag == Tag::Cell)?;
    Some((cell, around.find(|&index| outline.elements[index].tag == Tag::Table)?))
}

/// Whether the table starts with a header row, two rows of the same several columns, or a row of three columns.
fn has_rows_and_columns(outline: &Outline, table: &Element) -> bool {
    let inside = || outline.elements_in(&table.events).take(400).map(|index| (index, &outline.elements[index]));
    let cells = |row: usize| inside().filter(move |(_, cell)| cell.parent == row && cell.tag == Tag::Cell);
    let mut rows = inside().filter(|(_, element)| element.tag == Tag::Row).map(|(row, _)| row).take(3);
    let widths = [rows.next(), rows.next(), rows.next()].map(|row| row.map_or(0, |row| cells(row).count()));
    let has_header = inside().any(|(_, element)| element.node.name() == "th");
    let has_headings = inside().any(|(_, element)| matches!(element.tag, Tag::Heading(1 | 2) | Tag::Table));
    let is_regular = widths.windows(2).any(|pair| pair[0] >= 2 && pair[0] == pair[1]) || widths[0] >= 3;
    has_header || (is_regular && !has_headings)
}
