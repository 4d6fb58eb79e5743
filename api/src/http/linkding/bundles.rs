//! Bundles, which are gistmark's saved searches.

use axum::Json;
use axum::http::StatusCode;
use serde::Serialize;

use super::fields::Fields;
use super::paging::{Page, Pager};
use super::view::Time;
use crate::Library;
use crate::features::search::saved;
use crate::http::extract::Id;
use crate::http::problem::HttpResult;
use crate::model::SavedSearch;

#[derive(Serialize)]
pub(super) struct Bundle {
    id: i64,
    name: String,
    search: String,
    any_tags: String,
    all_tags: String,
    excluded_tags: String,
    filter_unread: &'static str,
    filter_shared: &'static str,
    order: i64,
    date_created: Time,
    date_modified: Time,
}

impl From<SavedSearch> for Bundle {
    fn from(search: SavedSearch) -> Self {
        let switch = |flag: Option<bool>| flag.map_or("off", |flag| if flag { "yes" } else { "no" });
        Self {
            id: search.id,
            name: search.name,
            search: search.text,
            any_tags: search.any_tags,
            all_tags: search.all_tags,
            excluded_tags: search.excluded_tags,
            filter_unread: switch(search.unread),
            filter_shared: switch(search.shared),
            order: search.position,
            date_created: Time(search.created),
            date_modified: Time(search.updated),
        }
    }
}

pub(super) async fn list(library: Library, pager: Pager) -> HttpResult<Json<Page<Bundle>>> {
    Ok(pager.page_of(saved::all(&library).await?))
}

pub(super) async fn create(library: Library, fields: Fields) -> HttpResult<(StatusCode, Json<Bundle>)> {
    Ok((StatusCode::CREATED, Json(saved::add(&library, edit_of(&fields)?).await?.into())))
}

pub(super) async fn read(library: Library, Id(id): Id) -> HttpResult<Json<Bundle>> {
    Ok(Json(saved::get(&library, id).await?.into()))
}

pub(super) async fn replace(library: Library, id: Id, fields: Fields) -> HttpResult<Json<Bundle>> {
    saved::get(&library, id.0).await?;
    fields.require("name")?;
    change(library, id, fields).await
}

pub(super) async fn change(library: Library, Id(id): Id, fields: Fields) -> HttpResult<Json<Bundle>> {
    Ok(Json(saved::edit(&library, id, edit_of(&fields)?).await?.into()))
}

pub(super) async fn delete(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    saved::delete(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Returns a function that sets the fields that were sent, and keeps the others.
fn edit_of(fields: &Fields) -> HttpResult<impl FnOnce(&mut SavedSearch) + use<>> {
    let (name, text) = (fields.text("name")?, fields.text("search")?);
    let (any, all, excluded) = (fields.text("any_tags")?, fields.text("all_tags")?, fields.text("excluded_tags")?);
    let (unread, shared) = (fields.flag_filter("filter_unread")?, fields.flag_filter("filter_shared")?);
    let position = fields.integer("order")?.map(i64::from);
    Ok(move |search: &mut SavedSearch| {
        set(&mut search.name, name);
        search.minus_excludes &= text.as_ref().is_none_or(|text| *text == search.text);
        set(&mut search.text, text);
        set(&mut search.any_tags, any);
        set(&mut search.all_tags, all);
        set(&mut search.excluded_tags, excluded);
        set(&mut search.unread, unread);
        set(&mut search.shared, shared);
        set(&mut search.position, position);
    })
}

fn set<T>(field: &mut T, sent: Option<T>) {
    if let Some(value) = sent {
        *field = value;
    }
}
