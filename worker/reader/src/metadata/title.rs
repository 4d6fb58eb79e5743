//! A page's title without the site's name.

/// A colon is not among these: it joins the halves of one title.
const SEPARATORS: [&str; 11] = [" | ", " - ", " – ", " — ", " · ", " • ", " » ", " :: ", " / ", "｜", "_"];

/// The first of the declared titles that is more than the site's name, or else the first heading.
pub fn choose(
    declared: [Option<String>; 3],
    headings: &[String],
    site: Option<&str>,
    host: Option<&str>,
) -> Option<String> {
    let names: Vec<String> =
        site.into_iter().chain(host).chain(host.into_iter().flat_map(labels)).map(letters).collect();
    let is_site = |part: &str| {
        let part = letters(part);
        !part.is_empty() && names.iter().any(|name| part == *name || part.strip_prefix("the") == Some(name))
    };
    let titles: Vec<&String> = declared.iter().flatten().chain(headings.first()).collect();
    let title = titles.iter().find(|title| !is_site(title)).or(titles.first())?;
    let is_heading = |part: &str| !is_site(part) && headings.iter().any(|heading| letters(heading) == letters(part));
    if is_heading(title) {
        return Some((*title).clone());
    }
    let cuts = || SEPARATORS.iter().flat_map(|separator| title.match_indices(separator));
    let halves = || cuts().take(16).map(|(at, separator)| (title[..at].trim(), title[at + separator.len()..].trim()));
    let beside_site =
        halves().find_map(|(left, right)| is_site(right).then_some(left).or(is_site(left).then_some(right)));
    // A short heading may be the site's logo, so it has to be the longer half.
    let as_headed = halves().find(|(left, right)| left.len() >= right.len() && is_heading(left)).map(|(left, _)| left);
    Some(as_headed.or(beside_site).filter(|part| !part.is_empty()).unwrap_or(title).to_owned())
}

/// For `www.example.com`: `example.com` and `example`.
fn labels(host: &str) -> impl Iterator<Item = &str> {
    let host = host.trim_start_matches("www.");
    std::iter::once(host).chain(host.rsplit('.').skip(1).filter(|label| label.len() > 2))
}

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
