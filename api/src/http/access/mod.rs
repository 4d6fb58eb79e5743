//! Who is calling, and whether they may.

pub(super) mod cookie;
mod origin;

use std::time::Duration;

use axum::extract::{FromRequestParts, Request, State};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};

use super::extract::{WantsHtml, header_text};
use super::problem::{Answer, Problem};
use crate::store::CredentialKind;
use crate::{Api, Library, OpenMode, PublicUrl, Store};
pub(super) use origin::{check_same_site, is_from_extension};

/// Every request starts here, so this is what keeps a stalled database from stalling clients.
const DATABASE_DEADLINE: Duration = Duration::from_secs(8);

/// What let a caller in.
#[derive(Clone, PartialEq)]
pub(super) enum Proof {
    /// There are no accounts yet.
    Open,
    Token(String),
    Login(String),
}

impl Proof {
    /// The library that this opens now.
    pub async fn library(&self, store: &Store) -> crate::Result<Option<Library>> {
        match self {
            Self::Open => store.open_library().await,
            Self::Token(secret) => store.library_for(CredentialKind::Token, secret).await,
            Self::Login(secret) => store.library_for(CredentialKind::Login, secret).await,
        }
    }

    fn offered(parts: &Parts) -> Option<Self> {
        let authorization =
            header_text(&parts.headers, header::AUTHORIZATION).and_then(|text| text.trim().split_once(' '));
        match authorization {
            Some((scheme, secret)) if scheme.eq_ignore_ascii_case("bearer") || scheme.eq_ignore_ascii_case("token") => {
                Some(Self::Token(secret.trim().to_owned()))
            }
            _ => cookie::read(&parts.headers).map(|secret| Self::Login(secret.to_owned())),
        }
    }
}

/// A caller who was let in.
#[derive(Clone)]
pub(super) struct Caller {
    pub library: Library,
    pub proof: Proof,
}

/// The gate before every private route.
pub(super) async fn admit(State(api): State<Api>, request: Request, next: Next) -> Response {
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

async fn identify(api: &Api, parts: &Parts) -> Answer<Caller> {
    let offered = Proof::offered(parts);
    let mut caller = None;
    // Without accounts, whatever a client offers is beside the point: apps that insist on a token may send any.
    for proof in offered.iter().chain([&Proof::Open]) {
        if let Some(library) = proof.library(&api.store).await? {
            caller = Some(Caller { library, proof: proof.clone() });
            break;
        }
    }
    let caller = caller.ok_or_else(|| unauthorized(offered.as_ref()))?;
    if caller.proof == Proof::Open {
        if api.config.open_mode == OpenMode::Closed {
            return Err(Problem::forbidden(
                "there is no account yet: run `gistmark user add NAME`, or set GISTMARK_OPEN",
            ));
        }
        origin::check_direct(parts, api)?;
    }
    // A browser attaches a cookie to any site's request, but never a token. Without accounts, an extension's will do.
    let is_extension = matches!(offered, Some(Proof::Token(_))) && is_from_extension(&parts.headers);
    if !matches!(caller.proof, Proof::Token(_)) && !is_extension {
        check_same_site(parts, api)?;
    }
    Ok(caller)
}

fn unauthorized(offered: Option<&Proof>) -> Problem {
    let detail = match offered {
        Some(Proof::Token(_)) => "the token is wrong, or was revoked",
        Some(_) => "the login has ended; log in again",
        None => "log in, or send a token as `Authorization: Bearer …`",
    };
    Problem::new(StatusCode::UNAUTHORIZED, detail)
}

/// Sends a browser to the login page, which brings it back.
async fn to_login(parts: &mut Parts, api: &Api) -> Answer<Redirect> {
    let base = PublicUrl::from_request_parts(parts, api).await?;
    let wanted = parts.uri.path_and_query().map_or("", |path| path.as_str().trim_start_matches('/'));
    let next: String = url::form_urlencoded::byte_serialize(wanted.as_bytes()).collect();
    let query = if next.is_empty() { next } else { format!("?next={next}") };
    Ok(Redirect::to(&base.join(format_args!("/login{query}"))))
}

impl<S: Send + Sync> FromRequestParts<S> for Caller {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Answer<Self> {
        parts.extensions.get().cloned().ok_or_else(|| Problem::internal("a public route asked for its caller"))
    }
}

/// The caller's library: the only way from a handler to bookmarks.
impl<S: Send + Sync> FromRequestParts<S> for Library {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Answer<Self> {
        Ok(Caller::from_request_parts(parts, state).await?.library)
    }
}
