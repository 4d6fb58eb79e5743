//! The attributes that the parser keeps. Dropping the others saves much of the time that parsing takes.

use html5ever::{LocalName, local_name};

// Scripts that load pictures late keep their addresses in attributes of many names. The parser files each under one of
// these three, which borrow the names of obsolete attributes because predefined names are the quickest to compare.
/// `data-src` and the like.
pub const DEFERRED_SRC: LocalName = local_name!("data");
/// `data-srcset` and the like.
pub const DEFERRED_SRCSET: LocalName = local_name!("archive");
/// Any other `data-` attribute that holds a picture's address.
pub const POSSIBLE_SRC: LocalName = local_name!("longdesc");

/// The name under which an attribute of a `tag` element is kept, if it is.
pub fn kept_name(tag: &LocalName, name: &[u8]) -> Option<LocalName> {
    Some(match name {
        b"alt" => local_name!("alt"),
        b"aria-hidden" => local_name!("aria-hidden"),
        b"class" => local_name!("class"),
        b"close" => local_name!("close"),
        b"colspan" => local_name!("colspan"),
        b"content" => local_name!("content"),
        b"datetime" => local_name!("datetime"),
        b"dir" => local_name!("dir"),
        b"display" => local_name!("display"),
        b"hidden" => local_name!("hidden"),
        b"href" => local_name!("href"),
        b"id" => local_name!("id"),
        b"itemprop" => local_name!("itemprop"),
        b"itemtype" => local_name!("itemtype"),
        b"lang" | b"xml:lang" => local_name!("lang"),
        b"name" | b"http-equiv" => local_name!("name"),
        b"open" => local_name!("open"),
        b"property" => local_name!("property"),
        b"rel" => local_name!("rel"),
        b"role" => local_name!("role"),
        b"rowspan" => local_name!("rowspan"),
        b"src" => local_name!("src"),
        b"srcset" => local_name!("srcset"),
        b"start" => local_name!("start"),
        b"style" => local_name!("style"),
        b"type" => local_name!("type"),
        b"data-src" | b"data-lazy-src" | b"data-original" => DEFERRED_SRC,
        _ if !is_media(tag) => return None,
        b"width" => local_name!("width"),
        b"height" => local_name!("height"),
        b"title" | b"aria-label" if *tag != local_name!("img") => local_name!("title"),
        _ => return None,
    })
}

/// For an attribute that [`kept_name`] does not know: the name to keep it under if [`holds_address`] agrees.
pub fn deferred_name(tag: &LocalName, name: &[u8]) -> Option<LocalName> {
    let name = str::from_utf8(name).ok().filter(|name| name.contains('-'))?;
    if !is_media(tag) {
        matches!(name, "data-bg" | "data-image" | "data-image-src" | "data-background-image").then_some(POSSIBLE_SRC)
    } else if name.ends_with("srcset") {
        Some(DEFERRED_SRCSET)
    } else if name.ends_with("src") || name.ends_with("lazy") || name.ends_with("lazyload") {
        Some(DEFERRED_SRC)
    } else {
        name.starts_with("data-").then_some(POSSIBLE_SRC)
    }
}

pub fn holds_address(name: &LocalName, value: &str) -> bool {
    if *name == POSSIBLE_SRC {
        is_picture_address(value)
    } else {
        value.contains(['/', '.']) && !value.starts_with("data:")
    }
}

/// Whether `address` names a file of a common picture format.
pub fn is_picture_address(address: &str) -> bool {
    let path = address.split(['?', '#']).next().unwrap_or_default();
    let is_format =
        |ending: &str| ["jpg", "jpeg", "png", "webp", "gif", "avif"].iter().any(|f| f.eq_ignore_ascii_case(ending));
    !path.contains([' ', '"', '{']) && path.rsplit_once('.').is_some_and(|(_, ending)| is_format(ending))
}

fn is_media(tag: &LocalName) -> bool {
    matches!(
        *tag,
        local_name!("img")
            | local_name!("source")
            | local_name!("iframe")
            | local_name!("video")
            | local_name!("audio")
            | local_name!("embed")
    ) || tag.starts_with("amp-")
}
