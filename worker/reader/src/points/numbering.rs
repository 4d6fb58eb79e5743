//! Numbers in titles and before headings.

use crate::text::words;

const NUMBER_WORDS: [&str; 20] = [
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
    "twenty",
];
const STEP_WORDS: [&str; 8] = ["step", "schritt", "étape", "paso", "passo", "stap", "krok", "шаг"];
const ENTRY_WORDS: [&str; 13] = [
    "no", "trend", "number", "tip", "reason", "idea", "mistake", "method", "way", "rule", "lesson", "myth", "strategy",
];
/// A number before one of these is a measure, not a count of entries.
const UNITS: [&str; 18] = [
    "minute", "minutes", "min", "hour", "hours", "day", "days", "week", "weeks", "month", "months", "year", "years",
    "million", "billion", "percent", "inch", "pro",
];

pub struct Numbered<'a> {
    pub number: usize,
    pub is_step: bool,
    /// What follows the number. It is empty where the number has a line of its own.
    pub text: &'a str,
}

/// Splits `3. Tides`, `#3 Tides`, `Step 3: Tides` and the like. `3.1 Tides` and `3 tides` are not numbered.
pub fn numbered(line: &str) -> Option<Numbered<'_>> {
    let line = line.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '#');
    let first = &line[..line.find(|c: char| !c.is_alphabetic()).unwrap_or(line.len())];
    let is_one_of = |known: &[&str]| first.len() <= 8 && known.contains(&first.to_lowercase().as_str());
    let is_step = is_one_of(&STEP_WORDS);
    if !first.is_empty() && !is_step && !is_one_of(&ENTRY_WORDS) {
        return None;
    }
    let rest = line[first.len()..].trim_start_matches([' ', '.', '#']);
    let is_labelled = rest.len() < line.len();
    let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
    let token = if digits == 0 && is_labelled {
        words(rest).next().filter(|word| rest.starts_with(word))?
    } else {
        &rest[..digits]
    };
    let after = &rest[token.len()..];
    let text = after
        .trim_start_matches([' ', '\n', '.', ')', ':', '-', '–', '—', '|', '/', '、', '．', '\u{fe0f}', '\u{20e3}']);
    let is_subsection =
        text.starts_with(|c: char| c.is_ascii_digit()) && !after[..after.len() - text.len()].contains([' ', '\n']);
    // In "3 tides" and "3-day trips" the number is part of the phrase.
    let gap = &after[..after.len() - text.len()];
    let is_in_phrase = gap.is_empty() || gap == "-" || (gap == " " && !text.starts_with(char::is_uppercase));
    let is_set_off = is_labelled || text.is_empty() || !is_in_phrase;
    (is_set_off && !is_subsection).then_some(Numbered { number: number(token)?, is_step, text })
}

pub fn without_number(line: &str) -> &str {
    numbered(line).map_or(line, |line| line.text)
}

/// The numbers in a lower-case title that could count its entries, as in "the 10 best harbours".
///
/// Unless the title `announces_list`, a number in the middle of a phrase is taken to count something else.
pub fn counts(title: &str, announces_list: bool) -> impl Iterator<Item = usize> {
    let tokens: Vec<&str> = title
        .split([' ', '\u{a0}'])
        .map(|token| token.trim_matches(['(', ')', '[', ']', ':', '+', '"', '“']))
        .collect();
    (0..tokens.len()).filter_map(move |at| {
        let is_after_top = at > 0 && tokens[at - 1] == "top";
        let counts_something =
            tokens.get(at + 1).is_some_and(|next| next.starts_with(char::is_alphabetic) && !UNITS.contains(next));
        let is_object =
            at > 2 && ["for", "of", "in", "with", "after", "to", "at", "on", "by", "least"].contains(&tokens[at - 1]);
        let is_count = is_after_top || (counts_something && (announces_list || !is_object));
        number(tokens[at]).filter(|count| is_count && (3..=150).contains(count))
    })
}

fn number(token: &str) -> Option<usize> {
    let spelled = || NUMBER_WORDS.iter().position(|word| word.eq_ignore_ascii_case(token)).map(|index| index + 1);
    token.parse().ok().or_else(spelled).filter(|&number| number < 1000)
}
