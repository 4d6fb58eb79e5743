use gistmark_formats::SavedPage;

use super::*;

const URL: &str = r#""url": "https://a.example/tides""#;
const SAVED: &str = r#""2023-11-14T22:13:20.000Z""#;

fn described(entry: Entry) -> Entry {
    Entry { page: SavedPage { description: Some("On the sea".into()), ..SavedPage::default() }, ..entry }
}

#[test]
fn pinboard() {
    let file = r#"[{"href":"https:\/\/a.example\/tides","description":"Tides","extended":"for Tuesday",
        "time":"2023-11-14T22:13:20Z","shared":"yes","toread":"yes","tags":"sea moon"}]"#;
    assert_eq!(only(file), Entry { unread: true, ..noted_tides() });
}

#[test]
fn delicious() {
    let file = format!(
        r#"[{{"title": "Tides", "tags": ["sea", "", "moon"], {URL}, "description": "for Tuesday",
        "created": "1700000000", "others": 3, "owner": "u"}}]"#
    );
    assert_eq!(only(file), noted_tides());
}

#[test]
fn omnivore() {
    let row = |state| {
        format!(
            r#"{{"slug": "t", "title": "Tides", "description": "On the sea", {URL}, "state": "{state}",
            "labels": ["sea", "moon"], "savedAt": {SAVED}, "publishedAt": null}}"#
        )
    };
    let found = entries(format!("[{}, {}]", row("Archived"), row("Active")));
    assert_eq!(found, [Entry { archived: true, ..tides() }, Entry { unread: true, ..tides() }].map(described));
}

#[test]
fn wallabag_1() {
    let entry = only(format!(
        r#"[{{"0": "7", "1": "Tides", "title": "Tides", {URL}, "is_read": "0", "is_fav": "1", "tags": "sea,moon",
        "content": "<h2>High</h2>\n<p>Salt &amp; <a href=\"https://no.example/\">water</a>.</p><style>p{{}}</style>"}}]"#
    ));
    assert_eq!(entry.page.text.as_deref(), Some("High\n\nSalt & water."));
    assert!(entry.page.html.as_ref().unwrap().starts_with("<h2>High</h2>"));
    assert_eq!(entry, Entry { unread: true, created: None, page: entry.page.clone(), ..tides() });
}

#[test]
fn wallabag_2() {
    let found = entries(format!(
        r#"[{{"title": "Tides", {URL}, "is_archived": 1, "is_starred": 0, "created_at": "2023-11-15T00:13:20+0200",
        "tags": ["sea", "moon"], "language": "en_GB", "reading_time": 4, "published_by": ["Ann", "Bo"]}},
        {{"title": "No title found", {URL}, "is_archived": false, "is_starred": false, "content": "<p>Sorry</p>"}}]"#
    ));
    let page = SavedPage {
        language: Some("en-GB".into()),
        reading_minutes: Some(4),
        author: Some("Ann, Bo".into()),
        ..SavedPage::default()
    };
    let failed = Entry { url: tides().url, unread: true, ..Entry::default() };
    assert_eq!(found, [Entry { archived: true, page, ..tides() }, failed]);
}

#[test]
fn firefox() {
    let file = r#"{"title": "", "type": "text/x-moz-place-container", "root": "placesRoot", "children": [
        {"title": "menu", "type": "text/x-moz-place-container", "root": "bookmarksMenuFolder", "children": [
            {"title": "", "type": "text/x-moz-place-separator"},
            {"title": "Empty", "type": "text/x-moz-place-container"},
            {"title": "moon", "type": "text/x-moz-place-container", "children": [
                {"title": "Tides", "dateAdded": 1700000000000000, "tags": "sea", "type": "text/x-moz-place",
                 "annos": [{"name": "bookmarkProperties/description", "value": "for Tuesday"}],
                 "iconUri": "https://no.example/", "uri": "https://a.example/tides"}]}]}]}"#;
    assert_eq!(only(file), noted_tides());
}

#[test]
fn chrome_names_a_folder_after_its_children() {
    let link = format!(r#"{{"date_added": "13344473600000000", "date_modified": "0", "name": "Tides", {URL}}}"#);
    let found = entries(format!(
        r#"{{"checksum": "0", "roots": {{
            "bookmark_bar": {{"children": [{{"children": [{{"children": [{link}], "name": "b"}}], "name": "a"}}],
                              "name": "Kirjanmerkkipalkki", "type": "folder"}},
            "other": {{"children": [], "name": "Muut", "type": "folder"}}, "sync_transaction_version": "1",
            "synced": {{"children": [{link}], "name": "Mobiili", "type": "folder"}}}}, "version": 1}}"#
    ));
    assert_eq!(found, [Entry { tags: tags(&["a/b"]), ..tides() }, Entry { tags: vec![], ..tides() }]);
}

