use crate::{PARAGRAPHS, body, read, site};

const NAMES: [&str; 4] = ["Tern Haven", "Gull Creek", "Seal Point", "Otter Quay"];

fn points(title: &str, content: &str) -> Vec<String> {
    read(&site(title, &format!("<article><h1>{title}</h1>{content}</article>"))).points
}

/// An introduction, and `template` for each name, with its number and a paragraph.
fn entries(template: &str) -> String {
    let entry = |index: usize| {
        let numbered = template.replace("UP", &(index + 1).to_string()).replace("DOWN", &(4 - index).to_string());
        numbered.replace("NAME", NAMES[index]).replace("TEXT", PARAGRAPHS[index])
    };
    format!("<p>{}</p>{}", PARAGRAPHS[4], (0..4).map(entry).collect::<String>())
}

#[test]
fn a_list_article_gives_its_entries_without_their_numbers() {
    for (title, template) in [
        ("The 4 best harbours", "<h2>UP. NAME</h2><p>TEXT"),
        ("Four harbours to see", "<h3>#DOWN – NAME</h3><p>TEXT"),
        ("The best harbours of 2024", "<p><b>UP) NAME</b><p>TEXT"),
        ("Top 4 harbours", "<p><b>UP. NAME.</b> TEXT"),
        ("4 harbours for a quiet week", "<h2>NAME</h2><p>TEXT"),
        ("Best harbours in the west", "<h2>NAME</h2><p>We liked NAME. TEXT"),
    ] {
        let content = format!("{}<h2>Conclusion</h2><p>Go in May.", entries(template));
        let found: Vec<String> = points(title, &content).iter().map(|point| point.replace('.', "")).collect();
        assert_eq!(found, NAMES, "{template}");
    }
    let items = NAMES.map(|name| format!("<li><b>{name}</b>: a calm place with good holding ground.")).concat();
    assert_eq!(points("4 harbours we love", &format!("{}<ol>{items}</ol>", body())), NAMES);
}

#[test]
fn there_are_at_most_eight() {
    let entries: String = (1..=12).map(|n| format!("<h2>{n}. Cove {n}</h2><p>{}", PARAGRAPHS[n % 5])).collect();
    assert_eq!(points("12 quiet coves", &entries), (1..=8).map(|n| format!("Cove {n}")).collect::<Vec<_>>());
}

#[test]
fn a_guide_gives_its_steps() {
    let steps = ["Find the standard port.", "Add the local difference.", "Correct for summer time."];
    let items = steps.map(|step| format!("<li>{step} {}", PARAGRAPHS[0])).concat();
    let headed: String = (0..3).map(|n| format!("<h2>Step {}: {}</h2><p>{}", n + 1, steps[n], PARAGRAPHS[n])).collect();
    let data = serde_json::json!({"@type": "HowTo", "step": steps.map(|text| serde_json::json!({"name": "Step 1", "text": text}))});
    for (title, content) in [
        ("Reading a tide table", headed),
        ("How to read a tide table", format!("{}<ol>{items}</ol>", body())),
        ("Reading a tide table", format!("{}<h2>Instructions</h2><ol>{items}</ol>", body())),
        ("Reading a tide table", format!("{}<script type=application/ld+json>{data}</script>", body())),
    ] {
        assert_eq!(points(title, &content), steps, "{content}");
    }
}

#[test]
fn a_product_gives_its_price_and_chief_facts() {
    let details = format!(
        "<div class=description><p>{}<ul><li>Solid brass case<li>Runs a year on one battery<li>Silent quartz movement
        <li>Free shipping over $50</ul><table><tr><th>Width<td>15 cm<tr><th>Weight<td>600 g</table><p>{}</div>",
        PARAGRAPHS[0], PARAGRAPHS[1]
    );
    let data = r#"{"@type": "Product", "name": "Tide clock", "offers": {"price": "49.90", "priceCurrency": "EUR"}}"#;
    let data = format!("<script type=application/ld+json>{data}</script>");
    for (offer, price) in [
        (format!("{data}<p><del>59,90 €</del> 49,90 €"), "49,90 €"),
        (data, "49.90 EUR"),
        (
            "<p itemtype=https://schema.org/Product><span itemprop=price content=49.90>£49.90</span>".to_owned(),
            "£49.90",
        ),
        ("<p>$1,049.90</p><button>Add to cart</button>".to_owned(), "$1,049.90"),
    ] {
        let facts = [
            "Solid brass case",
            "Runs a year on one battery",
            "Silent quartz movement",
            "Width: 15 cm",
            "Weight: 600 g",
        ];
        assert_eq!(points("Tide clock", &format!("{offer}{details}")), [&[price][..], &facts].concat(), "{offer}");
    }
}

#[test]
fn other_pages_give_none() {
    for (title, content) in [
        ("Why tides lag", body()),
        ("Why tides lag", entries("<h2>NAME</h2><p>TEXT")),
        ("Terms of mooring", entries("<h2>UP. NAME</h2><p>TEXT")),
        ("Harbour closed for 4 days", entries("<h2>NAME</h2><p>TEXT")),
        ("Council pays for repairs to 4 piers", entries("<h2>NAME</h2><p>TEXT")),
        ("Why tides lag", format!("{}<ol><li>Friction<li>Depth<li>Wind</ol><p>A gauge costs $400.", body())),
    ] {
        assert_eq!(points(title, &content), [""; 0], "{title}");
    }
}
