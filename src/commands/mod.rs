//! Runs the command that the command line selects.

mod accounts;
mod database;
mod health;
mod mcp;
mod serve;
mod summarize;
mod transfer;

use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::CommandFactory;
use gistmark_queue::Broker;

use crate::cli::{Cli, Command, TokenCommand, UserCommand};
use crate::settings::Settings;
use crate::shutdown;
use database::{Need, with_store};

pub async fn run(command: Command, settings: &Settings) -> Result<ExitCode> {
    match command {
        Command::Serve => {
            let (broker, worker) = (settings.rabbitmq()?.unwrap_or_else(Broker::in_process), settings.worker()?);
            shutdown::run(async |stop| serve::api(settings, broker, Some(worker), stop).await).await?;
        }
        Command::Api => {
            let broker = settings.required_rabbitmq()?;
            shutdown::run(async |stop| serve::api(settings, broker, None, stop).await).await?;
        }
        Command::Worker => {
            let (broker, worker) = (settings.required_rabbitmq()?, settings.worker()?);
            shutdown::run(async |stop| serve::worker(broker, worker, stop).await).await?;
        }
        #[cfg(feature = "lambda")]
        Command::Lambda => crate::lambda::run(settings).await?,
        Command::Summarize { json, sources } => return summarize::run(settings.worker()?, sources, json).await,
        Command::Import { file, scrape, owner } => {
            with_store(settings, Need::Create, async |store| transfer::import(store, &file, scrape, owner).await)
                .await?;
        }
        Command::Export { format, owner } => {
            with_store(settings, Need::Read, async |store| transfer::export(store, format, owner).await).await?;
        }
        Command::Mcp { owner } => mcp::run(settings, owner).await?,
        Command::User(command) => {
            let need = match command {
                UserCommand::Add(_) => Need::Create,
                UserCommand::List => Need::Read,
                UserCommand::Password(_) | UserCommand::Remove { .. } => Need::Write,
            };
            with_store(settings, need, async |store| accounts::user(store, command).await).await?;
        }
        Command::Token(command) => {
            let need = if matches!(command, TokenCommand::List { .. }) { Need::Read } else { Need::Write };
            with_store(settings, need, async |store| accounts::token(store, command).await).await?;
        }
        Command::Backup { file } => database::back_up(settings, &file).await?,
        Command::Health { worker: false } => health::check_api(settings.address()?).await?,
        Command::Health { worker: true } => health::check_broker(&settings.required_rabbitmq()?).await?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "gistmark", &mut script);
            print(&script)?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// Writes to standard output. Unlike `print!`, this returns an error instead of panicking if the pipe is closed.
fn print(text: impl AsRef<[u8]>) -> Result<()> {
    use std::io::Write;
    let mut output = std::io::stdout().lock();
    output.write_all(text.as_ref()).and_then(|()| output.flush()).context("cannot write to standard output")
}