#[test]
fn karakeep() {
    let (found, skipped) = try_rows(format!(
        r#"{{"bookmarks": [{{"createdAt": 1700000000, "title": "Tides", "tags": ["salt, pepper"], "lists": ["l2"],
            "content": {{"type": "link", {URL}}}, "note": "for Tuesday", "archived": true}},
            {{"title": null, "content": {{"type": "text", "text": "buy milk"}}}}],
        "lists": [{{"id": "l2", "name": "Sea", "parentId": "l1"}}, {{"id": "l1", "name": "Nature", "parentId": null}}]}}"#
    ))
    .unwrap();
    assert_eq!(found, [Entry { archived: true, tags: tags(&["salt, pepper", "Nature/Sea"]), ..noted_tides() }]);
    assert_eq!(skipped, [Skipped { entry: "entry 2, line 3: buy milk".into(), reason: "it has no URL".into() }]);
}

#[test]
fn linkwarden() {
    let link = format!(
        r#"{{"name": "Tide&#39;s", "type": "image", "description": "for Tuesday", {URL}, "collectionId": 2,
        "createdAt": {SAVED}, "importDate": null, "tags": [{{"id": 1, "name": "sea"}}]}}"#
    );
    let file = format!(
        r#"{{"name": "A user", "archiveAsPDF": true, "collections": [
            {{"id": 2, "name": "Moon", "parentId": 1, "rssSubscriptions": [{{{URL}}}], "links": [{link}]}},
            {{"id": 1, "name": "Sky", "parentId": null, "links": []}}],
        "pinnedLinks": [{link}], "whitelistedUsers": [{{"id": 1}}]}}"#
    );
    assert_eq!(only(file), Entry { title: Some("Tide's".into()), tags: tags(&["sea", "Sky/Moon"]), ..noted_tides() });
}

#[test]
fn linkding_api() {
    let entry = only(format!(
        r#"{{"count": 1, "next": null, "results": [{{{URL}, "title": "Tides", "description": "On the sea",
        "notes": "for Tuesday", "is_archived": true, "unread": true, "tag_names": ["sea", "moon"],
        "date_added": {SAVED}, "website_title": null}}]}}"#
    ));
    assert_eq!(entry, Entry { description: Some("On the sea".into()), unread: true, archived: true, ..noted_tides() });
}

#[test]
fn shiori() {
    let file = format!(
        r#"{{"bookmarks": [{{{URL}, "title": "Tides", "excerpt": "On the sea", "createdAt": "2023-11-14 22:13:20",
        "tags": [{{"name": "sea"}}, {{"name": "moon"}}]}}], "page": 1}}"#
    );
    assert_eq!(only(file), described(tides()));
}

#[test]
fn readeck_prefers_url_to_href() {
    let file = format!(
        r#"[{{"href": "https://no.example/api/1", {URL}, "title": "Tides", "description": "On the sea", "state": 0,
        "created": {SAVED}, "is_marked": true, "is_archived": false, "labels": ["sea", "moon"],
        "links": [{{"url": "https://no.example/"}}]}}]"#
    );
    assert_eq!(only(file), described(Entry { unread: true, ..tides() }));
}

#[test]
fn goodlinks() {
    let fields = format!(
        r#"{URL}, "title": "Tides", "summary": "On the sea", "tags": ["sea", "moon"], "starred": false,
        "addedAt": 1700000000.25"#
    );
    let found = entries(format!(r#"[{{{fields}}}, {{{fields}, "readAt": 1700000500.5}}]"#));
    assert_eq!(found, [Entry { unread: true, ..tides() }, tides()].map(described));
}

#[test]
fn any_layout_with_known_names() {
    let row = r#"{"Tags": "sea, moon", "Link": "https://a.example/tides", "Name": "Tides", "Date Added": 1700000000}"#;
    for file in [
        format!("{row}\n\n{row}\n"),
        format!("[{row}]\n\u{feff}[{row},]"),
        format!(r#"{{"title": "Export", "url": "https://no.example/", "items": [{row}, {row}]}}"#),
        format!(r#"{{"exported": 1, "myThings": [{row}, {row}], "colours": ["red"]}}"#),
        format!(r#"{{"_links": {{"self": {{"href": "/"}}}}, "_embedded": {{"bookmarks": [{row}, {row}]}}}}"#),
    ] {
        assert_eq!(entries(&file), [tides(), tides()], "{file}");
    }
}

#[test]
fn a_list_of_strings() {
    assert_rows(r#"["https://a.example/", "tea"]"#, &["https://a.example/"], &[("entry 2, line 1: tea", "not a web")]);
}

#[test]
fn what_javascript_and_python_leave_in_json_is_tolerated() {
    let entry = only(format!(r#"[{{{URL}, "title": "Cut \ud83d", "score": NaN}}]"#));
    assert_eq!(entry.title.unwrap(), "Cut");
}

#[test]
fn an_empty_export_is_no_error() {
    for file in ["[]", r#"{"bookmarks": []}"#] {
        assert_eq!(entries(file), []);
    }
}
