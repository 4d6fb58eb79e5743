//! Import and export, through the store. The formats themselves are tested in their own crate.

use gistmark_testkit::{Engine, on_both_databases};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{TestApi, encoded, http_failure, pick, samples};

on_both_databases!(
    titles_notes_dates_and_tags_are_kept_and_a_bad_row_costs_only_itself,
    dates_are_read_in_any_unit,
    importing_twice_adds_nothing,
    tags_with_spaces_and_commas_filter_and_survive,
    odd_bytes_and_line_breaks_in_a_csv_are_imported,
    imported_html_is_sanitised,
    a_file_of_twenty_thousand_links_with_icons_is_imported,
    export_then_import_gives_the_same_library,
);

fn netscape(links: &str) -> String {
    format!("<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<DL><p>\n{links}\n</DL>")
}

async fn titles_notes_dates_and_tags_are_kept_and_a_bad_row_costs_only_itself(engine: Engine) {
    let app = TestApi::start(engine).await;
    let file = netscape(
        "<DT><A HREF=\"https://a.example/\" ADD_DATE=\"1600000000\" TAGS=\"tea\">Salt &amp; caf&eacute;&#39;s</A>\
         <DD>line one\nline two\n<DT><A HREF=\"https://exa mple/\">Broken</A>",
    );

    let report = app.client.send("POST", "/bookmarks/import", file).await.expect(200);

    assert_eq!(pick(&report, "imported duplicates"), json!([1, 0]));
    assert!(report["skipped"][0]["entry"].as_str().unwrap().contains("exa mple"), "{report}");
    app.answer(&app.take_task().await, http_failure(404)).await;
    assert_eq!(
        pick(&app.client.list("/bookmarks").await[0], "title note tags created status"),
        json!(["Salt & café's", "line one\nline two", ["tea"], "2020-09-13T12:26:40Z", "failed"])
    );
    app.client.send("POST", "/bookmarks/import", &b"PK\x03\x04\0\0\0\0"[..]).await.expect_problem(422, "ZIP");
}

async fn dates_are_read_in_any_unit(engine: Engine) {
    let app = TestApi::start(engine).await;
    let link = |date| format!("<DT><A HREF=\"https://a.example/{date}\" ADD_DATE=\"{date}\">x</A>");
    let before = app.store.clock().now().datetime();

    app.import(netscape(&["1700000000", "1700000000000", "1700000000000000", "soon"].map(link).concat())).await;

    let dates = app.client.column("/bookmarks", "created").await;
    assert!(dates[0].parse::<chrono::DateTime<chrono::Utc>>().unwrap() >= before);
    assert_eq!(dates[1..], ["2023-11-14T22:13:20Z"; 3]);
}

async fn importing_twice_adds_nothing(engine: Engine) {
    let app = TestApi::start(engine).await;
    let folder = |name, note| format!("<DT><H3>{name}</H3><DL><DT><A HREF=\"https://a.example/\">A</A><DD>{note}</DL>");
    let file = netscape(&(folder("tea", "first") + &folder("bread", "second")));

    assert_eq!(pick(&app.import(file.clone()).await, "imported duplicates"), json!([1, 1]));
    let once = app.client.list("/bookmarks").await;
    assert_eq!(pick(&once[0], "tags note status"), json!([["tea", "bread"], "first\n\nsecond", "unfetched"]));

    assert_eq!(pick(&app.import(file).await, "imported duplicates"), json!([0, 2]));
    assert_eq!(app.client.list("/bookmarks").await, once);
}

