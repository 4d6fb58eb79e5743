//! What one instance of a function keeps from one invocation to the next.

use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use axum::Router;
use gistmark_api::{Api, Location, Store};
use gistmark_queue::Broker;
use gistmark_worker::Worker;
use tokio::sync::OnceCell;
use tokio::time::{Instant, timeout};
use tokio_util::sync::CancellationToken;

use crate::settings::Settings;

/// Lambda gives a start ten seconds. A database that takes longer is left to the first invocation.
const TIME_TO_START: Duration = Duration::from_secs(5);
/// A frozen process sends no heartbeats. After this long, a broker or a NAT gateway may have dropped its connections
/// without a word, and finding that out takes far longer than connecting anew.
const LONGEST_TRUSTED_FREEZE: Duration = Duration::from_secs(15);
const TIME_TO_SETTLE: Duration = Duration::from_millis(250);
/// A save does not wait for a broker that is away.
const TIME_TO_DISPATCH: Duration = Duration::from_secs(4);
const NEEDS_POSTGRES: &str = "DATABASE_URL must name a Postgres database: a function's files do not last";

/// Each part is set up when it is first needed, so the worker's function needs no database.
pub struct Services<'a> {
    pub broker: Broker,
    pub queue_prefix: String,
    settings: &'a Settings,
    web: OnceCell<Web>,
    worker: OnceCell<Worker>,
    /// By the wall clock, which goes on whatever is done to the process.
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
            timeout(TIME_TO_START, services.web()).await.ok().transpose()?;
        }
        Ok(services)
    }

    /// Waits for as long as the database is only unreachable.
    pub async fn web(&self) -> Result<&Web> {
        let open = async || {
            let config = self.settings.api_config(false)?;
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
            let _ = timeout(TIME_TO_SETTLE, web.store.settle()).await;
        }
        self.frozen_at = SystemTime::now();
    }
}

impl Web {
    /// Publishes what a change has made due. The change is safe already, so a failure is left to the schedule.
    pub async fn publish_due_tasks(&self, deadline: Instant) {
        let time = TIME_TO_DISPATCH.min(deadline - Instant::now());
        match timeout(time, self.api.dispatch_and_leave()).await {
            Ok(Ok(())) => {}
            Ok(Err(error)) => tracing::warn!("tasks are left to the schedule: {error}"),
            Err(_) => tracing::warn!("tasks are left to the schedule: there was no time to send them"),
        }
    }
}
