use super::*;

#[test]
fn pocket() {
    let found = entries(
        "title,url,time_added,cursor,tags,status\n\
         Tides,https://a.example/tides,1700000000,7,sea|moon,unread\n\
         \"Two\nlines\",https://b.example/,1700000000,8,\"salt, pepper\",archive",
    );
    assert_eq!(found[0], Entry { unread: true, ..tides() });
    assert_eq!(found[1].title.as_deref(), Some("Two\nlines"));
    assert_eq!(found[1].tags, ["salt, pepper"]);
    assert_eq!(states_of(&found), ["unread", "archived"]);
}

#[test]
fn instapaper() {
    let found = entries(
        "URL,Title,Selection,Folder,Timestamp,Tags\n\
         https://a.example/tides,Tides,for Tuesday,Unread,1700000000,\"[\"\"sea\"\",\"\"moon\"\"]\"\n\
         https://b.example/,B,,Archive,1700000000,[]\n\
         https://c.example/,C,,Recipes,1700000000,[]\n",
    );
    assert_eq!(found[0], Entry { unread: true, ..noted_tides() });
    assert_eq!(states_of(&found), ["unread", "archived", "neither"]);
    assert_eq!(tags_of(&found), ["sea+moon", "", "Recipes"]);
}

#[test]
fn raindrop() {
    let found = entries(
        "id,title,note,excerpt,url,folder,tags,created,cover,highlights,favorite\n\
         1,Tides,for Tuesday,,https://a.example/tides,Unsorted,\"sea, moon\",2023-11-14T22:13:20.000Z,,,false\n\
         2,B,,On the sea,https://b.example/,Archive / Old,,,https://no.example/cover.png,,true\n",
    );
    assert_eq!(found[0], noted_tides());
    assert_eq!((found[1].note.as_str(), found[1].page.description.as_deref()), ("", Some("On the sea")));
    assert_eq!(found[1].tags, ["Archive/Old"]);
    assert_eq!(states_of(&found), ["neither", "neither"]);
}

#[test]
fn readwise() {
    let found = entries(
        "Title,URL,ID,Document tags,Saved date,Reading progress,Location,Seen\n\
         Tides,https://a.example/tides,01,\"['sea', 'moon']\",2023-11-14 22:13:20+00:00,0,later,True\n\
         B,https://b.example/,02,\"[\"\"it's\"\", 'a, b']\",,1,archive,True\n",
    );
    assert_eq!(found[0], Entry { unread: true, ..tides() });
    assert_eq!(found[1].tags, ["it's", "a, b"]);
    assert_eq!(states_of(&found), ["unread", "archived"]);
}

#[test]
fn wallabag_puts_the_day_first() {
    let file =
        "Title;URL;Content;Tags;\"MIME Type\";\"Creation date\"\nA;https://a.example/;;;;\"01/02/2024 10:00:00\"\n";
    assert_eq!(only(file).created, at("2024-02-01T10:00:00Z"));
}

#[test]
fn a_table_saved_in_other_styles_gives_the_same_entries() {
    let file = "url,title,tags,date_added,unread\nhttps://a.example/tides,Tides,sea|moon,1700000000,true\n";
    for variant in [
        file.replace(',', ";"),
        file.replace(',', "\t"),
        file.replace(',', " , "),
        file.replace('\n', "\r\n"),
        file.replace('\n', "\r"),
        file.replace('\n', ",,\n\n,,,,\n"),
        file.replace("true", "WAHR"),
        file.replace("url,title,tags,date_added", "\"URL\", \"Title\",TAGS,Date Added"),
        format!("My links, from https://no.example/\n\n{file}"),
        format!("sep=;\n{}", file.replace(',', ";")),
    ] {
        assert_eq!(only(&variant), Entry { unread: true, ..tides() }, "{variant}");
    }
}

#[test]
fn a_single_column_is_not_split() {
    assert_eq!(only("URL\nhttps://a.example/@1,2;3|4\n").url, "https://a.example/@1,2;3|4");
}

#[test]
fn quotation_marks_inside_a_cell_are_text() {
    let found = entries("title,url\n12\" pan,https://a.example/\n\"Tea\" for two,https://b.example/\n");
    assert_eq!(
        found.iter().flat_map(|entry| entry.title.as_deref()).collect::<Vec<_>>(),
        ["12\" pan", "\"Tea\" for two"]
    );
}
