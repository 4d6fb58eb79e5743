//! Recognises walls: checks for robots, consent requests, error pages and pages that need scripts.
//!
//! Typical wording is not enough, because articles are written about all of these. The page must also have little other
//! text.

mod notices;
mod phrases;

pub use notices::{Notice, notices};

use self::phrases::{WALLS, Wall};
use crate::Unreadable;
use crate::extract::{Hint, Survey};
use crate::metadata::{Genre, Metadata};
use crate::page::{Block, Tag};
use crate::text;

/// A page with more words of content is never a wall.
const MAX_WORDS: f32 = 250.0;

pub fn check(
    survey: &Survey,
    metadata: &Metadata,
    notices: &[Option<Notice>],
    kept: &[bool],
) -> Result<(), Unreadable> {
    let blocks = &survey.outline.blocks;
    let kept_words: f32 = blocks.iter().zip(kept).filter(|&(_, &keep)| keep).map(|(block, _)| block.words).sum();
    if kept_words > MAX_WORDS || metadata.body.is_some() {
        return Ok(());
    }
    let own: Vec<&Block> = blocks
        .iter()
        .zip(notices)
        .filter(|(b, notice)| notice.is_none() && is_own(survey, b))
        .map(|(b, _)| b)
        .collect();
    let message = Message::of(survey, metadata, &own);
    if let Some(wall) = WALLS.iter().find(|wall| message.is(wall)) {
        return Err(wall.failure);
    }
    if !own.is_empty() || kept_words > 30.0 || metadata.description.is_some() {
        return Ok(());
    }
    let has_picture = || {
        let elements = &survey.outline.elements;
        elements.iter().any(|element| element.tag == Tag::Image && elements[element.parent].node.name() != "noscript")
    };
    if notices.contains(&Some(Notice::Consent)) {
        Err(Unreadable::ConsentWall)
    } else if notices.contains(&Some(Notice::Scripts)) || (metadata.has_scripts && blocks.is_empty() && !has_picture())
    {
        Err(Unreadable::NeedsScripts)
    } else {
        Ok(())
    }
}

/// Whether a block is this page's own text, rather than navigation, a footer or a heading.
fn is_own(survey: &Survey, block: &Block) -> bool {
    let is_in = |hint| survey.places[block.element].hinted(hint).is_some();
    let is_boilerplate = [Hint::Navigation, Hint::Footer].into_iter().any(is_in) && !is_in(Hint::Content);
    !is_boilerplate && !block.tag.is_heading() && block.tag != Tag::Control && block.link_share() < 0.8
}

/// The text of a short page, in lower case.
struct Message {
    /// The parts of its title and first headings.
    titles: Vec<String>,
    sentences: Vec<String>,
    words: f32,
    claims_to_be_content: bool,
}

impl Message {
    fn of(survey: &Survey, metadata: &Metadata, own: &[&Block]) -> Self {
        let lower = |text: &str| text::head(text, 2000).to_lowercase().replace('’', "'");
        let blocks = survey.outline.blocks.iter();
        let headings: Vec<&str> = blocks.filter(|block| block.tag.is_heading()).take(2).map(|b| &*b.text).collect();
        let titles = metadata.title.as_deref().into_iter().chain(headings.iter().copied()).map(lower);
        let prose = own.iter().take(40).filter(|block| block.styled.code == 0 && block.tag != Tag::Preformatted);
        Self {
            titles: titles
                .flat_map(|title| title.split(['|', '–', '—', '·', '-']).map(bare_title).collect::<Vec<_>>())
                .collect(),
            sentences: prose.flat_map(|block| text::sentences(text::head(&block.text, 2000))).map(lower).collect(),
            words: own.iter().map(|block| block.words).sum(),
            claims_to_be_content: metadata.genre != Genre::Unknown
                || metadata.author.is_some()
                || metadata.published.is_some(),
        }
    }

    fn is(&self, wall: &Wall) -> bool {
        let is_titled = self.titles.iter().any(|title| wall.titles.split('|').any(|known| known == title));
        let says_it = |sentence: &&String| wall.phrases.split('|').any(|phrase| says(sentence, phrase));
        let said: f32 = self.sentences.iter().filter(says_it).map(|sentence| text::length_in_words(sentence)).sum();
        match (is_titled, said > 0.0) {
            (true, true) if self.claims_to_be_content => said >= self.words * 0.5,
            (true, true) => self.words <= 90.0 || said >= self.words * 0.15,
            (true, false) => self.words <= 6.0 && !self.claims_to_be_content,
            (false, true) => said >= self.words * 0.45 && !self.claims_to_be_content,
            (false, false) => false,
        }
    }
}

/// Removes punctuation and filler words: `Oops! Error 404.` gives `404`.
fn bare_title(title: &str) -> String {
    let is_filler = |word: &&str| ["oops", "sorry", "error", "http", "erreur", "fehler", "ошибка"].contains(word);
    let words: Vec<&str> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty() && !is_filler(w)).collect();
    let is_status = |word: &str| word.len() == 3 && word.starts_with(['4', '5']) && word.parse::<u16>().is_ok();
    words[usize::from(words.len() > 1 && is_status(words[0]))..].join(" ")
}

/// Whether `sentence` contains `phrase` outside quotation marks. A quoted phrase is only being discussed.
fn says(sentence: &str, phrase: &str) -> bool {
    // `contains` is many times quicker than `find` when there is no match.
    sentence.contains(phrase)
        && sentence.find(phrase).is_some_and(|at| !sentence[..at].contains(['"', '“', '„', '«', '‘', '「']))
}
