-- Whether the last check reached the link's server, which shows that this machine's network worked then.
ALTER TABLE bookmarks ADD COLUMN link_answered INTEGER NOT NULL DEFAULT 0;

-- The rest is the index of what bookmarks have in common. All of it can be made again from the bookmarks.

-- Bookmarks that have changed since they were indexed.
CREATE TABLE unindexed (
    bookmark_id INTEGER PRIMARY KEY REFERENCES bookmarks ON DELETE CASCADE,
    owner_id    INTEGER NOT NULL
);
CREATE INDEX unindexed_by_owner ON unindexed (owner_id, bookmark_id);
INSERT INTO unindexed (bookmark_id, owner_id) SELECT id, owner_id FROM bookmarks;

-- Hashes of the words that a bookmark is most about.
CREATE TABLE terms (
    bookmark_id INTEGER NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    term        INTEGER NOT NULL,
    owner_id    INTEGER NOT NULL,
    weight      INTEGER NOT NULL,
    PRIMARY KEY (bookmark_id, term)
) WITHOUT ROWID;
CREATE INDEX terms_by_weight ON terms (owner_id, term, weight, bookmark_id);

-- Hashes that a bookmark's duplicates would have too: of its addresses, and of parts of its text's sketch.
CREATE TABLE marks (
    bookmark_id INTEGER NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    mark        INTEGER NOT NULL,
    owner_id    INTEGER NOT NULL,
    PRIMARY KEY (bookmark_id, mark)
) WITHOUT ROWID;
CREATE INDEX marks_by_mark ON marks (mark, owner_id, bookmark_id);

CREATE TABLE sketches (
    bookmark_id INTEGER PRIMARY KEY REFERENCES bookmarks ON DELETE CASCADE,
    sketch      BLOB NOT NULL
);

-- Likely duplicates, each pair both ways round, with the mark that brought them together.
CREATE TABLE duplicates (
    bookmark_id INTEGER NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    other_id    INTEGER NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    owner_id    INTEGER NOT NULL,
    mark        INTEGER NOT NULL,
    PRIMARY KEY (bookmark_id, other_id)
) WITHOUT ROWID;
CREATE INDEX duplicates_by_other ON duplicates (other_id);
CREATE INDEX duplicates_by_owner ON duplicates (owner_id, bookmark_id, other_id);
