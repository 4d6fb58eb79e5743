//! Runs a sentence model in this process, and compares the vectors that it makes.
//!
//! A model is a folder in the layout of sentence-transformers or Transformers.js: an ONNX file and a `tokenizer.json`.
//! The processor's vector instructions are chosen at run time. This crate knows no network and no database.

mod familiarity;
mod folder;
mod model;
mod tokenizer;
mod vectors;

use std::path::PathBuf;

pub use folder::{MODEL_FILES, SETTINGS_FILES, TOKENIZER_FILE};
pub use model::{Embedder, QueryVector};
pub use vectors::{Vector, VectorSet};

/// Why a model cannot be used. The message can be shown as it is.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("there is no folder {}", .0.display())]
    NoFolder(PathBuf),
    #[error("it has no ONNX file, such as onnx/model.onnx")]
    NoModelFile,
    #[error("its {file} cannot be read: {cause}")]
    Unreadable { file: &'static str, cause: String },
    #[error("it is not a sentence model that gistmark can run: {0}")]
    Unsupported(String),
}

impl Error {
    fn unreadable(file: &'static str, cause: impl std::fmt::Display) -> Self {
        Self::Unreadable { file, cause: cause.to_string() }
    }

    fn unsupported(cause: impl std::fmt::Display) -> Self {
        Self::Unsupported(cause.to_string())
    }
}
