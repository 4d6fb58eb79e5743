//! Finds elements in a block. Their text and attribute values are left escaped.

pub struct Element<'a> {
    attributes: Vec<(&'a str, &'a str)>,
    pub text: &'a str,
    pub is_closed: bool,
    /// The markup after the element.
    pub rest: &'a str,
}

impl<'a> Element<'a> {
    const MAX_ATTRIBUTES: usize = 100;

    /// Parses the element at the start of `markup`. Returns `None` if its opening tag never ends.
    pub fn parse(markup: &'a str, name: &str) -> Option<Self> {
        let mut rest = markup.get(1 + name.len()..)?;
        let mut attributes = Vec::new();
        let content = loop {
            rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '/');
            if let Some(content) = rest.strip_prefix('>') {
                break content;
            }
            let (attribute, after) = attribute(rest).filter(|_| attributes.len() < Self::MAX_ATTRIBUTES)?;
            attributes.push(attribute);
            rest = after;
        };
        let end_tag = format!("/{name}");
        let end = find_tag(content, &[&end_tag, "dd"]);
        let (text, rest) = content.split_at(end.unwrap_or(content.len()));
        Some(Self { attributes, text, is_closed: end.is_some(), rest })
    }

    pub fn find(markup: &'a str, name: &str) -> Option<Self> {
        Self::parse(&markup[find_tag(markup, &[name])?..], name)
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.attributes.iter().copied()
    }

    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes().find(|(found, _)| found.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }
}

/// Parses the attribute at the start of `markup`. Returns its name and value, and the remaining markup.
fn attribute(markup: &str) -> Option<((&str, &str), &str)> {
    let ends_word = |c: char| c.is_whitespace() || c == '>';
    let (name, rest) = markup.split_at(markup.find(|c| ends_word(c) || c == '=')?);
    let Some(rest) = rest.trim_start().strip_prefix('=').map(str::trim_start) else { return Some(((name, ""), rest)) };
    let (value, rest) = match rest.chars().next()? {
        quote @ ('"' | '\'') => rest[1..].split_once(quote)?,
        _ => rest.split_at(rest.find(ends_word)?),
    };
    Some(((name, value), rest))
}

/// Returns the offset of the first tag with one of these names.
pub fn find_tag(markup: &str, names: &[&str]) -> Option<usize> {
    memchr::memchr_iter(b'<', markup.as_bytes())
        .find(|&at| names.iter().any(|name| starts_with_tag(&markup[at..], name)))
}

pub fn starts_with_tag(markup: &str, name: &str) -> bool {
    let Some(markup) = markup.as_bytes().strip_prefix(b"<") else { return false };
    markup.split_at_checked(name.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(name.as_bytes())
            && rest.first().is_none_or(|&byte| byte.is_ascii_whitespace() || byte == b'>')
    })
}

/// Unescapes a title or a tag, and joins its lines if it was wrapped.
pub fn one_line(escaped: &str) -> String {
    let lines: Vec<_> = escaped.lines().map(str::trim_ascii).filter(|line| !line.is_empty()).collect();
    htmlize::unescape(lines.join(" ")).into_owned()
}
