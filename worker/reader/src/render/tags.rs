//! The elements and attributes that reader HTML may have. Nothing else is ever written, so nothing needs removing.

use html5ever::local_name;

use super::push_escaped;
use crate::page::Element;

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

pub fn push_numeric_attributes(out: &mut String, element: &Element) {
    for name in [local_name!("colspan"), local_name!("rowspan"), local_name!("start")] {
        if let Some(value) = element.attribute(name.clone()).filter(|value| value.parse::<u16>().is_ok()) {
            push_attribute(out, &name, value);
        }
    }
}

pub fn push_attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value);
    out.push('"');
}
