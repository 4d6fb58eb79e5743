//! Summarises a page or a text in up to three of its own sentences.
//!
//! 1. `source` describes the paragraphs, and `sentence` splits the start of the text and the descriptions.
//! 2. `rating` predicts which words a written summary would use, and how well each promising sentence reads.
//! 3. `select` finds the sentences that have the most of those words for their length and that read well together.
//! 4. `compose` applies that to prose, to a thread or to a listing.

mod compose;
mod dateline;
mod fallback;
mod labels;
mod listing;
mod rating;
mod select;
mod sentence;
mod source;
mod tidy;

use compose::Composer;
use labels::Label;
pub use listing::Listing;
use rating::Candidate;
pub use rating::{Coverage, Shortlist, Vocabulary, terms};
use select::Selector;
pub use sentence::opening;
use sentence::{Ending, Sentence};
pub use source::{MAX_PASSAGES, Passage, Role, Source};

use crate::model::Models;

/// A summary has up to 60 words, but a lone sentence may have this many, since a text may have no shorter one.
const MAX_LONE_WORDS: f32 = 100.0;

pub fn summarise(source: &Source, models: &Models) -> Option<String> {
    let sentences = opening(source);
    let coverage = Coverage::of(Vocabulary::of(source, &sentences, models), models);
    let listing = Listing::of(source, models);
    let candidates = Shortlist::of(source, &sentences, &coverage, &listing, models).rate();
    let selector = Selector::new(source, &sentences, &coverage);
    let mut composer = Composer { source, sentences: &sentences, candidates, selector };
    let summary = if source.is_thread() {
        composer.thread()
    } else if listing.chance >= 0.5 {
        composer.listing(&listing)
    } else {
        composer.prose()
    };
    summary.or_else(|| fallback::summary(source, &sentences))
}
