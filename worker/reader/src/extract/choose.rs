//! Decides which blocks to keep, given each block's probability of being content.

use super::{Survey, asides};
use crate::model::ratio;
use crate::page::{Element, Tag, is_data_table};

/// Whether to keep each block.
pub fn choose(survey: &Survey, chances: &[f32]) -> Vec<bool> {
    let mut chances = chances.to_vec();
    equalise_tables_quotes_and_code(survey, &mut chances);
    asides::discount(survey, &mut chances);
    let threshold = best_threshold(survey, &chances);
    let mut kept: Vec<bool> = chances.iter().map(|&chance| chance > 0.0 && chance >= threshold).collect();
    // The title is shown apart from the text.
    if kept.iter().filter(|&&keep| keep).count() > 1 && repeats_title(survey) {
        kept[survey.headline] = false;
    }
    kept
}

/// The probability above which keeping blocks gives the best expected F1. It is low on a page where nothing looks much
/// like content.
fn best_threshold(survey: &Survey, chances: &[f32]) -> f32 {
    let mut ranked: Vec<(f32, f32)> = chances.iter().zip(&survey.outline.blocks).map(|(&c, b)| (c, b.words)).collect();
    ranked.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    let content: f32 = ranked.iter().map(|(chance, words)| chance * words).sum();
    let (mut hits, mut length, mut best_f1, mut threshold) = (0.0, 0.0, 0.0, 1.0);
    for (chance, words) in ranked {
        hits += chance * words;
        length += words;
        let f1 = ratio(2.0 * hits, length + content);
        if f1 >= best_f1 {
            (best_f1, threshold) = (f1, chance);
        }
    }
    threshold
}

/// Gives all blocks of a data table, a quotation or a piece of code the same probability, so that it is kept or dropped
/// whole. It is kept if the text on both sides is.
fn equalise_tables_quotes_and_code(survey: &Survey, chances: &mut [f32]) {
    let outline = survey.outline;
    let is_one_unit = |element: &&Element| match element.tag {
        Tag::Table => element.blocks.len() >= 4 && is_data_table(outline, element),
        Tag::Preformatted => !element.blocks.is_empty(),
        _ => (1..=4).contains(&element.blocks.len()) && element.node.name() == "blockquote",
    };
    for Element { blocks: run, tag, .. } in outline.elements.iter().filter(is_one_unit) {
        let content: f32 = run.clone().map(|index| chances[index] * outline.blocks[index].words).sum();
        let beside = |index: usize| chances.get(index).copied().unwrap_or_default();
        let before = |steps: usize| beside(run.start.wrapping_sub(steps));
        // Code belongs to the text that leads up to it, though a file name or a button may come between.
        let around = if *tag == Tag::Preformatted {
            before(1).max(before(2)).max(before(3))
        } else {
            before(1).min(beside(run.end))
        };
        chances[run.clone()].fill(around.max(content / survey.words.over(run)));
    }
}

fn repeats_title(survey: &Survey) -> bool {
    let wording = &survey.wordings[survey.headline];
    survey.outline.blocks[survey.headline].tag.is_heading() && wording.in_title > 0.9 && wording.of_title > 0.9
}
