//! A client for Lambda's Runtime API, which receives invocations and sends their responses.

use std::time::{Duration, UNIX_EPOCH};

use anyhow::{Context, Result, anyhow};
use axum::body::{Body, Bytes, to_bytes};
use axum::http::{HeaderValue, Uri};
use lambda_runtime_api_client::{PooledClient, build_request};
use serde_json::json;
use tokio::time::Instant;

pub const ADDRESS_VARIABLE: &str = "AWS_LAMBDA_RUNTIME_API";

const INVOCATIONS: &str = "/2018-06-01/runtime/invocation";
/// If an invocation has this header, its response must repeat it.
const ATTEMPT_HEADER: &str = "lambda-runtime-invocation-id";
/// The longest that Lambda lets a function run.
const LONGEST_TIMEOUT: Duration = Duration::from_secs(15 * 60);

pub struct Runtime(PooledClient);

pub struct Invocation {
    pub deadline: Instant,
    request_id: String,
    attempt: Option<HeaderValue>,
}

impl Runtime {
    pub fn from_env() -> Result<Self> {
        let address = std::env::var(ADDRESS_VARIABLE)?;
        // Lambda gives only a host and a port, but emulators give a whole URL.
        let url = if address.contains("://") { address } else { format!("http://{address}") };
        let url: Uri = url.parse().with_context(|| format!("{ADDRESS_VARIABLE} is not valid"))?;
        Ok(Self(PooledClient::builder().with_endpoint(url).build()))
    }

    /// Waits for an invocation and its event. This is where the process is frozen.
    pub async fn next(&self) -> Result<(Invocation, Bytes)> {
        let request = build_request().uri(format!("{INVOCATIONS}/next")).body(Default::default())?;
        let (head, body) = self.0.call(request).await.map_err(unreachable)?.into_parts();
        let header = |name| {
            let value = head.headers.get(name).and_then(|value| value.to_str().ok());
            value.with_context(|| format!("the Runtime API answered {} without {name}", head.status))
        };
        let deadline = Duration::from_millis(header("lambda-runtime-deadline-ms")?.parse()?);
        let invocation = Invocation {
            deadline: Instant::now() + time_left(deadline, UNIX_EPOCH.elapsed()?),
            request_id: header("lambda-runtime-aws-request-id")?.to_owned(),
            attempt: head.headers.get(ATTEMPT_HEADER).cloned(),
        };
        Ok((invocation, to_bytes(Body::new(body), usize::MAX).await?))
    }

    /// Sends the JSON response, or reports that the invocation failed.
    pub async fn finish(&self, invocation: Invocation, outcome: Result<Vec<u8>>) -> Result<()> {
        let (endpoint, body) = match outcome {
            Ok(response) => ("response", response),
            Err(error) => {
                let message = format!("{error:#}");
                tracing::error!(request_id = invocation.request_id, "an invocation failed: {message}");
                ("error", json!({ "errorType": "gistmark", "errorMessage": message }).to_string().into_bytes())
            }
        };
        let mut request =
            build_request().method("POST").uri(format!("{INVOCATIONS}/{}/{endpoint}", invocation.request_id));
        if let Some(attempt) = invocation.attempt {
            request = request.header(ATTEMPT_HEADER, attempt);
        }
        let status = self.0.call(request.body(body.into())?).await.map_err(unreachable)?.status();
        if !status.is_success() {
            tracing::warn!(request_id = invocation.request_id, "Lambda refused a response with {status}");
        }
        Ok(())
    }
}

/// Returns the time until the deadline. Lambda sends a Unix time, but cargo-lambda's emulator sends a duration.
fn time_left(deadline: Duration, now: Duration) -> Duration {
    if deadline <= LONGEST_TIMEOUT { deadline } else { deadline.saturating_sub(now).min(LONGEST_TIMEOUT) }
}

fn unreachable(cause: impl std::fmt::Display) -> anyhow::Error {
    anyhow!("the Runtime API at {ADDRESS_VARIABLE} does not answer: {cause}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_deadline_is_a_unix_time_or_a_duration() {
        let left = |deadline| time_left(Duration::from_secs(deadline), Duration::from_secs(1_800_000_000)).as_secs();
        assert_eq!([left(1_800_000_029), left(1_799_999_999), left(600), left(u64::MAX)], [29, 0, 600, 900]);
    }
}
