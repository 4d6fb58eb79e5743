//! The names of an article's authors.

use super::declarations::Declarations;
use super::is_name;

/// All the authors that the most reliable source names, on one line. `linked` are those in JSON-LD.
pub fn choose(linked: Vec<String>, page: &Declarations) -> Option<String> {
    let sources = ["author", "citation_author", "dc.creator", "article:author", "parsely-author", "<author>"];
    let mut lists = [linked].into_iter().chain(sources.map(|name| page.all(name).collect())).map(distinct_names);
    let first = lists.find(|names| !names.is_empty())?;
    // One source may name only the first of the authors that another lists in full.
    let declared = distinct_names(page.all("author").collect());
    let names = if first.len() == 1 && declared.contains(&first[0]) { declared } else { first };
    Some(names.join(if names.iter().any(|name| name.contains(',')) { "; " } else { ", " }))
}

fn distinct_names(values: Vec<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for name in values.iter().map(|value| without_by(value)).filter(|name| is_name(name)) {
        if !names.iter().any(|known| known.eq_ignore_ascii_case(name)) {
            names.push(name.to_owned());
        }
    }
    names
}

fn without_by(name: &str) -> &str {
    ["By ", "by ", "Von ", "Par ", "Por "].iter().find_map(|by| name.strip_prefix(by)).unwrap_or(name)
}
