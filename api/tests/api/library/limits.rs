//! Limits on what a user can store, and on guessing passwords.

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{PASSWORD, TestApi, pick};

on_both_databases!(
    each_way_to_change_a_bookmark_keeps_to_its_limits,
    what_an_earlier_release_stored_past_a_limit_can_be_imported_and_edited,
    tokens_and_saved_searches_are_limited_in_number,
    a_page_of_linkdings_list_is_limited_and_links_to_the_rest,
    a_stranger_cannot_lock_the_owner_out,
    guessing_from_many_addresses_is_slowed_but_for_a_known_one,
);

fn tags(range: std::ops::Range<usize>) -> Vec<String> {
    range.map(|nth| format!("tag{nth}")).collect()
}

fn nested(levels: usize) -> String {
    vec!["a"; levels].join("/")
}

async fn each_way_to_change_a_bookmark_keeps_to_its_limits(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (client, longest) = (&app.client, "a".repeat(256 * 1024));
    let at_limits = [tags(1..500), vec![nested(32)]].concat();
    let path =
        client.keep(json!({ "url": "a.example", "title": longest, "description": longest, "tags": at_limits })).await;
    client.keep(json!({ "url": "b.example", "tags": ["more"] })).await;
    let before = client.list("/bookmarks").await;

    for (field, value, limit) in [
        ("title", json!(format!("{longest}b")), "256 KiB"),
        ("description", json!(format!("{longest}b")), "256 KiB"),
        ("tags", json!(tags(0..501)), "limit of 500"),
        ("tags", json!([nested(33)]), "32 levels"),
    ] {
        let fields = json!({ "url": "https://c.example/", field: value });
        client.post("/bookmarks", fields.clone()).await.expect_problem(422, limit);
        client.patch(&path, json!({ field: value })).await.expect_problem(422, limit);
        let report = app.import(json!([fields]).to_string()).await;
        assert!(report["skipped"][0]["reason"].as_str().unwrap().contains(limit), "{field}");
    }
    for (target, body, limit) in [
        ("/bookmarks", json!({ "url": "a.example", "tags": ["more"] }), "limit of 500"),
        ("/bookmarks/1/merge", json!({ "ids": [2] }), "limit of 500"),
        ("/bookmarks/bulk", json!({ "action": "tag", "ids": [1], "tags": ["more"] }), "limit of 500"),
        ("/tags/rename", json!({ "from": "a", "to": "b/c" }), "32 levels"),
    ] {
        client.post(target, body).await.expect_problem(422, limit);
    }
    let refused =
        client.post("/api/bookmarks/", json!({ "url": "https://c.example/", "tag_names": tags(0..501) })).await;
    assert!(refused.expect(400)["tag_names"][0].as_str().unwrap().contains("limit of 500"));

    assert_eq!(client.list("/bookmarks").await, before);
}

async fn what_an_earlier_release_stored_past_a_limit_can_be_imported_and_edited(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (title, many) = ("a".repeat(300_000), [vec![nested(400)], tags(0..600)].concat());
    let entry =
        json!({ "url": "https://a.example/", "title": title, "tags": many, "fetch": { "status": "unfetched" } });
    let export = json!({ "format": "gistmark", "version": 1, "bookmarks": [entry] }).to_string();

    assert_eq!(pick(&app.import(export.clone()).await, "imported skipped"), json!([1, []]));
    assert_eq!(pick(&app.import(export).await, "duplicates skipped"), json!([1, []]));
    let mut whole = app.bookmark("/bookmarks/1").await;
    whole["note"] = json!("Edited");
    let edited = app.client.patch("/bookmarks/1", whole).await.expect(200);

    assert_eq!(pick(&edited, "title tags note"), json!([title, many, "Edited"]));
    assert_eq!(app.client.list(&format!("/bookmarks?tag={}", nested(400))).await.len(), 1);
    assert_eq!(app.database.count("SELECT COUNT(*) FROM bookmark_tags").await, 600 + 32);
}

async fn tokens_and_saved_searches_are_limited_in_number(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    let hash = if engine == Engine::Sqlite { "CAST(n AS BLOB)" } else { "int4send(n)" };
    let numbers = "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 999)";
    let fill = format!(
        "{numbers} INSERT INTO credentials (owner_id, kind, hash, label, created) SELECT 1, 'token', {hash}, '', 0 FROM numbers;
         {numbers} INSERT INTO searches (owner_id, position, created, updated, name, text, any_tags, all_tags, excluded_tags)
                   SELECT 1, n, 0, 0, 'n', '', '', '', '' FROM numbers"
    );
    app.database.execute(&fill).await;
    let search = json!({ "name": "Sea", "query": "sea" });

    ada.post("/searches", search.clone()).await.expect(201);
    ada.post("/searches", search).await.expect_problem(422, "1000 saved searches");
    ada.post("/account/tokens", json!({})).await.expect_problem(422, "1000 tokens");
    let password = json!({ "current": PASSWORD, "new": "a".repeat(1025) });
    ada.post("/account/password", password).await.expect_problem(422, "1024 characters");
}

