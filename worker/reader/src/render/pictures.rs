//! Finds each picture's address, however the page defers or wraps it.

use html5ever::{LocalName, local_name};
use rustc_hash::FxHashMap;

use crate::page::{DEFERRED_SRC, DEFERRED_SRCSET, Element, Event, Outline, POSSIBLE_SRC, Tag, is_picture_address};
use crate::text::{mentions, words};

/// Of a picture's sizes, the widest up to this many pixels is used.
const WANTED_WIDTH: f32 = 1600.0;
const PLACEHOLDER_NAMES: [&str; 11] =
    ["blank", "spacer", "placeholder", "transparent", "pixel", "1x1", "lazy", "loading", "loader", "spinner", "lqip"];

struct Picture<'a> {
    element: usize,
    address: Option<&'a str>,
    /// Whether the address is from a plain `src`, which may be a stand-in until a script replaces it.
    is_plain: bool,
    is_in_noscript: bool,
}

/// The address for each element that stands for a picture. Of several elements for one picture, only one is included.
pub fn addresses<'a>(outline: &Outline<'a>) -> FxHashMap<usize, &'a str> {
    let mut pictures: Vec<Picture> = (0..outline.elements.len()).filter_map(|index| picture(outline, index)).collect();
    let mut at = 1;
    while at < pictures.len() {
        let (first, second) = (&pictures[at - 1], &pictures[at]);
        if are_adjacent(outline, first, second)
            && let Some(keeps_first) = choose_of_twins(outline, first, second)
        {
            let is_noscript_pair = first.is_in_noscript != second.is_in_noscript;
            pictures[at - usize::from(!keeps_first)].address = None;
            // The next picture may have a `<noscript>` copy of its own, and must not be paired with this one's.
            at += usize::from(is_noscript_pair);
        }
        at += 1;
    }
    pictures.iter().filter_map(|picture| Some((picture.element, picture.address?))).collect()
}

fn picture<'a>(outline: &Outline<'a>, index: usize) -> Option<Picture<'a>> {
    let element = &outline.elements[index];
    if element.tag != Tag::Image && !is_filled_by_script(outline, element) {
        return None;
    }
    let around = || outline.ancestors(index).map(|index| &outline.elements[index]);
    let usable = |name: LocalName| element.attribute(name).map(str::trim).filter(|address| is_usable(address));
    let deferred = usable(DEFERRED_SRC).or_else(|| from_srcset(element));
    // Some editors give every SVG a size of one pixel, which a style sheet then overrides.
    let is_visible = |address: &str| !is_tiny(element) || address.ends_with(".svg");
    let plain = usable(local_name!("src")).filter(|address| !is_placeholder(address) && is_visible(address));
    let last_resort = || from_sources(outline, index).or_else(|| usable(POSSIBLE_SRC));
    let is_hidden = around().take(2).any(Element::is_hidden);
    Some(Picture {
        element: index,
        address: deferred.or(plain).or_else(last_resort).filter(|_| !is_hidden),
        is_plain: deferred.is_none(),
        is_in_noscript: around().take(4).any(|element| element.node.name.local == local_name!("noscript")),
    })
}

/// Whether this is an empty element that a script will turn into a picture.
fn is_filled_by_script(outline: &Outline, element: &Element) -> bool {
    element.attribute(DEFERRED_SRC).or_else(|| element.attribute(POSSIBLE_SRC)).is_some_and(is_picture_address)
        && element.events.len() <= 32
        && !outline.events[element.events.clone()].iter().any(is_text)
        && !matches!(element.node.name(), "source" | "iframe" | "video")
        && !outline.elements_in(&element.events).take(16).any(|index| outline.elements[index].tag == Tag::Image)
}

fn are_adjacent(outline: &Outline, first: &Picture, second: &Picture) -> bool {
    let between =
        &outline.events[outline.elements[first.element].events.start..outline.elements[second.element].events.start];
    between.len() <= 24 && !between.iter().any(is_text)
}

fn is_text(event: &Event) -> bool {
    matches!(event, Event::Text(text) if !text.trim().is_empty())
}

