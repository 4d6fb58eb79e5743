//! Tests of backing up, moving to Postgres, and opening a database from a newer version.

use std::cell::Cell;
use std::path::Path;

use gistmark_testkit::{Process, Site};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::installation::{Deployment, Installation, articles, in_both_deployments};

in_both_deployments!(a_database_from_a_newer_version_is_refused_untouched);

const NEWER_SCHEMA: &str = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
    SELECT 9999, 'from the future', success, checksum, 0 FROM _sqlx_migrations WHERE version = 1";

fn sqlite_file(installation: &Installation) -> Option<&Path> {
    installation.database.url.strip_prefix("sqlite://").map(Path::new)
}

#[tokio::test]
async fn a_backup_made_during_saves_contains_all_earlier_saves() {
    let (installation, restored) =
        (Installation::new(Deployment::Single).await, Installation::new(Deployment::Single).await);
    let running = installation.start().await;
    let saved = Cell::new(0);
    let save = async || {
        running.client.keep(json!({ "url": format!("https://a.example/{}", saved.get()), "tags": ["tea"] })).await;
        saved.set(saved.get() + 1);
    };
    while saved.get() < 50 {
        save().await;
    }

    let file = sqlite_file(&restored).unwrap().to_str().unwrap();
    let mut backup = Process::spawn(&mut installation.command(&["backup", file]));
    while backup.is_running() {
        save().await;
    }

    assert!(backup.exit().await.success());
    restored.database.assert_intact().await;
    let copy = restored.start().await;
    let urls = copy.client.column("/bookmarks?sort=oldest&tag=tea", "url").await;
    assert!((50..=saved.get()).contains(&urls.len()));
    assert_eq!(urls, running.client.column("/bookmarks?sort=oldest", "url").await[..urls.len()]);
    copy.client.keep(json!({ "url": "https://a.example/afterwards" })).await;
}

#[tokio::test]
async fn a_backup_neither_creates_the_database_nor_overwrites_a_file() {
    let (installation, folder) = (Installation::new(Deployment::Single).await, TempDir::new().unwrap());
    let file = folder.path().join("copy.db");
    let backup = ["backup", file.to_str().unwrap()];

    installation.fail(&backup, "there is no database at");
    assert!(!file.exists() && !sqlite_file(&installation).unwrap().exists());

    installation.succeed(&["import", "-"], "https://a.example/");
    std::fs::write(&file, "precious").unwrap();
    installation.fail(&backup, "exists already");
    assert_eq!(std::fs::read_to_string(&file).unwrap(), "precious");

    installation.with("DATABASE_URL", "postgres://127.0.0.1:1/none").fail(&backup, "pg_dump");
}

#[tokio::test]
async fn a_backup_does_not_migrate_the_database() {
    let (installation, copy) =
        (Installation::new(Deployment::Single).await, Installation::new(Deployment::Single).await);
    std::fs::File::create(sqlite_file(&installation).unwrap()).unwrap();
    installation.database.execute("CREATE TABLE of_an_older_version (id INTEGER)").await;

    installation.succeed(&["backup", sqlite_file(&copy).unwrap().to_str().unwrap()], "");

    for database in [&installation.database, &copy.database] {
        assert_eq!(database.count("SELECT COUNT(*) FROM sqlite_schema").await, 1);
    }
}

#[tokio::test]
async fn export_and_import_move_a_library_from_sqlite_to_postgres() {
    let site = Site::serve(articles()).await;
    let (old, new) = (Installation::new(Deployment::Single).await, Installation::new(Deployment::Split).await);
    let before = old.start().await;
    let read = before.client.save(&site.url("/about/tides")).await;
    before.client.settled(&read).await;
    before
        .client
        .patch(&read, json!({ "note": "two\nlines", "tags": ["sea", "茶"], "unread": true }))
        .await
        .expect(200);
    before.client.settled(&before.client.save(&site.url("/gone")).await).await;
    before.client.keep(json!({ "url": "https://bücher.example/#a", "title": "Mine", "archived": true })).await;
    let export = old.succeed(&["export", "--format", "json"], "");

    new.succeed(&["import", "-"], &export);

    let api = new.spawn("api");
    let after = api.client().await;
    assert_eq!(new.succeed(&["export", "--format", "json"], ""), export);
    let portable = |mut bookmark: Value| {
        bookmark.as_object_mut().unwrap().retain(|field, _| field != "id" && field != "_links");
        bookmark
    };
    for list in ["/bookmarks", "/bookmarks?q=centenary", "/bookmarks?tag=sea"] {
        let [was, is] = [before.client.list(list).await, after.list(list).await];
        assert!(!was.is_empty(), "{list}");
        assert_eq!(Vec::from_iter(is.into_iter().map(portable)), Vec::from_iter(was.into_iter().map(portable)));
    }
}

async fn a_database_from_a_newer_version_is_refused_untouched(deployment: Deployment) {
    let installation = Installation::new(deployment).await;
    installation.succeed(&["import", "-"], "https://a.example/");
    let export = installation.succeed(&["export"], "");
    installation.database.execute(NEWER_SCHEMA).await;
    let bytes = || sqlite_file(&installation).map(|file| std::fs::read(file).unwrap());
    let before = bytes();

    for command in ["serve", "export"] {
        installation.fail(&[command], "written by a newer gistmark (schema 9999)");
    }

    assert!(bytes() == before);
    installation.database.execute("DELETE FROM _sqlx_migrations WHERE version = 9999").await;
    assert_eq!(installation.succeed(&["export"], ""), export);
}
