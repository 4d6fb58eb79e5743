//! Dates as pages write them.

use chrono::{Datelike, NaiveDate};

const FORMATS: [&str; 8] =
    ["%Y-%m-%d", "%Y/%m/%d", "%B %d, %Y", "%d %B %Y", "%a, %d %b %Y", "%A, %B %d, %Y", "%d.%m.%Y", "%Y%m%d"];

/// The date that `text` starts with, as `YYYY-MM-DD`. `03/04/2020` is left alone: it could be either of two days.
pub fn parse(text: &str) -> Option<String> {
    let dates = FORMATS.iter().filter_map(|format| NaiveDate::parse_and_remainder(text, format).ok());
    // Templates write year 1 or the Unix epoch where they have no date.
    let is_real = |date: &NaiveDate| (1500..2200).contains(&date.year()) && *date != NaiveDate::default();
    dates.map(|(date, _)| date).find(is_real).map(|date| date.to_string())
}
