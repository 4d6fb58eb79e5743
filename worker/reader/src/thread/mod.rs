//! Recognises a forum thread or a question with answers, and finds its posts.
//!
//! Every post repeats the same markup for its author's name and its time. So `labels` finds the short texts that could
//! be names or times, `split` cuts the page at the kind of label that fits best, and `body` finds what each author
//! wrote. `kind` decides whether the result is a thread, since comments, reviews and teasers look similar.

mod accepted;
mod body;
mod kind;
mod labels;
mod split;
mod times;

use std::ops::Range;

use self::labels::Label;
use crate::extract::{Hint, Survey};
use crate::metadata::{Genre, Metadata};
use crate::text::words;

/// At least two posts, in page order. The first is the opening post.
pub struct Thread {
    pub posts: Vec<Post>,
}

pub struct Post {
    pub author: Option<String>,
    /// As the page shows it, or as a date where the page says "2 days ago".
    pub time: Option<String>,
    /// The body's blocks. Some of them may not be kept.
    pub blocks: Range<usize>,
    /// The body's events.
    pub events: Range<usize>,
    /// Whether the page marks this post as the accepted answer.
    pub is_accepted: bool,
}

impl Thread {
    /// Adds the quotations in the posts to `shown`. They mostly repeat other posts, so the text does without them.
    pub fn show_quotations(&self, survey: &Survey, shown: &mut [bool]) {
        for index in self.posts.iter().flat_map(|post| post.blocks.clone()) {
            shown[index] |= is_quotation(survey, index) && survey.outline.blocks[index].link_share() < 1.0;
        }
    }
}

fn is_quotation(survey: &Survey, block: usize) -> bool {
    survey.places[survey.outline.blocks[block].element].hinted(Hint::Quote).is_some()
}

/// Returns the page's thread, if it is one, and then changes `kept` to hold the posts' bodies and nothing else.
pub fn find(survey: &Survey, metadata: &Metadata, kept: &mut [bool]) -> Option<Thread> {
    if !metadata.is_discussion && matches!(metadata.genre, Genre::News | Genre::Product) {
        return None;
    }
    let labels = labels::find(survey, kept.iter().position(|&keep| keep)?);
    let sections = split::sections(survey, &labels, kept, metadata.is_discussion)?;
    let opening = opening_blocks(survey, kept, survey.outline.block_at(sections.first()?.events.start));
    let is_thread =
        metadata.is_discussion || kind::is_conversation(survey, metadata, &sections, opening.as_ref(), kept);
    if !is_thread || kind::are_teasers(survey, &sections) {
        return None;
    }

    let mut in_posts = vec![false; kept.len()];
    let mut posts = body::posts(survey, &sections, kept, &mut in_posts);
    // A forum may put a notice or a digest above the opening post.
    let opening = opening.filter(|_| !starts_like(survey, &posts[0], metadata.question.as_deref()));
    accepted::mark(survey, metadata, &sections, &mut posts, opening.is_none());
    posts.retain(|post| in_posts[post.blocks.clone()].contains(&true));
    if let Some(blocks) = opening {
        in_posts[blocks.clone()].copy_from_slice(&kept[blocks.clone()]);
        posts.insert(0, opening_post(survey, metadata, &labels, blocks, &mut in_posts));
    }
    let from_first_post = posts.first()?.blocks.start..kept.len();
    let in_both = prose(survey, from_first_post.clone(), |index| kept[index] && in_posts[index]);
    let covers_the_content = in_both >= 0.7 * prose(survey, from_first_post, |index| kept[index]);
    (posts.len() >= 2 && covers_the_content).then(|| {
        kept.copy_from_slice(&in_posts);
        Thread { posts }
    })
}

fn prose(survey: &Survey, blocks: Range<usize>, counts: impl Fn(usize) -> bool) -> f32 {
    blocks.filter(|&index| counts(index)).map(|index| survey.outline.blocks[index].prose_words()).sum()
}

/// The content before the first repeated post. That is an opening post with markup of its own, or else an article.
fn opening_blocks(survey: &Survey, kept: &[bool], first_post: usize) -> Option<Range<usize>> {
    let start = if survey.headline < first_post { survey.headline + 1 } else { 0 };
    let start = if survey.outline.blocks[survey.headline].tag.is_heading() { start } else { 0 };
    let is_text = |&index: &usize| kept[index] && !survey.outline.blocks[index].tag.is_heading();
    let blocks = (start..first_post).find(is_text)?..(start..first_post).rfind(is_text)? + 1;
    (prose(survey, blocks.clone(), |index| kept[index]) >= 6.0).then_some(blocks)
}

fn opening_post(
    survey: &Survey,
    metadata: &Metadata,
    labels: &[Label],
    blocks: Range<usize>,
    kept: &mut [bool],
) -> Post {
    let outline = survey.outline;
    let first_prose = blocks.clone().find(|&index| kept[index] && outline.blocks[index].prose_words() > 0.0);
    let nearby = survey.headline.min(blocks.start).saturating_sub(4)..first_prose.unwrap_or(blocks.start);
    let labels = &labels[labels.partition_point(|label| label.block < nearby.start)..];
    let labels = &labels[..labels.partition_point(|label| label.block < nearby.end)];
    let time = labels::best_time(labels);
    let beside_time = || labels.iter().find(|label| label.name_rank > 0 && Some(label.block) == time.map(|t| t.block));
    let as_declared = labels.iter().find(|label| label.name_rank > 0 && Some(label.name()) == metadata.author);
    let author = as_declared.or(labels::best_name(labels).filter(|label| label.name_rank > 1)).or_else(beside_time);
    for label in author.into_iter().chain(time) {
        kept[label.block] = false;
    }
    let after_previous_block = blocks.start.checked_sub(1).map_or(0, |previous| outline.block_ends[previous] + 1);
    Post {
        author: metadata.author.clone().or_else(|| author.map(Label::name)),
        time: time.map(|label| label.time(outline)),
        events: after_previous_block..outline.block_ends[blocks.end - 1] + 1,
        blocks,
        is_accepted: false,
    }
}

/// Whether a post begins with the same words as a text from the page's JSON-LD.
fn starts_like(survey: &Survey, post: &Post, text: Option<&str>) -> bool {
    let shown = survey.outline.blocks[post.blocks.clone()].iter().flat_map(|block| words(&block.text));
    text.is_some_and(|text| words(text).take(10).eq(shown.take(10)))
}
