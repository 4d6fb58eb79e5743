//! Whether a link still leads to its page.

use std::time::Duration;

use gistmark_queue::{Failure, FailureCode};

use super::{BookmarkUrl, named_enum};
use crate::time::{DAY, Timestamp};

/// How soon a link whose host did not answer is tried again.
pub(crate) const RECHECK_DOUBTS_AFTER: Duration = DAY.saturating_mul(2);
/// A host is taken for gone once it missed this many checks.
const DOUBTS_UNTIL_DEAD: i64 = 3;

/// Paths that are the front page under another name.
const FRONT_PAGES: &[&str] = &["", "index", "home", "homepage", "default", "main", "start", "welcome"];

named_enum! {
    #[derive(Default)]
    LinkState {
        #[default]
        Unknown = "unknown",
        Alive = "alive",
        Moved = "moved",
        Dead = "dead",
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Link {
    pub state: LinkState,
    pub checked: Option<Timestamp>,
    pub moved_to: Option<String>,
    /// Checks in a row at which the host did not answer. While there are any, the next check comes early.
    pub(crate) doubts: i64,
}

/// What one fetch says of a link.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Sighting {
    Alive,
    MovedTo(String),
    /// The server says that there is no such page.
    Gone,
    /// The host did not answer, which may as well be the fault of this machine's network.
    Silent,
    /// A block, an overload or a fault of the server: nothing about the link.
    Unclear,
}

impl Sighting {
    pub fn of_failure(failure: &Failure) -> Self {
        match (&failure.code, failure.status) {
            (FailureCode::Challenge, _) => Self::Unclear,
            (_, Some(404 | 410)) => Self::Gone,
            (FailureCode::Unreachable, _) => Self::Silent,
            (FailureCode::NeedsScripts | FailureCode::ConsentWall | FailureCode::TooLarge, None) => Self::Alive,
            _ => Self::Unclear,
        }
    }

    /// `moved_to` is where permanent redirects led, if there were any.
    pub fn of_success(url: &BookmarkUrl, moved_to: Option<&str>) -> Self {
        match moved_to.and_then(|target| BookmarkUrl::parse(target).ok()) {
            Some(target) if is_thrown_to_front_page(url, &target) => Self::Gone,
            Some(target) if without_fragment(url) != without_fragment(&target) => {
                let mut target = target.parsed().clone();
                target.set_fragment(target.clone().fragment().or(url.parsed().fragment()));
                Self::MovedTo(target.into())
            }
            _ => Self::Alive,
        }
    }
}

impl Link {
    /// `network_works` says whether other hosts have answered lately.
    pub(crate) fn record(&mut self, sighting: &Sighting, network_works: bool, now: Timestamp) {
        let days_apart = self.checked.is_none_or(|checked| now.since(checked) >= RECHECK_DOUBTS_AFTER);
        let (state, doubts) = match sighting {
            Sighting::Alive => (LinkState::Alive, 0),
            Sighting::MovedTo(_) => (LinkState::Moved, 0),
            Sighting::Gone => (LinkState::Dead, 0),
            Sighting::Unclear => (self.state, 0),
            Sighting::Silent if self.state == LinkState::Dead => (LinkState::Dead, 0),
            Sighting::Silent if !network_works || !days_apart => (self.state, self.doubts.max(1)),
            Sighting::Silent if self.doubts + 1 >= DOUBTS_UNTIL_DEAD => (LinkState::Dead, 0),
            Sighting::Silent => (self.state, self.doubts + 1),
        };
        let moved_to = match sighting {
            Sighting::MovedTo(target) => Some(target.clone()),
            _ => self.moved_to.take().filter(|_| state == LinkState::Moved),
        };
        *self = Self { state, checked: Some(now), moved_to, doubts };
    }
}

fn without_fragment(url: &BookmarkUrl) -> Option<super::UrlKey> {
    BookmarkUrl::parse_any_length(url.parsed().as_str().split('#').next()?).ok().map(|url| url.key())
}

/// Many sites answer for a page that is gone by sending the visitor to their front page.
fn is_thrown_to_front_page(from: &BookmarkUrl, to: &BookmarkUrl) -> bool {
    let same_site = from.host().trim_start_matches("www.") == to.host().trim_start_matches("www.");
    let depth = from.parsed().path().split('/').filter(|segment| !segment.is_empty()).count();
    // A short link has a path of one segment, and may rightly lead to another site's front page.
    is_front_page(to) && !is_front_page(from) && (same_site || depth > 1)
}

fn is_front_page(url: &BookmarkUrl) -> bool {
    let path = url.parsed().path().trim_matches('/').to_ascii_lowercase();
    let stem = path.split('.').next().unwrap_or_default();
    let is_language =
        stem.split(['-', '_']).all(|part| part.len() == 2 && part.bytes().all(|b| b.is_ascii_lowercase()));
    let names_a_page =
        url.parsed().query_pairs().any(|(name, _)| ["p", "id", "page", "page_id", "title"].contains(&&*name));
    !path.contains('/') && (FRONT_PAGES.contains(&stem) || is_language && stem.len() <= 5) && !names_a_page
}
