//! Checks that any page or text yields safe HTML, and a summary that uses only its own words.

#![no_main]

#[path = "../../worker/reader/tests/reader/soundness.rs"]
mod soundness;

use gistmark_reader::{read_html, read_text};
use soundness::assert_sound;
use url::Url;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = String::from_utf8_lossy(bytes);
    read_html(&source, Url::parse("https://a.example/news/tides").ok().as_ref()).iter().for_each(assert_sound);
    if !source.starts_with('<') {
        assert_sound(&read_text(&source));
    }
});
