//! Connections to Postgres, made directly or through a connection pooler such as PgBouncer.
//!
//! A pooler may run each transaction on another server connection, which it shares with other clients. So behind a
//! pooler nothing outlasts a transaction: there are no named statements, no session settings and no `LISTEN`.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};
use sqlx::{ConnectOptions, Connection as _, Executor, PgConnection, PgPool, Row};
use tokio::sync::OnceCell;

use super::location::Target;
use super::pool::{self, Pool};
use super::{Connection, Location, sql};

/// A connection that was idle for longer than this is pinged before use.
const TRUSTED_IDLE: Duration = Duration::from_millis(250);
/// A connection that does not answer the ping in this time is replaced. After a failover it would never answer.
const PING_DEADLINE: Duration = Duration::from_secs(2);
const PROBE_AFTER: Duration = Duration::from_millis(250);

/// Returns the statements that apply gistmark's settings, for the session or only for the transaction.
///
/// The time-out frees the locks of a process whose machine has vanished. Sequential scans are off because a plan that
/// was made for an empty table is cached, and would read the whole table after an import. Commits must wait for the
/// disk even where the server's default says otherwise; a stricter setting is kept.
macro_rules! settings {
    (is_local: $is_local:literal) => {
        concat!(
            "SELECT set_config(name, value, ",
            $is_local,
            ") FROM (VALUES
                ('idle_in_transaction_session_timeout', '60s'), ('client_min_messages', 'warning'), ('jit', 'off'),
                ('enable_seqscan', 'off'),
                ('synchronous_commit', coalesce(nullif(current_setting('synchronous_commit'), 'off'), 'on'))
            ) AS settings (name, value)"
        )
    };
}

/// How connections reach the server.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Route {
    Direct,
    /// Through a pooler in any mode. A client cannot tell session mode from transaction mode.
    Pooler,
}

impl Route {
    /// Every connection sends these four settings when it starts, and the server records where each came from. A
    /// pooler starts its server connections by itself, and applies a client's settings later with `SET`.
    async fn detect(connection: &mut PgConnection) -> sqlx::Result<Self> {
        let query = "SELECT count(*) = 4 FROM pg_settings WHERE source = 'client'
                     AND name IN ('application_name', 'client_encoding', 'DateStyle', 'TimeZone')";
        Ok(if connection.fetch_one(query).await?.try_get(0)? { Self::Direct } else { Self::Pooler })
    }

    /// Returns the statements that begin a transaction.
    pub fn begin(self) -> &'static str {
        match self {
            Self::Direct => "BEGIN",
            Self::Pooler => concat!("BEGIN; ", settings!(is_local: true)),
        }
    }
}

/// The route, which the first connection detects for all later ones.
#[derive(Clone, Default)]
pub(super) struct KnownRoute(Arc<OnceCell<Route>>);

impl KnownRoute {
    /// Returns false until the first connection has been made.
    pub fn is_pooler(&self) -> bool {
        self.0.get() == Some(&Route::Pooler)
    }

    /// Makes the pool's first connection, if the route is not known yet. That connection stays in the pool and serves
    /// the first request, which on Lambda is waiting already.
    pub async fn get(&self, pool: &PgPool) -> sqlx::Result<Route> {
        loop {
            if let Some(route) = self.0.get() {
                return Ok(*route);
            }
            let options = pool.connect_options();
            let mut connection = tokio::select! {
                connection = pool.acquire() => connection?,
                Err(cause) = self.probe(&options) => return Err(cause),
            };
            // Dropping it would return it in the background, and the caller would open a second one meanwhile.
            connection.return_to_pool().await;
        }
    }

    /// A pool retries without reporting its errors. When it is slow, this connects outside the pool to learn why.
    async fn probe(&self, options: &PgConnectOptions) -> sqlx::Result<()> {
        tokio::time::sleep(PROBE_AFTER).await;
        let mut connection = options.connect().await?;
        self.configure(&mut connection).await?;
        connection.close().await
    }

    async fn configure(&self, connection: &mut PgConnection) -> sqlx::Result<()> {
        if *self.0.get_or_try_init(|| Route::detect(connection)).await? == Route::Direct {
            connection.execute(settings!(is_local: false)).await?;
        }
        Ok(())
    }
}

/// Parses a `postgres://` URL.
pub(super) fn options(url: &str) -> sqlx::Result<PgConnectOptions> {
    // PgBouncer refuses the parameter `extra_float_digits` by default, and gistmark stores no floats.
    let options = url.parse::<PgConnectOptions>()?.extra_float_digits(None).disable_statement_logging();
    Ok(if options.get_application_name().is_some() { options } else { options.application_name("gistmark") })
}

pub(super) fn pool(options: &PgConnectOptions, route: &KnownRoute, size: u32, deadline: Duration) -> Pool {
    let for_new_connections = route.clone();
    let pool = pool::options(size, deadline)
        .after_connect(move |connection: &mut PgConnection, _| {
            let route = for_new_connections.clone();
            Box::pin(async move { route.configure(connection).await })
        })
        .before_acquire(|connection: &mut PgConnection, state| {
            Box::pin(async move {
                if state.idle_for > TRUSTED_IDLE {
                    tokio::time::timeout(PING_DEADLINE, connection.ping()).await.map_err(io::Error::from)??;
                }
                Ok(true)
            })
        });
    Pool::Postgres(pool.connect_lazy_with(options.clone()), route.clone())
}

/// What the server says of the database.
pub(super) struct Survey {
    pub has_schema: bool,
    /// Why gistmark could not store bookmarks there, if it could not.
    pub obstacle: Option<String>,
}

pub(super) async fn survey(connection: &mut Connection) -> sqlx::Result<Survey> {
    let query = sql!(
        "SELECT to_regclass('_sqlx_migrations') IS NOT NULL, current_setting('server_encoding'), pg_is_in_recovery(),
             current_setting('transaction_read_only') = 'on',
             EXISTS (SELECT FROM unnest(ARRAY['INSERT', 'UPDATE', 'DELETE']) AS privilege
                     WHERE NOT has_table_privilege(to_regclass('bookmarks'), privilege))"
    );
    let (has_schema, encoding, is_replica, is_read_only, lacks_privileges): (bool, String, bool, bool, bool) =
        query.one(connection).await?;
    let obstacle = if encoding != "UTF8" {
        Some(format!(
            "its encoding is {encoding}, which cannot hold the text of every page; use a database that was created \
             with ENCODING 'UTF8'"
        ))
    } else if is_replica {
        Some("the server is a read-only replica; name the primary in DATABASE_URL".to_owned())
    } else if is_read_only {
        Some("it is read-only, because default_transaction_read_only is on".to_owned())
    } else {
        lacks_privileges.then(|| "it is read-only for this user, who may not write to the table bookmarks".to_owned())
    };
    Ok(Survey { has_schema, obstacle })
}

/// Opens a connection for notifications. Returns `None` on SQLite and behind a pooler, which cannot deliver them.
pub(crate) async fn listener(location: &Location) -> sqlx::Result<Option<PgListener>> {
    let Target::Server(options) = &location.target else { return Ok(None) };
    let pool = PgPoolOptions::new().max_connections(1).max_lifetime(None).idle_timeout(None);
    let pool = pool.connect_with(PgConnectOptions::clone(options)).await?;
    let route = Route::detect(&mut *pool.acquire().await?).await?;
    if route == Route::Pooler {
        tracing::info!("the database is behind a connection pooler; polling for other processes' changes");
        pool.close().await;
        return Ok(None);
    }
    PgListener::connect_with(&pool).await.map(Some)
}
