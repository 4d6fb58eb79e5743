use encoding_rs::{GBK, ISO_8859_7, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::*;

/// Returns one file for each reader, each containing one link with this title.
fn files(title: &str) -> [String; 4] {
    [
        format!("title,url\n{title},https://a.example/\n"),
        format!(r#"[{{"url": "https://a.example/", "title": "{title}"}}]"#),
        format!(r#"<META CONTENT="text/html; charset=UTF-8"><DT><A HREF="https://a.example/">{title}</A>"#),
        format!("https://a.example/ | {title}\n"),
    ]
}

#[test]
fn unicode_with_and_without_a_byte_order_mark() {
    let title = "Crème 茶 🌊";
    for file in files(title).into_iter().flat_map(|file| [format!("\u{feff}{file}"), file]) {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| file.encode_utf16().flat_map(bytes).collect();
        for bytes in [file.as_bytes().to_vec(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
            assert_eq!(only(bytes).title.unwrap(), title);
        }
    }
}

#[test]
fn code_pages_are_detected_from_the_text() {
    for (encoding, title) in [
        (WINDOWS_1252, "Crème brûlée à l’ancienne"),
        (WINDOWS_1252, "Un «mot» seul"),
        (WINDOWS_1250, "Przypływy i odpływy są późne"),
        (WINDOWS_1251, "Почему приливы запаздывают"),
        (SHIFT_JIS, "電車の時刻表を見る"),
        (GBK, "今天下雨我们在家喝茶"),
    ] {
        for file in files(title) {
            assert_eq!(only(encoding.encode(&file).0).title.unwrap(), title);
        }
    }
}

#[test]
fn a_declared_code_page_is_used_unless_the_bytes_are_utf8() {
    let file = r#"<META CONTENT="text/html; charset=iso-8859-7"><DT><A HREF="https://a.example/">π</A>"#;
    assert_eq!(only(ISO_8859_7.encode(file).0).title.unwrap(), "π");
    assert_eq!(only(file).title.unwrap(), "π");
}

#[test]
fn a_stray_byte_leaves_the_rest_as_utf8() {
    for title in ["caf~", "茶 caf~"] {
        for file in files(title) {
            let bytes: Vec<u8> = file.bytes().map(|byte| if byte == b'~' { 0xe9 } else { byte }).collect();
            assert_eq!(only(bytes).title.unwrap(), title.replace('~', "é"));
        }
    }
}

#[test]
fn a_code_page_is_detected_after_a_long_ascii_start() {
    let title = "Почему приливы запаздывают";
    let file = format!("title,url\n{}{title},https://b.example/\n", "Plain,https://a.example/\n".repeat(3000));
    assert_eq!(entries(WINDOWS_1251.encode(&file).0)[3000].title.as_deref(), Some(title));
}
