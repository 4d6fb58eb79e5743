//! The roles that run until they are stopped.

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

/// Long enough for a broker that is there to refuse before the address is announced.
const BROKER_HEAD_START: Duration = Duration::from_secs(2);

/// The api role, with a worker beside it for `gistmark serve`.
pub async fn api(settings: &Settings, broker: Broker, worker: Option<Worker>, stop: CancellationToken) -> Result<()> {
    let (address, database) = (settings.address()?, settings.database()?);
    let config = settings.api_config(address.ip().is_loopback())?;
    let listener =
        TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address} (GISTMARK_LISTEN)"))?;
    let Some(store) = stop.run_until_cancelled(Store::open(database)).await.transpose()? else { return Ok(()) };
    if cfg!(debug_assertions) {
        store.clock().advance(time_ahead()?);
    }
    if config.open_mode == OpenMode::Closed && store.open_library().await?.is_some() {
        bail!(
            "anyone who reaches {address} would get in: run `gistmark user add NAME` first, or set GISTMARK_OPEN=true"
        );
    }

    // Saves go on without the broker, so only its refusal ends the start.
    let mut connecting = std::pin::pin!(broker.wait_until_ready().fuse());
    if let Ok(outcome) = tokio::time::timeout(BROKER_HEAD_START, &mut connecting).await {
        outcome?;
    }
    announce(listener.local_addr()?, &store);

    let api = Api::new(store.clone(), broker.clone(), config);
    tokio::select! {
        outcome = run_together(api, listener, worker.map(|worker| (worker, broker.clone())), stop) => outcome?,
        Err(refusal) = connecting => return Err(refusal.into()),
        never = memory::keep_giving_back(Some(&store)) => match never {},
    }
    store.close().await;
    Ok(())
}

/// How far a debug build sets its clock forward, so that a test of the whole service need not wait for months.
fn time_ahead() -> Result<Duration> {
    let Ok(secs) = std::env::var("GISTMARK_CLOCK_AHEAD_SECS") else { return Ok(Duration::ZERO) };
    Ok(Duration::from_secs(secs.parse().context("GISTMARK_CLOCK_AHEAD_SECS is not valid")?))
}

async fn run_together(
    api: Api,
    listener: TcpListener,
    worker: Option<(Worker, Broker)>,
    stop: CancellationToken,
) -> Result<()> {
    let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
    let serving =
        axum::serve(listener, api.router(stop.clone())).with_graceful_shutdown(stop.clone().cancelled_owned());
    // The pipeline outlasts the worker, to take its last results.
    let worker_ended = CancellationToken::new();
    let ending = worker_ended.clone();
    let working = async move {
        match worker {
            Some((worker, broker)) => worker.run(broker, stop).await,
            None => stop.cancelled().await,
        }
        ending.cancel();
    };
    let piping = async move { api.run_pipeline(worker_ended).await };
    let (served, (), ()) =
        tokio::try_join!(tokio::spawn(serving.into_future()), tokio::spawn(working), tokio::spawn(piping))?;
    Ok(served?)
}

fn announce(mut address: SocketAddr, store: &Store) {
    tracing::info!(%address, database = %store.location(), "serving");
    if address.ip().is_unspecified() {
        address.set_ip(Ipv4Addr::LOCALHOST.into());
    }
    // A closed standard output is no reason not to serve.
    let _ = super::print(format!("gistmark is at http://{address}/\n"));
}

pub async fn worker(broker: Broker, worker: Worker, stop: CancellationToken) -> Result<()> {
    if stop.run_until_cancelled(broker.wait_until_ready()).await.transpose()?.is_some() {
        tracing::info!("taking tasks");
        tokio::select! {
            () = worker.run(broker, stop) => {}
            never = memory::keep_giving_back(None) => match never {},
        }
    }
    Ok(())
}
