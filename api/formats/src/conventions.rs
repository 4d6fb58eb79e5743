//! Constants and rules that the readers and the writers share.

/// The `format` and `version` of gistmark's JSON export.
pub const JSON_FORMAT: &str = "gistmark";
pub const JSON_VERSION: u64 = 1;

/// The header of gistmark's CSV export.
pub const CSV_COLUMNS: [&str; 10] =
    ["created", "url", "title", "note", "tags", "unread", "archived", "updated", "description", "summary"];

/// Pseudo-tags and markers with which linkding and Pinboard store what Netscape HTML has no attribute for.
pub const ARCHIVED_TAG: &str = "linkding:bookmarks.archived";
pub const UNREAD_TAG: &str = "toread";
pub const NOTE_START: &str = "[linkding-notes]";
pub const NOTE_END: &str = "[/linkding-notes]";

/// Whether a CSV cell must be prefixed with `'`, so that a spreadsheet does not run it as a formula. Existing leading
/// apostrophes are skipped, so that an import can always remove exactly the one that the export added.
pub fn needs_formula_guard(cell: &str) -> bool {
    let cell = cell.trim_start_matches('\'');
    cell.starts_with(['\t', '\r', '\n']) || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}
