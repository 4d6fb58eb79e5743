//! The input of the summariser: a document's paragraphs, and what is known about them.

mod page;
mod profile;

use self::profile::Profile;

/// The summariser reads only the start of a document, so later passages need not be collected.
pub const MAX_PASSAGES: usize = 1000;

/// A page or a plain text to summarise.
#[derive(Default)]
pub struct Source<'a> {
    pub title: Option<&'a str>,
    pub site_name: Option<&'a str>,
    /// The language that the page declares, as a BCP 47 tag.
    pub language: Option<&'a str>,
    /// The page's descriptions come first, then its text in order.
    pub passages: Vec<Passage<'a>>,
    pub profile: Profile,
}

/// A paragraph, heading, list item or description.
#[derive(Clone, Copy, Default)]
pub struct Passage<'a> {
    pub text: &'a str,
    pub role: Role,
    /// The chance that this is part of the page's main content.
    pub content_chance: f32,
    pub markup: Markup,
    /// The post that it belongs to, if the page is a thread.
    pub post: Option<PostId>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Paragraph,
    Heading,
    /// A list item or a table cell.
    Item,
    /// The description that the page declares.
    Description,
    /// A different description in the page's JSON-LD.
    StructuredDescription,
}

/// What the HTML around a passage says about it. For plain text, everything is zero.
#[derive(Clone, Copy, Default)]
pub struct Markup {
    /// The shares of the text that are linked, bold, italic and code.
    pub link: f32,
    pub bold: f32,
    pub italic: f32,
    pub code: f32,
    /// Whether it is in a byline, a promotion, a form or the like.
    pub in_aside: bool,
    pub in_quote: bool,
    pub in_header: bool,
    /// Whether it is in a card or teaser for another page.
    pub in_teaser: bool,
    pub in_comment: bool,
    /// Identifies the part of the page's template that made the block.
    pub template: u64,
    /// How many blocks that part of the template made.
    pub repeats: f32,
    /// How many blocks after the headline it stands; negative before the headline.
    pub after_headline: f32,
    /// The share of the page's words in the smallest element that holds this block and another.
    pub container_share: f32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PostId {
    /// Zero for the opening post.
    pub number: usize,
    pub is_accepted: bool,
    /// Whether the author of the opening post wrote it.
    pub is_by_asker: bool,
}

impl Source<'_> {
    pub fn is_thread(&self) -> bool {
        self.passages.last().is_some_and(|passage| passage.post.is_some())
    }
}

impl Passage<'_> {
    pub fn is_description(&self) -> bool {
        matches!(self.role, Role::Description | Role::StructuredDescription)
    }

    /// The post that it belongs to, unless that is the opening post.
    pub fn reply(&self) -> Option<PostId> {
        self.post.filter(|post| post.number > 0)
    }
}
