//! Related bookmarks and suggested tags.

use gistmark_testkit::{Client, Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::{TestApi, samples};

on_both_databases!(
    related_bookmarks_share_a_subject_and_come_best_first,
    a_title_or_a_summary_or_a_tag_is_enough_in_any_language,
    related_bookmarks_follow_edits_and_deletions,
    a_rare_word_is_found_among_many_common_ones,
    the_tags_of_similar_bookmarks_are_suggested,
    a_tag_that_the_page_names_is_suggested_in_its_own_spelling,
    the_tags_of_bookmarks_from_the_same_site_are_suggested,
    key_phrases_are_suggested_where_no_tag_fits,
    nothing_of_another_account_is_related_or_suggested,
    random_text_gets_valid_related_bookmarks_and_tags,
);

const STARTER: &str = "A sourdough starter is flour and water that wild yeast has moved into. Feed the sourdough \
    starter with flour each morning, and bake when it has doubled. A sourdough starter smells of apples.";
const LOAF: &str = "The first sourdough loaf is flat because the starter is young. Let the dough rise until the yeast \
    has done its work, dust it with flour, and bake the loaf in a hot oven.";
const CAKE: &str = "Beat the butter with the sugar, fold in the flour, and bake the cake until a skewer comes out dry.";
const TIDES: &str = "The tide lags behind the moon because the sea needs time to cross the shelf. It is the shape of \
    the coast that sets the hour of high tide in each harbour.";

/// Saves a page with this title, text and tags, on a site that no other page uses. Returns the bookmark's path.
async fn save_page(app: &TestApi, title: &str, text: &str, tags: &[&str]) -> String {
    let url = format!("https://{}.example/page", title.replace(' ', "-"));
    let path = app.save_read(&url, json!({ "title": title, "summary": "", "text": text })).await;
    app.client.patch(&path, json!({ "tags": tags })).await.expect(200);
    path
}

async fn related(client: &Client, path: &str) -> Vec<String> {
    client.column(&format!("{path}/related"), "title").await
}

async fn suggested(client: &Client, path: &str) -> Value {
    client.get(&format!("{path}/suggested-tags")).await.expect(200)["tags"].take()
}

async fn related_bookmarks_share_a_subject_and_come_best_first(engine: Engine) {
    let app = TestApi::start(engine).await;
    let starter = save_page(&app, "Feeding a starter", STARTER, &[]).await;
    save_page(&app, "The flat loaf", LOAF, &[]).await;
    save_page(&app, "Flour for cakes", CAKE, &[]).await;
    let tides = save_page(&app, "Why tides lag", TIDES, &[]).await;

    assert_eq!(related(&app.client, &starter).await, ["The flat loaf", "Flour for cakes"]);
    assert_eq!(related(&app.client, &tides).await, [""; 0]);
    app.client.get("/bookmarks/999/related").await.expect_problem(404, "999");
}

async fn a_title_or_a_summary_or_a_tag_is_enough_in_any_language(engine: Engine) {
    let app = TestApi::start(engine).await;
    let pairs = [
        ("家用路由器指南", "如何重启路由器"),
        ("電車の時刻表を読む", "バスの時刻表について"),
        ("Путешествие на Байкал", "БАЙКАЛ зимой"),
        ("Das Fahrrad und die Kette", "Ein Fahrrad für den Winter"),
        ("Les abeilles de la ville", "Une abeille dans le jardin"),
    ];
    let keep = async |name: String, mut fields: Value| {
        fields["url"] = json!(format!("https://one.example/{name}"));
        app.client.keep(fields).await
    };
    let mut expected = Vec::new();
    for (nth, (title, other)) in pairs.into_iter().enumerate() {
        expected.push((keep(format!("{nth}a"), json!({ "title": title })).await, other));
        keep(format!("{nth}b"), json!({ "title": other })).await;
    }
    expected.push((keep("tagged".into(), json!({ "tags": ["sailing"] })).await, "Knots"));
    keep("knots".into(), json!({ "title": "Knots", "tags": ["sailing"] })).await;
    expected.push((app.save_read("https://one.example/summed", json!({ "summary": TIDES })).await, "Moon and tide"));
    keep("moon".into(), json!({ "title": "Moon and tide" })).await;
    let bare = keep("bare".into(), json!({})).await;

    for (path, title) in expected {
        assert_eq!(related(&app.client, &path).await, [title]);
    }
    assert_eq!(related(&app.client, &bare).await, [""; 0]);
    assert_eq!(suggested(&app.client, &bare).await, json!([]));
}

async fn related_bookmarks_follow_edits_and_deletions(engine: Engine) {
    let app = TestApi::start(engine).await;
    let tides = save_page(&app, "Why tides lag", TIDES, &[]).await;
    let other = app.client.keep(json!({ "url": "https://b.example/", "title": "Pound cake" })).await;
    assert_eq!(related(&app.client, &tides).await, [""; 0]);

    app.client.patch(&other, json!({ "title": "Tide tables" })).await.expect(200);
    app.api.upkeep().await.unwrap();
    assert_eq!(related(&app.client, &tides).await, ["Tide tables"]);

    app.client.delete(&other).await.expect(204);
    assert_eq!(related(&app.client, &tides).await, [""; 0]);

    app.client.send("POST", &format!("{other}/restore"), "").await.expect(200);
    assert_eq!(related(&app.client, &tides).await, ["Tide tables"]);
}

async fn a_rare_word_is_found_among_many_common_ones(engine: Engine) {
    let app = TestApi::start(engine).await;
    let heron = app.client.keep(json!({ "url": "https://a.example/", "title": "Weekly heron notes" })).await;
    let titles = ["Heron nests".to_owned()].into_iter().chain((0..900).map(|nth| format!("Weekly notes {nth}")));
    let rows =
        titles.enumerate().map(|(nth, title)| json!({ "url": format!("https://b.example/{nth}"), "title": title }));
    app.import(Value::from_iter(rows).to_string()).await;

    let titles = related(&app.client, &heron).await;

    assert_eq!((titles[0].as_str(), titles.len()), ("Heron nests", 10));
}

async fn the_tags_of_similar_bookmarks_are_suggested(engine: Engine) {
    let app = TestApi::start(engine).await;
    save_page(&app, "The flat loaf", LOAF, &["kitchen/bread"]).await;
    save_page(&app, "Why tides lag", TIDES, &["ocean"]).await;
    let starter = save_page(&app, "Feeding a starter", STARTER, &[]).await;

    let tags = suggested(&app.client, &starter).await;

    assert_eq!(tags[0], "kitchen/bread");
    assert!(!tags.as_array().unwrap().contains(&json!("ocean")), "{tags}");
    assert_eq!(app.bookmark(&starter).await["tags"], json!([]), "nothing is applied unasked");

    app.client.patch(&starter, json!({ "tags": ["Kitchen/Bread", "starter"] })).await.expect(200);
    let tags = suggested(&app.client, &starter).await.to_string();
    assert!(!tags.contains("bread") && !tags.contains("starter"), "{tags}");
}

async fn a_tag_that_the_page_names_is_suggested_in_its_own_spelling(engine: Engine) {
    let app = TestApi::start(engine).await;
    let tagged = app.client.keep(json!({ "url": "https://a.example/", "tags": ["SourdoughStarters"] })).await;
    let starter = save_page(&app, "Every day", STARTER, &[]).await;
    assert_eq!(suggested(&app.client, &starter).await[0], "SourdoughStarters");

    app.client.delete(&tagged).await.expect(204);
    assert_eq!(suggested(&app.client, &starter).await[0], "sourdough starter");
}

async fn the_tags_of_bookmarks_from_the_same_site_are_suggested(engine: Engine) {
    let app = TestApi::start(engine).await;
    for name in ["a", "b", "c"] {
        app.client.keep(json!({ "url": format!("https://www.films.example/{name}"), "tags": ["video"] })).await;
    }
    let new = app.client.keep(json!({ "url": "https://films.example/d" })).await;

    assert_eq!(suggested(&app.client, &new).await, json!(["video"]));
    assert_eq!(related(&app.client, &new).await, [""; 0]);
}

async fn key_phrases_are_suggested_where_no_tag_fits(engine: Engine) {
    let app = TestApi::start(engine).await;
    save_page(&app, "Why tides lag", TIDES, &["ocean"]).await;
    let starter = save_page(&app, "Every day", STARTER, &[]).await;
    let text = "路由器要放在高处。每周重启路由器。旧路由器很慢。";
    let router = app.save_read("https://zh.example/", json!({ "summary": "", "text": text })).await;

    assert_eq!(suggested(&app.client, &starter).await, json!(["sourdough starter", "flour"]));
    assert_eq!(suggested(&app.client, &router).await, json!(["路由器"]));
}

async fn nothing_of_another_account_is_related_or_suggested(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (ann, bob) = (app.account("ann").await, app.account("bob").await);
    let secret =
        ann.keep(json!({ "url": "https://a.example/1", "title": "Herons", "tags": ["secret", "HERON"] })).await;
    let own = bob.keep(json!({ "url": "https://a.example/2", "title": "Herons" })).await;
    app.api.upkeep().await.unwrap();

    assert_eq!(related(&bob, &own).await, [""; 0]);
    assert_eq!(suggested(&bob, &own).await, json!(["herons"]));
    for route in ["related", "suggested-tags", "duplicates"] {
        bob.get(&format!("{secret}/{route}")).await.expect_problem(404, "no bookmark");
    }
}

async fn random_text_gets_valid_related_bookmarks_and_tags(engine: Engine) {
    let app = TestApi::start(engine).await;
    let texts = samples([r"(tide|Tides|the|路由|器|ß|İ|c\+\+|e\u{301}|[ /-]{1,2}|\PC){0,40}"; 3], 30);
    let rows = texts.into_iter().enumerate().map(|(nth, [title, note, tag])| {
        json!({ "url": format!("https://a.example/{nth}"), "title": title, "note": note, "tags": [tag, &"TIDES"[nth % 6..]] })
    });
    app.import(Value::from_iter(rows).to_string()).await;

    let bookmarks = app.client.list("/bookmarks").await;
    assert_eq!(bookmarks.len(), 30);
    for bookmark in bookmarks {
        let path = format!("/bookmarks/{}", bookmark["id"]);
        let related = app.client.list(&format!("{path}/related")).await;
        assert!(related.len() <= 10 && !related.contains(&bookmark), "{bookmark}");
        let held = bookmark["tags"].as_array().unwrap();
        let tags = suggested(&app.client, &path).await;
        assert!(tags.as_array().unwrap().iter().all(|tag| tag != "" && !held.contains(tag)), "{tags} for {bookmark}");
    }
}
