//! Reads plain text with one link on each line. This is the fallback when no other format is detected.

use super::{EXPORT_ADVICE, Sink, Stop, TOO_LONG, lines::Lines, source::Source};
use crate::{
    Entry, ReadError, Skipped,
    record::{has_web_scheme, parse_web_link},
};

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<(), Stop> {
    refuse_without_links(source)?;
    let mut lines = Lines::new(source.open()?);
    while let Some(line) = lines.next()? {
        if !line.text.trim().is_empty() {
            let entry = if line.too_long { Err(TOO_LONG.into()) } else { entry(&line.text) };
            sink.send(entry.map_err(|reason| Skipped::new(format_args!("line {}", line.number), &line.text, reason)))?;
        }
    }
    Ok(())
}

fn refuse_without_links(source: &mut Source) -> Result<(), ReadError> {
    let mut lines = Lines::new(source.open()?);
    while let Some(line) = lines.next()? {
        if entry(&line.text).is_ok() {
            return Ok(());
        }
    }
    Err(ReadError::OtherKind { kind: "text in which no line is a link", advice: EXPORT_ADVICE })
}

fn entry(line: &str) -> Result<Entry, String> {
    let line = without_bullet(line.trim());
    let (url, title) = markdown_link(line).or_else(|| link_then_title(line)).unwrap_or((line, ""));
    let url = parse_web_link(url.trim_start_matches(['"', '<']).trim_end_matches(['"', '>']))?;
    Ok(Entry { url, title: (!title.is_empty()).then(|| title.to_owned()), ..Entry::default() })
}

fn without_bullet(line: &str) -> &str {
    let numbered = || line.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(". ");
    ["- ", "* ", "• "].iter().find_map(|bullet| line.strip_prefix(bullet)).or_else(numbered).map_or(line, str::trim)
}

fn markdown_link(line: &str) -> Option<(&str, &str)> {
    let (title, url) = line.strip_prefix('[')?.strip_suffix(')')?.rsplit_once("](")?;
    Some((url, title))
}

/// Splits a link from the title after it, as in OneTab's `https://example.com/ | Title`.
fn link_then_title(line: &str) -> Option<(&str, &str)> {
    let (url, title) = line.split_once(char::is_whitespace).filter(|(url, _)| has_web_scheme(url))?;
    Some((url, title.trim_start().trim_start_matches(['|', '-', '#']).trim_start()))
}
