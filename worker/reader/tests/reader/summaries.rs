use gistmark_reader::read_text;

use crate::{PARAGRAPHS, body, read, site};

#[test]
fn a_summary_is_a_few_whole_sentences_in_order() {
    let article = read(&body());
    let summary = article.summary.unwrap();
    let places: Vec<_> = summary.split_inclusive('.').map(|part| article.text.find(part.trim()).unwrap()).collect();
    assert!(summary.starts_with("Tides in a narrow estuary arrive later"), "{summary}");
    assert!(places.is_sorted() && (2..=3).contains(&places.len()), "{summary}");
    assert!(summary.split(' ').count() <= 60, "{summary}");
}

#[test]
fn chinese_gives_whole_sentences() {
    let sentences = ["今天下雨。", "我们在家喝茶！", "明天去爬山吗？", "山上很冷。"];
    let summary = read(&format!("<p>{}", sentences.concat())).summary.unwrap();
    let quoted: Vec<_> = sentences.into_iter().filter(|sentence| summary.contains(sentence)).collect();
    assert_eq!(summary, quoted.concat());
    assert!((1..4).contains(&quoted.len()), "{summary}");
}

#[test]
fn a_page_without_sentences_is_no_failure() {
    assert_eq!(read("").summary, None);
    assert_eq!(read("<p>… !!</p>").summary, None);
    assert_eq!(read("<p>SHOP CLOSED TODAY</p>").summary.as_deref(), Some("SHOP CLOSED TODAY"));
}

#[test]
fn the_description_stands_in_where_there_is_no_prose() {
    let page = "<meta name=description content='Boots for mud and shingle. Free returns on all or...'>
        <ul><li>Wader, green<li>Wader, black</ul>";
    assert_eq!(read(page).summary.as_deref(), Some("Boots for mud and shingle."));
}

#[test]
fn the_title_captions_and_bylines_are_not_quoted() {
    let title = "Tides in the estuary arrive later than on the coast";
    let content = format!(
        "<article><p>{title}.</p><p class=byline>Written by our tides reporter in the estuary.</p>
        <figure><figcaption>Tides fill the estuary near the coast, as water covers the bed.</figcaption></figure>{}</article>",
        body()
    );
    let summary = read(&site(title, &content)).summary.unwrap();
    assert!(summary.split_inclusive('.').all(|part| PARAGRAPHS.concat().contains(part.trim())), "{summary}");
}

#[test]
fn a_summary_does_not_open_by_pointing_at_nothing() {
    for opener in ["However,", "He said", "This means"] {
        let text = format!(
            "Look.\n\n{opener} the tides of the estuary lag the tides of the coast.\n\n{}",
            PARAGRAPHS.join("\n\n")
        );
        let summary = read_text(&text).summary.unwrap();
        assert!(!summary.starts_with(opener), "{summary}");
    }
}

const REPORT: &str = "The harbour board voted on Monday to dredge the estuary for the first time in sixty years.";

#[test]
fn a_dateline_is_dropped() {
    for dateline in [
        "SALTBY — ",
        "SALTBY, Norway (Wire) -- ",
        "Saltby, May 3 (Coast Wire) - ",
        "Saltby (Coast Wire)",
        "Saltby, Norway: ",
        "Saltby – ",
        "Abstract: ",
    ] {
        assert_eq!(read(&format!("<p>{dateline}{REPORT}")).summary.as_deref(), Some(REPORT), "{dateline}");
    }
}

#[test]
fn words_before_a_dash_that_are_no_dateline_stay() {
    for sentence in [
        "The vote was close — Saltby will dredge its estuary for the first time in sixty years.",
        "In May, 1962–1963 was named as the last season in which the estuary had been dredged.",
        "Coast Works (CW) Limited will dredge the estuary for the first time in sixty years.",
    ] {
        assert_eq!(read(&format!("<p>{sentence}")).summary.as_deref(), Some(sentence));
    }
}

#[test]
fn footnote_marks_are_dropped_and_other_brackets_stay() {
    for (text, summary) in [
        ("Tides lag[2] in a shallow estuary.[1][3]", "Tides lag in a shallow estuary."),
        ("Tides lag in a shallow estuary [4, 5].", "Tides lag in a shallow estuary."),
        ("Tides lag in a shallow estuary (7).", "Tides lag in a shallow estuary."),
        ("Tides lag,² as every pilot knows.[citation needed]", "Tides lag, as every pilot knows."),
        ("The range [1, 5] covers 40 m² of mud [sic].", "The range [1, 5] covers 40 m² of mud [sic]."),
    ] {
        assert_eq!(read_text(text).summary.as_deref(), Some(summary));
    }
}

#[test]
fn a_sentence_that_is_in_both_description_and_text_is_quoted_once() {
    let first = PARAGRAPHS[0].split_inclusive('.').next().unwrap();
    let summary = read(&format!("<meta name=description content='{first}'>{}", body())).summary.unwrap();
    assert_eq!(summary.matches(first).count(), 1, "{summary}");
}
