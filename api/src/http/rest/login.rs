//! Logging in and out.

use axum::extract::State;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::IntoResponse;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::features::accounts;
use crate::http::auth::{Caller, ClientAddress, Credential, check_same_site, cookie};
use crate::http::extract::Body;
use crate::http::problem::{HttpResult, Problem};
use crate::{Api, PublicUrl};

#[derive(Deserialize, ToSchema)]
pub(super) struct Login {
    name: String,
    #[schema(format = Password)]
    password: String,
}

/// Log in, and get a cookie.
#[utoipa::path(post, path = "/login", tag = "account", security(()), request_body = Login, responses((status = 204)))]
pub(super) async fn log_in(
    State(api): State<Api>,
    base: PublicUrl,
    ClientAddress(address): ClientAddress,
    request: Parts,
    Body(login): Body<Login>,
) -> HttpResult<impl IntoResponse> {
    // Another site could otherwise log the user in to an account of its choosing.
    check_same_site(&request, &api)?;
    let Some(library) = accounts::check_password(&api.store, login.name.trim(), login.password, &address).await? else {
        tracing::warn!("a login failed");
        return Err(Problem::new(StatusCode::UNAUTHORIZED, "the name or the password is wrong"));
    };
    Ok((StatusCode::NO_CONTENT, cookie::set(Some(&accounts::log_in(&library).await?), &base)))
}

/// End this login.
#[utoipa::path(post, path = "/logout", tag = "account", responses((status = 204)))]
pub(super) async fn log_out(caller: Caller, base: PublicUrl) -> HttpResult<impl IntoResponse> {
    if let Credential::Login(secret) = &caller.credential {
        accounts::log_out(&caller.library, secret).await?;
    }
    Ok((StatusCode::NO_CONTENT, cookie::set(None, &base)))
}
