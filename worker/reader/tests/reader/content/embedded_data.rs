use gistmark_reader::{Unreadable, read_html};
use serde_json::json;

use crate::{PARAGRAPHS, body, read};

fn shell(script: &str) -> String {
    format!("<title>Why tides lag in an estuary</title><div id=__next></div>{script}")
}

fn json_script(data: serde_json::Value) -> String {
    format!("<script type=application/json>{data}</script>")
}

#[test]
fn the_article_is_found_in_the_data_of_an_empty_page() {
    let other = "<p>Herons stand very still on one leg and wait for a small fish to pass within reach.</p>".repeat(12);
    let blocks = PARAGRAPHS.map(|text| json!({"type": "paragraph", "children": [{"text": text}]}));
    let flight = json!([1, format!("5:{}", json!(["$", "div", null, {"html": body()}]))]);
    for script in [
        json_script(json!({"props": {"pageProps": {"post": {"body": body()}, "next": {"body": other}}}})),
        json_script(json!([{"post": 1}, PARAGRAPHS.join("\n\n")])),
        json_script(json!({"content": blocks})),
        format!("<script>window.__NUXT__={{data:[{{content:'{}'}}]}}</script>", body().replace('<', "\\u003C")),
        format!("<script>self.__next_f.push({flight})</script>"),
        format!("<div data-page='{}'></div><script src=/app.js></script>", json!({"article": body()})),
    ] {
        let article = read(&shell(&script));
        assert_eq!((article.text, article.html), (PARAGRAPHS.join("\n\n"), body()), "{script}");
        assert!(article.summary.is_some());
    }
}

#[test]
fn notices_and_code_in_the_data_are_not_an_article() {
    let notice = "We use cookies to improve this site and to measure how many people read it each week. ".repeat(6);
    let code = "function go(a, b) { return a.b = b; } ".repeat(40);
    for data in [json!({"text": notice}), json!({"termsOfUse": body()}), json!({"source": code})] {
        assert_eq!(read_html(&shell(&json_script(data)), None), Err(Unreadable::NeedsScripts));
    }
}

#[test]
fn data_does_not_replace_an_article_that_is_in_the_markup() {
    let page = format!("<p>{}<p>{}{}", PARAGRAPHS[0], PARAGRAPHS[1], json_script(json!({"body": body()})));
    assert_eq!(read(&page).text, PARAGRAPHS[..2].join("\n\n"));
}
