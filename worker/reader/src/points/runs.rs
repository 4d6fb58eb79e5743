//! Runs of headings or paragraphs with consecutive numbers.

use super::lists::lead_of;
use super::numbering::{Numbered, numbered};
use super::{Source, is_heading};
use crate::page::Tag;

/// At least two lines that count up from 1 or count down, each with its position in [`Source::blocks`].
pub type Run<'a> = Vec<(usize, Numbered<'a>)>;

/// The runs in the article: first those of headings, by level, then those in bold, then those of plain paragraphs.
pub fn find<'a>(source: &Source<'a>) -> Vec<Run<'a>> {
    let mut by_level: [Vec<Run>; 8] = Default::default();
    for (position, &block) in source.blocks.iter().enumerate() {
        let is_in_contents = block.styled.page_link > 0 && !block.tag.is_heading();
        let Some(mut line) = numbered(&block.text).filter(|_| !is_in_contents) else { continue };
        let mut heading = block;
        if line.text.is_empty() {
            let Some(&next) = source.blocks.get(position + 1).filter(|next| line.is_step || is_heading(next)) else {
                continue;
            };
            (heading, line.text) = (next, &next.text);
        } else if !is_heading(block) {
            line.text = numbered(lead_of(source, block))
                .map(|lead| lead.text)
                .filter(|text| !text.is_empty())
                .unwrap_or(line.text);
        }
        let runs = match heading.tag {
            Tag::Heading(level) => &mut by_level[usize::from(level) - 1],
            Tag::Cell | Tag::Preformatted => continue,
            _ => &mut by_level[if heading.styled.bold > 0 { 6 } else { 7 }],
        };
        match runs.iter_mut().rev().take(3).find(|run| continues(run, line.number)) {
            Some(run) => run.push((position, line)),
            None => runs.push(vec![(position, line)]),
        }
    }
    by_level.into_iter().flatten().filter(|run| run.len() >= 2).collect()
}

/// When counting up, one entry may be missing or lack its number.
fn continues(run: &Run, number: usize) -> bool {
    let (first, last) = (run[0].1.number, run[run.len() - 1].1.number);
    if first == 1 { (last + 1..=last + 2).contains(&number) } else { number + 1 == last }
}

/// The share of the article's words that a run's entries take.
pub fn share(source: &Source, run: &Run) -> f32 {
    source.share(run[0].0, run[run.len() - 1].0, run.len())
}
