//! Writes MathML as one line of text.

use ego_tree::NodeRef;
use scraper::Node;

use super::{MAX_DEPTH, fences, own_text, shown_children};

/// Operators that are written with a space on each side.
const SPACED: &str = "=<>≤≥≠≈≡∼+−-±×·⋅→⇒∈";

pub fn text(node: NodeRef<Node>, depth: usize) -> String {
    let Some(element) = node.value().as_element().filter(|_| depth < MAX_DEPTH) else { return String::new() };
    let parts: Vec<(String, &str)> = shown_children(node).map(|(child, name)| (text(child, depth + 1), name)).collect();
    let part = |index: usize| parts.get(index).map_or("", |(text, _)| text.trim());
    let operand = |index: usize| bracketed(part(index));
    let joined = |separator: &str| (0..parts.len()).map(part).collect::<Vec<_>>().join(separator);
    match element.name() {
        // U+2061 to U+2064 are operators that do not show, such as the multiplication in `2x`.
        _ if parts.is_empty() && element.name() != "mspace" => {
            own_text(node).replace(['\u{2062}', '\u{2063}', '\u{2064}'], "").replace('\u{2061}', " ")
        }
        "mspace" => " ".to_owned(),
        "mfrac" => format!("{}/{}", operand(0), operand(1)),
        "mover" if !part(1).contains(char::is_alphanumeric) => format!("{}{}", part(0), part(1)),
        "msup" | "mover" => format!("{}^{}", operand(0), operand(1)),
        "msub" | "munder" => format!("{}_{}", operand(0), operand(1)),
        "msubsup" | "munderover" => format!("{}_{}^{} ", operand(0), operand(1), operand(2)),
        "msqrt" => format!("√{}", bracketed(&row(&parts))),
        "mroot" => format!("{}^(1/{})", operand(0), operand(1)),
        "mfenced" => fences(element).join(&joined(", ")),
        "mtable" => joined("; "),
        "mtr" => joined(" "),
        "semantics" | "maction" => part(0).to_owned(),
        _ => row(&parts),
    }
}

fn row(parts: &[(String, &str)]) -> String {
    let mut out = String::new();
    let mut after_fraction = false;
    for (text, name) in parts {
        let is_fraction = *name == "mfrac";
        let touches = out.ends_with(char::is_alphanumeric) && text.starts_with(char::is_alphanumeric);
        let follows_operand = !out.is_empty() && !out.ends_with([' ', '(', '[']);
        if *name == "mo" && follows_operand && text.chars().count() == 1 && SPACED.contains(text.as_str()) {
            out.extend([" ", text, " "]);
        } else {
            out.extend([if touches && (is_fraction || after_fraction) { " " } else { "" }, text]);
        }
        after_fraction = is_fraction;
    }
    out
}

/// Puts brackets around anything but a number, a name or a single sign.
fn bracketed(text: &str) -> String {
    let is_number = text.chars().all(|c| c.is_ascii_digit() || c == '.');
    let is_simple = is_number || text.chars().all(char::is_alphabetic) || text.chars().count() == 1;
    let has_brackets = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
    if is_simple || has_brackets { text.to_owned() } else { format!("({text})") }
}
