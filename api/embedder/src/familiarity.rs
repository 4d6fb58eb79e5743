//! Estimates how well a model knows the language of a text, from how its tokenizer splits the words.
//!
//! A model has whole words for what it was trained on. It spells out other languages, or has no tokens for them at all.

/// The shares of the gaps between letters at which words are cut, for full familiarity and for none.
const FAMILIAR: f32 = 0.08;
const FOREIGN: f32 = 0.28;
/// Counted as uncut gaps in every text, so that one rare word alone is not taken for another language.
const EXTRA_GAPS: usize = 10;

/// Returns a value from 0 to 1, for a text that was split into `tokens`, of which `unknown` stand for unknown text.
pub(crate) fn familiarity(text: &str, tokens: usize, unknown: usize) -> f32 {
    let (mut words, mut gaps, mut is_in_word) = (0, EXTRA_GAPS, false);
    for c in text.chars() {
        // A Chinese character or a punctuation mark is a word by itself.
        let is_letter = c.is_alphanumeric() && !('\u{3400}'..='\u{9fff}').contains(&c);
        if is_letter && is_in_word {
            gaps += 1;
        } else if !c.is_whitespace() {
            words += 1;
        }
        is_in_word = is_letter;
    }
    let cut = tokens.saturating_sub(words) as f32 / gaps as f32;
    let known = 1.0 - 2.0 * unknown as f32 / tokens.max(1) as f32;
    ((FOREIGN - cut) / (FOREIGN - FAMILIAR)).clamp(0.0, 1.0) * known.max(0.0)
}

#[cfg(test)]
mod tests {
    use super::familiarity;

    /// The counts are those of all-MiniLM-L6-v2, which knows English.
    #[test]
    fn words_that_are_spelled_out_or_unknown_are_unfamiliar() {
        assert_eq!(familiarity("Why do tides lag?", 6, 0), 1.0);
        assert!(familiarity("kubernetes", 4, 0) > 0.5);
        assert_eq!(familiarity("почему приливы", 13, 0), 0.0);
        assert_eq!(familiarity("潮汐为何滞后", 6, 4), 0.0);
    }
}
