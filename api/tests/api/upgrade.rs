//! Opens databases that the release 0f7d547 wrote, and finds everything in them.
//!
//! Each dump in `tests/released/0f7d547` has a JSON file beside it, with the accounts' tokens, Ada's feed and her export
//! as that release gave them. The dumps hold these bookmarks, which are Ada's unless they are marked as Bob's:
//!
//! | id | state | task id |
//! |---|---|---|
//! | 1 | read, shared and tagged | |
//! | 2 | read, with a leased link check | `2.7.0` |
//! | 3, 4 | failed; never fetched | |
//! | 5, 6 | in the trash: a page that a browser sent, and one that no worker has read yet | |
//! | 7 | waiting ten minutes for a retry | `7.8.1` |
//! | 8 | with a leased fetch | `8.9.0` |
//! | 9 | Bob's, waiting to be sent | `9.10.0` |
//! | 10 | with a leased page that a browser sent | `10.11.0` |
//! | 11 | Bob's, read by the last task | `11.13.0` |
//!
//! Ada also has a saved search, a finished preview of `seen.example`, and a leased one of `asked.example` (`0.12.0`).

use std::sync::Arc;
use std::time::Duration;

use gistmark_api::Clock;
use gistmark_testkit::{Client, Engine, TestDatabase, on_both_databases};
use serde_json::{Value, json};

use crate::support::{PASSWORD, TestApi, config_without_host_limits, encoded, pick};

on_both_databases!(
    bookmarks_accounts_and_indexes_are_whole,
    results_of_tasks_leased_before_the_upgrade_are_applied,
    waiting_tasks_are_sent_and_new_ones_get_new_ids,
    the_trash_can_be_restored,
    tags_with_a_hash_or_curly_punctuation_are_found_and_keep_their_spelling,
);

struct Upgraded {
    app: TestApi,
    ada: Client,
    bob: Client,
    /// What the release answered.
    recorded: Value,
}

async fn upgrade(engine: Engine) -> Upgraded {
    upgrade_after(engine, "").await
}

/// Runs `statements` on the release's database first.
async fn upgrade_after(engine: Engine, statements: &str) -> Upgraded {
    let (dump, recorded) = match engine {
        Engine::Sqlite => {
            (include_str!("../released/0f7d547/sqlite.sql"), include_str!("../released/0f7d547/sqlite.json"))
        }
        Engine::Postgres => {
            (include_str!("../released/0f7d547/postgres.sql"), include_str!("../released/0f7d547/postgres.json"))
        }
    };
    let database = TestDatabase::new(engine).await;
    if let Some(file) = database.url.strip_prefix("sqlite://") {
        std::fs::write(file, "").unwrap();
    }
    database.execute(dump).await;
    // Tasks, previews and the trash expire, so their times are shifted to the present.
    let age = Clock::default().now().0 - database.count("SELECT MAX(created) FROM bookmarks").await;
    let shift = format!(
        "UPDATE tasks SET created = created + {age}, due = due + {age}, leased_until = leased_until + {age};
         UPDATE lanes SET due = due + {age};
         UPDATE previews SET created = created + {age};
         UPDATE trash SET deleted = deleted + {age};
         {statements}"
    );
    database.execute(&shift).await;

    let app = TestApi::with_database(Arc::new(database), config_without_host_limits()).await;
    let recorded: Value = serde_json::from_str(recorded).unwrap();
    let [ada, bob] = ["ada", "bob"]
        .map(|name| app.client.with("authorization", &format!("Token {}", recorded["tokens"][name].as_str().unwrap())));
    Upgraded { app, ada, bob, recorded }
}

async fn preview_title(client: &Client, url: &str) -> Value {
    client.get(&format!("/api/bookmarks/check/?url={url}")).await.expect(200)["metadata"]["title"].take()
}

async fn bookmarks_accounts_and_indexes_are_whole(engine: Engine) {
    let Upgraded { app, ada, bob, recorded } = upgrade(engine).await;

    assert_eq!(ada.get("/bookmarks/export").await.expect(200)["bookmarks"], recorded["export"]["bookmarks"]);
    assert_eq!(bob.column("/bookmarks", "url").await, ["https://last.example/", "https://slow.example/waiting"]);
    for list in ["/bookmarks?q=heron", "/bookmarks?q=tuesday", "/bookmarks?tag=sea", "/shared/ada"] {
        assert_eq!(ada.column(list, "title").await, ["Why tides lag"], "{list}");
    }
    assert_eq!(ada.column("/bookmarks?q=herons+tuesdya&match=best", "title").await, ["Why tides lag"]);
    assert_eq!(ada.get("/searches").await.expect(200)["_embedded"]["searches"][0]["query"], "#sea");
    assert_eq!(preview_title(&ada, "https://seen.example/").await, "Seen before");
    assert!(app.client.get(recorded["feed"].as_str().unwrap()).await.text.contains("Why tides lag"));
    assert_eq!(app.client.post("/login", json!({ "name": "ada", "password": PASSWORD })).await.status, 204);
    app.database.assert_intact().await;
}

