//! Separates what each author wrote from the profile, signature and buttons around it.

use html5ever::local_name;
use rustc_hash::FxHashMap;

use super::Post;
use super::labels::{Label, template_key};
use super::split::Section;
use crate::extract::{Hint, Sums, Survey};
use crate::page::{Block, Element, Tag};
use crate::text::ends_sentence;

/// Returns a post for each section, and sets `in_posts` for the blocks of their bodies.
pub fn posts(survey: &Survey, sections: &[Section], kept: &[bool], in_posts: &mut [bool]) -> Vec<Post> {
    let outline = survey.outline;
    let mut is_content = vec![false; kept.len()];
    for section in sections {
        let is_header = |index: usize| {
            header(section).any(|label| label.block == index) && outline.blocks[index].prose_words() == 0.0
        };
        let blocks = outline.blocks_in(&section.events).filter(|&index| !is_header(index));
        let has_kept = blocks.clone().any(|index| kept[index]);
        for index in blocks {
            is_content[index] = if has_kept { kept[index] } else { is_sentence(&outline.blocks[index]) };
        }
    }
    let bodies = body_elements(survey, sections, &is_content);
    let post = |(section, body): (&Section, Option<&Element>)| {
        let events = body.map_or(&section.events, |body| &body.events).clone();
        let blocks = outline.blocks_in(&events);
        for index in blocks.clone() {
            in_posts[index] = is_content[index] || body.is_some_and(|body| is_written_by_author(survey, body, index));
        }
        let (author, time) = (section.author.map(Label::name), section.time.map(|label| label.time(outline)));
        Post { author, time, blocks, events, is_accepted: false }
    };
    sections.iter().zip(bodies).map(post).collect()
}

/// Whether a block could be a reply, however short, that the model dropped.
fn is_sentence(block: &Block) -> bool {
    block.prose_words() > 0.0 || (block.links == 0 && block.tag != Tag::Control && ends_sentence(&block.text))
}

fn header<'a>(section: &Section<'a>) -> impl Iterator<Item = &'a Label<'a>> {
    section.author.into_iter().chain(section.time)
}

/// For each section, the element that holds its body: of the kind that holds the most content and the least else over
/// all sections. If no kind holds nearly all the content, the template has no such element.
fn body_elements<'a>(survey: &'a Survey, sections: &[Section], is_content: &[bool]) -> Vec<Option<&'a Element<'a>>> {
    let outline = survey.outline;
    let words = |other: f32| {
        Sums::of(outline.blocks.iter().zip(is_content).map(|(block, &yes)| block.words * if yes { 1.0 } else { other }))
    };
    let (content, gain) = (words(0.0), words(-0.3));
    let best_of_each_kind = |section: &Section| {
        let mut best: FxHashMap<_, &Element> = FxHashMap::default();
        for element in &outline.elements[outline.elements_in(&section.events)] {
            let is_container = matches!(element.tag, Tag::OtherBlock | Tag::Cell | Tag::Definition);
            let is_inside = !element.blocks.is_empty() && element.events.end <= section.events.end;
            if is_container && is_inside && !header(section).any(|label| element.events.contains(&label.event)) {
                let rival = best.entry(template_key(element)).or_insert(element);
                if gain.over(&element.blocks) > gain.over(&rival.blocks) {
                    *rival = element;
                }
            }
        }
        best
    };
    let candidates: Vec<_> = sections.iter().map(best_of_each_kind).collect();
    let mut totals: FxHashMap<_, (f32, f32, usize)> = FxHashMap::default();
    for (kind, element) in candidates.iter().flatten() {
        let is_declared = element.attribute(local_name!("itemprop")) == Some("text");
        let (score, covered, start) = totals.entry(*kind).or_default();
        *score += gain.over(&element.blocks) * if is_declared { 1.1 } else { 1.0 };
        *covered += content.over(&element.blocks);
        *start = element.events.start.max(*start);
    }
    // Of nested elements with the same blocks, the innermost wins.
    let best = totals.iter().max_by(|(_, a), (_, b)| a.0.total_cmp(&b.0).then(a.2.cmp(&b.2)));
    let kind = best.filter(|(_, (_, covered, _))| *covered >= 0.75 * content.total()).map(|(kind, _)| kind);
    let is_container = |(name, _): &&(&str, &str)| !matches!(*name, "ul" | "ol" | "figure");
    candidates.iter().map(|of_kind| of_kind.get(kind.filter(is_container)?).copied()).collect()
}

/// Whether a block that the model dropped from a post's body belongs to it all the same.
fn is_written_by_author(survey: &Survey, body: &Element, index: usize) -> bool {
    let outline = survey.outline;
    let block = &outline.blocks[index];
    let mut inside_body =
        outline.ancestors(block.element).take_while(|&at| outline.elements[at].events.start > body.events.start);
    let others = [Hint::Hidden, Hint::Promotion, Hint::Byline, Hint::Form, Hint::Sharing, Hint::Quote];
    block.tag != Tag::Control
        && block.link_share() < 0.8
        && !inside_body.any(|at| others.iter().any(|&hint| survey.places[at].hints.contains(hint)))
}
