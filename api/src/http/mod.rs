//! The HTTP side: the router, and what every request passes through.

mod access;
mod drain;
mod extract;
mod hal;
mod linkding;
mod metrics;
mod openapi;
mod page;
mod prefix;
mod problem;
mod routes;

use std::time::Duration;

use axum::extract::Request;
use axum::http::header::{self, HeaderValue};
use axum::http::{Method, StatusCode};
use axum::middleware::{from_fn_with_state, map_response};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Router};
use tokio_util::sync::CancellationToken;
use tower::util::MapRequestLayer;
use tower_http::catch_panic::CatchPanicLayer;
use tower_http::cors::{AllowHeaders, AllowMethods, CorsLayer};

use crate::{Api, Config};
pub use problem::Problem;

impl Api {
    /// Every route, and the page. Event streams end on `stop`, so that they do not hold up a shutdown.
    pub fn router(&self, stop: CancellationToken) -> Router {
        // A route is private unless it is put among the public ones.
        let private = routes::private().route_layer(from_fn_with_state(self.clone(), access::admit));
        let (routes, description) = private.merge(routes::public()).split_for_parts();
        let description = openapi::complete(description);
        let own_paths = description.paths.paths.keys().map(String::as_str).chain(page::top_level_names());
        let own_paths = own_paths.chain(linkding::ROOTS);
        let prefix = self.config.public_url.as_ref().and_then(|url| prefix::Prefix::new(url, own_paths));

        let mut router = routes
            .merge(linkding::routes(self))
            .merge(page::routes())
            .method_not_allowed_fallback(wrong_method)
            .fallback(page::file_or_not_found)
            .layer(Extension(openapi::Description::new(&description)))
            .layer(Extension(stop))
            .layer(CatchPanicLayer::custom(|_| Problem::internal("a handler panicked").into_response()))
            .layer(map_response(add_safe_defaults))
            .layer(from_fn_with_state(self.store.metrics.clone(), metrics::count))
            .layer(MapRequestLayer::new(drain::on_drop))
            .with_state(self.clone());
        if let Some(cors) = cors(&self.config) {
            router = router.layer(cors);
        }
        match prefix {
            Some(prefix) => prefix.around(router),
            None => router,
        }
    }
}

async fn wrong_method(method: Method, request: Request) -> Problem {
    Problem::new(StatusCode::METHOD_NOT_ALLOWED, format!("{} does not take {method}", request.uri().path()))
}

async fn add_safe_defaults(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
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
