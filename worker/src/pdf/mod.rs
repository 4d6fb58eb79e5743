//! PDFs are read in a child process of this same executable.
//!
//! A PDF can make its reader recurse, loop or allocate without end. A thread cannot be stopped or given a memory limit,
//! and its stack overflow aborts the whole process. A child process can be limited and killed.

mod child;
mod lines;
mod metadata;
mod paragraphs;
mod running;
mod script;

use std::io;
use std::path::PathBuf;
use std::process::{Output, Stdio};
use std::time::Duration;

pub use child::run_helper_if_asked;
use gistmark_queue::{Failure, FailureCode};
use serde::{Deserialize, Serialize};
use tokio::process::{Child, Command};
use tokio::sync::Semaphore;

use crate::document::Body;

/// The argument that makes this executable the child. The PDF's size follows it.
const HELPER_FLAG: &str = "--read-pdf-from-stdin";
const DEADLINE: Duration = Duration::from_secs(10);
const CHILDREN_AT_ONCE: usize = 2;

/// The child's answer.
#[derive(Serialize, Deserialize)]
pub struct PdfText {
    /// Paragraphs, with an empty line between them.
    pub text: String,
    pub author: Option<String>,
    pub subject: Option<String>,
    stated_title: Option<String>,
    /// The text in the largest type on the first page.
    headline: Option<String>,
}

impl PdfText {
    /// The title, unless `file_name` makes a better one.
    pub fn title(&self, file_name: Option<&str>) -> Option<String> {
        let headline = self.headline.as_ref().filter(|_| !file_name.is_some_and(metadata::is_descriptive_file_name));
        self.stated_title.as_ref().or(headline).cloned()
    }
}

pub struct PdfReader {
    turns: Semaphore,
}

impl Default for PdfReader {
    fn default() -> Self {
        Self { turns: Semaphore::new(CHILDREN_AT_ONCE) }
    }
}

impl PdfReader {
    pub async fn read(&self, mut body: Body, size: usize) -> Result<PdfText, Failure> {
        let _turn = self.turns.acquire().await;
        let no_child = |error| Failure::new(FailureCode::Interrupted, format!("the PDF reader did not run: {error}"));
        let (child, mut input) = spawn(size).map_err(no_child)?;
        // Should the child die, the pipe breaks and this ends too.
        tokio::task::spawn_blocking(move || body.read(|content| io::copy(content, &mut input)));
        match tokio::time::timeout(DEADLINE, child.wait_with_output()).await {
            Ok(output) => answer_in(&output.map_err(no_child)?),
            Err(_) => Err(over_limit(&format!("more than {} seconds", DEADLINE.as_secs()))),
        }
    }
}

fn spawn(size: usize) -> io::Result<(Child, io::PipeWriter)> {
    // On Linux this path stays good when an upgrade replaces the executable under a running worker.
    let executable = if cfg!(target_os = "linux") { PathBuf::from("/proc/self/exe") } else { std::env::current_exe()? };
    let (stdin, input) = io::pipe()?;
    let mut command = Command::new(executable);
    command.args([HELPER_FLAG, &size.to_string()]).env_remove("RUST_BACKTRACE").kill_on_drop(true);
    command.stdin(stdin).stdout(Stdio::piped()).stderr(Stdio::null());
    // Otherwise Ctrl-C would reach the child too, and its death would be blamed on the PDF.
    #[cfg(unix)]
    command.process_group(0);
    Ok((command.spawn()?, input))
}

fn answer_in(output: &Output) -> Result<PdfText, Failure> {
    let was_killed = output.status.code().is_none();
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| Err(if was_killed { over_limit("more memory than it is allowed") } else { damaged() }))
}

fn over_limit(what: &str) -> Failure {
    Failure::new(FailureCode::TooLarge, format!("reading the PDF takes {what}"))
}

fn damaged() -> Failure {
    Failure::new(FailureCode::Unreadable, "the PDF is damaged or incomplete")
}
