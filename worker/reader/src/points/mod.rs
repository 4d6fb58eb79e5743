//! A page's points: the entries of a list article, the steps of a guide, or a product's price and chief facts.
//!
//! Points are the page's own words. Numbered headings alone are not enough, since manuals, papers and contracts have
//! them too: the title or the structured data must also say what kind of page it is. Where unsure, there are none.

mod entries;
mod headings;
mod lists;
mod numbering;
mod product;
mod runs;
mod steps;

use rustc_hash::FxHashSet;

use crate::extract::Survey;
use crate::metadata::Metadata;
use crate::page::{Block, Tag};
use crate::text::{head, sentences};

pub const MAX_POINTS: usize = 8;
const MAX_POINT_CHARS: usize = 120;
/// Only this many of the kept blocks are searched.
const MAX_BLOCKS: usize = 3000;

/// The parts of a page that points are taken from.
struct Source<'a> {
    survey: &'a Survey<'a>,
    metadata: &'a Metadata,
    /// The kept blocks, and the headings among them that were dropped for being links.
    blocks: Vec<&'a Block>,
    /// The title and the main heading, in lower case.
    titles: [String; 2],
}

impl Source<'_> {
    /// The share of the article's words in `count` entries, given where the first and the last of them start.
    fn share(&self, first: usize, last: usize, count: usize) -> f32 {
        let words = |blocks: &[&Block]| blocks.iter().map(|block| block.words).sum::<f32>();
        words(&self.blocks[first..last]) * count as f32 / (count - 1) as f32 / words(&self.blocks)
    }
}

pub fn find(survey: &Survey, metadata: &Metadata, kept: &[bool]) -> Vec<String> {
    let all = &survey.outline.blocks;
    let Some(headline) = all.get(survey.headline) else { return Vec::new() };
    let is_kept_soon = |index: usize| kept[index..].iter().take(4).any(|&keep| keep);
    let is_content = |&index: &usize| kept[index] || (all[index].tag.is_heading() && is_kept_soon(index));
    let is_title = headline.tag == Tag::Heading(1)
        || (headline.tag.is_heading() && survey.wordings[survey.headline].of_title > 0.6);
    let blocks = (0..all.len()).filter(|&index| index != survey.headline || !is_title).filter(is_content);
    let heading = if is_title { head(&headline.text, 300) } else { "" };
    let titles = [metadata.title.as_deref().unwrap_or_default(), heading].map(str::to_lowercase);
    let source =
        Source { survey, metadata, blocks: blocks.take(MAX_BLOCKS).map(|index| &all[index]).collect(), titles };
    let finders = [product::find, steps::labelled, entries::find, steps::declared, steps::listed];
    finders.iter().find_map(|find| find(&source).filter(|points| !points.is_empty())).unwrap_or_default()
}

/// Shortens the first few of `texts` into points. Gives up if they cannot be shortened, or if they repeat.
fn points_from<'a>(texts: impl IntoIterator<Item = &'a str>) -> Option<Vec<String>> {
    let points: Vec<String> = texts.into_iter().take(MAX_POINTS).map(shorten).collect::<Option<_>>()?;
    let distinct: FxHashSet<&String> = points.iter().collect();
    (points.len() >= 2 && distinct.len() == points.len()).then_some(points)
}

/// The text if it is short, or else its first sentence or that sentence's first clauses.
fn shorten(text: &str) -> Option<String> {
    let line = text.lines().next()?.trim();
    let fits = |text: &&str| text.chars().count() <= MAX_POINT_CHARS;
    let sentence = sentences(head(line, 1000)).next()?;
    let breaks = || [": ", "; ", " – ", " — ", " - ", " (", ", ", "，"].into_iter();
    let clauses = breaks().find_map(|mark| {
        sentence.rmatch_indices(mark).map(|(at, _)| &sentence[..at]).filter(|c| c.len() >= 20).find(fits)
    });
    let short = Some(line).filter(|line| line.len() <= 60).or(Some(sentence).filter(fits)).or(clauses);
    let point = match short {
        Some(short) => short.trim_end_matches([':', ';', ',', ' ', '#', '¶', '–', '—', '-']).to_owned(),
        None => format!("{}…", head(sentence, MAX_POINT_CHARS - 1).rsplit_once(' ')?.0),
    };
    point.contains(char::is_alphanumeric).then_some(point)
}

/// Whether a block is a heading, or a line in bold that serves as one.
fn is_heading(block: &Block) -> bool {
    block.tag.is_heading() || (block.words <= 16.0 && block.share(block.styled.bold) > 0.8)
}
