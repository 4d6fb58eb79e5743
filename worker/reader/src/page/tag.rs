//! Elements, grouped by what they mean for the text inside them.

use html5ever::LocalName;
use scraper::node::Element;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// Holds nothing to read.
    Skipped,
    Link,
    Bold,
    Italic,
    Code,
    Image,
    /// A frame, a video or a sound.
    Embed,
    Break,
    OtherInline,
    Paragraph,
    Heading(u8),
    Item,
    Definition,
    Cell,
    Row,
    Table,
    Preformatted,
    Control,
    Rule,
    OtherBlock,
}

impl Tag {
    pub fn of(name: &str) -> Self {
        match name {
            "head" | "title" | "script" | "style" | "template" | "svg" | "object" | "canvas" | "select"
            | "datalist" | "textarea" | "noembed" | "noframes" | "rt" | "rp" | "annotation" | "annotation-xml"
            | "meta" | "link" | "input" => Self::Skipped,
            "iframe" | "video" | "audio" | "embed" | "amp-iframe" | "amp-video" | "amp-audio" => Self::Embed,
            "a" => Self::Link,
            "b" | "strong" => Self::Bold,
            "i" | "em" | "cite" | "small" => Self::Italic,
            "code" | "kbd" | "samp" | "tt" | "var" => Self::Code,
            "img" | "amp-img" | "amp-anim" => Self::Image,
            "br" => Self::Break,
            "p" => Self::Paragraph,
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => Self::Heading(name.as_bytes()[1] - b'0'),
            "li" => Self::Item,
            "dt" | "dd" => Self::Definition,
            "td" | "th" => Self::Cell,
            "tr" => Self::Row,
            "table" => Self::Table,
            "pre" | "xmp" | "plaintext" => Self::Preformatted,
            "button" | "label" | "legend" | "summary" => Self::Control,
            "hr" => Self::Rule,
            "address" | "article" | "aside" | "blockquote" | "body" | "caption" | "center" | "details" | "dialog"
            | "div" | "dl" | "fieldset" | "figcaption" | "figure" | "footer" | "form" | "header" | "hgroup"
            | "html" | "main" | "menu" | "nav" | "noscript" | "ol" | "section" | "tbody" | "tfoot" | "thead" | "ul" => {
                Self::OtherBlock
            }
            _ => Self::OtherInline,
        }
    }

    pub fn is_inline(self) -> bool {
        matches!(
            self,
            Self::Link
                | Self::Bold
                | Self::Italic
                | Self::Code
                | Self::Image
                | Self::Embed
                | Self::Break
                | Self::OtherInline
        )
    }

    pub fn is_heading(self) -> bool {
        matches!(self, Self::Heading(_))
    }
}

/// An attribute's value. This is quicker than `Element::attr`, which interns the name on every call.
pub fn attribute(element: &Element, name: LocalName) -> Option<&str> {
    element.attrs.iter().find(|(key, _)| key.local == name).map(|(_, value)| &**value)
}
