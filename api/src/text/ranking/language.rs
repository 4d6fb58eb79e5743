//! The languages that have a stemmer.

use std::sync::LazyLock;

use frostem::{Algorithm, Stemmer};
use whatlang::{Detector, Lang};

use crate::text::fold;

/// The index stores a language as its position in this list, so add new ones at the end.
const CODES: [&str; 33] = [
    "en", "ar", "ca", "cs", "da", "de", "el", "eo", "es", "et", "eu", "fa", "fi", "fr", "ga", "hi", "hu", "hy", "id",
    "it", "lt", "ne", "nl", "no", "pl", "pt", "ro", "ru", "sr", "sv", "ta", "tr", "uk",
];
/// Other codes, each with the language whose stemmer serves it.
const ALIASES: [(&str, &str); 9] = [
    ("nb", "no"),
    ("nn", "no"),
    ("nob", "no"),
    ("hr", "sr"),
    ("hrv", "sr"),
    ("bs", "sr"),
    ("ms", "id"),
    ("pes", "fa"),
    ("gl", "pt"),
];
const SAMPLE_BYTES: usize = 1000;

static STEMMERS: LazyLock<[Option<Stemmer>; CODES.len()]> =
    LazyLock::new(|| CODES.map(|code| Stemmer::try_from_name(code).ok()));
static DETECTOR: LazyLock<Detector> = LazyLock::new(|| {
    let with_stemmers = Lang::all().iter().filter(|language| Language::named(language.code()).is_some());
    Detector::with_allowlist(with_stemmers.copied().collect())
});

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Language(u8);

impl Language {
    pub const ENGLISH: Self = Self(0);

    /// Returns the language that a page declares, or else the one that `text` seems to be in, or else English.
    pub fn of(declared: Option<&str>, text: &str) -> Self {
        let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let code = declared.and_then(|tag| tag.split(['-', '_']).next());
        let detected = || Self::named(DETECTOR.detect_lang(sample)?.code());
        code.and_then(Self::named).or_else(detected).unwrap_or(Self::ENGLISH)
    }

    /// Takes a code of ISO 639, with two letters or three.
    fn named(code: &str) -> Option<Self> {
        let code = ALIASES.iter().find(|(alias, _)| alias.eq_ignore_ascii_case(code)).map_or(code, |&(_, code)| code);
        let algorithm = Algorithm::from_name(code).ok()?;
        Some(Self(STEMMERS.iter().position(|known| known.map(Stemmer::algorithm) == Some(algorithm))? as u8))
    }

    pub fn from_byte(byte: u8) -> Self {
        if usize::from(byte) < CODES.len() { Self(byte) } else { Self::ENGLISH }
    }

    pub fn to_byte(self) -> u8 {
        self.0
    }

    /// Returns the folded stem of a word in lower case. The word must still have its accents, which stemmers rely on.
    pub fn stem(self, word: &str) -> String {
        fold(&STEMMERS[usize::from(self.0)].map_or(word.into(), |stemmer| stemmer.stem(word)))
    }
}

/// A set of languages.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Languages(u64);

impl Languages {
    pub const ALL: Self = Self(u64::MAX);

    pub fn with(self, language: Language) -> Self {
        Self(self.0 | 1 << language.0)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contain(self, language: Language) -> bool {
        self.0 >> language.0 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Language> {
        (0..CODES.len() as u8).map(Language).filter(move |&language| self.contain(language))
    }
}

#[cfg(test)]
mod tests {
    use proptest::test_runner::{Config, RngSeed};
    use proptest::{prop_assert, proptest};

    use super::*;

    #[test]
    fn every_listed_language_has_a_stemmer() {
        for code in CODES.into_iter().chain(ALIASES.map(|(alias, _)| alias)) {
            assert!(Language::named(code).is_some(), "{code}");
        }
    }

    /// A stemmer that panicked on one page would keep its whole library from being indexed.
    #[test]
    fn every_stemmer_takes_words_of_any_script() {
        let letters = r"[a-zà-ž]{1,12}|[а-џ]{1,12}|[ΐ-ώ]{1,12}|[ա-ֆ]{1,12}|[ء-ۓ]{1,12}|[ँ-ॿ]{1,12}|[அ-்]{1,12}|\PC{1,12}";
        let config = Config { cases: 500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() };

        proptest!(config, |(word in letters)| {
            for language in Languages::ALL.iter() {
                prop_assert!(language.stem(&word).len() <= 2 * fold(&word).len() + 8, "{language:?}");
            }
        });
    }

    #[test]
    fn a_language_is_detected_only_where_none_is_declared() {
        let german = "Die Gezeiten folgen dem Mond, aber sie kommen an jeder Küste zu einer anderen Zeit.";

        assert_eq!(Language::of(None, german).stem("küsten"), "kust");
        assert_eq!(Language::of(Some("en-GB"), german), Language::ENGLISH);
        assert_eq!(Language::of(None, "潮汐"), Language::ENGLISH);
    }
}
