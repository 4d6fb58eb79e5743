//! The elements and attributes that reader HTML may have. Nothing else is ever written, so nothing needs removing.

use html5ever::local_name;
use url::Url;

use super::push_escaped;
use crate::metadata::web_url;
use crate::page::{Element, attribute};

/// The name under which an element is written, if it is.
pub fn allowed_name<'a>(element: &Element<'a>) -> Option<&'a str> {
    match element.node.name() {
        // The title is the only first-level heading.
        "h1" => Some("h2"),
        "tt" => Some("code"),
        "xmp" | "plaintext" => Some("pre"),
        name @ ("a" | "b" | "blockquote" | "caption" | "cite" | "code" | "dd" | "del" | "dl" | "dt" | "em"
        | "figcaption" | "figure" | "h2" | "h3" | "h4" | "h5" | "h6" | "i" | "ins" | "kbd" | "li" | "mark"
        | "ol" | "p" | "pre" | "q" | "s" | "samp" | "strong" | "sub" | "sup" | "table" | "tbody" | "td"
        | "tfoot" | "th" | "thead" | "tr" | "u" | "ul" | "var") => Some(name),
        _ => None,
    }
}

pub fn push_start_tag(out: &mut String, name: &str, element: &Element, base: Option<&Url>) {
    out.extend(["<", name]);
    if name == "a" {
        let target = attribute(element.node, local_name!("href")).and_then(|link| web_url(link, base));
        target.inspect(|url| push_attribute(out, "href", url.as_str()));
    }
    for number in [local_name!("colspan"), local_name!("rowspan"), local_name!("start")] {
        if let Some(value) = attribute(element.node, number.clone()).filter(|value| value.parse::<u16>().is_ok()) {
            push_attribute(out, &number, value);
        }
    }
    out.push('>');
}

pub fn push_image(out: &mut String, element: &Element, base: Option<&Url>) {
    let sources = [local_name!("data"), local_name!("src")].map(|name| attribute(element.node, name));
    let mut sources = sources.into_iter().flatten().filter(|source| !source.is_empty() && !source.starts_with("data:"));
    if let Some(source) = sources.find_map(|source| web_url(source, base)) {
        out.push_str("<img");
        push_attribute(out, "src", source.as_str());
        push_attribute(out, "alt", attribute(element.node, local_name!("alt")).unwrap_or_default());
        out.push('>');
    }
}

fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value);
    out.push('"');
}
