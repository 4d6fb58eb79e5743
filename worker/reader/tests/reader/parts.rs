use gistmark_reader::{Article, read_html, read_part};
use url::Url;

use crate::{PARAGRAPHS, article, body, site};

fn url(path: &str) -> Url {
    Url::parse("https://a.example").unwrap().join(path).unwrap()
}

fn read_at(path: &str, pager: &str) -> Article {
    read_html(&article(&format!("{}{pager}", body())), Some(&url(path))).unwrap()
}

#[test]
fn the_next_part_is_found() {
    for (path, pager, next) in [
        ("/long", "<p>Page 1 of 2</p><a rel=next href=/long/2>Next</a>", "/long/2"),
        ("/long/1", "<p>Page 1 of 2 <a rel=next href=/long/2>Next</a>", "/long/2"),
        ("/long?utm_source=x", "<link rel=next href=/long?page=2>", "/long?page=2"),
        ("/long/page/2/", "<nav><a href=/long/>1</a> 2 <a href=/long/page/3/>3</a></nav>", "/long/page/3/"),
        ("/long.html", "<p>Pages: 1 <a href=/long-2.html>2</a> <a href=/long-3.html>3</a>", "/long-2.html"),
        ("/read?id=7", "<a href='/read?id=7&seite=2#top'>Nächste Seite</a>", "/read?id=7&seite=2"),
    ] {
        let article = read_at(path, pager);
        assert_eq!(article.next_part, Some(url(next).into()), "{pager}");
        assert_eq!(article.text, PARAGRAPHS.join("\n\n"), "{pager}");
    }
}

#[test]
fn other_next_pages_are_not_parts() {
    for (path, pager) in [
        ("/tides", "<a rel=next href=/herons>What herons know</a>"),
        ("/posts/1", "<a rel=next href=/posts/2>Next</a>"),
        ("/?p=7", "<link rel=next href=/?p=8>"),
        ("/diary", "<a rel=next href=/diary-2>Next</a>"),
        ("/long", "<p>Page 1 of 2 <a rel=next href=/long/comment-page-2>Next</a>"),
        ("/long", "<p>Page 1 of 2 <a rel=next href=https://b.example/long/2>Next</a>"),
        ("/long/2", "<p>Page 2 of 2 <a rel=next href=/long/3>Next</a>"),
    ] {
        assert_eq!(read_at(path, pager).next_part, None, "{pager}");
    }
}

#[test]
fn the_next_page_of_a_blogs_index_is_not_a_part() {
    let teasers =
        PARAGRAPHS.map(|text| format!("<article><h2><a href=/post>{}</a></h2><p>{text}</article>", &text[..20]));
    let page = site("Blog", &format!("{}<a rel=next href=/blog/page/2>Next</a>", teasers.concat()));
    assert_eq!(read_html(&page, Some(&url("/blog"))).unwrap().next_part, None);
}

#[test]
fn parts_are_joined_with_their_footnotes_kept_apart() {
    let part = |text: &str, number| {
        let page = format!("<p>{text}<sup><a href=#n1>1</a></sup><p id=n1>Note of part {number}.");
        read_part(&page, &url("/long"), number).unwrap()
    };
    let mut whole = part(PARAGRAPHS[0], 1);
    assert!(whole.append(part(PARAGRAPHS[1], 2)));
    assert!(!whole.append(part(PARAGRAPHS[1], 2)));
    assert_eq!(whole.text, [PARAGRAPHS[0], "Note of part 1.", PARAGRAPHS[1], "Note of part 2."].join("\n\n"));
    let values =
        |start| whole.html.split(start).skip(1).map(|rest| &rest[..rest.find('"').unwrap()]).collect::<Vec<_>>();
    let ids = values(" id=\"");
    assert!(ids.len() == 2 && ids[0] != ids[1] && ids == values(" href=\"#"), "{}", whole.html);
}
