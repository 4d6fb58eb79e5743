//! Finds the words of the index that can stand for a word of a query: its other forms, and its likely corrections.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use levenshtein_automata::LevenshteinAutomatonBuilder;

use super::formula::OTHER_FORM;
use super::index::{Index, Location};
use super::language::{Language, Languages};
use super::query::QueryWord;

/// Shorter words are one or two edits away from too many others.
const MIN_CHARS_FOR_ONE_TYPO: usize = 4;
const MIN_CHARS_FOR_TWO_TYPOS: usize = 8;
const MIN_CHARS_OF_PART: usize = 3;

/// A word of the index, or all the words that start with something.
pub(super) struct Variant {
    pub text: String,
    pub is_prefix: bool,
    /// What one occurrence counts for.
    pub weight: f32,
    /// The languages of the pages in which it counts.
    pub languages: Languages,
    pub locations: Vec<Location>,
}

impl Variant {
    fn new(index: &Index, text: String, is_prefix: bool, weight: f32, languages: Languages) -> Self {
        // No word holds the byte 0 or the byte 255.
        let end = [text.as_bytes(), &[if is_prefix { u8::MAX } else { 0 }]].concat();
        let locations = index.locate(&(text.as_bytes().to_vec()..end));
        Self { text, is_prefix, weight, languages, locations }
    }

    pub fn word(index: &Index, word: &str) -> Self {
        Self::new(index, word.to_owned(), false, 1.0, Languages::ALL)
    }

    pub fn prefix(index: &Index, start: &str) -> Self {
        Self::new(index, start.to_owned(), true, 1.0, Languages::ALL)
    }
}

/// Returns these words and their other forms. A query's language is unknown, so each of the library's is tried.
pub(super) fn with_forms(index: &Index, words: &[QueryWord]) -> Vec<Variant> {
    let mut forms = BTreeMap::<String, Languages>::new();
    for (word, language) in words.iter().flat_map(|word| index.languages.iter().map(move |language| (word, language))) {
        let stem = language.stem(&word.spelling);
        let pages = if language == Language::ENGLISH { Languages::ALL } else { Languages::default().with(language) };
        for form in index.segments.iter().flat_map(|segment| segment.dictionary.forms_of(language, &stem)) {
            let languages = forms.entry(form).or_default();
            *languages = languages.union(pages);
        }
    }
    forms.retain(|form, _| words.iter().all(|word| word.folded != *form));
    let forms = forms.into_iter().map(|(form, languages)| Variant::new(index, form, false, OTHER_FORM, languages));
    let variants = words.iter().map(|word| Variant::word(index, &word.folded)).chain(forms);
    variants.filter(|variant| !variant.locations.is_empty()).collect()
}

/// Returns the words that are one edit away, and those that are two away. Swapping two letters is one edit.
pub(super) fn corrections(index: &Index, word: &str, allows_two: bool) -> [Vec<QueryWord>; 2] {
    static ONE_EDIT: LazyLock<LevenshteinAutomatonBuilder> =
        LazyLock::new(|| LevenshteinAutomatonBuilder::new(1, true));
    static TWO_EDITS: LazyLock<LevenshteinAutomatonBuilder> =
        LazyLock::new(|| LevenshteinAutomatonBuilder::new(2, true));

    let (length, mut by_edits) = (word.chars().count(), [Vec::new(), Vec::new()]);
    // A number with another digit is another number.
    if length < MIN_CHARS_FOR_ONE_TYPO || !word.contains(char::is_alphabetic) {
        return by_edits;
    }
    let builder = if allows_two && length >= MIN_CHARS_FOR_TWO_TYPOS { &TWO_EDITS } else { &ONE_EDIT };
    let automaton = builder.build_dfa(word);
    let found = index.segments.iter().flat_map(|segment| segment.dictionary.words_matching(&automaton));
    for other in BTreeSet::from_iter(found) {
        if let edits @ 1..=2 = automaton.eval(&other).to_u8() {
            by_edits[usize::from(edits) - 1].push(QueryWord::plain(other));
        }
    }
    by_edits
}

/// Returns the ways to split a word into two words of the index.
pub(super) fn splits<'a>(index: &Index, word: &'a str) -> Vec<[&'a str; 2]> {
    let cuts = word.char_indices().skip(MIN_CHARS_OF_PART).map(|(at, _)| <[&str; 2]>::from(word.split_at(at)));
    let long_enough = cuts.filter(|[_, second]| second.chars().count() >= MIN_CHARS_OF_PART);
    long_enough.filter(|parts| parts.iter().all(|part| index.has_word(part))).collect()
}
