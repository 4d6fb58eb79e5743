//! The query string. As in linkding, a value that cannot be used is ignored.

use std::collections::BTreeMap;
use std::convert::Infallible;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime};

use crate::features::search::Window;
use crate::store::Sort;
use crate::text::Query;
use crate::time::Timestamp;

const DEFAULT_LIMIT: usize = 100;

/// Of a repeated key, the last value counts.
#[derive(Clone)]
pub(in crate::http) struct Parameters(pub BTreeMap<String, String>);

impl Parameters {
    pub fn text(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn number<T: std::str::FromStr>(&self, name: &str) -> Option<T> {
        self.text(name)?.trim().parse().ok()
    }

    pub fn yes_or_no(&self, name: &str) -> Option<bool> {
        match self.text(name)? {
            "yes" => Some(true),
            "no" => Some(false),
            _ => None,
        }
    }

    pub fn query(&self) -> Option<Query> {
        Query::parse_linkding(self.text("q")?)
    }

    pub fn window(&self) -> Window {
        let sort = match self.text("sort").unwrap_or_default() {
            "added_asc" => Sort::Oldest,
            "modified_asc" => Sort::LeastUpdated,
            "modified_desc" => Sort::Updated,
            "title_asc" => Sort::Title,
            "title_desc" => Sort::TitleDesc,
            _ => Sort::Newest,
        };
        Window {
            sort,
            offset: self.number("offset").unwrap_or(0),
            limit: self.number("limit").filter(|&limit| limit > 0).unwrap_or(DEFAULT_LIMIT),
            created_after: self.text("added_since").and_then(parse_time),
            updated_after: self.text("modified_since").and_then(parse_time),
        }
    }
}

/// Parses an ISO 8601 time or date. Without an offset it is in UTC.
pub(in crate::http) fn parse_time(text: &str) -> Option<Timestamp> {
    // A space stands for the T, or for the plus of an offset that a query string did not escape.
    let text = if text.contains('T') { text.trim().to_owned() } else { text.trim().replacen(' ', "T", 1) };
    let text = text.replace(' ', "+");
    let with_offset = |format| DateTime::parse_from_str(&text, format).map(|time| time.naive_utc());
    let time = with_offset("%FT%T%.f%#z")
        .or_else(|_| with_offset("%FT%R%#z"))
        .or_else(|_| NaiveDateTime::parse_from_str(&text, "%FT%T%.f"))
        .or_else(|_| NaiveDateTime::parse_from_str(&text, "%FT%R"))
        .or_else(|_| NaiveDate::parse_from_str(&text, "%F").map(|date| date.and_time(NaiveTime::MIN)));
    Timestamp::from_datetime(time.ok()?.and_utc())
}

impl<S: Send + Sync> FromRequestParts<S> for Parameters {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        let query = parts.uri.query().unwrap_or_default();
        Ok(Self(url::form_urlencoded::parse(query.as_bytes()).into_owned().collect()))
    }
}
