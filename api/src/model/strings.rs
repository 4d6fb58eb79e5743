//! Cleans up text that comes from users and pages.

/// Removes NUL characters. Postgres cannot store them, so neither database is given any.
pub(super) fn without_nul(text: String) -> String {
    if text.contains('\0') { text.replace('\0', "") } else { text }
}

/// Trims the text, and returns `None` if nothing is left.
pub(super) fn non_blank(text: Option<String>) -> Option<String> {
    let text = without_nul(text?);
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// Like [`non_blank`], and also cuts the text to `max_bytes`.
pub(super) fn truncated(text: Option<String>, max_bytes: usize) -> Option<String> {
    let mut text = non_blank(text)?;
    text.truncate(text.floor_char_boundary(max_bytes));
    non_blank(Some(text))
}
