//! The distinct words of a source, and the features from which a model predicts whether a summary uses each.

use rustc_hash::FxHashMap;

use super::Word;
use crate::model::{Models, Row, flag, ratio};
use crate::summary::{Role, Sentence, Source};
use crate::text::{self, WordKey, WordSet, word_set};

/// A summary seldom uses any word more often than this.
const MAX_USES: usize = 4;

pub struct Vocabulary<'a> {
    pub words: Vec<Word<'a>>,
    /// Each sentence as indices into `words`.
    pub sentences: Vec<Vec<usize>>,
    /// What the model judges: a word, and its first, second or later use in a summary.
    pub uses: Vec<(usize, usize)>,
    /// For each sentence, how much its uncommon words recur, from 0 to 1.
    pub centrality: Vec<f32>,
    /// For each sentence, the share of the title that it has. Uncommon words count for more.
    pub title_coverage: Vec<f32>,
    /// 1 if the lexicon, which is English, knows at least a quarter of the words; otherwise 0.
    pub familiarity: f32,
    length: f32,
    description_length: f32,
    title_length: f32,
    source: &'a Source<'a>,
}

impl<'a> Vocabulary<'a> {
    pub fn of(source: &'a Source, sentences: &[Sentence<'a>], models: &Models) -> Self {
        let title = source.title.unwrap_or_default();
        let mut vocabulary = Self {
            words: Vec::new(),
            sentences: Vec::new(),
            uses: Vec::new(),
            centrality: Vec::new(),
            title_coverage: Vec::new(),
            familiarity: 0.0,
            length: 0.0,
            description_length: 0.0,
            title_length: text::words(title).count() as f32,
            source,
        };
        vocabulary.count_words(sentences, models);
        vocabulary.count_stems(title);
        vocabulary.measure_sentences(title, models);
        vocabulary.note_surroundings(sentences);
        vocabulary.list_uses();
        vocabulary
    }

    fn count_words(&mut self, sentences: &[Sentence<'a>], models: &Models) {
        let [title, site_name] =
            [self.source.title, self.source.site_name].map(|text| word_set(text.unwrap_or_default()));
        let mut indices = FxHashMap::with_capacity_and_hasher(512, Default::default());
        for (number, sentence) in sentences.iter().enumerate() {
            let mut indexed = Vec::with_capacity(sentence.words.len());
            for &(text, key) in &sentence.words {
                let index = *indices.entry(key).or_insert_with(|| {
                    self.words.push(Word {
                        text,
                        commonness: models.common_words.get(key),
                        affinity: models.summary_affinity.get(key),
                        in_title: title.contains(&key),
                        in_site_name: site_name.contains(&key),
                        stem: stem(text),
                        first_sentence: number,
                        ..Word::default()
                    });
                    self.words.len() - 1
                });
                let word = &mut self.words[index];
                word.capitalised += flag(text.starts_with(char::is_uppercase));
                if sentence.passage.is_description() {
                    word.in_description += 1;
                    self.description_length += 1.0;
                } else {
                    word.count += 1;
                    word.early_count += 100.0 / (100.0 + self.length);
                    word.first.get_or_insert(self.length);
                    word.last = self.length;
                    self.length += 1.0;
                }
                indexed.push(index);
            }
            self.sentences.push(indexed);
        }
        let familiar = self.words.iter().filter(|word| word.commonness > 0.1).map(|word| word.count as f32);
        self.familiarity = flag(ratio(familiar.sum(), self.length) >= 0.25);
    }

    fn count_stems(&mut self, title: &str) {
        let title: WordSet = text::words(title).map(stem).collect();
        let mut counts = FxHashMap::<WordKey, usize>::with_capacity_and_hasher(self.words.len(), Default::default());
        self.words.iter().for_each(|word| *counts.entry(word.stem).or_default() += word.count);
        for word in &mut self.words {
            word.stem_count = counts[&word.stem] as f32;
            word.stem_in_title = title.contains(&word.stem);
        }
    }

    fn measure_sentences(&mut self, title: &str, models: &Models) {
        let title_weight: f32 = text::words(title).map(|word| 1.0 - models.common_words.get(text::key(word))).sum();
        let recurrence: Vec<f32> =
            self.words.iter().map(|word| (word.count.max(1) as f32).ln() * word.rarity()).collect();
        for sentence in &self.sentences {
            let recurring: f32 = sentence.iter().map(|&index| recurrence[index]).sum();
            self.centrality.push(recurring / (sentence.len() as f32 + 8.0));
            let is_new_title_word =
                |&(at, index): &(usize, &usize)| self.words[*index].stem_in_title && !sentence[..at].contains(index);
            let shared =
                sentence.iter().enumerate().filter(is_new_title_word).map(|(_, &index)| self.words[index].rarity());
            self.title_coverage.push(ratio(shared.sum(), title_weight).min(1.0));
        }
        let greatest = self.centrality.iter().copied().fold(f32::EPSILON, f32::max);
        self.centrality.iter_mut().for_each(|centrality| *centrality /= greatest);
    }

    /// Records for each word what kinds of sentence it stands in, and which words stand beside it.
    fn note_surroundings(&mut self, sentences: &[Sentence]) {
        for (number, (indices, sentence)) in self.sentences.iter().zip(sentences).enumerate() {
            let passage = sentence.passage;
            let is_prose = sentence.is_prose() && !passage.is_description();
            let commas = sentence.text.bytes().filter(|&byte| byte == b',').count() as f32;
            for (at, &index) in indices.iter().enumerate() {
                let beside = [at.wrapping_sub(1), at + 1].map(|at| indices.get(at).map(|&other| &self.words[other]));
                let uncommon = || beside.into_iter().flatten().filter(|other| other.commonness < 0.5);
                let neighbour_count = uncommon().map(|other| other.count).max().unwrap_or(0);
                let beside_title = uncommon().any(|other| other.in_title);
                let word = &mut self.words[index];
                word.neighbour_count = word.neighbour_count.max(neighbour_count as f32);
                word.beside_title += flag(beside_title);
                word.in_openings += flag(is_prose && sentence.place_in_passage == 0);
                word.in_headings += flag(passage.role == Role::Heading);
                word.in_fragments += flag(!sentence.is_prose() && passage.role != Role::Heading);
                word.in_replies += flag(passage.reply().is_some());
                word.centrality = word.centrality.max(self.centrality[number]);
                word.title_coverage = word.title_coverage.max(self.title_coverage[number]);
                word.commas = word.commas.max(commas);
                if !passage.is_description() {
                    word.content_chance = word.content_chance.max(passage.content_chance);
                }
                if is_prose {
                    word.first_in_prose.get_or_insert(sentence.prose_before + at as f32);
                }
            }
        }
    }

    fn list_uses(&mut self) {
        for (index, word) in self.words.iter_mut().enumerate() {
            let start = self.uses.len();
            self.uses.extend((1..=(word.count + word.in_description).min(MAX_USES)).map(|times| (index, times)));
            word.uses = start..self.uses.len();
        }
    }

    /// Adds the features of one entry of `uses`.
    pub fn describe(&self, index: usize, row: &mut Row) {
        let (word, times) = (&self.words[self.uses[index].0], self.uses[index].1);
        word.describe(times, self.length, self.centrality[word.first_sentence], row);
        row.add(
            "text",
            [
                ("length", self.length),
                ("title_length", self.title_length),
                ("description_length", self.description_length),
                ("familiarity", self.familiarity),
                ("is_page", flag(self.source.profile.is_page)),
            ],
        );
    }
}

/// The key of a word's first five letters or so, which stands in for stemming in any language.
fn stem(word: &str) -> WordKey {
    let singular = word.strip_suffix('s').filter(|rest| rest.len() >= 3).unwrap_or(word);
    text::key(text::head(singular, if word.is_ascii() { 5 } else { 10 }))
}
