//! Which URLs are accepted, and which are the same bookmark.

use gistmark_api::model::BookmarkUrl;
use gistmark_testkit::{Engine, on_both_databases};
use proptest::prelude::*;
use serde_json::json;

use crate::support::{TestApi, seeded};

on_both_databases!(save_import_and_edit_agree_on_which_urls_are_equal, a_long_url_survives_export_and_import);

fn same(a: &str, b: &str) -> bool {
    BookmarkUrl::parse(a).unwrap().key() == BookmarkUrl::parse(b).unwrap().key()
}

#[test]
fn a_missing_scheme_is_supplied_and_the_rest_is_shown_as_typed() {
    for (typed, shown) in [
        ("  www.example.com ", "https://www.example.com"),
        ("//a.example/p", "https://a.example/p"),
        ("a.example/?next=http://b.example", "https://a.example/?next=http://b.example"),
        ("a.example:8080/p", "http://a.example:8080/p"),
        ("localhost/p", "http://localhost/p"),
        ("localhost:3000", "http://localhost:3000"),
        ("192.0.2.1/p", "http://192.0.2.1/p"),
        ("[2001:db8::1]/p", "http://[2001:db8::1]/p"),
        ("HTTPS://Bücher.example/a b", "HTTPS://Bücher.example/a b"),
    ] {
        assert_eq!(BookmarkUrl::parse(typed).unwrap().shown(), shown);
    }
}

#[test]
fn a_refusal_names_its_cause() {
    for (typed, cause) in [
        ("  ", "is empty"),
        ("javascript:alert(1)", "http or https, not javascript"),
        ("ftp://a.example/", "not ftp"),
        ("mailto:desk@a.example", "not mailto"),
        ("tel:5550100", "not tel"),
        ("/only/a/path", "has no host"),
        ("../up", "has no host"),
        ("。#", "has no host"),
        ("https://%2e/", "has no host"),
        ("https://ada@.example/", "has no host"),
        ("https:a.example", "has no host"),
        ("https://", "empty host"),
        ("two words", "is not valid"),
        ("a.example:99999", "invalid port"),
        ("https://a.example/a\nb", "control character"),
        (&format!("a.example/{}", "x".repeat(16 * 1024 - 17)), "limit of 16 KiB"),
    ] {
        let error = BookmarkUrl::parse(typed).unwrap_err().to_string();
        assert!(error.contains(cause), "{typed:.40}: {error}");
    }
}

#[test]
fn spelling_and_tracking_make_no_second_bookmark() {
    assert!(same("https://bücher.example/a", "https://xn--bcher-kva.example/a"));
    assert!(same("https://bu\u{308}cher.example/a", "https://BÜCHER.example/a"));
    assert!(same("https://a.example", "https://a.example:443/"));
    assert!(same("https://a.example/p?id=7&utm_source=mail", "https://a.example/p?id=7"));
    assert!(same("https://a.example/p?fbclid=x&gclid=y#top", "https://a.example/p#top"));
}

#[test]
fn any_other_difference_makes_a_second_bookmark() {
    assert!(!same("https://app.example/#/note/1", "https://app.example/#/note/2"));
    assert!(!same("https://a.example/p", "https://a.example/p/"));
    assert!(!same("https://a.example/p", "https://a.example/P"));
    assert!(!same("https://a.example/p?id=7", "https://a.example/p?id=8"));
    assert!(!same("https://a.example/", "http://a.example/"));
    assert!(!same("https://a.example/", "https://www.a.example/"));
}

async fn save_import_and_edit_agree_on_which_urls_are_equal(engine: Engine) {
    let app = TestApi::start(engine).await;
    let file = "https://a.example\nhttps://a.example/\nhttps://a.example/p\nhttps://a.example/p/\nhttps://doc.example/p#step-3";
    let report = app.client.send("POST", "/bookmarks/import?scrape=false", file).await.expect(200);
    assert_eq!((&report["imported"], &report["duplicates"]), (&json!(4), &json!(1)));

    for mut bookmark in app.client.list("/bookmarks").await {
        bookmark["note"] = json!("edited");
        app.client.send("PUT", &format!("/bookmarks/{}", bookmark["id"]), bookmark.to_string()).await.expect(200);
    }
    app.client.save("https://bücher.example/a").await;
    app.client.post("/bookmarks", json!({ "url": "https://xn--bcher-kva.example/a" })).await.expect(200);

    assert_eq!(app.take_task().await.url, "https://xn--bcher-kva.example/a");
    assert_eq!(
        app.client.column("/bookmarks?sort=oldest", "url").await,
        [
            "https://a.example",
            "https://a.example/p",
            "https://a.example/p/",
            "https://doc.example/p#step-3",
            "https://bücher.example/a"
        ]
    );
}

async fn a_long_url_survives_export_and_import(engine: Engine) {
    let app = TestApi::start(engine).await;
    // The second is at the limit once it has its scheme.
    for typed in
        [format!("https://a.example/{}", "%E8%8C%B6".repeat(200)), format!("a.example/{}", "x".repeat(16 * 1024 - 18))]
    {
        let path = app.client.keep(json!({ "url": typed })).await;
        let url = app.bookmark(&path).await["url"].clone();
        assert!(url.as_str().unwrap().ends_with(&typed));
        for format in ["json", "html", "csv"] {
            let file = app.client.get(&format!("/bookmarks/export?format={format}")).await.text;
            app.client.post("/bookmarks/bulk", json!({ "action": "delete", "all": true })).await.expect(200);
            app.client.send("POST", "/bookmarks/import?scrape=false", file).await.expect(200);
            assert_eq!(app.client.list("/bookmarks").await[0]["url"], url, "{format}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(512))]

    /// A worker sends back the URL that it was given, and that must find the bookmark.
    #[test]
    fn both_forms_of_a_url_lead_back_to_it(typed in "(https?://)?[a-zA-Zü0-9.]{1,8}(:[0-9]{1,4})?([/?#][\\PC]{0,12}){0,3}") {
        if let Ok(url) = BookmarkUrl::parse(&typed) {
            prop_assert!(same(&typed, url.shown()) && same(&typed, url.parsed().as_str()));
        }
    }

    #[test]
    fn only_web_urls_are_accepted(typed in "[a-z:/\\\\@.# \\PC]{0,24}") {
        if let Ok(url) = BookmarkUrl::parse(&typed) {
            let shown = url.shown().to_lowercase();
            prop_assert!(shown.starts_with("http://") || shown.starts_with("https://"));
        }
    }
}
