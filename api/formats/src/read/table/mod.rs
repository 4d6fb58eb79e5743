//! Reads CSV and other delimited tables, using the names of their columns.

mod header;
mod rows;

use std::io;

pub use self::header::{Header, refuse_without_header};
use self::rows::{Row, Rows};
use super::{
    Sink, Stop, TRUNCATED,
    source::{Source, Stream},
};
use crate::{
    ReadError, Skipped,
    conventions::needs_formula_guard,
    record::{DateOrder, Dialect, Field, OrderHint, Record, has_web_scheme},
};

pub fn read(source: &mut Source, header: &Header, sink: &mut Sink) -> Result<(), Stop> {
    let dialect = Dialect::of(|name| header.columns.iter().any(|column| column == name));
    let order = match dialect.date_order {
        Some(order) => Some(order),
        None => date_order(source, header)?,
    };
    let mut rows = rows_below(source, header)?;
    let mut has_short_rows = false;
    while let Some(Row { line, mut cells }) = rows.next()? {
        // A short last row without a line end was truncated, unless earlier rows also omit their empty cells.
        let is_short = cells.as_ref().is_ok_and(|cells| cells.len() < header.columns.len());
        let is_truncated = is_short && !has_short_rows && !line.text.ends_with(['\n', '\r']);
        has_short_rows |= is_short;
        if is_truncated && let Ok(cells) = &mut cells {
            cells.pop_if(|cell| has_web_scheme(cell));
        }
        let entry = cells.map_err(String::from).and_then(|cells| record(header, cells).entry(order));
        let skipped = |reason| Skipped::new(format_args!("line {}", line.number), &line.text, reason);
        if entry.is_ok() || !is_truncated {
            sink.send(entry.map_err(skipped))?;
        }
        if is_truncated {
            sink.send(Err(skipped(TRUNCATED.to_owned())))?;
        }
    }
    Ok(())
}

fn record(header: &Header, mut cells: Vec<String>) -> Record {
    cells.resize(header.columns.len(), String::new());
    header.columns.iter().zip(cells).map(|(name, cell)| (name, without_formula_guard(cell))).collect()
}

fn without_formula_guard(mut cell: String) -> String {
    if cell.starts_with('\'') && needs_formula_guard(&cell) {
        cell.remove(0);
    }
    cell
}

/// Decides how to read dates such as `01/02/2024`, from the first date in the file that is valid in only one order.
/// If there is no such date, the file is refused when at least half of its dates are ambiguous.
fn date_order(source: &mut Source, header: &Header) -> Result<Option<DateOrder>, ReadError> {
    let is_date = |column: &str| matches!(Field::named(column), Some(Field::Created | Field::Updated));
    let (mut refusal, mut ambiguous, mut unambiguous) = (None, 0_u64, 0_u64);
    let mut rows = rows_below(source, header)?;
    while let Some(Row { line, cells }) = rows.next()? {
        for (_, date) in header.columns.iter().zip(cells.unwrap_or_default()).filter(|(column, _)| is_date(column)) {
            match OrderHint::of(&date) {
                OrderHint::Determines(order) => return Ok(Some(order)),
                OrderHint::Ambiguous => {
                    ambiguous += 1;
                    refusal.get_or_insert(ReadError::AmbiguousDate { line: line.number, date });
                }
                OrderHint::Unambiguous => unambiguous += 1,
                OrderHint::NoDate => {}
            }
        }
    }
    refusal.filter(|_| ambiguous >= unambiguous).map_or(Ok(None), Err)
}

fn rows_below<'a>(source: &'a mut Source, header: &Header) -> io::Result<Rows<Stream<'a>>> {
    let mut rows = Rows::new(source.open()?, header.delimiter);
    while rows.next()?.is_some_and(|row| row.line.number < header.line) {}
    Ok(rows)
}
