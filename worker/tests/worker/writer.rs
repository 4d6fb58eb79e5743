use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::http::StatusCode;
use axum::routing::{MethodRouter, post};
use axum::{Json, Router};
use gistmark_queue::{FailureCode, Page, SummaryKind, Task};
use gistmark_testkit::{Site, article};
use gistmark_worker::{Config, Worker, WriterConfig};
use serde_json::{Value, json};

use crate::support::*;

const WRITTEN: &str = "A village has measured its water for ninety years.";

fn completion(content: impl Into<Value>, finish_reason: &str) -> Json<Value> {
    let message = json!({"role": "assistant", "content": content.into()});
    Json(
        json!({"object": "chat.completion", "choices": [{"index": 0, "message": message, "finish_reason": finish_reason}]}),
    )
}

fn saying(content: impl Into<Value>, finish_reason: &str) -> MethodRouter {
    let completion = completion(content, finish_reason);
    post(async || completion)
}

/// An endpoint on the address that saved links may not reach.
struct Model {
    site: Site,
    requests: Requests,
    timeout: Duration,
}

impl Model {
    async fn serve(route: MethodRouter) -> Self {
        let requests = Requests::default();
        let site = Site::serve_on([127, 0, 0, 2], requests.watch(Router::new().route("/v1/chat/completions", route)));
        Self { site: site.await, requests, timeout: Duration::from_secs(60) }
    }

    fn config(&self, path: &str) -> Config {
        let (endpoint, api_key) = (self.site.url(path).parse().unwrap(), Some("sesame".into()));
        Config {
            writer: Some(WriterConfig { endpoint, model: "small".into(), api_key, timeout: self.timeout }),
            ..config()
        }
    }

    async fn read(&self, path: &str, html: String) -> Page {
        let task = Task { html: Some(html), ..task(&self.site.url("/story")) };
        Worker::new(self.config(path)).unwrap().process(&task).await.page
    }

    async fn read_story(&self) -> Page {
        self.read("/v1", article("tides")).await
    }
}

#[track_caller]
fn assert_is_written(page: Page) {
    assert_eq!((page.summary.as_deref(), page.summary_kind), (Some(WRITTEN), Some(SummaryKind::Written)));
}

#[tokio::test]
async fn the_request_follows_the_protocol_and_keeps_to_its_budget() {
    let received = Arc::new(Mutex::new(Value::Null));
    let keep = received.clone();
    let model = Model::serve(post(async move |Json(request): Json<Value>| {
        *keep.lock().unwrap() = request;
        completion(WRITTEN, "stop")
    }))
    .await;
    let more: String = (0..900).map(|day| format!("<p>On day {day} the water rose to the café’s steps.</p>")).collect();
    assert_is_written(model.read("/v1", article("tides").replace("</article>", &more)).await);

    let request = received.lock().unwrap();
    assert_eq!(model.requests.header("authorization"), ["Bearer sesame"]);
    assert_eq!((&request["model"], &request["stream"]), (&json!("small"), &json!(false)));
    assert_eq!([&request["messages"][0]["role"], &request["messages"][1]["role"]], ["system", "user"]);
    let prompt = request["messages"][1]["content"].as_str().unwrap();
    assert!(prompt.starts_with("About tides\n\n") && (7_000..9_000).contains(&prompt.len()), "{prompt}");
    assert!(request["max_tokens"].is_u64());
    assert_eq!((&request["temperature"], &request["reasoning_effort"]), (&json!(0.2), &json!("none")));
    assert_eq!(request["chat_template_kwargs"], json!({"enable_thinking": false}));
}

#[tokio::test]
async fn the_endpoint_may_be_given_in_any_usual_form() {
    let model = Model::serve(saying(WRITTEN, "stop")).await;
    for path in ["/", "/v1/", "/v1/chat/completions"] {
        assert_is_written(model.read(path, article("tides")).await);
    }
}

#[tokio::test]
async fn reasoning_is_dropped() {
    for reasoning in ["<think>\nWhat matters here?\n</think>\n\n", "What matters here?</think>"] {
        assert_is_written(Model::serve(saying(format!("{reasoning}{WRITTEN}\n"), "stop")).await.read_story().await);
    }
}

#[tokio::test]
async fn an_endpoint_that_refuses_max_tokens_is_asked_with_its_successor() {
    let strict =
        async |Json(request): Json<Value>| match (request.get("max_tokens"), request.get("max_completion_tokens")) {
            (None, Some(_)) => Ok(completion(WRITTEN, "stop")),
            _ => Err((StatusCode::BAD_REQUEST, r#"{"error": {"message": "Use 'max_completion_tokens' instead."}}"#)),
        };
    assert_is_written(Model::serve(post(strict)).await.read_story().await);
}

#[tokio::test]
async fn parameters_that_an_endpoint_refuses_are_dropped_and_stay_dropped() {
    for (refused, names_it, keeps_temperature) in [
        (&["chat_template_kwargs", "reasoning_effort"][..], true, true),
        (&["chat_template_kwargs"], false, true),
        (&["temperature"], true, false),
        (&["chat_template_kwargs", "temperature"], false, false),
    ] {
        let strict =
            async move |Json(request): Json<Value>| match refused.iter().find(|name| request.get(name).is_some()) {
                Some(name) => {
                    Err((StatusCode::BAD_REQUEST, format!("Unknown argument {}", if names_it { name } else { "" })))
                }
                None if request.get("temperature").is_some() == keeps_temperature => Ok(completion(WRITTEN, "stop")),
                None => Ok(completion("The temperature was dropped without need.", "stop")),
            };
        let model = Model::serve(post(strict)).await;
        let worker = Worker::new(model.config("/v1")).unwrap();
        let task = Task { html: Some(article("tides")), ..task("https://a.example/") };
        assert_is_written(worker.process(&task).await.page);
        let requests_to_learn = model.requests.uris().len();
        assert_is_written(worker.process(&task).await.page);
        assert_eq!(model.requests.uris().len(), requests_to_learn + 1);
    }
}

#[tokio::test]
async fn any_failure_leaves_the_pages_own_sentences() {
    let mut silent = Model::serve(post(std::future::pending::<()>)).await;
    silent.timeout = Duration::from_millis(200);
    let mut models = vec![silent];
    for route in [
        post(async || StatusCode::INTERNAL_SERVER_ERROR),
        post(async || "no JSON"),
        post(async || Json(json!({"choices": []}))),
        saying(Value::Null, "stop"),
        saying(" ", "stop"),
        saying("A village has", "length"),
        saying("<think>Let me see", "stop"),
        saying(WRITTEN.repeat(100), "stop"),
        saying(WRITTEN.repeat(100_000), "stop"),
    ] {
        models.push(Model::serve(route).await);
    }
    for model in models {
        let page = model.read_story().await;
        assert_is_story(&page);
        assert_eq!(page.summary_kind, None);
    }
}

#[tokio::test]
async fn a_page_with_little_text_is_not_sent() {
    let model = Model::serve(saying(WRITTEN, "stop")).await;
    assert_eq!(model.read("/v1", "<p>The shop is closed today.".into()).await.summary_kind, None);
    assert!(model.requests.uris().is_empty());
}

#[tokio::test]
async fn the_endpoints_address_stays_closed_to_saved_links() {
    let model = Model::serve(saying(WRITTEN, "stop")).await;
    let failure = fetch_with(model.config("/v1"), &model.site.url("/v1/models")).await.unwrap_err();
    assert_eq!(failure.code, FailureCode::Blocked);
}
