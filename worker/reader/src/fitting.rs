//! What the scripts in `fit/` need of the reader, so that each feature is computed in one place.
//! `examples/features.rs` is their way in.

use std::path::Path;

use serde_json::{Value, json};

use crate::extract::{self, Context, Survey};
use crate::metadata::Metadata;
use crate::model::{Forest, Lexicon, Models, Row};
use crate::page::{self, Outline};
use crate::summary::{self, Vocabulary};
use crate::{Article, plain, read};

/// A reader with models other than the embedded ones.
pub struct Trial(Models);

/// A description of some items, and a row of features for each.
#[derive(Default)]
pub struct Table {
    pub header: Value,
    pub values: Vec<f32>,
}

impl Trial {
    /// A model that has no file in `folder` yet is empty. `None` if one is malformed.
    pub fn load(folder: &Path) -> Option<Self> {
        let read = |name: &str| std::fs::read_to_string(folder.join(name).with_extension("txt")).unwrap_or_default();
        Some(Self(Models {
            markup_words: Lexicon::parse(&read("markup_words"))?,
            text_words: Lexicon::parse(&read("text_words"))?,
            blocks: Forest::parse(&read("blocks"))?,
            context: Forest::parse(&read("context"))?,
            common_words: Lexicon::parse(&read("common_words"))?,
            summary_affinity: Lexicon::parse(&read("summary_affinity"))?,
            summary_words: Forest::parse(&read("summary_words"))?,
        }))
    }

    pub fn read_html(&self, html: &str) -> Article {
        read::html(html, None, &self.0).unwrap_or_default()
    }

    pub fn read_text(&self, text: &str) -> Article {
        read::plain_text(text, &self.0)
    }

    /// The page's blocks and elements, with the words that the lexicons would judge.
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

    pub fn word_features(&self, text: &str) -> Table {
        let text = plain::reflow(text);
        let vocabulary = Vocabulary::of(&summary::opening(plain::passages(&text)), &self.0);
        let mut table = table(vocabulary.uses.len(), |index, row| vocabulary.describe(index, row));
        table.header["uses"] =
            vocabulary.uses.iter().map(|&(word, times)| json!([vocabulary.words[word].text, times])).collect();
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
            (trial.block_features(page), include_str!("../models/blocks.txt")),
            (trial.context_features(page), include_str!("../models/context.txt")),
            (trial.word_features(page), include_str!("../models/summary_words.txt")),
        ] {
            assert_eq!(table.header["features"], model.lines().next().unwrap().split(' ').collect::<Value>());
        }
    }
}
