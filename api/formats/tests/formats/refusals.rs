use super::*;

#[test]
fn an_unsupported_file_is_refused_with_its_kind() {
    let noise: Vec<u8> = (0..2000_u32).map(|n| (n.wrapping_mul(2_654_435_761) >> 24) as u8).rev().collect();
    let files: [(&[u8], &str); 16] = [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"PK\x03\x04\x14\0part_000000.csv", "unpack it"),
        (b"\x1f\x8b\x08\0", "gzip"),
        (b"SQLite format 3\0", "SQLite"),
        (b"mozLz40\0", "Firefox"),
        (b"\x89PNG\r\n\x1a\n", "image"),
        (&noise, "binary data"),
        (b"Dear reader,\n\nsee https://a.example/ for more.\nThanks.\n", "no line is a link"),
        (b"name,age\nAnn,7\n", "no line is a link"),
        (b"Tides,https://a.example/\nMoon,https://b.example/\n", "no column is named url"),
        (b"https://a.example/,Why tides lag\nhttps://b.example/,Moon\n", "no column is named url"),
        (b"<!doctype html><title>News</title><li><a href=\"https://a.example/\">Home</a>", "a web page"),
        (b"{\"name\": \"a package\", \"keywords\": [\"x\"]}", "JSON without bookmarks"),
        (b"{\n\"name\" = 1}", "broken at line 2"),
        (b"```json\n[{\"url\": \"https://a.example/\"}]\n```", "remove its first line"),
    ];
    for (file, cause) in files {
        assert_refused(file, cause);
    }
}

#[test]
fn control_codes_in_notes_do_not_make_an_export_binary() {
    let library = [Entry { note: "\u{1b}[1m\u{1b}[32mok\u{1b}[0m".repeat(100), ..tides() }];
    for format in ExportFormat::ALL {
        assert_eq!(entries(export(format, &library)), library, "{format:?}");
    }
}

#[test]
fn endless_nesting_does_not_overflow_the_stack() {
    for opening in ["[", "{\"children\":[", "{\"children\":[\n"] {
        let (found, skipped) = try_rows(format!("[\"https://a.example/\",{}", opening.repeat(100_000))).unwrap();
        assert_eq!(found.len(), 1);
        assert!(skipped[0].reason.contains("nested too deeply"), "{:?}", skipped[0]);
    }
}
