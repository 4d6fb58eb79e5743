//! Prepares an HTML page for the summariser.

use super::{MAX_PASSAGES, Markup, Passage, PostId, Profile, Role, Source};
use crate::extract::{Hint, Survey};
use crate::metadata::Metadata;
use crate::page::Tag;
use crate::thread::Post;

impl<'a> Source<'a> {
    /// A source that has the page's title and descriptions, and no text yet.
    pub fn of_metadata(metadata: &'a Metadata) -> Self {
        let structured =
            metadata.structured_description.as_ref().filter(|&text| Some(text) != metadata.description.as_ref());
        let descriptions =
            [(metadata.description.as_ref(), Role::Description), (structured, Role::StructuredDescription)];
        let passage = |(text, role): (Option<&'a String>, Role)| {
            Some(Passage { text: text?, role, content_chance: 1.0, ..Passage::default() })
        };
        Self {
            title: metadata.title.as_deref(),
            site_name: metadata.site_name.as_deref(),
            language: metadata.language.as_deref(),
            passages: descriptions.into_iter().filter_map(passage).collect(),
            profile: Profile::default(),
        }
    }

    /// The page's descriptions and its `kept` blocks, apart from code. `chances` are the extractor's.
    pub fn of_page(survey: &'a Survey, metadata: &'a Metadata, chances: &[f32], kept: &[bool], posts: &[Post]) -> Self {
        let blocks = &survey.outline.blocks;
        let repeats = survey.kin.totals(|_| 1.0);
        let passage = |index: usize| Passage {
            text: &blocks[index].text,
            role: match blocks[index].tag {
                Tag::Heading(_) => Role::Heading,
                Tag::Item | Tag::Cell => Role::Item,
                _ => Role::Paragraph,
            },
            content_chance: chances[index],
            markup: markup(survey, index, repeats[index]),
            post: post_of(posts, index),
        };
        let quotable = (0..blocks.len()).filter(|&index| kept[index] && blocks[index].tag != Tag::Preformatted);
        let mut source = Self::of_metadata(metadata);
        source.passages.extend(quotable.take(MAX_PASSAGES).map(passage));
        source.profile = Profile::of(survey, metadata, kept);
        source
    }
}

fn post_of(posts: &[Post], block: usize) -> Option<PostId> {
    let number = posts.partition_point(|post| post.blocks.start <= block).checked_sub(1)?;
    let (post, asker) = (&posts[number], &posts[0].author);
    Some(PostId { number, is_accepted: post.is_accepted, is_by_asker: asker.is_some() && post.author == *asker })
}

fn markup(survey: &Survey, index: usize, repeats: f32) -> Markup {
    let block = &survey.outline.blocks[index];
    // A class on an element that holds much of the page describes the layout, not this block.
    let is_in = |hint| survey.places[block.element].hinted(hint).is_some_and(|share| share < 0.15);
    let container = survey.containers(index).next().unwrap_or_default();
    Markup {
        link: block.link_share(),
        bold: block.share(block.styled.bold),
        italic: block.share(block.styled.italic),
        code: block.share(block.styled.code),
        in_aside: [Hint::Byline, Hint::Promotion, Hint::Form, Hint::Footer, Hint::Caption].into_iter().any(is_in),
        in_quote: is_in(Hint::Quote),
        in_header: is_in(Hint::Header),
        in_teaser: is_in(Hint::Related),
        in_comment: is_in(Hint::Comment),
        template: survey.places[block.holder].path,
        repeats,
        after_headline: index as f32 - survey.headline as f32,
        container_share: survey.words.share(&survey.outline.elements[container].blocks),
    }
}
