//! The query syntax. Any text parses, because the web UI searches at every keystroke.

use std::iter::Peekable;

use super::words::{is_unspaced, words};
use crate::model::Tag;

/// These bound the SQL statement that a query becomes. Anything past them is ignored.
const MAX_TOKENS: usize = 100;
const MAX_PHRASE_WORDS: usize = 64;
const MAX_DEPTH: usize = 12;

/// A parsed search.
#[derive(Debug, Clone, PartialEq)]
pub enum Query {
    Words(Phrase),
    /// Punctuation or emoji, which the index does not hold. They are looked for in titles and notes.
    Symbols(String),
    /// Has the tag with this key, or one under it.
    Tag(String),
    Site(String),
    Unread,
    Untagged,
    Not(Box<Query>),
    All(Vec<Query>),
    Any(Vec<Query>),
}

/// One or more consecutive words, in folded form.
#[derive(Debug, Clone, PartialEq)]
pub struct Phrase {
    pub words: Vec<String>,
    /// Whether the last word is a prefix, as it is while it is being typed.
    pub open_ended: bool,
}

impl Query {
    /// Returns `None` if the text asks for nothing, so that everything matches.
    pub fn parse(text: &str) -> Option<Self> {
        let mut tokens = tokenise(text);
        if !tokens.iter().any(|token| matches!(token, Token::Term(_))) {
            // On its own, `not` is the start of `notes`.
            let is_operator = |word: &&str| Token::operator(word).is_some();
            tokens = text
                .split_whitespace()
                .filter(is_operator)
                .take(MAX_TOKENS)
                .filter_map(bare_term)
                .map(Token::Term)
                .collect();
        }
        let mut parser = Parser(tokens.into_iter().peekable());
        let mut parts = Vec::new();
        while parser.0.peek().is_some() {
            parts.extend(parser.alternatives());
            parser.0.next_if_eq(&Token::Close);
        }
        Self::group(parts, Self::All)
    }

    /// Matches bookmarks with the tag `name`, or one under it.
    pub fn tag(name: &str) -> Self {
        Self::Tag(Tag::key_of(&name.split_whitespace().collect::<Vec<_>>().join(" ")))
    }

    /// Returns the phrases that are searched for, leaving out those under a `not`.
    pub fn wanted_phrases(&self) -> Vec<&Phrase> {
        match self {
            Self::Words(phrase) => vec![phrase],
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::wanted_phrases).collect(),
            _ => Vec::new(),
        }
    }

    fn group(mut parts: Vec<Self>, combine: fn(Vec<Self>) -> Self) -> Option<Self> {
        if parts.len() > 1 { Some(combine(parts)) } else { parts.pop() }
    }
}

#[derive(Debug, PartialEq)]
enum Token {
    Term(Query),
    And,
    Or,
    Not,
    Open,
    Close,
}

impl Token {
    fn operator(word: &str) -> Option<Self> {
        let operators = [("and", Self::And), ("or", Self::Or), ("not", Self::Not)];
        operators.into_iter().find(|(name, _)| word.eq_ignore_ascii_case(name)).map(|(_, token)| token)
    }
}

fn tokenise(text: &str) -> Vec<Token> {
    let (mut tokens, mut depth) = (Vec::new(), 0usize);
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next().filter(|_| tokens.len() < MAX_TOKENS) {
        let (token, after) = match first {
            '(' => {
                depth += 1;
                ((depth <= MAX_DEPTH).then_some(Token::Open), &rest[1..])
            }
            ')' => {
                let token = (1..=MAX_DEPTH).contains(&depth).then_some(Token::Close);
                depth = depth.saturating_sub(1);
                (token, &rest[1..])
            }
            _ => next_word(rest),
        };
        tokens.extend(token);
        rest = after.trim_start();
    }
    tokens
}

fn next_word(text: &str) -> (Option<Token>, &str) {
    if let Some((inside, after)) = quoted(text) {
        return (words_term(inside, after.is_none()).map(Token::Term), after.unwrap_or_default());
    }
    if let Some((inside, after)) = text.strip_prefix('#').and_then(quoted) {
        return (tag_term(inside).map(Token::Term), after.unwrap_or_default());
    }
    let (word, after) =
        text.split_at(text.find(|c: char| c.is_whitespace() || c == '(' || c == ')').unwrap_or(text.len()));
    (Token::operator(word).or_else(|| bare_term(word).map(Token::Term)), after)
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

fn bare_term(word: &str) -> Option<Query> {
    if let Some(name) = word.strip_prefix('#') {
        return tag_term(name);
    }
    let lower = word.to_lowercase();
    match (lower.strip_prefix('!'), lower.strip_prefix("site:")) {
        (Some("unread"), _) => Some(Query::Unread),
        (Some("untagged"), _) => Some(Query::Untagged),
        (Some(_), _) => None,
        (_, Some(site)) => site_term(site),
        _ => words_term(word, true),
    }
}

fn tag_term(name: &str) -> Option<Query> {
    (!name.trim().is_empty()).then(|| Query::tag(name))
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

struct Parser(Peekable<std::vec::IntoIter<Token>>);

impl Parser {
    fn alternatives(&mut self) -> Option<Query> {
        let mut parts = Vec::from_iter(self.conjunction());
        while self.0.next_if_eq(&Token::Or).is_some() {
            parts.extend(self.conjunction());
        }
        Query::group(parts, Query::Any)
    }

    fn conjunction(&mut self) -> Option<Query> {
        let (mut parts, mut negated) = (Vec::new(), false);
        while let Some(token) = self.0.next_if(|token| !matches!(token, Token::Or | Token::Close)) {
            let part = match token {
                Token::Term(term) => Some(term),
                Token::Open => self.bracket(),
                _ => {
                    negated ^= token == Token::Not;
                    continue;
                }
            };
            parts.extend(if std::mem::take(&mut negated) { part.map(|part| Query::Not(Box::new(part))) } else { part });
        }
        Query::group(parts, Query::All)
    }

    fn bracket(&mut self) -> Option<Query> {
        let inside = self.alternatives();
        self.0.next_if_eq(&Token::Close);
        inside
    }
}
