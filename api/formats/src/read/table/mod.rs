//! CSV and its kin, read by the names of the columns.

mod header;
mod rows;

use std::io;

pub use self::header::{Header, refuse_without_header};
use self::rows::{Row, Rows};
use super::{
    CUT_SHORT, Halt, Sink,
    source::{Source, Stream},
};
use crate::{
    ReadError, Skipped,
    conventions::needs_formula_guard,
    record::{DateOrder, Dialect, Field, OrderHint, Record, has_web_scheme},
};

pub fn read(source: &mut Source, header: &Header, sink: &mut Sink) -> Result<(), Halt> {
    let dialect = Dialect::of(|name| header.columns.iter().any(|column| column == name));
    let order = match dialect.date_order {
        Some(order) => Some(order),
        None => date_order(source, header)?,
    };
    let mut rows = rows_below(source, header)?;
    let mut has_short_rows = false;
    while let Some(Row { line, mut cells }) = rows.next()? {
        // A row that lacks cells and a line end was cut, unless the file leaves out empty cells elsewhere too.
        let is_short = cells.as_ref().is_ok_and(|cells| cells.len() < header.columns.len());
        let is_cut = is_short && !has_short_rows && !line.text.ends_with(['\n', '\r']);
        has_short_rows |= is_short;
        if is_cut && let Ok(cells) = &mut cells {
            cells.pop_if(|cell| has_web_scheme(cell));
        }
        let entry = cells.map_err(String::from).and_then(|cells| record(header, cells).entry(order));
        let skipped = |reason| Skipped::new(format_args!("line {}", line.number), &line.text, reason);
        if entry.is_ok() || !is_cut {
            sink.send(entry.map_err(skipped))?;
        }
        if is_cut {
            sink.send(Err(skipped(CUT_SHORT.to_owned())))?;
        }
    }
    Ok(())
}

fn record(header: &Header, mut cells: Vec<String>) -> Record {
    cells.resize(header.columns.len(), String::new());
    header.columns.iter().zip(cells).map(|(name, cell)| (name, unguarded(cell))).collect()
}

fn unguarded(mut cell: String) -> String {
    if cell.starts_with('\'') && needs_formula_guard(&cell) {
        cell.remove(0);
    }
    cell
}

/// How to read `01/02/2024`, going by the first date in the file that can be read only one way. With none, a
/// file that mostly has such dates is refused; an odd one out is only a bad date.
fn date_order(source: &mut Source, header: &Header) -> Result<Option<DateOrder>, ReadError> {
    let is_date = |column: &str| matches!(Field::named(column), Some(Field::Created | Field::Updated));
    let (mut refusal, mut ambiguous, mut clear) = (None, 0_u64, 0_u64);
    let mut rows = rows_below(source, header)?;
    while let Some(Row { line, cells }) = rows.next()? {
        for (_, date) in header.columns.iter().zip(cells.unwrap_or_default()).filter(|(column, _)| is_date(column)) {
            match OrderHint::of(&date) {
                OrderHint::Settles(order) => return Ok(Some(order)),
                OrderHint::Ambiguous => {
                    ambiguous += 1;
                    refusal.get_or_insert(ReadError::AmbiguousDate { line: line.number, date });
                }
                OrderHint::Clear => clear += 1,
                OrderHint::NoDate => {}
            }
        }
    }
    refusal.filter(|_| ambiguous >= clear).map_or(Ok(None), Err)
}

fn rows_below<'a>(source: &'a mut Source, header: &Header) -> io::Result<Rows<Stream<'a>>> {
    let mut rows = Rows::new(source.open()?, header.delimiter);
    while rows.next()?.is_some_and(|row| row.line.number < header.line) {}
    Ok(rows)
}
