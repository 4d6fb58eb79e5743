//! Counts the words of one bookmark.

use std::borrow::Cow;
use std::collections::HashMap;

use super::formula::{self, DETAILS_UNIT};
use crate::model::Bookmark;
use crate::text::document::address_texts;
use crate::text::words::{is_ideograph, lower_case, words};

#[derive(Default)]
pub(super) struct Count {
    pub in_article: u32,
    in_details: f32,
    /// The word in lower case, with its accents, where it is not plain ASCII.
    pub spelling: Option<String>,
    /// The last field that added to `in_details`, numbered from 1.
    last_field: usize,
}

impl Count {
    pub fn details_weight(&self) -> u8 {
        (self.in_details / DETAILS_UNIT).ceil() as u8
    }
}

/// Returns a count for each folded word. Outside the article, a word counts once in each field.
pub(super) fn count_words(bookmark: &Bookmark, article: Option<&str>) -> HashMap<String, Count> {
    let mut counts = HashMap::with_capacity(article.map_or(0, str::len).min(1 << 16) / 12 + 32);
    add(&mut counts, article.unwrap_or_default(), |count| count.in_article += 1);
    for (field, (weight, texts)) in (1..).zip(fields(bookmark)) {
        for text in texts {
            add(&mut counts, &text, |count| {
                if std::mem::replace(&mut count.last_field, field) != field {
                    count.in_details += weight;
                }
            });
        }
    }
    counts
}

/// Returns the texts of each field other than the article, with what a word in that field counts for.
fn fields(bookmark: &Bookmark) -> [(f32, Vec<Cow<'_, str>>); 6] {
    fn present<const N: usize>(texts: [&Option<String>; N]) -> impl Iterator<Item = Cow<'_, str>> {
        texts.into_iter().flatten().map(Cow::from)
    }
    let page = &bookmark.page;
    let title_words = words(bookmark.shown_title().unwrap_or_default()).count();
    [
        (formula::in_title(title_words), present([&bookmark.title, &page.title]).collect()),
        (formula::IN_TAGS, bookmark.tags.iter().map(|tag| tag.name().into()).collect()),
        (formula::IN_OWN_TEXT, present([&bookmark.description]).chain([Cow::from(&bookmark.note)]).collect()),
        (formula::IN_SOURCE, present([&page.site_name, &page.author]).chain(address_texts(bookmark)).collect()),
        (formula::IN_SUMMARY, present([&page.summary]).chain(page.points.iter().map(Cow::from)).collect()),
        (formula::IN_SUMMARY, present([&page.description]).collect()),
    ]
}

/// Chinese characters are counted alone as well as in pairs, since many words are a single character.
fn add(counts: &mut HashMap<String, Count>, text: &str, mut update: impl FnMut(&mut Count)) {
    for word in words(text) {
        if let Some(first) = word.text.chars().next().filter(|&c| is_ideograph(c) && c.len_utf8() < word.text.len()) {
            update(counts.entry(first.into()).or_default());
        }
        if let Some(count) = counts.get_mut(&*word.text) {
            update(count);
            continue;
        }
        let spelling = Some(&text[word.span]).filter(|spelling| !spelling.is_ascii()).map(lower_case);
        update(counts.entry(word.text.into_owned()).or_insert(Count { spelling, ..Count::default() }));
    }
}
