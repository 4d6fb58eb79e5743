//! What the readers and the writers must agree on.

/// The `format` and `version` of gistmark's JSON export.
pub const JSON_FORMAT: &str = "gistmark";
pub const JSON_VERSION: u64 = 1;

/// The header of gistmark's CSV export.
pub const CSV_COLUMNS: [&str; 10] =
    ["created", "url", "title", "note", "tags", "unread", "archived", "updated", "description", "summary"];

/// Netscape HTML has no place for these, so linkding and Pinboard use pseudo-tags and markers.
pub const ARCHIVED_TAG: &str = "linkding:bookmarks.archived";
pub const UNREAD_TAG: &str = "toread";
pub const NOTE_START: &str = "[linkding-notes]";
pub const NOTE_END: &str = "[/linkding-notes]";

/// Whether a CSV cell gets a `'` before it, so that a spreadsheet does not run it. Looking past apostrophes that are
/// there already makes the guard reversible.
pub fn needs_formula_guard(cell: &str) -> bool {
    let cell = cell.trim_start_matches('\'');
    cell.starts_with(['\t', '\r', '\n']) || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
