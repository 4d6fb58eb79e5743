//! What must hold of any article. The fuzzer checks the same.

use gistmark_reader::Article;
use scraper::Html;

const HARMLESS_TAGS: &str = "\
    math mrow mi mn mo mtext mfrac msqrt mroot msub msup msubsup munder mover munderover mtable mtr mtd mspace \
    mmultiscripts mprescripts div article header time a b blockquote br caption cite code dd del dl dt em \
    figcaption figure h2 h3 h4 h5 h6 hr html i img ins kbd li mark ol p pre q s samp strong sub sup table tbody \
    td tfoot th thead tr u ul var";

pub fn assert_sound(article: &Article) {
    let summary = article.summary.as_deref().unwrap_or_default();
    let description = article.description.as_deref().unwrap_or_default();
    assert!(is_quoted_from(summary, &article.text) || is_quoted_from(summary, description), "{article:?}");
    assert!(!article.text.contains('\0') && !article.html.contains('\0'), "{article:?}");
    assert!(
        article.points.len() <= 8 && article.points.iter().all(|point| point.chars().count() <= 120),
        "{article:?}"
    );
    for element in Html::parse_fragment(&article.html).root_element().descendent_elements() {
        assert!(HARMLESS_TAGS.split(' ').any(|name| name == element.value().name()), "{}", article.html);
        assert!(element.value().attrs().all(is_harmless), "{}", article.html);
    }
}

fn is_harmless((name, value): (&str, &str)) -> bool {
    match name {
        "href" if value.starts_with("#article-") => true,
        "id" => value.starts_with("article-"),
        "dir" => value == "rtl" || value == "ltr",
        "display" => value == "block",
        "href" | "src" => value.starts_with("https://") || value.starts_with("http://"),
        "colspan" | "rowspan" | "start" => value.parse::<u16>().is_ok(),
        _ => name == "alt",
    }
}

/// Whether the summary can be cut into at most three parts that each stand in `source`.
fn is_quoted_from(summary: &str, source: &str) -> bool {
    let mut rest = summary;
    for _ in 0..3 {
        let ends: Vec<usize> = rest.char_indices().map(|(at, c)| at + c.len_utf8()).collect();
        let quoted = ends.partition_point(|&end| source.contains(&rest[..end]));
        rest = rest[ends[..quoted].last().copied().unwrap_or(0)..].trim_start();
    }
    rest.is_empty()
}
