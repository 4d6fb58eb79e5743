-- Gives each task a kind, a subject, an owner and a queue. Task ids stay the same, so results that are on their way
-- still find their tasks. SQLite cannot drop a constraint, so the tables are copied.

-- The title and description of a page that is not saved, kept for a few minutes.
CREATE TABLE new_previews (
    id          INTEGER PRIMARY KEY AUTOINCREMENT,
    owner_id    INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    url_key     BLOB NOT NULL,
    created     INTEGER NOT NULL,
    title       TEXT,
    description TEXT,
    UNIQUE (url_key, owner_id)
);
INSERT INTO new_previews (owner_id, url_key, created, title, description)
SELECT owner_id, url_key, created, title, description FROM previews;

CREATE TABLE new_tasks (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    kind          TEXT NOT NULL,
    -- The id of the row that the task works for. The kind says in which table.
    subject       INTEGER NOT NULL,
    owner_id      INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    queue         TEXT NOT NULL,
    -- Null if the worker contacts no host.
    host          TEXT,
    lane          TEXT NOT NULL,
    priority      INTEGER NOT NULL,
    created       INTEGER NOT NULL,
    due           INTEGER NOT NULL,
    sent          INTEGER,
    leased_until  INTEGER,
    attempts      INTEGER NOT NULL DEFAULT 0,
    interruptions INTEGER NOT NULL DEFAULT 0,
    -- The number of leases that expired after a worker had taken the task.
    lapses        INTEGER NOT NULL DEFAULT 0,
    url_key       BLOB NOT NULL,
    url           TEXT NOT NULL,
    html          TEXT
);
-- The id of a finished task must not be used again, or its stale result would answer a new task.
INSERT INTO sqlite_sequence (name, seq) SELECT 'new_tasks', seq FROM sqlite_sequence WHERE name = 'tasks';
-- A task with neither a bookmark nor a preview belonged to an account that was removed.
INSERT INTO new_tasks
SELECT t.id,
       CASE WHEN t.bookmark_id IS NULL THEN 'preview'
            WHEN t.host = '(browser)' THEN 'browser_page'
            WHEN t.priority = 2 THEN 'link_check'
            ELSE 'fetch' END,
       COALESCE(b.id, n.id), COALESCE(b.owner_id, n.owner_id), 'tasks.queue', NULLIF(t.host, '(browser)'),
       CASE t.lane WHEN '(browser)' THEN '(no host)' ELSE t.lane END,
       t.priority, t.created, t.due, t.sent, t.leased_until, t.attempts, t.interruptions, t.lapses, t.url_key, t.url, t.html
FROM tasks t
LEFT JOIN bookmarks b ON b.id = t.bookmark_id
LEFT JOIN previews p ON p.task_id = t.id
LEFT JOIN new_previews n ON n.url_key = p.url_key AND n.owner_id = p.owner_id
WHERE b.id IS NOT NULL OR n.id IS NOT NULL;

DROP TABLE previews;
DROP TABLE tasks;
ALTER TABLE new_previews RENAME TO previews;
ALTER TABLE new_tasks RENAME TO tasks;
CREATE INDEX previews_by_owner ON previews (owner_id, created);
CREATE UNIQUE INDEX tasks_by_subject ON tasks (subject, kind);
CREATE INDEX tasks_by_url ON tasks (url_key);
CREATE INDEX tasks_waiting ON tasks (lane, queue, priority, due, id) WHERE leased_until IS NULL;
CREATE INDEX tasks_leased ON tasks (queue, sent) WHERE leased_until IS NOT NULL;

-- For each lane of waiting tasks, a time before which none of them is due.
DROP TABLE lanes;
CREATE TABLE lanes (
    lane     TEXT NOT NULL,
    queue    TEXT NOT NULL,
    priority INTEGER NOT NULL,
    due      INTEGER NOT NULL,
    PRIMARY KEY (lane, queue, priority)
) WITHOUT ROWID;
CREATE INDEX lanes_by_due ON lanes (queue, priority, due);
INSERT INTO lanes (lane, queue, priority, due)
SELECT lane, queue, priority, MIN(due) FROM tasks WHERE leased_until IS NULL GROUP BY lane, queue, priority;
