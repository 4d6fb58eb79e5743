//! A snapshot of the OpenAPI description, so that every change to the API shows up in review.

use gistmark_testkit::Engine;

use crate::support::TestApi;

const SNAPSHOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/snapshots/openapi.json");

#[tokio::test]
async fn the_description_matches_its_snapshot() {
    let app = TestApi::start(Engine::Sqlite).await;
    let description = serde_json::to_string_pretty(&app.client.get("/openapi.json").await.expect(200)).unwrap() + "\n";
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(SNAPSHOT, &description).unwrap();
    }

    let snapshot = std::fs::read_to_string(SNAPSHOT).unwrap();
    let first_difference = description.lines().zip(snapshot.lines()).find(|(new, old)| new != old);
    assert!(
        description == snapshot,
        "the API has changed, first at {first_difference:?}; if that is intended, run this test with UPDATE_SNAPSHOTS=1"
    );
}
