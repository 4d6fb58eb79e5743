use gistmark_reader::{Unreadable, read_html};

use crate::{PARAGRAPHS, body, read, site};

#[track_caller]
fn assert_all_fail(failure: Unreadable, pages: &[&str]) {
    for page in pages {
        assert_eq!(read_html(page, None), Err(failure), "{page}");
    }
}

fn consent(attributes: &str) -> String {
    let plea = "We and our partners store cookies on your device to measure visits and to choose advertising for you. ";
    format!("<div {attributes}><h2>Your privacy</h2><p>{}</p><button>Accept</button></div>", plea.repeat(11))
}

#[test]
fn names_a_challenge() {
    assert_all_fail(
        Unreadable::Challenge,
        &[
            "<title>One moment</title><p>Confirm that you are a person to go on.",
            "<title>Just a moment...</title><noscript>Enable JavaScript and cookies to continue</noscript><script></script>",
            "<title>shop.example</title><h1>shop.example</h1><p>Verify you are human by completing the action below.",
            "<title>Hold on</title><p>Please prove that you are not a robot.",
            "<title>Nur einen Moment…</title><p>Bestätigen Sie, dass Sie ein Mensch sind.",
        ],
    );
}

#[test]
fn names_an_error_page() {
    assert_all_fail(
        Unreadable::ErrorPage,
        &[
            "<title>404 Not Found</title><center><h1>404 Not Found</h1></center><hr><center>nginx</center>",
            "<title>Error 503</title><p>Please try again later.",
            &site(
                "Coast Notes",
                "<h1>Oops! Page not found</h1><p>The page you’re looking for has moved. Try a search.",
            ),
        ],
    );
}

#[test]
fn names_a_shell_that_scripts_would_fill() {
    assert_all_fail(
        Unreadable::NeedsScripts,
        &[
            "<title>App</title><div id=root></div><script src=/main.js></script>",
            "<noscript>You need to enable JavaScript to run this app.</noscript><div id=root></div>",
            "<title>App</title><div id=app>Loading…</div><script src=/main.js></script>",
        ],
    );
}

#[test]
fn names_a_consent_wall() {
    assert_all_fail(
        Unreadable::ConsentWall,
        &[
            &consent("role=dialog id=consent"),
            &site("Why tides lag", &consent("class=cookie-banner")),
            "<title>Before you continue</title><p>We use cookies to run this service. You can change your mind later.",
        ],
    );
}

#[test]
fn a_consent_notice_stays_out_of_the_article_behind_it() {
    for attributes in ["role=dialog id=consent", "class=cookie-notice", "role=alertdialog"] {
        let article = read(&format!("{}<article>{}</article>", consent(attributes), body()));
        assert_eq!(article.text, PARAGRAPHS.join("\n\n"), "{attributes}");
        assert!(!article.summary.unwrap().contains("cookies"));
    }
}

#[test]
fn a_short_page_or_one_about_walls_is_no_wall() {
    for (page, kept) in [
        ("<title>One moment</title><p>The heron stood so still that the river forgot it, and then it struck.", "heron"),
        ("<title>On captchas</title><p>Every site now says “confirm that you are human” before it lets me in.", "site"),
        (
            "<title>404 Not Found</title><p>This status means that a server has nothing at the address asked for.",
            "status",
        ),
        ("<article class=tag-cookies><h1>Oat cookies</h1><p>We use rolled oats for these cookies.</article>", "oats"),
        (
            "<div class=cookie-policy><h1>Cookies</h1><p>We use cookies for one thing. They keep you signed in to your \
          account between visits, and they are deleted after a month.</div>",
            "signed in",
        ),
        ("<noscript>Please enable JavaScript.</noscript><p>The ferry is cancelled.<script></script>", "ferry"),
        (&format!("{}<p>SHOP CLOSED TODAY", consent("id=consent")), "SHOP"),
        (&format!("<title>Are you a robot?</title><p>Sites check that you are not a robot.{}", body()), "estuary"),
    ] {
        assert!(read(page).text.contains(kept), "{page}");
    }
}

#[test]
fn a_shell_with_a_description_is_summarised_by_it() {
    let article = read(
        "<meta name=description content='Tide tables for every harbour.'><script src=/main.js></script>
        <body><noscript>You need to enable JavaScript to run this app.</noscript>",
    );
    assert_eq!(article.summary.as_deref(), Some("Tide tables for every harbour."));
    assert_eq!(article.text, "");
}
