//! `gistmark summarize`: URLs, files and standard input through the worker's own code.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use futures_util::{StreamExt, stream};
use gistmark_queue::{Failure, Page, Task};
use gistmark_worker::Worker;
use serde::Serialize;

/// Enough to keep the cores busy and hide a slow site, and no more than a browser would ask of one host.
const SOURCES_AT_ONCE: usize = 6;

/// A name that ends in one of these is a mistyped file, and is not looked up as a host.
const FILE_EXTENSIONS: [&str; 8] = ["htm", "html", "markdown", "md", "pdf", "text", "txt", "xhtml"];

/// Prints an answer for each source, in order. The exit code says whether all of them could be read.
pub async fn run(worker: Worker, sources: Vec<String>, json: bool) -> anyhow::Result<ExitCode> {
    anyhow::ensure!(sources.iter().filter(|source| *source == "-").count() < 2, "standard input can be read only once");
    let style = Style { several: sources.len() > 1, bold: io::stdout().is_terminal() && !is_set("NO_COLOR") };
    // Spawned, so that fetches go on while a full pipe holds up the printing.
    let mut answers =
        stream::iter(sources).map(|source| tokio::spawn(summarize(worker.clone(), source))).buffered(SOURCES_AT_ONCE);
    let mut exit_code = ExitCode::SUCCESS;
    while let Some(answer) = answers.next().await {
        let (source, outcome) = answer?;
        if outcome.is_err() {
            exit_code = ExitCode::FAILURE;
        }
        let printed = match &outcome {
            _ if json => io::stdout().write_all(&json_line(&source, &outcome)?),
            Ok(page) => io::stdout().write_all(style.describe(&source, page).as_bytes()),
            Err(failure) => writeln!(io::stderr(), "{source}: {}", printable(&failure.message)),
        };
        match printed {
            // The reader has seen enough, as with `| head`.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => break,
            printed => printed?,
        }
    }
    Ok(exit_code)
}

async fn summarize(worker: Worker, source: String) -> (String, Result<Page, Failure>) {
    let outcome = if source == "-" {
        worker.process_file(None, || Ok(io::stdin())).await
    } else if let Some(path) = as_path(&source) {
        let name = path.file_name().map(|name| name.to_string_lossy().into_owned());
        worker.process_file(name, || File::open(path)).await
    } else {
        let result = worker.process(&Task { url: source.clone(), ..Task::default() }).await;
        result.failure.map_or(Ok(result.page), Err)
    };
    (source, outcome)
}

/// A source is a file if there is one of that name, or if it cannot be meant as a link.
fn as_path(source: &str) -> Option<PathBuf> {
    if source.contains("://") {
        return url::Url::parse(source).ok().filter(|url| url.scheme() == "file")?.to_file_path().ok();
    }
    let host = source.split(['/', '?', '#']).next().unwrap_or_default();
    let is_file_name = |ending: &str| ending.is_empty() || FILE_EXTENSIONS.contains(&&*ending.to_lowercase());
    let is_running_on_lambda = match host.rsplit_once('.') {
        _ if host.starts_with('.') || host.contains('\\') => false,
        Some((_, ending)) => !is_file_name(ending),
        None => host == "localhost" || host.contains(':'),
    };
    (!is_running_on_lambda || Path::new(source).exists()).then(|| source.into())
}

#[derive(Serialize)]
#[serde(untagged)]
enum JsonLine<'a> {
    Read {
        source: &'a str,
        title: &'a Option<String>,
        description: &'a Option<String>,
        language: &'a Option<String>,
        text: &'a str,
        summary: &'a str,
        points: &'a [String],
    },
    Failed {
        source: &'a str,
        failure: &'a Failure,
    },
}

fn json_line(source: &str, outcome: &Result<Page, Failure>) -> serde_json::Result<Vec<u8>> {
    let mut line = serde_json::to_vec(&match outcome {
        Ok(page) => JsonLine::Read {
            source,
            title: &page.title,
            description: &page.description,
            language: &page.language,
            text: page.text.as_deref().unwrap_or_default(),
            summary: page.summary.as_deref().unwrap_or_default(),
            points: &page.points,
        },
        Err(failure) => JsonLine::Failed { source, failure },
    })?;
    line.push(b'\n');
    Ok(line)
}

/// How a page is shown to a person.
struct Style {
    /// Whether each answer must name its source.
    several: bool,
    bold: bool,
}

impl Style {
    fn describe(&self, source: &str, page: &Page) -> String {
        let title = page.title.as_deref().map(printable);
        let title = title.map(|title| if self.bold { format!("\x1b[1m{title}\x1b[0m") } else { title });
        let summary = match page.summary.as_deref().unwrap_or_default() {
            "" => format!("(nothing to summarise in this {})", page.media_type.as_deref().unwrap_or("file")),
            summary => printable(summary),
        };
        let points = page.points.iter().map(|point| format!("- {}", printable(point)));
        let heading = [title, self.several.then(|| source.to_owned()), Some(summary)].into_iter().flatten();
        heading.chain(points).chain(self.several.then(String::new)).map(|line| line + "\n").collect()
    }
}

/// A page must not be able to send escape sequences to the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

fn is_set(variable: &str) -> bool {
    std::env::var_os(variable).is_some_and(|value| !value.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_that_does_not_exist_is_told_by_its_shape() {
        for link in ["a.example", "a.example/notes.txt", "https://a.md", "localhost:8080", "127.0.0.1/p", "[::1]/p"] {
            assert_eq!(as_path(link), None, "{link}");
        }
        for file in ["missing.HTML", "missing", "pages/a.example", "./a.example", "../a.example", "/no/a.example"] {
            assert_eq!(as_path(file), Some(file.into()));
        }
    }
}
