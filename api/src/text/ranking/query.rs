//! Divides a query into the words that best matching ranks by, and the filters that every result must pass.

use percent_encoding::percent_decode_str;

use crate::text::Query;
use crate::text::syntax::{Token, parse_tokens, tokenise};
use crate::text::words::{is_ideograph, is_unspaced, lower_case, words};

/// Further words do not count for the score.
const MAX_WORDS: usize = 100;

#[derive(Debug, Clone, PartialEq)]
pub(super) struct QueryWord {
    pub folded: String,
    /// In lower case, with its accents.
    pub spelling: String,
}

impl QueryWord {
    pub fn plain(folded: String) -> Self {
        Self { spelling: folded.clone(), folded }
    }

    pub fn is_one_ideograph(&self) -> bool {
        self.folded.chars().count() == 1 && self.folded.starts_with(is_ideograph)
    }

    pub fn is_unspaced(&self) -> bool {
        self.folded.starts_with(is_unspaced)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct BestQuery {
    /// What is ranked by, as it was typed.
    pub text: String,
    /// The part of the query that a close match need not meet.
    pub optional: Query,
    /// Phrases, excluded words, tags, sites and flags.
    pub filters: Vec<Query>,
}

impl BestQuery {
    /// Reads `or` and `not` as operators.
    pub fn parse(text: &str) -> Self {
        Self::of_tokens(tokenise(text))
    }

    /// Reads `and`, `or` and `not` as ordinary words, as in a pasted title. Returns `None` if the query has none.
    pub fn parse_as_sentence(text: &str) -> Option<Self> {
        let (mut tokens, mut has_operators, mut excluded_depth) = (tokenise(text), false, 0);
        for at in 0..tokens.len() {
            // No sentence has an operator before a tag, or inside `-(…)`.
            let is_before_filter =
                matches!(tokens.get(at + 1), Some(Token::Term(term)) if !matches!(term, Query::Words(_)));
            let word = match tokens[at] {
                Token::Open if excluded_depth > 0 || at > 0 && tokens[at - 1] == Token::Minus => {
                    excluded_depth += 1;
                    continue;
                }
                Token::Close if excluded_depth > 0 => {
                    excluded_depth -= 1;
                    continue;
                }
                _ if excluded_depth > 0 || is_before_filter => continue,
                Token::And => "and",
                Token::Or => "or",
                Token::Not => "not",
                _ => continue,
            };
            tokens[at] = tokenise(word).pop()?;
            has_operators = true;
        }
        has_operators.then(|| Self::of_tokens(tokens))
    }

    fn of_tokens(tokens: Vec<Token>) -> Self {
        let bare = tokens.iter().filter_map(|token| match token {
            Token::Bare { text, query } => Some((query.clone(), text.clone())),
            _ => None,
        });
        let bare: Vec<(Query, String)> = bare.collect();
        let (mut texts, mut optional, mut filters) = (Vec::new(), Vec::new(), Vec::new());
        for part in parse_tokens(tokens).iter().flat_map(Query::conjuncts) {
            if let Some(typed) = as_typed(part, &bare) {
                texts.push(typed);
                optional.push(part.clone());
            } else {
                texts.extend(part.wanted_phrases().into_iter().map(|phrase| phrase.words.join(" ")));
                filters.push(part.clone());
            }
        }
        Self { text: texts.join(" "), optional: Query::All(optional), filters }
    }

    /// Whether an exact match must have each of the words.
    pub fn needs_all_words(&self) -> bool {
        let mut parts = self.filters.iter().chain([&self.optional]).flat_map(Query::conjuncts);
        !parts.any(|part| matches!(part, Query::Any(_)) && !part.wanted_phrases().is_empty())
    }

    pub fn has_words(&self) -> bool {
        words(&self.text).next().is_some()
    }

    pub(super) fn words(&self) -> Vec<QueryWord> {
        let (text, mut end) = (percent_decode_str(&self.text).decode_utf8().unwrap_or(self.text.as_str().into()), 0);
        // The last character of a run without spaces is a word of its own, which the pair before it covers.
        let found = words(&text).filter(|word| std::mem::replace(&mut end, word.span.end) != word.span.end);
        let found =
            found.map(|word| QueryWord { spelling: lower_case(&text[word.span]), folded: word.text.into_owned() });
        let characters = text.chars().filter(|&c| is_ideograph(c)).map(|c| QueryWord::plain(c.into()));
        found.chain(characters).take(MAX_WORDS).collect()
    }
}

/// Returns the text of a query that holds only the `bare` terms, joined by `and` or `or`.
fn as_typed(query: &Query, bare: &[(Query, String)]) -> Option<String> {
    match query {
        Query::All(parts) | Query::Any(parts) => {
            Some(parts.iter().map(|part| as_typed(part, bare)).collect::<Option<Vec<_>>>()?.join(" "))
        }
        _ => bare.iter().find(|(term, _)| term == query).map(|(_, text)| text.clone()),
    }
}
