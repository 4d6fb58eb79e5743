use super::*;

#[test]
fn a_line_is_a_link_or_is_reported() {
    let file =
        "#### Reading\n  https://a.example/#part  \n\nlink\nftp://b.example/\nnotes.txt\nc.example/x\nlocalhost:81";
    let skips = [
        ("line 1: #### Reading", "not a web link"),
        ("line 4: link", "not a web link"),
        ("line 5: ftp://b.example/", "ftp:"),
        ("line 6: notes.txt", "not a web link"),
    ];
    assert_rows(file, &["https://a.example/#part", "c.example/x", "localhost:81"], &skips);
}

#[test]
fn commas_and_length_do_not_cut_a_url() {
    let long = format!("https://a.example/{}", "%E8%8C%B6".repeat(200));
    for url in ["https://a.example/@1,2,url", &long] {
        assert_eq!(only(url).url, url);
    }
}

#[test]
fn a_link_may_come_with_its_title() {
    let expected = Entry { url: tides().url, title: tides().title, ..Entry::default() };
    for line in [
        "https://a.example/tides | Tides",
        "https://a.example/tides\tTides",
        "[Tides](https://a.example/tides)",
        "- [Tides](https://a.example/tides)",
        "12. https://a.example/tides Tides",
    ] {
        assert_eq!(only(line), expected, "{line}");
    }
}

#[test]
fn a_missing_scheme_is_left_for_the_api_to_add() {
    assert_rows("a.example/tides\n//b.example:8080/tides\n", &["a.example/tides", "//b.example:8080/tides"], &[]);
}
