-- Saved searches, which linkding calls bundles. A list of tags is separated by spaces; a null flag does not filter.
CREATE TABLE searches (
    id            INTEGER PRIMARY KEY AUTOINCREMENT,
    owner_id      INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    position      INTEGER NOT NULL,
    created       INTEGER NOT NULL,
    updated       INTEGER NOT NULL,
    unread        INTEGER,
    shared        INTEGER,
    name          TEXT NOT NULL,
    text          TEXT NOT NULL,
    any_tags      TEXT NOT NULL,
    all_tags      TEXT NOT NULL,
    excluded_tags TEXT NOT NULL
);
CREATE INDEX searches_by_owner ON searches (owner_id);

-- What a page that is not saved says of itself, kept for minutes. It is still to be read while it has a task.
CREATE TABLE previews (
    owner_id    INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    url_key     BLOB NOT NULL,
    task_id     INTEGER UNIQUE REFERENCES tasks ON DELETE SET NULL,
    created     INTEGER NOT NULL,
    title       TEXT,
    description TEXT,
    PRIMARY KEY (url_key, owner_id)
);
CREATE INDEX previews_by_owner ON previews (owner_id, created);
