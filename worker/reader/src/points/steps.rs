//! The steps of a guide or a recipe.

use super::lists::{List, lead_of, lists};
use super::numbering::{counts, numbered, without_number};
use super::{Source, is_heading, points_from, runs};
use crate::text::{mentions, words};

const GUIDE_TITLES: &str =
    "how to |how do i |how do you |step-by-step|step by step| steps|tutorial|anleitung|comment faire|cómo ";
/// Headings that introduce a list of steps.
const STEP_HEADINGS: [&str; 10] = [
    "steps",
    "instructions",
    "directions",
    "method",
    "procedure",
    "preparation",
    "zubereitung",
    "préparation",
    "preparación",
    "anleitung",
];

pub fn is_guide(source: &Source) -> bool {
    source.titles.iter().any(|title| mentions(title, GUIDE_TITLES))
}

/// Headings that start with "Step 1", "Step 2" and so on.
pub fn labelled(source: &Source) -> Option<Vec<String>> {
    let is_step = |text: &str| numbered(text).is_some_and(|line| line.is_step);
    let has_count = source.titles.iter().any(|title| counts(title, false).next().is_some() && !title.contains("step"));
    if has_count || !source.blocks.iter().any(|block| is_step(&block.text)) {
        return None;
    }
    let runs = runs::find(source);
    let run = runs.iter().find(|run| run[0].1.number == 1 && run.iter().all(|(_, line)| line.is_step))?;
    let is_main = runs::share(source, run) >= if is_guide(source) { 0.15 } else { 0.4 };
    points_from(run.iter().map(|(_, step)| step.text)).filter(|_| is_main)
}

/// The steps in the page's structured data.
pub fn declared(source: &Source) -> Option<Vec<String>> {
    let steps = source.metadata.structured.steps.iter();
    points_from(steps.map(|step| without_number(step)))
}

/// The numbered list under a heading such as "Instructions", or the main numbered list of a guide.
pub fn listed(source: &Source) -> Option<Vec<String>> {
    let is_introduced = |position: usize| {
        let mut headings = source.blocks[position.saturating_sub(2)..position]
            .iter()
            .filter(|block| is_heading(block) && block.words <= 3.0);
        headings.any(|heading| {
            words(&heading.text.to_lowercase()).any(|word| STEP_HEADINGS.contains(&word))
                && !heading.text.starts_with("Next")
        })
    };
    let mut lists = lists(source, "ol");
    lists.retain(|list| list.items.len() >= 3 && list.items.iter().all(|item| item.link_share() < 0.8));
    let share = |list: &List| {
        let own = source.survey.words.over(&source.survey.outline.elements[list.element].blocks);
        own / source.blocks.iter().map(|block| block.words).sum::<f32>()
    };
    let is_recipe = || source.blocks.iter().any(|block| block.text.eq_ignore_ascii_case("ingredients"));
    let introduced = lists.iter().find(|list| is_introduced(list.position) && (share(list) >= 0.1 || is_recipe()));
    let main =
        || lists.iter().find(|list| is_guide(source) && share(list) >= if lists.len() == 1 { 0.12 } else { 0.3 });
    points_from(introduced.or_else(main)?.items.iter().map(|item| lead_of(source, item)))
}
