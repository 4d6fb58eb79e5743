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
    // Turns off SQLite's memory statistics. They take a global lock on every allocation, which threads contend for.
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
    let command = cli.command.unwrap_or_else(Command::implicit);
    logging::start(&cli.settings, command.is_service())?;
    let runtime = tokio::runtime::Runtime::new()?;
    let outcome = runtime.block_on(commands::run(command, &cli.settings));
    // Dropping the runtime would wait for blocking tasks, whose results are no longer needed.
    runtime.shutdown_background();
    outcome
}
