//! Words that say nothing about a page's subject.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::hash;
use crate::text::words;

/// The usual English list holds only function words. These are just as common on the web, whatever a page is about.
const COMMON_ENGLISH: &str = "able according across actually almost along already also although always among another \
    anyone anything around ask available away back based become best better came cannot click com come comes could day \
    days different done easy either else enough especially etc even ever every everyone everything example first \
    five following found four get gets getting give given goes going good got great however http https include \
    included includes including instead keep know known last later least less let like likely little look looking lot \
    made make makes making many may maybe means might much must need needed needs never next often one ones others \
    per perhaps please probably put quite rather really right said say saying says second see seen several since \
    someone something sometimes still sure take takes taking tell thing things think though three time times today \
    together told took try two upon us use used uses using usually via vs want way ways well went whether within without \
    would www year years yes yet";

/// No language has this bit.
const COMMON_ENGLISH_BIT: u128 = 1 << 127;

/// A text is taken to be in a language only if at least this many of its words are on that language's list.
const MIN_HITS_FOR_LANGUAGE: usize = 3;
/// The number of words that are read to detect the language.
const SAMPLE_WORDS: usize = 300;

/// For the hash of each word, a bit for each language whose list has it.
static LISTS: LazyLock<HashMap<i64, u128>> = LazyLock::new(|| {
    let mut lists = HashMap::<i64, u128>::new();
    // Languages with longer codes are left out: the Hinglish list includes the English one, and would win on every English text.
    let languages = stop_words::available_languages().iter().filter(|code| code.len() == 2);
    let entries = languages.flat_map(|&code| stop_words::get(code).iter().map(move |&entry| (bit_of(code), entry)));
    for (bit, entry) in entries.chain([(COMMON_ENGLISH_BIT, COMMON_ENGLISH)]) {
        words(entry).for_each(|word| *lists.entry(hash(&*word.text)).or_default() |= bit);
    }
    lists
});

/// The stop words for one text. The lists cannot all be used at once: the German one has `war`, and the Danish `dog`.
#[derive(Clone, Copy)]
pub(in crate::text) struct StopWords(u128);

impl StopWords {
    /// Chooses the list of the language that `text` seems to be in, and the English list, since English is on any page.
    pub fn of<'a>(text: impl Iterator<Item = &'a str>) -> Self {
        Self(Self::detect(text, MIN_HITS_FOR_LANGUAGE).0 | COMMON_ENGLISH_BIT)
    }

    /// Like [`StopWords::of`], for the few words of a query, in which a word such as "best" does say something.
    pub fn of_query<'a>(words: impl Iterator<Item = &'a str>) -> Self {
        Self::detect(words, MIN_HITS_FOR_LANGUAGE - 1)
    }

    fn detect<'a>(text: impl Iterator<Item = &'a str>, min_hits: usize) -> Self {
        let languages: Vec<u128> = text.take(SAMPLE_WORDS).map(languages_of).filter(|&bits| bits != 0).collect();
        let english = bit_of("en");
        let lists_of = |bit| if bit == english { english | COMMON_ENGLISH_BIT } else { bit };
        let hits = |bit: u128| languages.iter().filter(|&&bits| bits & lists_of(bit) != 0).count();
        let likeliest = (0..u128::BITS - 1).map(|at| 1_u128 << at).max_by_key(|&bit| (hits(bit), bit == english));
        Self(english | likeliest.filter(|&bit| hits(bit) >= min_hits).unwrap_or(0))
    }

    pub fn contain(self, word: &str) -> bool {
        // Japanese and Chinese are split into pairs of characters, which the lists do not have. So a pair counts as a
        // stop word if it contains hiragana or a common particle.
        let is_particle = |c| matches!(c, '\u{3040}'..='\u{309f}' | '的' | '了' | '是');
        self.0 & languages_of(word) != 0 || word.contains(is_particle)
    }
}

fn languages_of(word: &str) -> u128 {
    LISTS.get(&hash(word)).copied().unwrap_or(0)
}

fn bit_of(language: &str) -> u128 {
    let position = stop_words::available_languages().iter().position(|&code| code == language);
    position.and_then(|at| 1_u128.checked_shl(at.try_into().ok()?)).unwrap_or(0)
}
