//! Tests with Postgres databases that could not keep what is saved.

use gistmark_testkit::TestDatabase;
use url::Url;

use crate::installation::{Deployment, Installation};
use crate::start::assert_start_fails;

#[tokio::test]
async fn an_encoding_other_than_utf8_stops_the_start_before_any_table_is_made() {
    for encoding in ["LATIN1", "SQL_ASCII", "EUC_JP"] {
        let database =
            TestDatabase::postgres_with(&format!("TEMPLATE template0 LOCALE 'C' ENCODING '{encoding}'")).await;
        let installation = Installation::new(Deployment::Single).await.with("DATABASE_URL", &database.url);

        assert_start_fails(&installation, "serve", &format!("its encoding is {encoding}")).await;

        installation.fail(&["import", "-"], "ENCODING 'UTF8'");
        assert_eq!(database.count("SELECT count(*) FROM pg_tables WHERE schemaname = 'public'").await, 0);
    }
}

#[tokio::test]
async fn a_read_only_database_stops_the_start_and_can_be_exported() {
    for option in ["default_transaction_read_only=on", "role=pg_read_all_data"] {
        let installation = Installation::new(Deployment::Split).await;
        installation.succeed(&["import", "-"], "https://a.example/");
        let mut url = Url::parse(&installation.database.url).unwrap();
        url.query_pairs_mut().append_pair("options", &format!("-c {option}"));
        let installation = installation.with("DATABASE_URL", url);

        assert_start_fails(&installation, "api", "it is read-only").await;

        installation.fail(&["import", "-"], "it is read-only");
        assert!(installation.succeed(&["export"], "").contains("https://a.example/"));
    }
}
