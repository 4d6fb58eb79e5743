//! Measurements of a whole page, which tell an article from a product, a listing or a thread.

use crate::extract::Survey;
use crate::metadata::{Genre, Metadata};
use crate::model::{Row, flag, ratio};
use crate::page::{Block, Tag};

/// For plain text, everything is zero.
#[derive(Clone, Copy, Default)]
pub struct Profile {
    pub is_page: bool,
    genre: Genre,
    declares_listing: bool,
    has_date: bool,
    has_author: bool,
    /// The main content's length, and the shares of its words that are in full sentences, in links and in code.
    words: f32,
    prose: f32,
    links: f32,
    code: f32,
    words_per_block: f32,
    /// The share of the main content's blocks that are headings.
    headings: f32,
    /// How many short blocks on the whole page hold a price.
    prices: f32,
    /// The share of the whole page's words that are main content.
    content: f32,
    /// How many segments the path of the page's canonical URL has, or -1 if there is no such URL.
    path_depth: f32,
}

impl Profile {
    pub fn of(survey: &Survey, metadata: &Metadata, kept: &[bool]) -> Self {
        let blocks = &survey.outline.blocks;
        let content = || blocks.iter().zip(kept).filter(|&(_, &keep)| keep).map(|(block, _)| block);
        let sum = |value: fn(&Block) -> f32| content().map(value).sum::<f32>();
        let (words, count) = (sum(|block| block.words), sum(|_| 1.0));
        let is_price = |block: &&Block| block.text.len() < 40 && block.text.contains(['$', '€', '£', '¥', '₹', '₽']);
        let segments = metadata.canonical_url.as_ref().and_then(|url| url.path_segments());
        Self {
            is_page: true,
            genre: metadata.genre,
            declares_listing: metadata.is_listing,
            has_date: metadata.published.is_some(),
            has_author: metadata.author.is_some(),
            words,
            prose: ratio(sum(Block::prose_words), words),
            links: ratio(sum(|block| block.words * block.link_share()), words),
            code: ratio(sum(|block| block.words * flag(block.tag == Tag::Preformatted)), words),
            words_per_block: ratio(words, count),
            headings: ratio(sum(|block| flag(block.tag.is_heading())), count),
            prices: blocks.iter().filter(is_price).count() as f32,
            content: ratio(words, survey.words.total()),
            path_depth: segments.map_or(-1.0, |segments| segments.filter(|part| !part.is_empty()).count() as f32),
        }
    }

    pub fn is_news(&self) -> bool {
        self.genre == Genre::News
    }

    pub fn describe(&self, row: &mut Row) {
        row.add(
            "page",
            [
                ("is_page", flag(self.is_page)),
                ("article", flag(matches!(self.genre, Genre::Article | Genre::News))),
                ("news", flag(self.genre == Genre::News)),
                ("product", flag(self.genre == Genre::Product)),
                ("discussion", flag(self.genre == Genre::Discussion)),
                ("listing", flag(self.declares_listing)),
                ("has_date", flag(self.has_date)),
                ("has_author", flag(self.has_author)),
                ("words", self.words),
                ("prose", self.prose),
                ("links", self.links),
                ("code", self.code),
                ("words_per_block", self.words_per_block),
                ("headings", self.headings),
                ("prices", self.prices),
                ("content", self.content),
                ("path_depth", self.path_depth),
            ],
        );
    }
}
