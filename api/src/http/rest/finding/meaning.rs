//! The switch for search by meaning.

use axum::Json;
use serde::Deserialize;
use utoipa::ToSchema;

use crate::Library;
use crate::features::accounts;
use crate::features::meaning::{self, MeaningStatus};
use crate::http::extract::Body;
use crate::http::problem::{HttpResult, Problem};

/// Whether search by meaning is on, and how far it has got.
#[utoipa::path(get, path = "/settings/meaning", tag = "service", responses((status = 200, body = MeaningStatus)))]
pub(crate) async fn read_meaning(library: Library) -> HttpResult<Json<MeaningStatus>> {
    Ok(Json(meaning::status(&library).await?))
}

#[derive(Deserialize, ToSchema)]
pub(crate) struct MeaningChange {
    enabled: bool,
}

/// Switch search by meaning on or off. That applies to every account, so only the first may do it.
///
/// Switching it on again retries a failure. The answer is 409 if `fixed` is true.
#[utoipa::path(put, path = "/settings/meaning", tag = "service", request_body = MeaningChange,
    responses((status = 200, body = MeaningStatus)))]
pub(crate) async fn switch_meaning(
    library: Library,
    Body(change): Body<MeaningChange>,
) -> HttpResult<Json<MeaningStatus>> {
    if !accounts::is_first(&library).await? {
        return Err(Problem::forbidden("only the first account may switch search by meaning on or off"));
    }
    meaning::set_enabled(&library.store, change.enabled).await?;
    read_meaning(library).await
}
