//! The lists, steps and offers in a page's structured data.

use serde_json::Value;

use super::declarations::Declarations;
use super::linked_data::{each, has_type};
use super::{plain, tidy};
use crate::text::head;

const MAX_ITEMS: usize = 12;

#[derive(Default)]
pub struct Structured {
    /// The names in an `ItemList`.
    pub list: Vec<String>,
    /// The steps of a `HowTo` or a `Recipe`.
    pub steps: Vec<String>,
    /// The price, if the page is about one product.
    pub price: Option<Price>,
    /// That product's properties, as "Weight: 2 kg".
    pub facts: Vec<String>,
}

pub struct Price {
    pub amount: f64,
    /// A code such as `EUR`. It may be empty.
    pub currency: String,
}

impl Structured {
    /// `things` are the top-level objects of the page's JSON-LD.
    pub fn of(things: &[&Value], page: &Declarations) -> Self {
        let things = || things.iter().flat_map(|&thing| [thing].into_iter().chain(each(&thing["mainEntity"])));
        let of_type =
            |names: &'static [&str]| things().filter(move |thing| names.iter().any(|name| has_type(thing, name)));
        let products: Vec<&Value> = of_type(&["Product", "ProductGroup"]).collect();
        let is_one_product =
            products.iter().all(|other| other["name"] == products[0]["name"]) || has_type(products[0], "ProductGroup");
        let is_other_kind = of_type(&["Article", "NewsArticle", "BlogPosting", "CollectionPage"]).next().is_some();
        let products = if is_one_product && !is_other_kind { &products[..] } else { &[] };
        let in_tags = || {
            let in_microdata = || page.first("price").filter(|_| page.products == 1 && !is_other_kind);
            let amount = amount(&page.first("product:price:amount og:price:amount").or_else(in_microdata)?)?;
            let currency =
                page.first("product:price:currency og:price:currency pricecurrency").filter(|code| code.len() <= 4);
            Some(Price { amount, currency: currency.unwrap_or_default() })
        };
        let guides: Vec<&Value> = of_type(&["HowTo", "Recipe"]).collect();
        let steps = guides
            .iter()
            .filter(|_| guides.len() == 1)
            .flat_map(|guide| [&guide["step"], &guide["recipeInstructions"]]);
        let items = of_type(&["ItemList"]).take(1).flat_map(|list| each(&list["itemListElement"]));
        let properties = products.iter().flat_map(|product| each(&product["additionalProperty"]));
        Self {
            list: items
                .filter_map(|item| text(&item["name"]).or_else(|| text(&item["item"]["name"])))
                .take(MAX_ITEMS)
                .collect(),
            steps: steps
                .flat_map(each)
                .flat_map(|step| step.get("itemListElement").map_or(std::slice::from_ref(step), each))
                .filter_map(step)
                .take(MAX_ITEMS)
                .collect(),
            price: products.iter().find_map(|product| price(product)).or_else(in_tags),
            facts: products
                .iter()
                .take(1)
                .flat_map(|product| common_facts(product))
                .chain(properties.filter_map(fact))
                .take(MAX_ITEMS)
                .collect(),
        }
    }
}

fn text(value: &Value) -> Option<String> {
    let text = if value.is_number() { value.to_string() } else { tidy(&plain(head(value.as_str()?, 1000))) };
    Some(text).filter(|text| !text.is_empty())
}

/// A step's name if it says more than "Step 1" and is not its text cut short, or else its text.
fn step(step: &Value) -> Option<String> {
    let full = text(step.get("text").unwrap_or(step));
    let is_start_of_text =
        |name: &str| full.as_ref().is_some_and(|full| full.starts_with(name.trim_end_matches(['.', '…'])));
    let is_number = |name: &str| name.len() <= 10 && name.ends_with(|c: char| c.is_ascii_digit());
    text(&step["name"]).filter(|name| !is_number(name) && !is_start_of_text(name)).or(full)
}

fn price(product: &Value) -> Option<Price> {
    let variants = [product].into_iter().chain(each(&product["hasVariant"]));
    let offers = variants.flat_map(|variant| each(&variant["offers"]));
    offers.flat_map(|offer| [offer].into_iter().chain(each(&offer["priceSpecification"]))).find_map(|offer| {
        let amount = amount(&text(offer.get("price").or(offer.get("lowPrice"))?)?)?;
        Some(Price {
            amount,
            currency: text(&offer["priceCurrency"]).filter(|code| code.len() <= 4).unwrap_or_default(),
        })
    })
}

/// Reads `1299.00`, `1,299.00` and `12,99`.
fn amount(text: &str) -> Option<f64> {
    let text = text.trim_matches(|c: char| !c.is_ascii_digit());
    let has_decimal_comma = text.rsplit_once(',').is_some_and(|(_, cents)| cents.len() == 2);
    let number = if has_decimal_comma { text.replace('.', "").replace(',', ".") } else { text.replace(',', "") };
    number.parse().ok().filter(|amount| (0.01..1e12).contains(amount))
}

fn common_facts(product: &Value) -> impl Iterator<Item = String> {
    [("Material", "material"), ("Color", "color"), ("Size", "size"), ("Weight", "weight")].into_iter().filter_map(
        |(label, name)| {
            let value = text(&product[name]).or_else(|| {
                Some(format!("{} {}", text(&product[name]["value"])?, text(&product[name]["unitText"])?))
            })?;
            Some(format!("{label}: {value}")).filter(|fact| fact.len() <= 80)
        },
    )
}

fn fact(property: &Value) -> Option<String> {
    let unit = text(&property["unitText"]).unwrap_or_default();
    let fact = format!("{}: {} {unit}", text(&property["name"])?, text(&property["value"])?);
    Some(fact.trim_end().to_owned()).filter(|fact| fact.len() <= 80 && !fact.contains('_'))
}
