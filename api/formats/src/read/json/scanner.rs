//! JSON, a token at a time. `serde_json` parses the values, but it can neither hand over the rows of a file that is
//! cut short nor carry on after a broken one.

use std::{fmt, io::BufRead};

use serde::{Deserializer, de::Visitor};
use serde_json::Value;

use crate::read::{CUT_SHORT, Halt, MAX_ROW_BYTES, TOO_LONG, lines::read_up_to, source::mend};

pub const MAX_DEPTH: usize = 200;
pub const TOO_DEEP: &str = "it is nested too deeply";

pub enum Fault {
    Syntax(&'static str),
    Halt(Halt),
}

impl<E: Into<Halt>> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Halt(error.into())
    }
}

pub struct Scanner<R> {
    text: R,
    pub line: u64,
    /// Of the current line.
    pub indent: usize,
    /// Whether the line has had nothing but its indent so far.
    in_indent: bool,
}

impl<R: BufRead> Scanner<R> {
    pub fn new(text: R) -> Self {
        Self { text, line: 1, indent: 0, in_indent: true }
    }

    /// The first byte of the next token. Commas count as space, so that one too many or too few does no harm.
    pub fn peek(&mut self) -> Result<Option<u8>, Fault> {
        loop {
            match self.text.fill_buf()?.first().copied() {
                Some(b'\n') => (self.line, self.indent, self.in_indent) = (self.line + 1, 0, true),
                Some(b'\r') => (self.indent, self.in_indent) = (0, true),
                Some(b' ' | b'\t' | b',' | 0x1a) => self.indent += usize::from(self.in_indent),
                // The byte-order mark of a second file, joined to the first.
                Some(0xef | 0xbb | 0xbf) => {}
                other => return Ok(other),
            }
            self.text.consume(1);
        }
    }

    pub fn peek_within_value(&mut self) -> Result<u8, Fault> {
        self.peek()?.ok_or(Fault::Syntax(CUT_SHORT))
    }

    pub fn advance(&mut self) {
        self.in_indent = false;
        self.text.consume(1);
    }

    /// A member's name and the colon after it.
    pub fn name(&mut self, row_bytes: &mut usize) -> Result<String, Fault> {
        if self.peek_within_value()? == b'"'
            && let Some(Value::String(name)) = self.value(row_bytes)?
            && self.peek_within_value()? == b':'
        {
            self.advance();
            return Ok(name);
        }
        Err(Fault::Syntax("a field's name or a closing brace is missing"))
    }

    /// The next value, whole; `None` if it has a clear end but is not valid. Its length is added to `row_bytes`.
    pub fn value(&mut self, row_bytes: &mut usize) -> Result<Option<Value>, Fault> {
        let mut raw = Vec::new();
        match self.peek_within_value()? {
            b'"' => self.copy_string(&mut raw)?,
            b'{' | b'[' => self.copy_brackets(&mut raw)?,
            b'}' | b']' => {
                self.advance();
                return Err(Fault::Syntax("a value is missing, or a bracket is out of place"));
            }
            _ => {
                let end = |rest: &[u8]| rest.iter().position(|byte| b",]}\n\r".contains(byte));
                read_up_to(&mut self.text, &mut raw, end)?;
            }
        }
        self.in_indent = false;
        *row_bytes += raw.len();
        if *row_bytes > MAX_ROW_BYTES {
            return Err(Fault::Syntax(TOO_LONG));
        }
        let raw = mend(&raw);
        if ["NaN", "Infinity", "-Infinity"].contains(&raw.trim()) {
            return Ok(Some(Value::Null));
        }
        let lax_string = || serde_json::Deserializer::from_str(&raw).deserialize_bytes(LaxString);
        Ok(serde_json::from_str(&raw).or_else(|_| lax_string()).ok())
    }

    fn copy_string(&mut self, raw: &mut Vec<u8>) -> Result<(), Fault> {
        self.copy_byte(raw)?;
        loop {
            match read_up_to(&mut self.text, raw, |rest| memchr::memchr3(b'"', b'\\', b'\n', rest))? {
                Some(b'"') => return self.copy_byte(raw),
                Some(b'\\') => (0..2).try_for_each(|_| self.copy_byte(raw))?,
                Some(_) => return Err(Fault::Syntax("a quotation mark is never closed")),
                None => return Err(Fault::Syntax(CUT_SHORT)),
            }
        }
    }

    fn copy_brackets(&mut self, raw: &mut Vec<u8>) -> Result<(), Fault> {
        let mut open = Vec::new();
        loop {
            match read_up_to(&mut self.text, raw, |rest| rest.iter().position(|byte| b"\"{}[]\n".contains(byte)))? {
                Some(b'"') => self.copy_string(raw)?,
                Some(b'\n') => {
                    self.copy_byte(raw)?;
                    self.line += 1;
                }
                Some(_) if open.len() > MAX_DEPTH => return Err(Fault::Syntax(TOO_DEEP)),
                Some(bracket @ (b'{' | b'[')) => {
                    self.copy_byte(raw)?;
                    open.push(if bracket == b'{' { b'}' } else { b']' });
                }
                Some(bracket) => {
                    self.copy_byte(raw)?;
                    if open.pop() != Some(bracket) {
                        return Err(Fault::Syntax("a bracket is never closed"));
                    } else if open.is_empty() {
                        return Ok(());
                    }
                }
                None => return Err(Fault::Syntax(CUT_SHORT)),
            }
        }
    }

    fn copy_byte(&mut self, raw: &mut Vec<u8>) -> Result<(), Fault> {
        let byte = *self.text.fill_buf()?.first().ok_or(Fault::Syntax(CUT_SHORT))?;
        if raw.len() <= MAX_ROW_BYTES {
            raw.push(byte);
        }
        self.advance();
        Ok(())
    }

    /// After a broken row that started on a line with this indent, finds the line that starts the next row or ends the
    /// list. False if there is none.
    pub fn resume(&mut self, indent: usize) -> Result<bool, Fault> {
        while let Some(byte) = self.peek()? {
            if self.in_indent && (byte == b'{' && self.indent == indent || byte == b']' && self.indent < indent) {
                return Ok(true);
            }
            self.advance();
            read_up_to(&mut self.text, &mut Vec::new(), |rest| memchr::memchr2(b'\n', b'\r', rest))?;
        }
        Ok(false)
    }
}

/// Takes a string with raw tabs, or with half a surrogate pair, as JavaScript leaves when it shortens a title.
struct LaxString;

impl Visitor<'_> for LaxString {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a string")
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Value, E> {
        Ok(bytes.utf8_chunks().map(|chunk| chunk.valid()).collect::<String>().into())
    }
}
