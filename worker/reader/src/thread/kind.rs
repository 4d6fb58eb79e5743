//! Tells a thread from other pages with repeated names and times: comments under an article, teasers and reviews.

use std::ops::Range;

use html5ever::local_name;
use rustc_hash::FxHashSet;

use super::labels::{Label, is_profile_link};
use super::prose;
use super::split::Section;
use crate::extract::{Hint, Survey, markup_words};
use crate::metadata::{Genre, Metadata};
use crate::page::{Element, Tag};

/// Words in a URL or in markup that show a page to be part of a forum.
const FORUM_WORDS: &str = "forum forums thread threads viewtopic showthread discuss discussion question questions";

/// Whether the sections are a thread, on a page that does not declare what it is. `opening` is the content before them.
pub fn is_conversation(
    survey: &Survey,
    metadata: &Metadata,
    sections: &[Section],
    opening: Option<&Range<usize>>,
    kept: &[bool],
) -> bool {
    let outline = survey.outline;
    let authors: FxHashSet<String> = sections.iter().filter_map(|section| section.author.map(Label::name)).collect();
    let markup_around = |element, levels| {
        outline.ancestors(element).take(levels).flat_map(|index| markup_words(&outline.elements[index]))
    };
    let is_forum_word = |word: &str| FORUM_WORDS.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let has_forum_url = metadata.base_url.iter().flat_map(|url| url.as_str().split(['/', '.', '?'])).any(is_forum_word);
    if authors.len() + usize::from(opening.is_some()) < 2 {
        return false;
    }
    if has_forum_url {
        return true;
    }
    if let Some(opening) = opening {
        let has_forum_markup = markup_around(outline.blocks[opening.start].element, 6).any(is_forum_word);
        let replies = outline.block_at(sections[0].events.start)..kept.len();
        let has_replies = prose(survey, replies, |index| kept[index]) > 0.0;
        return metadata.genre == Genre::Unknown
            && (has_forum_markup || (has_replies && is_by_a_member(survey, opening)));
    }
    let is_in = |hint| survey.places[sections[0].element].hinted(hint).is_some();
    let names_are_marked = sections.iter().all(|section| section.author.is_some_and(|label| label.name_rank > 1));
    let times_are_marked = sections.iter().all(|section| section.time.is_some_and(Label::is_time_element));
    let have_times = sections.iter().filter(|section| section.time.is_some()).count() * 2 > sections.len();
    let are_reviews = markup_around(sections[0].element, 3).any(|word| word.to_lowercase().starts_with("review"));
    // An article and the box on its author are two sections with a name each.
    let is_article = sections.len() == 2
        && outline.blocks_in(&sections[0].events).contains(&survey.headline)
        && outline.blocks[survey.headline].tag == Tag::Heading(1);
    let are_posts = is_in(Hint::Post) || is_in(Hint::Comment) || (have_times && (names_are_marked || times_are_marked));
    are_posts && !are_reviews && !is_article
}

/// Where members post, the opening post has a link to its author's profile, as the replies do.
fn is_by_a_member(survey: &Survey, opening: &Range<usize>) -> bool {
    let outline = survey.outline;
    let first = survey.headline.min(opening.start).saturating_sub(6);
    let header = outline.elements_in(&(outline.block_ends[first]..outline.block_ends[opening.start]));
    outline.elements[header].iter().filter_map(|element| element.attribute(local_name!("href"))).any(is_profile_link)
}

/// Whether most sections have a title of their own, as teasers and reviews do.
pub fn are_teasers(survey: &Survey, sections: &[Section]) -> bool {
    let titles: FxHashSet<String> = sections.iter().filter_map(|section| own_title(survey, section)).collect();
    titles.len() >= 2 && titles.len() * 2 > sections.len()
}

/// A heading or a long link before a section's text that is not its author, its time or the page's title.
fn own_title(survey: &Survey, section: &Section) -> Option<String> {
    let outline = survey.outline;
    let first_prose = outline.blocks_in(&section.events).find(|&index| outline.blocks[index].prose_words() > 5.0);
    let is_in_header =
        |element: &Element| first_prose.is_none_or(|prose| outline.block_at(element.events.start) < prose);
    let header = outline.elements_in(&section.events).take(100).take_while(|&at| is_in_header(&outline.elements[at]));
    header.into_iter().find_map(|index| {
        let element = &outline.elements[index];
        let min_words = match element.attribute(local_name!("href")) {
            _ if element.tag.is_heading() => 2,
            Some(target) if !target.contains('#') && !is_profile_link(target) => 3,
            _ => return None,
        };
        let has_label = section.author.iter().chain(&section.time).any(|label| element.events.contains(&label.event));
        let wording = survey.wordings.get(outline.block_at(element.events.start))?;
        let is_page_title = wording.of_title > 0.8 || wording.in_title > 0.8;
        let is_rank = markup_words(element).any(|word| word.eq_ignore_ascii_case("user"));
        let title = outline.text_of(index);
        (!has_label && !is_page_title && !is_rank && title.split(' ').count() >= min_words).then_some(title)
    })
}
