//! Computes features for the scripts in `fit/`, so that fitting and reading use the same code.
//! The scripts call it through `examples/features.rs`.

use std::path::Path;

use serde_json::{Value, json};

use crate::extract::{self, Context, Survey};
use crate::metadata::Metadata;
use crate::model::{Models, Row};
use crate::page::{self, Outline};
use crate::summary::{self, Coverage, Listing, Shortlist, Source, Vocabulary};
use crate::{Article, read};

/// A reader with models other than the embedded ones.
pub struct Trial(Models);

#[derive(Clone, Copy)]
pub enum Document<'a> {
    Html(&'a str),
    Text(&'a str),
}

/// A JSON description of some items, and a row of features for each.
#[derive(Default)]
pub struct Table {
    pub header: Value,
    pub values: Vec<f32>,
}

impl Trial {
    /// Loads the models in `folder`; one that has no file yet is empty. Returns `None` if one is malformed.
    pub fn load(folder: &Path) -> Option<Self> {
        let read = |name: &str| std::fs::read_to_string(folder.join(name).with_extension("txt")).unwrap_or_default();
        Models::parse(read).map(Self)
    }

    pub fn read(&self, document: Document) -> Article {
        match document {
            Document::Html(html) => read::html(html, None, &self.0).unwrap_or_default(),
            Document::Text(text) => read::plain_text(text, &self.0),
        }
    }

    /// The page's blocks and elements, with the words that the lexicons weigh.
    pub fn outline(&self, html: &str) -> Table {
        self.with_survey(html, |Survey { outline, .. }| {
            let blocks = outline.blocks.iter().map(|block| {
                let sample: Vec<&str> = extract::sample_words(block).collect();
                json!({ "text": block.text, "element": block.element, "link_share": block.link_share(), "sample": sample })
            });
            let elements = outline.elements.iter().map(|element| {
                json!({ "parent": element.parent, "words": extract::markup_words(element).collect::<Vec<_>>() })
            });
            let header = json!({ "blocks": blocks.collect::<Value>(), "elements": elements.collect::<Value>() });
            Table { header, values: Vec::new() }
        })
    }

    pub fn block_features(&self, html: &str) -> Table {
        self.with_survey(html, |survey| table(survey.outline.blocks.len(), |index, row| survey.describe(index, row)))
    }

    pub fn context_features(&self, html: &str) -> Table {
        self.with_survey(html, |survey| {
            let chances = extract::first_chances(survey, &self.0);
            let context = Context::of(survey, &chances);
            table(chances.len(), |index, row| context.describe(index, row))
        })
    }

    /// A row for each possible use of each word in a summary.
    pub fn word_features(&self, document: Document) -> Table {
        self.with_source(document, |source| {
            let vocabulary = Vocabulary::of(source, &summary::opening(source), &self.0);
            let mut table = table(vocabulary.uses.len(), |index, row| vocabulary.describe(index, row));
            table.header["uses"] =
                vocabulary.uses.iter().map(|&(word, times)| json!([vocabulary.words[word].text, times])).collect();
            table
        })
    }

    /// One row for the page.
    pub fn listing_features(&self, document: Document) -> Table {
        self.with_source(document, |source| table(1, |_, row| Listing::of(source, &self.0).describe(source, row)))
    }

    /// A row for each shortlisted sentence.
    pub fn sentence_features(&self, document: Document) -> Table {
        self.with_source(document, |source| {
            let sentences = summary::opening(source);
            let coverage = Coverage::of(Vocabulary::of(source, &sentences, &self.0), &self.0);
            let listing = Listing::of(source, &self.0);
            let shortlist = Shortlist::of(source, &sentences, &coverage, &listing, &self.0);
            let mut table =
                table(shortlist.members.len(), |member, row| shortlist.describe(shortlist.members[member], row));
            let describe = |&index: &usize| {
                let (text, terms) = (sentences[index].text, summary::terms(&sentences[index]));
                let expected_hits = coverage.expected_hits(&[index], &mut coverage.counters());
                json!({ "text": text, "terms": terms, "expected_hits": expected_hits })
            };
            table.header["sentences"] = shortlist.members.iter().map(describe).collect();
            table
        })
    }

    /// Tabulates what the summariser is given for a document. The table is empty if the document cannot be read.
    fn with_source(&self, document: Document, tabulate: impl Fn(&Source) -> Table) -> Table {
        let mut table = Table::default();
        let summarise = |source: &Source| {
            table = tabulate(source);
            None
        };
        match document {
            Document::Html(html) => drop(read::part_with(html, None, 1, &self.0, summarise)),
            Document::Text(text) => drop(read::from_text(text, &Metadata::default(), summarise)),
        }
        table
    }

    fn with_survey(&self, html: &str, tabulate: impl Fn(&Survey) -> Table) -> Table {
        let document = page::parse(html);
        let outline = Outline::of(&document.html);
        tabulate(&Survey::of(&outline, &Metadata::of(&document.html, &outline, None), &self.0))
    }
}

fn table(count: usize, describe: impl Fn(usize, &mut Row)) -> Table {
    let (mut first, mut all) = (Row::named(), Row::default());
    (0..count.min(1)).for_each(|index| describe(index, &mut first));
    (0..count).for_each(|index| describe(index, &mut all));
    Table { header: json!({ "features": first.names }), values: all.values }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_embedded_models_were_fitted_on_these_features() {
        let (trial, page) = (Trial(Models::default()), "<p>The tide is out.");
        for (table, model) in [
            (trial.block_features(page), "blocks"),
            (trial.context_features(page), "context"),
            (trial.word_features(Document::Html(page)), "summary_words"),
            (trial.sentence_features(Document::Html(page)), "sentence_opens"),
            (trial.sentence_features(Document::Html(page)), "sentence_stands_alone"),
            (trial.sentence_features(Document::Html(page)), "sentence_is_relevant"),
            (trial.sentence_features(Document::Html(page)), "sentence_yield"),
            (trial.listing_features(Document::Html(page)), "page_is_listing"),
        ] {
            let names = crate::model::embedded_text(model).lines().next().unwrap();
            assert_eq!(table.header["features"], names.split(' ').collect::<Value>(), "{model}");
        }
    }
}
