//! Vectors follow their bookmarks, their model and their account.

use gistmark_testkit::{Engine, TinyModel, on_both_databases};
use serde_json::json;

use super::{NOTHING, SETTINGS, find, keep, run_model};
use crate::support::{TestApi, pick};

on_both_databases!(
    vectors_follow_edits_articles_and_the_trash,
    vectors_survive_a_restart_and_changes_made_meanwhile_are_caught_up,
    another_model_makes_every_vector_again,
    two_processes_share_the_work_and_see_each_others_changes,
    accounts_never_mix_and_a_removed_one_leaves_no_vectors,
);

async fn vectors_follow_edits_articles_and_the_trash(engine: Engine) {
    let app = TestApi::start(engine).await;
    let client = &app.client;
    let path = keep(client, "The sea").await;
    let _running = run_model(&app, client, TinyModel::default()).await;
    assert_eq!(find(client, "ocean").await, ["meaning: The sea"]);

    client.patch(&path, json!({ "title": "A loaf" })).await.expect(200);
    assert_eq!(find(client, "ocean").await, NOTHING);
    assert_eq!(find(client, "bread").await, ["meaning: A loaf"]);

    app.save_read("https://dusk.example/", json!({ "title": "Dusk", "summary": "Seen.", "text": "A heron." })).await;
    assert_eq!(find(client, "bird").await, ["meaning: Dusk"]);

    client.delete(&path).await.expect(204);
    assert_eq!(find(client, "bread").await, NOTHING);
    assert_eq!(app.database.count("SELECT COUNT(*) FROM vectors WHERE length(vector) > 0").await, 1);
    client.send("POST", &format!("{path}/restore"), "").await.expect(200);
    assert_eq!(find(client, "bread").await, ["meaning: A loaf"]);
    assert_eq!(pick(&client.get(SETTINGS).await.expect(200), "embedded waiting"), json!([2, 0]));
}

async fn vectors_survive_a_restart_and_changes_made_meanwhile_are_caught_up(engine: Engine) {
    let before = TestApi::start(engine).await;
    let running = run_model(&before, &before.client, TinyModel::default()).await;
    let unchanged = keep(&before.client, "The sea").await;
    let edited = keep(&before.client, "An old car").await;
    assert_eq!(find(&before.client, "automobile").await, ["meaning: An old car"]);
    drop(running);
    let version = "SELECT version FROM vectors WHERE bookmark_id = 1";
    let first_version = before.database.count(version).await;
    before.client.patch(&edited, json!({ "title": "An owl" })).await.expect(200);
    before.client.patch(&unchanged, json!({ "url": "https://moved.example/" })).await.expect(200);
    keep(&before.client, "Dough").await;

    let after = before.another_process().await;
    let _running = run_model(&after, &after.client, TinyModel::default()).await;

    assert_eq!(find(&after.client, "ocean").await, ["meaning: The sea"]);
    assert_eq!(find(&after.client, "bird").await, ["meaning: An owl"]);
    assert_eq!(find(&after.client, "bread").await, ["meaning: Dough"]);
    assert_eq!(after.database.count(version).await, first_version);
}

async fn another_model_makes_every_vector_again(engine: Engine) {
    let old = TestApi::start(engine).await;
    keep(&old.client, "The sea").await;
    let _old = run_model(&old, &old.client, TinyModel::default()).await;
    assert_eq!(find(&old.client, "ocean").await, ["meaning: The sea"]);

    // The old process keeps running, as in a deployment, and must not take the vectors back.
    let new = old.another_process().await;
    let subjects = vec!["ocean", "bread", "sea water", "car", "owl"];
    let _new = run_model(&new, &new.client, TinyModel { subjects, ..TinyModel::default() }).await;

    assert_eq!(find(&new.client, "water").await, ["meaning: The sea"]);
    assert_eq!(find(&new.client, "ocean").await, NOTHING);
    assert_eq!(old.client.column("/bookmarks?match=best&q=sea", "match").await, ["exact"]);
    assert_eq!(old.client.column("/bookmarks?match=best&q=ocean", "title").await, NOTHING);
}

async fn two_processes_share_the_work_and_see_each_others_changes(engine: Engine) {
    let one = TestApi::start(engine).await;
    let two = one.another_process().await;
    let entries: Vec<_> =
        (0..120).map(|n| json!({ "url": format!("https://cars.example/{n}"), "title": "Car" })).collect();
    one.import(json!(entries).to_string()).await;
    let path = keep(&one.client, "The sea").await;
    let _running = tokio::join!(
        run_model(&one, &one.client, TinyModel::default()),
        run_model(&two, &two.client, TinyModel::default()),
    );
    assert_eq!(find(&two.client, "ocean").await, ["meaning: The sea"]);
    assert_eq!(one.database.count("SELECT COUNT(*) FROM vectors").await, 121);

    one.client.patch(&path, json!({ "title": "An owl" })).await.expect(200);

    assert_eq!(find(&two.client, "bird").await, ["meaning: An owl"]);
    assert_eq!(find(&two.client, "ocean").await, NOTHING);
}

async fn accounts_never_mix_and_a_removed_one_leaves_no_vectors(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ada, bob) = (app.account("ada").await, app.account("bob").await);
    let _running = run_model(&app, &ada, TinyModel::default()).await;
    keep(&ada, "The sea").await;
    keep(&bob, "A high tide").await;
    keep(&bob, "An owl").await;

    assert_eq!(find(&ada, "ocean").await, ["meaning: The sea"]);
    assert_eq!(find(&bob, "ocean").await, ["meaning: A high tide"]);
    assert_eq!(find(&ada, "bird").await, NOTHING);
    assert_eq!(ada.get(SETTINGS).await.expect(200)["embedded"], 1);

    app.store.library_of("bob").await.unwrap().remove_account().await.unwrap();
    assert_eq!(app.database.count("SELECT COUNT(*) FROM vectors").await, 1);
}
