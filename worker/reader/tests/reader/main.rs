//! The reader through its public interface, on pages written for these tests.

#![cfg(test)]

mod bounds;
mod content;
mod metadata;
mod parts;
mod plain_text;
mod points;
mod properties;
mod soundness;
mod summaries;
mod summaries_by_kind;
mod threads;
mod walls;

use gistmark_reader::{Article, read_html};
use url::Url;

const PARAGRAPHS: [&str; 5] = [
    "Tides in a narrow estuary arrive later than they do on the open coast, sometimes by several hours. The delay \
     comes from friction between the moving water and the shallow bed.",
    "Harbour pilots have long kept their own tables of the tides for each bend of the river. Modern gauges confirm \
     most of what those handwritten books recorded.",
    "A spring tide pushes salt water almost thirty miles inland, where it meets the current from the hills. Farmers \
     along the banks close their sluices until the water turns.",
    "Dredging changes the pattern, because a deeper channel lets the flood travel faster. After the works of 1962 \
     high water reached the town bridge twenty minutes sooner.",
    "Anyone who walks the mudflats should check the local table and not the one for the coast. The estuary fills \
     from behind, through creeks that are hard to see.",
];

fn body() -> String {
    PARAGRAPHS.map(|paragraph| format!("<p>{paragraph}</p>")).concat()
}

/// `content` in a site's usual surroundings.
fn site(title: &str, content: &str) -> String {
    format!(
        "<!doctype html><html lang=en><title>{title}</title><script src=/app.js></script>
        <header><nav><ul><li><a href=/>Home</a><li><a href=/news>News</a><li><a href=/about>About us</a></ul></nav></header>
        <main>{content}</main>
        <footer><p>© 2024 Coast Notes. All rights reserved.</p><a href=/privacy>Privacy policy</a></footer>"
    )
}

fn article(content: &str) -> String {
    site("Why tides lag", &format!("<article><h1>Why tides lag</h1>{content}</article>"))
}

/// A page with `markup` between its paragraphs.
fn around(markup: &str) -> String {
    article(&body().replacen("</p>", &format!("</p>{markup}"), 1))
}

#[track_caller]
fn read(html: &str) -> Article {
    let url = Url::parse("https://www.coastnotes.example/rivers/tides").ok();
    read_html(html, url.as_ref()).expect("the page is readable")
}
