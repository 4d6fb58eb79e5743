use crate::{around, read};

const SITE: &str = "https://www.coastnotes.example";

/// The paths of the pictures in an article with `markup` between its paragraphs.
fn pictures(markup: &str) -> Vec<String> {
    let html = read(&around(markup)).html;
    html.split("<img src=\"").skip(1).map(|rest| rest[..rest.find('"').unwrap()].replace(SITE, "")).collect()
}

#[test]
fn a_picture_appears_once_however_it_is_deferred_or_wrapped() {
    for markup in [
        "<img alt=Quay><noscript><img src=/quay.jpg></noscript>",
        "<noscript><img src=/quay.jpg></noscript><img data-src=/quay.jpg src=/blank.gif>",
        "<img src=/quay-20px.jpg><noscript><img src=/quay.jpg></noscript>",
        "<img style='display:none' data-cfsrc=/quay.jpg><noscript><img src=/quay.jpg></noscript>",
        "<figure><noscript><img src=/quay.jpg></noscript></figure>",
        "<img src='data:image/gif;base64,R0' data-lazy=/quay.jpg data-lazy-type=image>",
        "<img src=/spacer.gif data-hi-res-src=/quay.jpg width=1 height=1>",
        "<img data-full-url=/quay.jpg data-id=7>",
        "<img data-srcset='/small.jpg 1x, /quay.jpg 2x' src=/img/placeholder.png>",
        "<img srcset='/small.jpg 400w,/quay.jpg 1200w,/huge.jpg 4000w'>",
        "<picture><source type=image/webp srcset=/quay.jpg><img alt=Quay></picture>",
        "<picture><source srcset=/quay.webp><img src=/quay.jpg></picture>",
        "<div><img class=blur-placeholder src=/tiny.jpg><img src=/quay.jpg></div>",
        "<div class=lazy data-src=/quay.jpg></div>",
        "<amp-img src=/quay.jpg><noscript><img src=/quay.jpg></noscript></amp-img>",
        "<img src=/quay.jpg><noscript><img src=/count?id=7 width=1 height=1></noscript>",
    ] {
        assert_eq!(pictures(markup), ["/quay.jpg"], "{markup}");
    }
}

#[test]
fn an_address_in_a_srcset_may_contain_commas() {
    assert_eq!(pictures("<img srcset='/w_400,q_80/a.jpg 400w, /w_800,q_80/a.jpg 800w'>"), ["/w_800,q_80/a.jpg"]);
}

#[test]
fn each_picture_of_a_gallery_appears() {
    let gallery = ["/a.jpg", "/b.jpg", "/c.jpg"].map(|path| format!("<img><noscript><img src={path}></noscript>"));
    assert_eq!(pictures(&gallery.concat()), ["/a.jpg", "/b.jpg", "/c.jpg"]);
}

#[test]
fn a_deferred_picture_does_not_split_its_paragraph() {
    assert_eq!(
        read("<p>The flag <img><noscript><img src=/f.png></noscript> means danger.").text,
        "The flag means danger."
    );
}

#[test]
fn an_embedded_video_becomes_a_link() {
    for (markup, title) in [
        ("<iframe src=/embed/flood title='The flood'></iframe>", "The flood"),
        (
            "<figure><div><iframe src=about:blank data-src=/embed/flood title='The flood'></iframe></div></figure>",
            "The flood",
        ),
        ("<iframe src=/embed/flood></iframe>", "Embedded content"),
        ("<video controls><source src=/embed/flood>Your browser cannot play this.</video>", "Video"),
        ("<audio src=/embed/flood></audio>", "Audio"),
    ] {
        let article = read(&around(markup));
        assert!(
            article.html.contains(&format!("<p><a href=\"{SITE}/embed/flood\">{title}</a></p>")),
            "{}",
            article.html
        );
        assert_eq!(article.text, read(&around("")).text);
    }
}

#[test]
fn advertisements_and_hidden_frames_leave_no_trace() {
    for attributes in
        ["src=/slot title=Advertisement", "src=/embed/x width=0", "src=/sync", "src=javascript:go() title=Go"]
    {
        assert_eq!(read(&around(&format!("<iframe {attributes}></iframe>"))).html, read(&around("")).html);
    }
}
