//! Search by meaning: a sentence model that runs in this process, and a vector for each bookmark.
//!
//! [`start`] follows the switch, gets the model and makes vectors behind the saves. They are stored in the database, and
//! each process keeps a copy of those that it has searched. While the switch is off, nothing is in memory.

mod cache;
mod compare;
mod config;
mod download;
mod embed;
mod queue;
mod runner;
mod state;
mod status;
mod text;

pub(crate) use compare::similarities;
pub use config::{MeaningConfig, MeaningSwitch, ModelSource};
pub(crate) use runner::start;
pub(crate) use status::{MeaningStatus, set_enabled, status, waiting};
