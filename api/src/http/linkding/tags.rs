//! Tags.

use axum::Json;
use axum::http::StatusCode;
use serde::Serialize;

use super::fields::{Fields, missing};
use super::paging::{Page, Pager};
use super::tag_words;
use super::view::Time;
use crate::Library;
use crate::http::extract::Id;
use crate::http::problem::{Answer, Problem};
use crate::store::KnownTag;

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

pub(super) async fn list(library: Library, pager: Pager) -> Answer<Json<Page<TagView>>> {
    Ok(pager.cut(library.known_tags().await?))
}

pub(super) async fn read(library: Library, Id(id): Id) -> Answer<Json<TagView>> {
    Ok(Json(library.known_tag(id).await?.into()))
}

/// Here alone a name keeps its spaces, as in linkding.
pub(super) async fn create(library: Library, fields: Fields) -> Answer<(StatusCode, Json<TagView>)> {
    let tags = tag_words::tags_of_words(&library, &Vec::from_iter(fields.text("name")?)).await;
    let mut tags = tags.map_err(|error| match error {
        crate::Error::Invalid { message, .. } => Problem::invalid("name", message),
        other => other.into(),
    })?;
    let tag = library.add_tag(&tags.pop().ok_or_else(|| missing("name"))?).await?;
    Ok((StatusCode::CREATED, Json(TagView { name: tag.name.name().to_owned(), ..tag.into() })))
}

pub(super) async fn delete(library: Library, Id(id): Id) -> Answer<StatusCode> {
    library.delete_tag(id).await?;
    Ok(StatusCode::NO_CONTENT)
}
