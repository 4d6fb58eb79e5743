//! Reads tags, and converts folders to nested tags.

use serde_json::Value;

use crate::Entry;

/// Keeps a tag within the api's limit of 1 KiB. A longer path loses its outermost folders.
const MAX_TAG_CHARS: usize = 256;
const MAX_TAG_LIST_BYTES: usize = 1 << 20;
/// Bounds the quadratic search for duplicate tags. Beyond this many tags, the api removes the duplicates.
const MAX_TAGS_DEDUPLICATED: usize = 1000;

/// The folders that browsers and services create by default. They say nothing about a link, so they become no tag.
const BUILT_IN_FOLDERS: &[&str] = &[
    "bookmarks",
    "bookmarks bar",
    "bookmarks menu",
    "bookmarks toolbar",
    "bookmarks toolbar folder",
    "other bookmarks",
    "mobile bookmarks",
    "unsorted bookmarks",
    "bookmarksbar",
    "bookmarksmenu",
    "favorites",
    "favourites",
    "favorites bar",
    "favourites bar",
    "other favorites",
    "other favourites",
    "mobile favorites",
    "unsorted",
    "unlabeled",
    "unorganized",
    "uncategorized",
    "favoris",
    "menu signets",
    "autres favoris",
    "autres marque-pages",
    "favoris sur mobile",
    "favoriten",
    "lesezeichenmenü",
    "lesezeichen-menü",
    "weitere lesezeichen",
    "mobile lesezeichen",
    "favoritos",
    "otros marcadores",
    "outros favoritos",
    "preferiti",
    "altri preferiti",
    "другие закладки",
    "其他书签",
    "その他のブックマーク",
];

/// The path of a link's folder, starting at the outermost folder that the user made.
#[derive(Debug, Clone, Default)]
pub struct FolderPath(String);

impl FolderPath {
    pub fn join(&self, name: &str) -> Self {
        let name: String = name.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(MAX_TAG_CHARS).collect();
        if name.is_empty() || (self.0.is_empty() && BUILT_IN_FOLDERS.contains(&name.to_lowercase().as_str())) {
            return self.clone();
        }
        let mut outer = self.0.as_str();
        while !outer.is_empty() && outer.chars().count() + 1 + name.chars().count() > MAX_TAG_CHARS {
            outer = outer.split_once('/').map_or("", |(_, inner)| inner);
        }
        Self(if outer.is_empty() { name } else { format!("{outer}/{name}") })
    }

    pub fn into_tag(self) -> String {
        self.0
    }
}

pub fn add_tag(entry: &mut Entry, tag: String) {
    if !tag.is_empty() && (entry.tags.len() > MAX_TAGS_DEDUPLICATED || !entry.tags.contains(&tag)) {
        entry.tags.push(tag);
    }
}

/// Reads tags from a string, from an array of names or objects, or from the members of an object.
pub fn from_value(value: &Value, separator: Option<char>) -> Vec<String> {
    match value {
        Value::String(text) => split_tags(text, separator),
        Value::Array(items) => items.iter().filter_map(name_of).collect(),
        Value::Object(members) => {
            members.iter().map(|(key, tag)| name_of(tag).unwrap_or_else(|| key.clone())).collect()
        }
        _ => name_of(value).into_iter().collect(),
    }
}

fn name_of(tag: &Value) -> Option<String> {
    match tag {
        Value::String(name) => Some(name.trim().to_owned()),
        Value::Number(number) => Some(number.to_string()),
        Value::Object(members) => ["name", "label", "tag", "title"].iter().find_map(|key| name_of(members.get(*key)?)),
        _ => None,
    }
}

/// Reads tags from one cell, which holds a JSON array, a Python list, or names with a separator.
pub fn split_tags(text: &str, separator: Option<char>) -> Vec<String> {
    if text.len() > MAX_TAG_LIST_BYTES {
        // Splitting it would take many times its size in memory. The api refuses it as one tag that is too long.
        return vec![text.to_owned()];
    }
    if let Ok(list @ Value::Array(_)) = serde_json::from_str(text) {
        return from_value(&list, None);
    }
    python_list(text.trim()).unwrap_or_else(|| {
        let separator = separator.or_else(|| [',', '|', ';'].into_iter().find(|&c| text.contains(c))).unwrap_or(',');
        text.split(separator).map(str::trim).filter(|tag| !tag.is_empty()).map(str::to_owned).collect()
    })
}

/// Parses a Python list such as `['craft', "it's"]`, which Readwise writes.
fn python_list(text: &str) -> Option<Vec<String>> {
    let mut rest = text.strip_prefix('[')?.strip_suffix(']')?;
    let mut tags = Vec::new();
    while let Some(quote) = rest.chars().next() {
        let (tag, after) = rest.strip_prefix(['\'', '"'])?.split_once(quote)?;
        tags.push(tag.trim().to_owned());
        rest = after.trim_start_matches([',', ' ']);
    }
    Some(tags)
}
