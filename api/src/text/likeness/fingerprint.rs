//! Detects that two bookmarks are the same page: both lead to one address, or they have nearly the same text.

use super::hash;
use super::keywords::start_of;
use crate::model::{Bookmark, BookmarkUrl};
use crate::text::words;

/// Shorter texts are not compared, because different pages can show the same notice, such as "Sign in to continue".
const MIN_WORDS: usize = 40;
const SHINGLE_WORDS: usize = 3;
const SKETCH_BYTES: usize = 64;
/// Texts that share 85% of their shingles agree in a whole band 997 times in 1,000.
const BANDS: usize = 8;
const BAND_BYTES: usize = 4;
/// Texts that share this fraction of their shingles are copies of each other.
const MIN_SHARED_BY_COPIES: f32 = 0.7;
/// Texts that share less than this are different pages, even if they claim the same address.
const MIN_SHARED_AT_ONE_ADDRESS: f32 = 0.15;

/// Parts of an address, between dots or slashes, that mark a page shown in place of the one requested.
const INTERSTITIALS: &str = "login logon signin signup sso auth oauth oauth2 authorize authwall accounts consent captcha \
    paywall subscribe 404 notfound error";

/// Hashes to look duplicates up by, and a sketch to check them with.
pub(crate) struct Fingerprint {
    addresses: Vec<i64>,
    pub sketch: Option<Sketch>,
}

impl Fingerprint {
    pub fn of(bookmark: &Bookmark, article: Option<&str>) -> Self {
        let Ok(url) = bookmark.parsed_url() else { return Self { addresses: Vec::new(), sketch: None } };
        let page = &bookmark.page;
        let parsed = |url: &Option<String>| BookmarkUrl::parse_any_length(url.as_deref()?).ok();
        let reached = parsed(&page.final_url).filter(|reached| !page.from_browser && address(reached) != address(&url));
        if reached.as_ref().is_some_and(|reached| is_interstitial(reached) || url.is_redirected_to_front_page(reached))
        {
            // What was read is not the page that was saved.
            return Self { addresses: vec![address(&url)], sketch: None };
        }
        // Some sites name their front page as the canonical address of every page.
        let is_at_front = reached.as_ref().unwrap_or(&url).is_front_page();
        let canonical = parsed(&page.canonical_url).filter(|named| is_at_front || !named.is_front_page());
        let moved_to = parsed(&bookmark.link.moved_to).filter(|target| !is_interstitial(target));
        // The server never sees a route in a fragment, so it returns the same page for every route.
        let claimed = [reached, canonical, moved_to].into_iter().flatten().filter(|_| route(&url).is_none());
        let addresses = claimed.map(|url| address(&url)).chain([address(&url)]).collect();
        let text = article.or(page.summary.as_deref()).filter(|_| route(&url).is_none() || page.from_browser);
        Self { addresses, sketch: text.and_then(Sketch::of) }
    }

    /// Returns the hashes of the addresses and then those of the sketch's bands, without repeats.
    pub fn lookup_keys(&self) -> Vec<i64> {
        let bands = self.sketch.iter().flat_map(|sketch| sketch.0.chunks(BAND_BYTES).take(BANDS).zip(0_u8..));
        let mut lookup_keys = Vec::new();
        for key in
            self.addresses.iter().copied().chain(bands.map(|(band, nth)| hash([[nth].as_slice(), band].concat())))
        {
            if !lookup_keys.contains(&key) {
                lookup_keys.push(key);
            }
        }
        lookup_keys
    }

    /// Whether a bookmark that shares the look-up `key`, and has the sketch `other`, is probably the same page.
    pub fn is_duplicate(&self, key: i64, other: Option<&Sketch>) -> bool {
        let resemblance = self.sketch.as_ref().zip(other).map(|(own, other)| own.resemblance(other));
        if self.addresses.contains(&key) {
            resemblance.is_none_or(|resemblance| resemblance > MIN_SHARED_AT_ONE_ADDRESS)
        } else {
            resemblance.is_some_and(|resemblance| resemblance >= MIN_SHARED_BY_COPIES)
        }
    }
}

/// A text's MinHash signature: for each of 64 hash functions, one byte of the smallest hash of its three-word shingles.
#[derive(Debug, Clone)]
pub(crate) struct Sketch(pub Vec<u8>);

impl Sketch {
    fn of(text: &str) -> Option<Self> {
        let words: Vec<u64> = words(start_of(text)).map(|word| hash(&*word.text).cast_unsigned()).collect();
        if words.len() < MIN_WORDS {
            return None;
        }
        let shingle = |run: &[u64]| run.iter().fold(0, |shingle, word| mix_bits(shingle ^ word));
        let shingles: Vec<u64> = words.windows(SHINGLE_WORDS).map(shingle).collect();
        let min_hash = |factor: u64| shingles.iter().map(|shingle| shingle.wrapping_mul(factor)).min();
        let factors = (1..=SKETCH_BYTES as u64).map(|nth| mix_bits(nth) | 1);
        factors.map(|factor| Some(mix_bits(min_hash(factor)?).to_le_bytes()[0])).collect::<Option<_>>().map(Self)
    }

    /// Estimates the fraction of their shingles that two texts share.
    fn resemblance(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).filter(|(own, other)| own == other).count() as f32 / SKETCH_BYTES as f32
    }
}

/// Makes every bit of the result depend on every bit of the input.
fn mix_bits(number: u64) -> u64 {
    let spread = |number: u64| (number ^ (number >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let number = spread(spread(number));
    number ^ (number >> 32)
}

/// Hashes a URL, ignoring its scheme, `www.`, a trailing slash, tracking parameters and an ordinary fragment.
fn address(url: &BookmarkUrl) -> i64 {
    let (path, route) = (url.parsed().path().trim_end_matches('/'), route(url).unwrap_or_default());
    hash(format!("{}{path}?{}#{route}", url.site(), url.query_without_tracking()))
}

/// Returns a fragment by which a page's scripts choose what to show, as in `#/note/2`.
fn route(url: &BookmarkUrl) -> Option<&str> {
    url.parsed().fragment().filter(|fragment| fragment.contains(['/', '!', '=']) && !fragment.starts_with(":~:"))
}

fn is_interstitial(url: &BookmarkUrl) -> bool {
    let address = format!("{}{}", url.host(), url.parsed().path()).to_ascii_lowercase().replace(['-', '_'], "");
    address.split(['.', '/']).any(|part| INTERSTITIALS.split(' ').any(|name| name == part))
}
