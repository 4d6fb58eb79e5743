//! Sets up logging to standard error.

use std::io::{IsTerminal, stderr};

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::settings::Settings;

/// Installs the logger. The default level is `info` for services, and `warn` for one-off commands.
pub fn start(settings: &Settings, is_service: bool) -> anyhow::Result<()> {
    let level = settings.log_level().parse()?.unwrap_or(if is_service { Level::INFO } else { Level::WARN });
    let is_json = settings.log_format().read(|format| match format {
        "json" | "text" => Ok(format == "json"),
        _ => Err("it must be text or json"),
    })?;
    let lines = tracing_subscriber::fmt::layer().with_writer(stderr).with_target(false).log_internal_errors(false);
    let lines = match is_json {
        Some(true) => lines.json().flatten_event(true).with_span_list(false).boxed(),
        _ => lines.with_ansi(stderr().is_terminal()).boxed(),
    };
    // Only gistmark's own crates are logged. Dependencies would repeat its errors, and could log passwords.
    tracing_subscriber::registry().with(lines).with(Targets::new().with_target("gistmark", level)).init();
    Ok(())
}
