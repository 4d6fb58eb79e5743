//! Splits CSV into rows.
//!
//! With the `csv` crate, one unclosed quote would pull the rest of the file into one cell. Here only its line is lost.

use std::{
    collections::VecDeque,
    io::{self, BufRead},
    mem,
};

use crate::read::{
    TOO_LONG,
    lines::{Line, Lines},
};

/// How far a quoted cell may continue past its first line before its quote counts as unclosed.
const MAX_CONTINUATION_BYTES: usize = 4 << 20;
const UNCLOSED: &str = "a quotation mark is never closed: the row is damaged, or the file is cut short";

pub struct Row {
    /// The row's first line.
    pub line: Line,
    pub cells: Result<Vec<String>, &'static str>,
}

pub struct Rows<R> {
    lines: Lines<R>,
    /// Lines that were read in search of a closing quote.
    ahead: VecDeque<Line>,
    /// The line at which such a search last failed. A search from an earlier line would fail too, so it is skipped.
    unclosed_until: u64,
    delimiter: Option<char>,
}

impl<R: BufRead> Rows<R> {
    pub fn new(text: R, delimiter: Option<char>) -> Self {
        Self { lines: Lines::new(text), ahead: VecDeque::new(), unclosed_until: 0, delimiter }
    }

    /// Returns the next row that is not blank.
    pub fn next(&mut self) -> io::Result<Option<Row>> {
        while self.look_ahead(0)?.is_some()
            && let Some(line) = self.ahead.pop_front()
        {
            let cells = if line.too_long { Err(TOO_LONG) } else { self.cells_from(&line)?.ok_or(UNCLOSED) };
            if !cells.as_ref().is_ok_and(|cells| cells.iter().all(|cell| cell.trim().is_empty())) {
                return Ok(Some(Row { line, cells }));
            }
        }
        Ok(None)
    }

    fn cells_from(&mut self, first: &Line) -> io::Result<Option<Vec<String>>> {
        let mut splitter = Splitter { delimiter: self.delimiter, ..Splitter::default() };
        splitter.feed(&first.text);
        if splitter.state == State::Quoted && first.number < self.unclosed_until {
            return Ok(None);
        }
        splitter.text_after_quote = false;
        let (mut lines, mut bytes) = (0, 0);
        while splitter.state == State::Quoted {
            let line = self.look_ahead(lines)?.map(|line| line.text.as_str());
            splitter.feed(line.unwrap_or_default());
            (lines, bytes) = (lines + 1, bytes + line.map_or(0, str::len));
            // A quote followed by text is the opening quote of a later row's cell, so this cell was never closed.
            if line.is_none() || splitter.text_after_quote || bytes > MAX_CONTINUATION_BYTES {
                self.unclosed_until = first.number + lines as u64;
                return Ok(None);
            }
        }
        self.ahead.drain(..lines);
        splitter.end_cell();
        Ok(Some(splitter.cells))
    }

    fn look_ahead(&mut self, index: usize) -> io::Result<Option<&Line>> {
        if index == self.ahead.len() {
            self.ahead.extend(self.lines.next()?);
        }
        Ok(self.ahead.get(index))
    }
}

#[derive(Default)]
struct Splitter {
    delimiter: Option<char>,
    state: State,
    cell: String,
    cells: Vec<String>,
    text_after_quote: bool,
}

#[derive(Default, Clone, Copy, PartialEq)]
enum State {
    #[default]
    Start,
    Bare,
    Quoted,
    AfterQuote,
}

impl Splitter {
    const MAX_CELLS: usize = 20_000;

    fn feed(&mut self, line: &str) {
        for c in line.chars() {
            match (self.state, c) {
                (State::Quoted, '"') => self.state = State::AfterQuote,
                (State::Quoted, _) | (State::AfterQuote, '"') => self.push(c, State::Quoted),
                _ if Some(c) == self.delimiter => self.end_cell(),
                (_, '\r' | '\n') | (State::Start | State::AfterQuote, ' ') => {}
                (State::Start, '"') => self.state = State::Quoted,
                (State::Start | State::Bare, _) => self.push(c, State::Bare),
                (State::AfterQuote, _) => {
                    self.text_after_quote = true;
                    self.cell = format!("\"{}\" ", self.cell);
                    self.push(c, State::Bare);
                }
            }
        }
    }

    fn push(&mut self, c: char, state: State) {
        self.cell.push(c);
        self.state = state;
    }

    fn end_cell(&mut self) {
        let cell = mem::take(&mut self.cell);
        if self.cells.len() < Self::MAX_CELLS {
            self.cells.push(cell);
        }
        self.state = State::Start;
    }
}
