use std::process::Stdio;
use std::sync::Arc;

use axum::Router;
use axum::response::Html;
use axum::routing::get;
use gistmark_testkit::{Site, article};
use tokio::sync::Notify;

use crate::{as_stdin, json_lines, summarize};

fn serving(html: String) -> Router {
    Router::new().fallback(async || Html(html))
}

#[tokio::test]
async fn json_has_a_line_for_each_source_in_order() {
    let second_was_asked = Arc::new(Notify::new());
    let (waiter, notifier) = (second_was_asked.clone(), second_was_asked);
    let first = async move || {
        waiter.notified().await;
        Html(article("tides"))
    };
    let second = async move || {
        notifier.notify_one();
        Html(article("herons"))
    };
    let site = Site::serve(Router::new().route("/first", get(first)).route("/second", get(second))).await;
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("saved.page"), article("moss")).unwrap();
    let sources = [&site.url("/first"), &format!("{}/second", site.address), "saved.page", "-"];

    let mut command = summarize(&["--json"]);
    let output = command.args(sources).current_dir(&folder).stdin(as_stdin(article("rain").as_bytes())).output();
    let output = output.await.unwrap();

    assert!(output.status.success());
    let lines = json_lines(&output);
    assert_eq!(lines.len(), 4);
    for ((line, source), topic) in lines.iter().zip(sources).zip(["tides", "herons", "moss", "rain"]) {
        let mut fields: Vec<_> = line.as_object().unwrap().keys().collect();
        fields.sort();
        assert_eq!(fields, ["description", "language", "points", "source", "summary", "text", "title"]);
        assert_eq!([&line["source"], &line["title"], &line["language"]], [source, &format!("About {topic}"), "en"]);
        assert!(line["summary"].as_str().unwrap().contains(topic));
    }
}

#[tokio::test]
async fn a_failure_takes_its_line_and_sets_the_exit_code() {
    let site = Site::serve(Router::new()).await;
    let mut command = summarize(&["--json", "missing.html", &site.url("/gone"), ".", "-"]);
    let output = command.stdin(as_stdin(article("rain").as_bytes())).output().await.unwrap();
    let lines = json_lines(&output);
    assert_eq!(output.status.code(), Some(1));
    for (line, code) in lines.iter().zip(["unreadable", "http", "unreadable"]) {
        assert_eq!((line["failure"]["code"].as_str(), line.as_object().unwrap().len()), (Some(code), 2));
    }
    assert_eq!(lines[3]["title"], "About rain");
}

#[tokio::test]
async fn a_person_gets_title_and_summary_and_failures_apart() {
    let site = Site::serve(serving(article("tides").replace("About", "\x1b[2JAbout"))).await;
    let output = summarize(&[&site.url("/"), "missing.html"]).output().await.unwrap();
    let (stdout, stderr) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    let [title, source, summary, ""] = stdout.lines().collect::<Vec<_>>()[..] else { panic!("{stdout}") };
    assert!(title.ends_with("About tides") && !title.contains('\x1b'));
    assert!(source == site.url("/") && summary.contains("tides"));
    assert!(stderr.starts_with("missing.html: the file cannot be read"), "{stderr}");
}

#[tokio::test]
async fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = summarize(&["--json", "-"]);
    command.stdin(as_stdin(article("rain").as_bytes())).stdout(writer).stderr(Stdio::piped());
    let output = command.spawn().unwrap().wait_with_output().await.unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[tokio::test]
async fn the_environments_proxies_are_ignored() {
    let (site, proxy) = (Site::serve(serving(article("tides"))).await, Site::serve(serving(article("spies"))).await);
    let mut command = summarize(&["--json", &site.url("/")]);
    command.envs(["http_proxy", "HTTP_PROXY", "ALL_PROXY"].map(|name| (name, proxy.url("/"))));
    let output = command.env_remove("no_proxy").env_remove("NO_PROXY").output().await.unwrap();
    assert_eq!(json_lines(&output)[0]["title"], "About tides");
}

#[tokio::test]
async fn a_machine_without_certificates_or_a_temporary_folder_can_still_fetch() {
    let site = Site::serve(serving(format!("<!--{}-->{}", "x".repeat(1 << 20), article("tides")))).await;
    let folder = tempfile::tempdir().unwrap();
    let mut command = summarize(&["--json", &site.url("/")]);
    command.envs(["SSL_CERT_FILE", "SSL_CERT_DIR", "TMPDIR"].map(|name| (name, folder.path().join("missing"))));
    assert_eq!(json_lines(&command.output().await.unwrap())[0]["title"], "About tides");
}

#[tokio::test]
async fn the_points_of_a_list_are_printed_under_its_summary() {
    let entry = |(number, name)| format!("<h2>{number}. {name}</h2><p>The harbour is calm in every wind.</p>");
    let page = format!("<title>3 best harbours</title>{}", [(1, "Tern"), (2, "Gull"), (3, "Seal")].map(entry).concat());
    let output = summarize(&["--json", "-"]).stdin(as_stdin(page.as_bytes())).output().await.unwrap();
    assert_eq!(json_lines(&output)[0]["points"], serde_json::json!(["Tern", "Gull", "Seal"]));
    let output = summarize(&["-"]).stdin(as_stdin(page.as_bytes())).output().await.unwrap();
    assert!(output.stdout.ends_with(b"\n- Tern\n- Gull\n- Seal\n"), "{output:?}");
}
