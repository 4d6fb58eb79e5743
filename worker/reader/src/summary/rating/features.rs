//! The features from which the models rate a shortlisted sentence.

use super::{Shortlist, Word, cues};
use crate::model::{Lexicon, Row, flag, ratio};
use crate::summary::{Ending, Role, Sentence};
use crate::text;

impl Shortlist<'_> {
    /// Adds the features of the sentence at `index`, which is one of `members`.
    pub fn describe(&self, index: usize, row: &mut Row) {
        let sentence = &self.sentences[index];
        self.describe_words(index, row);
        self.describe_place(index, row);
        self.describe_heading(index, row);
        describe_passage(sentence, row);
        cues::describe(sentence, row);
        let terms = terms(sentence);
        let score = |lexicon: &Lexicon| terms.iter().map(|term| lexicon.get(text::key(term))).sum();
        row.add(
            "lexicon",
            [("opens", score(&self.models.opening_terms)), ("stands_alone", score(&self.models.standalone_terms))],
        );
        self.source.profile.describe(row);
        self.describe_list(index, row);
    }

    fn describe_words(&self, index: usize, row: &mut Row) {
        let vocabulary = &self.coverage.vocabulary;
        let indices = &vocabulary.sentences[index];
        let words = || indices.iter().map(|&word| &vocabulary.words[word]);
        let weight: f32 = words().map(|word| word.rarity()).sum();
        let share = |wanted: fn(&Word) -> bool| {
            ratio(words().filter(|word| wanted(word)).map(|word| word.rarity()).sum(), weight)
        };
        let topicality = |&word: &usize| self.coverage.word_chance(word) * vocabulary.words[word].rarity();
        let best_score = self.scores[self.best];
        let best_title_coverage =
            self.members.iter().map(|&other| vocabulary.title_coverage[other]).fold(0.0, f32::max);
        let is_name = |at: &usize| self.sentences[index].words[*at].0.starts_with(char::is_uppercase);
        let other_names = (1..indices.len()).filter(is_name).filter(|&at| !vocabulary.words[indices[at]].stem_in_title);
        row.add(
            "words",
            [
                ("length", self.sentences[index].length),
                ("f1", self.scores[index]),
                ("f1_of_best", ratio(self.scores[index], best_score)),
                ("f1_rank", self.scores.iter().filter(|&&score| score > self.scores[index]).count() as f32),
                ("topicality", indices.iter().map(topicality).sum()),
                ("mean_topicality", ratio(indices.iter().map(topicality).sum(), weight)),
                ("subject_topicality", indices.iter().take(4).map(topicality).fold(0.0, f32::max)),
                ("rarity", weight / indices.len() as f32),
                ("centrality", vocabulary.centrality[index]),
                ("title_coverage", vocabulary.title_coverage[index]),
                ("title_coverage_of_best", ratio(vocabulary.title_coverage[index], best_title_coverage)),
                ("in_title", share(|word| word.stem_in_title)),
                ("in_description", share(|word| word.in_description > 0)),
                ("in_site_name", share(|word| word.in_site_name)),
                ("in_text", share(|word| word.count > 0)),
                ("recurring", share(|word| word.count > 2)),
                ("other_names", other_names.count() as f32),
                ("familiarity", vocabulary.familiarity),
                ("has_title", flag(self.source.title.is_some())),
                ("description_title_coverage", self.description_title_coverage()),
                ("overlap_with_best", self.coverage.overlap(index, self.best)),
                ("has_description", flag(self.sentences[0].passage.is_description())),
            ],
        );
    }

    /// Is low where the description is about the whole site, and not about this page.
    fn description_title_coverage(&self) -> f32 {
        let description = self.sentences.iter().take_while(|sentence| sentence.passage.role == Role::Description);
        description.zip(&self.coverage.vocabulary.title_coverage).map(|(_, &coverage)| coverage).fold(0.0, f32::max)
    }

    fn describe_place(&self, index: usize, row: &mut Row) {
        let sentence = &self.sentences[index];
        let (previous, next) = (self.sentences.get(index.wrapping_sub(1)), self.sentences.get(index + 1));
        let next_passage = next.filter(|next| next.place_in_passage == 0).map(|next| next.passage.role);
        let is_quotable_text =
            |&other: &usize| self.scores[other] > 0.0 && !self.sentences[other].passage.is_description();
        row.add(
            "place",
            [
                ("prose_before", sentence.prose_before),
                ("sentences_before", (0..index).filter(is_quotable_text).count() as f32),
                ("in_passage", sentence.place_in_passage as f32),
                ("ends_passage", flag(next.is_none_or(|next| next.place_in_passage == 0))),
                ("before_heading", flag(next_passage == Some(Role::Heading))),
                ("before_item", flag(next_passage == Some(Role::Item))),
                ("after_question", flag(previous.is_some_and(Sentence::is_question))),
                ("after_fragment", flag(previous.is_some_and(|previous| !previous.is_prose()))),
                ("previous_f1", index.checked_sub(1).map_or(0.0, |previous| self.scores[previous])),
                ("next_opens_dependent", flag(next.is_some_and(cues::opens_dependent))),
                ("post", sentence.passage.post.map_or(-1.0, |post| post.number as f32)),
                ("accepted", flag(sentence.passage.post.is_some_and(|post| post.is_accepted))),
                ("opens_post", flag(previous.is_some_and(|previous| previous.passage.post != sentence.passage.post))),
            ],
        );
    }

    /// Describes whether the sentence is about one entry of a list, and not about the whole page.
    fn describe_list(&self, index: usize, row: &mut Row) {
        let (sentence, vocabulary) = (&self.sentences[index], &self.coverage.vocabulary);
        let is_list = self.source.title.is_some_and(cues::announces_list);
        let in_entries = self.listing.covers(sentence);
        let is_off_topic = |word: &Word| word.commonness < 0.05 && !word.stem_in_title && word.in_description == 0;
        let words = || vocabulary.sentences[index].iter().map(|&word| &vocabulary.words[word]);
        let heading = sentence.heading.map_or(&[][..], |at| &vocabulary.sentences[at]);
        let from_heading = vocabulary.sentences[index]
            .iter()
            .filter(|&&word| heading.contains(&word) && is_off_topic(&vocabulary.words[word]));
        let subject_names = words().take(4).filter(|word| is_off_topic(word) && word.is_name());
        row.add(
            "list",
            [
                ("listing", self.listing.chance),
                ("title", flag(is_list)),
                ("in_entries", flag(in_entries)),
                ("in_listed_entry", flag(self.is_about_entry(index))),
                ("words_from_heading", from_heading.count() as f32),
                ("subject_names", subject_names.count() as f32),
                ("off_topic", words().filter(|word| is_off_topic(word)).count() as f32 / sentence.words.len() as f32),
            ],
        );
    }

    /// Describes the heading above a sentence, which shows whether the sentence is about one entry of a list.
    fn describe_heading(&self, index: usize, row: &mut Row) {
        let sentence = &self.sentences[index];
        let of_heading = |value: &dyn Fn(usize, &Sentence) -> f32| {
            sentence.heading.map_or(-1.0, |at| value(at, &self.sentences[at]))
        };
        row.add(
            "heading",
            [
                ("count", sentence.headings_before as f32),
                ("distance", of_heading(&|at, _| (index - at) as f32)),
                ("title_coverage", of_heading(&|at, _| self.coverage.vocabulary.title_coverage[at])),
                (
                    "overlap",
                    of_heading(&|at, heading| {
                        if heading.words.is_empty() { 0.0 } else { self.coverage.overlap(at, index) }
                    }),
                ),
                (
                    "numbered",
                    of_heading(&|_, heading| flag(heading.text.starts_with(|c: char| c.is_ascii_digit() || c == '#'))),
                ),
                ("question", of_heading(&|_, heading| flag(heading.is_question()))),
                ("summary", of_heading(&|_, heading| flag(cues::is_summary_heading(heading)))),
                ("link", of_heading(&|_, heading| heading.passage.markup.link)),
                ("repeats", of_heading(&|_, heading| heading.passage.markup.repeats)),
            ],
        );
    }
}

