//! The first model's features for a block, which come from its text, its markup and its surroundings.

use std::ops::Range;

use super::place::Place;
use super::sums::{Groups, Sums};
use super::wording::Wording;
use crate::metadata::{Genre, Metadata};
use crate::model::{Models, Row, flag, ratio};
use crate::page::{Block, Outline, Tag};
use crate::text::word_set;

/// The measurements of a page that the features are computed from.
pub struct Survey<'a> {
    pub outline: &'a Outline<'a>,
    pub places: Vec<Place>,
    pub wordings: Vec<Wording>,
    pub words: Sums,
    /// Groups of blocks that the same part of the template made.
    pub kin: Groups,
    /// Groups of blocks with the same text.
    pub copies: Groups,
    /// The block that is most like the title.
    pub headline: usize,
    pub genre: Genre,
    link_words: Sums,
    prose: Sums,
    headings: Sums,
    images: Sums,
    /// The element with the most prose directly inside it.
    core: usize,
    kin_count: Vec<f32>,
    kin_words: Vec<f32>,
    kin_prose: Vec<f32>,
    kin_links: Vec<f32>,
    copy_count: Vec<f32>,
    earlier_copies: Vec<f32>,
}

impl<'a> Survey<'a> {
    pub fn of(outline: &'a Outline<'a>, metadata: &Metadata, models: &Models) -> Self {
        let blocks = &outline.blocks;
        let sums = |value: fn(&Block) -> f32| Sums::of(blocks.iter().map(value));
        let (words, prose) = (sums(|block| block.words), sums(Block::prose_words));
        let places = Place::of_all(outline, &words, &models.markup_words);
        let title = word_set(metadata.title.as_deref().unwrap_or_default());
        let description = word_set(metadata.description.as_deref().unwrap_or_default());
        let wordings: Vec<_> =
            blocks.iter().map(|b| Wording::of(b, &title, &description, &models.text_words)).collect();
        let kin = Groups::by(blocks.iter().map(|block| places[block.holder].path));
        let copies = Groups::by(blocks.iter().map(|block| &block.text));
        Self {
            headline: headline(blocks, &wordings),
            genre: metadata.genre,
            link_words: sums(|block| block.words * block.link_share()),
            headings: sums(|block| flag(block.tag.is_heading())),
            images: sums(|block| block.images as f32),
            core: core(outline, &places, |block| prose.over(&(block..block + 1))),
            kin_count: kin.totals(|_| 1.0),
            kin_words: kin.totals(|block| blocks[block].words),
            kin_prose: kin.totals(|block| prose.over(&(block..block + 1))),
            kin_links: kin.totals(|block| blocks[block].link_share()),
            copy_count: copies.totals(|_| 1.0),
            earlier_copies: copies.earlier(|_| 1.0),
            outline,
            places,
            wordings,
            words,
            prose,
            kin,
            copies,
        }
    }

    pub fn describe(&self, index: usize, row: &mut Row) {
        self.describe_alone(index, row);
        self.describe_neighbours(index, row);
        for (name, element) in ["parent", "grandparent", "region"].into_iter().zip(self.containers(index)) {
            self.describe_container(name, element, index, row);
        }
        self.describe_relation("core", self.core, index, row);
        self.describe_relation("headline", self.outline.blocks[self.headline].element, index, row);
    }

    /// The features that both models see.
    pub fn describe_alone(&self, index: usize, row: &mut Row) {
        let block = &self.outline.blocks[index];
        self.wordings[index].describe(block, row);
        self.places[block.element].describe(row);
        let (side, between) =
            if index < self.headline { (-1.0, index..self.headline) } else { (1.0, self.headline..index) };
        row.add(
            "position",
            [
                ("words", self.words.share(&(0..index))),
                ("prose", self.prose.share(&(0..index))),
                ("blocks_from_headline", side * between.len() as f32),
                ("prose_from_headline", side * self.prose.over(&between)),
                ("depth", self.places[block.element].depth),
            ],
        );
        row.add(
            "kin",
            [
                ("count", self.kin_count[index]),
                ("mean_words", self.kin_words[index] / self.kin_count[index]),
                ("share_of_words", ratio(self.kin_words[index], self.words.total())),
                ("share_of_prose", ratio(self.kin_prose[index], self.prose.total())),
                ("link", self.kin_links[index] / self.kin_count[index]),
                ("copies", self.copy_count[index]),
                ("earlier_copies", self.earlier_copies[index]),
            ],
        );
        row.add(
            "page",
            [
                ("prose", self.prose.total()),
                ("prose_share", ratio(self.prose.total(), self.words.total())),
                ("core_share", self.prose.share(&self.outline.elements[self.core].blocks)),
                ("article", flag(matches!(self.genre, Genre::Article | Genre::News))),
                ("news", flag(self.genre == Genre::News)),
                ("discussion", flag(self.genre == Genre::Discussion)),
                ("product", flag(self.genre == Genre::Product)),
            ],
        );
    }

