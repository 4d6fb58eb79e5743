//! The features of one block, word, sentence or page.

use std::fmt::Debug;

/// Values in a fixed order. Their names are recorded only for fitting.
#[derive(Default)]
pub struct Row {
    pub values: Vec<f32>,
    pub names: Option<Vec<String>>,
}

impl Row {
    pub fn named() -> Self {
        Self { values: Vec::new(), names: Some(Vec::new()) }
    }

    #[inline]
    pub fn add<const N: usize>(&mut self, group: &str, features: [(impl Debug, f32); N]) {
        self.values.extend(features.iter().map(|&(_, value)| value));
        if let Some(names) = &mut self.names {
            names.extend(features.iter().map(|(name, _)| format!("{group}.{name:?}").replace('"', "").to_lowercase()));
        }
    }
}

pub fn flag(condition: bool) -> f32 {
    f32::from(u8::from(condition))
}

/// Divides `part` by `whole`, or returns zero if `whole` is not positive.
pub fn ratio(part: f32, whole: f32) -> f32 {
    if whole > 0.0 { part / whole } else { 0.0 }
}
