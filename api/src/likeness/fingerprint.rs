//! What shows two bookmarks to be one page: an address that both lead to, or nearly the same text.

use super::hash;
use super::prose::start_of;
use crate::model::{Bookmark, BookmarkUrl};
use crate::search::words;

/// Texts shorter than this, such as "Sign in to go on", are alike on pages that are not.
const LEAST_WORDS: usize = 40;
const SHINGLE_WORDS: usize = 3;
const SKETCH_BYTES: usize = 64;
/// Texts that share 85% of their shingles agree in a whole band 997 times in 1,000.
const BANDS: usize = 8;
const BAND_BYTES: usize = 4;
/// The share of their shingles that texts have in common when they are nearly the same.
const NEARLY_THE_SAME: f32 = 0.7;
/// With less in common, they are different pages, whatever address they claim.
const UNLIKE: f32 = 0.15;

/// Parts of an address, between dots or slashes, at which a site stops a visitor on the way to any of its pages.
const GATES: &str = "login logon signin signup sso auth oauth oauth2 authorize authwall accounts consent captcha \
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
        if reached.as_ref().is_some_and(|reached| is_gate(reached) || url.is_thrown_to_front_page(reached)) {
            // What was read is not the page that was saved.
            return Self { addresses: vec![address(&url)], sketch: None };
        }
        // Some sites name their front page as the canonical address of every page.
        let is_at_front = reached.as_ref().unwrap_or(&url).is_front_page();
        let canonical = parsed(&page.canonical_url).filter(|named| is_at_front || !named.is_front_page());
        let moved_to = parsed(&bookmark.link.moved_to).filter(|target| !is_gate(target));
        // The server never sees a route in a fragment, and answers the same for all.
        let claimed = [reached, canonical, moved_to].into_iter().flatten().filter(|_| route(&url).is_none());
        let addresses = claimed.map(|url| address(&url)).chain([address(&url)]).collect();
        let text = article.or(page.summary.as_deref()).filter(|_| route(&url).is_none() || page.from_browser);
        Self { addresses, sketch: text.and_then(Sketch::of) }
    }

    /// Addresses first, and each once.
    pub fn marks(&self) -> Vec<i64> {
        let bands = self.sketch.iter().flat_map(|sketch| sketch.0.chunks(BAND_BYTES).take(BANDS).zip(0_u8..));
        let mut marks = Vec::new();
        for mark in
            self.addresses.iter().copied().chain(bands.map(|(band, nth)| hash([[nth].as_slice(), band].concat())))
        {
            if !marks.contains(&mark) {
                marks.push(mark);
            }
        }
        marks
    }

    /// Whether a bookmark that has this one's `mark`, and the sketch `other`, is likely the same page.
    pub fn confirms(&self, mark: i64, other: Option<&Sketch>) -> bool {
        let resemblance = self.sketch.as_ref().zip(other).map(|(own, other)| own.resemblance(other));
        if self.addresses.contains(&mark) {
            resemblance.is_none_or(|resemblance| resemblance > UNLIKE)
        } else {
            resemblance.is_some_and(|resemblance| resemblance >= NEARLY_THE_SAME)
        }
    }
}

/// A text's MinHash: for each of many ways to order its runs of three words, a byte of the run that comes first.
#[derive(Debug, Clone)]
pub(crate) struct Sketch(pub Vec<u8>);

impl Sketch {
    fn of(text: &str) -> Option<Self> {
        let words: Vec<u64> = words(start_of(text)).map(|word| hash(&*word.text).cast_unsigned()).collect();
        if words.len() < LEAST_WORDS {
            return None;
        }
        let shingle = |run: &[u64]| run.iter().fold(0, |shingle, word| scramble(shingle ^ word));
        let shingles: Vec<u64> = words.windows(SHINGLE_WORDS).map(shingle).collect();
        let first = |order: u64| shingles.iter().map(|shingle| shingle.wrapping_mul(order)).min();
        let orders = (1..=SKETCH_BYTES as u64).map(|nth| scramble(nth) | 1);
        orders.map(|order| Some(scramble(first(order)?).to_le_bytes()[0])).collect::<Option<_>>().map(Self)
    }

    /// An estimate of the share of their shingles that two texts have in common.
    fn resemblance(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).filter(|(own, other)| own == other).count() as f32 / SKETCH_BYTES as f32
    }
}

/// Spreads every bit over all the others.
fn scramble(number: u64) -> u64 {
    let spread = |number: u64| (number ^ (number >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let number = spread(spread(number));
    number ^ (number >> 32)
}

/// Equal for URLs that differ only in the scheme, `www.`, a last slash, tracking or a place on the page.
fn address(url: &BookmarkUrl) -> i64 {
    let (path, route) = (url.parsed().path().trim_end_matches('/'), route(url).unwrap_or_default());
    hash(format!("{}{path}?{}#{route}", url.site(), url.untracked_query()))
}

/// A fragment by which a page's scripts choose what to show, as in `#/note/2`.
fn route(url: &BookmarkUrl) -> Option<&str> {
    url.parsed().fragment().filter(|fragment| fragment.contains(['/', '!', '=']) && !fragment.starts_with(":~:"))
}

fn is_gate(url: &BookmarkUrl) -> bool {
    let address = format!("{}{}", url.host(), url.parsed().path()).to_ascii_lowercase().replace(['-', '_'], "");
    address.split(['.', '/']).any(|part| GATES.split(' ').any(|gate| gate == part))
}
