//! Graceful shutdown on SIGTERM and Ctrl-C.

use std::io;
use std::time::Duration;

use tokio_util::sync::CancellationToken;

/// Shorter than the ten seconds that Docker allows. Work that is unfinished by then is resumed at the next start.
const GRACE_PERIOD: Duration = Duration::from_secs(8);

/// Runs `work`, and cancels its token on the first signal. Abandons it after the grace period or on a second signal.
pub async fn run(work: impl AsyncFnOnce(CancellationToken) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut signals = Signals::listen()?;
    let stop = CancellationToken::new();
    let forced_stop = async {
        signals.next().await;
        tracing::info!("stopping");
        stop.cancel();
        let _ = tokio::time::timeout(GRACE_PERIOD, signals.next()).await;
    };
    tokio::select! {
        outcome = work(stop.clone()) => outcome,
        () = forced_stop => Ok(()),
    }
}

#[cfg(unix)]
struct Signals([tokio::signal::unix::Signal; 2]);

#[cfg(unix)]
impl Signals {
    fn listen() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        Ok(Self([signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?]))
    }

    async fn next(&mut self) {
        let [terminate, interrupt] = &mut self.0;
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    }
}

#[cfg(windows)]
struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    fn listen() -> io::Result<Self> {
        tokio::signal::windows::ctrl_c().map(Self)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}
