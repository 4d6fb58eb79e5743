//! Shortlists the sentences that a summary might quote, and rates how well each would read there.

use super::{Coverage, cues};
use crate::model::{Models, Row, logistic};
use crate::summary::{Ending, Listing, MAX_LONE_WORDS, Role, Sentence, Source};
use crate::text::word_set;

/// How many sentences are shortlisted for their words, and how many for standing at the start.
const BEST_COVERING: usize = 18;
const LEADING: usize = 3;

/// A shortlisted sentence, with the chances that it is good in each place of a summary.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub sentence: usize,
    /// It says what the page is about, so a summary can open with it.
    pub opens: f32,
    /// It is worth quoting, and makes sense without the sentence before it.
    pub stands_alone: f32,
    /// It is worth quoting, at least after the sentence before it.
    pub is_relevant: f32,
    /// A correction to the sentence's expected overlap with a written summary; near 1.
    pub correction: f32,
    /// It opens with a word such as "However" or "They", and a sentence stands before it on the page.
    pub opens_dependent: bool,
    /// It has a phrase such as "free shipping" or "sign up", or it is unfinished.
    pub is_flawed: bool,
    /// It stands in one entry of a list article or a listing.
    pub is_about_entry: bool,
}

pub struct Shortlist<'a> {
    /// Indices into `sentences`, in order.
    pub members: Vec<usize>,
    pub(super) source: &'a Source<'a>,
    pub(super) sentences: &'a [Sentence<'a>],
    pub(super) coverage: &'a Coverage<'a>,
    pub(super) listing: &'a Listing<'a>,
    pub(super) models: &'a Models,
    /// The expected F1 of each sentence alone; zero if it cannot be quoted.
    pub(super) scores: Vec<f32>,
    /// The sentence with the highest of `scores`.
    pub(super) best: usize,
}

impl<'a> Shortlist<'a> {
    pub fn of(
        source: &'a Source,
        sentences: &'a [Sentence],
        coverage: &'a Coverage,
        listing: &'a Listing,
        models: &'a Models,
    ) -> Self {
        let quotable = quotable(source, sentences);
        let (mut scores, mut counters) = (vec![0.0; sentences.len()], coverage.counters());
        quotable.iter().for_each(|&index| scores[index] = coverage.expected_f1(&[index], &mut counters));

        let mut ranked = quotable.clone();
        ranked.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
        let with = |wanted: fn(&Sentence) -> bool| quotable.iter().filter(move |&&index| wanted(&sentences[index]));
        let best = |wanted: fn(&Sentence) -> bool| ranked.iter().filter(move |&&index| wanted(&sentences[index]));
        let mut members: Vec<usize> = (with(|sentence| sentence.passage.is_description()).take(LEADING))
            .chain(with(|sentence| !sentence.passage.is_description()).take(LEADING))
            .chain(best(|sentence| sentence.passage.reply().is_none()).take(BEST_COVERING))
            .chain(best(|sentence| sentence.passage.reply().is_some()).take(BEST_COVERING / 2))
            .chain(with(|sentence| sentence.passage.reply().is_some_and(|reply| reply.is_accepted)).take(2 * LEADING))
            .copied()
            .collect();
        members.sort_unstable();
        members.dedup();
        Self {
            members,
            source,
            sentences,
            coverage,
            listing,
            models,
            scores,
            best: ranked.first().copied().unwrap_or_default(),
        }
    }

    pub(super) fn is_about_entry(&self, index: usize) -> bool {
        self.listing.covers(&self.sentences[index])
            && (self.listing.chance > 0.5 || self.source.title.is_some_and(cues::announces_list))
    }

    fn is_flawed(&self, index: usize) -> bool {
        let (sentence, vocabulary) = (&self.sentences[index], &self.coverage.vocabulary);
        // In "…including:" the sentence is not complete without what follows.
        let ends_with_common_word =
            vocabulary.sentences[index].last().is_some_and(|&word| vocabulary.words[word].commonness > 0.25);
        cues::is_boilerplate(sentence)
            || cues::is_unbalanced(sentence.text)
            || (sentence.ending == Ending::Colon && ends_with_common_word)
    }

    pub fn rate(&self) -> Vec<Candidate> {
        let describe = |&sentence: &usize| {
            let mut row = Row::default();
            self.describe(sentence, &mut row);
            row
        };
        let rows: Vec<Row> = self.members.iter().map(describe).collect();
        // One forest scores all rows before the next starts, so that it stays in the processor's cache.
        let models = self.models;
        let [opens, stands_alone, is_relevant, yields] = [
            &models.sentence_opens,
            &models.sentence_stands_alone,
            &models.sentence_is_relevant,
            &models.sentence_yield,
        ]
        .map(|forest| rows.iter().map(|row| forest.score(row)).collect::<Vec<_>>());
        let rate = |(at, &sentence): (usize, &usize)| Candidate {
            sentence,
            opens: logistic(opens[at]),
            stands_alone: logistic(stands_alone[at]),
            is_relevant: logistic(is_relevant[at]),
            correction: (1.0 + yields[at]).max(0.1),
            opens_dependent: sentence > 0 && cues::opens_dependent(&self.sentences[sentence]),
            is_about_entry: self.is_about_entry(sentence),
            is_flawed: self.is_flawed(sentence),
        };
        self.members.iter().enumerate().map(rate).collect()
    }
}

/// The indices of the whole sentences that repeat neither the title nor another sentence.
fn quotable(source: &Source, sentences: &[Sentence]) -> Vec<usize> {
    let title = word_set(source.title.unwrap_or_default());
    let repeats_title = |sentence: &Sentence| {
        let shared = sentence.words.iter().filter(|(_, word)| title.contains(word)).count();
        shared * 10 >= sentence.words.len() * 9 && shared * 10 >= title.len() * 7
    };
    // Where a description repeats the text, the text's copy is used: it is whole, and its neighbours are known.
    // A thread's description is its opening post run together, or else is about the whole forum.
    let is_needless = |index: usize| {
        let is_copy = |other: &Sentence| other.is_prose() && sentences[index].repeats(other);
        let text = sentences.iter().filter(|other| !other.passage.is_description());
        sentences[index].passage.is_description()
            && (source.is_thread() || sentences[..index].iter().chain(text).any(is_copy))
    };
    let is_quotable =
        |&index: &usize| is_whole(&sentences[index]) && !repeats_title(&sentences[index]) && !is_needless(index);
    (0..sentences.len()).filter(is_quotable).collect()
}

/// Whether this can stand as a sentence. Taglines and descriptions often have no full stop, so a longer line needs none.
fn is_whole(sentence: &Sentence) -> bool {
    let passage = sentence.passage;
    let is_whole = match sentence.ending {
        Ending::Stop => sentence.words.len() >= 3 && (passage.role != Role::Heading || sentence.length >= 8.0),
        Ending::CutOff => false,
        // In a thread, a colon usually leads to the code that the sentence explains.
        Ending::Colon => sentence.length >= 8.0 && (cues::introduces_list(sentence) || passage.reply().is_some()),
        // Sites cut descriptions at about 150 characters, often without an ellipsis.
        Ending::None if passage.is_description() => sentence.length >= 5.0 && passage.text.chars().count() < 145,
        Ending::None => {
            sentence.length >= 8.0 && passage.role == Role::Paragraph && passage.text.ends_with(sentence.text)
        }
    };
    is_whole && sentence.length <= MAX_LONE_WORDS
}
