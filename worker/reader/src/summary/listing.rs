//! Recognises a listing, such as a front page or a shop's category, and finds the names of its entries.

use rustc_hash::FxHashMap;

use super::{Passage, Role, Sentence, Source};
use crate::model::{Models, Row, flag, logistic, ratio};
use crate::text;

const MIN_ENTRIES: usize = 4;
const MAX_NAME_WORDS: f32 = 20.0;

pub struct Listing<'a> {
    /// The chance that the page is a listing.
    pub chance: f32,
    /// The names of the entries, each with the index of its passage. Any page may have some, such as its headings.
    entries: Vec<(usize, &'a Passage<'a>)>,
}

impl<'a> Listing<'a> {
    pub fn of(source: &'a Source, models: &Models) -> Self {
        let mut listing = Self { chance: 0.0, entries: entries(source) };
        if source.profile.is_page {
            let mut row = Row::default();
            listing.describe(source, &mut row);
            listing.chance = logistic(models.page_is_listing.score(&row));
        }
        listing
    }

    /// The first line of each entry's name.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.entries
            .iter()
            .filter_map(|(_, passage)| passage.text.lines().next())
            .map(|name| name.trim_end_matches('.'))
    }

    /// Whether the sentence stands among the entries, and so is about one of them.
    pub fn covers(&self, sentence: &Sentence) -> bool {
        let (Some(&(first, _)), Some(&(last, _))) = (self.entries.first(), self.entries.last()) else { return false };
        let passages_per_entry = (last - first) / (self.entries.len() - 1);
        (first..last + passages_per_entry).contains(&sentence.passage_index)
    }

    /// Adds the features from which the model tells a listing from other pages.
    pub fn describe(&self, source: &Source, row: &mut Row) {
        let count = self.entries.len() as f32;
        let mean = |value: fn(&Passage) -> f32| ratio(self.entries.iter().map(|(_, entry)| value(entry)).sum(), count);
        let bytes = |passages: &[Passage]| passages.iter().map(|passage| passage.text.len() as f32).sum::<f32>();
        let [first, last] =
            [self.entries.first(), self.entries.last()].map(|entry| entry.map_or(0, |&(index, _)| index));
        source.profile.describe(row);
        row.add(
            "entries",
            [
                ("count", count),
                ("bytes", mean(|entry| entry.text.len() as f32)),
                ("link", mean(|entry| entry.markup.link)),
                ("heading", mean(|entry| flag(entry.role == Role::Heading))),
                ("in_teaser", mean(|entry| flag(entry.markup.in_teaser))),
                ("numbered", mean(|entry| flag(entry.text.starts_with(|c: char| c.is_ascii_digit())))),
                ("bytes_before", bytes(&source.passages[..first])),
                ("bytes_each", ratio(bytes(&source.passages[first..last]), count)),
                ("share", ratio(bytes(&source.passages[first..last]), bytes(&source.passages))),
            ],
        );
        let longest =
            source.passages.iter().filter(|passage| !passage.is_description()).map(|passage| passage.text.len());
        row.add(
            "text",
            [
                ("title_words", text::length_in_words(source.title.unwrap_or_default())),
                ("longest_passage", longest.max().unwrap_or(0) as f32),
                ("is_thread", flag(source.is_thread())),
            ],
        );
    }
}

/// The best series of different names that one part of the page's template made.
fn entries<'a>(source: &'a Source) -> Vec<(usize, &'a Passage<'a>)> {
    let mut by_template = FxHashMap::<u64, Vec<(usize, &Passage)>>::default();
    for (index, passage) in source.passages.iter().enumerate().filter(|(_, passage)| could_be_name(passage)) {
        let series = by_template.entry(passage.markup.template).or_default();
        if series.iter().rev().take(50).all(|(_, other)| other.text != passage.text) {
            series.push((index, passage));
        }
    }
    let series = by_template.into_values().filter(|series| series.len() >= MIN_ENTRIES);
    let scored = series.map(|series| (score(&series), series));
    // Ties go to the earlier series, so that the result does not depend on the map's order.
    let best = scored.max_by(|(a, first), (b, second)| a.total_cmp(b).then(second[0].0.cmp(&first[0].0)));
    best.map(|(_, series)| series).unwrap_or_default()
}

fn could_be_name(passage: &Passage) -> bool {
    let text = passage.text;
    if passage.markup.repeats < MIN_ENTRIES as f32 || passage.post.is_some() || text.len() > 200 {
        return false;
    }
    let letters = text.chars().filter(|c| c.is_alphabetic()).count();
    (passage.role == Role::Heading || passage.markup.link > 0.8)
        && letters * 10 > text.chars().count() * 6
        && !text.contains(['$', '€', '£', '?'])
        && text::length_in_words(text) <= MAX_NAME_WORDS
}

/// Prefers a long series of headings with several words each, whose words vary. A list of filters or of ratings is not that.
fn score(series: &[(usize, &Passage)]) -> f32 {
    let sample = &series[..series.len().min(12)];
    let mut words: Vec<_> = sample.iter().flat_map(|(_, name)| text::words(name.text).take(6).map(text::key)).collect();
    words.sort_unstable();
    words.dedup();
    let (_, first) = series[0];
    let prominence = 1.0 + 0.5 * flag(first.role == Role::Heading) + 0.5 * flag(first.markup.link > 0.8);
    words.len() as f32 / sample.len() as f32 * (series.len().min(30) as f32).sqrt() * prominence
}
