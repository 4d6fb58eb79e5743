//! Articles that a site splits over several pages.
//!
//! Sites use `rel=next` for a blog's next post and a manual's next chapter too. So a link counts as the next part only
//! if its address is this page's with a page number, or if the page says that it is one of several.

use html5ever::local_name;
use url::{Position, Url};

use crate::Article;
use crate::extract::Survey;
use crate::metadata::{Genre, Metadata, web_url};
use crate::page::{Block, Element, Event, Tag};
use crate::text::{mentions, words};

const PAGE_WORDS: [&str; 10] =
    ["page", "paged", "pg", "pagenum", "seite", "pagina", "página", "sida", "strona", "страница"];
const NEXT_WORDS: &str = "next|continue|weiter|nächste|suivant|siguiente|próxim|successiv|volgende|далее|次|下一";

/// How a link's address continues the page's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    /// To a number that may be a page's or the next post's, as from `/story/1` to `/story/2`.
    Number(u32),
    /// To the next page, as from `/story` to `/story/2` or `/story?page=2`.
    Page(u32),
}

/// Finds the address of the next part, and takes the pager out of `kept`. `number` counts the parts read so far.
pub fn next_part(survey: &Survey, metadata: &Metadata, url: &Url, number: u32, kept: &mut [bool]) -> Option<Url> {
    let outline = survey.outline;
    let has_more_pages = outline.blocks.iter().filter_map(page_count).any(|(page, pages)| page < pages);
    // A pager far below the text belongs to something else, such as a list of related articles.
    let end = kept.iter().rposition(|&keep| keep)? + 1;
    let is_near = |link: &&Element| survey.words.over(&(end..outline.block_at(link.events.start).max(end))) <= 60.0;
    let links = outline.elements.iter().filter(|element| element.tag == Tag::Link).filter(is_near);
    let links = links.filter_map(|link| pager_link(survey, link));
    let declared = metadata.next_link.as_deref().map(|target| (target, String::new(), true));
    let next = links.take(50).chain(declared).find_map(|(target, label, is_rel_next)| {
        let mut next = web_url(target, metadata.base_url.as_ref())
            .filter(|next| next.host() == url.host() && next.port() == url.port())?;
        next.set_fragment(None);
        let own = [Some(url), metadata.canonical_url.as_ref()].into_iter().flatten();
        let step = own
            .flat_map(|own| {
                [Position::AfterQuery, Position::AfterPath].map(|end| step(&own[Position::BeforePath..end], &next))
            })
            .max();
        let numeral = label.parse::<u32>().ok();
        let is_next = match step.flatten() {
            _ if next[..Position::AfterQuery] == url[..Position::AfterQuery] => false,
            _ if mentions(&next[Position::BeforePath..], "comment-page|cpage=|comments=|/comments") => false,
            _ if mentions(&label, "post|article|story|chapter|entry|older") => false,
            Some(Step::Page(page)) => numeral.is_none_or(|numeral| numeral == page),
            Some(Step::Number(page)) if numeral.is_some() => numeral == Some(page) && page == number + 1,
            Some(Step::Number(page)) => has_more_pages || (number > 1 && page == number + 1),
            None => {
                has_more_pages && is_rel_next && mentions(next.query().unwrap_or_default(), "page|part|offset|start")
            }
        };
        is_next.then_some(next)
    });
    let next =
        next.filter(|_| url.path() != "/" || url.query().is_some()).filter(|_| is_article(survey, metadata, kept));
    if next.is_some() || number > 1 {
        outline.blocks.iter().zip(kept).for_each(|(block, keep)| *keep &= !is_pager(block));
    }
    next
}

/// A link's target, its text in lower case and whether it has `rel=next`, if it could lead to the next page.
fn pager_link<'a>(survey: &Survey<'a>, link: &Element<'a>) -> Option<(&'a str, String, bool)> {
    let is_rel_next = link.attribute(local_name!("rel")).is_some_and(|rel| rel.split(' ').any(|word| word == "next"));
    let target = link.attribute(local_name!("href")).filter(|target| target.bytes().any(|b| b.is_ascii_digit()))?;
    let mut texts = survey.outline.events[link.events.clone()].iter().take(12).filter_map(|event| match event {
        Event::Text(text) => Some(text.trim()).filter(|text| !text.is_empty()),
        _ => None,
    });
    let label = texts.next().filter(|text| text.len() <= 30).unwrap_or_default().to_lowercase();
    let is_pager = label.parse::<u8>().is_ok() || mentions(&label, NEXT_WORDS);
    (is_rel_next || is_pager).then_some((target, label, is_rel_next))
}

