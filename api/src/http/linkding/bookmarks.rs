//! One bookmark at a time.

use axum::Json;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::IntoResponse;

use super::fields::{Fields, missing};
use super::same_url;
use super::view::{self, BookmarkView};
use crate::features::bookmarks::{self, Source};
use crate::features::{previews, trash};
use crate::http::auth::is_from_extension;
use crate::http::extract::Id;
use crate::http::linkding_query::{Parameters, tag_words};
use crate::http::problem::{HttpResult, Problem};
use crate::model::{Bookmark, Edit};
use crate::{Error, Library};

/// This parameter takes effect whatever its value is.
const DISABLE_SCRAPING: &str = "disable_scraping";

/// Saves a link. The extension also edits this way, so for a known URL the fields sent replace the old ones.
pub(super) async fn save(
    library: Library,
    parameters: Parameters,
    headers: HeaderMap,
    fields: Fields,
) -> HttpResult<impl IntoResponse> {
    let url = same_url::parse(&fields.text("url")?.ok_or_else(|| missing("url"))?)?;
    let known = same_url::find(&library, &url).await?;
    let preview = previews::find(&library, &url).await?.map(|(preview, _)| preview);
    let url = known.as_ref().map_or(Ok(url), Bookmark::parsed_url)?;
    let details = Edit { url: None, ..edit_of(&library, &fields, &known.unwrap_or_default()).await? };
    let overwrite = Edit { archived: None, created: None, ..details.clone() };
    let modified = fields.time("date_modified")?;

    // The parameter is ignored for the extension, which always sends it, and for a page that was just fetched anyway.
    let fetch = !parameters.has(DISABLE_SCRAPING) || preview.is_some() || is_from_extension(&headers);
    let fill = |new: &mut Bookmark| {
        let preview = preview.unwrap_or_default();
        (new.page.title, new.page.description) = (preview.title, preview.description);
        new.updated = modified.unwrap_or(new.updated);
        new.apply(details)
    };
    let source = if fetch { Source::Fetch } else { Source::Nowhere };
    let saved = bookmarks::save_with(&library, &url, fill, source, |existing, _| existing.apply(overwrite)).await?;
    let location = url.parsed().to_string();
    Ok((StatusCode::CREATED, [(header::LOCATION, location)], Json(BookmarkView::from(saved.bookmark))))
}

pub(super) async fn read(library: Library, Id(id): Id) -> HttpResult<Json<BookmarkView>> {
    Ok(Json(library.get(id).await?.into()))
}

pub(super) async fn replace(
    library: Library,
    id: Id,
    parameters: Parameters,
    fields: Fields,
) -> HttpResult<Json<BookmarkView>> {
    library.get(id.0).await?;
    fields.require("url")?;
    change(library, id, parameters, fields).await
}

pub(super) async fn change(
    library: Library,
    Id(id): Id,
    parameters: Parameters,
    fields: Fields,
) -> HttpResult<Json<BookmarkView>> {
    let edit = edit_of(&library, &fields, &library.get(id).await?).await?;
    match bookmarks::edit(&library, id, edit, !parameters.has(DISABLE_SCRAPING)).await {
        Err(Error::Conflict(message)) => Err(Problem::invalid("url", message)),
        edited => Ok(Json(edited?.into())),
    }
}

pub(super) async fn archive(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    set_archived(&library, id, true).await
}

pub(super) async fn unarchive(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    set_archived(&library, id, false).await
}

async fn set_archived(library: &Library, id: i64, archived: bool) -> HttpResult<StatusCode> {
    bookmarks::edit(library, id, Edit { archived: Some(archived), ..Edit::default() }, false).await?;
    Ok(StatusCode::NO_CONTENT)
}

pub(super) async fn delete(library: Library, Id(id): Id) -> HttpResult<StatusCode> {
    trash::delete(&library, id).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Returns the changes that `fields` make to `bookmark`. A value that the client sends back unchanged is ignored.
async fn edit_of(library: &Library, fields: &Fields, bookmark: &Bookmark) -> HttpResult<Edit> {
    let tags = match fields.tag_names()? {
        Some(names) => Some(tag_words::resolve_tag_names(library, &names, &bookmark.tags).await?),
        None => None,
    };
    let changed = |name, shown: Option<&str>| -> HttpResult<_> {
        // A form may turn one kind of line break into another.
        Ok(fields.text(name)?.filter(|sent| shown.is_none_or(|shown| !sent.lines().eq(shown.trim().lines()))))
    };
    Ok(Edit {
        url: fields.text("url")?.as_deref().map(same_url::parse).transpose()?,
        title: changed("title", bookmark.shown_title())?,
        description: changed("description", view::description(bookmark))?,
        note: changed("notes", Some(&bookmark.note))?,
        tags,
        unread: fields.flag("unread")?,
        archived: fields.flag("is_archived")?,
        shared: fields.flag("shared")?,
        created: fields.time("date_added")?,
        ..Edit::default()
    })
}
