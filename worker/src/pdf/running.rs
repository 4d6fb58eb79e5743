//! Removes page numbers, headers and footers, which would otherwise appear in the middle of sentences.

use std::collections::HashMap;

use super::lines::Line;
use super::script::SENTENCE_ENDS;

/// How many lines at each end of a page may be a header or footer.
const EDGE_LINES: usize = 2;

/// What a header or footer has in common with those on other pages, besides its vertical position.
#[derive(PartialEq, Eq, Hash)]
enum Likeness {
    Words(String),
    /// It starts or ends with a number that is this far ahead of the page's index.
    PageNumber(i64),
}

pub fn drop_from(pages: &mut [Vec<Line>]) {
    let mut seen = HashMap::<_, usize>::new();
    for (lines, page) in pages.iter().zip(0..) {
        for (_, line) in lines.iter().enumerate().filter(|&(index, _)| is_candidate(lines, index)) {
            likenesses(line, page).for_each(|likeness| *seen.entry(likeness).or_default() += 1);
        }
    }
    let recurrences = pages.len().clamp(2, 3);
    for (lines, page) in pages.iter_mut().zip(0..) {
        let is_running = |line: &Line| {
            line.text.parse::<u16>().is_ok() || likenesses(line, page).any(|likeness| seen[&likeness] >= recurrences)
        };
        let running: Vec<_> =
            (0..lines.len()).filter(|&at| is_candidate(lines, at) && is_running(&lines[at])).collect();
        for index in running.into_iter().rev() {
            lines.remove(index);
        }
    }
}

fn is_candidate(lines: &[Line], index: usize) -> bool {
    let is_at_edge = index < EDGE_LINES || index + EDGE_LINES >= lines.len();
    is_at_edge && lines.len() > 1 && !lines[index].text.ends_with(SENTENCE_ENDS)
}

fn likenesses(line: &Line, page: i64) -> impl Iterator<Item = (i64, Likeness)> {
    let mut words = line.text.split(' ');
    let number =
        words.next().into_iter().chain(words.next_back()).filter_map(|word| word.parse::<u16>().ok()).next_back();
    let numbered = number.map(|number| Likeness::PageNumber(i64::from(number) - page));
    let worded = Likeness::Words(line.text.replace(|c: char| c.is_ascii_digit(), ""));
    numbered.into_iter().chain([worded]).map(|likeness| (line.baseline.round() as i64, likeness))
}
