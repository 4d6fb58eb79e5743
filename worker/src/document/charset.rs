//! Decodes bytes into text. A declared charset is often wrong, so it is used only if the bytes are consistent with it.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, X_USER_DEFINED};

use super::labels::encoding_in;
use super::{HEAD_BYTES, Kind, Labels, SNIFF_BYTES, meta_tags};

pub const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

/// How much is looked at to choose among legacy charsets.
const SAMPLE_BYTES: usize = 64 << 10;

/// The text of a whole document.
pub fn decode<'a>(bytes: &'a [u8], kind: &Kind, labels: &Labels) -> Cow<'a, str> {
    if let Some((encoding, mark_length)) = marked(bytes, labels) {
        return encoding.decode_without_bom_handling(&bytes[mark_length..]).0;
    }
    let in_header = labels.charset;
    // Legacy text is hardly ever valid UTF-8 by chance, so this outranks every declaration.
    if let Some(text) = UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
        return seven_bit(bytes, in_header).map_or(text, |encoding| encoding.decode_without_bom_handling(bytes).0);
    }
    let in_page = if *kind == Kind::Html { declared_in(&bytes[..bytes.len().min(HEAD_BYTES)]) } else { None };
    let declared: Vec<_> = in_header.into_iter().chain(in_page).collect();
    if is_mostly_utf8(bytes, declared.first() == Some(&UTF_8)) {
        return Cow::Owned(decode_short(bytes));
    }
    choose_legacy(bytes, declared, labels).decode_without_bom_handling(bytes).0
}

/// UTF-8, with any stray byte taken as Windows-1252. Also fits text that is too short for detection, such as a header.
pub fn decode_short(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

/// The start of a document, decoded just well enough to see its ASCII characters.
pub fn peek<'a>(start: &'a [u8], labels: &Labels) -> Cow<'a, str> {
    let (encoding, mark_length) = marked(start, labels).unwrap_or((WINDOWS_1252, 0));
    encoding.decode_without_bom_handling(&start[mark_length..]).0
}

/// The encoding that shows in the first bytes, and the length of its byte-order mark.
fn marked(bytes: &[u8], labels: &Labels) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf_16(&bytes[..bytes.len().min(SNIFF_BYTES)], labels)?, 0)))
}

/// Detects UTF-16 by the zero bytes in markup and spaces. Chinese prose has neither, so for it the header is trusted.
fn unmarked_utf_16(start: &[u8], labels: &Labels) -> Option<&'static Encoding> {
    let (units, _) = start.as_chunks::<2>();
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let is_high_side = |side: usize| zeros(side) > units.len() / 10 && zeros(side) > zeros(1 - side) * 4 + 1;
    let is_confirmed = |encoding| {
        let is_eight_bit = || start.trim_ascii_start().starts_with(b"<") || is_mostly_utf8(start, false);
        labels.charset == Some(encoding) && !is_eight_bit()
    };
    let orders = [UTF_16BE, UTF_16LE];
    (0..2)
        .find(|&side| is_high_side(side))
        .map(|side| orders[side])
        .or_else(|| orders.into_iter().find(|&it| is_confirmed(it)))
}

/// Detects ISO-2022-JP by its escape sequence, because its bytes are also valid UTF-8.
fn seven_bit(bytes: &[u8], in_header: Option<&'static Encoding>) -> Option<&'static Encoding> {
    let escapes = || in_header == Some(ISO_2022_JP) || memchr::memmem::find(bytes, b"\x1b$B").is_some();
    (bytes.is_ascii() && escapes()).then_some(ISO_2022_JP)
}

/// The charset in a `<meta>` tag or in XHTML's prologue.
fn declared_in(head: &[u8]) -> Option<&'static Encoding> {
    let in_meta = meta_tags(head).find_map(|tag| match tag.attribute("charset") {
        Some(label) => Encoding::for_label_no_replacement(label.strip_suffix(b"/").unwrap_or(label)),
        None if tag.is_equivalent_to("content-type") => labelled(tag.attribute("content")?, "charset"),
        None => None,
    });
    in_meta.or_else(|| labelled(head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'?').next()?, "encoding"))
}

fn labelled(parameters: &[u8], name: &str) -> Option<&'static Encoding> {
    encoding_in(&String::from_utf8_lossy(parameters).replace(' ', ";"), name)
}

/// Whether this is UTF-8 that was cut short or has something pasted into it. In Chinese, Japanese and Korean legacy
/// text, up to a third of the characters happen to be valid UTF-8.
fn is_mostly_utf8(bytes: &[u8], is_declared: bool) -> bool {
    let (mut valid, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        stray += usize::from(!chunk.invalid().is_empty());
    }
    valid >= stray * if is_declared { 1 } else { 4 }
}

fn choose_legacy(bytes: &[u8], mut declared: Vec<&'static Encoding>, labels: &Labels) -> &'static Encoding {
    let sample = &bytes[Encoding::ascii_valid_up_to(bytes).saturating_sub(16)..];
    let sample = &sample[..sample.len().min(SAMPLE_BYTES)];
    declared.dedup();
    declared.retain(|&encoding| is_plausible(encoding, sample));
    if let [only] = declared[..] {
        return only;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let detected = detector.guess(top_level_domain(labels).map(str::as_bytes), Utf8Detection::Deny);
    // Of two declarations, Latin-1 is the likelier to be a server's default that nobody chose.
    declared.sort_by_key(|&encoding| (encoding == WINDOWS_1252, encoding != detected));
    declared.first().copied().unwrap_or(detected)
}

fn is_plausible(encoding: &'static Encoding, sample: &[u8]) -> bool {
    if encoding == UTF_8 || encoding == X_USER_DEFINED || !encoding.is_ascii_compatible() {
        return false;
    }
    let runs = || sample.split(u8::is_ascii).map(<[u8]>::len);
    let beyond_ascii: usize = runs().sum();
    if encoding == WINDOWS_1252 {
        // Any bytes are valid Latin-1, but in its languages accented letters stand alone or in pairs.
        return runs().filter(|&run| run > 2).sum::<usize>() * 2 <= beyond_ascii;
    }
    let mut text = String::with_capacity(sample.len() * 3 + 16);
    let _ = encoding.new_decoder_without_bom_handling().decode_to_string(sample, &mut text, false);
    text.matches(char::REPLACEMENT_CHARACTER).count() * 50 <= beyond_ascii
}

/// A hint for the detector, which panics on anything but lower-case ASCII.
fn top_level_domain(labels: &Labels) -> Option<&str> {
    let last_label = labels.url.as_ref()?.domain()?.rsplit('.').next()?;
    last_label.bytes().all(|byte| byte.is_ascii_lowercase()).then_some(last_label)
}
