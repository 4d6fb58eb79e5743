//! Tests that a bad row does not affect other rows, and that a truncated file yields the rows before the cut.

use super::*;

const A: &str = "https://a.example/";
const C: &str = "https://c.example/";

#[test]
fn a_csv_row_with_an_unclosed_quote_is_skipped() {
    for last in ["C", "\"C, quoted\""] {
        let file = format!("title,url\nA,{A}\n\"B,https://b.example/\n{last},{C}\n");
        assert_rows(file, &[A, C], &[("line 3: \"B", "never closed")]);
    }
}

#[test]
fn a_csv_file_with_an_unclosed_quote_in_every_row_is_handled_row_by_row() {
    let (found, skipped) = try_rows(format!("title,url\nA,{A}\n{}", "x\",\"\n".repeat(50_000))).unwrap();
    assert_eq!((found.len(), skipped.len()), (1, 50_000));
}

#[test]
fn csv_rows_without_a_link_are_skipped() {
    let file = format!("title,url\nA,{A}\nOnly a title\nOne, two,https://b.example/\nC,{C}\n");
    assert_rows(file, &[A, C], &[("line 3: Only a title", "no URL"), ("line 4: One, two", "not a web link")]);
}

#[test]
fn a_short_last_csv_row_can_mean_a_truncated_file() {
    assert_rows(format!("url,title,tags\n{A},A,\n{C},Cu"), &[A, C], &[("line 3", "cut short")]);
    assert_rows(format!("url,title,tags\n{A},A,\nhttps://c.exa"), &[A], &[("line 3", "cut short")]);
    assert_rows(format!("url,title,tags\n{A}\n{C}"), &[A, C], &[]);
}

#[test]
fn a_broken_json_row_is_skipped() {
    for (row, reason) in [
        (r#"{"title": "B", "url": nope}"#, "field url"),
        (r#"{"title": "B", "url": "https://b.exa"#, "never closed"),
        (r#"{"title": "B", "url": "https://b.example/""#, "closing brace"),
        (r#"{"title": "B", "note": "a "quoted" word"}"#, "broken"),
        (r#"{"title": "B", "tags": ["one", "url": "https://b.example/"}"#, "broken"),
        (r#"{"title": "B", "url": null}"#, "no URL"),
    ] {
        let (first, last) = (format!(r#"{{"url": "{A}"}}"#), format!(r#"{{"url": "{C}"}}"#));
        assert_rows(format!("{first}\n{row}\n{last}\n"), &[A, C], &[("entry 2, line 2: B", reason)]);
        assert_rows(format!("[\n  {first},\n  {row},\n  {last}\n]"), &[A, C], &[("entry 2, line 3: B", reason)]);
    }
}

#[test]
fn reading_continues_after_an_extra_brace() {
    let file = format!("[\n  {{\"url\": \"{A}\"}}}},\n  {{\"url\": \"{C}\"}}\n]");
    assert_rows(file, &[A, C], &[("entry 2, line 2", "out of place")]);
}

#[test]
fn a_syntax_error_in_single_line_json_reports_the_rest_as_unread() {
    let file = format!(r#"[{{"url": "{A}"}}, {{"note": "a "quoted" word"}}, {{"url": "{C}"}}]"#);
    assert_rows(file, &[A], &[("entry 2, line 1", "nothing after it can be read")]);
}

#[test]
fn a_link_whose_html_tag_is_never_closed_is_skipped() {
    let file = format!("<DT><A HREF=\"{A}\">A</A>\n<DT><A HREF=\"https://b.example/>B</A>\n<DT><A HREF=\"{C}\">C</A>");
    assert_rows(file, &[A, C], &[("line 2", "never closed")]);
}

#[test]
fn an_export_cut_anywhere_in_its_last_entry_says_so() {
    let library = [A, C].map(|url| Entry { url: url.into(), ..noted_tides() });
    for format in ExportFormat::ALL {
        let file = export(format, &library);
        let second = file.find(C).unwrap();
        for cut in second..second + file[second..].find("Tuesday").unwrap() {
            let (found, skipped) = try_rows(&file[..cut]).unwrap();
            assert_eq!(found[0], library[0]);
            assert!(matches!(&skipped[..], [row] if row.reason.contains("cut short")), "{}: {skipped:?}", &file[..cut]);
        }
    }
}

#[test]
fn folders_still_count_in_a_file_that_is_cut_short() {
    let file = format!(r#"{{"children": [{{"title": "Sea", "children": [{{"uri": "{A}"}}, {{"uri": "htt"#);
    let (found, skipped) = try_rows(file).unwrap();
    assert_eq!((tags_of(&found), skipped.len()), (vec!["Sea".to_owned()], 1));
}
