//! The api through its real router, on both databases. The tests play the worker, a step at a time.

#![allow(clippy::unwrap_used, reason = "a panic in a test helper should fail the test")]

mod accounts;
mod bookmarks;
mod browser_pages;
mod connections;
mod dispatch;
mod duplicates;
mod every_route;
mod keeping;
mod limits;
mod linkding;
mod links;
mod lists;
mod openapi;
mod prefix;
mod random_use;
mod related;
mod requests;
mod results;
mod search;
mod searches;
mod sharing;
mod suggestions;
mod summaries;
mod support;
mod tags;
mod transfer;
mod trash;
mod upgrade;
mod urls;
