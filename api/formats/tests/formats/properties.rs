use gistmark_formats::{FetchState, SavedPage};
use proptest::{
    collection::{btree_set, vec},
    option,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use super::*;

/// Fragments that are syntax to at least one of the readers.
const SYNTAX: &[&str] = &[
    "\"",
    "'",
    ",",
    ";",
    "|",
    "\t",
    " ",
    "\n",
    "\r",
    "\r\n",
    "\\",
    "=",
    "-",
    "&",
    "&amp;",
    "&#44;",
    "<",
    ">",
    "{",
    "}",
    "[",
    "]",
    ":",
    "/",
    "<DT>",
    "<DD>",
    "<DL>",
    "</DL>",
    "<H3>",
    "<A HREF=",
    "</A>",
    "<p>",
    "<!--",
    "url",
    "\"url\":",
    "\"children\":[",
    "[\"a\"]",
    "['a']",
    "toread",
    "linkding:bookmarks.archived",
    "[linkding-notes]",
    "[/linkding-notes]",
    "No title found",
    "https://a.example/",
    "01/02/2024",
    "T10:00+",
    "\u{feff}",
    "\u{a0}",
    "é",
    "茶",
];

fn text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![3 => select(SYNTAX).prop_map(str::to_owned), 1 => "\\PC{1,6}"];
    vec(piece, 1..6).prop_map(|pieces| pieces.concat())
}

fn time() -> impl Strategy<Value = Option<DateTime<Utc>>> {
    option::of((100_000_000..4_000_000_000_i64).prop_map(|seconds| DateTime::from_timestamp(seconds, 0).unwrap()))
}

prop_compose! {
    /// A bookmark with the fields that all three formats have. Tags and URLs are trimmed, as the api stores them.
    fn bookmark()(
        path in text().prop_map(|path| path.replace(char::is_control, "")),
        words in (option::of(text()), option::of(text()), option::of(text())),
        tags in btree_set(text().prop_map(|tag| tag.trim().to_owned()), 0..4),
        (unread, archived, created, updated) in (any::<bool>(), any::<bool>(), time(), time()),
    ) -> Entry {
        let (title, description, note) = (words.0, words.1, words.2.unwrap_or_default());
        let (url, tags) = (format!("https://b.example/{path}."), tags.into_iter().filter(|tag| !tag.is_empty()).collect());
        Entry { url, title, description, note, tags, unread, archived, created, updated, ..Entry::default() }
    }
}

prop_compose! {
    fn whole_entry()(
        bookmark in bookmark(),
        texts in vec(option::of(any::<String>()), 6),
        (flag, minutes, nanos) in (any::<bool>(), any::<Option<u32>>(), any::<i64>()),
    ) -> Entry {
        let [title, summary, text, html, failure_message, unread_html] = texts.try_into().unwrap();
        let link_checked = Some(DateTime::from_timestamp_nanos(nanos));
        let page = SavedPage { title, summary, text, html, reading_minutes: minutes, from_browser: flag, ..SavedPage::default() };
        let fetch = FetchState { status: "done".into(), failure_message, unread_html, link_checked, ..FetchState::default() };
        Entry { page, fetch: flag.then_some(fetch), shared: flag, ..bookmark }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn json_restores_every_field(library in vec(whole_entry(), 0..4)) {
        prop_assert_eq!(entries(export(ExportFormat::Json, &library)), library);
    }

    #[test]
    fn html_and_csv_keep_what_the_user_wrote(library in vec(bookmark(), 0..4)) {
        prop_assert_eq!(&entries(export(ExportFormat::Html, &library)), &library);
        prop_assert_eq!(&entries(export(ExportFormat::Csv, &library)), &library);
    }

    #[test]
    fn any_bytes_give_rows_or_a_reason(bytes in vec(any::<u8>(), 0..200)) {
        assert_explained(bytes);
    }

    #[test]
    fn any_syntax_gives_rows_or_a_reason(
        start in select(&["", "[{", "{\"url\":\"a.example\",\"date\":\"", "<DT><A ", "<posts><post ", "url,date\na.example,"][..]),
        rest in vec(text(), 0..12),
    ) {
        assert_explained(format!("{start}{}", rest.concat()).into_bytes());
    }

    #[test]
    fn damage_to_one_entry_never_silently_loses_another(
        format in select(&ExportFormat::ALL[..]), place: Index, junk in text(),
    ) {
        let mut file = export(format, &[tides(), Entry { url: "https://b.example/".into(), ..tides() }, noted_tides()]);
        let start = file.find("b.example").unwrap();
        file.insert_str(start + place.index(file[start..].find(['\r', '\n']).unwrap()), &junk);

        let (found, skipped) = try_rows(&file).unwrap();

        prop_assert_eq!(found.first(), Some(&tides()));
        // A stray bracket can end the list of a JSON file early.
        let says_so = |row: &Skipped| ["nothing after it", "cut short"].iter().any(|words| row.reason.contains(words));
        let rest_is_reported = format == ExportFormat::Json && skipped.last().is_some_and(says_so);
        let is_last_kept = found.last().is_some_and(|last| last.note == noted_tides().note);
        prop_assert!(is_last_kept || rest_is_reported, "{}", file);
    }
}

fn assert_explained(file: Vec<u8>) {
    match try_rows(file) {
        Ok((_, skipped)) => assert!(skipped.iter().all(|row| !row.entry.is_empty() && !row.reason.is_empty())),
        Err(error) => assert!(!matches!(error, ReadError::Io(_)), "{error}"),
    }
}
