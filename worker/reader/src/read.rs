//! The stages from a page or a text to its article.

use url::Url;

use crate::content::Content;
use crate::extract::{Hint, Survey};
use crate::metadata::{self, Metadata};
use crate::model::Models;
use crate::page::{self, Outline, Tag};
use crate::summary::{self, Passage, Topic};
use crate::{Article, Unreadable, embedded, parts, plain, points, render, text};

const WORDS_A_MINUTE: f32 = 230.0;

pub fn html(html: &str, url: Option<&Url>, models: &Models) -> Result<Article, Unreadable> {
    part(html, url, 1, models)
}

/// Reads the page that is part `number` of its article.
pub fn part(html: &str, url: Option<&Url>, number: u32, models: &Models) -> Result<Article, Unreadable> {
    let document = page::parse(html);
    let outline = Outline::of(&document.html);
    if document.is_cut && outline.blocks.is_empty() {
        return Err(Unreadable::TooComplex);
    }
    let mut metadata = Metadata::of(&document.html, &outline, url);
    let content = Content::of(&outline, &metadata, models);
    let is_nearly_empty =
        content.as_ref().map_or_else(|&why| why == Unreadable::NeedsScripts, Content::is_nearly_empty);
    let embedded = (is_nearly_empty && metadata.has_scripts).then(|| embedded::article_html(html, &metadata)).flatten();
    let embedded = embedded.map(|html| page::parse(&html));
    let embedded = embedded.as_ref().map(|document| Outline::of(&document.html));
    let mut content = embedded.as_ref().map_or(content, |outline| Content::of(outline, &metadata, models))?;

    let pager = url.filter(|_| content.thread.is_none());
    let next_part = pager.and_then(|url| parts::next_part(&content.survey, &metadata, url, number, &mut content.kept));
    let Content { survey, chances, kept, thread } = content;
    let posts = thread.as_ref().map_or(&[][..], |thread| &thread.posts);
    let mut shown = survey.with_captions(&kept);
    thread.iter().for_each(|thread| thread.show_quotations(&survey, &mut shown));
    let in_text = survey.without_captions(&kept);
    let text = render::text(survey.outline, &in_text, posts);
    let topic = Topic { title: metadata.title.as_deref(), description: metadata.description.as_deref() };
    let article = match metadata.body.as_deref() {
        // A page that scripts fill in may still carry its text as data.
        Some(body) if text.len() < 500 && body.len() > 1000 => from_text(&metadata::plain(body), topic, models),
        _ => Article {
            summary: summary::summarise(passages(&survey, &chances, &in_text), topic, models),
            html: render::html(survey.outline, shown, posts, &metadata),
            text,
            points: if posts.is_empty() { points::find(&survey, &metadata, &in_text) } else { Vec::new() },
            next_part: next_part.map(String::from),
            ..Article::default()
        },
    };
    if let Some(opening) = posts.first() {
        let posted = opening.time.as_deref().and_then(metadata::parse_date);
        metadata.published = metadata.published.into_iter().chain(posted).min();
        metadata.author = metadata.author.or_else(|| opening.author.clone());
    }
    Ok(described(article, metadata))
}

pub fn plain_text(text: &str, models: &Models) -> Article {
    described(from_text(text, Topic::default(), models), Metadata::default())
}

fn from_text(text: &str, topic: Topic, models: &Models) -> Article {
    let text = plain::reflow(text);
    Article {
        summary: summary::summarise(plain::passages(&text), topic, models),
        html: render::plain_html(&text),
        text,
        ..Article::default()
    }
}

pub fn reading_minutes(text: &str) -> Option<u32> {
    (!text.is_empty()).then(|| (text::length_in_words(text) / WORDS_A_MINUTE).ceil() as u32)
}

fn described(article: Article, metadata: Metadata) -> Article {
    let sample = [&article.summary, &metadata.title].into_iter().flatten().map(String::as_str);
    let sample = sample.chain([text::head(&article.text, 600)]).collect::<Vec<_>>().join(" ");
    Article {
        language: metadata::language(metadata.language.as_deref(), &sample),
        title: metadata.title,
        description: metadata.description,
        site_name: metadata.site_name,
        author: metadata.author,
        published: metadata.published,
        canonical_url: metadata.canonical_url.map(String::from),
        reading_minutes: reading_minutes(&article.text),
        ..article
    }
}

/// The kept blocks that a summary may quote.
fn passages<'a>(survey: &'a Survey, chances: &'a [f32], kept: &'a [bool]) -> impl Iterator<Item = Passage<'a>> {
    let blocks = survey.outline.blocks.iter().enumerate();
    let quotable = blocks.filter(|&(index, block)| kept[index] && block.tag != Tag::Preformatted);
    quotable.map(|(index, block)| {
        let is_in = |hint| survey.places[block.element].hinted(hint).is_some_and(|share| share < 0.1);
        let is_aside = [Hint::Byline, Hint::Quote, Hint::Promotion].into_iter().any(is_in)
            || block.tag.is_heading()
            || block.link_share() > 0.8
            || block.share(block.styled.code) > 0.6;
        let is_listed = matches!(block.tag, Tag::Item | Tag::Cell);
        let standing = if is_aside {
            0.6
        } else if is_listed {
            0.9
        } else {
            1.0
        };
        Passage { text: &block.text, trust: standing * chances[index].powf(1.5) }
    })
}
