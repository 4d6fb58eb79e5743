-- Whether the page's details and article were read before the bookmark's URL was edited.
ALTER TABLE bookmarks ADD COLUMN from_earlier_url SMALLINT NOT NULL DEFAULT 0;
