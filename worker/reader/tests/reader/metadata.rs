use gistmark_reader::read_text;

use crate::{body, read};

#[test]
fn a_title_is_decoded_once_and_loses_only_what_is_surely_the_site() {
    for (head, title) in [
        ("<title>Salt &amp; caf&eacute;&#39;s</title>", "Salt & café's"),
        ("<title>Write &amp;lt; for &lt;</title>", "Write &lt; for <"),
        ("<title>Sourdough: why the first loaf is always flat</title>", "Sourdough: why the first loaf is always flat"),
        ("<title>\n  電車の時刻表\n</title>", "電車の時刻表"),
        ("<title>Dover - Calais by rowing boat</title>", "Dover - Calais by rowing boat"),
        ("<title>Why tides lag | Coast Notes</title>", "Why tides lag"),
        ("<title>Coast Notes » Why tides lag</title>", "Why tides lag"),
        ("<title>Ebb - and flow - Gazette</title><meta property=og:site_name content=Gazette>", "Ebb - and flow"),
        ("<title>Why tides lag – Gazette</title><h1>Why tides lag</h1>", "Why tides lag"),
        ("<title>Gazette – Why tides lag</title><h1>Gazette</h1>", "Gazette – Why tides lag"),
        ("<title>Coast Notes</title>", "Coast Notes"),
        ("<title>Coast Notes</title><h1>Why tides lag</h1>", "Why tides lag"),
        ("<svg><title>Menu icon</title></svg><h1>Why tides lag</h1>", "Why tides lag"),
    ] {
        assert_eq!(read(&format!("{head}{}", body())).title.as_deref(), Some(title), "{head}");
    }
}

#[test]
fn reads_meta_tags() {
    let article = read(
        "<html lang=en_gb><meta name=Description content=' How rivers  hold tides back. '>
        <meta property=og:site_name content='Coast Notes'><meta name=author content='By Staff writer'>
        <meta property=article:published_time content=2024-03-09T23:10:00-05:00><link rel=canonical href=/tides>",
    );
    assert_eq!(article.description.as_deref(), Some("How rivers hold tides back."));
    assert_eq!(article.language.as_deref(), Some("en-GB"));
    assert_eq!(article.site_name.as_deref(), Some("Coast Notes"));
    assert_eq!(article.author.as_deref(), Some("Staff writer"));
    assert_eq!(article.published.as_deref(), Some("2024-03-09"));
    assert_eq!(article.canonical_url.as_deref(), Some("https://www.coastnotes.example/tides"));
}

#[test]
fn reads_linked_data() {
    let article = read(&format!(
        r##"<script type="application/ld+json">broken</script><script type="application/ld+json">{{"@graph": [
            {{"@type": "Person", "@id": "#desk", "name": "River desk"}},
            {{"@type": ["NewsArticle"], "headline": "Ebb &amp; flow", "datePublished": "March 9, 2024",
              "author": [{{"@id": "#desk"}}, "Sea desk"], "publisher": {{"name": "Gazette"}}}}]}}</script>{}"##,
        body()
    ));
    assert_eq!(article.title.as_deref(), Some("Ebb & flow"));
    assert_eq!(article.author.as_deref(), Some("River desk, Sea desk"));
    assert_eq!(article.site_name.as_deref(), Some("Gazette"));
    assert_eq!(article.published.as_deref(), Some("2024-03-09"));
}

#[test]
fn a_doubtful_date_or_address_is_left_out() {
    for date in ["03/04/2020", "0001-01-01", "1970-01-01T00:00:00Z", "2024-13-45", "soon"] {
        assert_eq!(read(&format!("<meta name=date content='{date}'>")).published, None, "{date}");
    }
    assert_eq!(read("<link rel=canonical href='javascript:go()'>").canonical_url, None);
}

