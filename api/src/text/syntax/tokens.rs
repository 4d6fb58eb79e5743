//! Splits a query into terms, operators and brackets.

use super::Query;
use super::terms::{bare_words, next_term, split_word};

/// These bound the SQL statement that a query becomes. Anything past them is ignored.
const MAX_TOKENS: usize = 100;
const MAX_DEPTH: usize = 12;
/// Terms that ask for nothing make no token, so this bounds the time spent on a query that is full of them.
const MAX_STEPS: usize = 500;

#[derive(Debug, Clone, PartialEq)]
pub(in crate::text) enum Token {
    /// Words or symbols that are not in quotes, or whose quote is not closed yet. `text` is as it was typed.
    Bare {
        text: String,
        query: Query,
    },
    /// A phrase in quotes, a tag, a site or a flag.
    Term(Query),
    And,
    Or,
    /// The word `not`.
    Not,
    /// A minus that excludes. The next token is always a term or an opening bracket.
    Minus,
    Open,
    Close,
}

impl Token {
    fn operator(word: &str) -> Option<Self> {
        let operators = [("and", Self::And), ("or", Self::Or), ("not", Self::Not)];
        operators.into_iter().find(|(name, _)| word.eq_ignore_ascii_case(name)).map(|(_, token)| token)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LeadingMinus {
    Excludes,
    IsText,
}

pub(in crate::text) fn tokenise(text: &str) -> Vec<Token> {
    tokenise_with(text, LeadingMinus::Excludes)
}

pub(super) fn tokenise_with(text: &str, minus: LeadingMinus) -> Vec<Token> {
    let (mut tokens, mut depth) = (Vec::new(), 0usize);
    let text = text.trim_end();
    let mut rest = text.trim_start();
    for _ in 0..MAX_STEPS {
        if rest.is_empty() || tokens.len() >= MAX_TOKENS {
            break;
        }
        let excludes = minus == LeadingMinus::Excludes && starts_exclusion(&text[..text.len() - rest.len()], rest);
        rest = &rest[usize::from(excludes)..];
        let (token, after) = if let Some(after) = rest.strip_prefix('(') {
            depth += 1;
            ((depth <= MAX_DEPTH).then_some(Token::Open), after)
        } else if let Some(after) = rest.strip_prefix(')') {
            let token = (1..=MAX_DEPTH).contains(&depth).then_some(Token::Close);
            depth = depth.saturating_sub(1);
            (token, after)
        } else {
            let (term, after) = next_term(rest, depth > 0);
            let operator = Token::operator(&rest[..rest.len() - after.len()]).filter(|_| !excludes);
            (operator.or(term), after)
        };
        // The minus of an unfinished term, such as `-#`, must not pass on to the next one.
        tokens.extend((excludes && token.is_some()).then_some(Token::Minus));
        tokens.extend(token);
        rest = after.trim_start();
    }
    if tokens.iter().any(|token| matches!(token, Token::Term(_) | Token::Bare { .. })) {
        return tokens;
    }
    // On its own, `not` is the start of `notes`.
    let operators = text.split_whitespace().filter(|word| Token::operator(word).is_some());
    operators.take(MAX_TOKENS).filter_map(bare_words).collect()
}

/// Whether `rest` starts with a minus that excludes. Those in `a - b`, `(a)-b`, `--force` and `->` do not.
fn starts_exclusion(before: &str, rest: &str) -> bool {
    let starts_word = before.chars().next_back().is_none_or(|c| c.is_whitespace() || c == '(');
    let starts_term = |c: char| c.is_alphanumeric() || "#!(\"'".contains(c) || !c.is_ascii() && !c.is_whitespace();
    // `-.net` and `-@ada` exclude too.
    let has_word = |after: &str| !after.starts_with('-') && split_word(after).0.contains(char::is_alphanumeric);
    starts_word && rest.strip_prefix('-').is_some_and(|after| after.starts_with(starts_term) || has_word(after))
}
