//! Removes the place, date or news agency that a report starts with, as in "OSLO, May 3 (Wire) — The ferry…".

use crate::text;

/// A dateline is looked for in this many bytes at the start of a paragraph.
const LONGEST_DATELINE: usize = 90;
const SEPARATORS: [&str; 7] = ["—", "–", "--", " - ", "―", ": ", ")"];

/// The paragraph without its dateline. `is_lead` says that no prose comes before it, so a bare place name counts too.
pub fn strip(paragraph: &str, is_lead: bool) -> &str {
    let start = text::head(paragraph, LONGEST_DATELINE);
    let report = |separator: &&str| {
        let (dateline, _) = start.split_once(separator)?;
        let rest = &paragraph[dateline.len() + separator.len()..];
        let report = rest.trim_start_matches([' ', '-']);
        let is_report = report.len() > 40
            && report.starts_with(|c: char| c.is_uppercase() || c.is_ascii_digit() || "\"“„«‘".contains(c));
        // A closing bracket separates only where the report touches it, as in "Oslo (Wire)The ferry…".
        let is_separate = if *separator == ")" {
            rest.len() == report.len()
        } else {
            !dateline.ends_with(|c: char| c.is_ascii_digit()) || rest.starts_with(' ')
        };
        (is_report && is_separate && is_dateline(dateline, separator, is_lead)).then_some(report)
    };
    SEPARATORS.iter().filter_map(report).max_by_key(|report| report.len()).unwrap_or(paragraph)
}

/// Whether `text` names a place, a date or a news agency, and nothing else.
fn is_dateline(text: &str, separator: &str, is_lead: bool) -> bool {
    let words: Vec<&str> = text::words(text).collect();
    let is_name_or_number =
        |word: &&str| !word.starts_with(char::is_lowercase) || ["de", "da", "del", "am", "dpa", "com"].contains(word);
    let is_cased = |c: char| !c.is_alphabetic() || c.is_uppercase() || c.is_lowercase();
    if words.is_empty() || words.len() > 12 || !words.iter().all(is_name_or_number) || !text.chars().all(is_cased) {
        return false;
    }
    let is_in_capitals = |word: &&str| word.chars().all(char::is_uppercase);
    let capitals: usize = words.iter().copied().take_while(is_in_capitals).map(|word| word.chars().count()).sum();
    let names_agency = text.trim_end().ends_with([')', '/']);
    let is_marked = match separator {
        ")" => text.contains('('),
        ": " => capitals >= 4 || text.contains(','),
        _ => {
            capitals >= 4
                || text.contains(',')
                || names_agency
                || (words.len() <= 2 && !text.contains(char::is_numeric))
        }
    };
    is_marked && (is_lead || (capitals >= 4 && separator != ": "))
}
