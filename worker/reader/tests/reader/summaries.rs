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
