//! Import and export.

use std::io::Seek;
use std::path::Path;

use axum::Json;
use axum::body::Body;
use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use futures_util::{StreamExt, TryStreamExt, stream};
use serde::Deserialize;
use tokio::io::AsyncWriteExt;
use utoipa::IntoParams;

use super::bookmarks::Scrape;
use crate::features::transfer::{self, ImportReport};
use crate::http::extract::{Chunks, Limit, Params};
use crate::http::problem::{HttpResult, Problem};
use crate::{Api, Error, ExportFormat, Library};

const IMPORT_LIMIT: Limit = Limit { mebibytes: 256, applies_to: "an import here; `gistmark import FILE` has none" };

/// Import another tool's export, or gistmark's own. The format is detected from the content.
#[utoipa::path(post, path = "/bookmarks/import", tag = "bulk", params(Scrape),
    request_body(content = String, content_type = "application/octet-stream", description = "The file"),
    responses((status = 200, body = ImportReport)))]
pub(super) async fn import(
    library: Library,
    State(api): State<Api>,
    Params(scrape): Params<Scrape>,
    body: Body,
) -> HttpResult<Json<ImportReport>> {
    // The folder of a SQLite file is on a real disk, whereas the temporary folder may be in memory.
    let folder = api.store.location().folder().map_or_else(std::env::temp_dir, Path::to_owned);
    let file = spool(Chunks::new(body, IMPORT_LIMIT), &folder).await?;
    // The import is spawned, so that it goes on if the client or a proxy stops waiting.
    let importing = tokio::spawn(async move { transfer::import(&library, file, scrape.is_wanted()).await });
    Ok(Json(importing.await.map_err(Error::from)??))
}

/// Writes the body to an unnamed file, which is deleted when it is closed.
async fn spool(mut chunks: Chunks, folder: &Path) -> HttpResult<std::fs::File> {
    let mut file = tokio::fs::File::from_std(tempfile::tempfile_in(folder).map_err(Error::from)?);
    while let Some(chunk) = chunks.next().await? {
        file.write_all(&chunk).await.map_err(Error::from)?;
    }
    file.flush().await.map_err(Error::from)?;
    let mut file = file.into_std().await;
    file.rewind().map_err(Error::from)?;
    Ok(file)
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Format {
    /// `json` (the default, and the only one that holds everything), `html` or `csv`.
    #[param(pattern = "^(json|html|csv)$")]
    format: Option<String>,
}

/// Export every bookmark.
#[utoipa::path(get, path = "/bookmarks/export", tag = "bulk", params(Format),
    responses((status = 200, content(("application/json"), ("text/html"), ("text/csv")))))]
pub(super) async fn export(
    library: Library,
    Params(Format { format }): Params<Format>,
) -> HttpResult<impl IntoResponse> {
    let format = format.as_deref().unwrap_or("json").parse::<ExportFormat>();
    let format = format.map_err(|error| Problem::bad_request(format!("bad parameter: format: {error}")))?;
    let mut chunks = transfer::export(&library, format).boxed();
    // The first chunk is read before responding, so that an early failure gets an error status.
    let first = chunks.try_next().await?;
    let body = Body::from_stream(stream::iter(first.map(Ok)).chain(chunks).map_ok(|chunk| chunk.bytes));
    let headers = [
        (header::CONTENT_TYPE, format.media_type().to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"gistmark.{}\"", format.extension())),
        (header::CONTENT_SECURITY_POLICY, "default-src 'none'; sandbox allow-downloads".to_owned()),
    ];
    Ok((headers, body))
}
