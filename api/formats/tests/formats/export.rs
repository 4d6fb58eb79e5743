use gistmark_formats::SavedPage;

use super::*;

#[test]
fn html_is_a_netscape_file_as_linkding_reads_it() {
    let entry = Entry { title: Some("<b>Salt & \"tea\"".into()), unread: true, archived: true, ..noted_tides() };
    let file = export(ExportFormat::Html, &[entry]);
    assert!(file.starts_with("<!DOCTYPE NETSCAPE-Bookmark-file-1>\n"));
    assert!(file.ends_with(
        "<DL><p>\n<DT><A HREF=\"https://a.example/tides\" ADD_DATE=\"1700000000\" PRIVATE=\"1\" TOREAD=\"1\" \
         TAGS=\"sea,moon,linkding:bookmarks.archived\">&lt;b&gt;Salt &amp; &quot;tea&quot;</A>\n\
         <DD>for Tuesday\n</DL><p>\n"
    ));
}

#[test]
fn no_csv_cell_is_a_formula() {
    for formula in ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "\r=1", "'=1"] {
        let entry = Entry { title: Some(formula.into()), note: formula.into(), ..tides() };
        let file = export(ExportFormat::Csv, std::slice::from_ref(&entry));
        assert!(file.contains(&format!(",\"'{formula}\",\"'{formula}\",")), "{file}");
        assert_eq!(only(file), entry);
    }
}

#[test]
fn the_page_title_is_exported_if_the_user_gave_none() {
    let entry = Entry { title: None, page: SavedPage { title: tides().title, ..SavedPage::default() }, ..tides() };
    for format in [ExportFormat::Html, ExportFormat::Csv] {
        assert_eq!(only(export(format, std::slice::from_ref(&entry))), tides());
    }
}

#[test]
fn json_names_its_version_and_a_newer_one_is_refused() {
    let file = export(ExportFormat::Json, &[tides()]);
    let parsed: serde_json::Value = serde_json::from_str(&file).unwrap();
    assert_eq!((parsed["format"].as_str(), parsed["version"].as_u64()), (Some("gistmark"), Some(1)));

    let newer = file.replace("\"version\":1", "\"version\":2");
    assert_refused(&newer, "version 2");
    assert_refused(&newer[..newer.len() - 9], "upgrade gistmark");
}

#[test]
fn json_is_still_restored_after_a_tool_has_sorted_and_indented_it() {
    let library = [Entry { shared: true, ..noted_tides() }];
    let parsed: serde_json::Value = serde_json::from_str(&export(ExportFormat::Json, &library)).unwrap();
    assert_eq!(entries(format!("{parsed:#}")), library);
}

#[test]
fn an_entry_of_the_wrong_shape_is_skipped() {
    let file = export(ExportFormat::Json, &[tides(), tides()]).replacen("\"unread\":false", "\"unread\":[]", 1);
    assert_rows(file, &["https://a.example/tides"], &[("entry 1, line 2: Tides", "expected a boolean")]);
}

#[test]
fn formats_are_named_by_their_extensions() {
    for format in ExportFormat::ALL {
        assert_eq!(format.extension().parse::<ExportFormat>().unwrap(), format);
        assert!(format.media_type().contains(format.extension()));
    }
    assert!("xml".parse::<ExportFormat>().unwrap_err().to_string().contains("json, html or csv"));
}
