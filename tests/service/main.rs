//! gistmark as its users run it: real processes, in both forms.

#![allow(clippy::unwrap_used, reason = "a fixture that fails is a test that fails")]

mod accounts;
mod backup;
mod faults;
mod installation;
mod logs;
mod main_job;
mod start;
mod transfer_commands;
