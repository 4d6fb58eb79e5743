//! Tags, which nest at slashes, and ignore case, a leading `#` and the style of punctuation.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use crate::{Error, Result};

/// Tags are indexed, and an index entry in Postgres holds about 2,700 bytes.
const MAX_BYTES: usize = 1024;
/// Each level of a nested tag takes a row of the tag index.
const MAX_LEVELS: usize = 32;

/// A tag's name, trimmed and on one line. It may hold spaces and commas.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(transparent)]
pub struct Tag(pub(crate) String);

impl Tag {
    /// Returns `None` for a blank name.
    pub fn parse(name: &str) -> Result<Option<Self>> {
        let words: Vec<&str> =
            name.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()).collect();
        let tag = Self(words.join(" "));
        if tag.0.len() > MAX_BYTES || tag.key().len() > 2 * MAX_BYTES {
            return Err(Error::invalid("tags", format!("the tag `{:.30}…` is past the limit of 1 KiB", tag.0)));
        }
        Ok(Some(tag).filter(|tag| !tag.0.is_empty()))
    }

    /// Parses each name, and drops blanks and repeats.
    pub fn parse_all(names: &[impl AsRef<str>]) -> Result<Vec<Self>> {
        let tags: Result<Vec<_>> = names.iter().filter_map(|name| Self::parse(name.as_ref()).transpose()).collect();
        Ok(Self::distinct(tags?))
    }

    /// Keeps the first spelling of each tag.
    pub fn distinct(tags: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut seen = HashSet::new();
        tags.into_iter().filter(|tag| seen.insert(tag.key())).collect()
    }

    pub fn name(&self) -> &str {
        &self.0
    }

    /// Returns a key that is equal for names that differ only in case, Unicode form, a leading `#`, or look-alike
    /// punctuation. Keys are stored, so a change to this rule needs a migration.
    pub fn key(&self) -> String {
        Self::key_of(&self.0)
    }

    pub(crate) fn key_of(name: &str) -> String {
        let bare = Some(name.trim_start_matches(['#', '＃', ' '])).filter(|bare| !bare.is_empty()).unwrap_or(name);
        // Going through upper case makes ß equal to ss, and the two lower-case sigmas equal to each other.
        bare.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).nfc().map(plain_punctuation).collect()
    }

    /// Returns `a`, `a/b` and `a/b/c` for `a/b/c`.
    ///
    /// A tag from an earlier release may have more than 32 levels. Then the deepest parents are left out.
    pub fn levels(&self) -> impl Iterator<Item = Self> {
        self.parents().take(MAX_LEVELS - 1).chain([self.0.as_str()]).map(|name| Self(name.to_owned()))
    }

    fn parents(&self) -> impl Iterator<Item = &str> {
        let parents = self.0.match_indices('/').map(|(at, _)| self.0[..at].trim_end());
        parents.filter(|parent| !parent.is_empty() && !parent.ends_with('/'))
    }

    /// Fails if the tag is nested too deeply.
    pub(crate) fn check_depth(&self) -> Result<()> {
        if self.parents().count() < MAX_LEVELS {
            return Ok(());
        }
        Err(Error::invalid("tags", format!("the tag `{:.30}…` is past the limit of {MAX_LEVELS} levels", self.0)))
    }

    /// Returns this tag's name after `from` is renamed to `to`, or `None` if it is neither `from` nor nested under it.
    pub fn renamed(&self, from: &Self, to: &Self) -> Result<Option<Self>> {
        let from = from.key();
        let Some(level) = self.levels().find(|level| level.key() == from) else { return Ok(None) };
        Self::parse(&format!("{}{}", to.0, &self.0[level.0.len()..]))
    }
}

/// Keyboards and editors put these in place of an apostrophe, a quote or a hyphen, often unasked.
fn plain_punctuation(c: char) -> char {
    match c {
        '`' | '\u{b4}' | '\u{2bb}' | '\u{2bc}' | '\u{2018}' | '\u{2019}' | '\u{2032}' | '\u{ff07}' => '\'',
        '\u{201c}'..='\u{201e}' | '\u{2033}' => '"',
        '\u{2010}'..='\u{2014}' | '\u{2212}' => '-',
        other => other,
    }
}