async fn results_of_tasks_leased_before_the_upgrade_are_applied(engine: Engine) {
    let Upgraded { app, ada, .. } = upgrade(engine).await;

    for (url, task_id) in [
        ("https://old.example/checked", "2.7.0"),
        ("https://slow.example/leased", "8.9.0"),
        ("https://members.example/draft", "10.11.0"),
        ("https://asked.example/", "0.12.0"),
    ] {
        app.apply(json!({ "url": url, "task_id": task_id, "title": "New", "summary": "New." })).await;
    }

    let state = async |id| pick(&ada.get(&format!("/bookmarks/{id}")).await.expect(200), "status summary from_browser");
    assert_eq!(state(2).await, json!(["done", "An old page.", false]), "a link check replaces nothing");
    assert_eq!(state(8).await, json!(["done", "New.", false]));
    assert_eq!(state(10).await, json!(["done", "New.", true]));
    assert_eq!(preview_title(&ada, "https://asked.example/").await, "New");
    assert_eq!(app.database.count("SELECT COUNT(*) FROM tasks").await, 2);
}

async fn waiting_tasks_are_sent_and_new_ones_get_new_ids(engine: Engine) {
    let Upgraded { app, ada, .. } = upgrade(engine).await;
    assert_eq!(app.take_task().await.task_id.unwrap(), "9.10.0");

    ada.save("https://new.example/").await;
    app.pass(Duration::from_secs(11 * 60));
    let mut tasks = app.take_tasks().await;

    tasks.sort_by(|a, b| a.task_id.cmp(&b.task_id));
    let ids: Vec<&str> = tasks.iter().filter_map(|task| task.task_id.as_deref()).collect();
    assert_eq!(ids, ["0.12.0", "10.11.0", "12.14.0", "2.7.0", "7.8.1", "8.9.0", "9.10.0"]);
    assert_eq!(tasks[1].html.as_deref(), Some("<p>A draft."));
}

async fn the_trash_can_be_restored(engine: Engine) {
    let Upgraded { app, ada, .. } = upgrade(engine).await;
    app.take_task().await;

    let read = ada.send("POST", "/bookmarks/5/restore", "").await.expect(200);
    ada.send("POST", "/bookmarks/6/restore", "").await.expect(200);

    assert_eq!(pick(&read, "id note tags from_browser"), json!([5, "Deleted note", ["club"], true]));
    assert_eq!(ada.get("/bookmarks/5/content").await.expect(200)["text"], "Secret minutes.");
    assert_eq!(ada.column("/bookmarks?q=secret&tag=club", "url").await, ["https://members.example/minutes"]);
    assert_eq!(app.take_task().await.html.as_deref(), Some("<p>Unread agenda."));
}

async fn tags_with_a_hash_or_curly_punctuation_are_found_and_keep_their_spelling(engine: Engine) {
    let look_alikes = "a`´ʻʼ‘’′＇“”„″‐‑‒–—−";
    let tags = ["#physics", "#race25", "##race25", "＃ sail", "#", "skipper’s", look_alikes];
    let mut statements = format!("UPDATE bookmarks SET tags = '{}' WHERE id = 4;", json!(tags));
    for (id, tag) in (100..).zip(tags) {
        statements += &format!(
            "INSERT INTO tags VALUES ({id}, 1, '{tag}', '{tag}', 0); INSERT INTO bookmark_tags VALUES (4, '{tag}', 1, 0);"
        );
    }
    let Upgraded { app, ada, .. } = upgrade_after(engine, &statements).await;

    assert_eq!(ada.get("/bookmarks/4").await.expect(200)["tags"], json!(tags));
    for tag in tags[1..].iter().chain(&["race25", "sail", "skipper's"]) {
        let urls = ada.column(&format!("/bookmarks?tag={}", encoded(tag)), "url").await;
        assert_eq!(urls, ["https://plain.example/"], "{tag}");
    }
    assert_eq!(ada.list("/bookmarks?q=%23physics").await.len(), 2);
    let known = app.database.texts("SELECT name FROM tags ORDER BY id").await;
    assert_eq!(known, ["sea/tides", "Physics", "club", "#race25", "＃ sail", "#", "skipper’s", look_alikes]);

    let untag = json!({ "action": "untag", "ids": [4], "tags": tags[3..] });
    ada.post("/bookmarks/bulk", untag).await.expect(200);
    assert_eq!(ada.get("/bookmarks/4").await.expect(200)["tags"], json!(["Physics", "#race25"]));
}
