//! `gistmark mcp`, which serves an assistant on standard input and output.

use std::time::Duration;

use anyhow::{Context, Result};
use gistmark_api::{Api, Config, Store};
use gistmark_queue::Broker;
use tokio_util::sync::CancellationToken;

use super::database::{Need, library, with_store};
use crate::cli::Owner;
use crate::settings::Settings;
use crate::{memory, shutdown};

/// A client kills a server that does not exit soon after its input ends. Unfinished pages wait for the next start.
const WORKER_GRACE_PERIOD: Duration = Duration::from_secs(1);

pub async fn run(settings: &Settings, owner: Owner) -> Result<()> {
    // With RabbitMQ, only the workers fetch. Link checks are left to a server, whose settings may turn them off.
    let worker = if settings.rabbitmq()?.is_none() { Some(settings.worker()?) } else { None };
    let config = Config { recheck_interval: None, ..settings.api_config(true)? };
    let meaning = settings.meaning_config()?;
    with_store(settings, Need::Create, async |store: &Store| {
        let (library, broker) = (library(store, owner).await?, Broker::in_process());
        let api = Api::new(store.clone(), broker.clone(), config);
        shutdown::run(async |stop| {
            let (client_left, worker_ended) = (CancellationToken::new(), CancellationToken::new());
            let fetches = worker.is_some();
            let serving = async {
                let _guard = client_left.drop_guard_ref();
                Api::serve_mcp(library, tokio::io::stdin(), tokio::io::stdout(), stop).await
            };
            let working = async {
                let _guard = worker_ended.drop_guard_ref();
                let running = worker.map(|worker| {
                    let stop = client_left.clone();
                    tokio::spawn(async move { worker.run(broker, stop).await })
                });
                client_left.cancelled().await;
                if let Some(running) = running {
                    let _ = tokio::time::timeout(WORKER_GRACE_PERIOD, running).await;
                }
            };
            let pipeline = api.run_standby_pipeline(fetches, worker_ended.clone());
            let together = Box::pin(async { tokio::join!(serving, working, pipeline) });
            tokio::select! {
                (served, (), ()) = together => served.context("the MCP client failed"),
                never = store.run_meaning(meaning) => match never {},
                never = memory::release_periodically(Some(store)) => match never {},
            }
        })
        .await
    })
    .await
}
