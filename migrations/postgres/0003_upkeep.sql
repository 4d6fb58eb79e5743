-- Whether the last check reached the link's server, which shows that this machine's network worked then.
ALTER TABLE bookmarks ADD COLUMN link_answered SMALLINT NOT NULL DEFAULT 0;

-- The rest is the index of what bookmarks have in common. All of it can be made again from the bookmarks.

-- Bookmarks that have changed since they were indexed.
CREATE TABLE unindexed (
    bookmark_id BIGINT PRIMARY KEY REFERENCES bookmarks ON DELETE CASCADE,
    owner_id    BIGINT NOT NULL
);
CREATE INDEX unindexed_by_owner ON unindexed (owner_id, bookmark_id);
INSERT INTO unindexed (bookmark_id, owner_id) SELECT id, owner_id FROM bookmarks;

-- Hashes of the words that a bookmark is most about.
CREATE TABLE terms (
    bookmark_id BIGINT NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    term        BIGINT NOT NULL,
    owner_id    BIGINT NOT NULL,
    weight      BIGINT NOT NULL,
    PRIMARY KEY (bookmark_id, term)
);
CREATE INDEX terms_by_weight ON terms (owner_id, term, weight, bookmark_id);

-- Hashes that a bookmark's duplicates would have too: of its addresses, and of parts of its text's sketch.
CREATE TABLE marks (
    bookmark_id BIGINT NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    mark        BIGINT NOT NULL,
    owner_id    BIGINT NOT NULL,
    PRIMARY KEY (bookmark_id, mark)
);
CREATE INDEX marks_by_mark ON marks (mark, owner_id, bookmark_id);

CREATE TABLE sketches (
    bookmark_id BIGINT PRIMARY KEY REFERENCES bookmarks ON DELETE CASCADE,
    sketch      BYTEA NOT NULL
);

-- Likely duplicates, each pair both ways round, with the mark that brought them together.
CREATE TABLE duplicates (
    bookmark_id BIGINT NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    other_id    BIGINT NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    owner_id    BIGINT NOT NULL,
    mark        BIGINT NOT NULL,
    PRIMARY KEY (bookmark_id, other_id)
);
CREATE INDEX duplicates_by_other ON duplicates (other_id);
CREATE INDEX duplicates_by_owner ON duplicates (owner_id, bookmark_id, other_id);
