//! Downloads a body, but only as much of it as will be read.

use std::time::Duration;

use gistmark_queue::Failure;
use reqwest::Response;
use reqwest::header;
use url::Url;

use super::{failures, header_text};
use crate::document::{Body, Codings, Document, Kind, Labels, SNIFF_BYTES};
use crate::pool::Pool;

/// How much of a compressed body is downloaded before it is first inspected. Most pages are complete by then.
const FIRST_COMPRESSED_BYTES: usize = 256 << 10;

/// How long to wait for the first bytes of a declared image or other file, to check that it is not really a page.
const FILE_START_TIMEOUT: Duration = Duration::from_secs(2);

pub async fn download(mut response: Response, url: &Url, pool: &Pool) -> Result<Document, Failure> {
    let headers = response.headers();
    let labels = Labels::of_response(
        header_text(headers, header::CONTENT_TYPE).as_deref(),
        header_text(headers, header::CONTENT_DISPOSITION).as_deref(),
        url,
    );
    let codings = headers.get_all(header::CONTENT_ENCODING).iter().map(|value| value.as_bytes());
    let mut body = Body::new(Codings::parse(codings)?);
    if let Some(file @ Kind::File(_)) = labels.claimed_kind() {
        let start = tokio::time::timeout(FILE_START_TIMEOUT, fill(&mut body, &mut response, SNIFF_BYTES)).await;
        if !matches!(start, Ok(Ok(()))) {
            return Ok(Document::new(file, labels, Body::default()));
        }
    }
    download_rest(Document::new(Kind::Text, labels, body), response, pool).await
}

/// The body stays compressed until it is read, because each decoder holds a window of megabytes. To learn its kind
/// and its decompressed size, it is decoded, and the output discarded, each time it has grown fourfold.
async fn download_rest(mut document: Document, mut response: Response, pool: &Pool) -> Result<Document, Failure> {
    let announced = response.content_length().and_then(|length| usize::try_from(length).ok());
    let mut goal = if document.body.is_compressed() { FIRST_COMPRESSED_BYTES } else { SNIFF_BYTES };
    loop {
        fill(&mut document.body, &mut response, goal).await?;
        document = if document.body.is_plain_in_memory() {
            document.inspect()?
        } else {
            pool.run(move || document.inspect()).await?
        };
        document.kind.check_size(document.size.max(announced.unwrap_or_default()))?;
        let (received, wanted) = (document.body.len(), document.kind.bytes_wanted());
        if document.body.complete || document.size.max(received) >= wanted {
            return Ok(document);
        }
        goal = if document.body.is_compressed() { wanted.min(received * 4) } else { wanted };
    }
}

async fn fill(body: &mut Body, response: &mut Response, goal: usize) -> Result<(), Failure> {
    while body.len() < goal && !body.complete {
        match response.chunk().await.map_err(|error| failures::of_transport(&error, false))? {
            Some(chunk) => body.push(&chunk).await?,
            None => body.complete = true,
        }
    }
    Ok(())
}
