use crate::{article, body, read};

#[test]
fn a_footnote_stays_inside_the_article_and_its_mark_out_of_the_text() {
    for mark in [
        "<sup><a href=#n1>1</a></sup>",
        "<a href=#n1><sup>1</sup></a>",
        "<sup class=reference><a href=#n1><span>[</span>1<span>]</span></a></sup>",
        "<a href='/rivers/tides#n1' role=doc-noteref>*</a>",
        "<a href=#n1>1</a>",
    ] {
        let notes = "<footer class=footnotes><ol><li id=n1>Gauge book, page 4.</ol></footer>";
        let read = read(&article(&format!("<p>The tide comes in as one wave.{mark} It is slow.</p>{}{notes}", body())));
        assert!(read.text.starts_with("The tide comes in as one wave. It is slow."), "{}", read.text);
        assert!(read.html.contains("<a href=\"#article-n1\">"), "{}", read.html);
        assert!(read.html.contains("<li id=\"article-n1\">Gauge book, page 4.</li>"), "{}", read.html);
    }
}

#[test]
fn a_note_links_back_to_its_mark() {
    let read = read("<p>It is one wave.<sup id=r1><a href=#n1>1</a></sup><p id=n1>Gauge book. <a href=#r1>↩</a>");
    assert_eq!(read.text, "It is one wave.\n\nGauge book.");
    assert_eq!(
        read.html,
        "<p>It is one wave.<sup id=\"article-r1\"><a href=\"#article-n1\">1</a></sup></p>\
        <p id=\"article-n1\">Gauge book. <a href=\"#article-r1\">↩</a></p>"
    );
}

#[test]
fn exponents_and_numbered_references_stay_in_the_text() {
    let page = "<p>The basin covers 10<sup>6</sup> m<sup>2</sup>, as table <a href=#t>2</a> shows.";
    assert_eq!(read(page).text, "The basin covers 106 m2, as table 2 shows.");
}

#[test]
fn a_link_to_a_heading_stays_inside_the_article() {
    for target in ["<h2 id=kit>Kit</h2>", "<section id=kit><h2>Kit</h2></section>", "<a name=kit></a><h2>Kit</h2>"] {
        let html = read(&format!("<p>See <a href=#kit>the list</a> below.</p>{}{target}", body())).html;
        assert!(html.contains("<a href=\"#article-kit\">") && html.contains("<h2 id=\"article-kit\">Kit"), "{html}");
    }
}

#[test]
fn a_link_to_a_place_that_is_left_out_leads_to_the_original() {
    let html = read(&format!("<p>See <a href=#comments>the comments</a> below.</p>{}", body())).html;
    assert!(html.contains("href=\"https://www.coastnotes.example/rivers/tides#comments\""), "{html}");
}
