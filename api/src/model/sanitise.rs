//! Reduces an article's HTML to markup that is safe to show inside the web UI.

use std::borrow::Cow;
use std::io::{self, Read};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use ammonia::{Builder, UrlRelative};
use url::Url;

/// Parsing is quadratic in the depth of nesting, so it gets a deadline. An ordinary article takes milliseconds.
const PARSE_DEADLINE: Duration = Duration::from_secs(3);

/// Many short links and a long base URL would make gigabytes. Past this, relative links lose their targets.
const MAX_BYTES_ADDED_TO_LINKS: usize = 4 << 20;

/// Only ids with this prefix are kept, so an article cannot take the id of an element of the web UI.
const ID_PREFIX: &str = "article-";

/// Presentation MathML. `annotation-xml` and `mglyph` are left out, since they can hold HTML or load a picture.
const MATHML_TAGS: &str = "math menclose merror mfenced mfrac mi mmultiscripts mn mo mover mpadded mphantom \
    mprescripts mroot mrow ms mspace msqrt mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none semantics";
const MATHML_ATTRIBUTES: &str = "accent accentunder close columnspan display displaystyle fence form largeop \
    linethickness mathvariant movablelimits notation open rowspan scriptlevel separator separators stretchy symmetric";

/// Sanitises `html`, and resolves its relative links against `base`. Returns `None` if it takes too long to parse.
pub(super) fn sanitise(html: &str, base: &Url) -> Option<String> {
    let mut sanitiser = Builder::default();
    sanitiser
        .url_schemes(["http", "https", "mailto"].into())
        .url_relative(UrlRelative::Custom(Box::new(LinkResolver {
            base: base.clone(),
            added_bytes: AtomicUsize::new(0),
        })))
        .add_tags(["tfoot"])
        .add_tag_attributes("time", ["datetime"])
        .add_generic_attributes(["dir", "id"])
        .attribute_filter(|_, name, value| (name != "id" || value.starts_with(ID_PREFIX)).then_some(value.into()));
    if html.contains("<math") {
        // An annotation repeats the formula as source code, which would otherwise be left behind as text.
        sanitiser.add_tags(MATHML_TAGS.split(' ')).add_clean_content_tags(["annotation", "annotation-xml"]);
        for tag in MATHML_TAGS.split(' ') {
            sanitiser.add_tag_attributes(tag, MATHML_ATTRIBUTES.split(' '));
        }
    }
    let source = DeadlineReader { rest: html.as_bytes(), deadline: Instant::now() + PARSE_DEADLINE };
    sanitiser.clean_from_reader(source).ok().map(|document| document.to_string())
}

/// Makes relative links absolute, except for those to the article's own footnotes and headings.
struct LinkResolver {
    base: Url,
    added_bytes: AtomicUsize,
}

impl ammonia::UrlRelativeEvaluate<'_> for LinkResolver {
    fn evaluate<'a>(&self, link: &'a str) -> Option<Cow<'a, str>> {
        if link.strip_prefix('#').is_some_and(|id| id.starts_with(ID_PREFIX)) {
            return Some(link.into());
        }
        if self.added_bytes.load(Ordering::Relaxed) > MAX_BYTES_ADDED_TO_LINKS {
            return None;
        }
        let absolute = String::from(self.base.join(link).ok()?);
        self.added_bytes.fetch_add(absolute.len().saturating_sub(link.len()), Ordering::Relaxed);
        Some(absolute.into())
    }
}

/// Feeds the parser, and stops it with an error once the deadline has passed.
struct DeadlineReader<'a> {
    rest: &'a [u8],
    deadline: Instant,
}

impl Read for DeadlineReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if Instant::now() > self.deadline {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.rest.read(buffer)
    }
}
