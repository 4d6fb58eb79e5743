//! Puts the protocols' routes together, with the middleware that every request passes through.

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::extract::{MatchedPath, Request, State};
use axum::http::header::{self, HeaderValue};
use axum::middleware::{Next, from_fn_with_state, map_response};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Router};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio_util::sync::CancellationToken;
use tower::util::MapRequestLayer;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::cors::{AllowHeaders, AllowMethods, CorsLayer};

use super::prefix::Prefix;
use super::problem::{Problem, wrong_method};
use super::{drain, feeds, linkding, mcp, rest, web_ui};
use crate::metrics::{Metrics, RequestLabels};
use crate::{Api, Config, Library};

const COUNTED_METHODS: [&str; 7] = ["GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"];

impl Api {
    /// Returns every route, and the web UI. Event streams end on `stop`, so that they do not hold up a shutdown.
    pub fn router(&self, stop: CancellationToken) -> Router {
        let (rest_routes, rest_paths) = rest::routes(self);
        let own_paths = rest_paths.iter().map(String::as_str).chain(web_ui::top_level_names());
        let own_paths = own_paths.chain([linkding::ROOT, feeds::ROOT, mcp::ROOT]);
        let prefix = self.config.public_url.as_ref().and_then(|url| Prefix::new(url, own_paths));

        let mut router = rest_routes
            .merge(linkding::routes(self))
            .merge(feeds::routes())
            .merge(mcp::routes(self))
            .merge(web_ui::routes())
            .method_not_allowed_fallback(wrong_method)
            .fallback(web_ui::file_or_not_found)
            .layer(Extension(stop))
            .layer(CatchPanicLayer::custom(|_| Problem::internal("a handler panicked").into_response()))
            .layer(map_response(add_default_headers))
            .layer(from_fn_with_state(self.store.metrics.clone(), count_request))
            .layer(MapRequestLayer::new(drain::on_drop))
            .with_state(self.clone());
        if let Some(cors) = cors(&self.config) {
            router = router.layer(cors);
        }
        match prefix {
            Some(prefix) => prefix.wrap(router),
            None => router,
        }
    }

    /// Offers the tools of `/mcp` to one client on a pair of pipes, until `input` ends or `stop` is cancelled.
    pub async fn serve_mcp(
        library: Library,
        input: impl AsyncRead + Send + Unpin + 'static,
        output: impl AsyncWrite + Send + Unpin + 'static,
        stop: CancellationToken,
    ) -> std::io::Result<()> {
        mcp::serve_pipes(library, input, output, stop).await
    }
}

async fn add_default_headers(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}

async fn count_request(State(metrics): State<Arc<Metrics>>, request: Request, next: Next) -> Response {
    let started = Instant::now();
    let method = COUNTED_METHODS.into_iter().find(|known| request.method() == known).unwrap_or("other");
    let route = request.extensions().get::<MatchedPath>().map_or("other", MatchedPath::as_str).to_owned();
    let response = next.run(request).await;
    metrics.count_request(&RequestLabels { method, route, status: response.status().as_u16() }, started.elapsed());
    response
}

fn cors(config: &Config) -> Option<CorsLayer> {
    let origins: Vec<HeaderValue> =
        config.cors_origins.iter().filter_map(|origin| origin.as_str().parse().ok()).collect();
    (!origins.is_empty()).then(|| {
        CorsLayer::new()
            .allow_origin(origins)
            .allow_methods(AllowMethods::mirror_request())
            .allow_headers(AllowHeaders::mirror_request())
            .allow_credentials(true)
            .expose_headers([header::LOCATION, header::RETRY_AFTER, header::CONTENT_DISPOSITION])
            .max_age(Duration::from_secs(600))
    })
}
