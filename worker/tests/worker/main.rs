//! The worker against servers of the test's own. PDFs need the real executable, and are tested beside it.

#![cfg(test)]

mod bodies;
mod charsets;
mod compression;
mod failures;
mod guard;
mod kinds;
mod parts;
mod properties;
mod queue;
mod redirects;
mod slow_model;
mod support;
mod writer;
