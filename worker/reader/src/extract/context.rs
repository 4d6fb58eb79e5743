//! The second model's features for a block, which are the first model's results for the blocks around it.

use super::sums::Sums;
use super::survey::{Survey, core};
use crate::model::{Row, ratio};
use crate::page::Block;

pub struct Context<'a> {
    survey: &'a Survey<'a>,
    /// The first model's probability for each block.
    chances: &'a [f32],
    /// Word counts, weighted by the probability of being content.
    content: Sums,
    chance_sums: Sums,
    /// The shares of those words in links and in full sentences. They distinguish a listing from an article.
    linked_content: f32,
    prose_content: f32,
    core: usize,
    /// The smallest element with nearly all of the content.
    frame: usize,
    kin_content: Vec<f32>,
    kin_words: Vec<f32>,
    earlier_copies: Vec<f32>,
    all_copies: Vec<f32>,
    /// For each block, the last heading up to it and the next one after it.
    sections: Vec<(usize, usize)>,
}

impl<'a> Context<'a> {
    pub fn of(survey: &'a Survey<'a>, chances: &'a [f32]) -> Self {
        let outline = survey.outline;
        let content_of = |index: usize| chances[index] * outline.blocks[index].words;
        let content = Sums::of((0..chances.len()).map(content_of));
        let mut sections = Vec::with_capacity(chances.len());
        for section in outline.blocks.chunk_by(|_, next| !next.tag.is_heading()) {
            let start = sections.len();
            sections.resize(start + section.len(), (start, start + section.len()));
        }
        let share_of_content = |words: fn(&Block) -> f32| {
            ratio(
                outline.blocks.iter().zip(chances).map(|(block, chance)| chance * words(block)).sum(),
                content.total(),
            )
        };
        Self {
            linked_content: share_of_content(|block| block.words * block.link_share()),
            prose_content: share_of_content(Block::prose_words),
            core: core(outline, &survey.places, content_of),
            frame: outline.elements.iter().rposition(|element| content.share(&element.blocks) > 0.8).unwrap_or(0),
            chance_sums: Sums::of(chances.iter().copied()),
            kin_content: survey.kin.totals(content_of),
            kin_words: survey.kin.totals(|index| outline.blocks[index].words),
            earlier_copies: survey.copies.earlier(|index| chances[index]),
            all_copies: survey.copies.totals(|index| chances[index]),
            survey,
            chances,
            content,
            sections,
        }
    }

    pub fn describe(&self, index: usize, row: &mut Row) {
        let (survey, words) = (self.survey, &self.survey.words);
        let chance = |offset: isize| self.chances.get(index.wrapping_add_signed(offset)).copied().unwrap_or_default();
        let (heading, section_end) = self.sections[index];
        row.add(
            "chance",
            [
                ("own", chance(0)),
                ("previous", chance(-1)),
                ("next", chance(1)),
                ("second_previous", chance(-2)),
                ("second_next", chance(2)),
                ("heading", self.chances[heading]),
                ("heading_lexicon", survey.wordings[heading].lexicon_score),
                ("section", self.content.per(words, &(heading..section_end))),
                ("kin", ratio(self.kin_content[index], self.kin_words[index])),
                ("earlier_copies", self.earlier_copies[index]),
                ("other_copies", self.all_copies[index] - chance(0)),
            ],
        );
        row.add(
            "content",
            [
                ("total", self.content.total()),
                ("share_of_page", ratio(self.content.total(), words.total())),
                ("in_kin", ratio(self.kin_content[index], self.content.total())),
                ("share_before", self.content.share(&(0..index))),
                ("before", self.content.over(&(0..index))),
                ("after", self.content.over(&(index + 1..usize::MAX))),
                ("link", self.linked_content),
                ("prose", self.prose_content),
                ("core_chance", self.content.per(words, &survey.outline.elements[self.core].blocks)),
                ("core_share", self.content.share(&survey.outline.elements[self.core].blocks)),
            ],
        );
        for (name, run) in [("before", index.saturating_sub(8)..index), ("after", index + 1..index + 9)] {
            row.add(name, [("by_word", self.content.per(words, &run)), ("by_block", self.chance_sums.over(&run))]);
        }
        for (name, element) in ["parent", "grandparent", "region", "area"].into_iter().zip(survey.containers(index)) {
            let run = &survey.outline.elements[element].blocks;
            row.add(name, [("chance", self.content.per(words, run)), ("share", self.content.share(run))]);
        }
        survey.describe_relation("core", self.core, index, row);
        survey.describe_relation("frame", self.frame, index, row);
        survey.describe_alone(index, row);
    }
}