/// If two adjacent elements show the same picture, says whether the first is the one to keep.
fn choose_of_twins(outline: &Outline, first: &Picture, second: &Picture) -> Option<bool> {
    let attribute = |picture: &Picture, name| outline.elements[picture.element].attribute(name).unwrap_or_default();
    let is_preview = |picture| mentions(attribute(picture, local_name!("class")), "placeholder|lqip|blur");
    if first.is_in_noscript != second.is_in_noscript {
        let (scripted, fallback) = if first.is_in_noscript { (second, first) } else { (first, second) };
        let [own_alt, other_alt] = [scripted, fallback].map(|picture| attribute(picture, local_name!("alt")));
        let differ = scripted.address.is_some() && !own_alt.is_empty() && !other_alt.is_empty() && own_alt != other_alt;
        let keeps_scripted = fallback.address.is_none() || (scripted.address.is_some() && !scripted.is_plain);
        (!differ).then_some(keeps_scripted != first.is_in_noscript)
    } else if first.address.is_some() && second.address.is_some() {
        let first_is_preview = first.is_plain && is_preview(first);
        let is_same = first.address == second.address || first_is_preview != (second.is_plain && is_preview(second));
        is_same.then_some(second.is_plain && is_preview(second))
    } else {
        None
    }
}

/// The address from the `<source>` elements of the `<picture>` around an image.
fn from_sources<'a>(outline: &Outline<'a>, image: usize) -> Option<&'a str> {
    let before = outline.elements[..image].iter().rev().take(8);
    let mut sources = before.take_while(|element| element.node.name.local == local_name!("source"));
    sources.find_map(|source| from_srcset(source).or(source.attribute(DEFERRED_SRC)))
}

fn from_srcset<'a>(element: &Element<'a>) -> Option<&'a str> {
    [DEFERRED_SRCSET, local_name!("srcset")].into_iter().find_map(|name| {
        let candidates = srcset_candidates(element.attribute(name)?)
            .filter(|(address, _)| is_usable(address) && !is_placeholder(address));
        let fitness = |width: f32| if width <= WANTED_WIDTH { width } else { -width };
        candidates.max_by(|a, b| fitness(a.1).total_cmp(&fitness(b.1))).map(|(address, _)| address)
    })
}

/// Each address with its width. An address ends at white space and may contain commas, as in `/w_400,q_80/a.jpg 400w`.
fn srcset_candidates(mut srcset: &str) -> impl Iterator<Item = (&str, f32)> {
    std::iter::from_fn(move || {
        srcset = srcset.trim_start_matches(|c: char| c == ',' || c.is_ascii_whitespace());
        let (address, rest) = srcset.split_once(|c: char| c.is_ascii_whitespace()).unwrap_or((srcset, ""));
        let size;
        (size, srcset) = if address.ends_with(',') { ("", rest) } else { rest.split_once(',').unwrap_or((rest, "")) };
        let number = |unit| size.trim().strip_suffix(unit).and_then(|number: &str| number.parse::<f32>().ok());
        let width = number('w').unwrap_or_else(|| number('x').unwrap_or(1.0) * WANTED_WIDTH / 2.0);
        (!address.is_empty()).then(|| (address.trim_end_matches(','), width))
    })
}

/// A `{` marks a template that a script would fill in.
fn is_usable(address: &str) -> bool {
    !address.is_empty() && !address.starts_with("data:") && !address.starts_with('#') && !address.contains('{')
}

/// Whether the file's name is nothing but a word such as "blank" or "spacer", give or take one more word.
fn is_placeholder(address: &str) -> bool {
    let file = address.split('?').next().and_then(|path| path.rsplit('/').next()).unwrap_or_default();
    let is_typical = |word| PLACEHOLDER_NAMES.contains(&word);
    match words(file).take(4).collect::<Vec<_>>()[..] {
        [name, _] => is_typical(name),
        [first, second, "gif" | "svg"] => is_typical(first) || is_typical(second),
        [first, second, _] => first == "placeholder" || second == "placeholder",
        _ => false,
    }
}

/// Whether the element is too small to be seen, as those that count visitors are.
pub fn is_tiny(element: &Element) -> bool {
    [local_name!("width"), local_name!("height")]
        .into_iter()
        .any(|name| matches!(element.attribute(name), Some("0" | "1")))
}
