//! Embedded videos, sound and frames, which the article shows as links.

use html5ever::local_name;

use super::pictures::is_tiny;
use crate::page::{DEFERRED_SRC, Element, Outline};
use crate::text::{head, mentions, squeeze};

/// Frames with one of these in their address or title are part of the site, not of the article.
const NOT_CONTENT: &str = "\
    advert|/ads/|/ads?|//ads.|ad content|sponsor|captcha|tracking|newsletter|subscribe|sign up|signup|comments|\
    like button|share button|follow button|/plugins/like|consent";

/// The address and the link text for an embedded element, if it is worth a link.
pub fn link<'a>(outline: &Outline<'a>, element: &Element<'a>) -> Option<(&'a str, String)> {
    let sources = outline.elements_in(&element.events).map(|index| &outline.elements[index]);
    let addresses = [element]
        .into_iter()
        .chain(sources)
        .flat_map(|e| [DEFERRED_SRC, local_name!("src")].map(|name| e.attribute(name)));
    let address =
        addresses.flatten().map(str::trim).find(|address| !address.is_empty() && !address.starts_with("about:"))?;
    let title = squeeze(head(element.attribute(local_name!("title")).unwrap_or_default(), 300));
    let described = format!("{} {title}", head(address, 300)).to_lowercase();
    if element.is_hidden() || is_tiny(element) || mentions(&described, NOT_CONTENT) {
        return None;
    }
    let untitled = match element.node.name() {
        "audio" | "amp-audio" => Some("Audio"),
        "video" | "amp-video" => Some("Video"),
        _ if mentions(&described, "video|player|.mp4") => Some("Video"),
        _ => described.contains("embed").then_some("Embedded content"),
    };
    Some((address, if title.is_empty() { untitled?.to_owned() } else { title }))
}