    /// The elements around a block, each with more blocks than the last; then the root, endlessly.
    pub fn containers(&self, index: usize) -> impl Iterator<Item = usize> {
        let own = self.outline.blocks[index].element;
        let first = if self.outline.elements[own].blocks.len() > 1 { own } else { self.places[own].wider };
        std::iter::successors(Some(first), |&element| Some(self.places[element].wider))
    }

    fn describe_neighbours(&self, index: usize, row: &mut Row) {
        for (name, other) in [("previous", index.wrapping_sub(1)), ("next", index + 1)] {
            let block = self.outline.blocks.get(other);
            row.add(
                name,
                [
                    ("words", block.map_or(0.0, |block| block.words)),
                    ("link", block.map_or(1.0, Block::link_share)),
                    ("heading", flag(block.is_some_and(|block| block.tag.is_heading()))),
                    ("lexicon", self.wordings.get(other).map_or(0.0, |wording| wording.lexicon_score)),
                ],
            );
        }
        for (name, run) in [("before", index.saturating_sub(5)..index), ("after", index + 1..index + 6)] {
            row.add(name, [("prose", self.prose.over(&run)), ("link", self.link_words.per(&self.words, &run))]);
        }
    }

    fn describe_container(&self, name: &str, element: usize, index: usize, row: &mut Row) {
        let run = &self.outline.elements[element].blocks;
        row.add(
            name,
            [
                ("blocks", run.len() as f32),
                ("mean_words", self.words.over(run) / run.len() as f32),
                ("link", self.link_words.per(&self.words, run)),
                ("prose", self.prose.per(&self.words, run)),
                ("share_of_prose", self.prose.share(run)),
                ("headings", self.headings.over(run) / run.len() as f32),
                ("images", self.images.over(run) / run.len() as f32),
                ("position", (index - run.start) as f32 / run.len() as f32),
            ],
        );
    }

    /// How far a block is from `element` in the tree, and what the smallest element around both holds.
    pub fn describe_relation(&self, name: &str, element: usize, index: usize, row: &mut Row) {
        let target = &self.outline.elements[element].blocks;
        let covers = |run: &Range<usize>| run.start <= target.start && target.end <= run.end;
        let common = self.containers(index).find(|&outer| covers(&self.outline.elements[outer].blocks)).unwrap_or(0);
        let depth = |element: usize| self.places[element].depth;
        row.add(
            name,
            [
                ("steps_up", depth(self.outline.blocks[index].element) - depth(common)),
                ("steps_down", depth(element) - depth(common)),
                ("common_words", self.words.share(&self.outline.elements[common].blocks)),
                (
                    "blocks_past",
                    (index + 1).saturating_sub(target.end) as f32 - target.start.saturating_sub(index) as f32,
                ),
            ],
        );
    }
}

fn headline(blocks: &[Block], wordings: &[Wording]) -> usize {
    let likeness = |(block, wording): (&Block, &Wording)| {
        let rank = if block.tag == Tag::Heading(1) { 0.6 } else { 0.2 * flag(block.tag.is_heading()) };
        wording.in_title * wording.of_title + rank
    };
    first_greatest(blocks.iter().zip(wordings).map(likeness))
}

/// The element whose children, and to a lesser degree grandchildren, have the most `weight`.
pub fn core(outline: &Outline, places: &[Place], weight: impl Fn(usize) -> f32) -> usize {
    let mut scores = vec![0.0; outline.elements.len()];
    for (index, block) in outline.blocks.iter().enumerate() {
        let is_shared = outline.elements[block.element].blocks.len() > 1;
        let parent = if is_shared { block.element } else { places[block.element].wider };
        scores[parent] += weight(index);
        scores[places[parent].wider] += weight(index) / 2.0;
    }
    first_greatest(scores.into_iter())
}

fn first_greatest(values: impl Iterator<Item = f32>) -> usize {
    values.enumerate().min_by(|(_, a), (_, b)| b.total_cmp(a)).map_or(0, |(index, _)| index)
}
