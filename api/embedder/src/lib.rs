//! Runs a sentence model.
