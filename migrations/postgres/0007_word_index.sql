-- The word index, which best matching reads. All of it can be made again from the bookmarks.

-- Bookmarks that have changed, or were deleted, since they were indexed. Each further change raises the version.
CREATE TABLE search_queue (
    owner_id    BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    bookmark_id BIGINT NOT NULL,
    version     BIGINT NOT NULL DEFAULT 0,
    PRIMARY KEY (owner_id, bookmark_id)
);
INSERT INTO search_queue (owner_id, bookmark_id) SELECT owner_id, id FROM bookmarks WHERE deleted IS NULL;

-- A random number that is replaced whenever the owner's index changes.
CREATE TABLE search_revisions (
    owner_id BIGINT PRIMARY KEY REFERENCES users ON DELETE CASCADE,
    revision BIGINT NOT NULL
);

-- A segment indexes some of an owner's bookmarks. Its bytes never change: first the postings, then the dictionary.
CREATE TABLE search_segments (
    id             BIGINT PRIMARY KEY,
    owner_id       BIGINT NOT NULL REFERENCES users ON DELETE CASCADE,
    postings_bytes BIGINT NOT NULL,
    total_bytes    BIGINT NOT NULL,
    -- The positions of the bookmarks that have since been deleted, or indexed again in another segment.
    removed        BYTEA NOT NULL
);
CREATE INDEX search_segments_by_owner ON search_segments (owner_id);

-- The bytes of the segments. A block's id is its segment's id plus its position.
CREATE TABLE search_blocks (
    id         BIGINT PRIMARY KEY,
    segment_id BIGINT NOT NULL REFERENCES search_segments ON DELETE CASCADE,
    bytes      BYTEA NOT NULL
);
CREATE INDEX search_blocks_by_segment ON search_blocks (segment_id);
-- A block fits in a page. Postgres would otherwise try to compress it, and move it to a second table.
ALTER TABLE search_blocks ALTER COLUMN bytes SET STORAGE PLAIN;
