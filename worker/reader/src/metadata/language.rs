//! The language of a text.

use crate::text;

const SAMPLE_BYTES: usize = 600;

/// The declared language as a BCP 47 tag, or else the detected one. Many templates declare English for any
/// content, and sites in any language carry English text. So detection runs if the two disagree on being English.
pub fn language(declared: Option<&str>, text: &str) -> Option<String> {
    let sample = text::head(text, SAMPLE_BYTES);
    match (declared.and_then(normalise), looks_english(sample)) {
        (Some(tag), is_english) if tag.starts_with("en") == is_english => Some(tag),
        (Some(tag), _) => Some(detect(sample).filter(|code| !tag.starts_with(code)).map_or(tag, str::to_owned)),
        (None, true) => Some("en".to_owned()),
        (None, false) => detect(sample).map(str::to_owned),
    }
}

fn normalise(tag: &str) -> Option<String> {
    let mut parts = tag.split([',', ' ']).next()?.split(['-', '_']);
    let is_code = |part: &&str| (2..=4).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let mut tag = parts.next().filter(is_code).filter(|part| part.len() < 4 && *part != "und")?.to_ascii_lowercase();
    for part in parts.take_while(is_code).take(2) {
        // A script is written `Hant`, and a region `BR`.
        let (upper, lower) = part.split_at(if part.len() == 4 { 1 } else { part.len() });
        tag = format!("{tag}-{}{}", upper.to_ascii_uppercase(), lower.to_ascii_lowercase());
    }
    Some(tag)
}

/// A quick test that spares most pages the cost of full detection.
fn looks_english(sample: &str) -> bool {
    let common = ["the", "and", "that", "with", "you", "this", "are", "from", "have", "your"];
    let count = text::words(sample).filter(|word| common.contains(word)).count();
    count >= 3 && count * 200 >= sample.len()
}

fn detect(sample: &str) -> Option<&'static str> {
    let guess = whatlang::detect(sample).filter(|guess| guess.confidence() > 0.5)?;
    match guess.lang().code() {
        // These have two-letter codes only as members of a wider language.
        "cmn" => Some("zh"),
        "pes" => Some("fa"),
        code => isolang::Language::from_639_3(code)?.to_639_1(),
    }
}
