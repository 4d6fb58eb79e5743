//! Detects a file's encoding, and provides its text as UTF-8 that can be read more than once.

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
/// How many non-ASCII characters are examined to decide whether a file is UTF-8.
const MAX_SAMPLED_CHARS: usize = 20_000;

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

    /// Returns the text from its start. It may contain invalid UTF-8, so decode each piece with [`decode_lossy`].
    pub fn open(&mut self) -> io::Result<Stream<'_>> {
        self.file.seek(SeekFrom::Start(self.bom_bytes as u64))?;
        let text: Box<dyn Read> = if self.encoding == UTF_8 {
            Box::new(&mut self.file)
        } else {
            Box::new(DecodeReaderBytesBuilder::new().encoding(Some(self.encoding)).build(&mut self.file))
        };
        Ok(BufReader::with_capacity(BUFFER_BYTES, text))
    }

    /// Returns the start of the text, which is used to detect the format.
    pub fn head(&mut self) -> io::Result<String> {
        let mut head = Vec::new();
        self.open()?.take(BUFFER_BYTES as u64).read_to_end(&mut head)?;
        Ok(if head.trim_ascii().is_empty() { String::new() } else { decode_lossy(&head).into_owned() })
    }
}

/// Decodes UTF-8, and reads any invalid bytes as Windows-1252, which is nearly always their real encoding.
pub fn decode_lossy(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let pieces = bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    pieces.collect::<String>().into()
}

/// Detects UTF-16 without a byte-order mark. URLs and markup are ASCII, so many of the even or the odd bytes are zero.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let lopsided = even.max(odd) > start.len() / 8 && even.max(odd) > 4 * even.min(odd);
    lopsided.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// Chooses the encoding. Valid UTF-8 overrides a declared charset, which an editor leaves unchanged when it re-encodes.
fn utf8_or_code_page(file: &mut dyn File, start: &[u8]) -> io::Result<&'static Encoding> {
    file.rewind()?;
    let mut file = BufReader::with_capacity(BUFFER_BYTES, file);
    let (mut valid, mut invalid) = (0, 0);
    let (mut line, mut sample) = (Vec::new(), Vec::new());
    while valid + invalid < MAX_SAMPLED_CHARS && file.by_ref().take(1 << 20).read_until(b'\n', &mut line)? > 0 {
        if !line.is_ascii() {
            for chunk in line.utf8_chunks() {
                valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
                invalid += usize::from(!chunk.invalid().is_empty());
            }
            if sample.len() < 4 * BUFFER_BYTES {
                sample.append(&mut line);
            }
        }
        line.clear();
    }
    Ok(match declared_code_page(start) {
        Some(declared) if invalid > valid => declared,
        _ if invalid > valid.max(1) => guess_code_page(&sample),
        _ => UTF_8,
    })
}

fn declared_code_page(start: &[u8]) -> Option<&'static Encoding> {
    let start = decode_lossy(start).to_ascii_lowercase();
    let (_, declaration) = start.split_once("<meta")?.1.split_once("charset=")?;
    let label = declaration.trim_start_matches(['"', '\'']).split(['"', '\'', ' ', '>', ';']).next()?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

fn guess_code_page(sample: &[u8]) -> &'static Encoding {
    // If the only non-ASCII bytes are punctuation, the detector would pick a code page in which they are letters.
    let western = WINDOWS_1252.decode_without_bom_handling(sample).0;
    if western.chars().all(|c| c.is_ascii() || "«»‘’“”„–—…•·€£©®™°\u{a0}".contains(c)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    detector.guess(None, Utf8Detection::Deny)
}
