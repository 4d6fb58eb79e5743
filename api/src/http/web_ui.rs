//! Serves the web UI's files. They hold no user data, so they need no login.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use axum::Router;
use axum::http::{HeaderMap, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;

use super::extract::header_text;
use super::problem::{HttpResult, Problem};
use crate::{Api, PublicUrl};

/// Images of other sites are allowed because the reader view shows them when asked to.
const CONTENT_SECURITY_POLICY: &str = "default-src 'self'; img-src 'self' data: http: https:; object-src 'none'; \
    base-uri 'none'; frame-ancestors 'none'; form-action 'self'";

/// The files that are also served without `.html`.
const SHORT_PATHS: [(&str, &str); 3] =
    [("/login", "login.html"), ("/settings", "settings.html"), ("/save", "save.html")];

pub(super) fn routes() -> Router<Api> {
    let add = |router: Router<Api>, (path, name): (&str, &'static str)| {
        router.route(path, get(move |headers: HeaderMap| async move { file(name, &headers) }))
    };
    SHORT_PATHS.into_iter().fold(Router::new(), add)
}

pub(super) fn top_level_names<'a>() -> impl Iterator<Item = &'a str> {
    gistmark_web::top_level_names().chain(SHORT_PATHS.map(|(path, _)| path))
}

pub(super) async fn file_or_not_found(
    method: Method,
    uri: Uri,
    base: PublicUrl,
    headers: HeaderMap,
) -> HttpResult<Response> {
    let path = uri.path();
    match path.strip_suffix('/') {
        Some(bare) if !bare.is_empty() && !bare.ends_with('/') => {
            let query = uri.query().map(|query| format!("?{query}")).unwrap_or_default();
            Ok(Redirect::permanent(&base.join(format_args!("{bare}{query}"))).into_response())
        }
        _ if method.is_safe() => file(path.trim_start_matches('/'), &headers),
        _ => Err(not_found(path.trim_start_matches('/'))),
    }
}

/// Serves one file. The browser revalidates it each time and usually gets a 304, so an upgrade shows at once.
pub(super) fn file(name: &str, request: &HeaderMap) -> HttpResult<Response> {
    let bytes = contents(name).ok_or_else(|| not_found(name))?;
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    let tag = format!("\"{:x}\"", hasher.finish());
    let headers = [
        (header::CONTENT_TYPE, media_type(name)),
        (header::CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-cache"),
        (header::VARY, "accept"),
        (header::ETAG, &tag),
    ];
    if header_text(request, header::IF_NONE_MATCH).is_some_and(|known| known.contains(&tag)) {
        return Ok((StatusCode::NOT_MODIFIED, headers).into_response());
    }
    Ok((headers, bytes).into_response())
}

fn contents(name: &str) -> Option<Cow<'static, [u8]>> {
    // A debug build can read the files from a folder, so that work on the web UI needs no rebuild.
    if cfg!(debug_assertions)
        && let Some(folder) = std::env::var_os("GISTMARK_WEB_DIR")
    {
        return std::fs::read(std::path::Path::new(&folder).join(name))
            .ok()
            .filter(|_| !name.contains(".."))
            .map(Cow::Owned);
    }
    gistmark_web::file(name).map(Cow::Borrowed)
}

fn not_found(name: &str) -> Problem {
    Problem::not_found(format!("there is nothing at /{name:.200}"))
}

fn media_type(name: &str) -> &'static str {
    match name.rsplit('.').next().unwrap_or_default() {
        "html" => "text/html; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "ico" => "image/x-icon",
        "webmanifest" => "application/manifest+json",
        _ => "application/octet-stream",
    }
}
