//! The caller's account: sharing, feeds, password and tokens.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use chrono::{DateTime, Utc};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::features::accounts::{self, Token};
use crate::http::auth::{Caller, ClientAddress, Credential};
use crate::http::extract::{Body, Id};
use crate::http::problem::{HttpResult, Problem};
use crate::{Api, Library, PublicUrl};

#[derive(Serialize, ToSchema)]
#[schema(as = Account)]
pub(super) struct AccountView {
    /// Null while there are no accounts.
    name: Option<String>,
    /// Whether bookmarks marked as shared are public.
    sharing: bool,
    feeds: Option<Feeds>,
}

#[derive(Serialize, ToSchema)]
struct Feeds {
    all: String,
    unread: String,
    shared: String,
}

/// Returns the account's name, or an error in open mode.
async fn require_account(library: &Library) -> HttpResult<String> {
    let missing = || Problem::new(StatusCode::CONFLICT, "there is no account yet: run `gistmark user add NAME`");
    accounts::get(library).await?.name.ok_or_else(missing)
}

/// Read the account.
#[utoipa::path(get, path = "/account", tag = "account", responses((status = 200, body = AccountView)))]
pub(super) async fn read_account(library: Library, base: PublicUrl) -> HttpResult<Json<AccountView>> {
    let account = accounts::get(&library).await?;
    let feeds = account.feed_key.map(|key| {
        let [all, unread, shared] =
            ["all", "unread", "shared"].map(|feed| base.join(format_args!("/feeds/{key}/{feed}")));
        Feeds { all, unread, shared }
    });
    Ok(Json(AccountView { name: account.name, sharing: account.sharing, feeds }))
}

#[derive(Deserialize, ToSchema)]
pub(super) struct AccountChange {
    sharing: Option<bool>,
}

/// Turn sharing on or off.
#[utoipa::path(patch, path = "/account", tag = "account", request_body = AccountChange,
    responses((status = 200, body = AccountView)))]
pub(super) async fn change_account(
    library: Library,
    base: PublicUrl,
    Body(change): Body<AccountChange>,
) -> HttpResult<Json<AccountView>> {
    if let Some(sharing) = change.sharing {
        require_account(&library).await?;
        accounts::set_sharing(&library, sharing).await?;
    }
    read_account(library, base).await
}

/// Make a new feed key, which ends the old one.
#[utoipa::path(post, path = "/account/feed-key", tag = "account", responses((status = 200, body = AccountView)))]
pub(super) async fn renew_feed_key(library: Library, base: PublicUrl) -> HttpResult<Json<AccountView>> {
    accounts::set_feeds(&library, true).await?;
    read_account(library, base).await
}

/// Revoke the feed key.
#[utoipa::path(delete, path = "/account/feed-key", tag = "account", responses((status = 200, body = AccountView)))]
pub(super) async fn revoke_feed_key(library: Library, base: PublicUrl) -> HttpResult<Json<AccountView>> {
    accounts::set_feeds(&library, false).await?;
    read_account(library, base).await
}

#[derive(Deserialize, ToSchema)]
pub(super) struct PasswordChange {
    #[schema(format = Password)]
    current: String,
    #[schema(format = Password)]
    new: String,
}

/// Change the password, which ends every other login.
#[utoipa::path(post, path = "/account/password", tag = "account", request_body = PasswordChange, responses((status = 204)))]
pub(super) async fn change_password(
    Caller { library, credential }: Caller,
    State(api): State<Api>,
    ClientAddress(address): ClientAddress,
    Body(change): Body<PasswordChange>,
) -> HttpResult<StatusCode> {
    let name = require_account(&library).await?;
    if accounts::check_password(&api.store, &name, change.current, &address).await?.is_none() {
        return Err(Problem::invalid("current", "the current password is wrong"));
    }
    let this_login = if let Credential::Login(secret) = &credential { Some(secret.as_str()) } else { None };
    accounts::set_password(&library, change.new, this_login).await?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Serialize, ToSchema)]
#[schema(as = Token)]
pub(super) struct TokenView {
    id: i64,
    label: String,
    created: DateTime<Utc>,
    /// Only in the answer that creates it.
    #[serde(skip_serializing_if = "Option::is_none")]
    token: Option<String>,
}

impl From<Token> for TokenView {
    fn from(token: Token) -> Self {
        Self { id: token.id, label: token.label, created: token.created.datetime(), token: None }
    }
}

#[derive(Serialize, ToSchema)]
pub(super) struct TokenList {
    #[serde(rename = "_embedded")]
    #[schema(inline)]
    embedded: EmbeddedTokens,
}

#[derive(Serialize, ToSchema)]
struct EmbeddedTokens {
    tokens: Vec<TokenView>,
}

/// List the API tokens.
#[utoipa::path(get, path = "/account/tokens", tag = "account", responses((status = 200, body = TokenList)))]
pub(super) async fn list_tokens(library: Library) -> HttpResult<Json<TokenList>> {
    let tokens = accounts::tokens(&library).await?.into_iter().map(TokenView::from).collect();
    Ok(Json(TokenList { embedded: EmbeddedTokens { tokens } }))
}

#[derive(Deserialize, ToSchema)]
pub(super) struct NewToken {
    /// What the token is for.
    #[serde(default)]
    label: String,
}

/// Create an API token.
#[utoipa::path(post, path = "/account/tokens", tag = "account", request_body = NewToken,
    responses((status = 201, body = TokenView)))]
pub(super) async fn create_token(
    library: Library,
    Body(new): Body<NewToken>,
) -> HttpResult<(StatusCode, Json<TokenView>)> {
    require_account(&library).await?;
    let (token, secret) = accounts::create_token(&library, &new.label).await?;
    Ok((StatusCode::CREATED, Json(TokenView { token: Some(secret), ..token.into() })))
}

/// Revoke an API token.
#[utoipa::path(delete, path = "/account/tokens/{id}", tag = "account", params(("id" = i64, Path)), responses((status = 204)))]
pub(super) async fn revoke_token(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    accounts::revoke_token(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
