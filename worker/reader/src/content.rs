//! Decides which of a page's blocks are its content.

use crate::extract::{self, Survey};
use crate::metadata::Metadata;
use crate::model::Models;
use crate::page::Outline;
use crate::thread::{self, Thread};
use crate::{Unreadable, walls};

pub struct Content<'a> {
    pub survey: Survey<'a>,
    /// For each block, the probability that it is content.
    pub chances: Vec<f32>,
    pub kept: Vec<bool>,
    pub thread: Option<Thread>,
}

impl<'a> Content<'a> {
    /// Fails if the page is only a notice, such as a check for robots.
    pub fn of(outline: &'a Outline<'a>, metadata: &Metadata, models: &Models) -> Result<Self, Unreadable> {
        let survey = Survey::of(outline, metadata, models);
        let notices = walls::notices(&survey);
        let mut chances = extract::chances(&survey, models);
        chances.iter_mut().zip(&notices).filter(|(_, notice)| notice.is_some()).for_each(|(chance, _)| *chance = 0.0);
        let mut kept = extract::choose(&survey, &chances);
        walls::check(&survey, metadata, &notices, &kept)?;
        let thread = thread::find(&survey, metadata, &mut kept);
        Ok(Self { survey, chances, kept, thread })
    }

    /// Whether the content is no more than a sentence or two.
    pub fn is_nearly_empty(&self) -> bool {
        let kept = || self.survey.outline.blocks.iter().zip(&self.kept).filter(|&(_, &keep)| keep);
        kept().map(|(block, _)| block.prose_words()).sum::<f32>() < 30.0
            && kept().map(|(block, _)| block.words).sum::<f32>() < 80.0
    }
}
