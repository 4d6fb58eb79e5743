//! Checks that any query parses into words that contain no database syntax, and that SQLite can run it.

#![no_main]
#![allow(clippy::unwrap_used, reason = "a panic is how a fuzz target reports a bug")]

use std::sync::LazyLock;

use gistmark_api::model::{BookmarkUrl, Edit};
use gistmark_api::search::Query;
use gistmark_api::store::{Filter, Sort, Source};
use gistmark_api::{Library, Location, Store};
use tempfile::TempDir;
use tokio::runtime::Runtime;

const NOTE: &str = "Die Gezeiten: the tide’s 50% late, c++ or not. 潮汐の時間 ⑴ İstanbul 🌊";
/// The database is a hundred times slower than the parser, so only one query in this many is run on it.
const RUN_ONE_IN: usize = 8;

static RUNTIME: LazyLock<Runtime> = LazyLock::new(|| Runtime::new().unwrap());
static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());
static LIBRARY: LazyLock<Library> = LazyLock::new(|| RUNTIME.block_on(library()));

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some(query) = Query::parse(text) else { return };
    assert_no_syntax(&query);
    if text.len() % RUN_ONE_IN == 1 {
        RUNTIME.block_on(search(&LIBRARY, Filter { queries: vec![query], ..Filter::default() }));
    }
});

fn assert_no_syntax(query: &Query) {
    match query {
        Query::Words(phrase) => {
            let is_plain = |word: &String| !word.is_empty() && !word.contains(['"', '\'', '\\', ' ', '\0']);
            assert!(!phrase.words.is_empty() && phrase.words.iter().all(is_plain), "{phrase:?}");
        }
        Query::Not(inner) => assert_no_syntax(inner),
        Query::All(parts) | Query::Any(parts) => parts.iter().for_each(assert_no_syntax),
        _ => {}
    }
}

async fn search(library: &Library, filter: Filter) {
    let ranked = library.list(&filter, Sort::Relevance, None, 10).await.unwrap().bookmarks;
    library.excerpts(&filter, &ranked).await.unwrap();
    assert_eq!(ranked, library.list(&filter, Sort::Newest, None, 10).await.unwrap().bookmarks, "{filter:?}");
}

async fn library() -> Library {
    let store = Store::open(Location::file(&FOLDER.path().join("fuzz.db"))).await.unwrap();
    let library = store.open_library().await.unwrap().unwrap();
    let details = Edit { title: Some("Why tides lag".to_owned()), note: Some(NOTE.to_owned()), ..Edit::default() };
    library.save(&BookmarkUrl::parse("a.example/tides").unwrap(), details, Source::Nowhere).await.unwrap();
    library
}
