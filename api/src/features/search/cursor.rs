//! The cursors that lists are paged by.

use std::str::FromStr;

use base64::Engine as _;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use crate::db::Value;
use crate::model::Bookmark;
use crate::store::{Sort, row};
use crate::time::Timestamp;
use crate::{Error, Result};

/// Where a page of a list ended: the rank, the sort key and the id of its last bookmark.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Cursor(usize, Key, i64);

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(untagged)]
enum Key {
    Time(i64),
    Title(String),
    /// The number of hits so far, in a list that is ordered by a score.
    Offset {
        offset: u32,
    },
}

impl Key {
    fn of(bookmark: &Bookmark, sort: Sort) -> Self {
        match sort {
            Sort::Relevance | Sort::Newest | Sort::Oldest => Self::Time(bookmark.created.0),
            Sort::Updated | Sort::LeastUpdated => Self::Time(bookmark.updated.0),
            Sort::Title | Sort::TitleDesc => Self::Title(row::title_key(bookmark)),
        }
    }
}

impl Cursor {
    pub fn encode(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(self).unwrap_or_default())
    }

    pub(super) fn after(bookmark: &Bookmark, rank: usize, sort: Sort) -> Self {
        Self(rank, Key::of(bookmark, sort), bookmark.id)
    }

    pub(super) fn rank(&self) -> usize {
        self.0
    }

    /// Returns the sort key and the id.
    pub(super) fn position(&self, sort: Sort) -> Result<[Value; 2]> {
        Ok([self.key_for(sort)?, self.2.into()])
    }

    /// Returns a cursor for a list that is ordered by some time, and then by id.
    pub(crate) fn at_time(time: Timestamp, id: i64) -> Self {
        Self(0, Key::Time(time.0), id)
    }

    pub(crate) fn at_offset(offset: usize) -> Self {
        Self(0, Key::Offset { offset: offset.try_into().unwrap_or(u32::MAX) }, 0)
    }

    pub(crate) fn offset(&self) -> Result<usize> {
        if let Key::Offset { offset } = self.1 { Ok(offset as usize) } else { Err(wrong_order()) }
    }

    pub(crate) fn time_and_id(&self) -> Result<[Value; 2]> {
        self.position(Sort::Newest)
    }

    fn key_for(&self, sort: Sort) -> Result<Value> {
        match (&self.1, matches!(sort, Sort::Title | Sort::TitleDesc)) {
            (Key::Time(time), false) => Ok((*time).into()),
            (Key::Title(title), true) => Ok(title.as_str().into()),
            _ => Err(wrong_order()),
        }
    }
}

fn wrong_order() -> Error {
    Error::invalid("cursor", "the cursor belongs to a list in another order")
}

impl FromStr for Cursor {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let cursor = BASE64_URL_SAFE_NO_PAD.decode(text).ok().and_then(|json| serde_json::from_slice(&json).ok());
        cursor.ok_or_else(|| Error::invalid("cursor", "the cursor is not valid; take it from a list's `next` link"))
    }
}
