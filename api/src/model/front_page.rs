//! Tells a site's front page from its other pages.

use super::BookmarkUrl;

/// Paths that are other names for the front page.
const FRONT_PAGES: &[&str] = &["", "index", "home", "homepage", "default", "main", "start", "welcome"];
/// Query parameters that make `/` or `/index.php` a page other than the front page.
const PAGE_PARAMETERS: &[&str] = &["p", "id", "page", "page_id", "title", "q", "s", "v"];

impl BookmarkUrl {
    /// Whether a redirect from this URL to `target` means that the page is gone. Many sites redirect missing pages to
    /// their front page.
    pub(crate) fn is_redirected_to_front_page(&self, target: &Self) -> bool {
        let depth = self.parsed().path().split('/').filter(|segment| !segment.is_empty()).count();
        // A short link has a path of one segment, and may legitimately lead to another site's front page.
        target.is_front_page() && !self.is_front_page() && (self.site() == target.site() || depth > 1)
    }

    pub(crate) fn is_front_page(&self) -> bool {
        let path = self.parsed().path().trim_matches('/').to_ascii_lowercase();
        let stem = path.split('.').next().unwrap_or_default();
        let is_language =
            stem.split(['-', '_']).all(|part| part.len() == 2 && part.bytes().all(|b| b.is_ascii_lowercase()));
        let names_a_page = self.parsed().query_pairs().any(|(name, _)| PAGE_PARAMETERS.contains(&&*name));
        !path.contains('/') && (FRONT_PAGES.contains(&stem) || is_language && stem.len() <= 5) && !names_a_page
    }
}
