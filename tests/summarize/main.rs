//! `gistmark summarize`, and with it all that needs the real executable.

#![cfg(test)]

mod command;
mod pdf;
mod pdf_file;

use std::io::{Seek, Write};
use std::process::Output;

use gistmark_testkit::Process;
use serde_json::Value;
use tokio::process::Command;

fn summarize(arguments: &[&str]) -> Command {
    let mut command = Command::from(Process::command(env!("CARGO_BIN_EXE_gistmark")));
    command.arg("summarize").args(arguments).env("GISTMARK_FETCH_ALLOW", "127.0.0.1");
    command
}

fn as_stdin(bytes: &[u8]) -> std::fs::File {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(bytes).and_then(|()| file.rewind()).unwrap();
    file
}

fn json_lines(output: &Output) -> Vec<Value> {
    str::from_utf8(&output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
