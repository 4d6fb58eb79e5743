//! Mathematical formulas.
//!
//! MathJax, KaTeX and MediaWiki each put a formula into the page two or three times: as MathML, as TeX, and as styled
//! glyphs or a picture. Exactly one of these is used, MathML where there is any.

mod linear;
mod markup;

use ego_tree::NodeRef;
use html5ever::local_name;
use scraper::Node;
use scraper::node::Element;

use crate::page::attribute;
use crate::text;

/// Deeper MathML is cut off, since it is read recursively.
const MAX_DEPTH: usize = 48;
/// How many nodes of glyphs may come before the MathML in a typesetter's wrapper.
const MAX_GLYPH_NODES: usize = 3000;

#[derive(Clone, Copy)]
pub enum Formula<'a> {
    MathMl(NodeRef<'a, Node>),
    Tex(&'a str),
}

/// What a node has to do with a formula.
pub enum Role<'a> {
    Formula(Formula<'a>),
    /// Another rendering of a formula beside it.
    Copy,
}

impl<'a> Formula<'a> {
    /// The formula on one line, such as `(a + b)/2`.
    pub fn text(self) -> String {
        match self {
            Self::MathMl(root) => text::squeeze(&linear::text(root, 0)),
            Self::Tex(source) => text::squeeze(source),
        }
    }

    pub fn push_html(self, out: &mut String) {
        match self {
            Self::MathMl(root) => markup::push(out, root, 0),
            Self::Tex(_) => {
                out.push_str("<code>");
                crate::render::push_escaped(out, &self.text());
                out.push_str("</code>");
            }
        }
    }

    /// The first MathML formula in `node`.
    pub fn inside(node: NodeRef<'a, Node>, max_nodes: usize) -> Option<Self> {
        let is_math =
            |node: &NodeRef<Node>| node.value().as_element().is_some_and(|e| e.name.local == local_name!("math"));
        node.descendants().take(max_nodes).find(is_math).map(Self::MathMl)
    }
}

pub fn role<'a>(node: NodeRef<'a, Node>, element: &'a Element) -> Option<Role<'a>> {
    match element.name.local {
        local_name!("math") => Some(Role::Formula(Formula::MathMl(node))),
        local_name!("script") => {
            let source = node.first_child()?.value().as_text().filter(|_| is_tex_script(element))?;
            let mut before =
                node.prev_siblings().take(1).filter(|node| node.value().as_element().is_some_and(is_wrapper));
            let has_mathml = before.any(|wrapper| Formula::inside(wrapper, MAX_GLYPH_NODES).is_some());
            Some(if has_mathml { Role::Copy } else { Role::Formula(Formula::Tex(source)) })
        }
        _ if is_wrapper(element) => Formula::inside(node, MAX_GLYPH_NODES).map(Role::Formula).or_else(|| {
            let mut after = node.next_siblings().take(4).filter_map(|node| node.value().as_element());
            after.any(is_tex_script).then_some(Role::Copy)
        }),
        _ => None,
    }
}

/// Whether an element that directly follows a formula only shows that formula again.
pub fn is_fallback(element: &Element) -> bool {
    attribute(element, local_name!("aria-hidden")) == Some("true") || tex_of_picture(element).is_some()
}

/// The TeX in the `alt` attribute of a formula that is shown as a picture.
pub fn tex_of_picture(element: &Element) -> Option<&str> {
    let class = attribute(element, local_name!("class")).filter(|_| element.name.local == local_name!("img"))?;
    let is_formula = text::words(class).any(|word| ["latex", "math", "tex", "equation", "formula"].contains(&word));
    attribute(element, local_name!("alt")).filter(|alt| is_formula && alt.len() < 500 && !alt.trim().is_empty())
}

fn is_tex_script(element: &Element) -> bool {
    element.name.local == local_name!("script")
        && attribute(element, local_name!("type")).is_some_and(|kind| kind.starts_with("math/tex"))
}

/// Whether a typesetter made this element to hold one formula.
fn is_wrapper(element: &Element) -> bool {
    if !matches!(element.name.local, local_name!("span") | local_name!("div")) {
        return element.name() == "mjx-container";
    }
    let first_class = attribute(element, local_name!("class")).and_then(|class| class.split(' ').next());
    first_class.is_some_and(|class| {
        matches!(class, "katex" | "mwe-math-element" | "MathJax" | "mjx-chtml") || class.starts_with("MathJax_")
    })
}

/// The elements directly inside `node` that are shown, with their names.
fn shown_children<'a>(node: NodeRef<'a, Node>) -> impl Iterator<Item = (NodeRef<'a, Node>, &'a str)> {
    let named = node.children().filter_map(|child| Some((child, child.value().as_element()?.name())));
    named.filter(|(_, name)| !matches!(*name, "annotation" | "annotation-xml" | "mphantom" | "script" | "style"))
}

fn own_text(node: NodeRef<Node>) -> String {
    node.children().filter_map(|child| child.value().as_text()).map(|text| &**text).collect()
}

/// The brackets of an `<mfenced>`.
fn fences(element: &Element) -> [&str; 2] {
    [attribute(element, local_name!("open")).unwrap_or("("), attribute(element, local_name!("close")).unwrap_or(")")]
}
