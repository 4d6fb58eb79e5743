//! A run of text that a browser would set apart: a paragraph, heading, list item or cell.

use super::Tag;
use crate::text;

#[derive(Debug)]
pub struct Block {
    /// With white space as a browser shows it.
    pub text: String,
    /// The innermost element that holds all of the text.
    pub element: usize,
    /// The innermost element that is not inline, and its kind.
    pub holder: usize,
    pub tag: Tag,
    pub words: f32,
    /// Bytes of the text in each style.
    pub styled: Styles,
    pub links: u32,
    /// Images between the previous block's end and this one's.
    pub images: u32,
}

/// A count for each inline style.
#[derive(Clone, Copy, Debug, Default)]
pub struct Styles {
    pub link: u32,
    pub page_link: u32,
    pub bold: u32,
    pub italic: u32,
    pub code: u32,
}

impl Block {
    pub(super) fn empty() -> Self {
        let (text, styled) = (String::new(), Styles::default());
        Self { text, element: 0, holder: 0, tag: Tag::OtherBlock, words: 0.0, styled, links: 0, images: 0 }
    }

    pub fn share(&self, bytes: u32) -> f32 {
        (bytes as f32 / self.text.len() as f32).min(1.0)
    }

    pub fn link_share(&self) -> f32 {
        self.share(self.styled.link)
    }

    /// Words that stand in full sentences outside links.
    pub fn prose_words(&self) -> f32 {
        let is_prose = self.words >= 25.0 || (self.words >= 6.0 && text::ends_sentence(&self.text));
        if is_prose { self.words * (1.0 - self.link_share()) } else { 0.0 }
    }

    /// Adds text in the styles that are `open`.
    pub(super) fn push(&mut self, text: &str, open: Styles, verbatim: bool) {
        let before = self.text.len();
        if verbatim {
            self.text.extend(text.chars().filter(|&c| !c.is_control() || matches!(c, '\n' | '\t')));
        } else {
            text::push_squeezed(&mut self.text, text);
        }
        let added = |depth: u32| if depth > 0 { (self.text.len() - before) as u32 } else { 0 };
        self.styled = Styles {
            link: self.styled.link + added(open.link),
            page_link: self.styled.page_link + added(open.page_link),
            bold: self.styled.bold + added(open.bold),
            italic: self.styled.italic + added(open.italic),
            code: self.styled.code + added(open.code),
        };
    }

    pub(super) fn trim(&mut self) {
        self.text.truncate(self.text.trim_end().len());
        self.text.drain(..self.text.len() - self.text.trim_start_matches('\n').len());
        self.words = text::length_in_words(&self.text);
    }
}
