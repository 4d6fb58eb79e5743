//! The numbers in the scoring formula: BM25, with a weight for each field and for each way that a word can match.

/// How quickly further occurrences of a word stop adding to the score. This is BM25's `k1`.
const SATURATION: f32 = 1.2;
/// How much a long article's counts are reduced. This is BM25's `b`.
const LENGTH_EFFECT: f32 = 0.75;

/// The index stores a word's weight in the details in one byte, as a multiple of this.
pub(super) const DETAILS_UNIT: f32 = 0.125;
/// What a word counts for outside the article, in occurrences in an article of average length.
const IN_TITLE: f32 = 4.0;
pub(super) const IN_TAGS: f32 = 4.0;
pub(super) const IN_OWN_TEXT: f32 = 2.0;
pub(super) const IN_SOURCE: f32 = 3.0;
pub(super) const IN_SUMMARY: f32 = 1.0;
const USUAL_TITLE_WORDS: f32 = 10.0;

/// What an occurrence of another form of the word counts for.
pub(super) const OTHER_FORM: f32 = 0.8;
/// The share of the score that is left if the word is only the start of a longer one.
pub(super) const PREFIX: f32 = 0.3;
/// The share that is left if the word has a typo, or is written as two.
pub(super) const CORRECTION: f32 = 0.8;
/// The same where some page has the word as it was typed, which makes a mistake less likely.
pub(super) const UNLIKELY_CORRECTION: f32 = 0.3;
/// The share that is left for a word such as "which", which can be rare in pages and still say nothing.
pub(super) const STOP_WORD: f32 = 0.5;

/// Returns what a word counts for in a title of this length.
pub(super) fn in_title(words: usize) -> f32 {
    IN_TITLE * 2.0 / (1.0 + words as f32 / USUAL_TITLE_WORDS)
}

/// Returns what one occurrence counts for in an article of this length.
pub(super) fn in_article(words: u32, average_words: f32) -> f32 {
    1.0 / (1.0 - LENGTH_EFFECT + LENGTH_EFFECT * words as f32 / average_words.max(1.0))
}

/// Returns the inverse document frequency of a word that `with_word` of `total` documents have.
pub(super) fn rarity(with_word: usize, total: usize) -> f32 {
    ((total.saturating_sub(with_word) as f32 + 0.5) / (with_word as f32 + 0.5)).ln_1p()
}

/// Returns a value from 0 to 1 for a weighted count.
pub(super) fn saturate(count: f32) -> f32 {
    count / (count + SATURATION)
}

/// Returns the share of its score that is left to a document which has only this share of a query's words.
pub(super) fn for_coverage(share: f32) -> f32 {
    share.sqrt().sqrt()
}
