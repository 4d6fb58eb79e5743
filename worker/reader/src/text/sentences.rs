//! Splits text into sentences, allowing for abbreviations, initials, ordinals and quotations.

use std::sync::LazyLock;

use super::{WordSet, key, word_set};

/// Abbreviations that come before a name or another word, and so never end a sentence.
static TITLES: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "mr mrs ms mx dr drs prof st mt ft sen rep gov gen col lt sgt capt cpl maj adm cmdr rev hon pres supt det \
         messrs vs cf viz approx dept univ esp incl feat ca \
         bzw ggf evtl inkl vgl sog bspw zzgl hr fr dipl ing geb mio mrd \
         mme mlle mm ste av bd env sra srta sres dña ud uds avda lic dott sig avv arch dra exmo \
         dhr mevr bijv ir np tzw tzn ul inż mgr im św hab tj např tzv resp kl bl \
         ул им св проф акад тов напр рис табл ген डॉ प्रो श्री",
    )
});

/// Abbreviations that are followed by a number, and are ordinary words otherwise.
static BEFORE_NUMBERS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "no nos nr núm fig figs eq eqs vol vols pp ch chap sec art abs abb bd pág pag cap tel est op ver rs al ed \
         jan feb mar apr jun jul aug sep sept oct okt nov dec dez стр гл ст см",
    )
});

/// Abbreviations that end a sentence only when a word that usually opens one follows.
static AMBIGUOUS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set("inc ltd co corp bros jr sr al etc ave blvd rd calif fla mass phd usw ecc itd гг др руб тыс млн млрд")
});

static OPENERS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "the a an this that these those it he she they we i you there but and in on at as if when however his her its \
         their our for so then what der die das er sie es ein eine wir le la les il elle el los он она это",
    )
});

/// German and its neighbours write ordinals with a full stop, after words such as these.
static BEFORE_ORDINALS: LazyLock<WordSet> = LazyLock::new(|| {
    word_set(
        "am im vom zum zur beim ins der die das den dem des bis ab seit und seinem ihrem seinen ihren sein ihr dne",
    )
});

/// A quotation or bracket of up to this many bytes is kept whole. A longer one may never be closed, so it is split.
const LONGEST_ASIDE: usize = 240;

/// The sentences of one paragraph, trimmed. A line break always ends one.
pub fn sentences(paragraph: &str) -> impl Iterator<Item = &str> {
    let mut rest = paragraph;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let sentence;
        (sentence, rest) = rest.split_at(first_break(rest));
        (!sentence.is_empty()).then(|| sentence.trim_end())
    })
}

/// Whether the text closes with a full stop or its like, perhaps inside quotes or before a footnote mark.
pub fn ends_sentence(text: &str) -> bool {
    let mut text = text;
    while let Some(start) = text.rfind('[').filter(|&start| footnote_length(&text[start..]) == Some(text.len() - start))
    {
        text = &text[..start];
    }
    text.trim_end_matches(|c| is_closer(c) || c == ' ').ends_with(is_terminator)
}

pub fn is_question(text: &str) -> bool {
    text.ends_with(['?', '？', '؟'])
}

/// Whether the character is Thai or Lao. These scripts do not mark the end of a sentence.
pub fn has_no_full_stop(c: char) -> bool {
    ('\u{e00}'..='\u{eff}').contains(&c)
}

fn first_break(text: &str) -> usize {
    let mut resume = 0;
    for (at, c) in text.char_indices() {
        if c == '\n' {
            return at;
        }
        if at < resume || c.is_ascii_alphanumeric() || c == ' ' {
            continue;
        }
        if is_terminator(c) {
            resume = at + ending_length(&text[at..]);
            if breaks(&text[..at], &text[at..resume], &text[resume..]) {
                return resume;
            }
        } else if let Some(length) = aside_length(&text[..at], c, &text[at + c.len_utf8()..]) {
            resume = at + c.len_utf8() + length;
        }
    }
    text.len()
}

/// If `opener` starts a short quotation or bracket, the length of its inside up to any final punctuation.
fn aside_length(before: &str, opener: char, after: &str) -> Option<usize> {
    let closers: &[char] = match opener {
        '"' if before.is_empty() || before.ends_with(' ') => &['"'],
        '“' => &['”'],
        '„' => &['“', '”'],
        '«' => &['»'],
        '(' => &[')'],
        '（' => &['）'],
        '「' => &['」'],
        '『' => &['』'],
        _ => return None,
    };
    let inside = &after[..super::head(after, LONGEST_ASIDE).find(closers)?];
    Some(inside.trim_end().trim_end_matches(is_terminator).len())
}

/// The length of the terminators, closing marks and footnote marks that `text` starts with.
fn ending_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_terminator);
    // After a Chinese full stop, “ opens the next sentence; after a German one it closes this.
    let is_wide = text.starts_with(is_wide_terminator);
    rest = rest.trim_start_matches(|c| is_closer(c) && !(is_wide && matches!(c, '“' | '‘')));
    // French sets its closing quote off with a space.
    rest = rest.strip_prefix(" »").filter(|after| !after.starts_with(char::is_alphabetic)).unwrap_or(rest);
    while let Some(length) = footnote_length(rest) {
        rest = &rest[length..];
    }
    text.len() - rest.len()
}

