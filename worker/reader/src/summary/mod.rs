//! Picks the sentences that say the most of what a person's summary would.
//!
//! A model gives each word the chance that such a summary uses it. The sentences chosen are those that cover the most
//! of that for their length, marked down for whatever would make them read badly out of place.

mod cues;
mod select;
mod sentence;
mod vocabulary;

pub use sentence::{Sentence, opening};
pub use vocabulary::Vocabulary;

use crate::model::Models;
use crate::text;

const MAX_WORDS: f32 = 60.0;
/// One sentence alone may be longer, where there is no other.
const MAX_LONE_WORDS: f32 = 100.0;

/// A paragraph that may be quoted.
pub struct Passage<'a> {
    pub text: &'a str,
    /// From 0 to 1: how sure it is that this is the text's own prose.
    pub trust: f32,
}

/// What the page says that it is about.
#[derive(Clone, Copy, Default)]
pub struct Topic<'a> {
    pub title: Option<&'a str>,
    pub description: Option<&'a str>,
}

pub fn summarise<'a>(passages: impl Iterator<Item = Passage<'a>>, topic: Topic, models: &Models) -> Option<String> {
    let sentences = opening(passages);
    let chosen = select::best(&sentences, topic, models);
    if chosen.is_empty() {
        return topic.description.and_then(first_sentences).or_else(|| first_line(&sentences, topic));
    }
    Some(join(chosen.iter().map(|&index| sentences[index].text)))
}

fn first_sentences(description: &str) -> Option<String> {
    let mut words = 0.0;
    let fitting = text::sentences(description).enumerate().take_while(|&(index, sentence)| {
        words += text::length_in_words(sentence);
        // Descriptions are often cut off in the middle of their last sentence.
        let is_whole = text::ends_sentence(sentence) && !cues::trails_off(sentence);
        if index == 0 { words <= MAX_LONE_WORDS } else { words <= MAX_WORDS && is_whole }
    });
    Some(join(fitting.map(|(_, sentence)| sentence))).filter(|summary| summary.contains(char::is_alphanumeric))
}

/// For a text with no sentences: the first line that says something, or else the longest.
fn first_line(sentences: &[Sentence], topic: Topic) -> Option<String> {
    let is_usable = |line: &&Sentence| line.length <= MAX_LONE_WORDS && Some(line.text) != topic.title;
    let lines = sentences.iter().filter(is_usable).filter(|line| line.text.contains(char::is_alphabetic));
    lines.rev().max_by_key(|line| line.words.len().min(8)).map(|line| line.text.to_owned())
}

fn join<'a>(sentences: impl Iterator<Item = &'a str>) -> String {
    sentences.fold(String::new(), |summary, sentence| {
        let needs_space = !summary.is_empty() && !summary.ends_with(['。', '！', '？', '」']);
        summary + if needs_space { " " } else { "" } + sentence
    })
}
