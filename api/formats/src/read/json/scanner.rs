//! Scans JSON one token at a time.
//!
//! `serde_json` parses the values. It cannot parse the whole file, because it neither returns the rows of a truncated
//! file nor continues after a broken row.

use std::{fmt, io::BufRead};

use serde::{Deserializer, de::Visitor};
use serde_json::Value;

use crate::read::{MAX_ROW_BYTES, Stop, TOO_LONG, TRUNCATED, lines::read_up_to, source::decode_lossy};

pub const MAX_DEPTH: usize = 200;
/// A parsed item takes far more memory than its text. So items are limited, and count towards the size of their row.
const MAX_ITEMS: usize = 100_000;
const BYTES_PER_ITEM: usize = 128;
pub const TOO_DEEP: &str = "it is nested too deeply";

pub enum ScanError {
    Syntax(&'static str),
    Stop(Stop),
}

impl<E: Into<Stop>> From<E> for ScanError {
    fn from(error: E) -> Self {
        Self::Stop(error.into())
    }
}

pub struct Scanner<R> {
    text: R,
    pub line: u64,
    /// The indentation of the current line.
    pub indent: usize,
    /// Whether only whitespace has been read on the current line.
    in_indent: bool,
}

impl<R: BufRead> Scanner<R> {
    pub fn new(text: R) -> Self {
        Self { text, line: 1, indent: 0, in_indent: true }
    }

    /// Returns the first byte of the next token. Commas count as whitespace, so extra or missing ones are harmless.
    pub fn peek(&mut self) -> Result<Option<u8>, ScanError> {
        loop {
            match self.text.fill_buf()?.first().copied() {
                Some(b'\n') => (self.line, self.indent, self.in_indent) = (self.line + 1, 0, true),
                Some(b'\r') => (self.indent, self.in_indent) = (0, true),
                Some(b' ' | b'\t' | b',' | 0x1a) => self.indent += usize::from(self.in_indent),
                // Skips a byte-order mark, which appears where two files were concatenated.
                Some(0xef | 0xbb | 0xbf) => {}
                other => return Ok(other),
            }
            self.text.consume(1);
        }
    }

    pub fn peek_within_value(&mut self) -> Result<u8, ScanError> {
        self.peek()?.ok_or(ScanError::Syntax(TRUNCATED))
    }

    pub fn advance(&mut self) {
        self.in_indent = false;
        self.text.consume(1);
    }

    /// Reads a member's name and the colon after it.
    pub fn name(&mut self, row_bytes: &mut usize) -> Result<String, ScanError> {
        if self.peek_within_value()? == b'"'
            && let Some(Value::String(name)) = self.value(row_bytes)?
            && self.peek_within_value()? == b':'
        {
            self.advance();
            return Ok(name);
        }
        Err(ScanError::Syntax("a field's name or a closing brace is missing"))
    }

    /// Reads the next value, and adds its length to `row_bytes`. Returns `None` if it is delimited but invalid.
    pub fn value(&mut self, row_bytes: &mut usize) -> Result<Option<Value>, ScanError> {
        let mut raw = Vec::new();
        match self.peek_within_value()? {
            b'"' => self.copy_string(&mut raw)?,
            b'{' | b'[' => {
                let items = self.copy_brackets(&mut raw)?;
                if items > MAX_ITEMS {
                    return Err(ScanError::Syntax("it has a field with more than 100,000 items"));
                }
                *row_bytes += items * BYTES_PER_ITEM;
            }
            b'}' | b']' => {
                self.advance();
                return Err(ScanError::Syntax("a value is missing, or a bracket is out of place"));
            }
            _ => {
                let end = |rest: &[u8]| rest.iter().position(|byte| b",]}\n\r".contains(byte));
                read_up_to(&mut self.text, &mut raw, end)?;
            }
        }
        self.in_indent = false;
        *row_bytes += raw.len();
        if *row_bytes > MAX_ROW_BYTES {
            return Err(ScanError::Syntax(TOO_LONG));
        }
        let raw = decode_lossy(&raw);
        if ["NaN", "Infinity", "-Infinity"].contains(&raw.trim()) {
            return Ok(Some(Value::Null));
        }
        let lax_string = || serde_json::Deserializer::from_str(&raw).deserialize_bytes(LaxString);
        Ok(serde_json::from_str(&raw).or_else(|_| lax_string()).ok())
    }

    fn copy_string(&mut self, raw: &mut Vec<u8>) -> Result<(), ScanError> {
        self.copy_byte(raw)?;
        loop {
            match read_up_to(&mut self.text, raw, |rest| memchr::memchr3(b'"', b'\\', b'\n', rest))? {
                Some(b'"') => return self.copy_byte(raw),
                Some(b'\\') => (0..2).try_for_each(|_| self.copy_byte(raw))?,
                Some(_) => return Err(ScanError::Syntax("a quotation mark is never closed")),
                None => return Err(ScanError::Syntax(TRUNCATED)),
            }
        }
    }

    /// Copies an array or an object, and returns the number of items in it at any depth.
    fn copy_brackets(&mut self, raw: &mut Vec<u8>) -> Result<usize, ScanError> {
        let (mut open, mut items) = (Vec::new(), 0);
        loop {
            match read_up_to(&mut self.text, raw, |rest| rest.iter().position(|byte| b"\"{}[],\n".contains(byte)))? {
                Some(b'"') => self.copy_string(raw)?,
                Some(b'\n') => {
                    self.copy_byte(raw)?;
                    self.line += 1;
                }
                Some(b',') => {
                    self.copy_byte(raw)?;
                    items += 1;
                }
                Some(_) if open.len() > MAX_DEPTH => return Err(ScanError::Syntax(TOO_DEEP)),
                Some(bracket @ (b'{' | b'[')) => {
                    self.copy_byte(raw)?;
                    items += 1;
                    open.push(if bracket == b'{' { b'}' } else { b']' });
                }
                Some(bracket) => {
                    self.copy_byte(raw)?;
                    if open.pop() != Some(bracket) {
                        return Err(ScanError::Syntax("a bracket is never closed"));
                    } else if open.is_empty() {
                        return Ok(items);
                    }
                }
                None => return Err(ScanError::Syntax(TRUNCATED)),
            }
        }
    }

    fn copy_byte(&mut self, raw: &mut Vec<u8>) -> Result<(), ScanError> {
        let byte = *self.text.fill_buf()?.first().ok_or(ScanError::Syntax(TRUNCATED))?;
        if raw.len() <= MAX_ROW_BYTES {
            raw.push(byte);
        }
        self.advance();
        Ok(())
    }

    /// Skips a broken row that started at this indentation, up to the line that starts the next row or ends the list.
    /// Returns false if there is no such line.
    pub fn resume(&mut self, indent: usize) -> Result<bool, ScanError> {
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

/// Accepts a string with raw tabs or a lone surrogate, which JavaScript can leave when it truncates a title.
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
