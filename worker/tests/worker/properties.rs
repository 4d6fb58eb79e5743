use axum::Router;
use gistmark_testkit::Site;
use gistmark_worker::Worker;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::support::*;

const TYPES: &[&str] = &["", "text/html", "text/plain", "text/markdown", "image/png", "application/xhtml+xml", "/;\""];
const CHARSETS: &[&str] =
    &["", "utf-8", "utf-16", "gbk", "latin1", "iso-2022-jp", "iso-2022-kr", "x-user-defined", "\""];
const CODINGS: &[&str] = &["", "", "", "", "gzip", "deflate", "br", "zstd", "gzip, br"];
const PIECES: &[&[u8]] = &[
    b"\xef\xbb\xbf",
    b"\xff\xfe",
    b"\x1f\x8b\x08",
    b"\x1b$B",
    b"\0",
    b"<html>",
    b"<meta charset=",
    b"<?xml encoding=",
    b"shift_jis>",
    b"<title>",
    b"<p>",
    b"<!--",
    b"# ",
    b"---\n",
    b"\n\n",
    b"The tide is in. ",
    b"\xe8\x8c\xb6",
    b"\xe8\x8c",
];

#[test]
fn any_bytes_under_any_labels_give_a_page_or_a_named_failure() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let worker = Worker::new(config()).unwrap();
    let piece =
        prop_oneof![3 => select(PIECES).prop_map(<[u8]>::to_vec), 1 => prop::collection::vec(any::<u8>(), 0..40)];
    let responses = (select(TYPES), select(CHARSETS), select(CODINGS), prop::collection::vec(piece, 0..30));
    let mut runner =
        TestRunner::new(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(500) });
    let outcome = runner.run(&responses, |(media_type, charset, coding, pieces)| {
        let headers = [("content-type", &*format!("{media_type}; charset={charset}")), ("content-encoding", coding)];
        let result = runtime.block_on(async {
            let site = Site::serve(Router::new().route("/", answer(200, &headers, pieces.concat()))).await;
            worker.process(&task(&site.url("/"))).await
        });
        prop_assert_ne!(result.failure.is_some(), result.page.summary.is_some());
        // A panic is caught, and reported in these words.
        prop_assert!(result.failure.is_none_or(|failure| !failure.message.contains("a bug in gistmark")));
        Ok(())
    });
    outcome.unwrap();
}
