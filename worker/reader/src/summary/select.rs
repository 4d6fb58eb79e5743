//! Searches for the best set of sentences.

use super::{MAX_LONE_WORDS, MAX_WORDS, Sentence, Topic, Vocabulary, cues};
use crate::model::{Models, logistic};
use crate::text::{WordSet, ends_sentence, word_set};

/// How many sentences are tried in combination.
const SHORTLIST: usize = 12;
/// The factor for a summary of one, two and three sentences.
const BY_COUNT: [f32; 3] = [0.95, 1.0, 0.94];
/// The factor for a sentence that directly follows the one before it in the summary.
const FOLLOWING_ON: f32 = 1.02;
/// The most that a sentence loses by standing late; half of it is lost after `LEAD_WORDS`.
const LEAD_PREFERENCE: f32 = 0.15;
const LEAD_WORDS: f32 = 150.0;
/// The length of the summaries that the model's chances are for.
const REFERENCE_WORDS: f32 = 45.0;

/// The indices of the sentences to quote, in order; none if the text has no prose.
pub fn best(sentences: &[Sentence], topic: Topic, models: &Models) -> Vec<usize> {
    let title = word_set(topic.title.unwrap_or_default());
    let is_quotable =
        |sentence: &Sentence| sentence.is_whole && sentence.length <= MAX_LONE_WORDS && !repeats(sentence, &title);
    let quotable = (0..sentences.len()).filter(|&index| is_quotable(&sentences[index])).collect();
    let mut judge = Judge::new(sentences, &title, topic, models);
    let longlist = judge.most_promising(quotable, 2 * SHORTLIST);
    longlist.iter().for_each(|&index| judge.read_closely(index));
    let shortlist = judge.most_promising(longlist, SHORTLIST);
    let mut best = (0.0, Vec::new());
    judge.search(&mut Vec::new(), &shortlist, &mut best);
    best.1
}

fn repeats(sentence: &Sentence, title: &WordSet) -> bool {
    let shared = sentence.words.iter().filter(|(_, word)| title.contains(word)).count();
    shared * 10 >= sentence.words.len() * 9 && shared * 10 >= title.len() * 7
}

struct Judge<'a> {
    sentences: &'a [Sentence<'a>],
    vocabulary: Vocabulary<'a>,
    /// For each of the vocabulary's uses, the chance that a person's summary has it.
    chances: Vec<f32>,

    fitness: Vec<f32>,
    independence: Vec<f32>,
    /// Scratch space: how often each word has been seen.
    seen: Vec<usize>,
}

impl<'a> Judge<'a> {
    fn new(sentences: &'a [Sentence<'a>], title: &WordSet, topic: Topic, models: &Models) -> Self {
        let vocabulary = Vocabulary::of(sentences, models);
        let scores = models.summary_words.scores(vocabulary.uses.len(), |index, row| vocabulary.describe(index, row));
        let mut chances: Vec<f32> = scores.map(logistic).collect();
        // The title and description are themselves summaries by a person.
        let description = word_set(topic.description.unwrap_or_default());
        for word in &vocabulary.words {
            let chance = &mut chances[word.uses.start];
            for (words, weight) in [(title, 0.4), (&description, 0.3)] {
                *chance += if words.contains(&word.key) { weight * (1.0 - *chance) } else { 0.0 };
            }
        }
        let mut words_before = 0.0;
        let standing = |sentence: &Sentence| {
            let lateness = words_before / (words_before + LEAD_WORDS);
            words_before += if sentence.is_whole { sentence.length * sentence.trust } else { 0.0 };
            sentence.trust * (1.0 - LEAD_PREFERENCE * lateness)
        };
        Self {
            fitness: sentences.iter().map(standing).collect(),
            independence: vec![1.0; sentences.len()],

            seen: vec![0; vocabulary.words.len()],
            sentences,
            vocabulary,
            chances,
        }
    }

    /// The `count` of `candidates` that would do best alone, in the text's order.
    fn most_promising(&mut self, candidates: Vec<usize>, count: usize) -> Vec<usize> {
        let promise = |index| (self.coverage(&[index]) * self.fitness[index] * self.independence[index].sqrt(), index);
        let mut ranked: Vec<(f32, usize)> = candidates.into_iter().map(promise).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut best: Vec<usize> = ranked.into_iter().take(count).map(|(_, index)| index).collect();
        best.sort_unstable();
        best
    }

    /// The checks that cost too much to make of every sentence.
    fn read_closely(&mut self, index: usize) {
        self.fitness[index] *= cues::fitness(&self.sentences[index]);
        // The first sentence has nothing to lean on.
        if self.sentences[..index].iter().any(|sentence| ends_sentence(sentence.text)) {
            self.independence[index] = cues::independence(&self.sentences[index]);
        }
    }

    /// Tries every way of extending `chosen` from `rest`.
    fn search(&mut self, chosen: &mut Vec<usize>, rest: &[usize], best: &mut (f32, Vec<usize>)) {
        for (at, &index) in rest.iter().enumerate() {
            let is_new = chosen.iter().all(|&other| !self.overlap(other, index));
            chosen.push(index);
            let length: f32 = chosen.iter().map(|&index| self.sentences[index].length).sum();
            if chosen.len() == 1 || (is_new && length <= MAX_WORDS) {
                let score = self.coverage(chosen) * self.readability(chosen) * (MAX_WORDS / length).min(1.0);
                if score > best.0 {
                    *best = (score, chosen.clone());
                }
                if chosen.len() < BY_COUNT.len() {
                    self.search(chosen, &rest[at + 1..], best);
                }
            }
            chosen.pop();
        }
    }

    /// Whether two sentences say much the same.
    fn overlap(&self, a: usize, b: usize) -> bool {
        let (a, b) = (&self.vocabulary.sentences[a], &self.vocabulary.sentences[b]);
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        short.iter().filter(|word| long.contains(word)).count() * 10 > short.len() * 7
    }

    /// The expected F1 of these sentences' words against a person's summary.
    fn coverage(&mut self, chosen: &[usize]) -> f32 {
        let words = || chosen.iter().flat_map(|&index| &self.vocabulary.sentences[index]);
        let (mut hits, mut length) = (0.0, 0.0);
        for &word in words() {
            let chances = &self.chances[self.vocabulary.words[word].uses.clone()];
            hits += chances.get(self.seen[word]).unwrap_or(&0.0);
            length += 1.0;
            self.seen[word] += 1;
        }
        words().for_each(|&word| self.seen[word] = 0);
        2.0 * hits / (length + REFERENCE_WORDS)
    }

    fn readability(&self, chosen: &[usize]) -> f32 {
        let factor = |(at, &index): (usize, &usize)| {
            let follows_on = at > 0 && chosen[at - 1] + 1 == index;
            // At the very start, a sentence that points back has nothing at all to point at.
            let context = match (at, follows_on) {
                (0, _) => self.independence[index].powi(2),
                (_, true) => FOLLOWING_ON,
                (_, false) => self.independence[index],
            };
            // The mean fitness counts, so that a good sentence more is never a loss.
            context * self.fitness[index].powf(1.0 / chosen.len() as f32)
        };
        chosen.iter().enumerate().map(factor).product::<f32>() * BY_COUNT[chosen.len() - 1]
    }
}
