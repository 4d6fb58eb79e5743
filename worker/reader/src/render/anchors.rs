//! Links to other places in the same page, such as footnotes and headings.

use std::borrow::Cow;
use std::ops::Range;

use html5ever::local_name;
use percent_encoding::percent_decode_str;
use rustc_hash::FxHashMap;
use url::{Position, Url};

use crate::metadata::Metadata;
use crate::page::{Element, Outline, Tag};

const MAX_LINKS: usize = 20_000;
/// A note of more blocks is probably a whole section.
const MAX_NOTE_BLOCKS: usize = 8;

/// For each link to a place in the page, the element there. Both are indexes of elements.
pub struct PageLinks(Vec<(usize, usize)>);

/// The links within the page whose both ends are shown.
#[derive(Default)]
pub struct Anchors {
    /// For each link, the id of its target.
    pub targets: FxHashMap<usize, String>,
    /// For each target, its id.
    pub ids: FxHashMap<usize, String>,
}

impl PageLinks {
    pub fn of(outline: &Outline, metadata: &Metadata) -> Self {
        let elements = || outline.elements.iter().enumerate();
        let links = elements().filter(|(_, element)| element.tag == Tag::Link).take(MAX_LINKS);
        let links: Vec<_> = links.filter_map(|(index, link)| Some((index, fragment(link, metadata)?))).collect();
        if links.is_empty() {
            return Self(Vec::new());
        }
        let mut targets: FxHashMap<&str, Option<usize>> = links.iter().map(|(_, name)| (&**name, None)).collect();
        for (index, element) in elements() {
            // Markdown renderers put this prefix before ids, but not before the links to them.
            for name in names(element).map(|name| name.strip_prefix("user-content-").unwrap_or(name)) {
                targets.get_mut(name).map(|target| target.get_or_insert(index));
            }
        }
        Self(links.iter().filter_map(|(link, name)| Some((*link, targets[&**name]?))).collect())
    }

    /// Adds to `shown` the notes that its footnote marks point at.
    pub fn show_notes(&self, outline: &Outline, shown: &mut [bool]) {
        for &(link, note) in self.0.iter().filter(|(link, note)| outline.elements[*link].is_note_mark && note > link) {
            if shown.get(outline.block_at(outline.elements[link].events.start)) == Some(&true) {
                shown[note_blocks(outline, &outline.elements[note])].fill(true);
            }
        }
    }

    /// `written` are the ranges of events that will be written, in order.
    pub fn anchors(&self, outline: &Outline, shown: &[bool], written: &[Range<usize>]) -> Anchors {
        let is_shown = |index: usize| {
            let element = &outline.elements[index];
            let start = element.events.start - 1;
            let range = written.get(written.partition_point(|range| range.end <= start));
            let mut blocks = element.blocks.clone().take(4).chain([outline.block_at(start)]);
            range.is_some_and(|range| range.contains(&start)) && blocks.any(|block| shown.get(block) == Some(&true))
        };
        let mut anchors = Anchors::default();
        for &(link, target) in self.0.iter().filter(|&&(link, target)| is_shown(link) && is_shown(target)) {
            let is_plain = |name: &&str| {
                name.len() <= 80
                    && name.starts_with(|c: char| c.is_ascii_alphabetic())
                    && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
            };
            let name = names(&outline.elements[target]).next().filter(is_plain);
            let id = name.map_or_else(|| format!("article-{target}"), |name| format!("article-{name}"));
            anchors.targets.insert(link, id.clone());
            anchors.ids.insert(target, id);
        }
        anchors
    }
}

/// The name of the place that a link points at, if that is in this page.
fn fragment<'a>(link: &Element<'a>, metadata: &Metadata) -> Option<Cow<'a, str>> {
    let (address, name) = link.attribute(local_name!("href"))?.trim().split_once('#')?;
    let is_this_page = || {
        let Ok(target) = Url::options().base_url(metadata.base_url.as_ref()).parse(address) else { return false };
        let mut own = [&metadata.base_url, &metadata.canonical_url].into_iter().flatten();
        own.any(|own| own[..Position::AfterQuery] == target[..Position::AfterQuery])
    };
    let name = name.strip_prefix("user-content-").unwrap_or(name);
    (!name.is_empty() && (address.is_empty() || is_this_page())).then(|| percent_decode_str(name).decode_utf8_lossy())
}

fn names<'a>(element: &Element<'a>) -> impl Iterator<Item = &'a str> {
    let name = if element.tag == Tag::Link { element.attribute(local_name!("name")) } else { None };
    element.attribute(local_name!("id")).into_iter().chain(name)
}

fn note_blocks(outline: &Outline, target: &Element) -> Range<usize> {
    let first = outline.block_at(target.events.start);
    let is_only_a_number = outline.blocks.get(first).is_some_and(|block| block.text.len() <= 5);
    match target.blocks.len() {
        0 | 1 => first..(first + 1 + usize::from(is_only_a_number)).min(outline.blocks.len()),
        2..=MAX_NOTE_BLOCKS => target.blocks.clone(),
        _ => 0..0,
    }
}
