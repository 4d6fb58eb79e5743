//! Accounts, logins and tokens.

use std::time::Duration;

use gistmark_api::{Config, OpenMode};
use gistmark_testkit::{Answer, Client, Engine, on_both_databases};
use serde_json::json;

use crate::support::{DAY, PASSWORD, TestApi, config_without_host_limits, pick};

on_both_databases!(
    the_first_account_takes_over_and_ends_open_mode_at_once,
    open_mode_does_not_return_when_every_account_is_removed,
    a_server_that_is_not_open_waits_for_its_first_account,
    a_login_lasts_until_its_logout_or_ninety_days,
    the_cookie_is_out_of_reach_of_scripts_and_other_sites,
    no_secret_is_stored_as_it_is_sent,
    a_revoked_token_is_refused_and_its_stream_ends,
    credentials_hold_on_every_api_process,
    failed_logins_are_slowed_down,
    another_site_cannot_write_with_the_cookie,
    a_new_password_ends_every_other_login,
    a_browser_is_sent_to_log_in_and_back,
);

async fn try_login(client: &Client, name: &str, password: &str) -> Answer {
    client.post("/login", json!({ "name": name, "password": password })).await
}

/// `name=value`, of a new login of Ada's.
async fn cookie(client: &Client) -> String {
    let answer = try_login(client, "ada", PASSWORD).await;
    answer.expect(204);
    answer.header("set-cookie").split(';').next().unwrap().to_owned()
}

async fn browser(client: &Client) -> Client {
    client.with("cookie", &format!("theme=dark; {}", cookie(client).await))
}

async fn the_first_account_takes_over_and_ends_open_mode_at_once(engine: Engine) {
    let app = TestApi::start(engine).await;
    let other = app.another_process().await;
    app.client.keep(json!({ "url": "https://tides.example/" })).await;
    let mut stream = other.client.events().await;

    let (ada, bob) = (app.account("ada").await, app.account("bob").await);

    other.client.get("/bookmarks").await.expect_problem(401, "log in");
    assert_eq!(stream.next().await, None);
    assert_eq!(ada.column("/bookmarks", "url").await, ["https://tides.example/"]);
    assert!(bob.list("/bookmarks").await.is_empty());
}

async fn open_mode_does_not_return_when_every_account_is_removed(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    ada.save("https://tides.example/").await;

    app.store.library_of("ada").await.unwrap().remove_account().await.unwrap();

    ada.get("/bookmarks").await.expect_problem(401, "revoked");
    app.another_process().await.client.get("/bookmarks").await.expect(401);
    assert!(app.take_tasks().await.is_empty());
    assert!(app.account("ada").await.list("/bookmarks?q=tides").await.is_empty());
}

async fn a_server_that_is_not_open_waits_for_its_first_account(engine: Engine) {
    let app =
        TestApi::with_config(engine, Config { open_mode: OpenMode::Closed, ..config_without_host_limits() }).await;
    app.client.get("/bookmarks").await.expect_problem(403, "gistmark user add");

    let ada = app.account("ada").await;

    ada.with("host", "links.example").with("x-forwarded-for", "192.0.2.1").get("/bookmarks").await.expect(200);
}

async fn a_login_lasts_until_its_logout_or_ninety_days(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;
    let (laptop, phone) = (browser(&app.client).await, browser(&app.client).await);
    assert_eq!(laptop.get("/account").await.expect(200)["name"], "ada");

    let logout = laptop.send("POST", "/logout", "").await;

    assert!(logout.header("set-cookie").starts_with("gistmark_login=; Path=/; Max-Age=0;"), "{logout:?}");
    laptop.get("/account").await.expect_problem(401, "log in again");
    app.pass(89 * DAY);
    phone.get("/account").await.expect(200);
    app.pass(2 * DAY);
    phone.get("/account").await.expect(401);
}

async fn the_cookie_is_out_of_reach_of_scripts_and_other_sites(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;
    let attributes = async |client: &Client| {
        try_login(client, "ada", PASSWORD).await.header("set-cookie").split_once("; ").unwrap().1.to_owned()
    };

    let usual = "Path=/; Max-Age=7776000; HttpOnly; SameSite=Lax";
    assert_eq!(attributes(&app.client).await, usual);
    assert_eq!(attributes(&app.client.with("x-forwarded-proto", "https")).await, format!("{usual}; Secure"));
}

async fn no_secret_is_stored_as_it_is_sent(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    let token = ada.post("/account/tokens", json!({})).await.expect(201)["token"].as_str().unwrap().to_owned();
    let login = cookie(&app.client).await.split_once('=').unwrap().1.to_owned();

    let hex = if engine == Engine::Sqlite { "lower(hex(hash))" } else { "encode(hash, 'hex')" };
    let stored = app.database.texts(&format!("SELECT {hex} || label FROM credentials")).await.concat();
    let passwords = app.database.texts("SELECT password_hash FROM users").await;

    for secret in [&token, &login] {
        assert!(!stored.contains(secret) && !stored.contains(&hex::encode(secret)));
    }
    assert!(stored.contains(&hex::encode(<sha2::Sha256 as sha2::Digest>::digest(&token))));
    assert!(passwords[0].starts_with("$argon2id$"), "{passwords:?}");
    assert!(!ada.get("/account/tokens").await.text.contains(&token));
    // A token is not accepted as a cookie, nor a cookie as a token.
    app.client.with("cookie", &format!("gistmark_login={token}")).get("/account").await.expect(401);
    app.client.with("authorization", &format!("Bearer {login}")).get("/account").await.expect(401);
}

