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
