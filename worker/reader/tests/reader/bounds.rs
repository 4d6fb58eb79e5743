//! Pages made to exhaust a parser. Unbounded, each of these takes minutes or overflows a test thread's 2 MiB stack.

use gistmark_reader::{Unreadable, read_html, read_text};

use crate::{PARAGRAPHS, body, read};

#[test]
fn text_under_deep_nesting_is_still_read() {
    for tag in ["<div>", "<b>", "<table><tr><td>", "<ul><li>"] {
        let text = read(&format!("{}{}", tag.repeat(10_000), body())).text;
        assert!(text.contains(PARAGRAPHS[2]), "{tag}: {text}");
    }
}

#[test]
fn any_number_of_attributes_is_read() {
    let attributes: String = (0..200_000).map(|number| format!(" a{number}=1")).collect();
    assert_eq!(read(&format!("<p{attributes}>{}", PARAGRAPHS[0])).text, PARAGRAPHS[0]);
}

#[test]
fn of_a_huge_table_the_start_is_read() {
    let article = read(&format!("<title>Gauges</title><table>{}", "<tr><td>Bridge<td>4.2".repeat(500_000)));
    assert_eq!(article.title.as_deref(), Some("Gauges"));
    assert!(article.text.starts_with("Bridge\t4.2\nBridge\t4.2"));
}

#[test]
fn formatting_that_reopens_in_every_paragraph_is_bounded() {
    let unclosed: String = (0..200).map(|number| format!("<b id={number}>")).collect();
    assert!(read(&format!("<p>{unclosed}{}", "<p>Ebb.".repeat(200_000))).text.starts_with("Ebb."));
}

#[test]
fn a_page_whose_text_lies_past_the_limits_is_too_complex() {
    assert_eq!(read_html(&format!("{}{}", "<br>".repeat(500_000), body()), None), Err(Unreadable::TooComplex));
}

#[test]
fn endless_punctuation_takes_linear_time() {
    for unit in ["a. ", "(", "[1]", "Mr. ", ".", "“a. "] {
        let text = unit.repeat(100_000);
        assert_eq!(read_text(&text).text, text.trim_end());
    }
}

#[test]
fn many_posts_anchors_pictures_and_formulas_take_linear_time() {
    let anchors: String = (0..10_000).map(|n| format!("<a href=#n{n}></a><a id=n{n}></a>")).collect();
    for page in [
        "<div class=post><b class=author>tern</b> <time>3 May 2024</time><p>The tide is late again.</div>"
            .repeat(3_000),
        format!("<p>Ebb.{anchors} Flood."),
        "<img><noscript><img src=/a.jpg></noscript>".repeat(10_000),
        format!("<p>Ebb. <math>{}", "<mfrac><mn>1</mn>".repeat(10_000)),
    ] {
        assert!(read(&format!("{}{page}", body())).text.contains(PARAGRAPHS[0]));
    }
}
