use axum::body::Bytes;
use futures_util::{StreamExt, stream};
use gistmark_queue::Page;
use gistmark_testkit::article;

use crate::support::*;

const PROSE: &str = "The harbour opens at six on every day of the week. Boats must leave before the tide turns.";

fn jpeg() -> Bytes {
    b"\xff\xd8\xff\xe0\0\x10JFIF\0".iter().copied().chain((0..=255).cycle().take(4000)).collect()
}

#[track_caller]
fn assert_is_file(page: Page, title: &str, media_type: &str) {
    assert_eq!((page.title.unwrap(), page.media_type.unwrap()), (title.into(), media_type.into()));
    assert_eq!((page.summary.as_deref(), page.text, page.html), (Some(""), None, None));
}

#[tokio::test]
async fn an_image_keeps_its_name_whatever_its_declared_type() {
    for declared in ["image/jpeg", "image/png", "text/html", "text/plain", "application/octet-stream", ""] {
        let page = fetch_at("/Heron.JPG", answer(200, &[("content-type", declared)], jpeg())).await.unwrap();
        assert_is_file(page, "Heron.JPG", "image/jpeg");
    }
}

#[tokio::test]
async fn a_file_is_not_downloaded() {
    let headers = [("content-type", "image/jpeg"), ("content-disposition", "attachment; filename=\"Möwe.jpg\"")];
    let stalling = streamed(200, &headers, || stream::iter([jpeg()]).chain(stream::pending()));
    for route in [stalling, streamed(200, &headers, stream::pending)] {
        assert_is_file(fetch_at("/download", route).await.unwrap(), "Möwe.jpg", "image/jpeg");
    }
}

#[tokio::test]
async fn data_in_text_form_is_a_file_too() {
    for (declared, body) in [("application/json", "{\"tide\": 4.2}"), ("image/svg+xml", "<svg><text>Hi</text></svg>")] {
        assert_is_file(fetch_body(&[("content-type", declared)], body).await.unwrap(), "page", declared);
    }
}

#[tokio::test]
async fn a_page_is_told_by_its_content() {
    assert_is_story(&fetch_body(&[], article("tides")).await.unwrap());
    for declared in ["text/plain", "application/octet-stream", "application/pdf", "image/png", "TEXT/HTML;", "*/*"] {
        for prologue in ["", "\n <?xml version='1.0'?><!-- served by a script -->"] {
            let page =
                fetch_body(&[("content-type", declared)], prologue.to_owned() + &article("tides")).await.unwrap();
            assert_is_story(&page);
            assert_eq!(page.media_type.unwrap(), "text/html");
        }
    }
}

#[tokio::test]
async fn plain_text_keeps_what_looks_like_markup() {
    let text = format!("{PROSE} Write <b> & <i> in the log.");
    for headers in [&[("content-type", "text/plain")][..], &[]] {
        let page = fetch_at("/notes", answer(200, headers, text.clone())).await.unwrap();
        assert_eq!((page.text.as_ref(), page.media_type.as_deref()), (Some(&text), Some("text/plain")));
        assert_eq!(page.title.unwrap(), "notes");
        assert!(page.summary.unwrap().starts_with("The harbour opens"));
    }
}

#[tokio::test]
async fn markdown_is_read_as_it_renders() {
    let body =
        format!("# Harbour `rules`\n\n```\nmoor --fast.\n```\n\n{}\n", PROSE.replace("harbour", "[**harbour**](map)"));
    for (path, declared, front_matter, title) in [
        ("/rules", "text/markdown", "", "Harbour rules"),
        ("/README.md", "text/plain", "---\ntitle: \"Rules: 2026\"\n---\n", "Rules: 2026"),
    ] {
        let route = answer(200, &[("content-type", declared)], front_matter.to_owned() + &body);
        let page = fetch_at(path, route).await.unwrap();
        assert_eq!((page.title.unwrap(), page.media_type.unwrap()), (title.into(), "text/markdown".into()));
        assert!(page.summary.unwrap().starts_with("The harbour opens at six"));
    }
}
