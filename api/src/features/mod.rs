//! A folder for each feature, with its rules, its SQL and its task handlers.
//!
//! A feature is a set of functions that take a [`Library`](crate::Library) or a [`Change`](crate::store::Change). It adds
//! no methods to either. One feature may call another, but never in a circle.

pub(crate) mod accounts;
pub(crate) mod bookmarks;
pub(crate) mod links;
pub(crate) mod meaning;
pub(crate) mod previews;
pub(crate) mod related;
pub(crate) mod search;
pub(crate) mod sharing;
pub(crate) mod tags;
pub(crate) mod transfer;
pub(crate) mod trash;
