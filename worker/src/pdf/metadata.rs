//! Decodes a PDF's metadata, and decides whether its title is usable.

use encoding_rs::Encoding;

use crate::text::label;

const MAX_FIELD_BYTES: usize = 2_000;

/// PDFDocEncoding from 0x80 to 0xA0. Above that it agrees with Latin-1.
const PDF_DOC_UPPER: &str = "•†‡…—–ƒ⁄‹›−‰„“”‘’‚™ﬁﬂŁŒŠŸŽıłœšž €";

/// Decodes a text string: UTF-16 or UTF-8 with a mark, else PDFDocEncoding, or the bare UTF-8 that some tools write.
pub fn text_string(bytes: &[u8]) -> Option<String> {
    if bytes.len() > MAX_FIELD_BYTES {
        return None;
    }
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return label(&encoding.decode(bytes).0);
    }
    let pdf_doc = |&byte: &u8| {
        byte.checked_sub(0x80).and_then(|index| PDF_DOC_UPPER.chars().nth(index.into())).unwrap_or(char::from(byte))
    };
    label(&str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(pdf_doc).collect(), str::to_owned))
}

/// Whether a person chose the title. Authoring tools often fill in the name of the source file or a placeholder.
pub fn is_real_title(title: &str) -> bool {
    const TOOL_NAMES: [&str; 5] = ["microsoft word - ", "microsoft powerpoint - ", "powerpoint pre", "about:", "file:"];
    const PLACEHOLDERS: [&str; 6] = ["", "untitled", "untitled document", "(anonymous)", "document", "slide"];
    const EXTENSIONS: [&str; 13] =
        ["doc", "docx", "dvi", "html", "indd", "odt", "pdf", "ppt", "pptx", "qxd", "rtf", "tex", "xlsx"];
    let title = title.to_lowercase();
    let is_file_name = title.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension));
    let is_placeholder =
        PLACEHOLDERS.contains(&title.trim_end_matches(|c: char| c.is_ascii_digit() || " -".contains(c)));
    !(is_file_name || is_placeholder || TOOL_NAMES.iter().any(|tool| title.starts_with(tool)))
}

/// Whether a name says something about its file, as `tide-table.pdf` does and `2406.01234v2.pdf` or `paper.pdf` do not.
pub fn is_descriptive_file_name(name: &str) -> bool {
    let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
    let is_word = |part: &&str| part.chars().count() > 2 && part.chars().all(char::is_alphabetic);
    stem.split(|c: char| !c.is_alphanumeric()).filter(is_word).count() > 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_strings_come_in_four_encodings() {
        for bytes in [
            &b"M\xf6wen \x85 \xa0"[..],
            b"\xfe\xff\0M\0\xf6\0w\0e\0n\0 \x20\x13\0 \x20\xac\0\0",
            "\u{feff}Möwen – €".as_bytes(),
            "Möwen – €".as_bytes(),
        ] {
            assert_eq!(text_string(bytes).unwrap(), "Möwen – €");
        }
    }

    #[test]
    fn a_tools_title_is_none() {
        assert!(!["Microsoft Word - draft3", "Untitled-1", "main.dvi", "Slide 1"].into_iter().any(is_real_title));
        assert!(["Tides of 2026", "Untitled works of art", "Why Node.js"].into_iter().all(is_real_title));
    }
}
