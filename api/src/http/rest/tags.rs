//! Tags.

use axum::Json;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::bulk::Changed;
use super::hal::Links;
use crate::features::tags::{self, TagCount};
use crate::http::extract::{Body, Params};
use crate::http::problem::{HttpResult, Problem};
use crate::model::Tag;
use crate::{Library, PublicUrl};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Completion {
    /// Only tags that start with this.
    prefix: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct TagList {
    #[serde(rename = "_embedded")]
    #[schema(inline)]
    embedded: EmbeddedTags,
    #[serde(rename = "_links")]
    links: Links,
}

#[derive(Serialize, ToSchema)]
struct EmbeddedTags {
    tags: Vec<TagCount>,
}

/// List the tags in use, with counts.
#[utoipa::path(get, path = "/tags", tag = "tags", params(Completion), responses((status = 200, body = TagList)))]
pub(super) async fn list_tags(
    library: Library,
    base: PublicUrl,
    Params(query): Params<Completion>,
) -> HttpResult<Json<TagList>> {
    let tags = tags::counts(&library, query.prefix.as_deref().unwrap_or_default()).await?;
    Ok(Json(TagList { embedded: EmbeddedTags { tags }, links: Links::new(&base, [("self", "/tags")]) }))
}

#[derive(Deserialize, ToSchema)]
pub(super) struct Rename {
    from: String,
    to: String,
}

/// Rename a tag with all nested under it. An existing `to` makes it a merge.
#[utoipa::path(post, path = "/tags/rename", tag = "tags", request_body = Rename, responses((status = 200, body = Changed)))]
pub(super) async fn rename_tag(library: Library, Body(rename): Body<Rename>) -> HttpResult<Json<Changed>> {
    let tag = |field, name| Tag::parse(name)?.ok_or_else(|| Problem::invalid(field, format!("`{field}` is empty")));
    Ok(Changed::count(tags::rename(&library, &tag("from", &rename.from)?, &tag("to", &rename.to)?).await?))
}
