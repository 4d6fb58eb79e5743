//! Finds the paragraphs of plain text, which may be hard-wrapped.

use crate::summary::{MAX_PASSAGES, Passage, Role};
use crate::text;

/// Text whose lines are longer than this is not hard-wrapped.
const WIDEST_WRAP: usize = 160;
const NARROWEST_WRAP: usize = 30;
/// A shorter line with no final punctuation is taken for a heading.
const LONGEST_HEADING: usize = 80;

/// The text with each paragraph on one line. Lists, verse and indented code keep their lines.
pub fn reflow(source: &str) -> String {
    let lines = || source.split("\r\n").flat_map(|part| part.split(['\n', '\r', '\u{c}'])).map(str::trim_end);
    let wrap = wrap_width(lines());
    let mut out = String::with_capacity(source.len());
    let (mut previous, mut after_gap, mut start) = ("", false, 0);
    for line in lines() {
        if line.chars().all(text::is_blank) {
            after_gap = true;
            continue;
        }
        let is_joined = !after_gap && continues(previous, line, wrap);
        if is_joined {
            join(&mut out, line.trim_start());
        } else if !out.is_empty() {
            let ends_paragraph = text::ends_sentence(previous) && out.len() - start > NARROWEST_WRAP && !is_item(line);
            out.push_str(if after_gap || (ends_paragraph && !is_code(line)) { "\n\n" } else { "\n" });
            start = out.len();
        }
        if !is_joined && is_code(line) {
            out.extend(line.chars().filter(|&c| c == '\t' || !c.is_control()));
        } else {
            out.push_str(&text::squeeze(line));
        }
        (previous, after_gap) = (line, false);
    }
    out
}

/// The lines of reflowed text that a summary may quote.
pub fn passages(text: &str) -> impl Iterator<Item = Passage<'_>> {
    let lines = text.lines().filter(|line| !line.is_empty() && !line.starts_with([' ', '\t']));
    let passage = |line| Passage { text: line, role: role(line), content_chance: 1.0, ..Passage::default() };
    lines.take(MAX_PASSAGES).map(passage)
}

fn role(line: &str) -> Role {
    if is_item(line) {
        Role::Item
    } else if line.len() < LONGEST_HEADING && line.ends_with(char::is_alphanumeric) {
        Role::Heading
    } else {
        Role::Paragraph
    }
}

/// The width that most full lines reach.
fn wrap_width<'a>(lines: impl Iterator<Item = &'a str>) -> Option<usize> {
    let mut widths: Vec<usize> = lines.map(width).filter(|&width| width > 0).take(2000).collect();
    widths.sort_unstable();
    widths.get(widths.len() * 4 / 5).copied().filter(|width| (NARROWEST_WRAP..=WIDEST_WRAP).contains(width))
}

fn width(line: &str) -> usize {
    line.chars().map(|c| 1 + usize::from(text::is_unspaced(c))).sum()
}

/// Whether `line` carries on the paragraph of `previous`.
fn continues(previous: &str, line: &str, wrap: Option<usize>) -> bool {
    if previous.is_empty() || is_item(line) || is_code(previous) || is_code(line) {
        return false;
    }
    let is_mid_sentence = !text::ends_sentence(previous);
    let goes_on = line.trim_start().starts_with(char::is_lowercase) && previous.contains(' ');
    // A line that ends a sentence is also the last of its paragraph, unless the next word had no room on it.
    let next_word = line.split_whitespace().next().map_or(0, width).min(16);
    let is_full = |wrap: usize| (width(previous) + next_word) * 100 >= wrap * if is_mid_sentence { 80 } else { 95 };
    (is_mid_sentence && goes_on) || wrap.is_some_and(is_full)
}

fn join(out: &mut String, line: &str) {
    let splits_word = out.strip_suffix('-').is_some_and(|rest| rest.ends_with(char::is_lowercase));
    if splits_word && line.starts_with(char::is_lowercase) {
        out.pop();
    } else if !(out.ends_with(text::is_unspaced) || line.starts_with(text::is_unspaced)) {
        out.push(' ');
    }
}

fn is_item(line: &str) -> bool {
    let Some((marker, _)) = line.trim_start().split_once(' ') else { return false };
    let is_number = |digits: &str| (1..=2).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit());
    ["-", "*", "•", "◦", "▪"].contains(&marker) || marker.strip_suffix(['.', ')']).is_some_and(is_number)
}

/// Whether a line is indented and looks like code. Indentation alone is not enough, as some documents indent prose.
fn is_code(line: &str) -> bool {
    let looks_like_code = || line.contains(['{', '}', '=', '$']) || line.contains("()") || line.contains(" --");
    (line.starts_with("    ") || line.starts_with('\t')) && looks_like_code()
}
