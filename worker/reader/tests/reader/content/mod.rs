mod embedded_data;
mod formulas;
mod links;
mod media;

use crate::{PARAGRAPHS, around, article, body, read, site};

#[test]
fn keeps_the_article_and_drops_what_surrounds_it() {
    let page = article(&format!(
        "<div class=byline>By <a href=/staff/1>Staff writer</a> | March 3, 2024</div>
        <div class=entry-content>{}</div>
        <div class=share><a href=/s/1>Share on Facebook</a> <a href=/s/2>Email this</a></div>
        <aside class=related><h3>Related stories</h3><ul><li><a href=/1>Ten beaches to see before the summer ends</a>
        <li><a href=/2>What the herons know about the weather</a></ul></aside>
        <section id=comments><h3>1 comment</h3><div class=comment><p>Great post, thanks for sharing it!</div></section>",
        body()
    ));
    assert_eq!(read(&page).text, PARAGRAPHS.join("\n\n"));
}

#[test]
fn keeps_all_of_a_page_that_has_nothing_else() {
    let read = read(&format!("<p>Read this first.</p>{}<h2>Kit</h2><ul><li>Boots<li>A tide table</ul>", body()));
    assert_eq!(read.text, format!("Read this first.\n\n{}\n\nKit\n\nBoots\nA tide table", PARAGRAPHS.join("\n\n")));
    assert_eq!(read.reading_minutes, Some(1));
}

#[test]
fn keeps_every_post_of_a_thread() {
    let post = |text| {
        format!(
            "<div class=post><div class=user-info><a href=/u>member</a><span>Posts: 120</span></div>
            <div class=post-body>{text}</div><div class=actions><a href=/r>Reply</a> <a href=/q>Quote</a></div></div>"
        )
    };
    let text = read(&site("Late tides?", &format!("<h1>Late tides?</h1>{}", PARAGRAPHS.map(post).concat()))).text;
    assert!(PARAGRAPHS.iter().all(|paragraph| text.contains(paragraph)), "{text}");
    assert!(!text.contains("Reply"), "{text}");
}

#[test]
fn inline_code_stays_in_its_sentence_and_a_code_block_keeps_its_indent() {
    let read = read(&format!("<p>Call <code>brew()</code> once.</p><pre>if hot:\n    pour()</pre>{}", body()));
    assert!(read.text.starts_with("Call brew() once.\n\nif hot:\n    pour()\n\n"), "{}", read.text);
    assert_eq!(read.text.matches("brew()").count(), 1);
    assert!(read.html.starts_with("<p>Call <code>brew()</code> once.</p><pre>if hot:\n    pour()</pre>"));
    assert!(!read.summary.unwrap().contains("pour()"));
}

#[test]
fn a_code_block_made_of_line_elements_keeps_its_lines() {
    let read = read(&around("<pre><div>if a &lt; b:</div><div>  swap()</div></pre>"));
    assert!(read.text.contains("if a < b:\n  swap()"), "{}", read.text);
    assert!(read.html.contains("<pre>if a &lt; b:\n  swap()\n</pre>"), "{}", read.html);
}

#[test]
fn a_table_keeps_its_shape() {
    let rows =
        "<tr><th>Place</th><th>Delay</th></tr><tr><td>Bar</td><td></td></tr><tr><td>Bridge</td><td>2 h</td></tr>";
    let read = read(&around(&format!("<table class=data>{rows}</table>")));
    assert!(read.html.contains(&format!("<table><tbody>{rows}</tbody></table>")), "{}", read.html);
    assert!(read.text.contains("Place\tDelay\nBar\nBridge\t2 h"), "{}", read.text);
}

#[test]
fn a_table_that_lays_out_the_page_is_not_kept() {
    let read = read(&format!("<table><tr><td><a href=/>Home</a><br><a href=/b>Links</a><td>{}</table>", body()));
    assert_eq!(read.html, body());
}

