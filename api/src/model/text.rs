//! Tidying text that comes from users and pages.

/// Postgres cannot store NUL, so neither database is given it.
pub(super) fn without_nul(text: String) -> String {
    if text.contains('\0') { text.replace('\0', "") } else { text }
}

/// Trimmed, or `None` if nothing is left.
pub(super) fn filled(text: Option<String>) -> Option<String> {
    let text = without_nul(text?);
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

/// As [`filled`], and cut to a length that a list can carry: a page decides what it claims to be called.
pub(super) fn bounded(text: Option<String>, max_bytes: usize) -> Option<String> {
    let mut text = filled(text)?;
    text.truncate(text.floor_char_boundary(max_bytes));
    filled(Some(text))
}
