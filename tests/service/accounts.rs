//! Tests of `gistmark user` and `gistmark token`, run while a server is using the same database.

use gistmark_testkit::Client;
use serde_json::json;

use crate::installation::{Deployment, Installation, in_both_deployments};

in_both_deployments!(
    accounts_are_added_changed_and_removed,
    tokens_are_made_listed_and_revoked,
    a_bad_command_fails_with_its_cause
);

fn add_user(installation: &Installation, name: &str) {
    installation.succeed(&["user", "add", name, "--password-stdin"], "correct horse\n");
}

async fn login_status(client: &Client, password: &str) -> u16 {
    client.post("/login", json!({ "name": "ada", "password": password })).await.status
}

async fn accounts_are_added_changed_and_removed(deployment: Deployment) {
    let installation = Installation::new(deployment).await;
    let running = installation.start().await;
    let client = &running.client;
    client.keep(json!({ "url": "https://tides.example/" })).await;

    add_user(&installation, "ada");
    add_user(&installation, "bob");

    client.get("/bookmarks").await.expect(401);
    assert_eq!(installation.succeed(&["user", "list"], ""), "ada\nbob\n");
    assert_eq!(login_status(client, "correct horse").await, 204);
    installation.succeed(&["user", "password", "ada", "--password-stdin"], " neap and spring \r\n");
    assert_eq!(login_status(client, "correct horse").await, 401);
    assert_eq!(login_status(client, " neap and spring ").await, 204);

    let refusal = installation.run(&["user", "remove", "ada"], "");
    assert!(!refusal.status.success() && String::from_utf8_lossy(&refusal.stderr).contains("--yes"), "{refusal:?}");
    installation.succeed(&["user", "remove", "ada", "--yes"], "");
    installation.succeed(&["user", "remove", "bob"], "");
    assert_eq!(installation.succeed(&["user", "list"], ""), "");
    client.get("/bookmarks").await.expect(401);
}

async fn tokens_are_made_listed_and_revoked(deployment: Deployment) {
    let installation = Installation::new(deployment).await;
    add_user(&installation, "ada");
    let running = installation.start().await;

    let printed = installation.succeed(&["token", "create", "ada", "--label", "phone"], "");

    let token = printed.strip_suffix('\n').unwrap();
    assert!(token.len() == 40 && token.chars().all(|c| c.is_ascii_hexdigit()), "{printed:?}");
    let phone = running.client.with("authorization", &format!("Token {token}"));
    phone.get("/api/bookmarks/").await.expect(200);
    let listed = installation.succeed(&["token", "list", "ada"], "");
    assert!(listed.starts_with("1\t") && listed.ends_with("\tphone\n"), "{listed:?}");
    installation.succeed(&["token", "revoke", "ada", "1"], "");
    phone.get("/api/bookmarks/").await.expect(401);
    assert!(!running.processes[0].output().contains(token));
}

async fn a_bad_command_fails_with_its_cause(deployment: Deployment) {
    let installation = Installation::new(deployment).await;
    add_user(&installation, "ada");

    for (command, input, cause) in [
        ("user add ada --password-stdin", "correct horse", "already an account"),
        ("user add bob --password-stdin", "short", "at least 8"),
        ("user add ../bob --password-stdin", "correct horse", "a name starts with"),
        ("user add bob", "", "--password-stdin"),
        ("token create bob", "", "no account named `bob`"),
        ("token revoke ada 7", "", "no token with id 7"),
    ] {
        let output = installation.run(&Vec::from_iter(command.split(' ')), input);
        assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
    assert_eq!(installation.succeed(&["user", "list"], ""), "ada\n");
}