fn footnote_length(text: &str) -> Option<usize> {
    text.strip_prefix('[').and_then(|rest| super::head(rest, 16).find(']')).map(|end| end + 2)
}

fn breaks(before: &str, ending: &str, after: &str) -> bool {
    if ending.starts_with(is_wide_terminator) {
        // Japanese goes on after a quotation with a particle.
        return !(ending.ends_with(['」', '』', '）'])
            && after.starts_with(['と', 'っ', 'の', 'を', 'が', 'は', '、', '，']));
    }
    if !after.starts_with(char::is_whitespace) {
        return before.ends_with(super::is_unspaced) && after.starts_with(super::is_unspaced);
    }
    let next = super::words(super::head(after, 48)).next().unwrap_or_default();
    let goes_on = next.starts_with(char::is_lowercase) && !next.contains(char::is_uppercase);
    // Few abbreviations are long, so a long word ends its sentence even if the next starts in lower case.
    let last_word = before.rsplit(' ').next().unwrap_or_default();
    let follows_long_word = ending == "." && last_word.len() >= 6 && last_word.bytes().all(|b| b.is_ascii_lowercase());
    if (goes_on && !follows_long_word) || after.trim_start().starts_with([',', ';', '.']) {
        return false;
    }
    ending != "." || !is_abbreviation(before, next)
}

/// Whether the full stop between `before` and the word `next` belongs to the word that it follows.
fn is_abbreviation(before: &str, next: &str) -> bool {
    let mut tokens = before.rsplit([' ', '(', '"', '“', '„', '«', '—']);
    let token = tokens.next().unwrap_or_default();
    let word = key(token);
    if (1..=3).contains(&token.len()) && token.bytes().all(|byte| byte.is_ascii_digit()) {
        let follows_article = tokens.next().is_none_or(|previous| BEFORE_ORDINALS.contains(&key(previous)));
        return follows_article && (before == token || !OPENERS.contains(&key(next)));
    }
    let is_acronym = token.len() > 1 && token.bytes().all(|byte| byte.is_ascii_uppercase());
    if (TITLES.contains(&word) && !is_acronym) || ["e.g", "i.e", "z.B", "d.h", "v"].contains(&token) {
        return true;
    }
    if next.starts_with(|c: char| c.is_ascii_digit()) && BEFORE_NUMBERS.contains(&word) {
        return true;
    }
    let is_cased = |c: char| c.is_uppercase() || c.is_lowercase();
    let longest_part = if token.contains('.') { 2 } else { 1 };
    let is_initials = token
        .split(['.', '-'])
        .all(|part| part.chars().take(3).count() <= longest_part && !part.is_empty() && part.chars().all(is_cased));
    (is_initials || AMBIGUOUS.contains(&word)) && (next.len() == 1 || !OPENERS.contains(&key(next)))
}

fn is_terminator(c: char) -> bool {
    matches!(c, '.' | '!' | '?' | '…' | '؟' | '۔' | '։' | '።' | '\u{37e}') || is_wide_terminator(c)
}

/// Whether the character ends a sentence without needing a space after it.
fn is_wide_terminator(c: char) -> bool {
    matches!(c, '。' | '！' | '？' | '｡' | '।' | '॥' | '។' | '။')
}

fn is_closer(c: char) -> bool {
    matches!(c, '"' | '\'' | '”' | '“' | '’' | '‘' | '»' | '«' | ')' | '）' | '」' | '』')
}

#[cfg(test)]
mod tests {
    use super::sentences;

    #[test]
    fn breaks_where_the_bars_are() {
        for marked in [
            "Mr. Fox met Dr. J. R. Hare at 3 p.m. on St. Mary's Road. |It rained.",
            "The U.S. Navy left the U.K. |The rest stayed, e.g. Acme Inc. and No. 5.",
            "Pi is 3.14, says example.com. |Really?! |Yes… |It closed in 1962. |We have 3. |iPhones work.",
            "“Is it late? I think so,” she said. |\"Go home.\" |He went (slowly. Very slowly) away.",
            "Tides lag.[1][2] |Pilots know it.",
            "It runs on any server. |nginx needs approx. ten files, misc. tools and so on.",
            "1. Boil the water. |Pour it.",
            "Am 3. Oktober kam z. B. Prof. Igel bzw. Frau Has. |„Es regnet.“ |Er blieb.",
            "M. Renard a dit : « Il pleut. » |Mme. Pie est partie.",
            "La Sra. Liebre llegó. |¿Llueve? |¡Sí!",
            "В 1962 г. на ул. Речной жил А. С. Лисов. |Шёл дождь.",
            "今天下雨。|我们在家喝茶！|明天去爬山吗？|山上很冷。",
            "「雨です。」と言った。|家にいます。",
            "비가 온다. |집에 있다.",
            "هل تمطر؟ |نعم. |نبقى في البيت.",
            "आज बारिश है। |हम घर पर हैं।",
        ] {
            let expected: Vec<&str> = marked.split('|').map(str::trim).collect();
            assert_eq!(sentences(&marked.replace('|', "")).collect::<Vec<_>>(), expected);
        }
    }
}
