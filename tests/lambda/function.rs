//! One instance of a function, and the Runtime API that it talks to.

use std::process::Command;
use std::sync::Arc;
use std::time::{Duration, UNIX_EPOCH};

use axum::Router;
use axum::body::Bytes;
use axum::extract::{DefaultBodyLimit, Path};
use axum::http::StatusCode;
use axum::routing::{get, post};
use gistmark_testkit::{Process, Site};
use serde_json::Value;
use tokio::sync::{Mutex, mpsc};

/// Long enough for a heavily loaded machine.
const TIMEOUT: Duration = Duration::from_secs(90);

/// The response, or the error message of a failed invocation.
type Outcome = Result<Value, String>;

pub struct Function {
    pub process: Process,
    events: mpsc::UnboundedSender<(Value, Duration)>,
    outcomes: Mutex<mpsc::UnboundedReceiver<Outcome>>,
    _runtime_api: Site,
}

impl Function {
    pub async fn start(mut command: Command) -> Self {
        let (events, waiting) = mpsc::unbounded_channel();
        let (finished, outcomes) = mpsc::unbounded_channel();
        let runtime_api = Site::serve(runtime_api(waiting, finished)).await;
        let process = Process::spawn(command.env("AWS_LAMBDA_RUNTIME_API", runtime_api.address.to_string()));
        Self { process, events, outcomes: Mutex::new(outcomes), _runtime_api: runtime_api }
    }

    pub async fn invoke(&self, event: Value) -> Outcome {
        self.invoke_within(TIMEOUT, event).await
    }

    /// Thaws the process, and freezes it again once it has responded.
    pub async fn invoke_within(&self, timeout: Duration, event: Value) -> Outcome {
        let mut outcomes = self.outcomes.lock().await;
        self.events.send((event, timeout)).unwrap();
        self.process.signal("CONT");
        let outcome = tokio::time::timeout(2 * TIMEOUT, outcomes.recv()).await.expect("the function did not answer");
        self.process.signal("STOP");
        outcome.unwrap()
    }
}

fn runtime_api(events: mpsc::UnboundedReceiver<(Value, Duration)>, finished: mpsc::UnboundedSender<Outcome>) -> Router {
    let events = Arc::new(Mutex::new(events));
    let next = async move || {
        let Some((event, timeout)) = events.lock().await.recv().await else { return Err(StatusCode::GONE) };
        let deadline = (UNIX_EPOCH.elapsed().unwrap() + timeout).as_millis().to_string();
        let headers = [("lambda-runtime-aws-request-id", "r-1".to_owned()), ("lambda-runtime-deadline-ms", deadline)];
        Ok((headers, event.to_string()))
    };
    let finish = async move |Path(endpoint): Path<String>, body: Bytes| {
        let body: Value = serde_json::from_slice(&body).unwrap();
        finished.send(if endpoint == "response" { Ok(body) } else { Err(body["errorMessage"].to_string()) }).unwrap();
        StatusCode::ACCEPTED
    };
    Router::new()
        .route("/2018-06-01/runtime/invocation/next", get(next))
        .route("/2018-06-01/runtime/invocation/r-1/{endpoint}", post(finish))
        .layer(DefaultBodyLimit::max(6 << 20))
}
