-- A JSON array of short strings: a list's entries, a guide's steps or a product's facts.
ALTER TABLE bookmarks ADD COLUMN points TEXT NOT NULL DEFAULT '[]';
