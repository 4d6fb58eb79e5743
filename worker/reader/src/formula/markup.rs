//! Writes MathML with presentation elements only.

use ego_tree::NodeRef;
use html5ever::local_name;
use scraper::Node;

use super::{MAX_DEPTH, fences, own_text, shown_children};
use crate::page::attribute;
use crate::render::push_escaped;

pub fn push(out: &mut String, node: NodeRef<Node>, depth: usize) {
    let Some(element) = node.value().as_element().filter(|_| depth < MAX_DEPTH) else { return };
    let name = match element.name() {
        "math" if depth == 0 => "math",
        name @ ("mi" | "mn" | "mo" | "mtext") => return push_token(out, name, &own_text(node)),
        "ms" => return push_token(out, "mtext", &own_text(node)),
        name @ ("mfrac" | "msqrt" | "mroot" | "msub" | "msup" | "msubsup" | "munder" | "mover" | "munderover"
        | "mtable" | "mtr" | "mtd" | "mspace" | "mmultiscripts" | "mprescripts") => name,
        _ => "mrow",
    };
    let is_block = name == "math" && attribute(element, local_name!("display")) == Some("block");
    out.extend(["<", name, if is_block { " display=\"block\">" } else { ">" }]);
    // Browsers no longer draw the brackets and commas of `<mfenced>`.
    let fences = (element.name() == "mfenced").then(|| fences(element));
    fences.iter().for_each(|[open, _]| push_token(out, "mo", open));
    let shown = if matches!(element.name(), "semantics" | "maction") { 1 } else { usize::MAX };
    for (index, (child, _)) in shown_children(node).take(shown).enumerate() {
        if index > 0 && fences.is_some() {
            push_token(out, "mo", ",");
        }
        push(out, child, depth + 1);
    }
    let loose_text = own_text(node);
    if shown_children(node).next().is_none() && !loose_text.trim().is_empty() {
        push_token(out, "mtext", &loose_text);
    }
    fences.iter().for_each(|[_, close]| push_token(out, "mo", close));
    out.extend(["</", name, ">"]);
}

fn push_token(out: &mut String, name: &str, text: &str) {
    out.extend(["<", name, ">"]);
    push_escaped(out, text);
    out.extend(["</", name, ">"]);
}
