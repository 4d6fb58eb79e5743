//! What gistmark keeps, and the rules for changing it. Nothing here knows of SQL or HTTP.

mod bookmark;
mod content;
mod edit;
mod entry;
mod front_page;
mod link;
mod outcome;
mod saved_search;
mod tag;
mod text;
mod url;

pub use bookmark::{Bookmark, FetchFailure, PageDetails, Status};
pub use content::Content;
pub use edit::Edit;
pub use entry::Record;
pub use link::{Link, LinkState};
pub(crate) use link::{RECHECK_DOUBTS_AFTER, Sighting};
pub(crate) use outcome::{Outcome, Reading};
pub use saved_search::SavedSearch;
pub use tag::Tag;
pub use url::{BookmarkUrl, UrlKey};

/// An enum with a fixed word for each variant, the same in JSON, in queries and in the database.
///
/// The word is matched as `tt`, since utoipa does not see through a `literal`.
macro_rules! named_enum {
    ($(#[$meta:meta])* $name:ident { $($(#[$variant_meta:meta])* $variant:ident = $word:tt),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize, utoipa::ToSchema)]
        pub enum $name {
            $($(#[$variant_meta])* #[serde(rename = $word)] $variant),+
        }

        impl $name {
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),+
                }
            }

            #[allow(dead_code, reason = "not every such enum is read back")]
            pub fn named(word: &str) -> Option<Self> {
                match word {
                    $($word => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use named_enum;
