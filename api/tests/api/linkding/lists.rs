//! Paging, sorting, filters and bundles.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::json;

use super::{column, keep};
use crate::support::{TestApi, pick};

on_both_databases!(
    pages_go_by_limit_and_offset,
    lists_are_sorted_and_filtered_and_ignore_what_they_cannot_use,
    a_bundle_filters_by_each_of_its_parts,
    bundles_are_edited_and_are_the_saved_searches,
);

/// Bay, Amber and Cove, added in that order and changed in the order Cove, Bay, Amber. Dune is archived.
async fn four_bookmarks(engine: Engine) -> TestApi {
    let app = TestApi::start(engine).await;
    for (title, added, modified, tags) in
        [("Bay", 1, 5, "sea"), ("Amber", 2, 6, "stone,sea"), ("Cove", 3, 4, "deep sea"), ("Dune", 4, 7, "sea")]
    {
        let bookmark = json!({
            "url": format!("https://shore.example/{added}"), "title": title, "tag_names": [tags],
            "date_added": format!("2026-03-0{added}T12:00:00Z"), "date_modified": format!("2026-03-0{modified}T12:00:00Z"),
            "unread": title == "Bay", "shared": title == "Cove", "is_archived": title == "Dune",
        });
        keep(&app.client, bookmark).await;
    }
    app
}

async fn titles(app: &TestApi, query: &str) -> String {
    column(&app.client, &format!("/api/bookmarks/?{query}"), "title").await.join(" ")
}

async fn pages_go_by_limit_and_offset(engine: Engine) {
    let app = four_bookmarks(engine).await;
    let link = |query| format!("{}/api/bookmarks/?{query}", app.client.base);

    for (query, shown, next, previous) in [
        ("limit=2&q=shore", "Cove Amber", Some("limit=2&offset=2&q=shore"), None),
        ("limit=1&offset=1", "Amber", Some("limit=1&offset=2"), Some("limit=1")),
        ("limit=1&offset=2", "Bay", None, Some("limit=1&offset=1")),
        ("offset=2", "Bay", None, Some("limit=100")),
        ("limit=2&offset=9", "", None, Some("limit=2&offset=7")),
        ("limit=0&offset=-1", "Cove Amber Bay", None, None),
        ("limit=18446744073709551615&offset=1", "Amber Bay", None, Some("limit=18446744073709551615")),
        ("limit=many", "Cove Amber Bay", None, None),
    ] {
        let page = app.client.get(&link(query)).await.expect(200);
        assert_eq!(pick(&page, "count next previous"), json!([3, next.map(link), previous.map(link)]), "{query}");
        assert_eq!(titles(&app, query).await, shown, "{query}");
    }
}

async fn lists_are_sorted_and_filtered_and_ignore_what_they_cannot_use(engine: Engine) {
    let app = four_bookmarks(engine).await;
    for (query, shown) in [
        ("sort=added_asc", "Bay Amber Cove"),
        ("sort=modified_asc", "Cove Bay Amber"),
        ("sort=modified_desc", "Amber Bay Cove"),
        ("sort=title_asc", "Amber Bay Cove"),
        ("sort=title_desc", "Cove Bay Amber"),
        ("unread=yes", "Bay"),
        ("unread=no&shared=no", "Amber"),
        ("added_since=2026-03-02", "Cove Amber"),
        ("added_since=2026-03-02T12:00:00Z", "Cove"),
        ("added_since=2026-03-02T12:30:00+01:00", "Cove Amber"),
        ("modified_since=2026-03-05%2011:00", "Amber Bay"),
        ("q=amb", "Amber"),
        ("q=%23sea+not+!unread", "Amber"),
        ("sort=odd&unread=true&added_since=soon&bundle=x&q=", "Cove Amber Bay"),
        ("bundle=7", "Cove Amber Bay"),
    ] {
        assert_eq!(titles(&app, query).await, shown, "{query}");
    }
    assert_eq!(column(&app.client, "/api/bookmarks/archived/?q=%23sea", "title").await, ["Dune"]);
}

async fn a_bundle_filters_by_each_of_its_parts(engine: Engine) {
    let app = four_bookmarks(engine).await;
    for (mut bundle, shown) in [
        (json!({ "search": "bay or cove" }), "Cove Bay"),
        (json!({ "search": "bay or cove", "all_tags": "sea" }), "Bay"),
        (json!({ "any_tags": "stone deep-sea" }), "Cove Amber"),
        (json!({ "all_tags": "stone SEA" }), "Amber"),
        (json!({ "excluded_tags": "stone (odd)", "filter_unread": "no" }), "Cove"),
        (json!({ "filter_shared": "yes" }), "Cove"),
    ] {
        bundle["name"] = json!("Shore");
        let id = &app.client.post("/api/bundles/", bundle.clone()).await.expect(201)["id"];
        assert_eq!(titles(&app, &format!("bundle={id}")).await, shown, "{bundle}");
    }
    assert_eq!(titles(&app, "bundle=1&q=cove").await, "Cove");
}

async fn bundles_are_edited_and_are_the_saved_searches(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.client.post("/searches", json!({ "name": "Tides", "query": "tide" })).await.expect(201);
    let fields = "id name search any_tags all_tags excluded_tags filter_unread filter_shared order";
    let path = "/api/bundles/2/";

    let made = app.client.post("/api/bundles/", json!({ "name": "Sea", "any_tags": "sea moon" })).await.expect(201);
    app.client.patch(path, json!({ "search": "neap", "filter_unread": "yes", "order": -1 })).await.expect(200);
    app.client.send("PUT", path, "{}").await.expect(400);
    let renamed = app.client.send("PUT", path, r#"{"name": "Shore"}"#).await.expect(200);

    assert_eq!(pick(&made, fields), json!([2, "Sea", "", "sea moon", "", "", "off", "off", 1]));
    assert_eq!(pick(&renamed, fields), json!([2, "Shore", "neap", "sea moon", "", "", "yes", "off", -1]));
    assert_eq!(app.client.get(path).await.expect(200), renamed);
    assert_eq!(column(&app.client, "/api/bundles/", "search").await, ["neap", "tide"]);
    let searches = app.client.get("/searches").await.expect(200);
    assert_eq!(searches["_embedded"]["searches"][0]["query"], "(#sea or #moon) !unread (neap)");
    app.client.delete(path).await.expect(204);
    assert_eq!(column(&app.client, "/api/bundles/", "name").await, ["Tides"]);
}
