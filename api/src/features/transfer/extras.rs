//! Exports and imports what an account has besides bookmarks: saved searches, and tags that no bookmark has.

use gistmark_formats::{Extras, SearchEntry};

use super::ImportReport;
use crate::features::search::saved;
use crate::features::tags::known;
use crate::model::{SavedSearch, Tag};
use crate::time::Timestamp;
use crate::{Error, Library, Result};

pub(super) async fn export(library: &Library) -> Result<Extras> {
    let searches = saved::all(library).await?.into_iter().map(to_entry).collect();
    Ok(Extras { searches, tags: known::unused(library).await?.into_iter().map(|tag| tag.0).collect() })
}

/// Adds what the library does not have yet. Whatever is not valid is reported as skipped.
pub(super) async fn import(library: &Library, extras: Extras, report: &mut ImportReport) -> Result<()> {
    let tags = extras.tags.iter().filter_map(|name| {
        Tag::parse(name).unwrap_or_else(|error| {
            report.skip_named(name, &error);
            None
        })
    });
    known::add_all(library, tags.collect()).await?;

    let undated = |entry: &SearchEntry| SearchEntry { created: None, updated: None, ..entry.clone() };
    let existing: Vec<SearchEntry> =
        saved::all(library).await?.into_iter().map(|one| undated(&to_entry(one))).collect();
    for entry in extras.searches.into_iter().filter(|entry| !existing.contains(&undated(entry))) {
        let name = format!("the saved search {}", entry.name);
        match saved::add_imported(library, |search| fill_from_entry(search, entry)).await {
            Err(error @ Error::Invalid { .. }) => report.skip_named(&name, &error),
            outcome => drop(outcome?),
        }
    }
    Ok(())
}

/// The order of the entries stands for their positions.
fn to_entry(search: SavedSearch) -> SearchEntry {
    let SavedSearch {
        id: _,
        position: _,
        name,
        text,
        minus_excludes,
        any_tags,
        all_tags,
        excluded_tags,
        unread,
        shared,
        created,
        updated,
    } = search;
    let (created, updated) = (Some(created.datetime()), Some(updated.datetime()));
    SearchEntry {
        name,
        query: text,
        minus_excludes,
        any_tags,
        all_tags,
        excluded_tags,
        unread,
        shared,
        created,
        updated,
    }
}

fn fill_from_entry(search: &mut SavedSearch, entry: SearchEntry) {
    let SearchEntry {
        name,
        query,
        minus_excludes,
        any_tags,
        all_tags,
        excluded_tags,
        unread,
        shared,
        created,
        updated,
    } = entry;
    let created = created.and_then(Timestamp::from_datetime).unwrap_or(search.created);
    let updated = updated.and_then(Timestamp::from_datetime).unwrap_or(created);
    *search = SavedSearch {
        name,
        text: query,
        minus_excludes,
        any_tags,
        all_tags,
        excluded_tags,
        unread,
        shared,
        created,
        updated,
        ..*search
    };
}
