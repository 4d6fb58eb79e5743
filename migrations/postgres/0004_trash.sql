-- A deleted bookmark now keeps its row, and with it every row that refers to it. It has a time in `deleted`, and the
-- indexes that lists are read from leave it out.
ALTER TABLE bookmarks ADD COLUMN deleted BIGINT;
CREATE INDEX bookmarks_in_trash ON bookmarks (owner_id, deleted, id) WHERE deleted IS NOT NULL;

DROP INDEX bookmarks_by_url;
CREATE UNIQUE INDEX bookmarks_by_url ON bookmarks (url_key, owner_id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_created;
CREATE INDEX bookmarks_by_created ON bookmarks (owner_id, created, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_updated;
CREATE INDEX bookmarks_by_updated ON bookmarks (owner_id, updated, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_title;
CREATE INDEX bookmarks_by_title ON bookmarks (owner_id, title_key, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_status;
CREATE INDEX bookmarks_by_status ON bookmarks (owner_id, status, created, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_link;
CREATE INDEX bookmarks_by_link ON bookmarks (owner_id, link_state, created, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_unread;
CREATE INDEX bookmarks_by_unread ON bookmarks (owner_id, unread, created, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_by_archived;
CREATE INDEX bookmarks_by_archived ON bookmarks (owner_id, archived, created, id) WHERE deleted IS NULL;
DROP INDEX bookmarks_shared;
CREATE INDEX bookmarks_shared ON bookmarks (owner_id, created, id) WHERE shared = 1 AND deleted IS NULL;
DROP INDEX bookmarks_untagged;
CREATE INDEX bookmarks_untagged ON bookmarks (owner_id, created, id) WHERE tags = '[]' AND deleted IS NULL;
DROP INDEX bookmarks_by_check;
CREATE INDEX bookmarks_by_check ON bookmarks (link_checked) WHERE link_checked IS NOT NULL AND deleted IS NULL;
DROP INDEX bookmarks_in_doubt;
CREATE INDEX bookmarks_in_doubt ON bookmarks (link_checked) WHERE link_doubts > 0 AND deleted IS NULL;

-- HTML that a user's browser sent and that no worker has read yet. It is kept here, and not only in its task, so that it
-- outlasts a task that fails or is cancelled.
CREATE TABLE browser_html (
    bookmark_id BIGINT PRIMARY KEY REFERENCES bookmarks ON DELETE CASCADE,
    html        TEXT NOT NULL
);
INSERT INTO browser_html (bookmark_id, html) SELECT subject, html FROM tasks WHERE kind = 'browser_page';

-- What is needed to undo a merge, whose other bookmarks were moved to the trash at the time `deletion`.
CREATE TABLE merges (
    bookmark_id  BIGINT NOT NULL REFERENCES bookmarks ON DELETE CASCADE,
    deletion     BIGINT NOT NULL,
    -- A JSON array of the other bookmarks' ids.
    merged_ids   TEXT NOT NULL,
    -- The bookmark before and after the merge, each as an entry of the JSON export.
    entry_before TEXT NOT NULL,
    entry_after  TEXT NOT NULL,
    PRIMARY KEY (bookmark_id, deletion)
);
CREATE INDEX merges_by_deletion ON merges (deletion);

-- The old trash held each bookmark as an entry of the JSON export. The two keys are computed when one is restored.
ALTER TABLE trash ALTER COLUMN entry TYPE jsonb USING entry::jsonb;
INSERT INTO bookmarks (
    id, owner_id, deleted, url_key, title_key, link_doubts, link_answered, created, updated, link_checked,
    unread, archived, shared, url, tags, title, description, note, status, link_state, failure_code,
    failure_message, link_moved_to, page_title, page_description, summary, language, site_name, author,
    published, media_type, final_url, canonical_url, reading_minutes, summary_written, from_browser, has_content
)
SELECT bookmark_id,
       owner_id,
       deleted,
       '',
       '',
       0,
       0,
       EXTRACT(epoch FROM (entry #>> '{created}')::timestamptz) * 1000000,
       EXTRACT(epoch FROM (entry #>> '{updated}')::timestamptz) * 1000000,
       EXTRACT(epoch FROM (entry #>> '{fetch,link_checked}')::timestamptz) * 1000000,
       (entry #>> '{unread}')::boolean::int,
       (entry #>> '{archived}')::boolean::int,
       (entry #>> '{shared}')::boolean::int,
       entry #>> '{url}',
       entry #>> '{tags}',
       entry #>> '{title}',
       entry #>> '{description}',
       entry #>> '{note}',
       entry #>> '{fetch,status}',
       entry #>> '{fetch,link_state}',
       entry #>> '{fetch,failure_code}',
       entry #>> '{fetch,failure_message}',
       entry #>> '{fetch,moved_to}',
       entry #>> '{page,title}',
       entry #>> '{page,description}',
       entry #>> '{page,summary}',
       entry #>> '{page,language}',
       entry #>> '{page,site_name}',
       entry #>> '{page,author}',
       entry #>> '{page,published}',
       entry #>> '{page,media_type}',
       entry #>> '{page,final_url}',
       entry #>> '{page,canonical_url}',
       (entry #>> '{page,reading_minutes}')::bigint,
       (entry #>> '{page,summary_written}')::boolean::int,
       (entry #>> '{page,from_browser}')::boolean::int,
       (entry #>> '{page,text}' IS NOT NULL)::int
FROM trash;
INSERT INTO contents (bookmark_id, text, html)
SELECT bookmark_id, entry #>> '{page,text}', entry #>> '{page,html}' FROM trash WHERE entry #>> '{page,text}' IS NOT NULL;
INSERT INTO browser_html (bookmark_id, html)
SELECT bookmark_id, entry #>> '{fetch,unread_html}' FROM trash WHERE entry #>> '{fetch,unread_html}' IS NOT NULL;
DROP TABLE trash;
