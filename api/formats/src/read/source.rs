//! A file in any encoding, as UTF-8 that can be read more than once.

use std::{
    borrow::Cow,
    io::{self, BufRead, BufReader, Read, Seek, SeekFrom},
};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::binary;
use crate::ReadError;

const BUFFER_BYTES: usize = 64 << 10;
/// How many characters beyond ASCII settle whether a file is UTF-8.
const ENOUGH_EVIDENCE: usize = 20_000;

pub trait File: Read + Seek {}

impl<T: Read + Seek> File for T {}

pub type Stream<'a> = BufReader<Box<dyn Read + 'a>>;

pub struct Source<'a> {
    file: &'a mut dyn File,
    encoding: &'static Encoding,
    bom_bytes: usize,
}

impl<'a> Source<'a> {
    pub fn new(file: &'a mut dyn File) -> Result<Self, ReadError> {
        let mut start = Vec::new();
        file.rewind()?;
        file.take(4096).read_to_end(&mut start)?;
        binary::refuse_by_signature(&start)?;
        let (encoding, bom_bytes) = match Encoding::for_bom(&start).or_else(|| Some((unmarked_utf16(&start)?, 0))) {
            Some(found) => found,
            None => (utf8_or_code_page(file, &start)?, 0),
        };
        Ok(Self { file, encoding, bom_bytes })
    }

    /// The text from its start. It may hold stray bytes, so pieces of it go through [`mend`].
    pub fn open(&mut self) -> io::Result<Stream<'_>> {
        self.file.seek(SeekFrom::Start(self.bom_bytes as u64))?;
        let text: Box<dyn Read> = if self.encoding == UTF_8 {
            Box::new(&mut self.file)
        } else {
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(self.encoding)).build(&mut self.file))
        };
        Ok(BufReader::with_capacity(BUFFER_BYTES, text))
    }

    /// Enough of the text to tell its format by.
    pub fn head(&mut self) -> io::Result<String> {
        let mut head = Vec::new();
        self.open()?.take(BUFFER_BYTES as u64).read_to_end(&mut head)?;
        Ok(if head.trim_ascii().is_empty() { String::new() } else { mend(&head).into_owned() })
    }
}

/// Reads as Windows-1252 whatever is not UTF-8, which is where a stray byte nearly always comes from.
pub fn mend(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let pieces = bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    pieces.collect::<String>().into()
}

/// URLs and markup are ASCII, so in UTF-16 many a second byte is zero.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let lopsided = even.max(odd) > start.len() / 8 && even.max(odd) > 4 * even.min(odd);
    lopsided.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// The bytes outrank a declaration, since a file that is saved again keeps its old one.
fn utf8_or_code_page(file: &mut dyn File, start: &[u8]) -> io::Result<&'static Encoding> {
    file.rewind()?;
    let mut file = BufReader::with_capacity(BUFFER_BYTES, file);
    let (mut valid, mut strays) = (0, 0);
    let (mut line, mut sample) = (Vec::new(), Vec::new());
    while valid + strays < ENOUGH_EVIDENCE && file.by_ref().take(1 << 20).read_until(b'\n', &mut line)? > 0 {
        if !line.is_ascii() {
            for chunk in line.utf8_chunks() {
                valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
                strays += usize::from(!chunk.invalid().is_empty());
            }
            if sample.len() < 4 * BUFFER_BYTES {
                sample.append(&mut line);
            }
        }
        line.clear();
    }
    Ok(match declared_code_page(start) {
        Some(declared) if strays > valid => declared,
        _ if strays > valid.max(1) => guess_code_page(&sample),
        _ => UTF_8,
    })
}

fn declared_code_page(start: &[u8]) -> Option<&'static Encoding> {
    let start = mend(start).to_ascii_lowercase();
    let (_, declaration) = start.split_once("<meta")?.1.split_once("charset=")?;
    let label = declaration.trim_start_matches(['"', '\'']).split(['"', '\'', ' ', '>', ';']).next()?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn guess_code_page(sample: &[u8]) -> &'static Encoding {
    // Given nothing but quotation marks and dashes, the detector prefers a code page in which they are letters.
    let western = WINDOWS_1252.decode_without_bom_handling(sample).0;
    if western.chars().all(|c| c.is_ascii() || "«»‘’“”„–—…•·€£©®™°\u{a0}".contains(c)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}
