//! Tests with Postgres behind a real PgBouncer.

use futures_util::future::join_all;
use gistmark_testkit::{Client, Pooler, Process, Proxy, Site};
use serde_json::json;
use url::Url;

use crate::installation::{Deployment, Installation, articles};
use crate::start::assert_start_fails;

/// Has fewer server connections than gistmark has clients, and gives each transaction the next one.
const TRANSACTION_MODE: &str = "pool_mode = transaction\ndefault_pool_size = 3\nserver_round_robin = 1";

async fn behind_pooler(settings: &str) -> (Installation, Pooler) {
    let installation = Installation::new(Deployment::Split).await;
    let pooler = Pooler::before(&installation.database.url, settings).await;
    (installation.with("DATABASE_URL", &pooler.url), pooler)
}

async fn save_edit_and_find(client: &Client, site: &Site, number: usize) {
    let path = client.save(&site.url(&format!("/about/topic{number}"))).await;
    client.patch(&path, json!({ "tags": ["sea"], "note": "茶" })).await.expect(200);
    assert_eq!(client.settled(&path).await["title"], format!("About topic{number}"));
    assert_eq!(client.list(&format!("/bookmarks?q=%22topic{number}%22&tag=sea")).await.len(), 1);
    for part in ["content", "related", "suggested-tags"] {
        client.get(&format!("{path}/{part}")).await.expect(200);
    }
}

/// Starts two api processes at once on an empty database, and uses both at once.
async fn everything_works(installation: &Installation) {
    let site = Site::serve(articles()).await;
    let processes = ["api", "api", "worker"].map(|role| installation.spawn(role));
    let clients = [processes[0].client().await, processes[1].client().await];
    installation.succeed(&["user", "add", "ada", "--password-stdin"], "correct horse\n");
    let token = format!("Bearer {}", installation.succeed(&["token", "create", "ada"], "").trim());
    let clients = clients.map(|client| client.with("authorization", &token));

    let mut events = clients[0].events().await;
    clients[1].keep(json!({ "url": "https://a.example/" })).await;
    assert_eq!(events.next().await.unwrap()["type"], "created");

    join_all((10..16).map(|number| save_edit_and_find(&clients[number % 2], &site, number))).await;

    assert!(installation.succeed(&["export", "--format", "csv"], "").contains("About topic15"));
    for process in &processes {
        assert!(!process.output().contains("ERROR") && !process.output().contains("WARN"));
    }
}

#[tokio::test]
async fn the_default_configuration_works() {
    let (installation, _pooler) = behind_pooler("").await;
    everything_works(&installation).await;
}

#[tokio::test]
async fn transaction_mode_works() {
    let (installation, _pooler) = behind_pooler(TRANSACTION_MODE).await;
    everything_works(&installation).await;
}

#[tokio::test]
async fn nothing_is_left_on_a_shared_server_connection() {
    let (installation, pooler) = behind_pooler("pool_mode = transaction\ndefault_pool_size = 1").await;
    everything_works(&installation).await;

    let leftovers = "SELECT name FROM pg_prepared_statements
        UNION ALL SELECT pg_listening_channels()
        UNION ALL SELECT locktype FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()
        UNION ALL SELECT name FROM pg_settings WHERE source = 'session'
            AND name NOT IN ('application_name', 'client_encoding', 'DateStyle', 'TimeZone')";
    assert_eq!(pooler.texts(leftovers).await, [""; 0]);
}

#[tokio::test]
async fn transactions_have_gistmarks_settings_with_and_without_a_pooler() {
    let direct = Installation::new(Deployment::Split).await;
    let (pooled, _pooler) = behind_pooler(TRANSACTION_MODE).await;
    for (installation, prepares_statements) in [(direct, true), (pooled, false)] {
        installation.succeed(&["import", "-"], "https://a.example/");
        let record_settings = "CREATE TABLE seen (settings text);
            CREATE FUNCTION record() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                INSERT INTO seen SELECT concat_ws(' ', current_setting('enable_seqscan'),
                    current_setting('synchronous_commit'), EXISTS (SELECT FROM pg_prepared_statements)::text);
                RETURN NULL;
            END $$;
            CREATE TRIGGER record AFTER INSERT ON bookmarks EXECUTE FUNCTION record()";
        installation.database.execute(record_settings).await;

        installation.succeed(&["import", "-"], "https://b.example/");

        assert_eq!(installation.database.texts("SELECT * FROM seen").await, [format!("off on {prepares_statements}")]);
    }
}

#[tokio::test]
async fn a_refusal_stops_the_start_with_its_cause() {
    let (installation, pooler) = behind_pooler("").await;
    let mut url = Url::parse(&pooler.url).unwrap();
    url.set_password(Some("hushhush")).unwrap();
    let installation = installation.with("DATABASE_URL", url);
    assert_start_fails(&installation, "api", "password authentication failed").await;

    let installation = installation.with("DATABASE_URL", format!("{}_mistyped", pooler.url));
    assert_start_fails(&installation, "api", "no such database").await;

    let (installation, _pooler) = behind_pooler("pool_mode = statement").await;
    assert_start_fails(&installation, "api", "set its pool_mode to transaction").await;
}

#[tokio::test]
async fn a_server_that_is_down_behind_the_pooler_is_waited_for() {
    let installation = Installation::new(Deployment::Split).await;
    let server = Proxy::before(&installation.database.url).await;
    server.cut();
    let pooler = Pooler::before(&server.url, "server_login_retry = 1\nclient_login_timeout = 1").await;

    let api = Process::spawn(&mut installation.command(&["api", "--database-url", &pooler.url]));
    api.wait_for_output("waiting for it").await;

    server.restore();

    api.client().await.keep(json!({ "url": "https://a.example/" })).await;
}
