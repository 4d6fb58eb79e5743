//! The method of [`Store`] that runs search by meaning.

use std::convert::Infallible;

use crate::Store;
use crate::features::meaning::{self, MeaningConfig};

impl Store {
    /// Makes search by meaning available, and returns its background work, which never ends and can be dropped at any
    /// time. Call it once. A store for which it is not called searches by words alone.
    pub fn run_meaning(&self, config: MeaningConfig) -> impl Future<Output = Infallible> + Send + use<> {
        meaning::start(self.clone(), config)
    }
}
