-- Whether search by meaning is switched on in the web UI. There is one row.
CREATE TABLE meaning_choice (
    enabled INTEGER NOT NULL,
    -- Rises with each switch, which tells every process to try a failed model again.
    attempt INTEGER NOT NULL
);
INSERT INTO meaning_choice (enabled, attempt) VALUES (0, 0);

-- The rest can be made again from the bookmarks.

-- A row for each account whose bookmarks have ever been given vectors.
CREATE TABLE vector_sets (
    owner_id      INTEGER PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    -- The fingerprint of the model that makes the vectors, and when it took over.
    model         INTEGER NOT NULL,
    started       INTEGER NOT NULL,
    -- Rises with each change to the account's vectors. Those from before first_version are another model's.
    version       INTEGER NOT NULL,
    first_version INTEGER NOT NULL,
    -- Bookmarks with a higher id have not been queued yet. So saving a new bookmark writes nothing here.
    last_queued   INTEGER NOT NULL
);

CREATE TABLE vector_queue (
    bookmark_id INTEGER PRIMARY KEY REFERENCES bookmarks ON DELETE CASCADE,
    owner_id    INTEGER NOT NULL
);
CREATE INDEX vector_queue_by_owner ON vector_queue (owner_id, bookmark_id);

-- A deleted bookmark's row stays, with an empty vector, so that every process learns to drop its copy.
CREATE TABLE vectors (
    bookmark_id INTEGER PRIMARY KEY,
    owner_id    INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    version     INTEGER NOT NULL,
    text_hash   INTEGER NOT NULL,
    vector      BLOB NOT NULL
);
CREATE INDEX vectors_by_version ON vectors (owner_id, version, bookmark_id);
