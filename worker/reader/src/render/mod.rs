//! Writes out the kept blocks, as text and as HTML.

mod anchors;
mod direction;
mod embeds;
mod html;
mod pictures;
mod shown;
mod tags;
mod text;
mod writer;

pub use html::{html, plain_html};
pub use text::text;

/// Appends `text`, escaped so that it is safe both as text and in a quoted attribute.
pub fn push_escaped(out: &mut String, text: &str) {
    let mut start = 0;
    for (at, byte) in text.bytes().enumerate() {
        let replacement = match byte {
            b'&' => "&amp;",
            b'<' => "&lt;",
            b'>' => "&gt;",
            b'"' => "&quot;",
            0 => "",
            _ => continue,
        };
        out.push_str(&text[start..at]);
        out.push_str(replacement);
        start = at + 1;
    }
    out.push_str(&text[start..]);
}