async fn tags_with_spaces_and_commas_filter_and_survive(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import(netscape("<DT><A HREF=\"https://a.example/1\" TAGS=\"slow food,tea\">1</A>")).await;
    app.import(r#"[{"href": "https://a.example/2", "description": "2", "extended": "", "tags": "bread tea"}]"#).await;
    app.import(r#"[{"url": "https://a.example/3", "title": "3", "tags": ["salt, pepper"]}]"#).await;

    for format in ["json", "html", "csv"] {
        for bookmark in app.client.list("/bookmarks").await {
            app.client.send("PUT", &format!("/bookmarks/{}", bookmark["id"]), bookmark.to_string()).await.expect(200);
        }
        let file = app.client.get(&format!("/bookmarks/export?format={format}")).await.text;
        app.client.post("/bookmarks/bulk", json!({ "action": "delete", "all": true })).await.expect(200);
        app.import(file).await;
        for (tag, titles) in [("slow food", "1"), ("tea", "12"), ("bread", "2"), ("salt, pepper", "3")] {
            let found = app.client.column(&format!("/bookmarks?sort=title&tag={}", encoded(tag)), "title").await;
            assert_eq!(found.concat(), titles, "{format}: {tag}");
        }
    }
}

async fn odd_bytes_and_line_breaks_in_a_csv_are_imported(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import(&b"\xef\xbb\xbftitle,url\n\"Two\nlines\",https://a.example/1"[..]).await;
    app.import(&b"title,url\nCaf\xe9 cr\xe8me,https://a.example/2"[..]).await;

    let titles = app.client.column("/bookmarks?sort=title", "title").await;
    assert_eq!(titles.iter().map(|title| title.replace('\n', " ")).collect::<Vec<_>>(), ["Café crème", "Two lines"]);
}

async fn imported_html_is_sanitised(engine: Engine) {
    let app = TestApi::start(engine).await;
    let html = "<p onclick=x()>Tea &amp; <a href=more>cake</a></p><script>x()</script><p><a href=javascript:x()>b</a>";
    app.import(
        json!([{ "url": "https://a.example/d/", "is_archived": 0, "is_starred": 0, "content": html }]).to_string(),
    )
    .await;

    let link = r#"<a href="https://a.example/d/more" rel="noopener noreferrer">cake</a>"#;
    assert_eq!(
        app.bookmark("/bookmarks/1/content").await,
        json!({ "text": "Tea & cake\n\nb", "html": format!(r#"<p>Tea &amp; {link}</p><p><a rel="noopener noreferrer">b</a></p>"#) })
    );
}

async fn a_file_of_twenty_thousand_links_with_icons_is_imported(engine: Engine) {
    let app = TestApi::start(engine).await;
    let icon = "A".repeat(1024);
    let link = |n| format!("<DT><A HREF=\"https://a.example/{n}\" ICON=\"data:image/png;base64,{icon}\">x</A>\n");

    let report = app.import(netscape(&(0..20_000).map(link).collect::<String>())).await;

    assert_eq!(pick(&report, "imported skipped"), json!([20_000, []]));
    assert_eq!(app.client.get("/bookmarks/stats").await.expect(200)["unfetched"], 20_000);
}

async fn export_then_import_gives_the_same_library(engine: Engine) {
    let text = || "[a-z <>&\"'=,;\n\t\\\\é茶🍵\\PC]{0,30}";
    let typed = (text(), text(), prop::collection::vec(text(), 0..4), any::<[bool; 3]>());
    let read = (0..5u8, text(), text(), text());
    let from = TestApi::start(engine).await;
    for (n, ((title, note, tags, flags), (fate, summary, page_title, body))) in
        samples((typed, read), 45).into_iter().enumerate()
    {
        let url = format!("https://a.example/{n}?q=é#part");
        let bookmark = json!({ "url": url, "title": title, "note": note, "tags": tags, "unread": flags[0], "archived": flags[1], "shared": flags[2] });
        from.client.keep(bookmark).await;
        let mut result = match fate {
            0 => continue,
            1 => http_failure(404),
            2 => json!({ "summary": summary, "summary_kind": "written", "moved_to": "https://b.example/new" }),
            _ => {
                json!({ "summary": summary, "title": page_title, "text": body, "html": format!("<pre>\n{body}</pre>"), "reading_minutes": 3 })
            }
        };
        result["url"] = json!(url);
        from.apply(result).await;
    }
    let other_engine = if engine == Engine::Sqlite { Engine::Postgres } else { Engine::Sqlite };
    let to = TestApi::start(other_engine).await;
    let file = from.client.get("/bookmarks/export").await.text;

    to.client.send("POST", "/bookmarks/import", file.clone()).await.expect(200);

    assert_eq!(to.take_tasks().await, []);
    assert_eq!(to.client.get("/bookmarks/export").await.text, file);
    assert_eq!(everything(&to).await, everything(&from).await);
}

async fn everything(app: &TestApi) -> Vec<Value> {
    let mut bookmarks = app.client.list("/bookmarks").await;
    for bookmark in &mut bookmarks {
        bookmark["_links"] = app.bookmark(&format!("/bookmarks/{}/content", bookmark["id"])).await;
    }
    bookmarks
}