async fn a_page_of_linkdings_list_is_limited_and_links_to_the_rest(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.import((0..10_001).map(|nth| format!("https://a.example/{nth}\n")).collect::<String>()).await;

    let page = app.client.get("/api/bookmarks/?limit=100000000").await.expect(200);

    assert_eq!((&page["count"], page["results"].as_array().unwrap().len()), (&json!(10_001), 10_000));
    assert_eq!(page["next"], format!("{}/api/bookmarks/?limit=10000&offset=10000", app.client.base));
}

#[tokio::test]
async fn resolving_an_articles_links_cannot_multiply_its_size() {
    let app = TestApi::start(Engine::Sqlite).await;
    let url = format!("https://a.example/{}/", "a".repeat(16_000));

    let path = app.save_read(&url, json!({ "summary": "s", "html": "<a href=b>link</a>".repeat(2_000) })).await;

    let content = app.bookmark(&format!("{path}/content")).await;
    let html = content["html"].as_str().unwrap();
    assert!(html.len() < 5 << 20, "{}", html.len());
    assert_eq!(html.matches(">link</a>").count(), 2_000);
}

async fn log_in(client: &Client, password: &str) -> u16 {
    client.post("/login", json!({ "name": "ada", "password": password })).await.status
}

async fn a_stranger_cannot_lock_the_owner_out(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;
    // Claiming the owner's address in a header does not help.
    let stranger = app.client.connecting_from([127, 0, 0, 2]).with("x-forwarded-for", "127.0.0.1");

    for _ in 0..30 {
        app.pass(std::time::Duration::from_secs(301));
        assert_eq!(log_in(&stranger, "wrong").await, 401);
    }

    assert_eq!(log_in(&stranger, PASSWORD).await, 429);
    assert_eq!(log_in(&app.client, PASSWORD).await, 204);
}

async fn guessing_from_many_addresses_is_slowed_but_for_a_known_one(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;
    let behind_proxy = |address: String| app.client.with("x-forwarded-for", &format!("192.0.2.99, {address}"));
    let home = behind_proxy("2001:db8::1".to_owned());
    assert_eq!(log_in(&home, PASSWORD).await, 204);

    let mut statuses = Vec::new();
    for nth in 0..40 {
        statuses.push(log_in(&behind_proxy(format!("198.51.100.{nth}")), "wrong").await);
    }

    assert_eq!(statuses[..20], [401; 20]);
    assert!(statuses.iter().filter(|&&status| status == 429).count() >= 15, "{statuses:?}");
    assert_eq!(log_in(&behind_proxy("2001:db8::2".to_owned()), PASSWORD).await, 204);
}

#[tokio::test]
async fn linkdings_api_takes_multipart_forms() {
    let app = TestApi::start(Engine::Sqlite).await;
    let form = app.client.with("content-type", "multipart/form-data; boundary=\"--part\"");
    let send = async |method, target, fields: &[(&str, &str)]| -> (u16, Value) {
        let part = |(name, value): &(&str, &str)| {
            format!("----part\r\ncontent-disposition: form-data; name=\"{name}\"\r\n\r\n{value}\r\n")
        };
        let answer = form.send(method, target, fields.iter().map(part).collect::<String>() + "----part--\r\n").await;
        (answer.status, serde_json::from_str(&answer.text).unwrap())
    };
    let fields = [
        ("url", "https://a.example/"),
        ("title", "Marées"),
        ("unread", "true"),
        ("tag_names", "b"),
        ("tag_names", "a"),
    ];

    for (method, target, status) in [("POST", "/api/bookmarks/", 201), ("PUT", "/api/bookmarks/1/", 200)] {
        let (answered, saved) = send(method, target, &fields).await;
        assert_eq!((answered, pick(&saved, "title unread tag_names")), (status, json!(["Marées", true, ["a", "b"]])));
    }
    assert_eq!(send("PATCH", "/api/bookmarks/1/", &[("tag_names[]", "c")]).await.1["tag_names"], json!(["c"]));
    assert_eq!(send("POST", "/api/tags/", &[("name", "sea")]).await.1["name"], "sea");
    assert!(
        form.send("POST", "/api/tags/", "----part\r\nbroken").await.expect(400)["detail"]
            .to_string()
            .contains("multipart")
    );
}
