//! Bytes that are to be read, and what is known about them.

mod body;
mod charset;
mod coding;
mod kind;
mod labels;
mod meta;

use std::io::{self, Read};

pub use body::Body;
pub use charset::{decode, decode_short};
pub use coding::{ACCEPT_ENCODING, Codings};
use gistmark_queue::Failure;
pub use kind::{Kind, SNIFF_BYTES};
pub use labels::Labels;
pub use meta::meta_tags;
use url::Url;

/// How much of a page is searched for its `<meta>` tags.
const HEAD_BYTES: usize = 64 << 10;

pub struct Document {
    pub kind: Kind,
    pub labels: Labels,
    pub body: Body,
    /// The start of the body, decompressed, as of the last [`Document::survey`].
    pub head: Vec<u8>,
    /// The decompressed size, counted no further than is wanted of this kind.
    pub size: usize,
}

impl Document {
    pub fn new(kind: Kind, labels: Labels, body: Body) -> Self {
        Self { kind, labels, head: Vec::new(), size: body.len(), body }
    }

    /// A page as a browser sent it: text already, so the charset that it declares no longer holds.
    pub fn from_browser(html: &str, url: Url) -> Self {
        let labels = Labels { url: Some(url), ..Labels::default() };
        Self::new(Kind::Html, labels, Body::from([charset::UTF_8_MARK, html.as_bytes()].concat()))
    }

    /// Reads as much of a file as is wanted of its kind. Blocks.
    pub fn from_file(mut file: impl Read, name: Option<String>) -> io::Result<Self> {
        let labels = Labels { file_name: name, ..Labels::default() };
        let mut bytes = Vec::with_capacity(HEAD_BYTES);
        file.by_ref().take(SNIFF_BYTES as u64).read_to_end(&mut bytes)?;
        let kind = Kind::sniff(&bytes, &labels);
        file.take(kind.bytes_wanted().saturating_sub(bytes.len()) as u64).read_to_end(&mut bytes)?;
        Ok(Self::new(kind, labels, Body::from(bytes)))
    }

    /// Brings kind, head and size up to date with the body so far. Blocks, unless the body is plain and in memory.
    pub fn survey(mut self) -> Result<Self, Failure> {
        self.head.clear();
        let (received, is_compressed) = (self.body.len(), self.body.is_compressed());
        (self.kind, self.size) = self.body.read(|content| {
            content.take(HEAD_BYTES as u64).read_to_end(&mut self.head)?;
            let kind = Kind::sniff(&self.head, &self.labels);
            if !is_compressed {
                return Ok((kind, received));
            }
            let mut rest = content.take(kind.bytes_wanted().saturating_sub(self.head.len()) as u64);
            Ok((kind, self.head.len() + io::copy(&mut rest, &mut io::sink())? as usize))
        })?;
        Ok(self)
    }
}
