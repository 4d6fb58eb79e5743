//! The command line's commands and arguments.

use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand};
use gistmark_api::ExportFormat;

use crate::settings::Settings;

/// Bookmarks that come with a title, a summary and searchable text.
#[derive(Parser)]
#[command(name = "gistmark", version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten, next_help_heading = "Settings")]
    pub settings: Settings,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run the API, the web UI and a worker in one process (the default)
    Serve,
    /// Run the API and the web UI, and send tasks to workers through RabbitMQ
    Api,
    /// Run a worker that takes its tasks from RabbitMQ
    Worker,
    /// Summarise pages or files, and save nothing
    Summarize {
        /// Print a line of JSON for each source
        #[arg(long)]
        json: bool,
        /// A URL, a file (HTML, PDF or plain text), or - for standard input
        #[arg(required = true, value_name = "SOURCE")]
        sources: Vec<String>,
    },
    /// Import another tool's export, or gistmark's own
    Import {
        /// The file, or - for standard input
        file: PathBuf,
        /// Whether to fetch the imported pages
        #[arg(long, value_name = "BOOL", default_value_t = true, action = ArgAction::Set)]
        scrape: bool,
        #[command(flatten)]
        owner: Owner,
    },
    /// Write every bookmark to standard output
    Export {
        /// json (the only format that includes articles), html or csv
        #[arg(long, default_value = "json")]
        format: ExportFormat,
        #[command(flatten)]
        owner: Owner,
    },
    /// Let an assistant search, read, save and tag: an MCP server on standard input and output
    Mcp {
        #[command(flatten)]
        owner: Owner,
    },
    /// Manage accounts
    #[command(subcommand)]
    User(UserCommand),
    /// Manage API tokens
    #[command(subcommand)]
    Token(TokenCommand),
    /// Copy the SQLite database to a new file, even while gistmark runs
    Backup { file: PathBuf },
    /// Exit with 0 if the API at the listening address is ready
    Health {
        /// Check the broker instead, which is all that a worker depends on
        #[arg(long)]
        worker: bool,
    },
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    #[cfg(feature = "lambda")]
    #[command(skip)]
    Lambda,
}

impl Command {
    /// The command to run when none is given. Lambda always starts a function without arguments.
    pub fn implicit() -> Self {
        #[cfg(feature = "lambda")]
        if crate::lambda::is_running_on_lambda() {
            return Self::Lambda;
        }
        Self::Serve
    }

    /// Whether the command runs until it is stopped.
    pub fn is_service(&self) -> bool {
        match self {
            Self::Serve | Self::Api | Self::Worker => true,
            #[cfg(feature = "lambda")]
            Self::Lambda => true,
            _ => false,
        }
    }
}

#[derive(Args)]
pub struct Owner {
    /// The account to use, if there are several
    #[arg(long, value_name = "NAME")]
    pub user: Option<String>,
}

#[derive(Subcommand)]
pub enum UserCommand {
    /// Create an account. The first one takes over the bookmarks saved so far
    Add(NameAndPassword),
    /// List the accounts
    List,
    /// Change an account's password, and end its logins
    #[command(visible_alias = "passwd")]
    Password(NameAndPassword),
    /// Remove an account with all its bookmarks
    Remove {
        name: String,
        /// Do not ask for confirmation
        #[arg(long, short)]
        yes: bool,
    },
}

#[derive(Args)]
pub struct NameAndPassword {
    pub name: String,
    /// Read the password from standard input instead of prompting for it
    #[arg(long)]
    pub password_stdin: bool,
}

#[derive(Subcommand)]
pub enum TokenCommand {
    /// Print a new API token for an account
    Create {
        name: String,
        /// What the token is for
        #[arg(long, default_value = "")]
        label: String,
    },
    /// List an account's tokens: id, date and label
    List { name: String },
    /// Revoke one of an account's tokens
    Revoke { name: String, id: i64 },
}