fn describe_passage(sentence: &Sentence, row: &mut Row) {
    let (passage, markup) = (sentence.passage, sentence.passage.markup);
    row.add(
        "passage",
        [
            ("description", flag(passage.is_description())),
            ("structured", flag(passage.role == Role::StructuredDescription)),
            ("heading", flag(passage.role == Role::Heading)),
            ("item", flag(passage.role == Role::Item)),
            ("bytes", passage.text.len() as f32),
            ("ends_colon", flag(sentence.ending == Ending::Colon)),
            ("ends_open", flag(sentence.ending == Ending::None)),
            ("content_chance", passage.content_chance),
            ("link", markup.link),
            ("bold", markup.bold),
            ("italic", markup.italic),
            ("code", markup.code),
            ("in_aside", flag(markup.in_aside)),
            ("in_quote", flag(markup.in_quote)),
            ("in_header", flag(markup.in_header)),
            ("in_teaser", flag(markup.in_teaser)),
            ("in_comment", flag(markup.in_comment)),
            ("repeats", markup.repeats),
            ("after_headline", markup.after_headline),
            ("container_share", markup.container_share),
        ],
    );
}

/// What the lexicons weigh: the sentence's distinct words, and its first word and first two words marked as such.
pub fn terms(sentence: &Sentence) -> Vec<String> {
    let mut terms: Vec<String> = sentence.words.iter().map(|(word, _)| word.to_lowercase()).collect();
    if let [first, second, ..] = terms.as_slice() {
        terms.extend([format!("^{first}"), format!("^{first}_{second}")]);
    }
    terms.sort_unstable();
    terms.dedup();
    terms
}
