use std::io::{Read, Write};

use axum::Router;
use axum::body::Bytes;
use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};
use futures_util::{StreamExt, stream};
use gistmark_queue::{Failure, FailureCode, Page};
use gistmark_testkit::{Site, article};

use crate::support::*;

fn compress(coding: &str, content: &[u8]) -> Vec<u8> {
    let mut encoder: Box<dyn Read> = match coding {
        "gzip" => Box::new(GzEncoder::new(content, Compression::fast())),
        "deflate" => Box::new(ZlibEncoder::new(content, Compression::fast())),
        "raw deflate" => Box::new(DeflateEncoder::new(content, Compression::fast())),
        "br" => Box::new(brotli::CompressorReader::new(content, 4096, 2, 22)),
        // As a stream, so the frame states no size.
        "zstd" => Box::new(zstd::stream::read::Encoder::new(content, 1).unwrap()),
        other => panic!("no encoder for {other}"),
    };
    let mut compressed = Vec::new();
    encoder.read_to_end(&mut compressed).unwrap();
    compressed
}

fn compressed_story(coding: &str) -> Vec<u8> {
    compress(coding, article("tides").as_bytes())
}

async fn fetch_coded(coding: &str, body: Vec<u8>) -> Result<Page, Failure> {
    fetch_body(&[HTML, ("content-encoding", coding)], body).await
}

#[tokio::test]
async fn every_coding_that_is_offered_is_decoded() {
    let requests = Requests::default();
    let site = Site::serve(requests.watch(Router::new().route("/", story()))).await;
    fetch(&site.url("/")).await.unwrap();
    let offered = requests.header("accept-encoding").remove(0);
    assert_eq!(offered, "gzip, deflate, br, zstd");
    for coding in offered.split(", ") {
        assert_is_story(&fetch_coded(coding, compressed_story(coding)).await.unwrap());
    }
}

#[tokio::test]
async fn what_browsers_put_up_with_is_decoded_too() {
    let gzip = compressed_story("gzip");
    for (coding, body) in [
        ("deflate", compressed_story("raw deflate")),
        ("X-GZIP", gzip.clone()),
        ("gzip", gzip[..gzip.len() - 8].to_vec()),
        ("gzip", [&gzip[..], b"\r\n"].concat()),
        ("gzip, br", compress("br", &gzip)),
        ("identity", article("tides").into_bytes()),
        ("UTF-8", article("tides").into_bytes()),
    ] {
        assert_is_story(&fetch_coded(coding, body).await.unwrap());
    }
}

#[tokio::test]
async fn an_unknown_coding_is_named() {
    let failure = fetch_coded("lzma", compressed_story("gzip")).await.unwrap_err();
    assert_eq!((failure.code, failure.message.contains("lzma")), (FailureCode::Unreadable, true));
}

#[tokio::test]
async fn a_body_that_is_not_in_its_coding_is_a_failure() {
    for coding in ["gzip", "deflate", "br", "zstd"] {
        let failure = fetch_coded(coding, vec![0xff; 3000]).await.unwrap_err();
        assert_eq!(failure.code, FailureCode::Unreadable, "{coding}");
    }
}

#[tokio::test]
async fn a_window_of_a_gigabyte_is_refused() {
    let mut writer = brotli::CompressorWriter::with_params(
        Vec::new(),
        4096,
        &brotli::enc::BrotliEncoderParams { large_window: true, lgwin: 30, quality: 1, ..Default::default() },
    );
    writer.write_all(article("tides").as_bytes()).unwrap();
    assert!(fetch_coded("br", writer.into_inner()).await.unwrap_err().message.contains("window"));
}

#[tokio::test]
async fn a_body_that_swells_without_end_is_read_up_to_the_limit() {
    for coding in ["gzip", "zstd"] {
        let start = Bytes::from(compress(coding, format!("{}<!--", article("tides")).as_bytes()));
        let megabyte = Bytes::from(compress(coding, &[b'x'; 1 << 20]));
        let endless = move || stream::iter([start.clone()]).chain(stream::repeat(megabyte.clone()));
        let route = streamed(200, &[HTML, ("content-encoding", coding)], endless);
        assert_is_story(&fetch_at("/bomb", route).await.unwrap());
    }
}

#[tokio::test]
async fn a_page_that_is_large_even_when_compressed_arrives_whole() {
    let noise: String = (0..150_000u64).map(|n| format!("{:x}", n.wrapping_mul(0x9e37_79b9_7f4a_7c15))).collect();
    let html = format!("<!--{noise}-->{}", article("tides"));
    for coding in ["gzip", "br", "zstd"] {
        let body = compress(coding, html.as_bytes());
        assert!(body.len() > 1 << 20);
        assert_is_story(&fetch_coded(coding, body).await.unwrap());
    }
}