#[test]
fn links_and_images_become_absolute() {
    let html = read(&around(
        "<p>The survey office publishes <a href='../tables?a=1&b=2' onclick='go()'>a table</a> for each of the gauges.</p>
        <figure><img src='data:image/gif;base64,R0' data-src=/img/bore.jpg alt='A \"bore\"' onerror='go()'></figure>",
    ))
    .html;
    assert!(html.contains(r#"<a href="https://www.coastnotes.example/tables?a=1&amp;b=2">a table</a>"#), "{html}");
    assert!(
        html.contains(r#"<img src="https://www.coastnotes.example/img/bore.jpg" alt="A &quot;bore&quot;">"#),
        "{html}"
    );
}

#[test]
fn a_caption_stays_with_its_picture_and_out_of_the_text() {
    let caption = "The flood tide comes up the estuary as a wave, seen here from the town bridge.";
    let figure = format!("<figure><img src=/bore.jpg><figcaption>{caption}</figcaption></figure>");
    let read = read(&article(&format!("{}{figure}{}", body(), body().replace("the", "that"))));
    assert!(!read.text.contains(caption), "{}", read.text);
    assert!(read.html.contains(&format!("<figcaption>{caption}</figcaption></figure>")), "{}", read.html);
}

#[test]
fn a_hover_card_does_not_break_into_its_sentence() {
    let page = "<p>The <span class=tooltip>bore<span class=tooltip-text>A tidal wave.</span></span> comes at noon.";
    assert_eq!(read(page).text, "The bore comes at noon.");
}

#[test]
fn loose_text_is_given_paragraphs() {
    let [first, second, ..] = PARAGRAPHS;
    let read = read(&format!("<div><b>{first}<br><br>{second}</b></div>"));
    assert_eq!(read.text, format!("{first}\n\n{second}"));
    assert_eq!(read.html, format!("<p><b>{first}<br></b></p><p><b>{second}</b></p>"));
}

#[test]
fn what_a_browser_does_not_show_is_left_out() {
    let page = "<p>The fer\u{ad}ry\0 leaves<span style='display:none'> never</span> at <svg><title>clock</title></svg>noon.\
        <script>let a = '<p>no</p>'</script><style>p { color: red }</style><template>Later.</template>";
    assert_eq!(read(page).text, "The ferry leaves at noon.");
}

#[test]
fn an_empty_page_falls_back_on_the_text_in_its_linked_data() {
    let text = [PARAGRAPHS.join(" "), PARAGRAPHS.join(" ")].join("\\n\\n");
    let page = format!(r#"<script type="application/ld+json">{{"@type":"Article","articleBody":"{text}"}}</script>"#);
    assert_eq!(read(&page).text, text.replace("\\n", "\n"));
}

#[test]
fn a_table_with_lists_or_paragraphs_in_its_cells_is_still_a_table() {
    let row = "<tr><td><p>Bar</p></td><td><ul><li>06:10</li><li>18:35</li></ul></td><td>4 m</td></tr>";
    for head in ["<tr><th>Place</th><th>High water</th><th>Range</th></tr>", ""] {
        let read = read(&around(&format!("<table>{head}{row}</table>")));
        assert!(read.html.contains(&format!("<table><tbody>{head}{row}</tbody></table>")), "{}", read.html);
        assert!(read.text.contains("Bar\t06:10; 18:35\t4 m"), "{}", read.text);
    }
}

#[test]
fn the_direction_of_writing_is_kept() {
    let hebrew = "<p>GPS עוזר לסירות למצוא את הדרך אל הנמל בזמן הגאות.</p>";
    for (page, html) in [
        (format!("<html lang=he dir=rtl>{hebrew}"), hebrew.to_owned()),
        (format!("<body><div dir=RTL>{hebrew}</div>"), hebrew.to_owned()),
        (hebrew.to_owned(), hebrew.to_owned()),
        (
            format!("<body dir=rtl>{hebrew}<p dir=ltr>High water.<pre>go()</pre>"),
            format!("{hebrew}<p dir=\"ltr\">High water.</p><pre dir=\"ltr\">go()</pre>"),
        ),
    ] {
        assert_eq!(read(&page).html, format!("<div dir=\"rtl\">{html}</div>"));
    }
    let quoting = read(&around(&format!("<blockquote dir=rtl>{hebrew}</blockquote>"))).html;
    assert!(quoting.starts_with("<p>") && quoting.contains(&format!("<blockquote dir=\"rtl\">{hebrew}")), "{quoting}");
}
