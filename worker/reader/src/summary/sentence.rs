//! Splits the start of a source into the sentences that a summary is chosen from.

use super::{Passage, Role, Source, dateline, tidy};
use crate::text::{self, WordKey};

/// What a text is about shows within this many words of prose, so the rest is not read. A page needs fewer words than
/// a plain text, because it also has a title and a description.
const PAGE_WORDS: f32 = 750.0;
const TEXT_WORDS: f32 = 1200.0;
/// Only the start of each reply in a thread is read, so that one long reply does not hide the others.
const REPLY_WORDS: f32 = 120.0;
const MAX_SENTENCES: usize = 1000;
const MAX_BYTES: usize = 100_000;

/// A sentence, or a line such as a heading or a label.
pub struct Sentence<'a> {
    pub text: &'a str,
    pub words: Vec<(&'a str, WordKey)>,
    /// In words, on one scale for every script.
    pub length: f32,
    pub ending: Ending,
    pub passage: &'a Passage<'a>,
    /// The passage's index in the source.
    pub passage_index: usize,
    /// How many sentences of the same passage come before it.
    pub place_in_passage: usize,
    /// How many words of the text's prose come before it.
    pub prose_before: f32,
    /// The index of the last heading before it, and how many headings there were.
    pub heading: Option<usize>,
    pub headings_before: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// A full stop, a question mark or the like.
    Stop,
    Colon,
    /// An ellipsis, which usually means that the site cut the sentence short.
    CutOff,
    None,
}

/// The sentences of the descriptions and of the start of the text.
pub fn opening<'a>(source: &'a Source) -> Vec<Sentence<'a>> {
    let opening_words = if source.profile.is_page { PAGE_WORDS } else { TEXT_WORDS };
    let mut sentences: Vec<Sentence> = Vec::new();
    let (mut bytes_left, mut prose_before) = (MAX_BYTES, 0.0);
    let (mut heading, mut headings_before) = (None, 0);
    let (mut post, mut post_start) = (None, 0.0);
    for (passage_index, passage) in source.passages.iter().enumerate() {
        if passage.post != post {
            (post, post_start) = (passage.post, prose_before);
        }
        let limit = match passage.reply() {
            // An accepted answer is read however late it comes.
            Some(reply) if reply.is_accepted => post_start + 2.0 * REPLY_WORDS,
            // The asker's later posts are not answers.
            Some(reply) if reply.is_by_asker => continue,
            Some(_) => opening_words.min(post_start + REPLY_WORDS),
            None => opening_words,
        };
        if prose_before >= limit {
            continue;
        }
        let text = text::head(passage.text, bytes_left);
        bytes_left -= text.len();
        let text = dateline::strip(tidy::without_label(text), prose_before == 0.0 && passage.role != Role::Item);
        for (place_in_passage, text) in text::sentences(text).enumerate() {
            let text = tidy::without_bullet(text);
            if prose_before >= limit || sentences.len() == MAX_SENTENCES {
                break;
            }
            let words: Vec<_> = text::words(text).take(200).map(|word| (word, text::key(word))).collect();
            let sentence = Sentence {
                length: text::length_in_words(text),
                ending: Ending::of(text, words.len()),
                text,
                words,
                passage,
                passage_index,
                place_in_passage,
                prose_before,
                heading,
                headings_before,
            };
            prose_before += if sentence.is_prose() && !passage.is_description() { sentence.length } else { 0.0 };
            if passage.role == Role::Heading && place_in_passage == 0 {
                (heading, headings_before) = (Some(sentences.len()), headings_before + 1);
            }
            sentences.push(sentence);
        }
    }
    sentences
}

impl Ending {
    fn of(text: &str, words: usize) -> Self {
        let needs_no_stop = words > 30 && text.starts_with(text::has_no_full_stop);
        if ["...", "…", "...]", "…]", ".."].iter().any(|end| text.ends_with(end)) {
            Self::CutOff
        } else if text::ends_sentence(text) || needs_no_stop {
            Self::Stop
        } else if text.ends_with([':', '：']) {
            Self::Colon
        } else {
            Self::None
        }
    }
}

impl Sentence<'_> {
    /// Whether it is a full sentence, and not a heading, a label or a fragment.
    pub fn is_prose(&self) -> bool {
        self.words.len() >= 3 && self.ending == Ending::Stop && self.passage.role != Role::Heading
    }

    pub fn is_question(&self) -> bool {
        text::is_question(self.text)
    }

    /// Whether its words are the first words of `other`, or end with all of them. A description is often made by running
    /// a heading and the first sentence together.
    pub fn repeats(&self, other: &Self) -> bool {
        let (own, others) = (self.words.iter().rev(), other.words.iter().rev());
        if (6..=self.words.len()).contains(&other.words.len()) && own.zip(others).all(|((_, a), (_, b))| a == b) {
            return true;
        }
        // A description may be cut in the middle of its last word.
        let whole_words = self.words.len().saturating_sub(usize::from(self.ending != Ending::Stop));
        self.words.len() <= other.words.len()
            && self.words[..whole_words].iter().zip(&other.words).all(|((_, a), (_, b))| a == b)
    }
}
