//! Runs the binary as Lambda does, behind a Runtime API and frozen between invocations, on real Postgres and RabbitMQ.

#![allow(clippy::unwrap_used, reason = "a panic in a fixture fails the test, as it should")]

mod batches;
mod events;
mod freezing;
mod function;
#[allow(unused, reason = "shared with the tests of the service")]
#[path = "../service/installation.rs"]
mod installation;
mod requests;
mod stack;
