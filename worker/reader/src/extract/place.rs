//! An element's position in the page, and the hints and scores that it inherits from its ancestors.

use std::hash::BuildHasher;

use html5ever::local_name;
use rustc_hash::FxBuildHasher;

use super::hints::{HINT_WORDS, Hint, Hints, markup_words};
use super::sums::Sums;
use crate::model::{Lexicon, Row};
use crate::page::{Element, Outline, attribute};
use crate::text::key;

#[derive(Clone, Default)]
pub struct Place {
    /// The nearest element around this one that holds more blocks.
    pub wider: usize,
    /// Equal for elements that the same part of a template made.
    pub path: u64,
    pub depth: f32,
    /// The hints of the element itself.
    pub hints: Hints,
    /// For each hint, 1 plus the percentage of the page's words in the nearest element with that hint, or 0 if none.
    hinted: [u8; HINT_WORDS.len()],
    /// The lexicon's scores for the markup of the element and its ancestors: a sum weighted towards the nearest, a
    /// plain sum, the lowest and the highest.
    near: f32,
    sum: f32,
    worst: f32,
    best: f32,
}

impl Place {
    /// Returns a place for each element. Elements without blocks get the default.
    pub fn of_all(outline: &Outline, words: &Sums, lexicon: &Lexicon) -> Vec<Self> {
        let mut places = vec![Self::default(); outline.elements.len()];
        for (index, element) in outline.elements.iter().enumerate().filter(|(_, element)| !element.blocks.is_empty()) {
            let mut place = places[element.parent].clone();
            if outline.elements[element.parent].blocks != element.blocks {
                place.wider = element.parent;
                place.depth += 1.0;
            }
            // The classes of `<html>` and `<body>` describe the site's layout, not a part of it.
            if element.parent != 0 {
                place.enter(element, words.share(&element.blocks), lexicon);
            }
            places[index] = place;
        }
        places
    }

    fn enter(&mut self, element: &Element, share: f32, lexicon: &Lexicon) {
        let (mut hints, mut score, mut count) = (Hints::default(), 0.0, 0.0_f32);
        for word in markup_words(element).map(key) {
            hints = hints.with(Hints::of_word(word));
            score += lexicon.get(word);
            count += 1.0;
        }
        score /= count.sqrt();
        self.hints = hints;
        for (hint, _) in HINT_WORDS.into_iter().filter(|&(hint, _)| hints.contains(hint)) {
            self.hinted[hint as usize] = 1 + (share * 100.0) as u8;
        }
        self.near = self.near / 2.0 + score;
        self.sum += score;
        self.worst = self.worst.min(score);
        self.best = self.best.max(score);
        if !element.tag.is_inline() {
            let class = attribute(element.node, local_name!("class")).unwrap_or_default();
            let stem = class.split(|c: char| c == ' ' || c.is_ascii_digit()).next();
            self.path = FxBuildHasher.hash_one((self.path, element.tag, stem));
        }
    }

    /// The share of the page's words in the nearest element with this hint, if there is one.
    pub fn hinted(&self, hint: Hint) -> Option<f32> {
        self.hinted[hint as usize].checked_sub(1).map(|percent| f32::from(percent) / 100.0)
    }

    pub fn describe(&self, row: &mut Row) {
        row.add("markup", [("near", self.near), ("sum", self.sum), ("worst", self.worst), ("best", self.best)]);
        row.add("in", HINT_WORDS.map(|(hint, _)| (hint, f32::from(self.hinted[hint as usize]))));
    }
}
