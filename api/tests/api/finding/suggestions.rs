//! Suggested tags name a page's subject, or are left out.

use gistmark_testkit::{Engine, on_both_databases};
use serde_json::{Value, json};

use crate::support::TestApi;

on_both_databases!(
    a_review_gets_its_product_and_not_the_words_that_it_repeats,
    an_existing_tag_needs_more_than_an_incidental_word,
    one_slightly_similar_bookmark_does_not_pass_on_its_tags,
    key_phrases_are_whole_and_specific,
    a_page_without_a_clear_subject_gets_no_tags,
    key_phrases_are_found_in_other_languages,
);

const PHONE_TITLE: &str = "Kestrel Ridge review: a rugged phone put to the test";
const PHONE_REVIEW: &str = "The Kestrel Ridge is a rugged phone for people who work outdoors. Our first test was \
    water. We left it in water for an hour, and no water got in. Salt water did no harm either, though water on the \
    screen confuses it until the water is wiped off. The next test was the glove. It reads a wool glove, a leather \
    glove and a wet glove, but not a glove for skiing. In the last test we dropped it on gravel, and then repeated \
    the test in water. If you need a rugged phone, the Kestrel Ridge is the one to get.";

/// Imports a bookmark with this `page`, and returns the tags that are suggested for it.
async fn suggested_for(app: &TestApi, page: Value) -> Vec<String> {
    let url = format!("https://{}.example/", app.client.list("/bookmarks").await.len());
    let file = json!({ "format": "gistmark", "version": 1, "bookmarks": [{ "url": url, "page": page }] });
    app.import(file.to_string()).await;
    let bookmarks = app.client.list("/bookmarks").await;
    let id = &bookmarks.iter().find(|bookmark| bookmark["url"] == url).unwrap()["id"];
    let tags = app.client.get(&format!("/bookmarks/{id}/suggested-tags")).await.expect(200)["tags"].take();
    serde_json::from_value(tags).unwrap()
}

/// Checks the tags that are suggested for each title and text, in any order.
async fn assert_suggestions(engine: Engine, cases: &[(&str, &str, &[&str])]) {
    let app = TestApi::start(engine).await;
    for &(title, text, expected) in cases {
        let mut tags = suggested_for(&app, json!({ "title": title, "text": text, "site_name": "Lantern Post" })).await;
        tags.sort();
        assert_eq!(tags, expected, "{title}");
    }
}

async fn a_review_gets_its_product_and_not_the_words_that_it_repeats(engine: Engine) {
    let cases: &[(&str, &str, &[&str])] = &[
        (PHONE_TITLE, PHONE_REVIEW, &["kestrel ridge", "rugged phone"]),
        ("Tougher than its owner", PHONE_REVIEW, &[]),
    ];
    assert_suggestions(engine, cases).await;
}

async fn an_existing_tag_needs_more_than_an_incidental_word(engine: Engine) {
    let app = TestApi::start(engine).await;
    let tags = [["water"; 6].as_slice(), &["gloves", "test", "Gear/Phones"]].concat();
    for (nth, tag) in tags.into_iter().enumerate() {
        app.client.keep(json!({ "url": format!("https://old.example/{nth}"), "tags": [tag] })).await;
    }

    let tags = suggested_for(&app, json!({ "title": PHONE_TITLE, "text": PHONE_REVIEW })).await;

    assert_eq!(tags, ["Gear/Phones", "kestrel ridge"]);
}

async fn one_slightly_similar_bookmark_does_not_pass_on_its_tags(engine: Engine) {
    let app = TestApi::start(engine).await;
    let title = "Spring bulbs, borders, hedges and lawns";
    app.client.keep(json!({ "url": "https://old.example/", "title": title, "tags": ["gardening"] })).await;

    let tags = suggested_for(&app, json!({ "title": "Spring mattress, pillows, duvets and sheets" })).await;

    assert_eq!(tags, [""; 0]);
}

async fn key_phrases_are_whole_and_specific(engine: Engine) {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "The ultimate guide to hand planes: 9 simple tips",
            "This guide has tips for hand planes. Most hand planes are sold blunt, so the first of the tips is to \
             sharpen them. The guide ends with simple tips on storing them, since hand planes will rust.",
            &["hand planes"],
        ),
        (
            "Ferry strike spreads to Port Ellery | Lantern Post",
            "Crews in Port Ellery have joined the ferry strike, the Lantern Post has learned. The ferry strike is in \
             its ninth day. Shops in Port Ellery are short of milk, readers told the Lantern Post.",
            &["ferry strike", "port ellery"],
        ),
        (
            "Bird ringing services",
            "Our bird ringing services are licensed. We offer bird ringing services to estates, and bird ringing \
             services for schools.",
            &["bird ringing"],
        ),
    ];
    assert_suggestions(engine, cases).await;
}

async fn a_page_without_a_clear_subject_gets_no_tags(engine: Engine) {
    let cases: &[(&str, &str, &[&str])] = &[
        ("Dashboard", "", &[]),
        ("Nobody expected the heron to stay", "", &[]),
        (
            "Your order",
            "Items in an order are sent by the sellers. Ask the sellers about the items in your order.",
            &[],
        ),
        ("Solved", "Is it solved? It was solved for me. Mark it as solved, so that others see that it is solved.", &[]),
    ];
    assert_suggestions(engine, cases).await;
}

async fn key_phrases_are_found_in_other_languages(engine: Engine) {
    let cases: &[(&str, &str, &[&str])] = &[
        (
            "Ratgeber: Das Lastenrad im Winter",
            "Ein Lastenrad ist bei Regen schwer zu bremsen. Wer das Lastenrad bei Regen abstellt, sollte es abdecken. \
             Der Ratgeber zeigt, wie das Lastenrad den Regen übersteht und wann ein Lastenrad in die Werkstatt muss.",
            &["lastenrad"],
        ),
        (
            "Nos conseils pour réussir le compost",
            "Le compost a besoin d'air et d'eau. Retournez le compost avec une fourche, et ajoutez de l'eau si le \
             compost est sec. Trop d'eau, et le compost se met à sentir. Ces conseils sont pour tous les jardins.",
            &["compost"],
        ),
        (
            "Как выбрать самовар",
            "Самовар на дровах греет воду дольше. Если самовар из меди, воду в нём не оставляют. Налейте воду в \
             самовар, и проверьте, не течёт ли самовар.",
            &["самовар"],
        ),
        (
            "新款洗衣机评测",
            "这台洗衣机很安静。噪音比旧洗衣机小。夜里开洗衣机也没有噪音。噪音只在脱水时出现。",
            &["洗衣机"],
        ),
        (
            "自転車を長く使うには",
            "自転車は雨に弱い。雨の日は自転車を屋内に置く。油を差すと自転車が軽くなる。油は月に一度でよい。",
            &["自転車"],
        ),
    ];
    assert_suggestions(engine, cases).await;
}
