//! Splits text into numbered lines, which may end in LF, CRLF or CR.

use std::io::{self, BufRead};

use super::{MAX_ROW_BYTES, source::decode_lossy};

pub struct Line {
    pub number: u64,
    /// The line's text, including its line end.
    pub text: String,
    /// Whether the line exceeds the row limit, in which case `text` is only its start.
    pub too_long: bool,
}

pub struct Lines<R> {
    text: R,
    number: u64,
}

impl<R: BufRead> Lines<R> {
    pub fn new(text: R) -> Self {
        Self { text, number: 0 }
    }

    pub fn next(&mut self) -> io::Result<Option<Line>> {
        let mut bytes = Vec::new();
        if let Some(end) = read_up_to(&mut self.text, &mut bytes, |rest| memchr::memchr2(b'\n', b'\r', rest))? {
            bytes.push(end);
            self.text.consume(1);
            if end == b'\r' && self.text.fill_buf()?.first() == Some(&b'\n') {
                bytes.push(b'\n');
                self.text.consume(1);
            }
        }
        self.number += 1;
        let too_long = bytes.len() > MAX_ROW_BYTES;
        Ok((!bytes.is_empty()).then(|| Line { number: self.number, text: decode_lossy(&bytes).into_owned(), too_long }))
    }
}

/// Copies text to `out` up to the byte that `find` locates. Returns that byte without consuming it, or `None` at the
/// end of the text. Once `out` exceeds the row limit, further text is skipped instead of copied.
pub fn read_up_to(
    text: &mut impl BufRead,
    out: &mut Vec<u8>,
    find: impl Fn(&[u8]) -> Option<usize>,
) -> io::Result<Option<u8>> {
    loop {
        let buffer = text.fill_buf()?;
        let length = find(buffer).unwrap_or(buffer.len());
        let found = buffer.get(length).copied();
        if out.len() <= MAX_ROW_BYTES {
            out.extend_from_slice(&buffer[..length]);
        }
        text.consume(length);
        if found.is_some() || length == 0 {
            return Ok(found);
        }
    }
}
