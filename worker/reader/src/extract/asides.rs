//! Rules for blocks that are inside an article but are not part of its text, such as captions and links to other
//! stories.
//!
//! The training pages label these inconsistently, so the model cannot learn them.

use std::ops::Range;

use super::{Hint, Survey};
use crate::metadata::Genre;
use crate::model::ratio;
use crate::page::{Block, Tag};

use crate::text::head;

impl Survey<'_> {
    /// Whether a block is a picture's caption. Captions go into the HTML but not into the text.
    fn is_caption(&self, index: usize) -> bool {
        let block = &self.outline.blocks[index];
        let is_in = |hint| self.places[block.element].hinted(hint);
        let is_code_or_data =
            block.tag == Tag::Preformatted || is_in(Hint::Table).is_some() || is_in(Hint::Quote).is_some();
        is_in(Hint::Caption).is_some_and(|share| share < 0.1) && !is_code_or_data
    }

    /// The kept blocks without the captions, unless the captions are most of the text, as in a gallery.
    pub fn without_captions(&self, kept: &[bool]) -> Vec<bool> {
        let rest: Vec<bool> = (0..kept.len()).map(|index| kept[index] && !self.is_caption(index)).collect();
        let words = |chosen: &[bool]| -> f32 {
            self.outline.blocks.iter().zip(chosen).filter(|&(_, &keep)| keep).map(|(block, _)| block.words).sum()
        };
        if words(&rest) * 2.0 > words(kept) { rest } else { kept.to_vec() }
    }

    /// The kept blocks, and the captions that stand between them.
    pub fn with_captions(&self, kept: &[bool]) -> Vec<bool> {
        let keeps_any = |run: Range<usize>| run.into_iter().any(|index| kept.get(index) == Some(&true));
        let is_amid = |index: usize| keeps_any(index.saturating_sub(2)..index) && keeps_any(index + 1..index + 3);
        (0..kept.len()).map(|index| kept[index] || (self.is_caption(index) && is_amid(index))).collect()
    }
}

/// Lowers the probabilities of links in a story, of repeated blocks and of hidden ones. Raising a probability to a
/// power hardly changes it where the model is sure.
pub fn discount(survey: &Survey, chances: &mut [f32]) {
    let blocks = &survey.outline.blocks;
    drop_copy_of_whole_text(blocks, chances);
    let is_story = is_story(survey, chances);
    let earlier_copies = survey.copies.earlier(|index| f32::from(chances[index] > 0.5));
    for ((block, chance), copies) in blocks.iter().zip(chances).zip(earlier_copies) {
        let is_in = |hint| survey.places[block.element].hinted(hint).is_some();
        if is_story && block.link_share() > 0.7 && !is_in(Hint::Quote) && !is_in(Hint::Table) {
            *chance = chance.powi(6);
        }
        if is_in(Hint::Hidden) {
            *chance = chance.powi(2);
        }
        if copies > 0.0 && block.words >= 12.0 && block.tag != Tag::Preformatted {
            *chance /= 2.0;
        }
    }
}

/// Whether the page is a news report, or an article of moderate length that is nearly all paragraphs.
fn is_story(survey: &Survey, chances: &[f32]) -> bool {
    let blocks = survey.outline.blocks.iter().zip(chances);
    let expected = |words: fn(&Block) -> f32| blocks.clone().map(|(block, chance)| chance * words(block)).sum();
    let words = expected(|block| block.words);
    let is_prose = ratio(expected(Block::prose_words), words) > 0.8;
    survey.genre == Genre::News || (survey.genre == Genre::Article && is_prose && words < 1500.0)
}

/// Drops a block that repeats the others. Some pages hold their whole text a second time, for search engines.
fn drop_copy_of_whole_text(blocks: &[Block], chances: &mut [f32]) {
    let likely = || (0..blocks.len()).filter(|&index| chances[index] > 0.5 && blocks[index].words >= 12.0);
    let Some(longest) = likely().max_by_key(|&index| blocks[index].text.len()) else { return };
    let is_inside = |&index: &usize| index != longest && blocks[longest].text.contains(head(&blocks[index].text, 48));
    if likely().take(16).filter(is_inside).count() >= 4 {
        chances[longest] = 0.0;
    }
}
