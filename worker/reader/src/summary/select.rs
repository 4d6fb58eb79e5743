//! Searches for the best combination of candidate sentences.

use super::{Candidate, Coverage, Role, Sentence, Source};

/// How many sentences are tried as the first of a summary, and how many after each.
const OPENERS: usize = 5;
const FOLLOWERS: usize = 8;

/// How a rating affects the score: a chance below `enough` is divided by it, and raised to the power `weight`.
struct Rule {
    enough: f32,
    weight: f32,
}

const OPENING: Rule = Rule { enough: 0.7, weight: 0.25 };
const FURTHER: Rule = Rule { enough: 0.6, weight: 0.15 };

/// How much a summary, or a part of one, may hold. Its first sentence may have more words.
#[derive(Clone, Copy)]
pub struct Budget {
    pub sentences: usize,
    pub words: f32,
}

#[derive(Clone, Default)]
pub struct Selection {
    pub candidates: Vec<Candidate>,
    pub score: f32,
}

pub struct Selector<'a> {
    sentences: &'a [Sentence<'a>],
    coverage: &'a Coverage<'a>,
    /// How much the ratings count beside the expected F1.
    strictness: f32,
    /// How much `Candidate::correction` counts. It was learnt mostly from web pages.
    correction_weight: f32,
    counters: Vec<usize>,
}

impl<'a> Selector<'a> {
    pub fn new(source: &Source, sentences: &'a [Sentence], coverage: &'a Coverage) -> Self {
        // Plain texts and news reports have few notices and promotions to avoid.
        let strictness = if source.profile.is_page && !source.profile.is_news() { 1.0 } else { 0.1 };
        let correction_weight = if source.profile.is_page { 1.0 } else { 0.5 };
        Self { sentences, coverage, strictness, correction_weight, counters: coverage.counters() }
    }

    /// The best way to continue `start` with sentences from `pool`. The budget is for the added sentences.
    pub fn best(&mut self, start: &[Candidate], pool: &[Candidate], budget: Budget) -> Selection {
        let mut best = Selection::default();
        // A reply may quote the question.
        let pool: Vec<Candidate> = pool.iter().filter(|candidate| self.is_new(candidate, start)).copied().collect();
        let mut chosen = start.to_vec();
        for first in self.most_promising(&mut chosen, &pool, OPENERS) {
            chosen.push(first);
            // The text keeps its order. A description has no place in that order, so it may come first or last.
            let place =
                |other: &Candidate| (self.is_description(other) && !self.is_description(&first), other.sentence);
            let mut later: Vec<Candidate> = pool.iter().filter(|other| place(other) > place(&first)).copied().collect();
            later.sort_by_key(place);
            let budget = Budget { sentences: budget.sentences - 1, words: budget.words - self.length(&first) };
            later.retain(|other| self.length(other) <= budget.words && self.is_new(other, &chosen));
            let followers = self.most_promising(&mut chosen, &later, FOLLOWERS);
            self.search(&mut chosen, &followers, budget, &mut best);
            chosen.pop();
        }
        best.candidates.drain(..start.len().min(best.candidates.len()));
        best
    }

    /// The `count` members of `pool` that would do best as the next sentence after `chosen`, in their given order.
    fn most_promising(&mut self, chosen: &mut Vec<Candidate>, pool: &[Candidate], count: usize) -> Vec<Candidate> {
        let mut ranked = Vec::with_capacity(pool.len());
        for (at, &candidate) in pool.iter().enumerate() {
            chosen.push(candidate);
            ranked.push((self.score(chosen), at));
            chosen.pop();
        }
        ranked.retain(|&(score, _)| score > 0.0);
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.truncate(count);
        ranked.sort_by_key(|&(_, at)| at);
        ranked.into_iter().map(|(_, at)| pool[at]).collect()
    }

