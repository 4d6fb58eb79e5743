use gistmark_reader::{read_html, read_text};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use url::Url;

use crate::PARAGRAPHS;
use crate::soundness::{assert_sound, has_quoted_summary};

const TAGS: &str = "\
    p div a b pre table tr td ul li h1 br img svg math script style title noscript template select textarea \
    iframe form button frameset plaintext xmp base meta html body figure sup mfrac mi mfenced picture source \
    video time article";
const ATTRIBUTES: [&str; 17] = [
    "",
    "href='javascript:go()'",
    "href=' JaVa\tScript:go()'",
    "href='data:text/html,<script>go()</script>'",
    "href='/a\"onclick=\"go()'",
    "src=x.png onerror=go() alt='\"><script>'",
    "colspan='2 onclick=go()' style='color:red'",
    "href=#n1 id=n1",
    "href='#\"><script>' id='\"><script>' dir='rtl onclick=go()'",
    "srcset='javascript:go() 2x, a,b.png' data-src='data:text/html,x' title='<script>'",
    "class='post author' datetime=2024-03-03",
    "rel=next href=/?page=2",
    "class=katex open='<script>'",
    "type=math/tex",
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

proptest! {
    #![proptest_config(Config { cases: 500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_markup_gives_safe_html_and_a_summary_in_its_own_words(page in tag_soup()) {
        if let Ok(article) = read_html(&page, Url::parse("https://a.example/").ok().as_ref()) {
            assert_sound(&article);
            assert!(has_quoted_summary(&article), "{article:?}");
        }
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
