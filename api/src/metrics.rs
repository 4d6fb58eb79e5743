//! What this process has counted, for Prometheus. `docs/running/operations.md` lists the series.

use std::time::Duration;

use gistmark_queue::{Backlog, FailureCode};
use prometheus_client::encoding::{EncodeLabelSet, text};
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::metrics::histogram::Histogram;
use prometheus_client::registry::{Registry, Unit};

const REQUEST_BUCKETS: [f64; 9] = [0.001, 0.0025, 0.01, 0.025, 0.1, 0.25, 1.0, 2.5, 10.0];
const FETCH_BUCKETS: [f64; 9] = [0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 10.0, 30.0, 120.0];

/// Every label has few values, none of them chosen by a client or a worker, so the number of series is bounded.
pub(crate) struct Metrics {
    requests: Family<RequestLabels, Histogram>,
    fetches: Family<FetchLabels, Histogram>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
pub(crate) struct RequestLabels {
    pub method: &'static str,
    /// The route's pattern, such as `/bookmarks/{id}`.
    pub route: String,
    pub status: u16,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct FetchLabels {
    outcome: String,
}

/// The unfinished tasks of all accounts.
pub(crate) struct TaskCounts {
    pub waiting: i64,
    pub leased: i64,
    /// Zero if there are no tasks.
    pub oldest_age: Duration,
}

impl Default for Metrics {
    fn default() -> Self {
        Self {
            requests: Family::new_with_constructor(|| Histogram::new(REQUEST_BUCKETS)),
            fetches: Family::new_with_constructor(|| Histogram::new(FETCH_BUCKETS)),
        }
    }
}

impl Metrics {
    pub fn count_request(&self, labels: &RequestLabels, took: Duration) {
        self.requests.get_or_create(labels).observe(took.as_secs_f64());
    }

    /// `took` is the time from sending a task to applying its result, which the api can measure for any worker.
    pub fn count_fetch(&self, failure: Option<&FailureCode>, took: Duration) {
        let outcome = match failure {
            None => "done".to_owned(),
            Some(FailureCode::Other(_)) => "other".to_owned(),
            Some(code) => code.to_string(),
        };
        self.fetches.get_or_create(&FetchLabels { outcome }).observe(took.as_secs_f64());
    }

    /// Returns the counts and the current state as OpenMetrics text. `backlog` is `None` while the broker is down.
    pub fn render(&self, tasks: &TaskCounts, backlog: Option<Backlog>) -> Result<String, std::fmt::Error> {
        let mut registry = Registry::with_prefix("gistmark");
        let (requests, fetches) = (self.requests.clone(), self.fetches.clone());
        registry.register_with_unit("http_request_duration", "Time until an answer began", Unit::Seconds, requests);
        registry.register_with_unit("fetch_duration", "Time from sending a task to its result", Unit::Seconds, fetches);
        let oldest = ConstGauge::new(tasks.oldest_age.as_secs_f64());
        registry.register_with_unit("oldest_task_age", "Age of the oldest unfinished task", Unit::Seconds, oldest);

        let mut gauge = |name, help, value: i64| registry.register(name, help, ConstGauge::new(value));
        gauge("tasks_waiting", "Tasks in the database that are yet to be sent", tasks.waiting);
        gauge("tasks_out", "Tasks in the queue or with a worker", tasks.leased);
        gauge("broker_up", "Whether the broker answers", backlog.is_some().into());
        if let Some(backlog) = backlog {
            gauge("workers", "Workers subscribed to the task queue", backlog.consumers as i64);
        }

        let mut rendered = String::new();
        text::encode(&mut rendered, &registry)?;
        Ok(rendered)
    }
}
