//! linkding's API and feeds.

mod bookmarks;
mod check;
mod errors;
mod feeds;
mod lists;
mod tags;

use gistmark_testkit::Client;
use serde_json::Value;

/// Saves without a fetch, and returns the bookmark.
async fn keep(client: &Client, bookmark: Value) -> Value {
    client.post("/api/bookmarks/?disable_scraping", bookmark).await.expect(201)
}

/// One text field of each result on a page.
async fn column(client: &Client, target: &str, field: &str) -> Vec<String> {
    let page = client.get(target).await.expect(200);
    page["results"].as_array().unwrap().iter().map(|result| result[field].as_str().unwrap().to_owned()).collect()
}
