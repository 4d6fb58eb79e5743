use super::*;

fn netscape(list: &str) -> String {
    format!("<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<TITLE>Bookmarks</TITLE>\n<H1>Mine</H1>\n<DL><p>\n{list}\n</DL><p>\n")
}

#[test]
fn a_lone_link_keeps_its_title_date_tag_and_note() {
    let file = "<DT><A HREF=\"https://a.example/\" ADD_DATE=\"1600000000\" TAGS=\"tea\">Mine</A><DD>line one\nline two";
    let expected = Entry {
        url: "https://a.example/".into(),
        title: Some("Mine".into()),
        note: "line one\nline two".into(),
        tags: tags(&["tea"]),
        created: at("2020-09-13T12:26:40Z"),
        ..Entry::default()
    };
    assert_eq!(only(file), expected);
}

#[test]
fn entities_are_decoded_once() {
    let entry = only(netscape(
        r#"<DT><A HREF="https://a.example/?a=1&amp;b=2&copy=3">Salt &amp; caf&eacute;&#39;s</A><DD>&amp;#39; &lt;b&gt;"#,
    ));
    assert_eq!(entry.url, "https://a.example/?a=1&b=2&copy=3");
    assert_eq!(entry.title.unwrap(), "Salt & café's");
    assert_eq!(entry.note, "&#39; <b>");
}

#[test]
fn tags_and_titles_may_hold_spaces_and_wrap() {
    let entry = only(netscape("<DT><A HREF=https://a.example/ TAGS=\"slow\n  food, tea ,\">Two\n    lines</A>"));
    assert_eq!(entry.tags, ["slow food", "tea"]);
    assert_eq!(entry.title.unwrap(), "Two lines");
}

#[test]
fn the_users_folders_become_tags_and_the_browsers_do_not() {
    let found = entries(netscape(
        r#"<DT><H3 PERSONAL_TOOLBAR_FOLDER="true">Kirjanmerkkipalkki</H3>
        <DL><p>
            <DT><A HREF="https://a.example/">A</A>
            <DT><H3>Food &amp; drink</H3>
            <DD>About the folder, with <a href="https://no.example/">a link</a>
            <DL><p>
                <DT><H3>Empty</H3><DL><p></DL><p>
                <DT><H3>Favorites</H3>
                <DL><p><DT><A HREF="https://b.example/" TAGS="green">B</A></DL><p>
                <DT><A HREF="https://c.example/">C</A>
            </DL><p>
        </DL><p>
        <DT><H3>Other Bookmarks</H3>
        <DL><p><DT><A HREF="https://b.example/" TAGS="again">B</A></DL><p>"#,
    ));
    assert_eq!(tags_of(&found), ["", "green+Food & drink/Favorites", "Food & drink", "again"]);
    assert!(found.iter().all(|entry| entry.note.is_empty()));
}

#[test]
fn a_path_too_long_for_a_tag_keeps_its_inner_folders() {
    let [outer, middle, inner] = ["o", "m", "i"].map(|letter| letter.repeat(100));
    let opened = [&outer, &middle, &inner].map(|name| format!("<DT><H3>{name}</H3><DL>")).concat();
    let entry = only(format!(r#"{opened}<DT><A HREF="https://a.example/">A</A></DL></DL></DL>"#));
    assert_eq!(entry.tags, [format!("{middle}/{inner}")]);
}

#[test]
fn a_note_keeps_its_layout_and_markup_and_hides_no_link() {
    let note = "List:\n  - one\n\n<a href=\"https://no.example/\">see</a> <li>1 < 2 <script> <!--";
    let found = entries(netscape(&format!(
        "<DT><A HREF=\"https://a.example/\">A</A>\n<DD>{note}\n<HR><DT><A HREF=\"https://b.example/\">B</A>\n<DD>"
    )));
    assert_eq!(found.iter().map(|entry| entry.note.as_str()).collect::<Vec<_>>(), [note, ""]);
}

#[test]
fn links_that_are_not_web_links_are_reported() {
    let file = netscape(
        r#"<DT><A HREF="place:sort=8">Most visited</A>
        <DT><A HREF="javascript:if(a<b&&c>d)go('</a>')">Bookmarklet</A>
        <DT><A HREF="?Zx1">A text note</A>
        <DT><A>Nothing</A>
        <DT><A HREF="www.a.example" ICON_URI="https://no.example/icon.png">Kept</A>"#,
    );
    let skips = [
        ("line 5: Most visited", "place:"),
        ("line 6: Bookmarklet", "javascript:"),
        ("line 7: A text note", "relative"),
        ("line 8: Nothing", "no URL"),
    ];
    assert_rows(file, &["www.a.example"], &skips);
}

#[test]
fn scuttle_has_lower_case_and_the_note_in_an_attribute() {
    let link = "<dt><a href='https://a.example/tides' description='for Tuesday' tags='sea,moon' add_date='1700000000'>";
    assert_eq!(only(format!("{link}Tides</a></dt>")), noted_tides());
}

#[test]
fn pseudo_tags_become_flags_and_nothing_becomes_shared() {
    let entry = only(netscape(
        r#"<DT><A HREF="https://a.example/tides" ADD_DATE="1700000000" PRIVATE="0" TOREAD="1"
          TAGS="sea,toread,moon,linkding:bookmarks.archived">Tides</A>
        <DD>On the sea[linkding-notes]for Tuesday[/linkding-notes]"#,
    ));
    assert_eq!(entry, Entry { unread: true, archived: true, description: Some("On the sea".into()), ..noted_tides() });
}

#[test]
fn pocket_states_are_headings() {
    let found = entries(
        r#"<!DOCTYPE html><html><head><title>Pocket Export</title></head><body><h1>Unread</h1><ul>
        <li><a href="https://a.example/tides" time_added="1700000000" tags="sea,moon">Tides</a></li></ul>
        <h1>Read Archive</h1><ul><li><a href="https://b.example/" tags="">https://b.example/</a></li></ul></body>"#,
    );
    assert_eq!(found[0], Entry { unread: true, ..tides() });
    assert_eq!(states_of(&found), ["unread", "archived"]);
    assert_eq!((found[1].title.as_deref(), found[1].page.title.as_deref()), (None, Some("https://b.example/")));
}

#[test]
fn instapaper_headings_may_be_folders() {
    let found = entries(
        r#"<html><title>Instapaper: Export</title><h1>Archive</h1><ol><li><a href="https://a.example/">A</a></ol>
        <h1>Recipes</h1><ol><li><a href="https://b.example/">B</a></ol>"#,
    );
    assert_eq!(states_of(&found), ["archived", "neither"]);
    assert_eq!(tags_of(&found), ["", "Recipes"]);
}

#[test]
fn pinboard_xml() {
    let found = entries(
        r#"<?xml version="1.0"?><posts user="u"><post href="https://a.example/tides" time="2023-11-14T22:13:20Z"
        description="Tides" extended="for Tuesday" tag="sea moon" toread="yes" />
        <post href="https://a.example/tides" time="2023-11-14T22:13:20Z" description="Tides" tag="sea moon"/></posts>"#,
    );
    assert_eq!(found, [Entry { unread: true, ..noted_tides() }, tides()]);
}
