//! Pages by limit and offset.

use axum::Json;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use serde::Serialize;

use crate::features::search::Window;
use crate::http::linkding_query::Parameters;
use crate::http::problem::{HttpResult, Problem};
use crate::{Api, PublicUrl};

#[derive(Serialize)]
pub(super) struct Page<T> {
    count: usize,
    next: Option<String>,
    previous: Option<String>,
    results: Vec<T>,
}

/// A request for a page.
pub(super) struct Pager {
    pub parameters: Parameters,
    pub window: Window,
    /// The list's address, without a query.
    address: String,
}

impl Pager {
    /// Returns a page with these `results`, out of a list of `count` items.
    pub fn page<T: From<S>, S>(&self, count: usize, results: impl IntoIterator<Item = S>) -> Json<Page<T>> {
        let Window { offset, limit, .. } = self.window;
        Json(Page {
            count,
            next: offset.checked_add(limit).filter(|&next| next < count).map(|next| self.link(next)),
            previous: (offset > 0).then(|| self.link(offset.saturating_sub(limit))),
            results: results.into_iter().map(T::from).collect(),
        })
    }

    /// Returns the requested page of a complete list.
    pub fn page_of<T: From<S>, S>(&self, all: Vec<S>) -> Json<Page<T>> {
        self.page(all.len(), all.into_iter().skip(self.window.offset).take(self.window.limit))
    }

    fn link(&self, offset: usize) -> String {
        let Parameters(mut pairs) = self.parameters.clone();
        pairs.insert("limit".to_owned(), self.window.limit.to_string());
        match offset {
            0 => pairs.remove("offset"),
            _ => pairs.insert("offset".to_owned(), offset.to_string()),
        };
        format!(
            "{}?{}",
            self.address,
            url::form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish()
        )
    }
}

impl FromRequestParts<Api> for Pager {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, api: &Api) -> HttpResult<Self> {
        let Ok(parameters) = Parameters::from_request_parts(parts, api).await;
        let address = PublicUrl::from_request_parts(parts, api).await?.join(parts.uri.path());
        Ok(Self { window: parameters.window(), parameters, address })
    }
}
