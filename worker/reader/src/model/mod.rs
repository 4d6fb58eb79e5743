//! The fitted models. The scripts in `fit/` write them; `models/` holds them as text.

mod forest;
mod lexicon;
mod row;

use std::sync::LazyLock;

pub use forest::{Forest, logistic};
pub use lexicon::Lexicon;
pub use row::{Row, flag, ratio};

#[derive(Default)]
pub struct Models {
    /// How much a word in a class name or id speaks for content.
    pub markup_words: Lexicon,
    /// How much a word in a block's text does.
    pub text_words: Lexicon,
    /// Whether a block is content, judged from the page alone.
    pub blocks: Forest,
    /// The same, knowing what `blocks` made of the others.
    pub context: Forest,
    /// The share of sites that use a word.
    pub common_words: Lexicon,
    /// How much more than texts do, summaries use a common word.
    pub summary_affinity: Lexicon,
    /// Whether a person's summary of a text would use one of its words so many times.
    pub summary_words: Forest,
}

pub static EMBEDDED: LazyLock<Models> = LazyLock::new(|| {
    let (lexicon, forest) = ("a lexicon in models/ is well-formed", "a forest in models/ is well-formed");
    Models {
        markup_words: Lexicon::parse(include_str!("../../models/markup_words.txt")).expect(lexicon),
        text_words: Lexicon::parse(include_str!("../../models/text_words.txt")).expect(lexicon),
        blocks: Forest::parse(include_str!("../../models/blocks.txt")).expect(forest),
        context: Forest::parse(include_str!("../../models/context.txt")).expect(forest),
        common_words: Lexicon::parse(include_str!("../../models/common_words.txt")).expect(lexicon),
        summary_affinity: Lexicon::parse(include_str!("../../models/summary_affinity.txt")).expect(lexicon),
        summary_words: Forest::parse(include_str!("../../models/summary_words.txt")).expect(forest),
    }
});
