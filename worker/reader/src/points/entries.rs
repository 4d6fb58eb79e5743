//! The entries of an article such as "The 10 best harbours".

use super::lists::{lead_of, lists};
use super::numbering::{Numbered, counts, without_number};
use super::runs::{self, Run};
use super::{Source, headings, is_heading, points_from, steps};
use crate::page::Block;
use crate::text::words;

/// Words in a title that announce a list without counting it.
const LIST_WORDS: &str = "\
    best top ways tips ideas reasons things mistakes examples alternatives trends strategies tools places \
    favorite favourite ranked besten meilleurs meilleures mejores migliori";

pub fn find(source: &Source) -> Option<Vec<String>> {
    let title_words = || source.titles.iter().flat_map(|title| words(title));
    let announces_list = title_words().any(|word| LIST_WORDS.split(' ').any(|known| known == word));
    let is_announced = announces_list || steps::is_guide(source);
    let promised: Vec<usize> = source.titles.iter().flat_map(|title| counts(title, announces_list).take(3)).collect();
    if promised.is_empty() && !is_announced {
        return None;
    }
    let runs = runs::find(source);
    let from_run = |run: &Run| points_from(run.iter().map(|(_, entry): &(_, Numbered)| entry.text));
    let has_length = |run: &Run, count: usize| run.len().max(run[0].1.number).abs_diff(count) <= count / 8;
    let as_promised = || from_run(runs.iter().find(|run| promised.iter().any(|&count| has_length(run, count)))?);
    let counted =
        || promised.iter().find_map(|&count| headings::counted(source, count).or_else(|| counted_items(source, count)));
    // Without a matching count, a run has to be the body of the article and not a list in one of its sections.
    let main_run = || {
        let run = runs.iter().rev().max_by_key(|run| run.len()).filter(|run| run.len() >= 3)?;
        let is_first_part = promised.iter().any(|&count| run[0].1.number == 1 && run.len() < count);
        from_run(run).filter(|_| (is_announced || is_first_part) && runs::share(source, run) >= 0.45)
    };
    let under_heading = || {
        let is_counted_above = |run: &&Run| {
            let heading = source.blocks[..run[0].0].iter().rev().take(6).find(|block| block.tag.is_heading());
            heading.is_some_and(|heading| counts(&heading.text.to_lowercase(), true).any(|count| count == run.len()))
        };
        from_run(runs.iter().filter(is_counted_above).find(|run| is_announced && runs::share(source, run) >= 0.2)?)
    };
    let ranks_things = source
        .titles
        .iter()
        .any(|title| ["best ", "the best ", "top ", "the top "].iter().any(|s| title.starts_with(s)));
    as_promised()
        .or_else(counted)
        .or_else(main_run)
        .or_else(under_heading)
        .or_else(|| announces_list.then(|| declared(source).or_else(|| headings::awarded(source)))?)
        .or_else(|| (ranks_things || !promised.is_empty()).then(|| headings::named(source))?)
}

/// The items of a list that has exactly `count` of them.
fn counted_items(source: &Source, count: usize) -> Option<Vec<String>> {
    let list = ["ol", "ul"].into_iter().find_map(|name| {
        let is_whole_article = source.blocks.len() <= count + 6;
        let have_leads = |items: &[&Block]| items.iter().all(|item| item.styled.bold + item.styled.link > 0);
        let is_entries =
            |items: &[&Block]| items.len() == count && (name == "ol" || is_whole_article || have_leads(items));
        lists(source, name).into_iter().find(|list| is_entries(&list.items))
    })?;
    points_from(list.items.iter().map(|item| lead_of(source, item)))
}

/// The list in the page's structured data, if its entries are headings of the article.
fn declared(source: &Source) -> Option<Vec<String>> {
    let names = &source.metadata.structured.list;
    let is_shown =
        |name: &&String| source.blocks.iter().any(|block| is_heading(block) && block.text.contains(name.as_str()));
    points_from(names.iter().map(|name| without_number(name)))
        .filter(|_| names.iter().take(4).filter(is_shown).count() >= 3)
}
