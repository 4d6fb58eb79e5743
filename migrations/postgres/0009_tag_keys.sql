-- A tag's key now leaves out a leading #, and has plain apostrophes, quotes and hyphens. Bookmarks keep their spellings.
CREATE TEMPORARY TABLE new_keys AS SELECT * FROM (
    SELECT tag_key AS old_key,
        translate(
            COALESCE(NULLIF(ltrim(tag_key, U&'# \FF03'), ''), tag_key),
            U&'\0060\00B4\02BB\02BC\2018\2019\2032\FF07\201C\201D\201E\2033\2010\2011\2012\2013\2014\2212',
            repeat('''', 8) || repeat('"', 4) || repeat('-', 6)
        ) AS new_key
    FROM (SELECT tag_key FROM tags UNION SELECT tag_key FROM bookmark_tags) AS used
) AS folded WHERE new_key <> old_key;

INSERT INTO bookmark_tags (bookmark_id, tag_key, owner_id, created)
SELECT bookmark_id, new_key, owner_id, created FROM bookmark_tags, new_keys WHERE tag_key = old_key
ON CONFLICT DO NOTHING;
DELETE FROM bookmark_tags WHERE tag_key IN (SELECT old_key FROM new_keys);

-- Of an account's tags that now have one key, the one that already had it stays, or else the oldest.
DELETE FROM tags WHERE id IN (
    SELECT id FROM (
        SELECT id, ROW_NUMBER() OVER (
            PARTITION BY owner_id, COALESCE(new_key, tag_key) ORDER BY new_key IS NOT NULL, id
        ) AS place
        FROM tags LEFT JOIN new_keys ON old_key = tag_key
    ) AS ranked WHERE place > 1
);
UPDATE tags SET tag_key = new_key FROM new_keys WHERE old_key = tag_key;
DROP TABLE new_keys;

-- Whether a search's text was written where a leading minus excludes. In linkding's API it does not.
ALTER TABLE searches ADD COLUMN minus_excludes SMALLINT NOT NULL DEFAULT 0;
