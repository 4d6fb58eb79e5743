//! Search by meaning, from its settings to a result.

use axum::Router;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::routing::get;
use gistmark_testkit::{Site, TinyModel, eventually};
use serde_json::json;

use crate::installation::{Deployment, Installation, in_both_deployments};

in_both_deployments!(a_named_model_is_downloaded_once_into_the_data_folder);

async fn a_named_model_is_downloaded_once_into_the_data_folder(deployment: Deployment) {
    let file =
        async |Path(file): Path<String>| TinyModel::default().files().remove(&*file).ok_or(StatusCode::NOT_FOUND);
    let hub = Site::serve(Router::new().route("/mirror/tests/tiny/resolve/main/{*file}", get(file))).await;
    let data = tempfile::tempdir().unwrap();
    let mut installation = Installation::new(deployment).await.with("GISTMARK_MEANING", "tests/tiny");
    installation = installation.with("GISTMARK_DATA_DIR", data.path().display());

    // The second start has no hub that knows the model.
    for path in ["/mirror/", "/nothing"] {
        installation = installation.with("HF_ENDPOINT", hub.url(path));
        let running = installation.start().await;
        let client = &running.client;
        client.post("/bookmarks?scrape=false", json!({ "url": "https://tides.example/", "title": "The sea" })).await;
        let is_indexed = async || (client.get("/bookmarks/stats").await.expect(200)["indexing"] == 0).then_some(());
        eventually("the vectors", is_indexed).await;

        assert_eq!(client.column("/bookmarks?match=best&q=ocean", "match").await, ["meaning"]);
        assert!(data.path().join("models/tests--tiny/onnx/model.onnx").is_file());
    }
}
