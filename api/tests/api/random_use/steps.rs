//! The things that users and workers do, and what each is allowed to remove.

use std::collections::BTreeSet;
use std::time::Duration;

use gistmark_queue::Task;
use gistmark_testkit::Client;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use super::snapshot::{Row, Snapshot, words_in};
use crate::support::{TestApi, http_failure};

/// Few enough that saves, edits and restores often meet an existing bookmark, of either account.
const URLS: [&str; 5] =
    ["https://a.example/", "http://a.example/", "https://b.example/", "https://c.example/", "https://d.example/"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Action {
    Save,
    SendPage,
    EditText,
    EditUrl,
    Refresh,
    Merge,
    Unmerge,
    Delete,
    Restore,
    Purge,
    Export,
    Import,
    Succeed,
    FailForGood,
    FailForNow,
}

#[derive(Debug, Clone)]
pub struct Step {
    action: Action,
    account: usize,
    choices: [Index; 2],
}

pub fn step() -> impl Strategy<Value = Step> {
    use Action::*;
    let actions = vec![
        Save,
        Save,
        SendPage,
        SendPage,
        EditText,
        EditUrl,
        EditUrl,
        Refresh,
        Merge,
        Unmerge,
        Delete,
        Delete,
        Restore,
        Restore,
        Purge,
        Export,
        Import,
        Succeed,
        Succeed,
        Succeed,
        Succeed,
        FailForGood,
        FailForNow,
    ];
    (select(actions), 0..2_usize, any::<[Index; 2]>()).prop_map(|(action, account, choices)| Step {
        action,
        account,
        choices,
    })
}

/// What a step must have done, and what it may have done.
#[derive(Default)]
pub struct Effect {
    pub account: usize,
    pub adds: BTreeSet<String>,
    pub may_remove: BTreeSet<String>,
    pub undoes_merge: bool,
}

pub struct Run<'a> {
    app: &'a TestApi,
    pub clients: [Client; 2],
    /// Every task that was sent, with its account. Answering one does not remove it, so results come late and twice.
    tasks: Vec<(usize, Task)>,
    exports: Vec<String>,
    pub history: Vec<String>,
}

fn choose<'a>(rows: &[&'a Row], choice: Index) -> Option<&'a Row> {
    (!rows.is_empty()).then(|| *choice.get(rows))
}

impl<'a> Run<'a> {
    pub async fn start(app: &'a TestApi) -> Self {
        let clients = [app.account("ada").await, app.account("bob").await];
        Self { app, clients, tasks: Vec::new(), exports: Vec::new(), history: Vec::new() }
    }

    pub async fn take(&mut self, step: &Step, before: &[Snapshot; 2]) -> Effect {
        self.app.pass(Duration::from_secs(5));
        match step.action {
            Action::Succeed | Action::FailForGood | Action::FailForNow => self.answer(step, before).await,
            _ => self.act(step, &before[step.account]).await,
        }
    }

    async fn act(&mut self, step: &Step, before: &Snapshot) -> Effect {
        let mut effect = Effect { account: step.account, ..Effect::default() };
        let [note, tag, title, page] = ["n", "t", "h", "p"].map(|kind| format!("w{kind}{}", self.history.len()));
        let [first, second] = step.choices;
        let (url, live) = (*second.get(&URLS), before.live());
        let with_url = |url: &str| live.iter().find(|row| row.url == url);
        let (method, target, body) = match (step.action, choose(&live, first), choose(&before.trashed(), first)) {
            (Action::SendPage, ..) => {
                effect.adds.insert(page.clone());
                effect.may_remove.extend(with_url(url).into_iter().flat_map(|row| words_in(&row.browser_html)));
                ("POST", "/bookmarks".to_owned(), json!({ "url": url, "html": format!("<p>{page}") }))
            }
            (Action::EditText, Some(row), _) => {
                effect.adds.extend([note.clone(), title.clone()]);
                effect.may_remove = &words_in(&row.note) | &words_in(&row.title);
                ("PATCH", format!("/bookmarks/{}", row.id), json!({ "note": note, "title": title }))
            }
            (Action::EditUrl, Some(row), _) => ("PATCH", format!("/bookmarks/{}", row.id), json!({ "url": url })),
            (Action::Refresh, Some(row), _) => ("POST", format!("/bookmarks/{}/refresh", row.id), json!({})),
            (Action::Merge, Some(row), _) => {
                ("POST", format!("/bookmarks/{}/merge", row.id), json!({ "ids": [second.get(&live).id] }))
            }
            (Action::Unmerge, Some(row), _) => {
                effect.undoes_merge = true;
                ("POST", format!("/bookmarks/{}/unmerge", row.id), json!({}))
            }
            (Action::Delete, Some(row), _) => ("DELETE", format!("/bookmarks/{}", row.id), json!({})),
            (Action::Restore, _, Some(row)) => ("POST", format!("/bookmarks/{}/restore", row.id), json!({})),
            (Action::Purge, _, Some(row)) => {
                effect.may_remove = row.words();
                ("DELETE", format!("/bookmarks/trash/{}", row.id), json!({}))
            }
            (Action::Export, ..) => ("GET", "/bookmarks/export".to_owned(), json!({})),
            (Action::Import, ..) if !self.exports.is_empty() => (
                "POST",
                "/bookmarks/import".to_owned(),
                serde_json::from_str(first.get::<String>(&self.exports)).unwrap(),
            ),
            _ => {
                effect.adds.extend([note.clone(), tag.clone()]);
                effect.adds.extend(with_url(url).is_none().then(|| title.clone()));
                ("POST", "/bookmarks".to_owned(), json!({ "url": url, "note": note, "tags": [tag], "title": title }))
            }
        };

        let answer = self.clients[step.account].send(method, &target, body.to_string()).await;
        self.history.push(format!(
            "{}: {method} {target} {:.150} -> {}",
            step.account,
            body.to_string(),
            answer.status
        ));
        assert!(answer.status < 500, "{}", self.history.join("\n"));
        if step.action == Action::Export {
            self.exports.push(answer.text);
        }
        effect
    }

    async fn answer(&mut self, step: &Step, before: &[Snapshot; 2]) -> Effect {
        for task in self.app.take_tasks().await {
            let account =
                before.iter().position(|snapshot| snapshot.0.iter().any(|row| Some(row.id) == task.bookmark_id()));
            self.tasks.push((account.unwrap(), task));
        }
        let recent = &self.tasks[self.tasks.len().saturating_sub(4)..];
        if recent.is_empty() {
            return Effect::default();
        }
        let (account, task) = step.choices[0].get(recent);
        let text =
            task.html.as_deref().map_or(format!("fetched{}", self.history.len()), |html| html.replace("<p>", ""));
        let fields: Value = match step.action {
            Action::Succeed => json!({ "summary": text, "title": text, "text": text, "final_url": task.url }),
            Action::FailForGood => http_failure(404),
            _ => http_failure(503),
        };
        self.history.push(format!("{account}: result for {task:?}: {fields}"));
        self.app.answer(task, fields).await;

        // A page that the user sends replaces the one that the user sent before.
        let row = before[*account].0.iter().find(|row| Some(row.id) == task.bookmark_id());
        let replaced =
            row.filter(|row| task.html.as_ref() == Some(&row.browser_html) && step.action == Action::Succeed);
        let may_remove = replaced.map(|row| &row.page_words() - &words_in(&text)).unwrap_or_default();
        Effect { account: *account, may_remove, ..Effect::default() }
    }
}
