//! The values that gistmark stores, and the rules for changing them. Nothing here uses SQL or HTTP.

mod bookmark;
mod content;
mod edit;
mod front_page;
mod limits;
mod link;
mod merge;
mod page;
mod record;
mod result;
mod sanitise;
mod saved_search;
mod strings;
mod tag;
mod url;

pub(crate) use bookmark::Flag;
pub use bookmark::{Bookmark, FetchFailure, Status};
pub use content::Content;
pub use edit::Edit;
pub(crate) use limits::MAX_TAGS;
pub use link::{Link, LinkState};
pub(crate) use link::{LinkCheckResult, RECHECK_MISSED_AFTER};
pub(crate) use merge::PageRequest;
pub(crate) use page::PageData;
pub use page::PageDetails;
pub use record::Record;
pub(crate) use result::{FetchResult, Outcome, Purpose};
pub use saved_search::SavedSearch;
pub use tag::Tag;
pub use url::{BookmarkUrl, UrlKey};
