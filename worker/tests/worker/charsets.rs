use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, ISO_2022_JP, KOI8_R, SHIFT_JIS, UTF_8};
use encoding_rs::{WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};
use gistmark_queue::{Page, Task};
use gistmark_worker::Worker;

use crate::support::*;

const FRENCH: &str = "Le cœur de la crème brûlée reste tiède, et l’élève la goûte déjà près de la fenêtre.";
const SAMPLES: [(&Encoding, &str); 11] = [
    (WINDOWS_1252, FRENCH),
    (WINDOWS_1250, "Żółta łódź płynie powoli przez jezioro, a dzieci śpiewają piosenkę o źródłach i gęsiach."),
    (WINDOWS_1251, "Зимой озеро покрывается толстым льдом, и рыбаки выходят на него ещё до рассвета."),
    (KOI8_R, "Зимой озеро покрывается толстым льдом, и рыбаки выходят на него до рассвета."),
    (WINDOWS_1253, "Το καλοκαίρι οι ψαράδες φεύγουν από το λιμάνι πολύ πριν από την ανατολή του ήλιου."),
    (GBK, "春天的时候，村里的人每天早上都到山上去采茶，下午再把茶叶带回家里晒干。"),
    (BIG5, "春天的時候，村裡的人每天早上都到山上去採茶，下午再把茶葉帶回家裡曬乾。"),
    (SHIFT_JIS, "この町では、朝の電車が少ないので、みんな駅の時刻表をよく覚えています。"),
    (EUC_JP, "この町では、朝の電車が少ないので、みんな駅の時刻表をよく覚えています。"),
    (ISO_2022_JP, "この町では、朝の電車が少ないので、みんな駅の時刻表をよく覚えています。"),
    (EUC_KR, "이 마을에서는 아침마다 사람들이 바닷가에 나가서 배가 돌아오기를 기다립니다."),
];

async fn read(in_header: Option<&str>, bytes: impl Into<Vec<u8>>) -> Page {
    let content_type = in_header.map_or("text/html".to_owned(), |label| format!("text/html; charset={label}"));
    fetch_body(&[("content-type", &content_type)], bytes.into()).await.unwrap()
}

async fn text_of(in_header: Option<&str>, in_meta: Option<&str>, encoding: &'static Encoding, text: &str) -> String {
    let meta = in_meta.map(|label| format!("<meta http-equiv=Content-Type content='text/html; charset={label}'>"));
    let html = format!("<html>{}<p>{text}</p>", meta.unwrap_or_default());
    read(in_header, encoding.encode(&html).0).await.text.unwrap()
}

#[tokio::test]
async fn gbk_that_only_a_meta_tag_declares_as_gb2312() {
    let page = read(None, GBK.encode("<meta charset=gb2312><title>春天的茶园</title><p>喆叔种茶。").0).await;
    assert_eq!((page.title.unwrap(), page.text.unwrap()), ("春天的茶园".into(), "喆叔种茶。".into()));
}

#[tokio::test]
async fn shift_jis_is_stored_without_its_declaration() {
    let html = "<meta charset=Shift_JIS><title>電車の時刻表</title><p>朝の電車は少ない。";
    let page = read(Some("Shift_JIS"), SHIFT_JIS.encode(html).0).await;
    assert_eq!(page.title.unwrap(), "電車の時刻表");
    assert!(!page.html.unwrap().contains("Shift_JIS"));
}

#[tokio::test]
async fn a_late_meta_tag_counts() {
    for (encoding, title) in [(UTF_8, "Crème brûlée"), (encoding_rs::ISO_8859_15, "5 €")] {
        let html = format!("<!--{}--><meta charset={}><title>{title}</title>", "x".repeat(2048), encoding.name());
        assert_eq!(read(None, encoding.encode(&html).0).await.title.unwrap(), title);
    }
}

#[tokio::test]
async fn legacy_text_is_read_however_it_is_declared() {
    for (encoding, text) in SAMPLES {
        let right = Some(encoding.name());
        for (in_header, in_meta) in [
            (right, None),
            (None, right),
            (None, None),
            (Some("utf-8"), None),
            (Some("utf-16"), Some("no-such-charset")),
            (Some("utf-8"), right),
            (Some("iso-8859-1"), right),
            (right, Some("utf-8")),
        ] {
            let read = text_of(in_header, in_meta, encoding, text).await;
            assert_eq!(read, text, "{right:?} as {in_header:?} and {in_meta:?}");
        }
    }
}

#[tokio::test]
async fn a_servers_default_of_latin_1_does_not_garble_other_scripts() {
    for (encoding, text) in &SAMPLES[2..] {
        assert_eq!(text_of(Some("ISO-8859-1"), None, encoding, text).await, *text, "{}", encoding.name());
    }
}

#[tokio::test]
async fn utf_8_is_read_whatever_it_is_declared_as() {
    for label in ["iso-8859-1", "us-ascii", "\"gbk\"", "utf-16", "iso-2022-kr"] {
        assert_eq!(text_of(Some(label), Some(label), UTF_8, FRENCH).await, FRENCH, "{label}");
    }
}

#[tokio::test]
async fn a_stray_byte_does_not_spoil_utf_8() {
    let page = read(None, [b"<title>caf\xe9</title><p>", FRENCH.as_bytes()].concat()).await;
    assert_eq!((page.title.unwrap(), page.text.unwrap()), ("café".into(), FRENCH.into()));
}

#[tokio::test]
async fn a_byte_order_mark_wins_and_utf_16_needs_none() {
    let html = |mark: &str| format!("{mark}<meta charset=gbk><p>{FRENCH}");
    let utf_16 = |mark, order: fn(u16) -> [u8; 2]| html(mark).encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let mut bodies = vec![html("\u{feff}").into_bytes()];
    bodies.extend(
        ["\u{feff}", ""].into_iter().flat_map(|it| [utf_16(it, u16::to_le_bytes), utf_16(it, u16::to_be_bytes)]),
    );
    for body in bodies {
        assert_eq!(read(Some("windows-1251"), body).await.text.unwrap(), FRENCH);
    }
}

#[tokio::test]
async fn declared_utf_16_is_read_in_a_script_without_zero_bytes() {
    let text = "春天的时候，村里的人每天早上都到山上去采茶。";
    let body: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let page = fetch_body(&[("content-type", "text/plain; charset=UTF-16BE")], body).await.unwrap();
    assert_eq!(page.text.unwrap(), text);
}

#[tokio::test]
async fn a_page_from_a_browser_is_text_already_and_is_not_fetched() {
    let html = Some(format!("<meta charset=gbk><meta http-equiv=refresh content='0;url=/away'><p>{FRENCH}"));
    let result = Worker::new(config()).unwrap().process(&Task { html, ..task("http://127.0.0.2/private") }).await;
    assert_eq!((result.page.text.as_deref(), result.page.final_url), (Some(FRENCH), None));
}
