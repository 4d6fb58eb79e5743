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
    Entry, ReadError, Skipped,
    conventions::needs_formula_guard,
    record::{DateOrder, Dialect, Field, OrderHint, Record},
};

pub fn read(source: &mut Source, header: &Header, sink: &mut Sink) -> Result<(), Halt> {
    let dialect = Dialect::of(|name| header.columns.iter().any(|column| column == name));
    let order = match dialect.date_order {
        Some(order) => Some(order),
        None => date_order(source, header)?,
    };
    let mut rows = rows_below(source, header)?;
    while let Some(row) = rows.next()? {
        sink.send(entry(row, header, order))?;
    }
    Ok(())
}

fn entry(Row { line, cells }: Row, header: &Header, order: Option<DateOrder>) -> Result<Entry, Skipped> {
    let skipped = |reason: &str| Skipped::new(format_args!("line {}", line.number), &line.text, reason);
    let mut cells = cells.map_err(skipped)?;
    let ends_mid_line = !line.text.ends_with(['\n', '\r']);
    if ends_mid_line && cells.len() < header.columns.len() {
        return Err(skipped(CUT_SHORT));
    }
    cells.resize(header.columns.len(), String::new());
    let record: Record = header.columns.iter().zip(cells).map(|(name, cell)| (name, unguarded(cell))).collect();
    record.entry(order).map_err(|reason| skipped(&reason))
}

fn unguarded(mut cell: String) -> String {
    if cell.starts_with('\'') && needs_formula_guard(&cell) {
        cell.remove(0);
    }
    cell
}

/// How to read `01/02/2024`, going by the first date in the file that can be read only one way.
fn date_order(source: &mut Source, header: &Header) -> Result<Option<DateOrder>, ReadError> {
    let is_date = |column: &str| matches!(Field::named(column), Some(Field::Created | Field::Updated));
    let mut ambiguous = None;
    let mut rows = rows_below(source, header)?;
    while let Some(Row { line, cells }) = rows.next()? {
        for (_, date) in header.columns.iter().zip(cells.unwrap_or_default()).filter(|(column, _)| is_date(column)) {
            match OrderHint::of(&date) {
                OrderHint::Settles(order) => return Ok(Some(order)),
                OrderHint::Ambiguous if ambiguous.is_none() => {
                    ambiguous = Some(ReadError::AmbiguousDate { line: line.number, date });
                }
                OrderHint::Ambiguous | OrderHint::None => {}
            }
        }
    }
    ambiguous.map_or(Ok(None), Err)
}

fn rows_below<'a>(source: &'a mut Source, header: &Header) -> io::Result<Rows<Stream<'a>>> {
    let mut rows = Rows::new(source.open()?, header.delimiter);
    while rows.next()?.is_some_and(|row| row.line.number < header.line) {}
    Ok(rows)
}
