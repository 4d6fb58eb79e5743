//! The background work: follows the switch, gets the model, and keeps the vectors up to date.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use gistmark_embedder::Embedder;
use gistmark_queue::Backoff;
use tokio::time::{sleep, timeout};

use super::cache::Cache;
use super::state::{Choice, Loaded, Phase, State};
use super::{MeaningConfig, MeaningSwitch, ModelSource, download, embed, text};
use crate::Store;
use crate::time::{HOUR, MINUTE};

/// How soon a switch or a save in another process is noticed, if nothing announces it.
const POLL_INTERVAL: Duration = Duration::from_secs(3);
/// After a save, others may follow, and are then embedded together.
const GATHER_TIME: Duration = Duration::from_millis(200);
/// A query to a database server that has vanished would otherwise wait for ever.
const DEADLINE: Duration = Duration::from_secs(600);

enum Failure {
    /// It may pass by itself, so the download is tried again.
    Download(String),
    Load(String),
}

/// Takes the settings at once, and returns the work that runs search by meaning whenever it is switched on.
pub(crate) fn start(store: Store, config: MeaningConfig) -> impl Future<Output = Infallible> + Send {
    let state = State::of(&store);
    let config = state.config.get_or_init(|| config).clone();
    async move { follow_switch(&store, &state, &config).await }
}

async fn follow_switch(store: &Store, state: &State, config: &MeaningConfig) -> Infallible {
    let mut choice = Choice::default();
    loop {
        if choice.enabled {
            choice = tokio::select! {
                never = work(store, state, config, choice.attempt) => match never {},
                next = next_choice(store, state, choice) => next,
            };
            state.enter(Phase::Off);
        } else {
            choice = next_choice(store, state, choice).await;
        }
    }
}

/// Waits until the switch is turned, or until it is switched on again after a failure.
async fn next_choice(store: &Store, state: &State, current: Choice) -> Choice {
    loop {
        // The rest of the pipeline reports a database that is down.
        if let Ok(Ok(choice)) = timeout(MINUTE, state.choice(store)).await {
            let is_retry = choice != current && matches!(state.phase(), Phase::Failed { .. });
            if choice.enabled != current.enabled || is_retry {
                return choice;
            }
        }
        if *state.switch() != MeaningSwitch::Chosen {
            return std::future::pending().await;
        }
        let _ = timeout(POLL_INTERVAL, state.switched.notified()).await;
    }
}

async fn work(store: &Store, state: &State, config: &MeaningConfig, attempt: i64) -> Infallible {
    let mut pause = MINUTE;
    let embedder = loop {
        let failure = match get_model(state, config).await {
            Ok(embedder) => break embedder,
            Err(failure) => failure,
        };
        let (Failure::Download(message) | Failure::Load(message)) = &failure;
        tracing::warn!("search goes on without meaning: {message}");
        state.enter(Phase::Failed { attempt, message: message.clone() });
        match failure {
            Failure::Download(_) => sleep(pause).await,
            Failure::Load(_) => std::future::pending().await,
        }
        pause = HOUR.min(pause * 2);
    };
    let id = text::model_id(embedder.fingerprint());
    let loaded = Arc::new(Loaded { embedder, id, since: store.now(), cache: Cache::default() });
    state.enter(Phase::Ready(loaded.clone()));
    tracing::info!(model = %config.switch.model(), "search by meaning is on");
    keep_up_to_date(store, &loaded).await
}

async fn get_model(state: &State, config: &MeaningConfig) -> Result<Embedder, Failure> {
    let source = config.switch.model();
    let folder = match &source {
        ModelSource::Folder(folder) => folder.clone(),
        ModelSource::Hub(name) => download::ensure(config, name, |progress| state.enter(Phase::Downloading(progress)))
            .await
            .map_err(|cause| Failure::Download(format!("{name} could not be downloaded: {cause}")))?,
    };
    state.enter(Phase::Loading);
    let path = folder.clone();
    let cause = match tokio::task::spawn_blocking(move || Embedder::load(&path)).await {
        Ok(Ok(embedder)) => return Ok(embedder),
        Ok(Err(error)) => error.to_string(),
        Err(crash) => crash.to_string(),
    };
    if matches!(source, ModelSource::Hub(_)) {
        // The files may be damaged, so the next attempt downloads them again.
        let _ = tokio::fs::remove_dir_all(folder).await;
    }
    Err(Failure::Load(format!("the model {source} cannot be used: {cause}")))
}

async fn keep_up_to_date(store: &Store, loaded: &Arc<Loaded>) -> Infallible {
    let (mut changes, mut backoff) = (store.signals.events.subscribe(), Backoff::default());
    loop {
        changes.mark_unchanged();
        match timeout(DEADLINE, embed::next_batches(store, loaded)).await {
            Ok(Ok(outcome)) => {
                backoff.reset();
                match outcome {
                    embed::Outcome::Worked => {}
                    embed::Outcome::Overtaken => sleep(POLL_INTERVAL).await,
                    embed::Outcome::Idle => {
                        if timeout(POLL_INTERVAL, changes.changed()).await.is_ok() {
                            sleep(GATHER_TIME).await;
                        }
                    }
                }
            }
            Ok(Err(error)) => backoff.wait(format!("the database could not store vectors: {error}")).await,
            Err(_) => backoff.wait("the database gave no answer while vectors were made").await,
        }
    }
}