    /// Tries `chosen`, and every way of extending it from `rest`.
    fn search(&mut self, chosen: &mut Vec<Candidate>, rest: &[Candidate], budget: Budget, best: &mut Selection) {
        // Only a first sentence can exceed the budget. It loses a hundredth of its score for each word too many.
        let score = self.score(chosen) * (1.0 + budget.words.min(0.0) / 100.0);
        if score > best.score {
            *best = Selection { candidates: chosen.clone(), score };
        }
        for (at, candidate) in rest.iter().enumerate().take_while(|_| budget.sentences > 0) {
            let left = Budget { sentences: budget.sentences - 1, words: budget.words - self.length(candidate) };
            if left.words >= 0.0 && self.is_new(candidate, chosen) {
                chosen.push(*candidate);
                self.search(chosen, &rest[at + 1..], left, best);
                chosen.pop();
            }
        }
    }

    /// The expected F1 against a written summary, marked down for each sentence that may read badly in its place.
    fn score(&mut self, chosen: &[Candidate]) -> f32 {
        let length: f32 = chosen.iter().map(|candidate| self.length(candidate)).sum();
        let corrected: f32 = chosen.iter().map(|candidate| self.length(candidate) * candidate.correction).sum();
        let fit = |at: usize| self.fit(&chosen[at], at.checked_sub(1).map(|previous| &chosen[previous]));
        let fit: f32 = (0..chosen.len()).map(fit).product();
        if fit == 0.0 {
            return 0.0;
        }
        let indices: Vec<usize> = chosen.iter().map(|candidate| candidate.sentence).collect();
        self.coverage.expected_f1(&indices, &mut self.counters)
            * (corrected / length).powf(self.correction_weight)
            * fit
    }

    /// The factor for how a sentence reads after `previous`.
    fn fit(&self, candidate: &Candidate, previous: Option<&Candidate>) -> f32 {
        let sentence = &self.sentences[candidate.sentence];
        let follows_on = previous.is_some_and(|previous| {
            previous.sentence + 1 == candidate.sentence
                && self.is_description(previous) == self.is_description(candidate)
        });
        let (chance, rule) = match previous {
            None => (candidate.opens, OPENING),
            Some(_) if follows_on => (candidate.is_relevant, FURTHER),
            Some(_) => (candidate.stands_alone, FURTHER),
        };
        // Any sentence raises the F1 of a short summary, so a further one must also be likely enough to be good.
        // At full strictness, a notice or one entry of a list never is.
        let least = if candidate.is_flawed || candidate.is_about_entry { 1.0 } else { 0.3 };
        if previous.is_some() && sentence.passage.reply().is_none() && chance < least * self.strictness {
            return 0.0;
        }
        let asks_in_thread = sentence.is_question() && sentence.passage.post.is_some_and(|post| post.number == 0);
        let adjustments = [
            (candidate.opens_dependent && !follows_on, 0.9),
            (previous.is_some_and(|previous| previous.sentence > candidate.sentence), 0.97),
            (candidate.is_flawed, 0.85),
            (candidate.is_about_entry, 0.9),
            // A reader who opens the page may not find this text on it.
            (sentence.passage.role == Role::StructuredDescription, 0.85),
            (sentence.is_question() && !asks_in_thread, 0.85),
            (asks_in_thread, 1.15),
        ];
        let adjustment: f32 = adjustments.iter().filter(|(applies, _)| *applies).map(|(_, factor)| factor).product();
        let rating = (chance / rule.enough).min(1.0).powf(rule.weight * self.strictness);
        rating * adjustment * sentence.passage.content_chance.max(0.1).powf(0.2 + 0.2 * self.strictness)
    }

    /// Whether a sentence says something that none of `chosen` does.
    fn is_new(&self, candidate: &Candidate, chosen: &[Candidate]) -> bool {
        chosen.iter().all(|other| self.coverage.overlap(other.sentence, candidate.sentence) < 0.6)
    }

    fn length(&self, candidate: &Candidate) -> f32 {
        self.sentences[candidate.sentence].length
    }

    fn is_description(&self, candidate: &Candidate) -> bool {
        self.sentences[candidate.sentence].passage.is_description()
    }
}
