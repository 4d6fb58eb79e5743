//! The binary as Lambda runs it: behind a Runtime API, frozen between invocations, on real Postgres and RabbitMQ.

#![allow(clippy::unwrap_used, reason = "a fixture that fails is a test that fails")]

mod batches;
mod events;
mod freezing;
mod function;
#[allow(unused, reason = "shared with the tests of the service")]
#[path = "../service/installation.rs"]
mod installation;
mod requests;
mod stack;
