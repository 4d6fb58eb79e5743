//! What features keep in memory for as long as a store is open. The store holds it without knowing its types.

use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

#[derive(Default)]
pub(crate) struct FeatureState(Mutex<Vec<Arc<dyn Any + Send + Sync>>>);

impl FeatureState {
    /// Returns the store's one value of this type, which is made on first use.
    pub fn get<T: Any + Default + Send + Sync>(&self) -> Arc<T> {
        let mut values = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        values.iter().find_map(|value| value.clone().downcast().ok()).unwrap_or_else(|| {
            let value = Arc::<T>::default();
            values.push(value.clone());
            value
        })
    }
}
