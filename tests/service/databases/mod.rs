//! Tests with databases that are behind a pooler, unfit for use, or not the intended one.

mod pooler;
mod unfit;
#[cfg(unix)]
mod unwritable;
mod wrong_library;
