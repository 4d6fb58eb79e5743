//! A product's price and chief facts.

use rustc_hash::FxHashSet;

use super::lists::{List, lead_of, lists};
use super::{MAX_POINTS, Source, shorten};
use crate::extract::Hint;
use crate::metadata::Price;
use crate::page::{Block, Element, Tag, cell_of};
use crate::text::{head, mentions};

const CURRENCY_SIGNS: [char; 8] = ['$', '€', '£', '¥', '₹', '₩', '₽', '₺'];
const BUY_BUTTONS: &str = "add to cart|add to bag|add to basket|in den warenkorb|ajouter au panier|añadir al carrito";
/// Lines about the shop rather than the product.
const SHOP_TALK: &str = "\
    shipping|delivery|deliver |returns|return policy|refund|money back|money-back|in stock|checkout|payment|\
    review|sign up|subscri|coupon|% off|financing|customer|sku|upc|cancel|order|http|guarantee|price|item #|\
    model #|feedback|part number|ean:";
/// How many blocks after the product's name its price and its button may be.
const NEAR_BLOCKS: usize = 60;

pub fn find(source: &Source) -> Option<Vec<String>> {
    let (outline, headline) = (source.survey.outline, source.survey.headline);
    let near = &outline.blocks[headline..outline.blocks.len().min(headline + NEAR_BLOCKS)];
    let price = match &source.metadata.structured.price {
        Some(price) => Some(as_shown(price, near)),
        None => undeclared_price(source, near),
    }?;
    let mut seen = FxHashSet::default();
    let facts =
        features(source).into_iter().chain(specifications(source)).chain(source.metadata.structured.facts.clone());
    let facts = facts.filter(|fact| !mentions(&fact.to_lowercase(), SHOP_TALK) && seen.insert(fact.clone()));
    Some([price].into_iter().chain(facts).take(MAX_POINTS).collect())
}

/// The declared price as the page writes it, or else with its currency's code.
fn as_shown(price: &Price, near: &[Block]) -> String {
    let digits = |amount: &str| amount.chars().filter(char::is_ascii_digit).collect::<String>();
    let (cents, whole) = (digits(&format!("{:.2}", price.amount)), price.amount.to_string());
    let mut shown = near.iter().flat_map(|block| prices(&block.text));
    let amount = if price.amount.fract() == 0.0 { whole.clone() } else { format!("{:.2}", price.amount) };
    let same = shown.find(|shown| digits(shown) == cents || digits(shown) == whole);
    same.map_or_else(|| format!("{amount} {}", price.currency).trim_end().to_owned(), str::to_owned)
}

/// The price between the main heading and the page's only button for buying, if there is just one.
fn undeclared_price(source: &Source, near: &[Block]) -> Option<String> {
    let is_button = |block: &&Block| {
        block.words <= 6.0 && block.text.len() >= 10 && mentions(&block.text.to_lowercase(), BUY_BUTTONS)
    };
    let button = near.iter().position(|block| is_button(&block)).filter(|_| near[0].tag == Tag::Heading(1))?;
    let outline = source.survey.outline;
    let is_struck = |block: &Block| {
        outline.ancestors(block.element).take(2).any(|at| matches!(outline.elements[at].node.name(), "del" | "s"))
    };
    let lines = near[..button].iter().filter(|block| block.words <= 4.0 && !is_struck(block));
    let shown: FxHashSet<&str> = lines.flat_map(|block| prices(&block.text)).collect();
    let is_only_product = shown.len() == 1 && outline.blocks.iter().filter(is_button).count() <= 2;
    shown.into_iter().next().filter(|_| is_only_product).map(str::to_owned)
}

/// The amounts with a currency sign before or after them, such as `$1,200.50` and `49,90 €`.
fn prices(line: &str) -> impl Iterator<Item = &str> {
    let is_amount = |c: char| c.is_ascii_digit() || c == '.' || c == ',';
    head(line, 300).match_indices(CURRENCY_SIGNS).filter_map(move |(at, sign)| {
        let after = line[at + sign.len()..].trim_start();
        let ends_amount =
            line[..at].trim_end().ends_with(|c: char| c.is_ascii_digit()) && line[at + sign.len()..].starts_with(' ');
        let price = if after.starts_with(|c: char| c.is_ascii_digit()) && !ends_amount {
            &line[at..line.len() - after.trim_start_matches(is_amount).len()]
        } else {
            &line[line[..at].trim_end().trim_end_matches(is_amount).len()..at + sign.len()]
        };
        price.contains(|c: char| c.is_ascii_digit()).then(|| price.trim_matches(['.', ',']))
    })
}

/// The first bulleted list that describes the product.
fn features(source: &Source) -> Vec<String> {
    let is_feature = |item: &&&Block| {
        let is_in = |hint| source.survey.places[item.element].hinted(hint).is_some_and(|share| share < 0.3);
        item.words >= 2.0
            && item.link_share() < 0.5
            && !item.tag.is_heading()
            && !item.text.ends_with('?')
            && !is_in(Hint::Comment)
            && !is_in(Hint::Related)
            && !is_in(Hint::Navigation)
            && prices(&item.text).next().is_none()
            && !mentions(&item.text.to_lowercase(), SHOP_TALK)
    };
    let describes = |list: &List| {
        let heading =
            source.blocks[..list.position].last().map_or(String::new(), |block| head(&block.text, 80).to_lowercase());
        let is_other_list = mentions(&heading, "how to|directions|instructions|prepar|review|require");
        let has_track_times =
            list.items.iter().all(|item| item.text.rsplit_once(':').is_some_and(|(_, end)| end.len() == 2));
        let features = list.items.iter().filter(is_feature).count();
        features >= 2 && features * 4 >= list.items.len() * 3 && !is_other_list && !has_track_times
    };
    let list = lists(source, "ul").into_iter().find(describes);
    let items = list.iter().flat_map(|list| list.items.iter().filter(is_feature));
    let fact = |item: &&Block| shorten(if item.text.len() <= 80 { &item.text } else { lead_of(source, item) });
    items.filter_map(fact).filter(|fact| !fact.ends_with('…')).take(MAX_POINTS).collect()
}

/// Rows of two short cells and pairs in a definition list, as "Weight: 2 kg".
fn specifications(source: &Source) -> Vec<String> {
    let outline = source.survey.outline;
    let is_pair = |name: &Block, value: &Block| {
        let row = |block| cell_of(outline, block).map(|(cell, _)| &outline.elements[outline.elements[cell].parent]);
        let [first, second] = [name, value].map(|block| outline.elements[block.holder].node.name());
        let is_own_row = |(a, b): (&Element, &Element)| std::ptr::eq(a, b) && a.blocks.len() == 2;
        (first == "dt" && second == "dd") || (second != "th" && row(name).zip(row(value)).is_some_and(is_own_row))
    };
    let pairs = source
        .blocks
        .windows(2)
        .filter(|pair| pair[0].words <= 4.0 && pair[1].words <= 10.0 && is_pair(pair[0], pair[1]));
    let pairs = pairs.filter(|pair| {
        pair[0].text.starts_with(char::is_alphabetic)
            && pair[1].text.contains(char::is_alphanumeric)
            && pair[0].text.len() + pair[1].text.len() <= 100
    });
    pairs
        .take(2 * MAX_POINTS)
        .map(|pair| format!("{}: {}", pair[0].text.trim_end_matches(':'), pair[1].text).replace('\n', " "))
        .collect()
}
