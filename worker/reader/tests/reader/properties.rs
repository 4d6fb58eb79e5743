use gistmark_reader::{Article, read_html, read_text};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use scraper::Html;
use url::Url;

use crate::PARAGRAPHS;

const TAGS: &str = "p div a b pre table tr td ul li h1 br img svg math script style title noscript template select \
    textarea iframe form button frameset plaintext xmp base meta html body figure";
const ATTRIBUTES: [&str; 10] = [
    "",
    "href='javascript:go()'",
    "href=' JaVa\tScript:go()'",
    "href='data:text/html,<script>go()</script>'",
    "href='/a\"onclick=\"go()'",
    "src=x.png onerror=go() alt='\"><script>'",
    "colspan='2 onclick=go()' style='color:red'",
    "role=dialog id=consent",
    "type=application/ld+json",
    "name=description content='Tables of tides. For every harbour.'",
];

fn words() -> impl Strategy<Value = String> {
    prop_oneof![
        select(&PARAGRAPHS[..]).prop_map(str::to_owned),
        "[a-cA-C1 .!?\"“”«»()\\[\\]。茶é\n\r\t\u{0}\u{ad}-]{0,40}",
        "\\PC{0,12}",
        Just("&lt;script&gt;go()&lt;/script&gt;".to_owned()),
    ]
}

fn tag_soup() -> impl Strategy<Value = String> {
    let tag = || select(TAGS.split_whitespace().collect::<Vec<_>>());
    let piece = prop_oneof![
        (tag(), select(&ATTRIBUTES[..])).prop_map(|(tag, attributes)| format!("<{tag} {attributes}>")),
        tag().prop_map(|tag| format!("</{tag}>")),
        words(),
    ];
    prop::collection::vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

/// Whether the summary can be cut into at most three parts that each stand in `source`.
fn is_quoted_from(summary: &str, source: &str) -> bool {
    let mut rest = summary;
    for _ in 0..3 {
        let mut ends = (0..=rest.len()).rev().filter(|&end| rest.is_char_boundary(end));
        rest = rest[ends.find(|&end| source.contains(&rest[..end])).unwrap_or(0)..].trim_start();
    }
    rest.is_empty()
}

fn assert_sound(article: &Article) {
    let summary = article.summary.as_deref().unwrap_or_default();
    let description = article.description.as_deref().unwrap_or_default();
    assert!(is_quoted_from(summary, &article.text) || is_quoted_from(summary, description), "{article:?}");
    assert!(!article.text.contains('\0') && !article.html.contains('\0'));
    let harmless = "html a b br code figure h2 img li p pre table tbody td tr ul";
    for element in Html::parse_fragment(&article.html).root_element().descendent_elements() {
        assert!(harmless.split(' ').any(|name| name == element.value().name()), "{}", article.html);
        for (name, value) in element.value().attrs() {
            let is_web_link = matches!(name, "href" | "src") && value.starts_with("https://");
            assert!(is_web_link || name == "alt", "{}", article.html);
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_markup_gives_safe_html_and_a_summary_in_its_own_words(page in tag_soup()) {
        read_html(&page, Url::parse("https://a.example/").ok().as_ref()).iter().for_each(assert_sound);
    }

    #[test]
    fn so_does_any_text(parts in prop::collection::vec(words(), 0..12)) {
        assert_sound(&read_text(&parts.concat()));
    }

    #[test]
    fn so_do_any_bytes(bytes in prop::collection::vec(any::<u8>(), 0..400)) {
        let source = String::from_utf8_lossy(&bytes);
        read_html(&source, None).iter().for_each(assert_sound);
        assert_sound(&read_text(&source));
    }
}
