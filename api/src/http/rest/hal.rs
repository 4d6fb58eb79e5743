//! Links and lists, in the HAL format.

use std::collections::BTreeMap;

use axum::http::Uri;
use serde::Serialize;
use utoipa::ToSchema;

use crate::PublicUrl;
use crate::features::search::Cursor;

#[derive(Serialize, ToSchema)]
pub(super) struct Href {
    href: String,
    /// Whether `href` is a URI template.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schema(required = false)]
    templated: bool,
}

/// Absolute links, by relation.
#[derive(Serialize, ToSchema)]
pub(super) struct Links(BTreeMap<&'static str, Href>);

impl Links {
    pub fn new<'a>(base: &PublicUrl, paths: impl IntoIterator<Item = (&'static str, &'a str)>) -> Self {
        let link = |path: &str| Href { href: base.join(path), templated: path.contains("{?") };
        Self(paths.into_iter().map(|(relation, path)| (relation, link(path))).collect())
    }

    /// Returns the links of one page of the list at `uri`.
    pub fn of_page(base: &PublicUrl, uri: &Uri, next: Option<&Cursor>) -> Self {
        let with_cursor = |cursor: Option<String>| {
            let pairs = url::form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
            let mut query = url::form_urlencoded::Serializer::new(String::new());
            query.extend_pairs(pairs.filter(|(name, _)| cursor.is_none() || name != "cursor"));
            let query = query.extend_pairs(cursor.iter().map(|cursor| ("cursor", cursor))).finish();
            format!("{}{}{query}", uri.path(), if query.is_empty() { "" } else { "?" })
        };
        let (own, next) = (with_cursor(None), next.map(|cursor| with_cursor(Some(cursor.encode()))));
        Self::new(
            base,
            [("self", &*own), ("search", "/bookmarks/search")]
                .into_iter()
                .chain(next.as_deref().map(|next| ("next", next))),
        )
    }
}

/// A resource that is only links.
#[derive(Serialize, ToSchema)]
pub(super) struct Directory {
    #[serde(rename = "_links")]
    pub links: Links,
}

/// One page of a list.
#[derive(Serialize, ToSchema)]
pub(super) struct List<T> {
    #[serde(rename = "_embedded")]
    #[schema(inline)]
    embedded: Embedded<T>,
    #[serde(rename = "_links")]
    links: Links,
}

#[derive(Serialize, ToSchema)]
struct Embedded<T> {
    bookmarks: Vec<T>,
}

impl<T> List<T> {
    pub fn new(bookmarks: impl IntoIterator<Item = T>, links: Links) -> Self {
        Self { embedded: Embedded { bookmarks: bookmarks.into_iter().collect() }, links }
    }
}
