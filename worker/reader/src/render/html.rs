//! The article as HTML.

use std::ops::Range;

use super::anchors::PageLinks;
use super::direction::{has_right_to_left_script, is_right_to_left};
use super::push_escaped;
use super::writer::Writer;
use crate::metadata::Metadata;
use crate::page::Outline;
use crate::thread::Post;

/// Writes the `shown` blocks, with the pictures among them and the notes that they refer to.
pub fn html(outline: &Outline, mut shown: Vec<bool>, posts: &[Post], metadata: &Metadata) -> String {
    let links = PageLinks::of(outline, metadata);
    links.show_notes(outline, &mut shown);
    let whole_page = posts.is_empty().then_some(0..outline.events.len());
    let ranges: Vec<Range<usize>> = posts.iter().map(|post| post.events.clone()).chain(whole_page).collect();
    let anchors = links.anchors(outline, &shown, &ranges);
    let is_right_to_left = is_right_to_left(outline, &shown);
    let mut writer = Writer::new(outline, &shown, anchors, metadata.base_url.as_ref(), is_right_to_left);
    if posts.is_empty() {
        writer.write(0..outline.events.len());
    }
    for post in posts {
        writer.out.push_str("<article><header>");
        for (value, [open, close]) in [(&post.author, ["<b>", "</b> "]), (&post.time, ["<time>", "</time>"])] {
            if let Some(value) = value {
                writer.out.push_str(open);
                push_escaped(&mut writer.out, value);
                writer.out.push_str(close);
            }
        }
        writer.out.push_str("</header>");
        writer.write(post.events.clone());
        writer.out.push_str("</article>");
    }
    with_direction(writer.out, is_right_to_left)
}

/// HTML for text whose paragraphs have an empty line between them.
pub fn plain_html(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for paragraph in text.split("\n\n").filter(|paragraph| !paragraph.is_empty()) {
        let is_indented = paragraph.lines().any(|line| line.starts_with([' ', '\t']));
        let [open, line_break, close] = if is_indented { ["<pre>", "\n", "</pre>"] } else { ["<p>", "<br>", "</p>"] };
        for (index, line) in paragraph.lines().enumerate() {
            out.push_str(if index == 0 { open } else { line_break });
            push_escaped(&mut out, line);
        }
        out.push_str(close);
    }
    with_direction(out, has_right_to_left_script(text))
}

fn with_direction(html: String, is_right_to_left: bool) -> String {
    if is_right_to_left { format!("<div dir=\"rtl\">{html}</div>") } else { html }
}
