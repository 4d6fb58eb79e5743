//! Runs the stages that turn a page or a text into its article.

use url::Url;

use crate::content::Content;
use crate::metadata::{self, Metadata};
use crate::model::Models;
use crate::page::{self, Outline};
use crate::summary::{self, Source};
use crate::{Article, Unreadable, embedded, parts, plain, points, render, text};

const WORDS_A_MINUTE: f32 = 230.0;

pub fn html(html: &str, url: Option<&Url>, models: &Models) -> Result<Article, Unreadable> {
    part(html, url, 1, models)
}

/// Reads the page that is part `number` of its article.
pub fn part(html: &str, url: Option<&Url>, number: u32, models: &Models) -> Result<Article, Unreadable> {
    part_with(html, url, number, models, |source| summary::summarise(source, models))
}

/// Reads a page with the given summariser, which lets the fitting scripts see what a summariser is given.
pub fn part_with(
    html: &str,
    url: Option<&Url>,
    number: u32,
    models: &Models,
    summarise: impl FnOnce(&Source) -> Option<String>,
) -> Result<Article, Unreadable> {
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
    let article = match metadata.body.as_deref() {
        // A page that scripts fill in may still carry its text as data.
        Some(body) if text.len() < 500 && body.len() > 1000 => from_text(&metadata::plain(body), &metadata, summarise),
        _ => Article {
            summary: summarise(&Source::of_page(&survey, &metadata, &chances, &in_text, posts)),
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
    Ok(with_metadata(article, metadata))
}

pub fn plain_text(text: &str, models: &Models) -> Article {
    with_metadata(
        from_text(text, &Metadata::default(), |source| summary::summarise(source, models)),
        Metadata::default(),
    )
}

pub fn from_text(text: &str, metadata: &Metadata, summarise: impl FnOnce(&Source) -> Option<String>) -> Article {
    let text = plain::reflow(text);
    let mut source = Source::of_metadata(metadata);
    source.passages.extend(plain::passages(&text));
    Article { summary: summarise(&source), html: render::plain_html(&text), text, ..Article::default() }
}

pub fn reading_minutes(text: &str) -> Option<u32> {
    (!text.is_empty()).then(|| (text::length_in_words(text) / WORDS_A_MINUTE).ceil() as u32)
}

fn with_metadata(article: Article, metadata: Metadata) -> Article {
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