async fn a_revoked_token_is_refused_and_its_stream_ends(engine: Engine) {
    let app = TestApi::start(engine).await;
    let ada = app.account("ada").await;
    let token = ada.post("/account/tokens", json!({ "label": " phone " })).await.expect(201);
    let phone = app.client.with("authorization", &format!("bEaReR {}", token["token"].as_str().unwrap()));
    let mut stream = phone.events().await;
    let listed = ada.get("/account/tokens").await.expect(200);
    assert_eq!(pick(&listed["_embedded"]["tokens"][1], "id label token"), json!([token["id"], "phone", null]));

    ada.delete(&format!("/account/tokens/{}", token["id"])).await.expect(204);

    ada.keep(json!({ "url": "https://tides.example/" })).await;
    assert_eq!(stream.next().await, None);
    phone.get("/bookmarks").await.expect_problem(401, "revoked");
}

async fn credentials_hold_on_every_api_process(engine: Engine) {
    let app = TestApi::start(engine).await;
    let other = app.another_process().await;
    let (mut script, mut laptop) = (app.account("ada").await, browser(&app.client).await);
    let here = laptop.clone();

    for client in [&mut script, &mut laptop] {
        client.base.clone_from(&other.client.base);
        assert_eq!(client.get("/account").await.expect(200)["name"], "ada");
    }

    here.send("POST", "/logout", "").await.expect(204);
    here.with("cookie", &cookie(&app.client).await).delete("/account/tokens/1").await.expect(204);
    for client in [script, laptop] {
        client.get("/account").await.expect(401);
    }
}

async fn failed_logins_are_slowed_down(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;
    // An unknown name is throttled too, so that responses do not reveal which names exist.
    for name in ["nobody", "ada"] {
        let mut failures = 0;
        let refusal = loop {
            match try_login(&app.client, name, "a wrong guess").await {
                answer if answer.status == 429 && answer.header("retry-after").parse::<u64>().unwrap() > 200 => {
                    break answer;
                }
                answer if answer.status == 429 => {
                    app.pass(Duration::from_secs(answer.header("retry-after").parse().unwrap()));
                }
                answer => {
                    answer.expect_problem(401, "the name or the password is wrong");
                    failures += 1;
                }
            }
            assert!(failures < 20, "the wait does not grow");
        };
        refusal.expect_problem(429, "too many failed logins");
        assert!(failures > 5, "a few slips must cost nothing");
    }

    try_login(&app.another_process().await.client, "ada", PASSWORD).await.expect(429);
    app.pass(Duration::from_secs(301));
    try_login(&app.client, "ada", PASSWORD).await.expect(204);
    try_login(&app.client, "ada", "a wrong guess").await.expect(401);
}

async fn another_site_cannot_write_with_the_cookie(engine: Engine) {
    let app = TestApi::start(engine).await;
    let (script, laptop) = (app.account("ada").await, browser(&app.client).await);
    let link = json!({ "url": "https://tides.example/" });

    for (header, value) in [("origin", "https://evil.example"), ("origin", "null"), ("sec-fetch-site", "cross-site")] {
        for path in ["/bookmarks", "/api/bookmarks/", "/logout"] {
            laptop.with(header, value).post(path, link.clone()).await.expect(403);
        }
        try_login(&app.client.with(header, value), "ada", PASSWORD).await.expect_problem(403, "foreign Origin");
    }

    assert!(laptop.list("/bookmarks").await.is_empty());
    laptop.with("origin", &app.client.base).post("/bookmarks", link.clone()).await.expect(201);
    script.with("origin", "https://elsewhere.example").post("/bookmarks", link).await.expect(200);
}

async fn a_new_password_ends_every_other_login(engine: Engine) {
    let app = TestApi::start(engine).await;
    let script = app.account("ada").await;
    let (laptop, phone) = (browser(&app.client).await, browser(&app.client).await);
    let change = async |current, new| laptop.post("/account/password", json!({ "current": current, "new": new })).await;
    change("a wrong guess", "neap and spring").await.expect_problem(422, "current password");
    change(PASSWORD, "short").await.expect_problem(422, "at least 8");
    phone.get("/account").await.expect(200);

    change(PASSWORD, "neap and spring").await.expect(204);

    for (client, status) in [(&laptop, 200), (&script, 200), (&phone, 401)] {
        client.get("/account").await.expect(status);
    }
    try_login(&app.client, "ada", PASSWORD).await.expect(401);
    try_login(&app.client, "ada", "neap and spring").await.expect(204);
}

async fn a_browser_is_sent_to_log_in_and_back(engine: Engine) {
    let app = TestApi::start(engine).await;
    app.account("ada").await;

    let answer = app.client.with("accept", "text/html").get("/bookmarks?q=tide").await;

    let login = format!("{}/login?next=bookmarks%3Fq%3Dtide", app.client.base);
    assert_eq!((answer.status, answer.header("location")), (303, &*login));
    assert!(app.client.get(&login).await.header("content-type").starts_with("text/html"));
}
