//! Removes what belongs to a sentence's place on the page, and not to the sentence: labels, bullets and footnote marks.

use crate::text;

/// Labels that introduce a paragraph and add nothing to it.
const LABELS: [&str; 7] = ["tl;dr", "tldr", "abstract", "summary", "description", "overview", "subject"];

/// The paragraph without a leading label such as "Abstract:".
pub fn without_label(paragraph: &str) -> &str {
    let is_label = |text: &str| LABELS.iter().any(|label| label.eq_ignore_ascii_case(text.trim_matches('*')));
    match text::head(paragraph, 16).split_once(':') {
        Some((label, _)) if is_label(label) => paragraph[label.len() + 1..].trim_start(),
        _ => paragraph,
    }
}

/// The sentence without the bullet, dash or emoji that it starts with.
pub fn without_bullet(sentence: &str) -> &str {
    let rest = sentence.trim_start_matches(|c| " -–—*•·>#►\u{200d}".contains(c) || is_emoji(c));
    // In "--verbose" and "#include" the mark is part of the word.
    let is_attached = sentence[..sentence.len() - rest.len()].ends_with(['-', '#', '*']);
    if rest.starts_with(char::is_alphabetic) && !is_attached { rest } else { sentence }
}

/// The sentence as a summary shows it: without footnote marks, and with a full stop in place of a colon.
fn for_summary(sentence: &str) -> String {
    let mut rest = sentence;
    let mut out = String::with_capacity(rest.len());
    while let Some(c) = rest.chars().next() {
        let mark = if out.is_empty() { 0 } else { footnote_mark_length(&out, rest) };
        if mark == 0 {
            out.push(c);
        } else if !rest[mark..].starts_with(char::is_alphanumeric) {
            out.truncate(out.trim_end().len());
        }
        rest = &rest[mark.max(c.len_utf8())..];
    }
    if out.ends_with(':') {
        out.pop();
        out.truncate(out.trim_end().len());
        out.push('.');
    }
    out
}

/// The length of the footnote mark that `rest` starts with, or zero. `before` is the sentence so far.
fn footnote_mark_length(before: &str, rest: &str) -> usize {
    if let Some(inside) = rest.strip_prefix('[') {
        let Some((mark, after)) = text::head(inside, 24).split_once(']') else { return 0 };
        let is_numbers = mark.contains(|c: char| c.is_ascii_digit())
            && mark.chars().all(|c| c.is_ascii_digit() || ", -–".contains(c))
            && mark.split(|c: char| !c.is_ascii_digit()).all(|number| number.len() <= 3 && number != "0");
        let follows_punctuation = before.ends_with(['.', ',', ';', ']', '"', '”', '。']);
        let is_note =
            mark.starts_with("note ") || mark.ends_with(" needed") || (mark.len() == 1 && follows_punctuation);
        // In "the range [1, 5] is" the brackets are part of the sentence.
        let is_attached = !before.ends_with(' ') || !mark.contains(',') || after.starts_with(['.', ',']);
        return if (is_numbers && is_attached) || is_note { mark.len() + 2 } else { 0 };
    }
    // Some sites cite their sources as "… the tide (3)."
    if let Some((mark, after)) = rest.strip_prefix('(').and_then(|inside| inside.split_once(')')) {
        let is_numbers = mark.split(", ").all(|number| (1..=2).contains(&number.len()) && number.parse::<u8>().is_ok());
        let follows_word = before.strip_suffix(' ').is_some_and(|word| word.ends_with(char::is_alphabetic));
        return if is_numbers && ((follows_word && after == ".") || before.ends_with('.')) {
            mark.len() + 2
        } else {
            0
        };
    }
    // After a letter, a raised digit may be a power, as in m².
    let is_raised = |c| "⁰¹²³⁴⁵⁶⁷⁸⁹†‡".contains(c);
    if before.ends_with(['.', ',', ';', '”']) { rest.len() - rest.trim_start_matches(is_raised).len() } else { 0 }
}

fn is_emoji(c: char) -> bool {
    matches!(c, '\u{2600}'..='\u{27bf}' | '\u{2b50}' | '\u{fe0f}' | '\u{1f300}'..='\u{1faff}')
}

/// The sentences as one text, or `None` if there are none.
pub fn join<'a>(sentences: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let mut summary = String::new();
    sentences.into_iter().for_each(|sentence| append(&mut summary, &for_summary(sentence)));
    (!summary.is_empty()).then_some(summary)
}

/// Appends a sentence to a summary, after closing the sentence before it.
pub fn append(summary: &mut String, sentence: &str) {
    if !summary.is_empty() {
        close(summary);
        summary.push_str(if summary.ends_with(['。', '！', '？', '」']) { "" } else { " " });
    }
    summary.push_str(sentence);
}

/// Adds a full stop if the text lacks one.
pub fn close(summary: &mut String) {
    if !text::ends_sentence(summary) && !summary.ends_with(text::has_no_full_stop) {
        summary.push(if summary.ends_with(text::is_unspaced) { '。' } else { '.' });
    }
}
