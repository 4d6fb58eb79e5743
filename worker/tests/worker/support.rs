use std::convert::Infallible;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::Request;
use axum::http::{HeaderName, HeaderValue, StatusCode, request};
use axum::response::Response;
use axum::routing::{MethodRouter, get};
use futures_util::{Stream, StreamExt, stream};
use gistmark_queue::{Failure, Page, Task};
use gistmark_testkit::Site;
use gistmark_worker::{Config, Worker};

pub const HTML: (&str, &str) = ("content-type", "text/html");

/// Allows 127.0.0.1, and so not 127.0.0.2. The deadline leaves room for a loaded machine.
pub fn config() -> Config {
    Config { fetch_allow: "127.0.0.1".parse().unwrap(), fetch_deadline: Duration::from_secs(90), ..Config::default() }
}

pub fn task(url: &str) -> Task {
    Task { url: url.to_owned(), ..Task::default() }
}

pub async fn fetch_with(config: Config, url: &str) -> Result<Page, Failure> {
    let result = Worker::new(config).unwrap().process(&task(url)).await;
    result.failure.map_or(Ok(result.page), Err)
}

pub async fn fetch(url: &str) -> Result<Page, Failure> {
    fetch_with(config(), url).await
}

/// Serves `route` at `path`, and fetches it.
pub async fn fetch_at(path: &str, route: MethodRouter) -> Result<Page, Failure> {
    fetch(&Site::serve(Router::new().route(path, route)).await.url(path)).await
}

pub async fn fetch_body(headers: &[(&str, &str)], body: impl Into<Bytes>) -> Result<Page, Failure> {
    fetch_at("/page", answer(200, headers, body)).await
}

/// A route with exactly these headers, whose body is sent in chunks.
pub fn answer(status: u16, headers: &[(&str, &str)], body: impl Into<Bytes>) -> MethodRouter {
    let body: Bytes = body.into();
    streamed(status, headers, move || stream::iter(body.chunks(700).map(Bytes::copy_from_slice).collect::<Vec<_>>()))
}

pub fn streamed<S>(
    status: u16,
    headers: &[(&str, &str)],
    chunks: impl Fn() -> S + Clone + Send + Sync + 'static,
) -> MethodRouter
where
    S: Stream<Item = Bytes> + Send + 'static,
{
    let parse =
        |(name, value): &(&str, &str)| (name.parse().unwrap(), HeaderValue::from_bytes(value.as_bytes()).unwrap());
    let headers: Vec<(HeaderName, HeaderValue)> = headers.iter().map(parse).collect();
    get(async move || {
        let mut response = Response::new(Body::from_stream(chunks().map(Ok::<_, Infallible>)));
        *response.status_mut() = StatusCode::from_u16(status).unwrap();
        response.headers_mut().extend(headers);
        response
    })
}

pub fn story() -> MethodRouter {
    answer(200, &[HTML], gistmark_testkit::article("tides"))
}

pub fn redirect(status: u16, location: &str) -> MethodRouter {
    answer(status, &[("location", location)], "")
}

#[track_caller]
pub fn assert_is_story(page: &Page) {
    assert_eq!(page.title.as_deref(), Some("About tides"));
    assert!(page.summary.as_ref().unwrap().contains("tides"), "{page:?}");
}

/// The requests that a router has had.
#[derive(Clone, Default)]
pub struct Requests(Arc<Mutex<Vec<request::Parts>>>);

impl Requests {
    pub fn watch(&self, router: Router) -> Router {
        let seen = self.clone();
        router.layer(axum::middleware::map_request(move |request: Request| {
            let (head, body) = request.into_parts();
            seen.0.lock().unwrap().push(head.clone());
            async { Request::from_parts(head, body) }
        }))
    }

    pub fn uris(&self) -> Vec<String> {
        self.0.lock().unwrap().iter().map(|request| request.uri.to_string()).collect()
    }

    /// The header of each request, empty where it was absent.
    pub fn header(&self, name: &str) -> Vec<String> {
        let value = |request: &request::Parts| Some(request.headers.get(name)?.to_str().unwrap().to_owned());
        self.0.lock().unwrap().iter().map(|request| value(request).unwrap_or_default()).collect()
    }
}
