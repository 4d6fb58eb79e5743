//! An empty database that is gone when the test ends.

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
    place: Place,
}

enum Place {
    Folder { _folder: TempDir },
    Postgres { name: String },
}

impl TestDatabase {
    pub async fn new(engine: Engine) -> Self {
        if engine == Engine::Sqlite {
            let folder = TempDir::new().unwrap();
            let url = format!("sqlite://{}", folder.path().join("gistmark.db").display());
            return Self { url, place: Place::Folder { _folder: folder } };
        }
        let name = format!("gistmark_test_{}", crate::unique_name());
        administer(format!("CREATE DATABASE {name}")).await;
        let mut url = Url::parse(&server_url()).unwrap();
        url.set_path(&name);
        Self { url: url.into(), place: Place::Postgres { name } }
    }

    /// Runs statements behind the product's back, to set a scene that it would not make itself.
    pub async fn execute(&self, statements: &str) {
        sqlx::any::install_default_drivers();
        let mut connection = sqlx::AnyConnection::connect(&self.url).await.unwrap();
        sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut connection).await.unwrap();
        connection.close().await.unwrap();
    }

    /// The one text column of a query, to see what is really stored.
    pub async fn texts(&self, query: &str) -> Vec<String> {
        sqlx::any::install_default_drivers();
        let mut connection = sqlx::AnyConnection::connect(&self.url).await.unwrap();
        sqlx::query_scalar(AssertSqlSafe(query)).fetch_all(&mut connection).await.unwrap()
    }
}

impl Drop for TestDatabase {
    fn drop(&mut self) {
        if let Place::Postgres { name } = &self.place {
            crate::clean_up(administer(format!("DROP DATABASE {name} WITH (FORCE)")));
        }
    }
}

fn server_url() -> String {
    std::env::var("TEST_DATABASE_URL").unwrap_or_else(|_| "postgres://postgres@127.0.0.1/postgres".to_owned())
}

async fn administer(statement: String) {
    let connected = PgConnection::connect(&server_url()).await;
    let mut connection = connected.expect("no Postgres at TEST_DATABASE_URL; scripts/test starts one");
    sqlx::query(AssertSqlSafe(statement)).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}
