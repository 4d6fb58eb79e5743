//! The orders that a list can have.

use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};
use utoipa::ToSchema;

/// The order of a list.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Sort {
    /// Matches in titles first, then those in the other details, then those in the article; each newest first.
    #[default]
    Relevance,
    Newest,
    Oldest,
    Updated,
    LeastUpdated,
    Title,
    TitleDesc,
}

impl Sort {
    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn named(name: &str) -> Option<Self> {
        name.parse().ok()
    }

    pub(super) fn column(self) -> &'static str {
        match self {
            Self::Relevance | Self::Newest | Self::Oldest => "b.created",
            Self::Updated | Self::LeastUpdated => "b.updated",
            Self::Title | Self::TitleDesc => "b.title_key",
        }
    }

    pub(super) fn is_by_creation(self) -> bool {
        matches!(self, Self::Relevance | Self::Newest | Self::Oldest)
    }

    pub(super) fn is_ascending(self) -> bool {
        matches!(self, Self::Oldest | Self::LeastUpdated | Self::Title)
    }
}
