//! Serves under a path prefix, whether or not the proxy strips it.

use std::collections::HashSet;
use std::sync::Arc;

use axum::Router;
use axum::extract::{Request, State};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Redirect, Response};

use crate::PublicUrl;

pub(super) struct Prefix {
    url: PublicUrl,
    /// The first segment of each path that gistmark serves.
    own_segments: HashSet<String>,
}

impl Prefix {
    /// Returns `None` if the URL has no path.
    pub fn new<'a>(url: &PublicUrl, own_paths: impl Iterator<Item = &'a str>) -> Option<Self> {
        let own_segments = own_paths.map(|path| first_segment(path).to_owned()).collect();
        (!url.prefix().is_empty()).then(|| Self { url: url.clone(), own_segments })
    }

    /// A layer runs after routing, so this one needs a router of its own in front.
    pub fn wrap(self, router: Router) -> Router {
        Router::new().fallback_service(router).layer(from_fn_with_state(Arc::new(self), strip))
    }

    /// Returns what follows the prefix, if `path` still has it. With the prefix `/bookmarks`, `/bookmarks/7` does not.
    fn rest_of<'a>(&self, path: &'a str) -> Option<&'a str> {
        let rest = path.strip_prefix(self.url.prefix()).filter(|rest| rest.is_empty() || rest.starts_with('/'))?;
        let is_own = |path: &str| !path.is_empty() && self.own_segments.contains(first_segment(path));
        (!is_own(path) || is_own(rest)).then_some(rest)
    }
}

async fn strip(State(prefix): State<Arc<Prefix>>, mut request: Request, next: Next) -> Response {
    if let Some(rest) = prefix.rest_of(request.uri().path()) {
        let query = request.uri().query().map(|query| format!("?{query}")).unwrap_or_default();
        match format!("{rest}{query}").parse() {
            Ok(uri) if !rest.is_empty() => *request.uri_mut() = uri,
            // The web UI's relative links need the slash.
            _ => return Redirect::permanent(&prefix.url.join(format_args!("/{query}"))).into_response(),
        }
    }
    next.run(request).await
}

fn first_segment(path: &str) -> &str {
    path.trim_start_matches('/').split('/').next().unwrap_or_default()
}
