//! Cleans up short untrusted texts.

/// The words of `text` with single spaces between them, and without control characters.
pub fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// Like [`one_line`], but `None` for a blank text.
pub fn label(text: &str) -> Option<String> {
    Some(one_line(text)).filter(|line| !line.is_empty())
}
