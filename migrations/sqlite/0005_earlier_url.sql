-- Whether the page's details and article were read before the bookmark's URL was edited.
ALTER TABLE bookmarks ADD COLUMN from_earlier_url INTEGER NOT NULL DEFAULT 0;
