//! Hints at an element's purpose, from the words in its name, class, id and role.

use std::sync::LazyLock;

use html5ever::local_name;
use rustc_hash::FxHashMap;

use crate::page::Element;
use crate::text::{WordKey, key};

#[derive(Clone, Copy, Debug)]
pub enum Hint {
    Content,
    Post,
    Comment,
    Navigation,
    Header,
    Footer,
    Sidebar,
    Related,
    Sharing,
    Byline,
    Caption,
    Consent,
    Promotion,
    Overlay,
    Form,
    Product,
    Quote,
    Table,
    Hidden,
}

pub const HINT_WORDS: [(Hint, &str); 19] = [
    (Hint::Content, "content article main entry story prose markdown richtext wysiwyg"),
    (Hint::Post, "post message answer question topic thread"),
    (Hint::Comment, "comment comments reply replies respond disqus discussion review reviews"),
    (Hint::Navigation, "nav navigation navbar menu breadcrumb breadcrumbs pagination pager toc toolbar"),
    (Hint::Header, "header masthead hero banner"),
    (Hint::Footer, "footer contentinfo copyright legal disclaimer disclosure"),
    (Hint::Sidebar, "sidebar aside complementary rail widget"),
    (Hint::Related, "related recommended recommendations popular trending teaser card similar latest recent"),
    (Hint::Sharing, "share sharing social follow tags"),
    (Hint::Byline, "byline author meta date time timestamp bio signature dateline"),
    (Hint::Caption, "caption figcaption credit credits figure gallery"),
    (Hint::Consent, "consent cookie cookies gdpr cmp onetrust"),
    (
        Hint::Promotion,
        "promo ad ads advert advertisement sponsor sponsored newsletter subscribe subscription signup cta paywall",
    ),
    (Hint::Overlay, "dialog alertdialog modal popup overlay drawer dropdown tooltip"),
    (Hint::Form, "form login search filter filters button btn"),
    (Hint::Product, "product price description details specs"),
    (Hint::Quote, "blockquote quote tweet"),
    (Hint::Table, "table"),
    (Hint::Hidden, "hidden noscript"),
];

static HINTS_BY_WORD: LazyLock<FxHashMap<WordKey, Hints>> = LazyLock::new(|| {
    let entries = |(hint, words): (Hint, &'static str)| words.split(' ').map(move |word| (key(word), Hints::of(hint)));
    HINT_WORDS.into_iter().flat_map(entries).collect()
});

#[derive(Clone, Copy, Default)]
pub struct Hints(u32);

impl Hints {
    pub fn of_word(word: WordKey) -> Self {
        HINTS_BY_WORD.get(&word).copied().unwrap_or_default()
    }

    pub fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, hint: Hint) -> bool {
        self.0 & Self::of(hint).0 != 0
    }

    fn of(hint: Hint) -> Self {
        Self(1 << hint as u32)
    }
}

/// An element styled with utility classes can have hundreds of words, which say little about its purpose.
const MAX_WORDS: usize = 24;

/// The words of an element's name, id, role and classes: `<div class="postBody">` gives `div`, `post` and `Body`.
pub fn markup_words<'a>(element: &Element<'a>) -> impl Iterator<Item = &'a str> {
    let names = [local_name!("class"), local_name!("id"), local_name!("role"), local_name!("itemprop")];
    let values = element.node.attrs.iter().filter(move |(name, _)| names.contains(&name.local));
    let hidden = element.is_hidden().then_some("hidden");
    [element.node.name()].into_iter().chain(hidden).chain(values.flat_map(|(_, value)| split(value))).take(MAX_WORDS)
}

fn split(names: &str) -> impl Iterator<Item = &str> {
    let bytes = names.as_bytes();
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(u8::is_ascii_alphabetic)?;
        let rest = &bytes[start + 1..];
        let same_case = if rest.first().is_some_and(u8::is_ascii_uppercase) && bytes[start].is_ascii_uppercase() {
            u8::is_ascii_uppercase
        } else {
            u8::is_ascii_lowercase
        };
        end = start + 1 + rest.iter().take_while(|byte| same_case(byte)).count();
        Some(&names[start..end])
    })
    .filter(|word| word.len() > 1)
}
