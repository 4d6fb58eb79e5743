//! HTTP: the parts that all protocols share, and a folder for each protocol.
//!
//! The protocols are `rest`, `linkding`, `feeds` and `mcp`. They hold no SQL and never import one another; only `router`
//! knows all of them.

mod auth;
mod drain;
mod extract;
mod feeds;
mod linkding;
mod linkding_query;
mod mcp;
mod prefix;
mod problem;
mod rest;
mod router;
mod web_ui;

pub use problem::Problem;

/// The version of linkding whose API is served. Its clients check it, at `/health` too, before they do anything else.
const LINKDING_VERSION: &str = "1.46.2";
