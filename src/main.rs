//! The `gistmark` binary: command line, settings and wiring. The logic is in the other crates.

mod cli;
mod commands;
#[cfg(feature = "lambda")]
mod lambda;
mod logging;
mod memory;
mod settings;
mod shutdown;

use std::process::ExitCode;

use clap::Parser;

use cli::{Cli, Command};

fn main() -> ExitCode {
    gistmark_worker::run_helper_if_asked();
    // SQLite would count its memory under one lock, where the threads that make rows and read them collide.
    // SAFETY: no other thread exists yet, and this option takes one int.
    #[expect(unsafe_code, reason = "sqlx has no way to set it")]
    unsafe {
        libsqlite3_sys::sqlite3_config(libsqlite3_sys::SQLITE_CONFIG_MEMSTATUS, 0);
    }
    run(Cli::parse()).unwrap_or_else(|error| {
        eprintln!("gistmark: {error:#}");
        ExitCode::FAILURE
    })
}

fn run(cli: Cli) -> anyhow::Result<ExitCode> {
    let command = cli.command.unwrap_or_else(Command::when_none_is_given);
    logging::start(&cli.settings, command.is_service())?;
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(commands::run(command, &cli.settings));
    // Dropping the runtime would wait for any blocking work, which has no one left to report to.
    runtime.shutdown_background();
    outcome
}
