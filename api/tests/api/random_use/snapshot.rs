//! What one account has stored, read from the database, since the API shows no articles in the trash.

use std::collections::BTreeSet;

use gistmark_testkit::Client;

use super::steps::Effect;
use crate::support::TestApi;

#[derive(Debug, PartialEq)]
pub struct Snapshot(pub Vec<Row>);

#[derive(Debug, PartialEq)]
pub struct Row {
    pub id: i64,
    pub is_deleted: bool,
    pub url: String,
    pub status: String,
    pub title: String,
    pub note: String,
    pub tags: String,
    pub article: String,
    pub browser_html: String,
    task_count: String,
    /// The other columns that a result or an edit can change.
    rest: String,
}

/// Returns the words in `text` that a user typed or sent. They start with `w`; those of fetched pages do not.
pub fn words_in(text: &str) -> BTreeSet<String> {
    let words = text.split(|c: char| !c.is_alphanumeric());
    words.filter(|word| word.starts_with('w')).map(str::to_owned).collect()
}

impl Row {
    pub fn words(&self) -> BTreeSet<String> {
        [&self.title, &self.note, &self.tags, &self.article, &self.browser_html]
            .into_iter()
            .flat_map(|text| words_in(text))
            .collect()
    }

    pub fn page_words(&self) -> BTreeSet<String> {
        &words_in(&self.article) | &words_in(&self.browser_html)
    }
}

impl Snapshot {
    pub async fn take(app: &TestApi, account: usize) -> Self {
        let query = format!(
            "SELECT concat_ws('|', id, COALESCE(deleted, 0), url, status, COALESCE(title, '') || ' ', note || ' ', tags,
                COALESCE((SELECT text FROM contents WHERE bookmark_id = id), '') || ' ',
                COALESCE((SELECT html FROM browser_html WHERE bookmark_id = id), '') || ' ',
                (SELECT COUNT(*) FROM tasks WHERE subject = bookmarks.id AND kind <> 'link_check'),
                updated, summary, page_title, final_url, failure_code, link_state, link_checked)
             FROM bookmarks WHERE owner_id = {} ORDER BY id",
            account + 1,
        );
        let row = |line: String| {
            let mut columns = line.splitn(11, '|').map(|column| column.trim().to_owned());
            let mut next = || columns.next().unwrap();
            Row {
                id: next().parse().unwrap(),
                is_deleted: next() != "0",
                url: next(),
                status: next(),
                title: next(),
                note: next(),
                tags: next(),
                article: next(),
                browser_html: next(),
                task_count: next(),
                rest: next(),
            }
        };
        Self(app.database.texts(&query).await.into_iter().map(row).collect())
    }

    pub fn words(&self) -> BTreeSet<String> {
        self.0.iter().flat_map(Row::words).collect()
    }

    pub fn live(&self) -> Vec<&Row> {
        self.0.iter().filter(|row| !row.is_deleted).collect()
    }

    pub fn trashed(&self) -> Vec<&Row> {
        self.0.iter().filter(|row| row.is_deleted).collect()
    }

    /// Checks that articles stay, that exactly the pending bookmarks have tasks, and that search agrees with the rows.
    pub async fn check_against(&self, before: &Self, effect: &Effect, client: &Client, history: &str) {
        for row in &self.0 {
            let had_article = before.0.iter().any(|old| old.id == row.id && !old.article.is_empty());
            assert!(
                !had_article || !row.article.is_empty() || effect.undoes_merge,
                "{row:?} lost its article:\n{history}"
            );
            let needs_task = row.status == "pending" && !row.is_deleted;
            assert_eq!(row.task_count, if needs_task { "1" } else { "0" }, "{row:?}:\n{history}");
        }
        for row in self.0.iter().filter(|row| !before.0.contains(row)) {
            let indexed = [&row.title, &row.note, &row.tags, &row.article].into_iter().flat_map(|text| words_in(text));
            let search: String = indexed.map(|word| format!("%22{word}%22+")).collect();
            let found = client.list(&format!("/bookmarks?q={search}")).await;
            assert_eq!(found.iter().any(|one| one["id"] == row.id), !row.is_deleted, "{row:?}:\n{history}");
        }
    }
}
