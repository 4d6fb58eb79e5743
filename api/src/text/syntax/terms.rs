//! Reads one term of a query: words, a phrase, a tag, a site or a flag.

use super::{Phrase, Query, Token};
use crate::text::words::{is_unspaced, words};

/// This bounds the SQL statement that a query becomes. Further words are ignored.
const MAX_PHRASE_WORDS: usize = 64;
/// Longer than any tag. Without it, a query such as `#(#(#(…` would be read to its end again for each term.
const MAX_TAG_WORD_BYTES: usize = 2048;

/// Returns the term at the start of `text`, unless it asks for nothing, and what follows it.
pub(super) fn next_term(text: &str, in_brackets: bool) -> (Option<Token>, &str) {
    match quoted(text) {
        Some((inside, Some(after))) => return (words_term(inside, false).map(Token::Term), after),
        Some((inside, None)) => return (bare_words(inside), ""),
        None => {}
    }
    if let Some(name) = after_tag_sign(text) {
        let (query, after) = next_tag(name, in_brackets);
        return (query.map(Token::Term), after);
    }
    let (word, after) = split_word(text);
    let token = match word.to_lowercase().as_str() {
        "!unread" | "is:unread" => Some(Token::Term(Query::Unread)),
        "!untagged" | "is:untagged" => Some(Token::Term(Query::Untagged)),
        "is:read" => Some(Token::Term(Query::Not(Box::new(Query::Unread)))),
        "is:tagged" => Some(Token::Term(Query::Not(Box::new(Query::Untagged)))),
        unknown if unknown.starts_with('!') => None,
        lower => lower.strip_prefix("site:").map_or_else(|| bare_words(word), |site| site_term(site).map(Token::Term)),
    };
    (token, after)
}

/// Splits `text` at its first space or bracket.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| c.is_whitespace() || c == '(' || c == ')').unwrap_or(text.len()))
}

pub(super) fn bare_words(text: &str) -> Option<Token> {
    Some(Token::Bare { query: words_term(text, true)?, text: text.to_owned() })
}

/// If `text` starts with a quote, returns what is inside it, and what follows the closing quote if there is one.
fn quoted(text: &str) -> Option<(&str, Option<&str>)> {
    let mut chars = text.chars();
    let closers: &[char] = match chars.next()? {
        '"' | '“' | '„' => &['"', '”', '“'],
        '\'' | '‘' => &['\'', '’'],
        _ => return None,
    };
    let rest = chars.as_str();
    // A quote with a letter after it is an apostrophe.
    let ends_word = |&(at, quote): &(usize, &str)| !rest[at + quote.len()..].starts_with(char::is_alphabetic);
    let closer = rest.match_indices(closers).find(|found| closers[0] == '"' || ends_word(found));
    Some(closer.map_or((rest, None), |(at, quote)| (&rest[..at], Some(&rest[at + quote.len()..]))))
}

/// Returns what follows `#` or `tag:`. Without a name, as in "price tag: why", `tag:` is a word.
fn after_tag_sign(text: &str) -> Option<&str> {
    let after = |sign: &str| text.split_at_checked(sign.len()).filter(|(start, _)| start.eq_ignore_ascii_case(sign));
    let has_name = |name: &&str| name.starts_with(|c: char| !c.is_whitespace() && c != ')');
    text.strip_prefix(['#', '＃']).or_else(|| after("tag:").map(|(_, name)| name).filter(has_name))
}

/// Reads a tag's name. Where a character may be either syntax or part of the name, both names match.
fn next_tag(text: &str, in_brackets: bool) -> (Option<Query>, &str) {
    let start = &text[..text.floor_char_boundary(MAX_TAG_WORD_BYTES)];
    let (word, after_word) = text.split_at(start.find(char::is_whitespace).unwrap_or(start.len()));
    let (name, brackets) = word.split_at(balanced_length(word));
    let (after_name, is_last) = (&text[name.len()..], after_word.is_empty());
    // These are `#'til` and `#'90s`, and then `#smile:)` and `#frown:(`.
    let has_apostrophe =
        text.strip_prefix(['\'', '‘']).is_some_and(|rest| is_last || rest.starts_with(char::is_numeric));
    let has_stray_bracket = !in_brackets && (brackets == ")" || brackets == "(" && is_last);
    match quoted(text) {
        Some((_, None)) if has_apostrophe => (any_tag([name, name.trim_start_matches(['\'', '‘'])]), after_name),
        Some((inside, after)) => (any_tag([inside]), after.unwrap_or_default()),
        None if has_stray_bracket && !name.is_empty() => (any_tag([name, word]), after_word),
        None => (any_tag([name]), after_name),
    }
}

/// Returns the length of the longest start of `word` in which the brackets are in pairs, as in `knots(sailing)`.
fn balanced_length(word: &str) -> usize {
    let mut open = Vec::new();
    for (at, bracket) in word.match_indices(['(', ')']) {
        if bracket == "(" {
            open.push(at);
        } else if open.pop().is_none() {
            return at;
        }
    }
    open.first().copied().unwrap_or(word.len())
}

fn any_tag<const N: usize>(names: [&str; N]) -> Option<Query> {
    let is_blank = |name: &str| name.trim().is_empty();
    if names.into_iter().any(is_blank) { None } else { Query::group(names.map(Query::tag).into(), Query::Any) }
}

fn site_term(site: &str) -> Option<Query> {
    let site = site.split_once("://").map_or(site, |(_, rest)| rest);
    let host = site.split(['/', ':']).next()?.trim_matches(['.', '*']);
    let ascii = url::Host::parse(host).map_or_else(|_| host.to_owned(), |host| host.to_string());
    (!ascii.is_empty()).then_some(Query::Site(ascii))
}

fn words_term(text: &str, unfinished: bool) -> Option<Query> {
    let text = percent_encoding::percent_decode_str(text).decode_utf8().unwrap_or(text.into());
    let mut found: Vec<_> = words(&text).take(MAX_PHRASE_WORDS).collect();
    let Some(last) = found.last().cloned() else {
        let symbols = text.replace('\0', "");
        return (!symbols.trim().is_empty()).then(|| Query::Symbols(symbols.trim().to_owned()));
    };
    // In a script without spaces the last word is a single character, which may start a pair in the text searched.
    let ends_unspaced = last.text.starts_with(is_unspaced);
    if found.iter().rev().nth(1).is_some_and(|before| before.span.end == last.span.end) {
        found.pop();
    }
    let words = found.into_iter().map(|word| word.text.into_owned()).collect();
    Some(Query::Words(Phrase { words, open_ended: unfinished || ends_unspaced }))
}
