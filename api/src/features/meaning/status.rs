//! Reports how search by meaning is doing, and switches it on and off.

use serde::Serialize;
use utoipa::ToSchema;

use super::state::{Phase, Progress, State};
use super::{MeaningSwitch, queue};
use crate::db::sql;
use crate::{Error, Library, Result, Store};

#[derive(Debug, Serialize, ToSchema)]
pub(crate) struct MeaningStatus {
    enabled: bool,
    /// Whether the server's settings decide, so that it cannot be switched here.
    fixed: bool,
    /// The model's name on Hugging Face, or its folder.
    model: String,
    /// `off`, `downloading`, `loading`, `ready` or `failed`, in the process that answers.
    state: &'static str,
    /// How much of the model has arrived, while it is downloading.
    downloaded_bytes: u64,
    /// The model's size, while it is downloading and once that is known.
    total_bytes: Option<u64>,
    /// Why the state is `failed`.
    failure: Option<String>,
    /// The caller's bookmarks that the model has read.
    embedded: i64,
    /// The caller's bookmarks that the model has yet to read.
    waiting: i64,
}

pub(crate) async fn status(library: &Library) -> Result<MeaningStatus> {
    let state = State::of(&library.store);
    let phase = current_phase(&state, &library.store).await?;
    let waiting = waiting_in(&phase, library).await?;
    let embedded = match phase {
        Phase::Ready(_) => (queue::count_bookmarks(library).await? - waiting).max(0),
        _ => 0,
    };
    let progress = if let Phase::Downloading(progress) = phase { progress } else { Progress::default() };
    let (name, failure) = match phase {
        Phase::Off => ("off", None),
        Phase::Downloading(_) => ("downloading", None),
        Phase::Loading => ("loading", None),
        Phase::Ready(_) => ("ready", None),
        Phase::Failed { message, .. } => ("failed", Some(message)),
    };
    Ok(MeaningStatus {
        enabled: name != "off",
        fixed: *state.switch() != MeaningSwitch::Chosen,
        model: state.switch().model().to_string(),
        state: name,
        downloaded_bytes: progress.downloaded,
        total_bytes: progress.total,
        failure,
        embedded,
        waiting,
    })
}

/// Returns how many bookmarks wait for a vector. None do while search by meaning is off or has failed.
pub(crate) async fn waiting(library: &Library) -> Result<i64> {
    waiting_in(&current_phase(&State::of(&library.store), &library.store).await?, library).await
}

/// Switches search by meaning on or off in every process. Switching it on again retries a failure.
pub(crate) async fn set_enabled(store: &Store, enabled: bool) -> Result<()> {
    let state = State::of(store);
    if state.config.get().is_none() {
        return Err(Error::Conflict("this server cannot run a model for search by meaning".to_owned()));
    }
    if *state.switch() != MeaningSwitch::Chosen {
        return Err(Error::Conflict("GISTMARK_MEANING is set on the server, so only that can change this".to_owned()));
    }
    store.execute(sql!("UPDATE meaning_choice SET enabled = ?, attempt = attempt + 1", enabled)).await?;
    state.switched.notify_one();
    Ok(())
}

/// Returns the phase that this process is in, or is about to enter because the switch has changed.
async fn current_phase(state: &State, store: &Store) -> Result<Phase> {
    let choice = state.choice(store).await?;
    let next = match state.phase() {
        Phase::Off if choice.enabled => Phase::Loading,
        Phase::Off => return Ok(Phase::Off),
        _ if !choice.enabled => Phase::Off,
        Phase::Failed { attempt, .. } if attempt != choice.attempt => Phase::Loading,
        phase => return Ok(phase),
    };
    state.switched.notify_one();
    Ok(next)
}

async fn waiting_in(phase: &Phase, library: &Library) -> Result<i64> {
    match phase {
        Phase::Off | Phase::Failed { .. } => Ok(0),
        // Stored vectors are of no use until the model can read a query.
        Phase::Downloading(_) | Phase::Loading => queue::count_bookmarks(library).await,
        Phase::Ready(loaded) => queue::count_waiting(library, loaded).await,
    }
}
