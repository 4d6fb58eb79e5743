-- The word index, which best matching reads. All of it can be made again from the bookmarks.

-- Bookmarks that have changed, or were deleted, since they were indexed. Each further change raises the version.
CREATE TABLE search_queue (
    owner_id    INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    bookmark_id INTEGER NOT NULL,
    version     INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (owner_id, bookmark_id)
) WITHOUT ROWID;
INSERT INTO search_queue (owner_id, bookmark_id) SELECT owner_id, id FROM bookmarks WHERE deleted IS NULL;

-- A random number that is replaced whenever the owner's index changes.
CREATE TABLE search_revisions (
    owner_id INTEGER PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    revision INTEGER NOT NULL
);

-- A segment indexes some of an owner's bookmarks. Its bytes never change: first the postings, then the dictionary.
CREATE TABLE search_segments (
    id             INTEGER PRIMARY KEY,
    owner_id       INTEGER NOT NULL REFERENCES users ON DELETE CASCADE,
    postings_bytes INTEGER NOT NULL,
    total_bytes    INTEGER NOT NULL,
    -- The positions of the bookmarks that have since been deleted, or indexed again in another segment.
    removed        BLOB NOT NULL
);
CREATE INDEX search_segments_by_owner ON search_segments (owner_id);

-- The bytes of the segments. A block's id is its segment's id plus its position.
CREATE TABLE search_blocks (
    id         INTEGER PRIMARY KEY,
    segment_id INTEGER NOT NULL REFERENCES search_segments ON DELETE CASCADE,
    bytes      BLOB NOT NULL
);
CREATE INDEX search_blocks_by_segment ON search_blocks (segment_id);
