//! Tags.

use axum::Json;
use axum::http::StatusCode;
use serde::Serialize;

use super::fields::{Fields, missing};
use super::paging::{Page, Pager};
use super::view::Time;
use crate::Library;
use crate::features::tags::known::{self, KnownTag};
use crate::http::extract::Id;
use crate::http::linkding_query::tag_words;
use crate::http::problem::{HttpResult, Problem};

#[derive(Serialize)]
pub(super) struct TagView {
    id: i64,
    name: String,
    date_added: Time,
}

impl From<KnownTag> for TagView {
    fn from(tag: KnownTag) -> Self {
        Self { id: tag.id, name: tag_words::word(&tag.name), date_added: Time(tag.created) }
    }
}

pub(super) async fn list(library: Library, pager: Pager) -> HttpResult<Json<Page<TagView>>> {
    Ok(pager.page_of(known::all(&library).await?))
}

pub(super) async fn read(library: Library, Id(id): Id) -> HttpResult<Json<TagView>> {
    Ok(Json(known::get(&library, id).await?.into()))
}

/// Creates a tag. As in linkding, this is the only place where a name keeps its spaces.
pub(super) async fn create(library: Library, fields: Fields) -> HttpResult<(StatusCode, Json<TagView>)> {
    let tags = tag_words::tags_of_words(&library, &Vec::from_iter(fields.text("name")?)).await;
    let mut tags = tags.map_err(|error| match error {
        crate::Error::Invalid { message, .. } => Problem::invalid("name", message),
        other => other.into(),
    })?;
    let tag = known::add(&library, &tags.pop().ok_or_else(|| missing("name"))?).await?;
    Ok((StatusCode::CREATED, Json(TagView { name: tag.name.name().to_owned(), ..tag.into() })))
}

pub(super) async fn delete(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    known::delete(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}
