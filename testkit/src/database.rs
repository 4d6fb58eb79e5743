//! An empty database that is deleted when the test ends.

use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tempfile::TempDir;
use url::Url;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Sqlite,
    Postgres,
}

/// Turns each `async fn name(engine: Engine)` into two tests, one for each database.
#[macro_export]
macro_rules! on_both_databases {
    ($($name:ident),+ $(,)?) => {$(
        mod $name {
            #[tokio::test]
            async fn sqlite() {
                super::$name($crate::Engine::Sqlite).await;
            }

            #[tokio::test]
            async fn postgres() {
                super::$name($crate::Engine::Postgres).await;
            }
        }
    )+};
}

pub struct TestDatabase {
    /// A value for `DATABASE_URL`.
    pub url: String,
    storage: Storage,
}

enum Storage {
    Folder { _folder: TempDir },
    Postgres { name: String },
}

impl TestDatabase {
    pub async fn new(engine: Engine) -> Self {
        if engine == Engine::Sqlite {
            let folder = TempDir::new().unwrap();
            let url = format!("sqlite://{}", folder.path().join("gistmark.db").display());
            return Self { url, storage: Storage::Folder { _folder: folder } };
        }
        Self::postgres_with("").await
    }

    /// Creates a Postgres database with these options of `CREATE DATABASE`.
    pub async fn postgres_with(options: &str) -> Self {
        let name = format!("gistmark_test_{}", crate::unique_name());
        execute_on_server(format!("CREATE DATABASE {name} {options}")).await;
        let mut url = Url::parse(&server_url()).unwrap();
        url.set_path(&name);
        Self { url: url.into(), storage: Storage::Postgres { name } }
    }

    /// Runs SQL directly, to set up a state that the API cannot produce.
    pub async fn execute(&self, statements: &str) {
        let mut connection = self.connect().await;
        sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut connection).await.unwrap();
        connection.close().await.unwrap();
    }

    /// Runs a query with one text column, and returns its values.
    pub async fn texts(&self, query: &str) -> Vec<String> {
        sqlx::query_scalar(AssertSqlSafe(query)).fetch_all(&mut self.connect().await).await.unwrap()
    }

    /// Runs a statement in a transaction that stays open, with its locks, until the returned value is dropped.
    pub async fn hold(&self, statement: &str) -> impl Sized + use<> {
        let mut connection = self.connect().await;
        sqlx::raw_sql(AssertSqlSafe(format!("BEGIN; {statement}"))).execute(&mut connection).await.unwrap();
        connection
    }

    /// Runs a query that selects one integer, and returns it.
    pub async fn count(&self, query: &'static str) -> i64 {
        let mut connection = self.connect().await;
        let count = sqlx::query_scalar(query).fetch_one(&mut connection).await.unwrap();
        connection.close().await.unwrap();
        count
    }

    /// Panics if SQLite finds its file damaged. Postgres has no such check.
    pub async fn assert_intact(&self) {
        if matches!(self.storage, Storage::Folder { .. }) {
            assert_eq!(self.texts("PRAGMA integrity_check").await, ["ok"]);
        }
    }

    async fn connect(&self) -> sqlx::AnyConnection {
        sqlx::any::install_default_drivers();
        sqlx::AnyConnection::connect(&self.url).await.unwrap()
    }
}

impl Drop for TestDatabase {
    fn drop(&mut self) {
        if let Storage::Postgres { name } = &self.storage {
            crate::clean_up(execute_on_server(format!("DROP DATABASE {name} WITH (FORCE)")));
        }
    }
}

fn server_url() -> String {
    std::env::var("TEST_DATABASE_URL").unwrap_or_else(|_| "postgres://postgres@127.0.0.1/postgres".to_owned())
}

async fn execute_on_server(statement: String) {
    let connected = PgConnection::connect(&server_url()).await;
    let mut connection = connected.expect("no Postgres at TEST_DATABASE_URL; scripts/test starts one");
    sqlx::query(AssertSqlSafe(statement)).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}
