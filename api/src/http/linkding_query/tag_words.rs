//! Tags as single words. linkding's clients split tags at spaces and commas, both of which gistmark's may hold.
//!
//! So `deep sea` goes out as `deep-sea`, and that word, coming back, means `deep sea` again.

use std::collections::{HashMap, HashSet};

use crate::features::tags::known;
use crate::model::Tag;
use crate::text::Query;
use crate::{Library, Result};

pub(in crate::http) fn word(tag: &Tag) -> String {
    let parts: Vec<&str> = tag.name().split([' ', ',']).filter(|part| !part.is_empty()).collect();
    if parts.is_empty() { "-".to_owned() } else { parts.join("-") }
}

fn word_key(tag: &Tag) -> String {
    Tag::key_of(&word(tag))
}

/// Returns the tags that a client means by `names`, for a bookmark that has the tags `own`, whose order is kept.
pub(in crate::http) async fn resolve_tag_names(library: &Library, names: &[String], own: &[Tag]) -> Result<Vec<Tag>> {
    let sent = Tag::parse_all(&Vec::from_iter(names.iter().flat_map(|name| name.split(','))))?;
    let [sent_keys, own_keys]: [HashSet<String>; 2] = [&sent[..], own].map(|tags| tags.iter().map(word_key).collect());
    let mut meant: Vec<Tag> = own.iter().filter(|tag| sent_keys.contains(&word_key(tag))).cloned().collect();
    let added: Vec<String> = sent.iter().filter(|tag| !own_keys.contains(&word_key(tag))).map(word).collect();
    meant.extend(tags_of_words(library, &added).await?);
    Ok(Tag::distinct(meant))
}

/// Returns, for each word, the library's tag that is written that way, or else a new tag.
pub(in crate::http) async fn tags_of_words(library: &Library, words: &[String]) -> Result<Vec<Tag>> {
    let known = if words.iter().any(|word| word.contains('-')) { tags_by_word(library).await? } else { HashMap::new() };
    let tags = Tag::parse_all(words)?;
    Ok(tags.into_iter().map(|tag| known.get(&word_key(&tag)).map_or(tag, |known| known[0].clone())).collect())
}

/// Makes each `#deep-sea` of a search find `deep sea` too.
pub(in crate::http) async fn expand_hyphenated(library: &Library, queries: &mut [Query]) -> Result<()> {
    let mut terms = Vec::new();
    queries.iter_mut().for_each(|query| collect_hyphenated(query, &mut terms));
    if terms.is_empty() {
        return Ok(());
    }
    let known = tags_by_word(library).await?;
    for term in terms {
        if let Query::Tag(key) = &term
            && let Some(tags) = known.get(key).filter(|tags| tags.iter().any(|tag| tag.key() != *key))
        {
            *term = Query::Any(tags.iter().map(Tag::key).chain([key.clone()]).map(Query::Tag).collect());
        }
    }
    Ok(())
}

fn collect_hyphenated<'a>(query: &'a mut Query, terms: &mut Vec<&'a mut Query>) {
    match query {
        Query::Tag(key) if key.contains('-') => terms.push(query),
        Query::Not(inner) => collect_hyphenated(inner, terms),
        Query::All(parts) | Query::Any(parts) => parts.iter_mut().for_each(|part| collect_hyphenated(part, terms)),
        _ => {}
    }
}

/// Returns the library's tags, oldest first, by the key of their word. No list is empty.
async fn tags_by_word(library: &Library) -> Result<HashMap<String, Vec<Tag>>> {
    let mut tags: HashMap<String, Vec<Tag>> = HashMap::new();
    for known in known::all(library).await? {
        tags.entry(word_key(&known.name)).or_default().push(known.name);
    }
    Ok(tags)
}
