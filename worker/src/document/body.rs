//! A response body, still compressed. A large one is kept in a temporary file, so that many fetches need little memory.

use std::fs::File;
use std::io::{self, Read, Seek, Write};

use gistmark_queue::{Failure, FailureCode};

use super::Codings;

const MAX_BYTES_IN_MEMORY: usize = 512 << 10;

/// The bytes are those of `file`, followed by those of `tail`.
#[derive(Default)]
pub struct Body {
    file: Option<File>,
    tail: Vec<u8>,
    len: usize,
    codings: Codings,
    /// No temporary file could be made, as in a container without a writable folder.
    memory_only: bool,
    /// Whether the sender has sent everything.
    pub complete: bool,
}

impl From<Vec<u8>> for Body {
    fn from(bytes: Vec<u8>) -> Self {
        Self { len: bytes.len(), tail: bytes, complete: true, ..Self::default() }
    }
}

impl Body {
    pub fn new(codings: Codings) -> Self {
        Self { codings, ..Self::default() }
    }

    /// The number of bytes before decompression.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_compressed(&self) -> bool {
        !self.codings.is_empty()
    }

    pub fn is_plain_in_memory(&self) -> bool {
        self.file.is_none() && !self.is_compressed()
    }

    pub async fn push(&mut self, chunk: &[u8]) -> Result<(), Failure> {
        if self.tail.len() + chunk.len() > MAX_BYTES_IN_MEMORY && !self.memory_only {
            let mut body = std::mem::take(self);
            let spilled = tokio::task::spawn_blocking(move || body.spill().map(|()| body)).await;
            *self = spilled.unwrap_or_else(|error| Err(error.into())).map_err(|error| {
                Failure::new(FailureCode::Network, format!("the worker cannot write to its temporary folder: {error}"))
            })?;
        }
        self.tail.extend_from_slice(chunk);
        self.len += chunk.len();
        Ok(())
    }

    fn spill(&mut self) -> io::Result<()> {
        let complain = |error: &io::Error| tracing::warn!("keeping a large page in memory; check TMPDIR: {error}");
        self.file = self.file.take().or_else(|| tempfile::tempfile().inspect_err(complain).ok());
        self.memory_only = self.file.is_none();
        if let Some(file) = &mut self.file {
            file.seek(io::SeekFrom::End(0))?;
            file.write_all(&self.tail)?;
            self.tail.clear();
        }
        Ok(())
    }

    /// Hands the decompressed content to `consume`, from its start. Blocks.
    pub fn read<T>(&mut self, consume: impl FnOnce(&mut dyn Read) -> io::Result<T>) -> Result<T, Failure> {
        let attempt = || {
            let raw: Box<dyn Read> = match self.file.as_ref() {
                Some(mut file) => file.rewind().map(|()| Box::new(file.chain(&self.tail[..])))?,
                None => Box::new(&self.tail[..]),
            };
            consume(&mut self.codings.undo(raw, self.complete)?)
        };
        attempt().map_err(|error| {
            Failure::new(FailureCode::Unreadable, format!("the site's compression of the page is broken: {error}"))
        })
    }

    /// The first `size` bytes of the decompressed content. Blocks.
    pub fn into_content(mut self, size: usize) -> Result<Vec<u8>, Failure> {
        if self.is_plain_in_memory() {
            self.tail.truncate(size);
            return Ok(self.tail);
        }
        let mut bytes = Vec::with_capacity(size);
        self.read(|content| content.take(size as u64).read_to_end(&mut bytes))?;
        Ok(bytes)
    }
}
