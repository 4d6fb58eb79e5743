//! Finds the short texts that could be a post's author or its time.

use std::hash::BuildHasher;

use html5ever::local_name;
use rustc_hash::FxBuildHasher;

use super::times;
use crate::extract::{Hint, Survey, markup_words};
use crate::page::{Element, Event, Outline, Tag};
use crate::text::{mentions, squeeze};

const MAX_LABELS: usize = 20_000;
const MAX_LABEL_BYTES: usize = 64;
/// A line of more words is text, even if it names a member or a date.
const MAX_LINE_WORDS: f32 = 24.0;
const MAX_LINE_BYTES: usize = 400;
/// How many blocks the first post's header may have.
const MAX_HEADER_BLOCKS: usize = 30;

const NOT_NAMES: [&str; 30] = [
    "by",
    "posted",
    "posted by",
    "written by",
    "said",
    "says",
    "wrote",
    "on",
    "at",
    "in",
    "reply",
    "quote",
    "share",
    "report",
    "author",
    "member",
    "members",
    "moderator",
    "admin",
    "op",
    "original poster",
    "posts",
    "joined",
    "asked",
    "answered",
    "edited",
    "follow",
    "von",
    "par",
    "por",
];

pub struct Label<'a> {
    text: &'a str,
    /// The element directly around the text.
    pub element: usize,
    pub event: usize,
    pub block: usize,
    /// How sure it is that the text is a name: 0 if it cannot be one, 1 if it could be, more if the markup says so.
    pub name_rank: u8,
    /// The same for a time.
    pub time_rank: u8,
}

/// The labels in page order, from shortly before the block `first_kept`.
pub fn find<'a>(survey: &Survey<'a>, first_kept: usize) -> Vec<Label<'a>> {
    let outline = survey.outline;
    let (mut labels, mut element, mut block) = (Vec::new(), 0, 0);
    for (event, &kind) in outline.events.iter().enumerate() {
        match kind {
            Event::Open(index) => element = index,
            Event::Close => element = outline.elements[element].parent,
            Event::BlockEnd => block += 1,
            Event::Text(text) if block + MAX_HEADER_BLOCKS >= first_kept && is_header_line(survey, block) => {
                let time_rank = |text: &str| times::rank(outline, element, text, &outline.blocks[block].text);
                let is_short = |text: &&str| (2..=MAX_LABEL_BYTES).contains(&text.len());
                for text in name_and_time(text).into_iter().filter(is_short) {
                    let time_rank = time_rank(text);
                    let name_rank = if time_rank == 0 { name_rank(outline, element, text) } else { 0 };
                    if time_rank + name_rank > 0 && labels.len() < MAX_LABELS {
                        labels.push(Label { text, element, event, block, name_rank, time_rank });
                    }
                }
            }
            _ => {}
        }
    }
    labels
}

/// Cuts a text such as "tern · 3 May 2024" in two. Any other text comes back whole, with an empty one.
fn name_and_time(text: &str) -> [&str; 2] {
    let trim = |text| str::trim_matches(text, |c: char| c.is_whitespace() || "·•»|,:–—-".contains(c));
    let text = trim(text);
    if !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return [text, ""];
    }
    let mut cuts =
        [" · ", " • ", " | ", " on ", " - ", " – ", " — ", ", "].into_iter().filter_map(|gap| text.split_once(gap));
    let cut = cuts.find(|(name, time)| !times::is_part_of_time(name) && times::rank_of_text(time) > 0);
    cut.map_or([text, ""], |(name, time)| [trim(name), trim(time)])
}

/// The first of the likeliest names.
pub fn best_name<'a>(labels: &'a [Label<'a>]) -> Option<&'a Label<'a>> {
    labels.iter().filter(|label| label.name_rank > 0).rev().max_by_key(|label| label.name_rank)
}

/// The first of the likeliest times.
pub fn best_time<'a>(labels: &'a [Label<'a>]) -> Option<&'a Label<'a>> {
    labels.iter().filter(|label| label.time_rank > 0).rev().max_by_key(|label| label.time_rank)
}

