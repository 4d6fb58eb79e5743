//! The connections and other state that a function instance keeps between invocations.

use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use axum::Router;
use gistmark_api::{Api, Location, MeaningSwitch, Store};
use gistmark_queue::Broker;
use gistmark_worker::Worker;
use tokio::sync::OnceCell;
use tokio::time::{Instant, timeout};
use tokio_util::sync::CancellationToken;

use crate::settings::Settings;

/// Lambda allows ten seconds for initialisation. If the database is slower than this, the first invocation opens it.
const START_TIMEOUT: Duration = Duration::from_secs(5);
/// After a longer freeze, all connections are replaced. A frozen process sends no heartbeats, so the broker or a NAT
/// gateway may have dropped them silently, and detecting that takes much longer than reconnecting.
const LONGEST_TRUSTED_FREEZE: Duration = Duration::from_secs(15);
/// How long to wait before a freeze for database connections to finish their rollbacks and release their locks.
const SETTLE_TIMEOUT: Duration = Duration::from_millis(250);
/// Limits how long a save is delayed when the broker is down.
const DISPATCH_TIMEOUT: Duration = Duration::from_secs(4);
const NEEDS_POSTGRES: &str = "DATABASE_URL must name a Postgres database: a Lambda function cannot keep files";

/// Each part is set up when it is first needed, so the worker's function needs no database.
pub struct Services<'a> {
    pub broker: Broker,
    pub queue_prefix: String,
    settings: &'a Settings,
    web: OnceCell<Web>,
    worker: OnceCell<Worker>,
    /// Wall-clock time, because a monotonic clock may stop while the process is frozen.
    frozen_at: SystemTime,
}

/// The api role.
pub struct Web {
    pub api: Api,
    pub router: Router,
    store: Store,
}

impl<'a> Services<'a> {
    pub async fn start(settings: &'a Settings) -> Result<Self> {
        let services = Self {
            broker: settings.required_rabbitmq()?,
            queue_prefix: settings.queue_prefix().parse()?.unwrap_or_default(),
            settings,
            web: OnceCell::new(),
            worker: OnceCell::new(),
            frozen_at: SystemTime::now(),
        };
        if settings.database_url().parse::<Location>()?.is_some() {
            timeout(START_TIMEOUT, services.web()).await.ok().transpose()?;
        }
        Ok(services)
    }

    /// Returns the api role, opening the database on first use. Keeps waiting while the database is unreachable.
    pub async fn web(&self) -> Result<&Web> {
        let open = async || {
            let config = self.settings.api_config(false)?;
            if matches!(self.settings.meaning().parse()?, Some(MeaningSwitch::On(_))) {
                tracing::warn!("GISTMARK_MEANING is ignored: a Lambda function does no background work");
            }
            let location = self.settings.database_url().parse()?.filter(Location::is_postgres);
            let store = Store::open(location.context(NEEDS_POSTGRES)?).await?;
            let api = Api::new(store.clone(), self.broker.clone(), config);
            Ok(Web { router: api.router(CancellationToken::new()), api, store })
        };
        self.web.get_or_try_init(open).await
    }

    pub async fn worker(&self) -> Result<&Worker> {
        self.worker.get_or_try_init(async || self.settings.worker()).await
    }

    /// Discards the connections if the process was frozen for too long to trust them.
    pub async fn thaw(&self) {
        if self.frozen_at.elapsed().is_ok_and(|frozen_for| frozen_for < LONGEST_TRUSTED_FREEZE) {
            return;
        }
        self.broker.forget_connection().await;
        if let Some(web) = self.web.get() {
            web.store.forget_connections();
        }
    }

    pub async fn prepare_to_freeze(&mut self) {
        if let Some(web) = self.web.get() {
            let _ = timeout(SETTLE_TIMEOUT, web.store.settle()).await;
        }
        self.frozen_at = SystemTime::now();
    }
}

impl Web {
    /// Publishes the tasks that are due after a write. A failure is only logged, because the write is already
    /// committed and the next scheduled run will send them.
    pub async fn publish_due_tasks(&self, deadline: Instant) {
        let time = DISPATCH_TIMEOUT.min(deadline - Instant::now());
        match timeout(time, self.api.dispatch_and_leave()).await {
            Ok(Ok(())) => {}
            Ok(Err(error)) => tracing::warn!("tasks will be sent by the next scheduled run: {error}"),
            Err(_) => tracing::warn!("tasks will be sent by the next scheduled run: there was no time to send them"),
        }
    }
}
