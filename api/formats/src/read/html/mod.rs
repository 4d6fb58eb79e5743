//! Reads Netscape bookmark files, the HTML lists of Pocket and Instapaper, and the XML of Pinboard and Delicious.

mod anchor;
mod blocks;
mod element;

use std::io::BufRead;

use self::{
    blocks::{Block, Blocks},
    element::{Element, find_tag, one_line, starts_with_tag},
};
use super::{EXPORT_ADVICE, Sink, Stop, TOO_LONG, TRUNCATED};
use crate::{
    Entry, ReadError, Skipped,
    record::{FolderPath, Record, add_tag, apply_state_or_folder},
};

/// Attributes by which browsers mark their built-in folders, whose names depend on the language.
const BUILT_IN_MARKS: [&str; 2] = ["personal_toolbar_folder", "unfiled_bookmarks_folder"];
const MAX_FOLDER_DEPTH: usize = 256;

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// `<DT><A>` in nested `<DL>`s, each named by the `<H3>` before it.
    Netscape,
    /// `<li><a>` under an `<h1>` such as "Unread".
    HeadedLists,
    /// `<post href=… />`.
    Posts,
}

impl Layout {
    /// Detects the layout from the start of the file. Returns `None` if the file is not markup.
    pub fn detect(head: &str) -> Result<Option<Self>, ReadError> {
        let head = head.to_ascii_lowercase();
        let title = Element::find(&head, "title").map_or("", |title| title.text);
        let has_term = |name| head.split("<dt>").skip(1).any(|term| starts_with_tag(term.trim_start(), name));
        if head.contains("<!doctype netscape-bookmark") || has_term("a") || has_term("h3") {
            Ok(Some(Self::Netscape))
        } else if head.contains(" time_added=") || ["pocket export", "instapaper: export"].contains(&title.trim()) {
            Ok(Some(Self::HeadedLists))
        } else if head.contains(" add_date=") {
            Ok(Some(Self::Netscape))
        } else if find_tag(&head, &["posts"]).is_some() {
            Ok(Some(Self::Posts))
        } else if head.trim_start().starts_with('<') && !head.trim_start().starts_with("<http") {
            Err(ReadError::OtherKind { kind: "a web page or an XML document", advice: EXPORT_ADVICE })
        } else {
            Ok(None)
        }
    }

    /// Returns the tags that start a new block.
    fn boundaries(self) -> &'static [&'static str] {
        match self {
            Self::Netscape => &["dl", "/dl", "dt"],
            Self::HeadedLists => &["ul", "/ul", "ol", "/ol", "li", "h1"],
            Self::Posts => &["posts", "/posts", "post"],
        }
    }
}

pub fn read(text: impl BufRead, layout: Layout, sink: &mut Sink) -> Result<(), Stop> {
    let mut blocks = Blocks::new(text, layout.boundaries());
    let mut outline = Outline::default();
    while let Some(block) = blocks.next()? {
        outline.enter_block(&block);
        let mut reported_end = false;
        for row in rows(&block, layout) {
            reported_end = row.as_ref().is_err_and(|skipped| skipped.reason == TRUNCATED);
            sink.send(row.map(|entry| outline.apply_to(entry)))?;
        }
        if block.is_last && outline.depth > 0 && !reported_end {
            sink.send(Err(Skipped::new(format_args!("after line {}", block.line), "", TRUNCATED)))?;
        }
    }
    Ok(())
}

/// Returns the links in a block. There is nearly always one or none.
fn rows(block: &Block, layout: Layout) -> impl Iterator<Item = Result<Entry, Skipped>> {
    let name = if layout == Layout::Posts { "post" } else { "a" };
    let mut rest = block.text.as_str();
    std::iter::from_fn(move || {
        let skipped = |label, reason: &str| Skipped::new(format_args!("line {}", block.line), label, reason);
        let markup = std::mem::take(&mut rest);
        if block.too_long && !markup.is_empty() {
            return Some(Err(skipped(markup, TOO_LONG)));
        }
        // A link inside a note (after `<dd>`) is not a bookmark.
        let markup = Some(&markup[find_tag(markup, &[name, "dd"])?..]).filter(|tag| starts_with_tag(tag, name))?;
        let Some(element) = Element::parse(markup, name) else {
            return Some(Err(skipped(markup, if block.is_last { TRUNCATED } else { "its tag is never closed" })));
        };
        rest = element.rest;
        let entry = match layout {
            Layout::Posts => post(&element),
            _ if block.is_last && !element.is_closed => Err(TRUNCATED.into()),
            _ => anchor::entry(&element),
        };
        Some(entry.map_err(|reason| {
            let label = format!("{} {}", one_line(element.text), element.attribute("href").unwrap_or_default());
            Skipped::new(format_args!("line {}", block.line), &label, reason)
        }))
    })
}

fn post(element: &Element) -> Result<Entry, String> {
    let fields = element.attributes().map(|(name, value)| (name, htmlize::unescape_attribute(value).into_owned()));
    // Pinboard's dialect is recognised by `extended`, so it is added for posts that have no note.
    fields.chain([("extended", String::new())]).collect::<Record>().entry(None)
}

/// The reader's current position in the file's nested lists and headings.
#[derive(Default)]
struct Outline {
    depth: usize,
    /// The open folders, each with the depth of the list that it is in.
    folders: Vec<(usize, FolderPath)>,
    /// The folder whose list comes next.
    heading: Option<FolderPath>,
    /// The last `<h1>`, which names either a read state or a folder.
    section: Option<String>,
}

impl Outline {
    fn enter_block(&mut self, block: &Block) {
        let heading = self.heading.take();
        match block.tag {
            "dl" | "ul" | "ol" | "posts" => {
                self.folders.extend(heading.filter(|_| self.depth < MAX_FOLDER_DEPTH).map(|path| (self.depth, path)));
                self.depth += 1;
            }
            "/dl" | "/ul" | "/ol" | "/posts" => {
                self.depth = self.depth.saturating_sub(1);
                self.folders.pop_if(|(depth, _)| *depth == self.depth);
            }
            "h1" => self.section = Element::parse(&block.text, "h1").map(|heading| one_line(heading.text)),
            _ => {}
        }
        let first = find_tag(&block.text, &["h3", "a", "dd"]).map(|at| &block.text[at..]);
        if let Some(heading) = first.filter(|tag| starts_with_tag(tag, "h3")).and_then(|tag| Element::parse(tag, "h3"))
        {
            let built_in = BUILT_IN_MARKS.iter().any(|mark| heading.attribute(mark).is_some());
            self.heading =
                Some(if built_in { FolderPath::default() } else { self.path().join(&one_line(heading.text)) });
        }
    }

    fn path(&self) -> FolderPath {
        self.folders.last().map(|(_, path)| path.clone()).unwrap_or_default()
    }

    /// Adds the current folder and section to the entry.
    fn apply_to(&self, mut entry: Entry) -> Entry {
        add_tag(&mut entry, self.path().into_tag());
        if let Some(section) = &self.section {
            apply_state_or_folder(&mut entry, section);
        }
        entry
    }
}