#[test]
fn detects_a_language_that_is_missing_or_wrong() {
    let german = "Die Flut erreicht den Hafen erst zwei Stunden später, weil der Fluss dort sehr flach und schmal ist.";
    assert_eq!(read(&body()).language.as_deref(), Some("en"));
    assert_eq!(read(&format!("<html lang=en><p>{german}")).language.as_deref(), Some("de"));
    assert_eq!(read(&format!("<html lang=de>{}", body())).language.as_deref(), Some("en"));
    assert_eq!(read_text("今天下雨。我们在家喝茶！").language.as_deref(), Some("zh"));
    assert_eq!(read_text("").language, None);
}

#[test]
fn the_date_is_the_articles_own() {
    let own = "<time datetime=2024-03-09>9 March</time>";
    let other = "<time datetime=2020-01-02>2 January</time>";
    for elsewhere in [
        format!("<aside>{other}</aside>"),
        format!("<header>{other}</header>"),
        format!("<div class=related-posts><span itemprop=datePublished content=2020-01-02></span>{other}</div>"),
        format!("<ul><li><a href=/herons>What the herons know about rain</a> {other}</ul>"),
        format!("<article><h2><a href=/herons>Herons</a></h2>{other}</article>"),
        format!("<div id=comments>{other}</div>"),
        format!("<p>The gauge at the bridge failed on {other}, and nobody came to mend it for a year.</p>"),
    ] {
        let published = |time| read(&format!("{elsewhere}<article><h1>Tides</h1>{time}{}</article>", body())).published;
        assert_eq!((published(own).as_deref(), published("")), (Some("2024-03-09"), None), "{elsewhere}");
    }
}

#[test]
fn every_author_is_named_once() {
    let data =
        |author| format!(r#"<script type=application/ld+json>{{"@type": "Article", "author": {author}}}</script>"#);
    let tags = "<meta name=author content='River desk'><meta name=author content='Sea desk'>";
    for markup in [
        tags.to_owned(),
        format!("{tags}{tags}{}", data(r#"{"name": "River desk"}"#)),
        data(r#"[{"name": "River desk"}, {"name": "Sea desk"}]"#),
        "<p>By <a rel=author href=/1>River desk</a> and <a rel=author href=/2>Sea desk</a></p>
            <aside><a rel=author href=/3>Bird desk</a></aside>"
            .to_owned(),
    ] {
        assert_eq!(read(&format!("{markup}{}", body())).author.as_deref(), Some("River desk, Sea desk"), "{markup}");
    }
    let cited = "<meta name=citation_author content='Desk, River'><meta name=citation_author content='Desk, Sea'>";
    assert_eq!(read(cited).author.as_deref(), Some("Desk, River; Desk, Sea"));
}

#[test]
fn the_sites_name_or_slogan_gives_way_to_the_heading() {
    for (head, title) in [
        ("<title> - Clipsite</title>", "Clipsite"),
        ("<title>Flood tide | </title>", "Flood tide"),
        ("<title> - Clipsite</title><h1>Flood tide</h1>", "Flood tide"),
        ("<title>Clipsite - clips for all</title><h1>Flood tide</h1>", "Flood tide"),
        ("<title>Coast Notes | Stories for everyone</title><h1>Flood tide</h1>", "Flood tide"),
        (
            "<title>Dover - Calais by rowing boat</title><header><h1>Gazette</h1></header>",
            "Dover - Calais by rowing boat",
        ),
        ("<title>Estuary - tides and their delay</title><h1>Welcome</h1>", "Estuary - tides and their delay"),
        ("<title>-5 degrees at sea</title>", "-5 degrees at sea"),
    ] {
        assert_eq!(read(&format!("{head}{}", body())).title.as_deref(), Some(title), "{head}");
    }
}

#[test]
fn a_description_that_was_escaped_twice_is_decoded() {
    for (content, description) in [
        ("Tides &amp;amp; times&amp;hellip;", "Tides & times…"),
        ("&lt;p&gt;Tides and times&lt;/p&gt;", "Tides and times"),
        ("The &lt;table&gt; element", "The <table> element"),
    ] {
        assert_eq!(
            read(&format!("<meta name=description content='{content}'>")).description.as_deref(),
            Some(description)
        );
    }
}
