//! End-to-end tests with real processes, in the single-process and the split deployment.

#![allow(clippy::unwrap_used, reason = "a panic in a fixture fails the test, as it should")]

mod accounts;
mod backup;
mod databases;
mod faults;
mod health;
mod installation;
mod logs;
mod meaning;
mod saving;
mod start;
mod stop;
mod transfer_commands;
