//! The entries of a list article whose headings have no numbers.

use super::numbering::without_number;
use super::{Source, is_heading, points_from};
use crate::page::{Block, Tag};
use crate::text::{mentions, word_set};

/// Headings that frame a list and are not entries of it.
const FRAME: &str = "\
    conclusion|faq|frequently asked|final thoughts|final word|bottom line|takeaway|summary|introduction|\
    table of contents|related|how we |how to choose|how i |methodology|wrapping up|wrap up|about the author|\
    references|sources|read more|further reading|next steps|at a glance|what to look|why trust|verdict|comments|\
    here are";
/// The level given to a line in bold.
const BOLD: u8 = 7;

/// A heading, with its position in [`Source::blocks`].
type Heading<'a> = (usize, &'a Block);

/// The headings of a level that has exactly `count` of them, in all or under one higher heading.
pub fn counted(source: &Source, count: usize) -> Option<Vec<String>> {
    groups(source)
        .into_iter()
        .find(|group| group.len() == count && source.share(group[0].0, group[count - 1].0, count) >= 0.3)
        .and_then(as_points)
}

/// Headings such as "Best overall: Tern 2" and "Puffin – best for beginners", which buying guides use.
pub fn awarded(source: &Source) -> Option<Vec<String>> {
    let is_award =
        |half: &str| ["Best ", "The best ", "The Best ", "best "].iter().any(|start| half.starts_with(start));
    let has_award = |(_, block): &Heading| {
        let mut halves = [": ", " – ", " — ", " - "].into_iter().filter_map(|mark| block.text.split_once(mark));
        block.tag.is_heading() && halves.any(|(left, right)| is_award(left) != is_award(right))
    };
    let groups = groups(source).into_iter().map(|group| group.into_iter().filter(has_award).collect::<Vec<_>>());
    as_points(groups.filter(|group| group.len() >= 3).rev().max_by_key(Vec::len)?)
}

/// Headings that are the names of things: the text below each repeats its first words, with the same capitals.
pub fn named(source: &Source) -> Option<Vec<String>> {
    let is_name = |&(position, block): &Heading| {
        let start = block.text.match_indices(' ').nth(1).map_or(&*block.text, |(at, _)| &block.text[..at]);
        let mut below = source.blocks[position + 1..].iter().take(8).filter(|other| other.prose_words() > 0.0);
        !start.contains(" and")
            && start.split(' ').all(|word| !word.starts_with(char::is_lowercase))
            && below.any(|other| other.text.contains(start))
    };
    groups(source).into_iter().find_map(|group| {
        let names = group.iter().filter(|heading| heading.1.tag.is_heading() && is_name(heading)).count();
        let entries = &group[group.iter().position(is_name)?..=group.iter().rposition(is_name)?];
        let is_main = || source.share(entries[0].0, entries[entries.len() - 1].0, entries.len()) >= 0.45;
        (names >= 4 && names * 10 >= entries.len() * 7 && is_main()).then(|| {
            as_points(entries.iter().copied().filter(|entry| entry.1.words <= 6.0 || is_name(entry)).collect())
        })?
    })
}

/// For each level, its headings under each higher heading and then all of them, without those that frame the list.
fn groups<'a>(source: &Source<'a>) -> Vec<Vec<Heading<'a>>> {
    let title = word_set(&source.titles[0]);
    let is_entry = |block: &Block| {
        let repeats_title = word_set(&block.text).intersection(&title).count() * 10 >= title.len().max(4) * 7;
        !block.text.ends_with('?') && !repeats_title && !mentions(&block.text.to_lowercase(), FRAME)
    };
    let headings = source.blocks.iter().enumerate().filter_map(|(position, &block)| {
        let level = match block.tag {
            Tag::Heading(level) => level,
            Tag::Paragraph if is_heading(block) => BOLD,
            _ => return None,
        };
        Some((level, is_entry(block).then_some((position, block))))
    });
    let headings: Vec<(u8, Option<Heading>)> = headings.collect();
    let of_level = |wanted: u8| {
        let sections = headings.split(move |(level, _)| *level < wanted).chain([&headings[..]]);
        sections.map(move |section| {
            section.iter().filter(|(level, _)| *level == wanted).filter_map(|(_, entry)| *entry).collect()
        })
    };
    (1..=BOLD).flat_map(of_level).filter(|group: &Vec<_>| group.len() >= 3).collect()
}

fn as_points(headings: Vec<Heading>) -> Option<Vec<String>> {
    points_from(headings.iter().map(|(_, block)| without_number(&block.text)))
}
