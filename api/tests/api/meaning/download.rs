//! The switch, and downloads from a model hub on loopback.

use std::path::Path;
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::{self, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use futures_util::{StreamExt, stream};
use gistmark_api::{MeaningConfig, MeaningSwitch};
use gistmark_testkit::{Answer, Client, Engine, Site, TinyModel, eventually, on_both_databases};
use serde_json::{Value, json};
use tokio::sync::watch;

use super::{NOTHING, SETTINGS, find, from_folder, keep, reach_state, run};
use crate::support::{TestApi, pick};

on_both_databases!(
    the_switch_downloads_with_progress_and_reaches_every_process,
    a_failed_download_is_explained_and_can_be_tried_again,
);

const FIRST_PART: usize = 100;

#[derive(Clone, Copy, PartialEq)]
enum Behaviour {
    Work,
    /// Sends the first part of the ONNX file, and the rest once the behaviour changes.
    Stall,
    BreakOff,
    SendWebPage,
    LackModel,
    ClaimHugeModel,
    Answer(u16),
}

struct Hub {
    site: Site,
    behaviour: Arc<watch::Sender<Behaviour>>,
}

impl Hub {
    async fn start(behaviour: Behaviour) -> Self {
        let behaviour = Arc::new(watch::Sender::new(behaviour));
        let router = Router::new().route("/Xenova/all-MiniLM-L6-v2/resolve/main/{*file}", get(serve_file));
        Self { site: Site::serve(router.with_state(behaviour.clone())).await, behaviour }
    }

    fn config(&self, models: &Path) -> MeaningConfig {
        let mut config = MeaningConfig::default();
        (config.hub, config.models_folder) = (self.site.url("").parse().ok(), Some(models.to_owned()));
        config
    }
}

async fn serve_file(State(hub): State<Arc<watch::Sender<Behaviour>>>, file: extract::Path<String>) -> Response {
    let (behaviour, mut changes) = (*hub.borrow(), hub.subscribe());
    let Some(mut bytes) = TinyModel::default().files().remove(file.as_str()) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let length = match behaviour {
        Behaviour::Answer(status) => return StatusCode::from_u16(status).unwrap().into_response(),
        _ if !file.ends_with(".onnx") => return bytes.into_response(),
        Behaviour::SendWebPage => return "<html>Please log in</html>".into_response(),
        Behaviour::LackModel => return StatusCode::NOT_FOUND.into_response(),
        Behaviour::ClaimHugeModel => 1_u64 << 40,
        _ => bytes.len() as u64,
    };
    let rest = bytes.split_off(FIRST_PART);
    let rest = stream::once(async move {
        let waits = [Behaviour::Stall, Behaviour::ClaimHugeModel];
        let next = *changes.wait_for(|behaviour| !waits.contains(behaviour)).await.unwrap();
        if next == Behaviour::BreakOff { Err(std::io::Error::other("broken off")) } else { Ok(rest) }
    });
    ([(header::CONTENT_LENGTH, length)], Body::from_stream(stream::iter([Ok(bytes)]).chain(rest))).into_response()
}

async fn switch(client: &Client, enabled: Value) -> Answer {
    client.send("PUT", SETTINGS, json!({ "enabled": enabled }).to_string()).await
}

async fn indexing(client: &Client) -> Value {
    client.get("/bookmarks/stats").await.expect(200)["indexing"].clone()
}

fn entries(folder: &Path) -> Vec<String> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

async fn the_switch_downloads_with_progress_and_reaches_every_process(engine: Engine) {
    let (hub, models) = (Hub::start(Behaviour::Stall).await, tempfile::tempdir().unwrap());
    let app = TestApi::start(engine).await;
    let client = &app.client;
    let _running = run(&app, hub.config(models.path()));
    keep(client, "The sea").await;
    assert_eq!(find(client, "sea").await, ["exact: The sea"]);
    assert_eq!(pick(&client.get(SETTINGS).await.expect(200), "enabled fixed state"), json!([false, false, "off"]));
    assert_eq!(indexing(client).await, 0);

    assert_eq!(pick(&switch(client, json!(true)).await.expect(200), "enabled waiting"), json!([true, 1]));
    let stalled = eventually("progress", async || {
        Some(client.get(SETTINGS).await.expect(200)).filter(|now| now["downloaded_bytes"] == FIRST_PART)
    });
    let size = TinyModel::default().files()["onnx/model.onnx"].len();
    assert_eq!(pick(&stalled.await, "state total_bytes"), json!(["downloading", size]));
    assert_eq!(indexing(client).await, 1);
    assert_eq!(client.column("/bookmarks?match=best&q=sea", "title").await, ["The sea"]);

    hub.behaviour.send_replace(Behaviour::Work);
    assert_eq!(find(client, "ocean").await, ["meaning: The sea"]);
    assert_eq!(indexing(client).await, 0);
    assert_eq!(entries(models.path()), ["Xenova--all-MiniLM-L6-v2"]);

    // The second process finds the choice in the database, and the model in the folder.
    hub.behaviour.send_replace(Behaviour::Answer(500));
    let other = app.another_process().await;
    let _other = run(&other, hub.config(models.path()));
    assert_eq!(find(&other.client, "ocean").await, ["meaning: The sea"]);

    assert_eq!(switch(&other.client, json!(false)).await.expect(200)["state"], "off");
    eventually("the first process to stop", async || (find(client, "ocean").await == NOTHING).then_some(())).await;
}

async fn a_failed_download_is_explained_and_can_be_tried_again(engine: Engine) {
    let (hub, models) = (Hub::start(Behaviour::Work).await, tempfile::tempdir().unwrap());
    let app = TestApi::start(engine).await;
    let client = &app.client;
    let _running = run(&app, hub.config(models.path()));
    keep(client, "The sea").await;

    for (behaviour, cause) in [
        (Behaviour::Answer(503), "Xenova/all-MiniLM-L6-v2 could not be downloaded: the model hub answered 503"),
        (Behaviour::Answer(401), "check the name"),
        (Behaviour::Answer(404), "no model with a tokenizer.json"),
        (Behaviour::LackModel, "no ONNX file"),
        (Behaviour::BreakOff, "the connection to the model hub failed"),
        (Behaviour::ClaimHugeModel, "larger than 2048 MiB"),
        (Behaviour::SendWebPage, "onnx/model.onnx cannot be read"),
    ] {
        hub.behaviour.send_replace(behaviour);
        switch(client, json!(true)).await.expect(200);
        let failure = reach_state(client, "failed").await["failure"].to_string();
        assert!(failure.contains(cause), "{failure}");
        assert_eq!(entries(models.path()), NOTHING);
        assert_eq!(find(client, "sea").await, ["exact: The sea"]);
        assert_eq!(indexing(client).await, 0);
    }

    hub.behaviour.send_replace(Behaviour::Work);
    switch(client, json!(true)).await.expect(200);
    assert_eq!(find(client, "ocean").await, ["meaning: The sea"]);
}

#[tokio::test]
async fn only_the_first_account_switches_and_only_if_the_server_leaves_it_open() {
    let app = TestApi::start(Engine::Sqlite).await;
    let (ada, bob) = (app.account("ada").await, app.account("bob").await);
    switch(&ada, json!(true)).await.expect_problem(409, "cannot run a model");

    let empty = tempfile::tempdir().unwrap();
    let _running = run(&app, from_folder(empty.path()));

    switch(&bob, json!(false)).await.expect_problem(403, "only the first account");
    switch(&ada, json!(false)).await.expect_problem(409, "GISTMARK_MEANING");
    switch(&ada, json!("yes")).await.expect_problem(422, "enabled");
    let status = reach_state(&bob, "failed").await;
    assert_eq!(pick(&status, "enabled fixed"), json!([true, true]));
    assert!(status["failure"].as_str().unwrap().contains("no ONNX file") && empty.path().exists());
}

#[test]
fn the_setting_is_a_switch_a_name_or_a_folder() {
    let model = |text: &str| match text.parse() {
        Ok(MeaningSwitch::On(model)) => format!("{model:?}"),
        other => format!("{other:?}"),
    };
    assert_eq!(model("OFF"), "Ok(Off)");
    assert_eq!(model("on"), r#"Hub("Xenova/all-MiniLM-L6-v2")"#);
    assert_eq!(model("owner/model-v1.5"), r#"Hub("owner/model-v1.5")"#);
    assert_eq!(model("tests/api"), r#"Folder("tests/api")"#);
    for bad in ["maybe", "/no/such/folder", "../model", "a/b/c", "a/b?c", "https://hub.example/a"] {
        assert!(model(bad).contains("a folder that exists"), "{bad}");
    }
}
