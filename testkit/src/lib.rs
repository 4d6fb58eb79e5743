//! Throwaway databases, queues, sites and processes for gistmark's tests.
//!
//! Postgres and RabbitMQ are found through `TEST_DATABASE_URL` and `TEST_AMQP_URL`, which `scripts/test` sets. A test
//! that cannot reach them fails; it never skips.

#![allow(clippy::unwrap_used, reason = "a panic in a fixture fails the test, as it should")]

mod client;
mod database;
mod model;
mod pooler;
mod process;
mod proxy;
mod queues;
mod site;
mod wait;

pub use client::{Answer, Client, EventStream};
pub use database::{Engine, TestDatabase};
pub use model::TinyModel;
pub use pooler::Pooler;
pub use process::Process;
pub use proxy::Proxy;
pub use queues::TestQueues;
pub use site::{Site, article};
pub use wait::eventually;

/// Whether the tests run as root, who may write to any file.
pub fn is_root() -> bool {
    std::process::Command::new("id").arg("-u").output().is_ok_and(|output| output.stdout == b"0\n")
}

/// Returns a name that no other test uses. `TEST_RUN_ID` lets a script find what a killed run left behind.
fn unique_name() -> String {
    use std::sync::atomic::{AtomicU32, Ordering};
    static COUNTER: AtomicU32 = AtomicU32::new(0);
    let run = std::env::var("TEST_RUN_ID").unwrap_or_else(|_| "0".to_owned());
    let started = std::time::UNIX_EPOCH.elapsed().unwrap().subsec_micros();
    format!("{run}_{}_{started}_{}", std::process::id(), COUNTER.fetch_add(1, Ordering::Relaxed))
}

/// Runs async clean-up from a `Drop`. It uses its own thread and runtime, so it also works while the test panics.
fn clean_up(work: impl Future<Output = ()> + Send) {
    let runtime = || tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
    let outcome = std::thread::scope(|scope| scope.spawn(|| runtime().block_on(work)).join());
    assert!(outcome.is_ok() || std::thread::panicking(), "cleaning up after the test failed");
}
