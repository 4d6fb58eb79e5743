//! The media type, charset and file name that a document's sender declares. Any of it may be missing or wrong.

use encoding_rs::Encoding;
use percent_encoding::percent_decode_str;
use url::Url;

use super::{Kind, decode_short};
use crate::text::label;

#[derive(Default)]
pub struct Labels {
    /// In lower case, without parameters.
    pub media_type: Option<String>,
    pub charset: Option<&'static Encoding>,
    pub file_name: Option<String>,
    pub url: Option<Url>,
}

impl Labels {
    pub fn of_response(content_type: Option<&str>, disposition: Option<&str>, url: &Url) -> Self {
        Self {
            media_type: content_type.and_then(media_type),
            charset: content_type.and_then(|header| encoding_in(header, "charset")),
            file_name: disposition.and_then(offered_name).or_else(|| last_segment(url)),
            url: Some(url.clone()),
        }
    }

    /// The kind by the media type, or by the file's extension where the type says little.
    pub fn claimed_kind(&self) -> Option<Kind> {
        let extension = self.file_name.as_deref().and_then(|name| name.rsplit_once('.'));
        let extension = extension.map(|(_, extension)| extension.to_ascii_lowercase());
        let media_type = self.media_type.as_deref().filter(|name| !name.ends_with("/octet-stream"));
        match (media_type, extension.as_deref()) {
            (Some("text/html" | "application/xhtml+xml"), _) | (None, Some("html" | "htm" | "xhtml")) => {
                Some(Kind::Html)
            }
            (Some("application/pdf" | "application/x-pdf"), _) | (None, Some("pdf")) => Some(Kind::Pdf),
            (Some("text/markdown" | "text/x-markdown"), _) | (Some("text/plain") | None, Some("md" | "markdown")) => {
                Some(Kind::Markdown)
            }
            (Some("text/plain" | "text/x-rst"), _) | (None, Some("txt")) => Some(Kind::Text),
            (other, _) => other.map(|name| Kind::File(name.to_owned())),
        }
    }
}

fn media_type(header: &str) -> Option<String> {
    let essence = header.split([';', ',', ' ']).next()?.to_ascii_lowercase();
    let is_name = |name: &str| {
        (1..=127).contains(&name.len()) && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c))
    };
    let (class, format) = essence.split_once('/')?;
    (is_name(class) && is_name(format) && format != "unknown").then_some(essence)
}

/// The encoding that the parameter `name` of a header names.
pub fn encoding_in(header: &str, name: &str) -> Option<&'static Encoding> {
    Encoding::for_label_no_replacement(parameter(header, name)?.as_bytes())
}

/// The value of `name` in a header of the form `value; name=value; name="quoted; value"`.
fn parameter(header: &str, name: &str) -> Option<String> {
    let (mut quoted, mut escaped) = (false, false);
    let at_separator = |c: char| {
        quoted ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        c == ';' && !quoted
    };
    let mut pairs = header.split(at_separator).filter_map(|pair| pair.split_once('='));
    let value = pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case(name))?.1.trim();
    let unquoted = ['"', '\''].into_iter().find_map(|quote| value.strip_prefix(quote)?.strip_suffix(quote));
    Some(unquoted.unwrap_or(value).replace("\\\"", "\""))
}

/// The file name in `Content-Disposition`, whose extended form is `filename*=charset'language'escaped`.
fn offered_name(disposition: &str) -> Option<String> {
    let extended = parameter(disposition, "filename*").and_then(|value| Some(value.splitn(3, '\'').nth(2)?.to_owned()));
    let path = unescape(&extended.or_else(|| parameter(disposition, "filename"))?);
    label(path.rsplit(['/', '\\']).next()?)
}

fn last_segment(url: &Url) -> Option<String> {
    label(&unescape(url.path_segments()?.rfind(|segment| !segment.is_empty())?))
}

fn unescape(escaped: &str) -> String {
    decode_short(&percent_decode_str(escaped).collect::<Vec<u8>>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_offered_name_comes_before_the_one_in_the_url() {
        let url = Url::parse("https://a.example/files/caf%C3%A9%20menu.zip?v=2").unwrap();
        for (disposition, name) in [
            ("inline", "café menu.zip"),
            ("attachment; filename=\"\"", "café menu.zip"),
            ("attachment; FILENAME=plan.zip", "plan.zip"),
            (r#"attachment; filename="a; \"b\".zip"; size=3"#, "a; \"b\".zip"),
            ("attachment; filename=\"../../plan.zip\"", "plan.zip"),
            ("attachment; filename=x.zip; filename*=UTF-8''%E8%8C%B6.zip", "茶.zip"),
            ("attachment; filename*=iso-8859-1'de'M%F6wen.zip", "Möwen.zip"),
        ] {
            assert_eq!(Labels::of_response(None, Some(disposition), &url).file_name.unwrap(), name);
        }
    }
}
