//! Stopping on SIGTERM and Ctrl-C.

use std::io;
use std::time::Duration;

use tokio_util::sync::CancellationToken;

/// Within the ten seconds that Docker allows. Whatever is unfinished by then is safe to take up again.
const GRACE: Duration = Duration::from_secs(8);

/// Runs `work`, cancelling the token that it is given at the first signal. It then has a few seconds to end.
pub async fn run(work: impl AsyncFnOnce(CancellationToken) -> anyhow::Result<()>) -> anyhow::Result<()> {
    let mut signals = Signals::listen()?;
    let stop = CancellationToken::new();
    let out_of_patience = async {
        signals.next().await;
        tracing::info!("stopping");
        stop.cancel();
        let _ = tokio::time::timeout(GRACE, signals.next()).await;
    };
    tokio::select! {
        outcome = work(stop.clone()) => outcome,
        () = out_of_patience => Ok(()),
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
