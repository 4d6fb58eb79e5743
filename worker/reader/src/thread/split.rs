//! Cuts a page into sections, one for each post.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::labels::{Label, best_name, best_time};
use crate::extract::{Sums, Survey};
use crate::page::Outline;

/// How many kinds of label are tried, the most frequent first.
const MAX_KINDS: usize = 24;

/// One post with its header, signature and buttons.
pub struct Section<'a> {
    pub element: usize,
    pub events: Range<usize>,
    pub author: Option<&'a Label<'a>>,
    pub time: Option<&'a Label<'a>>,
}

/// Tries each kind of repeated label as the mark of a post, and returns the sections that divide the text best.
///
/// A post needs an author and a time, or a name that the markup points out, unless the page is a declared discussion.
pub fn sections<'a>(
    survey: &Survey,
    labels: &'a [Label<'a>],
    kept: &[bool],
    is_declared: bool,
) -> Option<Vec<Section<'a>>> {
    let outline = survey.outline;
    let mut kinds: FxHashMap<u64, Vec<&Label>> = FxHashMap::default();
    for label in labels.iter().filter(|label| label.name_rank > 1 || label.time_rank > 0) {
        kinds.entry(label.kind(outline)).or_default().push(label);
    }
    let mut kinds: Vec<Vec<&Label>> = kinds.into_values().filter(|marks| marks.len() >= 2).collect();
    kinds.sort_by_key(|marks| (usize::MAX - marks.len(), marks[0].event));
    if kinds.is_empty() {
        return None;
    }
    // The model often drops replies, so their prose counts for something too.
    let weights =
        outline.blocks.iter().zip(kept).map(|(block, &keep)| block.prose_words() * if keep { 1.0 } else { 0.2 });
    let weights = Sums::of(weights);
    let candidates = kinds.iter().take(MAX_KINDS).map(|marks| {
        let mut sections = cut(outline, labels, marks, &weights);
        let count = sections.len();
        let weight = |section: &Section| weights.over(&outline.blocks_in(&section.events));
        let has_both = |section: &Section| section.author.is_some() && section.time.is_some();
        let has_marked_name = |section: &Section| section.author.is_some_and(|label| label.name_rank > 2);

        let complete = sections.iter().filter(|s| has_both(s) || is_declared || has_marked_name(s)).count();
        sections.retain(|section| !outline.blocks_in(&section.events).is_empty());
        // The square root favours many posts over a few sections that each hold several.
        let score = |section: &Section| weight(section).sqrt() * if has_both(section) { 1.0 } else { 0.7 };
        let score: f32 = sections.iter().map(score).sum();
        (if complete * 4 >= count * 3 { score } else { 0.0 }, sections)
    });
    // Of equal candidates the last wins, which has the fewest sections.
    candidates.filter(|(score, _)| *score > 0.0).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, sections)| sections)
}

fn cut<'a>(outline: &Outline, labels: &'a [Label<'a>], marks: &[&Label], weights: &Sums) -> Vec<Section<'a>> {
    let widest_around = |at: usize| {
        let neighbours = [at.wrapping_sub(1), at + 1].map(|other| marks.get(other).map(|mark| mark.event));
        let is_own = |&index: &usize| !neighbours.iter().flatten().any(|e| outline.elements[index].events.contains(e));
        outline.ancestors(marks[at].element).take_while(is_own).last()
    };
    let elements: Vec<usize> = (0..marks.len()).filter_map(widest_around).collect();
    let section = |(at, &element): (usize, &usize)| {
        let mut events = outline.elements[element].events.clone();
        // Where replies are nested in a post, or posts have no element each, this is only the header.
        if weights.over(&outline.blocks_in(&events)) == 0.0 {
            let parent_end = outline.elements[outline.elements[element].parent].events.end;
            let next = elements.get(at + 1).map(|&next| outline.elements[next].events.start - 1);
            events.end = next.map_or(parent_end, |next| next.min(parent_end));
        }
        let first_from = |event: usize| labels.partition_point(|label| label.event < event);
        let own = &labels[first_from(events.start)..first_from(events.end)];
        let time = best_time(own);
        Section { element, author: author(own, time), time, events }
    };
    elements.iter().enumerate().map(section).collect()
}

/// A name that no markup points out has to be close to the time.
fn author<'a>(labels: &'a [Label<'a>], time: Option<&Label>) -> Option<&'a Label<'a>> {
    best_name(labels).filter(|label| label.name_rank > 1).or_else(|| {
        let distance = |label: &&Label| time.map_or(usize::MAX, |time| label.block.abs_diff(time.block));
        labels.iter().filter(|label| label.name_rank > 0 && distance(label) <= 2).min_by_key(distance)
    })
}
