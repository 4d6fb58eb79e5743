//! Joins the lines of a PDF into paragraphs, across columns and pages.

use std::collections::HashSet;

use super::lines::Line;
use super::running;
use super::script::{self, SENTENCE_ENDS, SOFT_HYPHEN};

const BULLETS: [char; 6] = ['•', '◦', '▪', '●', '■', '‣'];
const DOT_LEADERS: [&str; 2] = ["......", ". . . . ."];
const MAX_HEADLINE_BYTES: usize = 300;

/// The text, with an empty line between paragraphs.
pub fn text(mut pages: Vec<Vec<Line>>) -> String {
    running::drop_from(&mut pages);
    let lines: Vec<Line> = pages.into_iter().flatten().collect();
    let (leading, vocabulary) = (usual_leading(&lines), vocabulary(&lines));
    let mut text = String::new();
    for (index, line) in lines.iter().enumerate() {
        if index > 0 && starts_paragraph(&lines[index.saturating_sub(2)], &lines[index - 1], line, leading) {
            text.push_str("\n\n");
        } else if index > 0 {
            mend_line_break(&mut text, &line.text, &vocabulary);
        }
        text.push_str(&line.text);
    }
    text.replace(SOFT_HYPHEN, "")
}

/// The lines in the largest type on the first page, if that is clearly larger than the body's.
pub fn headline(pages: &[Vec<Line>]) -> Option<String> {
    let has_words = |line: &&Line| line.text.chars().filter(|c| c.is_alphabetic()).count() > 2;
    let lines = || pages.iter().take(1).flatten().filter(has_words);
    let largest = lines().map(|line| line.size).max_by(f64::total_cmp)?;
    let body = quantile(pages.iter().flatten().map(|line| line.size).collect(), 0.4)?;
    let is_largest = |line: &&Line| is_same_size(line.size, largest);
    let parts: Vec<_> = lines().skip_while(|line| !is_largest(line)).take_while(is_largest).map(|l| &*l.text).collect();
    Some(parts.join(" ")).filter(|headline| largest > body * 1.15 && headline.len() <= MAX_HEADLINE_BYTES)
}

/// The distance between lines of one paragraph, in ems. Where paragraphs are short, it is not the commonest one.
fn usual_leading(lines: &[Line]) -> f64 {
    let alike = lines.windows(2).filter(|pair| is_same_size(pair[0].size, pair[1].size));
    let steps = alike.map(|pair| (pair[1].baseline - pair[0].baseline) / pair[1].size);
    quantile(steps.filter(|step| (0.8..3.0).contains(step)).collect(), 0.3).unwrap_or(1.2)
}

fn starts_paragraph(earlier: &Line, previous: &Line, line: &Line, leading: f64) -> bool {
    let is_contents_entry = DOT_LEADERS.iter().any(|leader| previous.text.contains(leader));
    if is_contents_entry || !is_same_size(previous.size, line.size) || line.text.starts_with(BULLETS) {
        return true;
    }
    let ends_sentence = previous.text.ends_with(SENTENCE_ENDS);
    let reads_on = !ends_sentence && line.text.starts_with(char::is_lowercase);
    let step = (line.baseline - previous.baseline) / line.size;
    let is_new_column = step < 0.0;
    if is_new_column {
        return !reads_on && (ends_sentence || previous.end - previous.start < 0.9 * (earlier.end - earlier.start));
    }
    if step > leading * 1.25 {
        return !(reads_on && step < 2.6 && previous.text.len() > 40);
    }
    let is_indented = line.start - previous.start > 0.7 * line.size;
    let margin = if earlier.baseline < previous.baseline { line.end.max(earlier.end) } else { line.end };
    let room_left = margin - previous.end;
    // A line that stops although the next word would have fitted was ended on purpose.
    let first_word = line.text.split(' ').next().unwrap_or_default().chars().count().min(15) as f64;
    let stops_early = |slack: f64| room_left > (first_word * 0.6 + slack) * line.size;
    if ends_sentence { is_indented || stops_early(2.0) } else { !reads_on && stops_early(10.0) }
}

/// Prepares `text` for the next line of the same paragraph.
fn mend_line_break(text: &mut String, next: &str, vocabulary: &HashSet<String>) {
    let stem = text.strip_suffix(['-', '‐', SOFT_HYPHEN]).filter(|stem| stem.ends_with(char::is_alphanumeric));
    let Some(stem) = stem else {
        text.extend(script::needs_space(text, next).then_some(' '));
        return;
    };
    // The document's other words show whether the hyphen belongs to a compound or only to the line break.
    let left = words(stem).next_back().unwrap_or_default();
    let right = words(next).next().unwrap_or_default();
    let is_known = |word: &str| vocabulary.contains(&word.to_lowercase());
    let is_compound = is_known(&format!("{left}-{right}")) || (is_known(left) && is_known(right));
    if next.starts_with(char::is_lowercase) && (is_known(&format!("{left}{right}")) || !is_compound) {
        text.pop();
    }
}

/// The words that no line break can have cut.
fn vocabulary(lines: &[Line]) -> HashSet<String> {
    lines.iter().flat_map(|line| words(&line.text).skip(1)).map(str::to_lowercase).collect()
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '-')
}

fn is_same_size(one: f64, other: f64) -> bool {
    (one - other).abs() <= 0.12 * one.max(other)
}

fn quantile(mut values: Vec<f64>, share: f64) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get((values.len() as f64 * share) as usize).copied()
}
