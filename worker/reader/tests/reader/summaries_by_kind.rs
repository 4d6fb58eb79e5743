//! What a summary quotes from each kind of page, and what it leaves out.

use crate::{body, read, site};

fn summary(title: &str, head: &str, content: &str) -> String {
    read(&format!("{head}{}", site(title, &format!("<h1>{title}</h1>{content}")))).summary.unwrap()
}

fn description(text: &str) -> String {
    format!("<meta name=description content='{text}'>")
}

#[track_caller]
fn assert_lacks(summary: &str, phrases: &[&str]) {
    assert!(!phrases.iter().any(|phrase| summary.contains(phrase)), "{summary}");
}

#[test]
fn an_article_gives_its_claim_and_not_its_warm_up_or_its_author() {
    let content = format!(
        "<article><p>Have you ever stood on a beach and wondered? We all have. It is one of those things.</p>
        <p>Estuary tides run late because friction on the shallow river bed slows the flood.</p>{}
        <p>Sign up for our newsletter to get estuary tides in your inbox.</p>
        <p>Ann Reed is a writer who has covered estuary tides for ten years. She lives in Saltby.</p></article>",
        body()
    );
    let summary = summary("Why estuary tides run late", "", &content);
    assert!(summary.starts_with("Estuary tides run late because friction"), "{summary}");
    assert_lacks(&summary, &["wondered", "newsletter", "Ann Reed"]);
}

#[test]
fn a_description_of_the_page_is_quoted_and_one_of_the_site_is_not() {
    let own = "This guide explains why estuary tides run late, and how friction and dredging change the delay.";
    assert!(summary("Why estuary tides run late", &description(own), &body()).contains(own));
    let general = description("Music, film and sport coverage from our award-winning team.");
    assert_lacks(&summary("Why estuary tides run late", &general, &body()), &["Music"]);
}

#[test]
fn a_list_article_is_not_summarised_by_one_entry() {
    let entries =
        ["Marsh King", "Creek Walker", "Shingle Pro", "Tide Runner", "Reed Lite"].iter().zip(1..).map(|(name, n)| {
            format!(
                "<h2>{n}. {name}</h2><p>The {name} has a soft lining and weighs {n}50 grams. It comes in green.</p>"
            )
        });
    let lead = "We tested twenty pairs of boots on the mudflats to find the five best for wet walks.";
    let content = format!("<article><p>{lead}</p>{}</article>", entries.collect::<String>());
    assert_eq!(summary("The 5 best boots for mudflats", "", &content), lead);
}

const WADER: &str = "The Marsh King is a waterproof rubber wader with a felt sole, made for deep estuary mud.";
const TERMS: &str = "<p>£89.00</p><p>You may return any item within 30 days for a full refund.</p>
    <p>Orders ship within two business days, and free shipping applies over £50.</p>";

#[test]
fn a_product_is_described_without_the_terms_of_sale() {
    assert_eq!(summary("Marsh King wader", "", &format!("{TERMS}<p>{WADER}</p>")), WADER);
}

#[test]
fn a_product_may_be_described_only_in_its_structured_data() {
    let data = format!(r#"<script type=application/ld+json>{{"@type":"Product","description":"{WADER}"}}</script>"#);
    let head = description("Free shipping on all orders.") + &data;
    assert_eq!(summary("Marsh King wader", &head, TERMS), WADER);
}

const PRODUCTS: [&str; 8] = [
    "Marsh King rubber wader",
    "Creek Walker ankle boot",
    "Shingle Pro deck shoe",
    "Tide Runner mesh sandal",
    "Reed Lite garden clog",
    "Saltby lined winter boot",
    "Sluice steel toe wellington",
    "Pilot leather sea boot",
];

fn shop() -> String {
    let card = |(name, n): (&&str, u32)| {
        format!(
            "<li class=product-card><a href=/p/{n}><img src=/{n}.jpg></a><h3><a href=/p/{n}>{name}</a></h3>
            <p class=price>£{n}9.00</p><p>Keeps your feet dry for {n} hours.</p>"
        )
    };
    format!("<ul class=products>{}</ul>", PRODUCTS.iter().zip(2..).map(card).collect::<String>())
}

const COLLECTION: &str = r#"<script type=application/ld+json>{"@type":"CollectionPage"}</script>"#;

#[test]
fn a_listing_says_what_it_lists() {
    let own = "Browse our range of boots and waders for mud, shingle and deck.";
    assert_eq!(summary("Boots and waders", &(description(own) + COLLECTION), &shop()), own);
}

#[test]
fn a_listing_with_no_introduction_names_its_first_entries() {
    let expected = format!("Boots and waders: {}.", PRODUCTS[..5].join("; "));
    assert_eq!(summary("Boots and waders", COLLECTION, &shop()), expected);
}

const QUESTION: &str = "Why does high water reach my mooring two hours after the time in the tide table?";
const GUESS: &str = "I think the wind holds high water back at a mooring, whatever the tide table says.";
const ANSWER: &str = "Friction on the shallow river bed slows the flood, so high water comes later upstream.";

/// A thread with these posts, each given as its author, its classes and its text.
fn thread(posts: &[(&str, &str, &str)]) -> String {
    let post = |((author, class, text), day): (&(&str, &str, &str), u32)| {
        format!(
            "<div class='post {class}'><span class=author>{author}</span> <time>{day} March 2024</time><p>{text}</div>"
        )
    };
    posts.iter().zip(1..).map(post).collect()
}

#[test]
fn a_thread_gives_the_question_and_the_accepted_answer() {
    let posts = thread(&[("skipper", "", QUESTION), ("deckhand", "", GUESS), ("pilot", "accepted", ANSWER)]);
    assert_eq!(summary("Late tides", "", &posts), format!("{QUESTION} Answer: {ANSWER}"));
}

#[test]
fn a_thread_never_runs_two_replies_together() {
    let posts = thread(&[("skipper", "", QUESTION), ("deckhand", "", GUESS), ("pilot", "", ANSWER)]);
    let summary = summary("Late tides", "", &posts);
    assert!([GUESS, ANSWER].iter().any(|reply| summary == format!("{QUESTION} Answer: {reply}")), "{summary}");
}

#[test]
fn the_askers_own_later_post_is_no_answer() {
    let posts = thread(&[("skipper", "", QUESTION), ("skipper", "", GUESS), ("pilot", "", "Same here.")]);
    assert_eq!(summary("Late tides", "", &posts), QUESTION);
}

#[test]
fn an_answer_is_labelled_in_the_threads_language() {
    let question = "Warum erreicht das Hochwasser meinen Liegeplatz erst zwei Stunden nach der Zeit in der Tabelle?";
    let answer = "Die Reibung am flachen Flussbett bremst die Flut, deshalb kommt das Hochwasser flussaufwärts später.";
    let posts = thread(&[
        ("skipper", "", question),
        ("matrose", "", "Das wüsste ich auch gern."),
        ("lotse", "accepted", answer),
    ]);
    let page = site("Späte Flut", &format!("<h1>Späte Flut</h1>{posts}")).replace("lang=en", "lang=de");
    assert_eq!(read(&page).summary.unwrap(), format!("{question} Antwort: {answer}"));
}
