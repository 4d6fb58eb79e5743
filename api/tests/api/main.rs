//! The api through its real router, on both databases. The tests play the worker, a step at a time.

#![allow(clippy::unwrap_used, reason = "a panic in a test helper should fail the test")]

mod finding;
mod http;
mod library;
mod linkding;
mod mcp;
mod meaning;
mod pipeline;
mod random_use;
mod support;
mod upgrade;
