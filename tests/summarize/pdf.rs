use std::io::Write;

use axum::Router;
use axum::body::Body;
use axum::response::Response;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use gistmark_testkit::Site;
use serde_json::Value;

use crate::pdf_file::{PdfFile, column};
use crate::{as_stdin, json_lines, summarize};

const SENTENCE: &str = "The harbour opens at six on every day of the week.";

fn one_sentence() -> PdfFile {
    PdfFile::of_pages(&[column(72, &[SENTENCE])])
}

async fn read(pdf: &[u8]) -> Value {
    json_lines(&summarize(&["--json", "-"]).stdin(as_stdin(pdf)).output().await.unwrap()).remove(0)
}

async fn text_of(pages: &[String]) -> Value {
    read(&PdfFile::of_pages(pages).bytes()).await["text"].take()
}

async fn fetch(path: &str, header: (&'static str, &'static str), body: Vec<u8>) -> Value {
    let respond = async move || Response::builder().header(header.0, header.1).body(Body::from(body)).unwrap();
    let site = Site::serve(Router::new().fallback(respond)).await;
    json_lines(&summarize(&["--json", &site.url(path)]).output().await.unwrap()).remove(0)
}

fn deflate(content: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content).and_then(|()| encoder.finish()).unwrap()
}

#[tokio::test]
async fn a_title_in_latin_1_is_decoded() {
    let answer = read(&PdfFile { info: b"/Title (M\xf6wen)".to_vec(), ..one_sentence() }.bytes()).await;
    assert_eq!([&answer["title"], &answer["summary"]], ["Möwen", SENTENCE]);
}

#[tokio::test]
async fn a_pdf_is_told_by_its_content_and_named_after_its_file() {
    let pdf = PdfFile { forms: vec![vec![b' '; 2 << 20]], ..one_sentence() }.bytes();
    for (header, body) in [
        (("content-type", "application/pdf"), pdf.clone()),
        (("content-type", "text/html"), pdf.clone()),
        (("content-encoding", "deflate"), deflate(&pdf)),
    ] {
        let answer = fetch("/tide-table.pdf", header, body).await;
        assert_eq!([&answer["title"], &answer["text"]], ["tide-table.pdf", SENTENCE]);
    }
}

#[tokio::test]
async fn the_headline_stands_in_for_a_title_and_a_name_that_say_nothing() {
    let page = "BT /F 20 Tf 72 740 Td (Harbour hours) Tj ET ".to_owned() + &column(72, &[SENTENCE]);
    let pdf = PdfFile { info: b"/Title (Microsoft Word - draft3)".to_vec(), ..PdfFile::of_pages(&[page]) };
    assert_eq!(fetch("/2406.01234", ("content-type", "application/pdf"), pdf.bytes()).await["title"], "Harbour hours");
}

#[tokio::test]
async fn a_scan_keeps_its_name_and_has_no_text() {
    let scan = PdfFile::of_pages(&["0 0 100 100 re f".into()]).bytes();
    let answer = fetch("/scan.pdf", ("content-type", "application/pdf"), scan).await;
    assert_eq!([&answer["title"], &answer["text"], &answer["summary"]], ["scan.pdf", "", ""]);
}

#[tokio::test]
async fn words_are_told_by_their_gaps() {
    let kerned = "BT /F 10 Tf 2 Tr 72 700 Td [(W) 80 (ater) -250 (ri) -30 (ses) -250] TJ (dai) Tj (ly.) Tj ET";
    assert_eq!(text_of(&[kerned.into()]).await, "Water rises daily.");
}

#[tokio::test]
async fn paragraphs_run_on_over_lines_columns_and_pages() {
    let page = |footer: &str, body: String| {
        format!("BT /F 10 Tf 72 760 Td (Harbour news) Tj ET {body} BT /F 10 Tf 300 40 Td ({footer}) Tj ET")
    };
    let left =
        column(72, &["The low-lying quay has a har-", "bour wall that keeps the low-", "lying streets dry, and"]);
    let right = column(320, &["it was built of granite.", "", "Boats must leave before"]);
    let next = column(72, &["the tide turns at the outer pier.", "Nobody may stay."]);
    assert_eq!(
        text_of(&[page("Walls 7", left + &right), page("8 Boats", next)]).await,
        "The low-lying quay has a harbour wall that keeps the low-lying streets dry, and it was built of granite.\n\n\
         Boats must leave before the tide turns at the outer pier. Nobody may stay."
    );
}

#[tokio::test]
async fn text_inside_a_form_is_read_even_if_the_form_draws_itself() {
    let forms = vec![column(72, &[SENTENCE]).into_bytes(), b"/X1 Do".to_vec()];
    let answer = read(&PdfFile { forms, ..PdfFile::of_pages(&["/X1 Do /X0 Do".into()]) }.bytes()).await;
    assert_eq!(answer["text"], SENTENCE);
}

#[tokio::test]
async fn a_damaged_pdf_is_a_failure() {
    for pdf in [&b"%PDF-1.7\nnothing follows"[..], &one_sentence().bytes()[..60]] {
        assert_eq!(read(pdf).await["failure"]["code"], "unreadable");
    }
}

#[tokio::test]
async fn hostile_pdfs_end_and_take_nothing_with_them() {
    // Each form draws the next ten times over.
    let forms = (1..=12).map(|next| format!("/X{next} Do ").repeat(10).into_bytes()).collect();
    let endless = PdfFile { forms, ..PdfFile::of_pages(&["/X0 Do".into()]) };
    // Two bytes of run-length coding stand for 128, which makes 256 MiB.
    let swelling = vec![deflate(&[129, b' '].repeat(2 << 20))];
    let bomb = PdfFile { pages: swelling, filters: "/FlateDecode /RunLengthDecode", ..PdfFile::default() };
    let nested = PdfFile { info: [&b"/Title "[..], &[b'['; 500_000]].concat(), ..one_sentence() };

    let folder = tempfile::tempdir().unwrap();
    let mut command = summarize(&["--json"]);
    for (name, pdf) in [("endless", endless), ("bomb", bomb), ("nested", nested), ("sound", one_sentence())] {
        std::fs::write(folder.path().join(name), pdf.bytes()).unwrap();
        command.arg(name);
    }
    let answers = json_lines(&command.current_dir(&folder).output().await.unwrap());
    assert_eq!(answers[0]["failure"]["code"], "too_large");
    // Only Linux enforces the limit on memory.
    assert!(answers[1]["failure"]["code"] == "too_large" || !cfg!(target_os = "linux"));
    assert_eq!(answers[3]["text"], SENTENCE);
}
