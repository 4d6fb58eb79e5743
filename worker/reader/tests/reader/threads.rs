use crate::{PARAGRAPHS, body, read, site};

const POSTS: [(&str, &str, &str); 3] = [
    (
        "skipper",
        "3 March 2024",
        "Why does high water reach my mooring two hours after the time in the table? I am puzzled.",
    ),
    (
        "old_pilot",
        "4 March 2024",
        "I keep a boat there too. The river bed is shallow, and friction holds the flood back.",
    ),
    ("Reed Cutter", "5 March 2024", "Thanks, that helps."),
];

/// The three posts, each in `template`.
fn posts(template: &str) -> String {
    POSTS.map(|(name, time, text)| template.replace("NAME", name).replace("WHEN", time).replace("TEXT", text)).concat()
}

fn page(content: &str) -> String {
    site("Late tides", &format!("<h1>Late tides</h1>{content}"))
}

#[track_caller]
fn assert_is_the_thread(page: &str) {
    let article = read(page);
    let text = POSTS.map(|(name, time, text)| format!("{name}, {time}\n\n{text}")).join("\n\n");
    assert_eq!(article.text, text, "{page}");
    assert_eq!(article.html, posts("<article><header><b>NAME</b> <time>WHEN</time></header><p>TEXT</p></article>"));
}

#[test]
fn posts_are_set_apart_with_their_authors_in_any_markup() {
    for template in [
        "<div class=post><span class=author>NAME</span> <time>WHEN</time><p>TEXT</p></div>",
        "<article><header><b>NAME</b> <time>WHEN</time></header><p>TEXT</p></article>",
        "<div class=comment><div><strong>NAME</strong> wrote on WHEN</div><div>TEXT</div></div>",
        "<div class=message><div class=profile><a href=/members/7>NAME</a><dl><dt>Joined<dd>1 May 2011</dl>Posts: 12</div>
            <div><time>WHEN</time><blockquote class=text>TEXT</blockquote><a href=/r>Reply</a></div></div>",
        "<div class=answer><div class=text><p>TEXT</p></div><div>answered <span>WHEN</span> <a href=/users/7>NAME</a></div></div>",
        "<table class=post><tr><td><a href=member.php?u=7>NAME</a><td>WHEN<tr><td colspan=2 class=text>TEXT</table>",
        "<div class=post><div class=meta>NAME · WHEN</div><p>TEXT</p></div>",
        "<li class=reply><p>NAME wrote on WHEN:</p><p>TEXT</p></li>",
        "<div class=post><h4>NAME</h4><small>WHEN</small><div>TEXT</div></div>",
        "<section><div>Posted by NAME on <time>WHEN</time></div><p>TEXT</p></section>",
        "<h3><span class=username>NAME</span> <time>WHEN</time></h3><p>TEXT</p>",
    ] {
        assert_is_the_thread(&page(&posts(template)));
    }
}

#[test]
fn nested_replies_are_posts_of_their_own() {
    let open =
        "<div class=comment><div class=meta><a href=/u/7>NAME</a> <time>WHEN</time></div><div class=text>TEXT</div>";
    assert_is_the_thread(&page(&posts(open)));
}

#[test]
fn an_opening_post_may_have_markup_of_its_own() {
    let reply = "<li class=reply><a href=/u/7>NAME</a> <time>WHEN</time><div class=text>TEXT</div>";
    let replies = posts(reply);
    let replies = &replies[replies[1..].find("<li").unwrap() + 1..];
    let (name, time, text) = POSTS[0];
    assert_is_the_thread(&page(&format!(
        "<div itemscope itemtype=https://schema.org/DiscussionForumPosting>
        <p class=byline><b itemprop=author>{name}</b> <i>{time}</i><div class=content><p>{text}</div><ul>{replies}</ul></div>"
    )));
}

#[test]
fn a_relative_time_becomes_its_date() {
    let template =
        "<div class=post><b class=user>NAME</b> <time datetime=2024-03-03T10:00Z>2 days ago</time><p>TEXT</div>";
    assert!(read(&page(&posts(template))).text.starts_with("skipper, 2024-03-03\n\n"));
}

#[test]
fn an_article_with_comments_is_not_a_thread() {
    let comments = posts("<li class=comment><b class=author>NAME</b> <time>WHEN</time><p>TEXT</p>");
    let article = read(&page(&format!("<article>{}</article><ol id=comments>{comments}</ol>", body())));
    assert!(article.text.starts_with(PARAGRAPHS[0]) && !article.html.contains("<header>"), "{}", article.html);
}

#[test]
fn a_list_of_teasers_is_not_a_thread() {
    let teaser = "<article class=post><h2><a href=/1>Notes of WHEN from the river</a></h2>
        <span class=author>NAME</span> <time>WHEN</time><p>TEXT</p></article>";
    assert!(!read(&page(&posts(teaser))).html.contains("<header>"));
}
