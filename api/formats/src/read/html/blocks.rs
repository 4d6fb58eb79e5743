//! Splits an HTML export into blocks, each from one structural tag to the next.
//!
//! An HTML parser is not suitable for these files. Their notes contain unescaped markup, so an unclosed `<script>` or
//! `<!--` in one note would hide every later bookmark.

use std::{
    io::{self, BufRead, Read},
    mem,
};

use crate::read::{MAX_ROW_BYTES, lines::read_up_to, source::decode_lossy};

pub struct Block {
    pub line: u64,
    /// The tag that it starts with, such as `dt` or `/dl`. Empty for the start of the file.
    pub tag: &'static str,
    /// The block's text, with line ends normalised to `\n`.
    pub text: String,
    pub too_long: bool,
    pub is_last: bool,
}

pub struct Blocks<R> {
    text: R,
    boundaries: &'static [&'static str],
    line: u64,
    /// The next block's tag, and what has been read of that block. `None` after the last.
    next: Option<(&'static str, Vec<u8>)>,
}

impl<R: BufRead> Blocks<R> {
    pub fn new(text: R, boundaries: &'static [&'static str]) -> Self {
        Self { text, boundaries, line: 1, next: Some(("", Vec::new())) }
    }

    pub fn next(&mut self) -> io::Result<Option<Block>> {
        let Some((tag, mut bytes)) = self.next.take() else { return Ok(None) };
        while read_up_to(&mut self.text, &mut bytes, |rest| memchr::memchr(b'<', rest))?.is_some() {
            let mut opening = self.tag_opening()?;
            if let Some(tag) = self.boundaries.iter().find(|tag| tag.as_bytes().eq_ignore_ascii_case(&opening[1..])) {
                self.next = Some((tag, opening));
                break;
            } else if bytes.len() <= MAX_ROW_BYTES {
                bytes.append(&mut opening);
            }
        }
        let text = decode_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n");
        let next_line = self.line + memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64;
        let line = mem::replace(&mut self.line, next_line);
        Ok(Some(Block { line, tag, text, too_long: bytes.len() > MAX_ROW_BYTES, is_last: self.next.is_none() }))
    }

    /// Reads a `<` and the name after it.
    fn tag_opening(&mut self) -> io::Result<Vec<u8>> {
        let mut opening = vec![b'<'];
        self.text.consume(1);
        let name_end = |rest: &[u8]| rest.iter().position(|&byte| !byte.is_ascii_alphanumeric() && byte != b'/');
        read_up_to(&mut self.text.by_ref().take(16), &mut opening, name_end)?;
        Ok(opening)
    }
}
