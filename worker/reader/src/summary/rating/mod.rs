//! Uses the fitted models to rate a source's words, and then its most promising sentences.

mod coverage;
mod cues;
mod features;
mod shortlist;
mod vocabulary;
mod word;

pub use coverage::Coverage;
pub use features::terms;
pub use shortlist::{Candidate, Shortlist};
pub use vocabulary::Vocabulary;
use word::Word;
