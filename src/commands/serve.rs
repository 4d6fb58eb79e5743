//! `gistmark serve`, `gistmark api` and `gistmark worker`, which run until they are stopped.

use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use axum::serve::ListenerExt;
use futures_util::FutureExt;
use gistmark_api::{Api, OpenMode, Store};
use gistmark_queue::Broker;
use gistmark_worker::Worker;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use crate::memory;
use crate::settings::Settings;

/// How long to wait for the broker before printing the address, so that wrong credentials are reported first.
const INITIAL_BROKER_WAIT: Duration = Duration::from_secs(2);

/// Runs the api role. `gistmark serve` also passes a worker, which runs in the same process.
pub async fn api(settings: &Settings, broker: Broker, worker: Option<Worker>, stop: CancellationToken) -> Result<()> {
    let (address, database) = (settings.address()?, settings.database()?);
    let config = settings.api_config(address.ip().is_loopback())?;
    let meaning = settings.meaning_config()?;
    let listener =
        TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address} (GISTMARK_LISTEN)"))?;
    let Some(store) = stop.run_until_cancelled(Store::open(database)).await.transpose()? else { return Ok(()) };
    if cfg!(debug_assertions) {
        store.clock().advance(clock_offset()?);
    }
    if config.open_mode == OpenMode::Closed && store.open_library().await?.is_some() {
        bail!(
            "anyone who reaches {address} would get in: run `gistmark user add NAME` first, or set GISTMARK_OPEN=true"
        );
    }

    // Saves do not need the broker, so the api starts while it is unreachable. Only a refused login is fatal.
    let mut connecting = std::pin::pin!(broker.wait_until_ready().fuse());
    if let Ok(outcome) = tokio::time::timeout(INITIAL_BROKER_WAIT, &mut connecting).await {
        outcome?;
    }
    announce(listener.local_addr()?, &store);

    let api = Api::new(store.clone(), broker.clone(), config);
    let meaning = store.run_meaning(meaning);
    tokio::select! {
        outcome = run_together(api, listener, worker.map(|worker| (worker, broker.clone())), stop) => outcome?,
        Err(refusal) = connecting => return Err(refusal.into()),
        never = meaning => match never {},
        never = memory::release_periodically(Some(&store)) => match never {},
    }
    store.close().await;
    Ok(())
}

/// Returns how far a debug build advances its clock, so that end-to-end tests need not wait months for a link check.
fn clock_offset() -> Result<Duration> {
    let Ok(secs) = std::env::var("GISTMARK_CLOCK_AHEAD_SECS") else { return Ok(Duration::ZERO) };
    Ok(Duration::from_secs(secs.parse().context("GISTMARK_CLOCK_AHEAD_SECS is not valid")?))
}

/// Runs the HTTP server, the pipeline and the optional worker until `stop` is cancelled.
async fn run_together(
    api: Api,
    listener: TcpListener,
    worker: Option<(Worker, Broker)>,
    stop: CancellationToken,
) -> Result<()> {
    let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
    let routes = api.router(stop.clone()).into_make_service_with_connect_info::<std::net::SocketAddr>();
    let serving = axum::serve(listener, routes).with_graceful_shutdown(stop.clone().cancelled_owned());
    // The pipeline stops after the worker, so that it applies the worker's last results.
    let worker_ended = CancellationToken::new();
    let end_pipeline = worker_ended.clone();
    let working = async move {
        match worker {
            Some((worker, broker)) => worker.run(broker, stop).await,
            None => stop.cancelled().await,
        }
        end_pipeline.cancel();
    };
    let pipeline = async move { api.run_pipeline(worker_ended).await };
    let (served, (), ()) =
        tokio::try_join!(tokio::spawn(serving.into_future()), tokio::spawn(working), tokio::spawn(pipeline))?;
    Ok(served?)
}

fn announce(mut address: SocketAddr, store: &Store) {
    tracing::info!(%address, database = %store.location(), "serving");
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    // Keep serving even if standard output is closed.
    let _ = super::print(format!("gistmark is at http://{address}/\n"));
}

pub async fn worker(broker: Broker, worker: Worker, stop: CancellationToken) -> Result<()> {
    if stop.run_until_cancelled(broker.wait_until_ready()).await.transpose()?.is_some() {
        tracing::info!("taking tasks");
        tokio::select! {
            () = worker.run(broker, stop) => {}
            never = memory::release_periodically(None) => match never {},
        }
    }
    Ok(())
}
