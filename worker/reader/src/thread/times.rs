//! Recognises the time of a post.

use html5ever::local_name;

use crate::metadata::parse_date;
use crate::page::{Element, Outline};
use crate::text::{mentions, squeeze, words};

/// The rank of a `<time>` element, which is the highest.
pub const TIME_ELEMENT: u8 = 4;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const LEAD_INS: [&str; 9] = ["posted", "wrote", "said", "asked", "answered", "replied", "commented", "on", "at"];
const RELATIVE: &str = " ago|vor |hace |il y a |há | fa| назад|前|geleden|Yesterday|Today";
/// A line with one of these gives some other time than that of the post.
const OTHER_TIMES: &str = "Joined|Join Date|Registered|Member since|Member Since|Last edit|Last seen|Founded";

/// How sure it is that `text`, which is directly inside `element` and part of `line`, is the time of a post. 0 if not.
pub fn rank(outline: &Outline, element: usize, text: &str, line: &str) -> u8 {
    let rank = if time_element(outline, element).is_some() { TIME_ELEMENT } else { rank_of_text(text) };
    if rank == 0 {
        return 0;
    }
    let before = line.find(text).map_or(line, |at| &line[..at + text.len()]);
    let is_other = mentions(before, OTHER_TIMES) || before.starts_with("edited");
    if is_other { 0 } else { rank }
}

/// Like [`rank`], but from the text alone.
pub fn rank_of_text(text: &str) -> u8 {
    if !text.bytes().any(|byte| byte.is_ascii_digit()) {
        return u8::from(text.ends_with(" ago") || text.eq_ignore_ascii_case("yesterday"));
    }
    match (has_date(text) || mentions(text, RELATIVE), has_clock_time(text)) {
        _ if text.split(' ').nth(7).is_some() => 0,
        (true, true) => 3,
        (true, false) => 2,
        (false, true) => 1,
        (false, false) => 0,
    }
}

/// Whether `text` is a time, or the weekday that a time may start with.
pub fn is_part_of_time(text: &str) -> bool {
    let is_weekday = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"].contains(&text) || text.ends_with("day");
    is_weekday || rank_of_text(text) > 0
}

/// The time as shown, unless that lacks a year (as "2 days ago" does) and the markup has the date.
pub fn lasting_form(outline: &Outline, element: usize, text: &str) -> String {
    let has_year = text.split(|c: char| !c.is_ascii_digit()).any(|number| number.len() == 4);
    let declared = || parse_date(time_element(outline, element)?.attribute(local_name!("datetime"))?);
    let is_lead_in = |word: &&str| LEAD_INS.iter().any(|known| known.eq_ignore_ascii_case(word.trim_end_matches(':')));
    let shown = || text.split_whitespace().skip_while(is_lead_in).collect::<Vec<_>>().join(" ");
    declared().filter(|_| !has_year).unwrap_or_else(|| squeeze(&shown()))
}

fn time_element<'a>(outline: &'a Outline, element: usize) -> Option<&'a Element<'a>> {
    let mut around = outline.ancestors(element).take(2).map(|index| &outline.elements[index]);
    around.find(|element| {
        element.node.name.local == local_name!("time") || element.attribute(local_name!("datetime")).is_some()
    })
}

fn has_clock_time(text: &str) -> bool {
    let is_clock = |part: &[u8]| part[1] == b':' && [part[0], part[2], part[3]].iter().all(u8::is_ascii_digit);
    text.as_bytes().windows(4).any(is_clock)
}

fn has_date(text: &str) -> bool {
    let is_month = |word: &str| {
        word.len() >= 3
            && MONTHS.iter().any(|month| month.get(..word.len()).is_some_and(|m| m.eq_ignore_ascii_case(word)))
    };
    let is_numeric = |word: &str| {
        let numbers = || word.trim_end_matches([',', '.', '日']).split(['/', '-', '.', '年', '月']);
        numbers().count() == 3
            && numbers().all(|number| number.len() <= 4 && number.parse::<u16>().is_ok())
            && (word.len() >= 8 || word.contains('/'))
    };
    words(text).any(is_month) || text.split([' ', 'T']).any(is_numeric)
}
