//! Finds the answer that the page marks as accepted.

use html5ever::local_name;

use super::split::Section;
use super::{Post, starts_like};
use crate::extract::Survey;
use crate::metadata::Metadata;
use crate::page::Element;
use crate::text::mentions;

const CLASSES: &str = "accepted|Accepted|solution|Solution|solved|best-answer|bestAnswer|best_answer|correct-answer";
const BADGES: [&str; 6] =
    ["accepted answer", "accepted solution", "accepted", "best answer", "solution", "marked as answer"];

/// Sets `is_accepted` on at most one of `posts`, which correspond to `sections`.
///
/// A sign counts only if exactly one answer has it, because templates put a hidden badge in every answer.
pub fn mark(survey: &Survey, metadata: &Metadata, sections: &[Section], posts: &mut [Post], first_is_question: bool) {
    let outline = survey.outline;
    let has_element = |at: usize, test: fn(&Element) -> bool| {
        let inside = outline.elements_in(&sections[at].events);
        let outside_body = inside.filter(|&index| !posts[at].events.contains(&outline.elements[index].events.start));
        outside_body.chain([sections[at].element]).any(|index| test(&outline.elements[index]))
    };
    let in_microdata =
        |at| has_element(at, |e| e.attribute(local_name!("itemprop")).is_some_and(|p| p.contains("acceptedAnswer")));
    let in_class = |at| has_element(at, has_accepted_class);
    let in_linked_data = |at: usize| starts_like(survey, &posts[at], metadata.accepted_answer.as_deref());
    let in_badge = |at: usize| {
        outline.blocks[outline.blocks_in(&sections[at].events)].iter().any(|block| {
            let line = block.text.trim_matches(|c: char| !c.is_alphabetic());
            !block.tag.is_heading() && BADGES.iter().any(|badge| badge.eq_ignore_ascii_case(line))
        })
    };
    let signs: [&dyn Fn(usize) -> bool; 4] = [&in_microdata, &in_linked_data, &in_class, &in_badge];
    let accepted = signs.iter().find_map(|has_sign| {
        let mut answers = (usize::from(first_is_question)..posts.len()).filter(|&at| has_sign(at));
        answers.next().filter(|_| answers.next().is_none())
    });
    if let Some(at) = accepted {
        posts[at].is_accepted = true;
    }
}

fn has_accepted_class(element: &Element) -> bool {
    let mut classes = element.attribute(local_name!("class")).unwrap_or_default().split(' ');
    classes.any(|class| mentions(class, CLASSES) && !mentions(class, "not|unaccepted|unsolved|resolution"))
}
