//! Which URLs can be saved, and when two are the same bookmark.

use gistmark_queue::{scheme_of, with_scheme};
use sha2::{Digest, Sha256};
use url::Url;

use crate::{Error, Result};

const MAX_BYTES: usize = 16 * 1024;
/// The longest name that DNS allows, with its last dot.
const MAX_HOST_BYTES: usize = 254;

const TRACKING_PREFIXES: &[&str] = &["utm_", "mtm_", "hsa_"];
const TRACKING_PARAMETERS: &[&str] = &[
    "fbclid",
    "gclid",
    "gclsrc",
    "dclid",
    "gbraid",
    "wbraid",
    "gad_source",
    "gad_campaignid",
    "srsltid",
    "msclkid",
    "yclid",
    "twclid",
    "ttclid",
    "igshid",
    "igsh",
    "li_fat_id",
    "mc_cid",
    "mc_eid",
    "mkt_tok",
    "_hsenc",
    "_hsmi",
    "_ga",
    "_gl",
    "vero_id",
    "oly_anon_id",
    "oly_enc_id",
    "pk_campaign",
    "pk_kwd",
];

/// An http or https URL, both as it was typed and as it is understood.
#[derive(Debug, Clone)]
pub struct BookmarkUrl {
    shown: String,
    parsed: Url,
}

/// Equal for URLs that are the same bookmark. A hash, because an index cannot hold a long URL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct UrlKey([u8; 16]);

impl UrlKey {
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl BookmarkUrl {
    /// A URL that a user wants to save.
    pub fn parse(typed: &str) -> Result<Self> {
        let url = Self::parse_any_length(typed)?;
        // With its scheme, as an export will have it.
        if url.shown.len() > MAX_BYTES {
            return Err(invalid(format!("has {} bytes, past the limit of 16 KiB", url.shown.len())));
        }
        Ok(url)
    }

    /// A URL that was accepted once. Escaping may have taken it past the limit since.
    pub fn parse_any_length(typed: &str) -> Result<Self> {
        let typed = typed.trim();
        if typed.is_empty() {
            return Err(invalid("is empty"));
        }
        if typed.contains(char::is_control) {
            return Err(invalid("holds a control character, such as a line break"));
        }
        let is_web = |scheme: &&str| ["http", "https"].contains(&&*scheme.to_ascii_lowercase());
        if let Some(scheme) = scheme_of(typed).filter(|scheme| !is_web(scheme)) {
            return Err(invalid(format!("must be http or https, not {scheme:.20}")));
        }
        let shown = with_scheme(typed).into_owned();
        // The parser would make a host of `http:/a` and `http:///a`; a browser would follow the first as a path.
        let after_scheme = shown.split_once(':').and_then(|(_, rest)| rest.strip_prefix("//"));
        if after_scheme.is_none_or(|rest| rest.starts_with(['/', '\\'])) {
            return Err(invalid("has no host"));
        }
        let parsed = Url::parse(&shown).map_err(|error| invalid(format!("is not valid: {error}")))?;
        // Only now does a dot show that was typed as `。` or `%2e`, or after a user's name.
        let host = parsed.host_str().filter(|host| !host.starts_with('.')).ok_or_else(|| invalid("has no host"))?;
        if host.len() > MAX_HOST_BYTES {
            return Err(invalid("has a host name past the limit of 253 bytes"));
        }
        Ok(Self { shown, parsed })
    }

    /// As it was saved.
    pub fn shown(&self) -> &str {
        &self.shown
    }

    /// As a fetcher wants it: punycode, and everything escaped.
    pub fn parsed(&self) -> &Url {
        &self.parsed
    }

    /// As a log may show it.
    pub fn without_credentials(&self) -> String {
        format!("{}://{}", self.parsed.scheme(), &self.parsed[url::Position::BeforeHost..])
    }

    pub fn host(&self) -> &str {
        self.parsed.host_str().unwrap_or_default().trim_end_matches('.')
    }

    /// What the per-host limits count by. Another port is another server.
    pub fn server(&self) -> String {
        self.parsed.port().map_or_else(|| self.host().to_owned(), |port| format!("{}:{port}", self.host()))
    }

    /// The server without `www.`, which nearly every site answers the same with.
    pub(crate) fn site(&self) -> String {
        self.server().trim_start_matches("www.").to_owned()
    }

    pub(crate) fn untracked_query(&self) -> String {
        let pairs = self.parsed.query().unwrap_or_default().split('&');
        pairs.filter(|pair| !is_tracking(pair)).collect::<Vec<_>>().join("&")
    }

    pub fn key(&self) -> UrlKey {
        let mut plain = self.parsed.clone();
        plain.set_query(Some(self.untracked_query()).filter(|query| !query.is_empty()).as_deref());
        let hash = Sha256::digest(plain.as_str());
        UrlKey(std::array::from_fn(|index| hash[index]))
    }
}

fn invalid(fault: impl std::fmt::Display) -> Error {
    Error::invalid("url", format!("the url {fault}"))
}

fn is_tracking(pair: &str) -> bool {
    let name = pair.split('=').next().unwrap_or_default().to_ascii_lowercase();
    TRACKING_PARAMETERS.contains(&name.as_str()) || TRACKING_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
}
