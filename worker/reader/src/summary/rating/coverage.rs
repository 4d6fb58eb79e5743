//! Estimates how much some sentences have in common with a summary that a person would write.

use super::Vocabulary;
use crate::model::{Models, logistic};

/// The length in words of the summaries that the word model's chances are for.
const REFERENCE_WORDS: f32 = 42.0;

pub struct Coverage<'a> {
    pub vocabulary: Vocabulary<'a>,
    /// For each of the vocabulary's uses, the chance that a written summary has it.
    pub chances: Vec<f32>,
}

impl<'a> Coverage<'a> {
    pub fn of(vocabulary: Vocabulary<'a>, models: &Models) -> Self {
        let scores = models.summary_words.scores(vocabulary.uses.len(), |index, row| vocabulary.describe(index, row));
        Self { chances: scores.map(logistic).collect(), vocabulary }
    }

    /// The chance that a written summary uses a word at all.
    pub fn word_chance(&self, word: usize) -> f32 {
        self.chances[self.vocabulary.words[word].uses.start]
    }

    /// Space for `expected_f1` to count words in, which saves an allocation in each call.
    pub fn counters(&self) -> Vec<usize> {
        vec![0; self.vocabulary.words.len()]
    }

    /// The expected F1 of the words of the `chosen` sentences against a written summary.
    pub fn expected_f1(&self, chosen: &[usize], counters: &mut [usize]) -> f32 {
        let length: usize = chosen.iter().map(|&index| self.vocabulary.sentences[index].len()).sum();
        2.0 * self.expected_hits(chosen, counters) / (length as f32 + REFERENCE_WORDS)
    }

    /// How many of the words of the `chosen` sentences a written summary is expected to have.
    pub fn expected_hits(&self, chosen: &[usize], counters: &mut [usize]) -> f32 {
        let words = || chosen.iter().flat_map(|&index| &self.vocabulary.sentences[index]);
        let mut hits = 0.0;
        for &word in words() {
            hits += self.chances[self.vocabulary.words[word].uses.clone()].get(counters[word]).unwrap_or(&0.0);
            counters[word] += 1;
        }
        words().for_each(|&word| counters[word] = 0);
        hits
    }

    /// The share of the shorter sentence's words that the longer one has too. Uncommon words count for more.
    pub fn overlap(&self, a: usize, b: usize) -> f32 {
        let (a, b) = (&self.vocabulary.sentences[a], &self.vocabulary.sentences[b]);
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        let weight = |&word: &usize| self.vocabulary.words[word].rarity() + 0.1;
        let shared: f32 = short.iter().filter(|word| long.contains(word)).map(weight).sum();
        shared / short.iter().map(weight).sum::<f32>()
    }
}
