//! What must hold of any article. The fuzzer checks the same.

use gistmark_reader::Article;
use scraper::Html;

const HARMLESS_TAGS: &str = "\
    math mrow mi mn mo mtext mfrac msqrt mroot msub msup msubsup munder mover munderover mtable mtr mtd mspace \
    mmultiscripts mprescripts div article header time a b blockquote br caption cite code dd del dl dt em \
    figcaption figure h2 h3 h4 h5 h6 hr html i img ins kbd li mark ol p pre q s samp strong sub sup table tbody \
    td tfoot th thead tr u ul var";

pub fn assert_sound(article: &Article) {
    // A page with a description may have a second one in JSON-LD, which a summary may quote and the article lacks.
    assert!(article.description.is_some() || has_quoted_summary(article), "{article:?}");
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

/// Whether the summary's letters can be cut into a few parts that each stand in the text, description or title.
pub fn has_quoted_summary(article: &Article) -> bool {
    let letters = |text: &str| text.chars().filter(|c| c.is_alphabetic()).collect::<String>();
    let sources = [Some(&article.text), article.description.as_ref(), article.title.as_ref()];
    let sources: Vec<String> = sources.into_iter().flatten().map(|source| letters(source)).collect();
    let summary = article.summary.as_deref().unwrap_or_default();
    // There are up to three sentences. Each entry of a listing and each footnote mark such as [a] may add a part.
    let brackets = article.text.matches('[').count() + article.description.iter().flat_map(|d| d.matches('[')).count();
    let parts = 3 + summary.matches(';').count() + brackets;
    // The label before a thread's answer is the summariser's own word.
    let mut own_letters = if article.html.contains("<header>") { "Відповідь".chars().count() } else { 0 };
    let summary = letters(summary);
    let mut rest = summary.as_str();
    for _ in 0..parts + own_letters {
        let ends: Vec<usize> = rest.char_indices().map(|(at, c)| at + c.len_utf8()).collect();
        let mut quoted = ends.partition_point(|&end| sources.iter().any(|source| source.contains(&rest[..end])));
        if quoted == 0 && own_letters > 0 && !rest.is_empty() {
            (quoted, own_letters) = (1, own_letters - 1);
        }
        rest = &rest[ends[..quoted].last().copied().unwrap_or(0)..];
    }
    rest.is_empty()
}
