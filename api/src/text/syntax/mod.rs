//! The query syntax. Any text parses, because the web UI searches at every keystroke.

mod terms;
mod tokens;

use std::iter::Peekable;

use tokens::{LeadingMinus, tokenise_with};
pub(super) use tokens::{Token, tokenise};

use crate::model::Tag;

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
        parse_tokens(tokenise(text))
    }

    /// Like [`Query::parse`], but as in linkding a leading minus is an ordinary character.
    pub(crate) fn parse_linkding(text: &str) -> Option<Self> {
        parse_tokens(tokenise_with(text, LeadingMinus::IsText))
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

    /// Returns the parts that must all hold.
    pub(crate) fn conjuncts(&self) -> Vec<&Self> {
        match self {
            Self::All(parts) => parts.iter().flat_map(Self::conjuncts).collect(),
            other => vec![other],
        }
    }

    fn group(mut parts: Vec<Self>, combine: fn(Vec<Self>) -> Self) -> Option<Self> {
        if parts.len() > 1 { Some(combine(parts)) } else { parts.pop() }
    }
}

/// Returns `None` if the tokens ask for nothing.
pub(super) fn parse_tokens(tokens: Vec<Token>) -> Option<Query> {
    let mut parser = Parser(tokens.into_iter().peekable());
    let mut parts = Vec::new();
    while parser.0.peek().is_some() {
        parts.extend(parser.alternatives());
        parser.0.next_if_eq(&Token::Close);
    }
    Query::group(parts, Query::All)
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
                Token::Term(query) | Token::Bare { query, .. } => Some(query),
                Token::Open => self.bracket(),
                _ => {
                    negated ^= matches!(token, Token::Not | Token::Minus);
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
