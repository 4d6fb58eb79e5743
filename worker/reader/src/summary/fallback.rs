//! The summary of a source that has no sentence to quote.

use super::{Ending, MAX_LONE_WORDS, Sentence, Source, tidy};

/// The start of the description, even if it is cut off. Failing that, the first line that says something.
pub fn summary(source: &Source, sentences: &[Sentence]) -> Option<String> {
    let usable = || {
        let lines = sentences.iter().filter(|line| line.length <= MAX_LONE_WORDS);
        lines.filter(|line| line.text.contains(char::is_alphabetic))
    };
    let description = usable().find(|line| line.passage.is_description());
    let lines = usable().filter(|line| Some(line.text) != source.title);
    // Among lines of eight words or more the first wins, and among shorter ones the longest.
    let line = || lines.rev().max_by_key(|line| (line.words.len().min(8), line.ending != Ending::CutOff));
    tidy::join(description.or_else(line).map(|line| line.text))
}
