//! What this process knows of its model, and the switch that all processes share.

use std::sync::{Arc, OnceLock};

use gistmark_embedder::Embedder;
use tokio::sync::{Notify, watch};

use super::cache::Cache;
use super::{MeaningConfig, MeaningSwitch};
use crate::db::sql;
use crate::time::Timestamp;
use crate::{Result, Store};

#[derive(Default)]
pub(super) struct State {
    /// Unset in a process that cannot run a model, such as a Lambda function.
    pub config: OnceLock<MeaningConfig>,
    phase: watch::Sender<Phase>,
    /// Wakes the runner when the switch may have changed.
    pub switched: Notify,
}

#[derive(Clone, Default)]
pub(super) enum Phase {
    #[default]
    Off,
    Downloading(Progress),
    Loading,
    Ready(Arc<Loaded>),
    Failed {
        attempt: i64,
        message: String,
    },
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Progress {
    pub downloaded: u64,
    pub total: Option<u64>,
}

/// A model in memory, and the vectors that have been read for it.
pub(super) struct Loaded {
    pub embedder: Embedder,
    /// Identifies the model together with the choice of text that it is given.
    pub id: i64,
    pub since: Timestamp,
    pub cache: Cache,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Choice {
    pub enabled: bool,
    pub attempt: i64,
}

impl State {
    pub fn of(store: &Store) -> Arc<Self> {
        store.feature_state.get()
    }

    pub fn switch(&self) -> &MeaningSwitch {
        self.config.get().map_or(&MeaningSwitch::Off, |config| &config.switch)
    }

    pub fn phase(&self) -> Phase {
        self.phase.borrow().clone()
    }

    pub fn enter(&self, phase: Phase) {
        self.phase.send_replace(phase);
    }

    pub fn loaded(&self) -> Option<Arc<Loaded>> {
        if let Phase::Ready(loaded) = self.phase() { Some(loaded) } else { None }
    }

    /// Returns whether search by meaning should be on: as the operator has set, or else as chosen in the web UI.
    pub async fn choice(&self, store: &Store) -> Result<Choice> {
        if *self.switch() != MeaningSwitch::Chosen {
            return Ok(Choice { enabled: *self.switch() != MeaningSwitch::Off, attempt: 0 });
        }
        let query = sql!("SELECT enabled, attempt FROM meaning_choice");
        let (enabled, attempt): (i64, i64) = query.one(&mut *store.reader().await?).await?;
        Ok(Choice { enabled: enabled != 0, attempt })
    }
}
