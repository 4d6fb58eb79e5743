//! Whether a link still leads to its page.

use std::time::Duration;

use gistmark_queue::{Failure, FailureCode};
use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};
use url::Host;
use utoipa::ToSchema;

use super::{BookmarkUrl, UrlKey};
use crate::time::{DAY, Timestamp};

/// How soon a link is checked again after its host did not answer.
pub(crate) const RECHECK_MISSED_AFTER: Duration = DAY.saturating_mul(2);
/// A link is dead once its host has missed this many checks in a row.
const MISSED_CHECKS_UNTIL_DEAD: i64 = 3;
const LOCAL_DOMAINS: &[&str] = &["localhost", "local", "lan", "home", "internal", "arpa"];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum LinkState {
    #[default]
    Unknown,
    Alive,
    Moved,
    Dead,
}

impl LinkState {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }
}

/// What checks have found out about a bookmark's link. Every fetch counts as a check.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Link {
    pub state: LinkState,
    pub checked: Option<Timestamp>,
    pub moved_to: Option<String>,
    /// The number of checks in a row at which the host did not answer. While there are any, the next check comes early.
    pub(crate) missed_checks: i64,
    /// Whether the server answered the last check, with the page or by saying that it is gone.
    pub(crate) answered: bool,
}

/// What one fetch shows about a link.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum LinkCheckResult {
    Alive,
    MovedTo(String),
    /// The server says that there is no such page.
    Gone,
    /// The host did not answer. The cause may also be this machine's network.
    NoAnswer,
    /// The server blocked the request, was overloaded or failed, which says nothing about the link.
    Inconclusive,
}

impl LinkCheckResult {
    pub fn of_failure(failure: &Failure) -> Self {
        match (&failure.code, failure.status) {
            (FailureCode::Challenge, _) => Self::Inconclusive,
            (_, Some(404 | 410)) => Self::Gone,
            (FailureCode::Unreachable, _) => Self::NoAnswer,
            (FailureCode::NeedsScripts | FailureCode::ConsentWall | FailureCode::TooLarge, None) => Self::Alive,
            _ => Self::Inconclusive,
        }
    }

    /// Classifies a link that led to a page, readable or not. `moved_to` is where its permanent redirects ended.
    pub fn of_response(url: &BookmarkUrl, moved_to: Option<&str>) -> Self {
        match moved_to.and_then(|target| BookmarkUrl::parse(target).ok()) {
            Some(target) if url.is_redirected_to_front_page(&target) => Self::Gone,
            Some(target) if key_without_fragment(url) != key_without_fragment(&target) => {
                let mut target = target.parsed().clone();
                target.set_fragment(target.clone().fragment().or(url.parsed().fragment()));
                Self::MovedTo(target.into())
            }
            _ => Self::Alive,
        }
    }
}

impl Link {
    /// Records a check. `network_works` says whether other hosts have answered recently.
    pub(super) fn record_check(&mut self, result: &LinkCheckResult, network_works: bool, now: Timestamp) {
        use LinkCheckResult::{Alive, Gone, Inconclusive, MovedTo, NoAnswer};
        let is_days_later = self.checked.is_none_or(|checked| now.since(checked) >= RECHECK_MISSED_AFTER);
        let (state, missed_checks) = match result {
            Alive => (LinkState::Alive, 0),
            MovedTo(_) => (LinkState::Moved, 0),
            Gone => (LinkState::Dead, 0),
            Inconclusive => (self.state, 0),
            NoAnswer if self.state == LinkState::Dead => (LinkState::Dead, 0),
            NoAnswer if !network_works || !is_days_later => (self.state, self.missed_checks.max(1)),
            NoAnswer if self.missed_checks + 1 >= MISSED_CHECKS_UNTIL_DEAD => (LinkState::Dead, 0),
            NoAnswer => (self.state, self.missed_checks + 1),
        };
        let moved_to = match result {
            MovedTo(target) => Some(target.clone()),
            _ => self.moved_to.take().filter(|_| state == LinkState::Moved),
        };
        let answered = !matches!(result, NoAnswer | Inconclusive);
        *self = Self { state, checked: Some(now), moved_to, missed_checks, answered };
    }

    /// Records that the user's browser has just shown the page, so the link is neither dead nor moved. This also starts
    /// the wait for the next check.
    pub(super) fn record_browser_visit(&mut self, now: Timestamp) {
        if self.state != LinkState::Alive {
            *self = Self { checked: Some(now), ..Self::default() };
        }
    }
}

impl BookmarkUrl {
    /// Whether an answer from this URL shows that the network is good enough to reach `other`.
    pub(crate) fn proves_network_for(&self, other: &Self) -> bool {
        self.site() != other.site() && (!self.is_on_local_network() || other.is_on_local_network())
    }

    /// A host on the local network still answers when the connection to the internet is down.
    fn is_on_local_network(&self) -> bool {
        match self.parsed().host() {
            Some(Host::Domain(_)) => self.host().rsplit_once('.').is_none_or(|(_, end)| LOCAL_DOMAINS.contains(&end)),
            _ => true,
        }
    }
}

fn key_without_fragment(url: &BookmarkUrl) -> Option<UrlKey> {
    BookmarkUrl::parse_any_length(url.parsed().as_str().split('#').next()?).ok().map(|url| url.key())
}
