//! Finds `<meta>` tags in undecoded bytes, because a page's charset and redirect are needed before it can be parsed.
//!
//! A full tokenizer would need the charset first.

use memchr::{memchr, memchr_iter, memmem};

/// Elements whose content only looks like markup.
const OPAQUE_ELEMENTS: [&str; 4] = ["script", "style", "textarea", "template"];

pub struct MetaTag<'a> {
    attributes: Vec<(&'a [u8], &'a [u8])>,
    pub in_noscript: bool,
}

impl<'a> MetaTag<'a> {
    /// The value as written, with its character references.
    pub fn attribute(&self, name: &str) -> Option<&'a [u8]> {
        self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name.as_bytes())).map(|&(_, value)| value)
    }

    pub fn is_equivalent_to(&self, header: &str) -> bool {
        self.attribute("http-equiv").is_some_and(|name| name.trim_ascii().eq_ignore_ascii_case(header.as_bytes()))
    }
}

/// The `<meta>` tags of `html`, in any charset that agrees with ASCII. Takes linear time.
pub fn meta_tags(html: &[u8]) -> impl Iterator<Item = MetaTag<'_>> {
    let (mut rest, mut in_noscript) = (html, false);
    std::iter::from_fn(move || {
        loop {
            rest = &rest[memchr(b'<', rest)? + 1..];
            if rest.starts_with(b"!--") {
                rest = &rest[memmem::find(rest, b"-->")?..];
            } else if let Some(element) = OPAQUE_ELEMENTS.iter().find(|element| is_named(rest, element)) {
                let closes = |&at: &usize| rest[..at].ends_with(b"<") && is_named(&rest[at + 1..], element);
                rest = &rest[memchr_iter(b'/', rest).find(closes)?..];
            } else if is_named(rest, "noscript") || is_named(rest, "/noscript") {
                in_noscript = !rest.starts_with(b"/");
            } else if is_named(rest, "meta") {
                rest = &rest["meta".len()..];
                let attributes = std::iter::from_fn(|| take_attribute(&mut rest)).collect();
                return rest.starts_with(b">").then_some(MetaTag { attributes, in_noscript });
            }
        }
    })
}

fn is_named(tag: &[u8], name: &str) -> bool {
    tag.split_at_checked(name.len()).is_some_and(|(start, rest)| {
        start.eq_ignore_ascii_case(name.as_bytes()) && rest.first().is_some_and(|&byte| ends_name(byte))
    })
}

fn ends_name(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b"/>".contains(&byte)
}

fn take_attribute<'a>(rest: &mut &'a [u8]) -> Option<(&'a [u8], &'a [u8])> {
    take_until(rest, |byte| byte == b'>' || !ends_name(byte));
    rest.first().filter(|&&byte| byte != b'>')?;
    let name = take_until(rest, |byte| byte == b'=' || ends_name(byte));
    let Some(value) = rest.trim_ascii_start().strip_prefix(b"=") else { return Some((name, b"")) };
    *rest = value.trim_ascii_start();
    let Some(&quote @ (b'"' | b'\'')) = rest.first() else {
        return Some((name, take_until(rest, |byte| byte == b'>' || byte.is_ascii_whitespace())));
    };
    rest.split_off_first();
    let value = take_until(rest, |byte| byte == quote);
    rest.split_off_first();
    Some((name, value))
}

fn take_until<'a>(rest: &mut &'a [u8], is_end: impl Fn(u8) -> bool) -> &'a [u8] {
    let taken;
    (taken, *rest) = rest.split_at(rest.iter().position(|&byte| is_end(byte)).unwrap_or(rest.len()));
    taken
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn only_real_tags_are_found() {
        let html = br#"<!-- <meta a=no> --><script>"<meta a=no>"</script><metal a=no><META b A = '1 >'/>
            <noscript><meta/a="2"></noscript><meta a=3><meta a="cut"#;
        let found: Vec<_> = meta_tags(html).map(|tag| (tag.attribute("a").unwrap(), tag.in_noscript)).collect();
        assert_eq!(found, [(&b"1 >"[..], false), (b"2", true), (b"3", false)]);
    }

    proptest! {
        #[test]
        fn any_tag_soup_ends(html in r#"(<meta|<!--|-->|<script|</script|[<>/="' a]){0,40}"#) {
            prop_assert!(meta_tags(html.as_bytes()).count() <= html.matches("<meta").count());
        }
    }
}
