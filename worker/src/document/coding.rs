//! Decompresses a body. The HTTP client could do so, but would pass an unknown one through as if it were text.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use gistmark_queue::{Failure, FailureCode};

pub const ACCEPT_ENCODING: &str = "gzip, deflate, br, zstd";

/// A proxy may compress what was compressed already. More layers than that suggest a decompression bomb.
const MAX_LAYERS: usize = 2;
const BUFFER_BYTES: usize = 32 << 10;
/// The first byte of Brotli's large-window variant, which is not HTTP's `br` and may take a gigabyte to decode.
const BROTLI_LARGE_WINDOW: u8 = 0x11;
/// 16 MiB. HTTP's `zstd` allows 8.
const ZSTD_MAX_WINDOW_LOG: u32 = 24;

#[derive(Clone, Copy)]
enum Coding {
    Gzip,
    Deflate,
    Brotli,
    Zstd,
}

/// In the order that they were applied.
#[derive(Default)]
pub struct Codings(Vec<Coding>);

impl Codings {
    /// Reads the values of `Content-Encoding`.
    pub fn parse<'a>(values: impl Iterator<Item = &'a [u8]>) -> Result<Self, Failure> {
        let refuse = |how: &str| Failure::new(FailureCode::Unreadable, format!("the page is compressed {how}"));
        let mut codings = Vec::new();
        for name in values.flat_map(|value| value.split(|&byte| byte == b',')).map(<[u8]>::trim_ascii) {
            codings.push(match &name.to_ascii_lowercase()[..] {
                b"gzip" | b"x-gzip" => Coding::Gzip,
                b"deflate" => Coding::Deflate,
                b"br" => Coding::Brotli,
                b"zstd" => Coding::Zstd,
                b"" | b"identity" | b"none" => continue,
                // Some servers mistake this header for the place to name their charset.
                label if encoding_rs::Encoding::for_label(label).is_some() => continue,
                _ => return Err(refuse(&format!("in an unknown way ({:.40})", name.escape_ascii().to_string()))),
            });
        }
        if codings.len() > MAX_LAYERS { Err(refuse("too many times over")) } else { Ok(Self(codings)) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The content of `raw`, which is only the start of a stream unless it is `complete`.
    pub fn undo<'a>(&self, raw: Box<dyn Read + 'a>, complete: bool) -> io::Result<impl Read + 'a> {
        let decoder = self.0.iter().rev().try_fold(raw, |coded, coding| coding.decoder(coded))?;
        Ok(TolerantDecoder { decoder, complete, has_output: false })
    }
}

impl Coding {
    fn decoder<'a>(self, coded: Box<dyn Read + 'a>) -> io::Result<Box<dyn Read + 'a>> {
        // An inner layer can expand without producing any content, so each layer has a limit of its own.
        let mut coded = BufReader::with_capacity(BUFFER_BYTES, coded.take(super::kind::MAX_PDF_BYTES as u64 + 1));
        Ok(match (self, coded.fill_buf()?) {
            (_, []) => Box::new(io::empty()),
            (Self::Gzip, _) => Box::new(MultiGzDecoder::new(coded)),
            (Self::Deflate, &[method, flags, ..]) if is_zlib_header(method, flags) => Box::new(ZlibDecoder::new(coded)),
            // The standard asks for zlib's wrapper, and some servers have always left it out.
            (Self::Deflate, _) => Box::new(DeflateDecoder::new(coded)),
            (Self::Brotli, [BROTLI_LARGE_WINDOW, ..]) => return Err(io::Error::other("its window is too large")),
            (Self::Brotli, _) => Box::new(brotli_decompressor::Decompressor::new(coded, BUFFER_BYTES)),
            (Self::Zstd, _) => {
                let mut decoder = zstd::Decoder::with_buffer(coded)?;
                decoder.window_log_max(ZSTD_MAX_WINDOW_LOG)?;
                Box::new(decoder)
            }
        })
    }
}

fn is_zlib_header(method: u8, flags: u8) -> bool {
    method & 0x0f == 8 && u16::from_be_bytes([method, flags]).is_multiple_of(31)
}

/// Treats a stream that breaks off after some content as complete: the download was cut short on purpose, or the server
/// left out the trailer.
struct TolerantDecoder<R> {
    decoder: R,
    complete: bool,
    has_output: bool,
}

impl<R: Read> Read for TolerantDecoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.decoder.read(buffer) {
            Err(error) if self.has_output && (!self.complete || error.kind() == io::ErrorKind::UnexpectedEof) => Ok(0),
            outcome => outcome.inspect(|&count| self.has_output |= count > 0),
        }
    }
}
