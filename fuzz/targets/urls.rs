//! Checks that any text is either refused, or is a web URL whose displayed and fetched forms have the same key.

#![no_main]

use gistmark_api::model::BookmarkUrl;

libfuzzer_sys::fuzz_target!(|typed: &str| {
    let Ok(url) = BookmarkUrl::parse(typed) else { return };
    assert!(matches!(url.parsed().scheme(), "http" | "https") && !url.host().is_empty(), "{url:?}");
    // An export contains the displayed form, and a worker's result contains the fetched form.
    for form in [url.shown(), url.parsed().as_str()] {
        let again = BookmarkUrl::parse_any_length(form).unwrap_or_else(|error| panic!("{url:?}: {error}"));
        assert_eq!((again.shown(), again.key()), (form, url.key()), "{url:?}");
    }
});
