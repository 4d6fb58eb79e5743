//! Tests of `gistmark import` and `gistmark export`.

use gistmark_testkit::Site;
use serde_json::{Value, json};

use crate::installation::{Deployment, Installation, articles, in_both_deployments};

in_both_deployments!(a_running_server_fetches_what_the_command_imported);

async fn a_running_server_fetches_what_the_command_imported(deployment: Deployment) {
    let (site, installation) = (Site::serve(articles()).await, Installation::new(deployment).await);
    let running = installation.start().await;
    let mut events = running.client.events().await;
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("url,title\n{},\nftp://a.example/,Old", site.url("/about/moths"))).unwrap();

    let report: Value =
        serde_json::from_str(&installation.succeed(&["import", file.path().to_str().unwrap()], "")).unwrap();

    assert_eq!((&report["imported"], &report["skipped_count"]), (&json!(1), &json!(1)));
    assert_eq!(events.next().await.unwrap()["type"], "created");
    assert_eq!(running.client.settled("/bookmarks/1").await["title"], "About moths");
    assert!(installation.succeed(&["export", "--format", "html"], "").contains(">About moths</A>"));
}

#[tokio::test]
async fn with_several_accounts_one_must_be_named() {
    let installation = Installation::new(Deployment::Single).await;
    for name in ["one", "two"] {
        installation.succeed(&["user", "add", name, "--password-stdin"], "correct horse\n");
    }
    let refused = installation.run(&["export"], "");
    assert!(!refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains("--user"));

    installation.succeed(&["import", "-", "--scrape=false", "--user", "two"], "https://a.example/");

    let has_the_link =
        |name| installation.succeed(&["export", "--format", "csv", "--user", name], "").contains("a.example");
    assert_eq!(["one", "two"].map(has_the_link), [false, true]);
}
