//! Compares a query with every bookmark of an account.

use super::cache::Vectors;
use super::state::State;
use crate::{Library, Result};

/// How close each of an account's bookmarks is in meaning: about 0 if it is unrelated, and 1 if it says the same.
pub(crate) struct Similarities {
    vectors: Vectors,
    values: Vec<f32>,
}

impl Similarities {
    /// Returns 0 for a bookmark that has no vector.
    pub fn of(&self, id: i64) -> f32 {
        self.vectors.position(id).map_or(0.0, |position| self.values[position])
    }

    /// Returns the ids and similarities that are at least `floor`, in no order.
    pub fn at_least(&self, floor: f32) -> impl Iterator<Item = (i64, f32)> {
        self.vectors.ids().iter().copied().zip(self.values.iter().copied()).filter(move |&(_, value)| value >= floor)
    }
}

/// Compares a query with the bookmarks. Returns `None` if there is no model, or if it does not know the query's language.
///
/// The less of the query the model knows, the lower all the similarities are.
pub(crate) async fn similarities(library: &Library, query: &str) -> Result<Option<Similarities>> {
    let Some(loaded) = State::of(&library.store).loaded() else { return Ok(None) };
    let Some(vectors) = loaded.cache.vectors(library, loaded.id).await? else { return Ok(None) };
    let query = query.to_owned();
    let compare = move || {
        let query =
            loaded.embedder.embed_query(&query).inspect_err(|error| tracing::warn!("the model failed: {error}"));
        let query = query.ok().filter(|query| query.familiarity > 0.0)?;
        let values = loaded.embedder.rescale(vectors.cosines(&query.vector), query.familiarity);
        Some(Similarities { vectors, values })
    };
    // A search goes on without meaning if the model crashes, which the panic's own message reports.
    Ok(tokio::task::spawn_blocking(compare).await.ok().flatten())
}
