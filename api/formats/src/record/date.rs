//! Parses the dates that programs and spreadsheets write. A date without a time zone is taken as UTC.

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, TimeDelta, Utc};

/// Seconds from Chrome's epoch (1601) to the Unix epoch.
const CHROME_EPOCH_SECS: i64 = 11_644_473_600;
/// Days from the spreadsheet epoch (the end of 1899) to the Unix epoch.
const SPREADSHEET_EPOCH_DAYS: f64 = 25_569.0;

const NAMED_MONTHS: [&str; 6] = ["%d %B %Y", "%B %d, %Y", "%B %d %Y", "%d-%B-%Y", "%A, %B %d, %Y", "%A, %d %B %Y"];
const TIME_FORMATS: [&str; 4] = ["%I:%M:%S %p", "%I:%M %p", "%H:%M:%S%.f", "%H:%M"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// What one date reveals about the order of day and month in its file.
pub enum OrderHint {
    Determines(DateOrder),
    Ambiguous,
    /// The date is the same in either order.
    Unambiguous,
    NoDate,
}

impl OrderHint {
    pub fn of(text: &str) -> Self {
        match (parse(text, Some(DateOrder::DayFirst)), parse(text, Some(DateOrder::MonthFirst))) {
            (Some(_), None) => Self::Determines(DateOrder::DayFirst),
            (None, Some(_)) => Self::Determines(DateOrder::MonthFirst),
            (one, other) if one != other => Self::Ambiguous,
            (Some(_), Some(_)) => Self::Unambiguous,
            (None, None) => Self::NoDate,
        }
    }
}

/// Parses a date. Returns `None` for invalid text, a zero timestamp, or an ambiguous date when `order` is unknown.
pub fn parse(text: &str, order: Option<DateOrder>) -> Option<DateTime<Utc>> {
    let text = text.trim();
    let time = match (from_number(text), order) {
        (Some(time), _) => time,
        (None, Some(order)) => from_text(text, order)?,
        (None, None) => match (from_text(text, DateOrder::DayFirst), from_text(text, DateOrder::MonthFirst)) {
            (Some(one), Some(other)) if one != other => return None,
            (one, other) => one.or(other)?,
        },
    };
    (time.timestamp() > 0 && time.year() <= 9999).then_some(time)
}

/// Parses a numeric date. Its magnitude decides the unit and the epoch.
fn from_number(text: &str) -> Option<DateTime<Utc>> {
    let number = without_grouping(text).parse::<f64>().ok()?;
    let whole = text.parse().unwrap_or(number as i64);
    match whole {
        30_000..80_000 => DateTime::from_timestamp(((number - SPREADSHEET_EPOCH_DAYS) * 86_400.0).round() as i64, 0),
        19_900_101..21_000_101 => {
            Some(NaiveDate::parse_from_str(text, "%Y%m%d").ok()?.and_time(NaiveTime::MIN).and_utc())
        }
        ..100_000_000_000 => DateTime::from_timestamp(whole, 0),
        100_000_000_000..100_000_000_000_000 => DateTime::from_timestamp_millis(whole),
        100_000_000_000_000..10_000_000_000_000_000 => DateTime::from_timestamp_micros(whole),
        10_000_000_000_000_000..100_000_000_000_000_000 => {
            DateTime::from_timestamp_micros(whole - CHROME_EPOCH_SECS * 1_000_000)
        }
        i64::MAX => None,
        _ => Some(DateTime::from_timestamp_nanos(whole)),
    }
}

/// Removes a spreadsheet's number formatting from a timestamp: `1.600.000.000`, `1,600,000,000.00`, `1,6E+09`.
fn without_grouping(text: &str) -> String {
    let mut groups: Vec<_> = text.split([',', '.', ' ', '\'', '’', '\u{a0}', '\u{202f}']).collect();
    groups.pop_if(|decimals| decimals.len() < 3);
    if groups.len() > 3 { groups.concat() } else { text.replace(',', ".") }
}

fn from_text(text: &str, order: DateOrder) -> Option<DateTime<Utc>> {
    if let Ok(time) = DateTime::parse_from_rfc3339(text).or_else(|_| DateTime::parse_from_rfc2822(text)) {
        return Some(time.to_utc());
    }
    let (day, rest) = numeric_day(text, order).or_else(|| day_with_named_month(text))?;
    let rest = rest.trim_start_matches(['T', 't', ',', ' ']).trim_start_matches("at ");
    let clock = TIME_FORMATS.iter().find_map(|format| NaiveTime::parse_and_remainder(rest, format).ok());
    let (clock, zone) = clock.unwrap_or((NaiveTime::MIN, ""));
    day.and_time(clock).and_utc().checked_sub_signed(offset(zone).unwrap_or_default())
}

/// Parses the date at the start of `text`, and returns it with the remaining text.
fn numeric_day(text: &str, order: DateOrder) -> Option<(NaiveDate, &str)> {
    let (day, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && !"-/.".contains(c)).unwrap_or(text.len()));
    let parts: Vec<u32> = day.split(['-', '/', '.']).take(4).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (year, month, day) = match parts[..] {
        [year, month, day] if year >= 1000 => (year, month, day),
        [first, second, year] if order == DateOrder::DayFirst || day.contains('.') => (year, second, first),
        [month, day, year] => (year, month, day),
        _ => return None,
    };
    Some((NaiveDate::from_ymd_opt(with_century(year.try_into().ok()?), month, day)?, rest))
}

fn day_with_named_month(text: &str) -> Option<(NaiveDate, &str)> {
    let (day, rest) = NAMED_MONTHS.iter().find_map(|format| NaiveDate::parse_and_remainder(text, format).ok())?;
    Some((day.with_year(with_century(day.year()))?, rest))
}

fn with_century(year: i32) -> i32 {
    match year {
        2..70 => year + 2000,
        70..100 => year + 1900,
        _ => year,
    }
}

/// Parses a UTC offset such as `+02`, `+0200` or `+02:00`, which may come with the zone's name.
fn offset(zone: &str) -> Option<TimeDelta> {
    let zone = zone.trim_start().trim_start_matches(char::is_alphabetic).split(' ').next()?.replace(':', "");
    let (hours, minutes) = zone.split_at_checked(3)?;
    let minutes =
        hours.strip_prefix(['+', '-'])?.parse::<i64>().ok()? * 60 + minutes.parse::<u8>().map_or(0, i64::from);
    Some(TimeDelta::minutes(if zone.starts_with('-') { -minutes } else { minutes }))
}
