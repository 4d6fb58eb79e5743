//! Authenticates requests.

mod address;
pub(super) mod cookie;
mod origin;

use std::time::Duration;

use axum::extract::{FromRequestParts, Request, State};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};

use super::extract::{WantsHtml, header_text};
use super::problem::{HttpResult, Problem};
use crate::features::accounts::{self, CredentialKind};
use crate::{Api, Library, OpenMode, PublicUrl, Store};
pub(super) use address::ClientAddress;
pub(super) use origin::{check_same_site, is_from_extension};

/// Every private request is authenticated first, so this deadline keeps a stalled database from stalling clients.
const DATABASE_DEADLINE: Duration = Duration::from_secs(8);

/// How a caller was authenticated.
#[derive(Clone, PartialEq)]
pub(super) enum Credential {
    /// There are no accounts yet.
    Open,
    Token(String),
    Login(String),
}

impl Credential {
    /// Returns the library that this credential opens at the moment.
    pub async fn library(&self, store: &Store) -> crate::Result<Option<Library>> {
        match self {
            Self::Open => accounts::open_library(store).await,
            Self::Token(secret) => accounts::library_for(store, CredentialKind::Token, secret).await,
            Self::Login(secret) => accounts::library_for(store, CredentialKind::Login, secret).await,
        }
    }

    fn from_request(parts: &Parts) -> Option<Self> {
        let authorization =
            header_text(&parts.headers, header::AUTHORIZATION).and_then(|text| text.trim().split_once(' '));
        match authorization {
            Some((scheme, secret)) if scheme.eq_ignore_ascii_case("bearer") || scheme.eq_ignore_ascii_case("token") => {
                Some(Self::Token(secret.trim().to_owned()))
            }
            _ => cookie::read(&parts.headers).map(Self::Login),
        }
    }
}

/// An authenticated caller.
#[derive(Clone)]
pub(super) struct Caller {
    pub library: Library,
    pub credential: Credential,
}

/// The auth middleware, which runs before every private route.
pub(super) async fn require_caller(State(api): State<Api>, request: Request, next: Next) -> Response {
    let (mut parts, body) = request.into_parts();
    let identified = tokio::time::timeout(DATABASE_DEADLINE, identify(&api, &parts)).await;
    match identified.unwrap_or_else(|_| Err(Problem::unavailable("the database does not answer; try again shortly"))) {
        Ok(caller) => {
            parts.extensions.insert(caller);
            next.run(Request::from_parts(parts, body)).await
        }
        Err(problem) if problem.status == 401 && parts.method == Method::GET && WantsHtml::of(&parts.headers).0 => {
            to_login(&mut parts, &api).await.into_response()
        }
        Err(problem) => problem.into_response(),
    }
}

async fn identify(api: &Api, parts: &Parts) -> HttpResult<Caller> {
    let offered = Credential::from_request(parts);
    let mut caller = None;
    // Without accounts, a wrong credential is ignored, so that apps which insist on a token can send any.
    for credential in offered.iter().chain([&Credential::Open]) {
        if let Some(library) = credential.library(&api.store).await? {
            caller = Some(Caller { library, credential: credential.clone() });
            break;
        }
    }
    let caller = caller.ok_or_else(|| unauthorized(offered.as_ref()))?;
    if caller.credential == Credential::Open {
        if api.config.open_mode == OpenMode::Closed {
            return Err(Problem::forbidden(
                "there is no account yet: run `gistmark user add NAME`, or set GISTMARK_OPEN",
            ));
        }
        origin::check_direct(parts, api)?;
    }
    // Browsers add cookies to other sites' requests, but never tokens. In open mode, an extension's token counts too.
    let is_extension = matches!(offered, Some(Credential::Token(_))) && is_from_extension(&parts.headers);
    if !matches!(caller.credential, Credential::Token(_)) && !is_extension {
        check_same_site(parts, api)?;
    }
    Ok(caller)
}

fn unauthorized(offered: Option<&Credential>) -> Problem {
    let detail = match offered {
        Some(Credential::Token(_)) => "the token is wrong, or was revoked",
        Some(_) => "the login has ended; log in again",
        None => "log in, or send a token as `Authorization: Bearer …`",
    };
    Problem::new(StatusCode::UNAUTHORIZED, detail)
}

/// Redirects a browser to the login form, which returns it to this address.
async fn to_login(parts: &mut Parts, api: &Api) -> HttpResult<Redirect> {
    let base = PublicUrl::from_request_parts(parts, api).await?;
    let wanted = parts.uri.path_and_query().map_or("", |path| path.as_str().trim_start_matches('/'));
    let next: String = url::form_urlencoded::byte_serialize(wanted.as_bytes()).collect();
    let query = if next.is_empty() { next } else { format!("?next={next}") };
    Ok(Redirect::to(&base.join(format_args!("/login{query}"))))
}

impl<S: Send + Sync> FromRequestParts<S> for Caller {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> HttpResult<Self> {
        parts.extensions.get().cloned().ok_or_else(|| Problem::internal("a public route asked for its caller"))
    }
}

/// Extracts the caller's library, which is a handler's only way to reach bookmarks.
impl<S: Send + Sync> FromRequestParts<S> for Library {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> HttpResult<Self> {
        Ok(Caller::from_request_parts(parts, state).await?.library)
    }
}
