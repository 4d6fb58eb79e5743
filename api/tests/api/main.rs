//! The api through its real router, on both databases. The tests play the worker, a step at a time.

#![allow(clippy::unwrap_used, reason = "a fixture that fails is a test that fails")]

mod bookmarks;
mod searches;
mod support;
