//! The URL of a task.

use gistmark_queue::{Failure, FailureCode, with_scheme};
use percent_encoding::percent_decode_str;
use url::{Position, Url};

const MAX_URL_BYTES: usize = 16 << 10;

/// Parses a link as a person would type it, with or without its scheme.
pub fn parse(link: &str) -> Result<Url, Failure> {
    let link = link.trim();
    let refuse = |why: &str| Failure::new(FailureCode::Unreadable, format!("the link cannot be fetched: {why}"));
    match Url::parse(&with_scheme(link)) {
        Ok(url) if unescaped_length(&url) > MAX_URL_BYTES => Err(refuse("it is longer than 16 KiB")),
        Ok(url) if is_web(&url) => Ok(url),
        Ok(_) => Err(refuse("it does not start with http:// or https://")),
        Err(error) => Err(refuse(&error.to_string())),
    }
}

/// The limit is on a URL as it was typed. A task's URL is escaped, which can triple its length, and its host may grow too.
fn unescaped_length(url: &Url) -> usize {
    percent_decode_str(&url[Position::BeforePath..]).count()
}

pub fn is_web(url: &Url) -> bool {
    matches!(url.scheme(), "http" | "https")
}

/// The URL as it may be logged, stored or built upon.
pub fn without_credentials(mut url: Url) -> Url {
    // These fail only for a URL that cannot have credentials.
    let _ = url.set_username("");
    let _ = url.set_password(None);
    url
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_scheme_is_filled_in() {
        for (typed, meant) in [
            (" www.a.example/p ", "https://www.a.example/p"),
            ("a.example/wiki/Help:Tea", "https://a.example/wiki/Help:Tea"),
            ("bücher.example", "https://xn--bcher-kva.example/"),
            ("a.example:80/p", "http://a.example/p"),
            ("localhost:8080", "http://localhost:8080/"),
            ("localhost", "http://localhost/"),
            ("192.0.2.1/p", "http://192.0.2.1/p"),
            ("[2001:db8::1]/p", "http://[2001:db8::1]/p"),
            ("HTTP://a.example", "http://a.example/"),
        ] {
            assert_eq!(parse(typed).unwrap().as_str(), meant);
        }
    }

    #[test]
    fn only_web_links_are_taken() {
        let too_long = format!("https://a.example/{}", "a".repeat(MAX_URL_BYTES));
        for link in ["", "ftp://a.example/", "file:///notes.txt", "mailto:me@a.example", "http://", &too_long] {
            assert_eq!(parse(link).unwrap_err().code, FailureCode::Unreadable, "{link}");
        }
    }
}
