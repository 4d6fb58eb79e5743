//! The stages from a page or a text to its article.

use url::Url;

use crate::extract::{self, Hint, Survey};
use crate::metadata::{self, Metadata};
use crate::model::Models;
use crate::page::{self, Outline, Tag};
use crate::summary::{self, Passage, Topic};
use crate::{Article, Unreadable, plain, render, text, thread, walls};

const WORDS_A_MINUTE: f32 = 230.0;

pub fn html(html: &str, url: Option<&Url>, models: &Models) -> Result<Article, Unreadable> {
    let document = page::parse(html);
    let outline = Outline::of(&document.html);
    if document.is_cut && outline.blocks.is_empty() {
        return Err(Unreadable::TooComplex);
    }
    let metadata = Metadata::of(&document.html, &outline, url);
    let survey = Survey::of(&outline, &metadata, models);
    let notices = walls::notices(&survey);
    let mut chances = extract::chances(&survey, models);
    chances.iter_mut().zip(&notices).filter(|(_, notice)| notice.is_some()).for_each(|(chance, _)| *chance = 0.0);
    let mut kept = extract::choose(&survey, &chances);
    walls::check(&survey, &metadata, &notices, &kept)?;
    let thread = thread::find(&survey, &metadata, &mut kept);
    let posts = thread.as_ref().map_or(&[][..], |thread| &thread.posts);

    let mut shown = survey.with_captions(&kept);
    thread.iter().for_each(|thread| thread.show_quotations(&survey, &mut shown));
    let in_text = survey.without_captions(&kept);
    let text = render::text(&outline, &in_text, posts);
    let topic = Topic { title: metadata.title.as_deref(), description: metadata.description.as_deref() };
    let article = match metadata.body.as_deref() {
        // A page that scripts fill in may still carry its text as data.
        Some(body) if text.len() < 500 && body.len() > 1000 => from_text(&metadata::plain(body), topic, models),
        _ => Article {
            summary: summary::summarise(passages(&survey, &chances, &in_text), topic, models),
            html: render::html(&outline, &shown, posts, metadata.base_url.as_ref()),
            text,
            ..Article::default()
        },
    };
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

fn described(article: Article, metadata: Metadata) -> Article {
    let sample = [&article.summary, &metadata.title].into_iter().flatten().map(String::as_str);
    let sample = sample.chain([text::head(&article.text, 600)]).collect::<Vec<_>>().join(" ");
    let minutes = (text::length_in_words(&article.text) / WORDS_A_MINUTE).ceil() as u32;
    Article {
        language: metadata::language(metadata.language.as_deref(), &sample),
        title: metadata.title,
        description: metadata.description,
        site_name: metadata.site_name,
        author: metadata.author,
        published: metadata.published,
        canonical_url: metadata.canonical_url.map(String::from),
        reading_minutes: (!article.text.is_empty()).then_some(minutes),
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
