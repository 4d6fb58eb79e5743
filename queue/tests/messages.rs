//! Tests of the JSON that other programs exchange with gistmark.

use gistmark_queue::{Failure, FailureCode, MAX_MESSAGE_BYTES, Message, Page, Task, TaskResult};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[test]
fn the_required_fields_are_enough_and_unknown_ones_are_ignored() {
    let task = Task::decode(br#"{"url": "www.example.com", "colour": "red"}"#).unwrap();
    assert_eq!(task, Task { url: "www.example.com".into(), ..Task::default() });
    assert_eq!(task.encode(), br#"{"url":"www.example.com"}"#);

    let result = TaskResult::decode(br#"{"url": "www.example.com", "summary": "a search engine", "n": 1}"#).unwrap();
    assert_eq!(result.page, Page { summary: Some("a search engine".into()), ..Page::default() });
}

#[test]
fn a_result_needs_a_summary_or_a_failure() {
    let error = TaskResult::decode(br#"{"url": "https://a.example/"}"#).unwrap_err();
    assert_eq!(error.to_string(), "unreadable message: missing field `summary`");
    assert_eq!(TaskResult::new(&Task::default(), Ok(Page::default())).encode(), br#"{"url":"","summary":""}"#);
}

#[test]
fn another_workers_failure_code_is_kept() {
    let result = TaskResult::decode(br#"{"url": "u", "failure": {"code": "paywall", "message": "pay"}}"#).unwrap();
    assert_eq!(result.failure.unwrap().code.to_string(), "paywall");
    assert_eq!(FailureCode::ConsentWall.to_string(), "consent_wall");
}

#[test]
fn failures_are_classified_as_transient_or_permanent() {
    let http = |status| Failure { status: Some(status), ..Failure::new(FailureCode::Http, "") }.is_passing();
    assert_eq!([429, 500, 503, 403, 404, 410].map(http), [true, true, true, false, false, false]);
    assert!(Failure::new(FailureCode::Timeout, "").is_passing());
    assert!(!Failure::new(FailureCode::Blocked, "").is_passing());
}

#[test]
fn a_long_article_is_cut_to_fit() {
    let long = "茶 \"quoted\"\n".repeat(300_000);
    let page =
        Page { text: Some(long.clone()), html: Some(long.clone()), summary: Some("Tea.".into()), ..Page::default() };

    let bytes = TaskResult::new(&Task::default(), Ok(page)).encode();

    assert!((MAX_MESSAGE_BYTES * 3 / 4..=MAX_MESSAGE_BYTES).contains(&bytes.len()));
    let page = TaskResult::decode(&bytes).unwrap().page;
    assert_eq!(page.summary.unwrap(), "Tea.");
    assert!(long.starts_with(&page.text.unwrap()));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_result_arrives_as_it_was_sent(url: String, task_id: Option<String>, summary: String, text: Option<String>) {
        let page = Page { summary: Some(summary), text, ..Page::default() };
        let result = TaskResult { url, task_id, page, failure: None };
        prop_assert_eq!(TaskResult::decode(&result.encode()).unwrap(), result);
    }
}
