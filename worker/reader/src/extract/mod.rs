//! Estimates, with two models, how likely each block is to be content.

mod asides;
mod choose;
mod context;
mod hints;
mod place;
mod sums;
mod survey;
mod wording;

pub use choose::choose;
pub use context::Context;
pub use hints::{Hint, markup_words};
use html5ever::local_name;
pub use sums::Sums;
pub use survey::Survey;
pub use wording::sample_words;

use crate::model::{Models, logistic};
use crate::page::{Outline, Tag, attribute, is_data_table};

/// For each block, the probability that it is content.
pub fn chances(survey: &Survey, models: &Models) -> Vec<f32> {
    if is_bare_document(survey.outline) {
        return vec![1.0; survey.outline.blocks.len()];
    }
    let first = first_chances(survey, models);
    let context = Context::of(survey, &first);
    models.context.scores(first.len(), |index, row| context.describe(index, row)).map(logistic).collect()
}

pub fn first_chances(survey: &Survey, models: &Models) -> Vec<f32> {
    models.blocks.scores(survey.outline.blocks.len(), |index, row| survey.describe(index, row)).map(logistic).collect()
}

/// Whether the document has no layout at all, like converted Markdown. Then all of it is content.
fn is_bare_document(outline: &Outline) -> bool {
    let textual = "html body main article section blockquote ul ol dl figure figcaption caption thead tbody";
    outline.elements.iter().all(|element| match element.tag {
        Tag::Code | Tag::Embed => true,
        _ if attribute(element.node, local_name!("class")).is_some() || element.is_hidden() => false,
        Tag::Table => is_data_table(outline, element),
        Tag::OtherBlock => textual.split(' ').any(|name| name == element.node.name()),
        tag => tag != Tag::Control,
    })
}
