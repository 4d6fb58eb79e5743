//! Puts a summary together in the way that suits the kind of page.

use super::select::{Budget, Selector};
use super::source::PostId;
use super::{Candidate, Label, Listing, Sentence, Source, tidy};
use crate::text;

const WHOLE: Budget = Budget { sentences: 3, words: 60.0 };
/// The part of a thread's summary that its question may take, and the words that an answer may have in any case.
const QUESTION: Budget = Budget { sentences: 2, words: 42.0 };
const ANSWER_WORDS: f32 = 25.0;
/// How many entries of a listing are named, within how many words.
const ENTRIES: Budget = Budget { sentences: 5, words: 50.0 };

/// Below these chances of saying what the page is about, a sentence gives way to the title.
const POOR_OPENING: f32 = 0.09;
const POOR_INTRODUCTION: f32 = 0.25;
/// The chance of being relevant that a sentence needs in a reply or on a listing.
const RELEVANT: f32 = 0.4;

pub struct Composer<'a> {
    pub source: &'a Source<'a>,
    pub sentences: &'a [Sentence<'a>],
    pub candidates: Vec<Candidate>,
    pub selector: Selector<'a>,
}

impl Composer<'_> {
    /// The best sentences of an article, a product or any other page with one voice.
    pub fn prose(&mut self) -> Option<String> {
        let chosen = self.selector.best(&[], &self.candidates, WHOLE).candidates;
        // A long page whose sentences are all poor is mostly notices, and a full title says more than they do.
        let is_poor = self.source.passages.len() > 20 && chosen.first()?.opens < POOR_OPENING;
        let title = self.source.title.filter(|title| is_poor && text::length_in_words(title) >= 5.0);
        title.map(str::to_owned).or_else(|| self.quote(&chosen))
    }

    /// A thread's question, followed by at most one reply with a label. The title stands in for a poor question.
    pub fn thread(&mut self) -> Option<String> {
        let opening_post = self.pool(|sentence| sentence.passage.reply().is_none());
        let mut question = self.selector.best(&[], &opening_post, QUESTION).candidates;
        let title = self.source.title.filter(|_| question.iter().all(|part| part.opens < POOR_OPENING));
        if title.is_some() {
            question.clear();
        }
        let mut summary = title.map(str::to_owned).or_else(|| self.quote(&question))?;
        let words = (WHOLE.words - text::length_in_words(&summary)).max(ANSWER_WORDS);
        let answer = self.answer(&question, Budget { sentences: (WHOLE.sentences - question.len()).min(2), words });
        if let Some(quoted) = self.quote(&answer) {
            let is_accepted = self.reply_of(&answer[0]).is_some_and(|reply| reply.is_accepted);
            let asks = self.source.title.is_some_and(text::is_question)
                || self.sentences.iter().any(|sentence| sentence.passage.reply().is_none() && sentence.is_question());
            let label = if is_accepted || asks { Label::Answer } else { Label::Reply };
            let label = label.text(self.source, &format!("{summary} {quoted}"));
            tidy::append(&mut summary, &(label + &quoted));
        }
        Some(summary)
    }

    /// Sentences of the accepted answer, or else of the reply that adds most to the question. Poor replies give none.
    fn answer(&mut self, question: &[Candidate], budget: Budget) -> Vec<Candidate> {
        let mut replies: Vec<_> = self.candidates.iter().filter_map(|candidate| self.reply_of(candidate)).collect();
        replies.dedup();
        let accepted = replies.iter().copied().find(|reply| reply.is_accepted);
        let answers = accepted.map_or(replies, |accepted| vec![accepted]).into_iter().map(|reply| {
            let mut pool = self.pool(|sentence| sentence.passage.post == Some(reply));
            let is_good = |candidate: &Candidate| {
                candidate.is_relevant >= RELEVANT && self.sentences[candidate.sentence].length <= budget.words + 10.0
            };
            pool.retain(|candidate| reply.is_accepted || is_good(candidate));
            self.selector.best(question, &pool, budget)
        });
        let best = answers.reduce(|best, answer| if answer.score > best.score { answer } else { best });
        best.unwrap_or_default().candidates
    }

    /// What a listing says about itself. If it says nothing, its title and the names of its first entries.
    pub fn listing(&mut self, listing: &Listing) -> Option<String> {
        let mut introduction = self.pool(|sentence| !listing.covers(sentence));
        introduction.retain(|candidate| candidate.is_relevant >= RELEVANT);
        let chosen = self.selector.best(&[], &introduction, WHOLE).candidates;
        let is_poor = chosen.first().is_none_or(|first| first.opens < POOR_INTRODUCTION);
        let Some(title) = self.source.title.filter(|_| is_poor) else { return self.quote(&chosen) };
        let mut words = text::length_in_words(title);
        let fits = |name: &&str| {
            words += text::length_in_words(name);
            words <= ENTRIES.words
        };
        let names: Vec<&str> = listing.names().take(ENTRIES.sentences).take_while(fits).collect();
        if names.len() < 2 {
            return Some(title.to_owned());
        }
        let mut summary = format!("{}: {}", title.trim_end_matches(['.', '。', '!']), names.join("; "));
        tidy::close(&mut summary);
        Some(summary)
    }

    fn reply_of(&self, candidate: &Candidate) -> Option<PostId> {
        self.sentences[candidate.sentence].passage.reply()
    }

    fn pool(&self, wanted: impl Fn(&Sentence) -> bool) -> Vec<Candidate> {
        self.candidates.iter().filter(|candidate| wanted(&self.sentences[candidate.sentence])).copied().collect()
    }

    fn quote(&self, chosen: &[Candidate]) -> Option<String> {
        tidy::join(chosen.iter().map(|candidate| self.sentences[candidate.sentence].text))
    }
}
