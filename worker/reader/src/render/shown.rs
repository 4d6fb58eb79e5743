//! The blocks that the article's HTML shows, and what follows from that for the elements around them.

use crate::page::{Element, Outline};

#[derive(Clone, Copy)]
pub struct Shown<'a> {
    pub outline: &'a Outline<'a>,
    pub blocks: &'a [bool],
}

impl Shown<'_> {
    pub fn has(self, block: usize) -> bool {
        self.blocks.get(block) == Some(&true)
    }

    pub fn has_any_of(self, element: usize) -> bool {
        self.outline.elements[element].blocks.clone().take(32).any(|block| self.blocks[block])
    }

    /// Whether a picture or video is among shown text. One in a figure is judged by what is around the figure.
    pub fn surrounds(self, media: usize) -> bool {
        let block = self.outline.block_at(self.outline.elements[media].events.start);
        let mut around = self.outline.ancestors(media).map(|index| &self.outline.elements[index]);
        let has_text = |element: &&Element| element.blocks.len() > usize::from(element.node.name() == "figure") * 2;
        (block.saturating_sub(2)..block + 3).any(|nearby| self.has(nearby))
            && around.find(has_text).is_some_and(|element| self.has_most_of(element))
    }

    fn has_most_of(self, element: &Element) -> bool {
        let signed_words =
            |block: usize| self.outline.blocks[block].words * if self.blocks[block] { 1.0 } else { -1.0 };
        element.blocks.clone().take(64).map(signed_words).sum::<f32>() > 0.0
    }
}
