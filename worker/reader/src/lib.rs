//! Finds the article in a web page and summarises it in the page's own words.
