//! The words of a text, and the features from which the model judges each.

use rustc_hash::FxHashMap;

use super::Sentence;

use crate::model::{Models, Row, flag};
use crate::text::{self, WordKey};

/// A summary seldom has any word more often.
const MAX_USES: usize = 4;

pub struct Vocabulary<'a> {
    pub words: Vec<Word<'a>>,
    /// Each sentence as indices into `words`.
    pub sentences: Vec<Vec<usize>>,
    /// What the model judges: a word, and a number of times that a summary might use it.
    pub uses: Vec<(usize, usize)>,
    length: f32,
    /// For each sentence, how much its uncommon words recur.
    centrality: Vec<f32>,
}

#[derive(Default)]
pub struct Word<'a> {
    pub text: &'a str,
    pub key: WordKey,
    /// The share of sites that use it.
    commonness: f32,
    affinity: f32,
    /// Its place in `uses`.
    pub uses: std::ops::Range<usize>,
    count: usize,
    early_count: f32,
    capitalised: f32,
    first: f32,
    last: f32,
    first_sentence: usize,
    /// The best centrality among its sentences.
    centrality: f32,
    /// How often it stands in the first sentence of a paragraph, and in a heading or other fragment.
    in_openings: f32,
    in_fragments: f32,
    /// The count of all words that start with the same letters.
    family_count: f32,
    /// The greatest count of an uncommon word right beside it.
    neighbour_count: f32,
}

impl<'a> Vocabulary<'a> {
    pub fn of(sentences: &[Sentence<'a>], models: &Models) -> Self {
        let mut indices = FxHashMap::with_capacity_and_hasher(512, Default::default());
        let mut words: Vec<Word> = Vec::new();
        let mut position = 0.0;
        let mut note = |first_sentence: usize, text: &'a str, key: WordKey| {
            let index = *indices.entry(key).or_insert_with(|| {
                let (commonness, affinity) = (models.common_words.get(key), models.summary_affinity.get(key));
                words.push(Word {
                    text,
                    key,
                    commonness,
                    affinity,
                    first: position,
                    first_sentence,
                    ..Word::default()
                });
                words.len() - 1
            });
            words[index].note(text, position);
            position += 1.0;
            index
        };
        let as_indices = |(number, sentence): (usize, &Sentence<'a>)| {
            sentence.words.iter().map(|&(text, key)| note(number, text, key)).collect()
        };
        let indexed = sentences.iter().enumerate().map(as_indices).collect();
        let mut vocabulary =
            Self { words, sentences: indexed, uses: Vec::new(), length: position, centrality: Vec::new() };
        vocabulary.measure_centrality();
        vocabulary.measure_company(sentences);
        vocabulary.count_families();
        vocabulary.list_uses();
        vocabulary
    }

    fn measure_centrality(&mut self) {
        for sentence in &self.sentences {
            let weight = |&index: &usize| (self.words[index].count as f32).ln() * (1.0 - self.words[index].commonness);
            self.centrality.push(sentence.iter().map(weight).sum::<f32>() / (sentence.len() as f32 + 8.0));
        }
        let greatest = self.centrality.iter().copied().fold(f32::EPSILON, f32::max);
        for (sentence, centrality) in self.sentences.iter().zip(&mut self.centrality) {
            *centrality /= greatest;
            sentence
                .iter()
                .for_each(|&index| self.words[index].centrality = self.words[index].centrality.max(*centrality));
        }
    }

    fn measure_company(&mut self, sentences: &[Sentence]) {
        for (indices, sentence) in self.sentences.iter().zip(sentences) {
            for (at, &index) in indices.iter().enumerate() {
                let beside = [at.wrapping_sub(1), at + 1].map(|at| indices.get(at).map(|&other| &self.words[other]));
                let uncommon = beside.into_iter().flatten().filter(|other| other.commonness < 0.5);
                let neighbour_count = uncommon.map(|other| other.count).max().unwrap_or(0);
                let word = &mut self.words[index];
                word.neighbour_count = word.neighbour_count.max(neighbour_count as f32);
                word.in_openings += flag(sentence.is_whole && sentence.opens_passage);
                word.in_fragments += flag(!sentence.is_whole);
            }
        }
    }

    /// Stands in for stemming, in any language.
    fn count_families(&mut self) {
        let family = |word: &Word| text::key(text::head(word.text, if word.text.is_ascii() { 5 } else { 10 }));
        let mut counts = FxHashMap::<WordKey, usize>::default();
        self.words.iter().for_each(|word| *counts.entry(family(word)).or_default() += word.count);
        self.words.iter_mut().for_each(|word| word.family_count = counts[&family(word)] as f32);
    }

    fn list_uses(&mut self) {
        for (index, word) in self.words.iter_mut().enumerate() {
            let start = self.uses.len();
            self.uses.extend((1..=word.count.min(MAX_USES)).map(|times| (index, times)));
            word.uses = start..self.uses.len();
        }
    }

    pub fn describe(&self, index: usize, row: &mut Row) {
        let (word, times) = (&self.words[self.uses[index].0], self.uses[index].1);
        row.add(
            "word",
            [
                ("times", times as f32),
                ("count", word.count as f32),
                ("frequency", word.count as f32 / self.length),
                ("early_count", word.early_count),
                ("commonness", word.commonness),
                ("bytes", word.text.len() as f32),
                ("capitalised", word.capitalised / word.count as f32),
                ("number", flag(word.text.starts_with(|c: char| c.is_ascii_digit()))),
                ("affinity", word.affinity),
                ("first", word.first),
                ("first_share", word.first / self.length),
                ("spread", (word.last - word.first) / self.length),
                ("centrality", word.centrality),
                ("first_centrality", self.centrality[word.first_sentence]),
                ("in_openings", word.in_openings),
                ("in_fragments", word.in_fragments),
                ("family_count", word.family_count),
                ("neighbour_count", word.neighbour_count),
                ("first_sentence", word.first_sentence as f32),
                ("text_length", self.length),
            ],
        );
    }
}

impl Word<'_> {
    fn note(&mut self, text: &str, position: f32) {
        self.count += 1;
        self.early_count += 100.0 / (100.0 + position);
        self.capitalised += flag(text.starts_with(char::is_uppercase));
        self.last = position;
    }
}
