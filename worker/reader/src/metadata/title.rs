//! A page's title without the site's name.

use html5ever::local_name;
use url::Url;

use super::tidy;
use crate::page::{Block, Outline, Tag};
use crate::text::{self, WordSet};

/// A colon is not among these: it joins the halves of one title.
const SEPARATORS: [&str; 11] = [" | ", " - ", " – ", " — ", " · ", " • ", " » ", " :: ", " / ", "｜", "_"];

/// The first of the declared titles that is more than the site's name or slogan, or else the first heading.
pub fn choose(
    declared: [Option<String>; 3],
    outline: &Outline,
    site: Option<&str>,
    url: Option<&Url>,
) -> Option<String> {
    let host = url.and_then(Url::host_str);
    // On a site's front page, the slogan is the right title.
    let is_front_page = url.is_some_and(|url| url.path() == "/" && url.query().is_none() && url.domain().is_some());
    let heading_blocks: Vec<&Block> =
        outline.blocks.iter().filter(|block| block.tag == Tag::Heading(1)).take(4).collect();
    let headings: Vec<String> = heading_blocks.iter().map(|block| tidy(&block.text)).collect();
    let names: Vec<String> =
        site.into_iter().chain(host).chain(host.into_iter().flat_map(labels)).map(letters).collect();
    let is_site = |part: &str| {
        let part = letters(part);
        !part.is_empty() && names.iter().any(|name| part == *name || part.strip_prefix("the") == Some(name))
    };
    let mut own_headings = heading_blocks.iter().filter(|block| !is_site(&block.text) && !is_logo(outline, block));
    let own_heading = own_headings.next().filter(|_| own_headings.next().is_none()).map(|block| tidy(&block.text));
    let is_sites = |title: &str| {
        let is_unfilled =
            without_loose_separators(title) != title && cuts(without_loose_separators(title)).next().is_none();
        let has_slogan =
            || cuts(title).next().is_some_and(|(name, slogan)| is_site(name) || looks_like_name(name, slogan));
        is_site(title)
            || own_heading.as_deref().is_some_and(|heading| {
                (is_unfilled || (!is_front_page && has_slogan()))
                    && !shares_words(title, heading)
                    && !is_about(outline, title)
            })
    };
    let titles = declared.iter().flatten().filter(|title| !without_loose_separators(title).is_empty());
    let titles: Vec<&String> = titles.chain(own_heading.iter()).chain(headings.first()).collect();
    let title = without_loose_separators(titles.iter().find(|title| !is_sites(title)).or(titles.first())?);
    let is_heading = |part: &str| !is_site(part) && headings.iter().any(|heading| letters(heading) == letters(part));
    if is_heading(title) {
        return Some(title.to_owned());
    }
    let beside_site =
        cuts(title).find_map(|(left, right)| is_site(right).then_some(left).or(is_site(left).then_some(right)));
    // A short heading may be the site's logo, so it has to be the longer half.
    let as_headed =
        cuts(title).find(|(left, right)| left.len() >= right.len() && is_heading(left)).map(|(left, _)| left);
    let part = as_headed.or(beside_site).map(without_loose_separators).filter(|part| !part.is_empty());
    Some(part.unwrap_or(title).to_owned())
}

/// Each way to cut a title in two.
fn cuts(title: &str) -> impl Iterator<Item = (&str, &str)> {
    let separators = SEPARATORS.iter().flat_map(|separator| title.match_indices(separator)).take(16);
    separators.map(|(at, separator)| (title[..at].trim(), title[at + separator.len()..].trim()))
}

/// A template such as `{title} - {site}` leaves its separator behind when a value is missing.
fn without_loose_separators(title: &str) -> &str {
    let is_separator = |word: &str| word.chars().all(|c| "|-–—·•:｜".contains(c));
    let title = title.split_once(' ').filter(|(first, _)| is_separator(first)).map_or(title, |(_, rest)| rest);
    let title = title.rsplit_once(' ').filter(|(_, last)| is_separator(last)).map_or(title, |(rest, _)| rest);
    if is_separator(title) { "" } else { title }
}

fn looks_like_name(name: &str, slogan: &str) -> bool {
    name.split(' ').count() <= 2 && slogan.split(' ').count() >= 3
}

/// Whether a heading is a link to the front page, or is in the site's header.
fn is_logo(outline: &Outline, heading: &Block) -> bool {
    let around = || outline.ancestors(heading.element).map(|index| &outline.elements[index]);
    let is_in = |names: &[&str]| around().any(|element| names.contains(&element.node.name()));
    let is_named_logo = around()
        .take(3)
        .filter_map(|element| element.attribute(local_name!("class")))
        .any(|class| text::mentions(class, "logo|site-title|brand"));
    heading.link_share() > 0.8
        || is_named_logo
        || (is_in(&["header", "nav", "footer", "aside"]) && !is_in(&["article", "main"]))
}

fn long_words(text: &str) -> WordSet {
    text::words(text).filter(|word| word.len() >= 4 || !word.is_ascii()).map(text::key).collect()
}

fn shares_words(title: &str, heading: &str) -> bool {
    !long_words(title).is_disjoint(&long_words(heading))
}

/// Whether at least half of a title's words occur in the page's first sentences.
fn is_about(outline: &Outline, title: &str) -> bool {
    let prose = outline.blocks.iter().filter(|block| block.prose_words() >= 12.0).take(12);
    let used: WordSet = prose.flat_map(|block| text::words(text::head(&block.text, 1000))).map(text::key).collect();
    let wanted = long_words(title);
    wanted.intersection(&used).count() * 2 >= wanted.len().max(1)
}

/// For `www.example.com`: `example.com` and `example`.
fn labels(host: &str) -> impl Iterator<Item = &str> {
    let host = host.trim_start_matches("www.");
    std::iter::once(host).chain(host.rsplit('.').skip(1).filter(|label| label.len() > 2))
}

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
