-- A tag's key now leaves out a leading #, and has plain apostrophes, quotes and hyphens. Bookmarks keep their spellings.
CREATE TEMPORARY TABLE new_keys AS SELECT * FROM (
    SELECT tag_key AS old_key,
        replace(replace(replace(replace(replace(replace(replace(replace(replace(
        replace(replace(replace(replace(replace(replace(replace(replace(replace(
            COALESCE(NULLIF(ltrim(tag_key, '# ' || char(0xff03)), ''), tag_key),
            char(0x60), ''''), char(0xb4), ''''), char(0x2bb), ''''), char(0x2bc), ''''),
            char(0x2018), ''''), char(0x2019), ''''), char(0x2032), ''''), char(0xff07), ''''),
            char(0x201c), '"'), char(0x201d), '"'), char(0x201e), '"'), char(0x2033), '"'),
            char(0x2010), '-'), char(0x2011), '-'), char(0x2012), '-'), char(0x2013), '-'),
            char(0x2014), '-'), char(0x2212), '-') AS new_key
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
ALTER TABLE searches ADD COLUMN minus_excludes INTEGER NOT NULL DEFAULT 0;
