//! The child process. It reads a PDF from standard input and prints its text, or a failure, as JSON.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use gistmark_queue::{Failure, FailureCode};
use hayro_interpret::InterpreterCache;
use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};

use super::{HELPER_FLAG, PdfText, damaged, lines, metadata, paragraphs};

/// After this long, no further page is begun, so that a long book yields its opening and not a failure.
const TIME_FOR_PAGES: Duration = Duration::from_secs(5);
/// A result message has no room for more, because it carries the text a second time as HTML.
const MAX_TEXT_BYTES: usize = 2 << 20;
/// Fonts and images stay cached for this many pages.
const PAGES_PER_CACHE: usize = 32;

/// Must be the first thing that `main` calls. If this process was started to read a PDF, it does so and exits.
pub fn run_helper_if_asked() {
    let mut arguments = std::env::args_os().skip(1);
    if arguments.next().is_none_or(|flag| flag != HELPER_FLAG) {
        return;
    }
    let size = arguments.next().and_then(|size| size.to_str()?.parse().ok());
    std::process::exit(i32::from(size.is_none_or(|size| answer(size).is_err())));
}

fn answer(size: usize) -> io::Result<()> {
    #[cfg(unix)]
    limit_resources(size);
    let mut bytes = Vec::with_capacity(size);
    io::stdin().take(size as u64).read_to_end(&mut bytes)?;
    let mut output = io::BufWriter::new(io::stdout());
    serde_json::to_writer(&mut output, &read(bytes))?;
    output.flush()
}

#[cfg(unix)]
fn limit_resources(pdf_size: usize) {
    use rlimit::Resource;
    const WORKING_MEMORY: u64 = 64 << 20;
    // The limit on CPU time ends a child whose parent was killed.
    let seconds = super::DEADLINE.as_secs() * 2;
    for (resource, limit) in
        [(Resource::DATA, pdf_size as u64 + WORKING_MEMORY), (Resource::CPU, seconds), (Resource::CORE, 0)]
    {
        // This fails where a stricter limit holds already.
        let _ = resource.set(limit, limit);
    }
}

fn read(bytes: Vec<u8>) -> Result<PdfText, Failure> {
    let started = Instant::now();
    let pdf = Pdf::new(bytes).map_err(|error| match error {
        LoadPdfError::Decryption(_) => Failure::new(FailureCode::Unreadable, "the PDF is locked with a password"),
        LoadPdfError::Invalid => damaged(),
    })?;
    let (mut pages, mut text_bytes, mut cache) = (Vec::new(), 0, InterpreterCache::new());
    for page in pdf.pages().iter() {
        let lines = lines::of_page(page, &cache);
        text_bytes += lines.iter().map(|line| line.text.len()).sum::<usize>();
        pages.push(lines);
        if text_bytes > MAX_TEXT_BYTES || started.elapsed() > TIME_FOR_PAGES {
            break;
        }
        if pages.len().is_multiple_of(PAGES_PER_CACHE) {
            cache = InterpreterCache::new();
        }
    }
    if pages.is_empty() {
        return Err(damaged());
    }
    let stated = pdf.metadata();
    let field = |bytes: &Option<Box<[u8]>>| metadata::text_string(bytes.as_deref()?);
    let headline = paragraphs::headline(&pages);
    let mut text = paragraphs::text(pages);
    text.truncate(text.floor_char_boundary(MAX_TEXT_BYTES));
    Ok(PdfText {
        stated_title: field(&stated.title).filter(|title| metadata::is_real_title(title)),
        author: field(&stated.author),
        subject: field(&stated.subject),
        headline,
        text,
    })
}
