//! Which URLs can be saved, and when two are the same bookmark.

use gistmark_queue::{scheme_of, with_scheme};
use sha2::{Digest, Sha256};
use url::Url;

use crate::{Error, Result};

const MAX_BYTES: usize = 16 * 1024;
/// The longest name that DNS allows, including a final dot.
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

/// An http or https URL, both as it was typed and parsed.
#[derive(Debug, Clone)]
pub struct BookmarkUrl {
    shown: String,
    parsed: Url,
}

/// A key that is equal for URLs that are the same bookmark. It is a hash, because an index cannot hold a long URL.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct UrlKey([u8; 16]);

impl UrlKey {
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

impl BookmarkUrl {
    /// Parses a URL that a user wants to save.
    pub fn parse(typed: &str) -> Result<Self> {
        let url = Self::parse_any_length(typed)?;
        // The length includes an added scheme, so that an export of the URL can be imported again.
        if url.shown.len() > MAX_BYTES {
            return Err(invalid(format!("has {} bytes, past the limit of 16 KiB", url.shown.len())));
        }
        Ok(url)
    }

    /// Parses a URL that was accepted earlier. Escaping may since have made it longer than the limit.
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
        // The parser would read `a` as the host of `http:/a` and `http:///a`, but a browser reads the first as a path.
        let after_scheme = shown.split_once(':').and_then(|(_, rest)| rest.strip_prefix("//"));
        if after_scheme.is_none_or(|rest| rest.starts_with(['/', '\\'])) {
            return Err(invalid("has no host"));
        }
        let parsed = Url::parse(&shown).map_err(|error| invalid(format!("is not valid: {error}")))?;
        // This is checked after parsing, because a dot can be typed as `。` or `%2e`, or come after a user name.
        let host = parsed.host_str().filter(|host| !host.starts_with('.')).ok_or_else(|| invalid("has no host"))?;
        if host.len() > MAX_HOST_BYTES {
            return Err(invalid("has a host name past the limit of 253 bytes"));
        }
        Ok(Self { shown, parsed })
    }

    /// Returns the URL as the user typed it, with a scheme added if it had none.
    pub fn shown(&self) -> &str {
        &self.shown
    }

    /// Returns the URL ready to fetch: the host in punycode, and the rest escaped.
    pub fn parsed(&self) -> &Url {
        &self.parsed
    }

    /// Returns the URL without a user name or password, for logs.
    pub fn without_credentials(&self) -> String {
        format!("{}://{}", self.parsed.scheme(), &self.parsed[url::Position::BeforeHost..])
    }

    /// Returns the URL as it was saved, unless it has a user name or password, which are then removed.
    pub(crate) fn for_public(&self) -> String {
        let has_credentials = !self.parsed.username().is_empty() || self.parsed.password().is_some();
        if has_credentials { self.without_credentials() } else { self.shown.clone() }
    }

    pub fn host(&self) -> &str {
        self.parsed.host_str().unwrap_or_default().trim_end_matches('.')
    }

    /// Returns the host and any explicit port. The per-host limits are counted by this.
    pub fn server(&self) -> String {
        self.parsed.port().map_or_else(|| self.host().to_owned(), |port| format!("{}:{port}", self.host()))
    }

    /// Returns the server without `www.`, since nearly every site is the same with and without it.
    pub(crate) fn site(&self) -> String {
        self.server().trim_start_matches("www.").to_owned()
    }

    pub(crate) fn query_without_tracking(&self) -> String {
        let pairs = self.parsed.query().unwrap_or_default().split('&');
        pairs.filter(|pair| !is_tracking(pair)).collect::<Vec<_>>().join("&")
    }

    /// Returns the URL without its scheme, `www.`, a trailing slash, tracking parameters or a fragment.
    pub(crate) fn address_without_scheme(&self) -> String {
        format!("{}{}?{}", self.site(), self.parsed.path().trim_end_matches('/'), self.query_without_tracking())
    }

    pub fn key(&self) -> UrlKey {
        let mut plain = self.parsed.clone();
        plain.set_query(Some(self.query_without_tracking()).filter(|query| !query.is_empty()).as_deref());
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
