//! A bookmark as linkding's clients know it.

use chrono::SecondsFormat;
use serde::{Serialize, Serializer};

use crate::http::linkding_query::tag_words::word;
use crate::model::Bookmark;
use crate::time::Timestamp;

#[derive(Serialize)]
pub(super) struct BookmarkView {
    id: i64,
    url: String,
    title: String,
    description: String,
    notes: String,
    web_archive_snapshot_url: String,
    favicon_url: (),
    preview_image_url: (),
    is_archived: bool,
    unread: bool,
    shared: bool,
    tag_names: Vec<String>,
    date_added: Time,
    date_modified: Time,
    website_title: (),
    website_description: (),
}

impl From<Bookmark> for BookmarkView {
    fn from(bookmark: Bookmark) -> Self {
        let mut tag_names: Vec<String> = bookmark.tags.iter().map(word).collect();
        tag_names.sort_unstable();
        tag_names.dedup();
        let moment = bookmark.created.datetime().naive_utc().format("%Y%m%d%H%M%S");
        Self {
            id: bookmark.id,
            title: bookmark.shown_title().unwrap_or_default().to_owned(),
            description: description(&bookmark).unwrap_or_default().to_owned(),
            web_archive_snapshot_url: format!("https://web.archive.org/web/{moment}/{}", bookmark.public_url()),
            url: bookmark.url,
            notes: bookmark.note,
            favicon_url: (),
            preview_image_url: (),
            is_archived: bookmark.archived,
            unread: bookmark.unread,
            shared: bookmark.shared,
            tag_names,
            date_added: Time(bookmark.created),
            date_modified: Time(bookmark.updated),
            website_title: (),
            website_description: (),
        }
    }
}

/// Returns the description, or else the summary, for which the clients have no field.
pub(super) fn description(bookmark: &Bookmark) -> Option<&str> {
    bookmark.shown_description().or(bookmark.page.summary.as_deref())
}

/// A time that is written with six fractional digits, or none.
pub(super) struct Time(pub Timestamp);

impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let time = self.0.datetime();
        let digits = if time.timestamp_subsec_micros() == 0 { SecondsFormat::Secs } else { SecondsFormat::Micros };
        serializer.serialize_str(&time.to_rfc3339_opts(digits, true))
    }
}
