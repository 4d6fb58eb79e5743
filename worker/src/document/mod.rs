//! A document: the bytes of a page or file, with its kind and what its sender declared about it.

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
    /// The start of the body, decompressed, as of the last [`Document::inspect`].
    pub head: Vec<u8>,
    /// The decompressed size, counted only up to the limit for this kind.
    pub size: usize,
}

impl Document {
    pub fn new(kind: Kind, labels: Labels, body: Body) -> Self {
        Self { kind, labels, head: Vec::new(), size: body.len(), body }
    }

    /// A page sent by the browser. It is already decoded, so any charset that it declares is ignored.
    pub fn from_browser(html: &str, url: Url) -> Self {
        let labels = Labels { url: Some(url), ..Labels::default() };
        Self::new(Kind::Html, labels, Body::from([charset::UTF_8_MARK, html.as_bytes()].concat()))
    }

    /// Reads a file up to the limit for its kind. Blocks.
    pub fn from_file(mut file: impl Read, name: Option<String>) -> io::Result<Self> {
        let labels = Labels { file_name: name, ..Labels::default() };
        let mut bytes = Vec::with_capacity(HEAD_BYTES);
        file.by_ref().take(SNIFF_BYTES as u64).read_to_end(&mut bytes)?;
        let kind = Kind::sniff(&bytes, &labels);
        file.take(kind.bytes_wanted().saturating_sub(bytes.len()) as u64).read_to_end(&mut bytes)?;
        Ok(Self::new(kind, labels, Body::from(bytes)))
    }

    /// Brings kind, head and size up to date with the body so far. Blocks, unless the body is plain and in memory.
    pub fn inspect(mut self) -> Result<Self, Failure> {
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