/// Compares two addresses word by word. `own` is a path, perhaps with a query.
fn step(own: &str, next: &Url) -> Option<Step> {
    let next = &next[Position::BeforePath..];
    let (before, after) = (address_words(own), address_words(next));
    let same_start = before.iter().zip(&after).take_while(|(a, b)| a == b).count();
    let (mut removed, mut added) = (&before[same_start..], &after[same_start..]);
    while !removed.is_empty() && removed.last() == added.last() {
        (removed, added) = (&removed[..removed.len() - 1], &added[..added.len() - 1]);
    }
    let is_page_word = |word: &str| PAGE_WORDS.iter().any(|known| known.eq_ignore_ascii_case(word));
    match (removed, added) {
        ([], [word, "2"]) if is_page_word(word) || *word == "p" => Some(Step::Page(2)),
        ([], ["2"]) if next.trim_end_matches('/').ends_with("/2") => Some(Step::Page(2)),
        ([], ["2"]) => Some(Step::Number(2)),
        ([from], [to]) => {
            let page = from.parse::<u32>().ok()?.checked_add(1).filter(|page| to.parse() == Ok(*page))?;
            let is_named = before[..same_start].last().is_some_and(|word| is_page_word(word));
            Some(if is_named { Step::Page(page) } else { Step::Number(page) })
        }
        _ => None,
    }
}

/// The runs of letters and the runs of digits.
fn address_words(address: &str) -> Vec<&str> {
    let split = |word| -> [&str; 2] {
        str::split_at(word, str::trim_end_matches(word, |c: char| c.is_ascii_digit()).len()).into()
    };
    words(address).flat_map(split).filter(|word| !["", "index", "html"].contains(word)).collect()
}

/// `(1, 3)` for a line that says "Page 1 of 3".
fn page_count(block: &Block) -> Option<(u32, u32)> {
    if block.words > 12.0 || !block.text.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let line = block.text.to_lowercase();
    let mut after = words(&line).skip_while(|word| !PAGE_WORDS.contains(word)).skip(1);
    let page = after.next()?.parse().ok()?;
    let pages = after.take(2).find_map(|word| word.parse().ok())?;
    Some((page, pages))
}

fn is_pager(block: &Block) -> bool {
    let is_links = || block.link_share() > 0.3 && mentions(&block.text.to_lowercase(), NEXT_WORDS);
    let is_numbers = || {
        block.links > 0 && words(&block.text).skip(1).all(|word| word.parse::<u8>().is_ok()) && block.text.contains('2')
    };
    page_count(block).is_some() || (block.words <= 12.0 && (is_links() || is_numbers()))
}

/// Whether the page is running text. The next page of a blog's index or of a shop's shelf is not part of it.
fn is_article(survey: &Survey, metadata: &Metadata, kept: &[bool]) -> bool {
    let blocks = &survey.outline.blocks;
    let (Some(first), Some(last)) = (kept.iter().position(|&keep| keep), kept.iter().rposition(|&keep| keep)) else {
        return false;
    };
    let total =
        |measure: fn(&Block) -> f32| (first..=last).filter(|&at| kept[at]).map(|at| measure(&blocks[at])).sum::<f32>();
    let is_teaser = |block: &&Block| block.tag.is_heading() && block.link_share() > 0.8 && block.styled.page_link == 0;
    let teasers = blocks[first.saturating_sub(2)..=last].iter().filter(is_teaser).count();
    let is_index = metadata.base_url.as_ref().is_some_and(|url| mentions(url.path(), "category/|/tag/|/author/"));
    let is_declared = matches!(metadata.genre, Genre::Article | Genre::News);
    let is_other_kind =
        metadata.is_discussion || metadata.genre == Genre::Product || is_index || (metadata.is_listing && !is_declared);
    let prose = total(Block::prose_words);
    let around_text = survey.headline.min(first)..last + 30;
    let is_mostly_text = prose >= survey.words.over(&around_text) * if is_declared { 0.2 } else { 0.5 };
    !is_other_kind
        && is_mostly_text
        && prose >= 0.6 * total(|block| block.words)
        && (teasers < 2 || prose > 250.0 * teasers as f32)
}

impl Article {
    /// Adds the article's next part to its end. Returns false, and adds nothing, if the part has no new text.
    ///
    /// Paragraphs that open every part, such as a standfirst, are added to the text only once.
    pub fn append(&mut self, part: Self) -> bool {
        let known: Vec<&str> = self.text.split("\n\n").take(8).collect();
        let new: Vec<&str> = part.text.split("\n\n").skip_while(|paragraph| known.contains(paragraph)).collect();
        let new = new.join("\n\n");
        if self.text.contains(&new) {
            return false;
        }
        // Each part numbers its footnotes from one, so its ids get a prefix that no other part has.
        let prefix = format!("article-at{}-", self.html.len());
        let html = part.html.replace(" id=\"article-", &format!(" id=\"{prefix}"));
        self.html.push_str(&html.replace(" href=\"#article-", &format!(" href=\"#{prefix}")));
        self.text.extend(["\n\n", &new]);
        self.reading_minutes = crate::read::reading_minutes(&self.text);
        self.summary = self.summary.take().or(part.summary);
        if !self.points.is_empty() {
            let new: Vec<String> = part.points.into_iter().filter(|point| !self.points.contains(point)).collect();
            self.points.extend(new);
            self.points.truncate(crate::points::MAX_POINTS);
        }
        self.next_part = part.next_part;
        true
    }
}