impl Label<'_> {
    pub fn name(&self) -> String {
        squeeze(bare_name(self.text))
    }

    pub fn time(&self, outline: &Outline) -> String {
        times::lasting_form(outline, self.element, self.text)
    }

    pub fn is_time_element(&self) -> bool {
        self.time_rank == times::TIME_ELEMENT
    }

    /// Equal for labels that the same part of a template made.
    pub fn kind(&self, outline: &Outline) -> u64 {
        let [own, parent] = [self.element, outline.elements[self.element].parent].map(|index| &outline.elements[index]);
        FxBuildHasher.hash_one((self.name_rank, self.time_rank > 0, template_key(own), template_key(parent)))
    }
}

/// An element's name and first class, without the numbers that differ from post to post.
pub fn template_key<'a>(element: &Element<'a>) -> (&'a str, &'a str) {
    let class = element.attribute(local_name!("class")).unwrap_or_default().trim_start();
    (element.node.name(), class.split(|c: char| c.is_whitespace() || c.is_ascii_digit()).next().unwrap_or_default())
}

pub fn is_profile_link(target: &str) -> bool {
    mentions(target, "/u/|/user/|/users/|member|profile|user?id=|/people/|/@|showuser")
}

fn is_header_line(survey: &Survey, block: usize) -> bool {
    survey.outline.blocks.get(block).is_some_and(|block| {
        let is_in = |hint| survey.places[block.element].hinted(hint).is_some_and(|share| share < 0.5);
        block.words <= MAX_LINE_WORDS
            && block.text.len() <= MAX_LINE_BYTES
            && !is_in(Hint::Quote)
            && !is_in(Hint::Navigation)
    })
}

/// `tern` for "Posted by tern on" and for "tern wrote".
fn bare_name(text: &str) -> &str {
    let name = ["Posted by ", "By ", "by "].iter().find_map(|by| text.strip_prefix(by)).unwrap_or(text);
    let name = name.strip_suffix(" on").unwrap_or(name);
    [" wrote", " says", " said"].iter().find_map(|verb| name.strip_suffix(verb)).unwrap_or(name)
}

fn name_rank(outline: &Outline, element: usize, text: &str) -> u8 {
    let text = bare_name(text);
    let could_be_name = text.len() <= 48
        && text.contains(char::is_alphabetic)
        && !text.starts_with(['#', '@', '(', '{'])
        && !text.ends_with(['?', '!'])
        && !text.contains(": ")
        && text.split(' ').nth(4).is_none()
        && text.split_once(' ').is_none_or(|(first, _)| first.contains(char::is_alphabetic))
        && !NOT_NAMES.iter().any(|word| word.eq_ignore_ascii_case(text));
    if !could_be_name {
        return 0;
    }
    let around = || outline.ancestors(element).map(|index| &outline.elements[index]);
    let mut properties = around().take(5).enumerate().filter_map(|(steps, element)| {
        element.attribute(local_name!("itemprop")).filter(|&name| name != "url").map(|name| (steps, name))
    });
    let is_link = outline.elements[element].tag == Tag::Link;
    let is_declared = match properties.next() {
        Some((_, "name")) => properties.next().is_some_and(|(_, name)| name.contains("author")),
        property => property.is_some_and(|(steps, name)| steps <= usize::from(is_link) && name.contains("author")),
    };
    if is_declared { 5 } else { around().take(2).map(markup_rank).max().unwrap_or(1) }
}

/// How strongly an element's link target or classes say that the text inside it is an author's name.
fn markup_rank(element: &Element) -> u8 {
    if element.attribute(local_name!("href")).is_some_and(is_profile_link) {
        return 4;
    }
    let weight = |word: &str| {
        let is_any = |names: &[&str]| word.len() >= 4 && names.iter().any(|name| name.eq_ignore_ascii_case(word));
        2 * u8::from(is_any(&["username", "nickname", "nick", "author", "poster", "creator"]))
            + u8::from(is_any(&["user", "name", "byline", "member"]))
    };
    1 + markup_words(element).map(weight).sum::<u8>().min(2)
}
