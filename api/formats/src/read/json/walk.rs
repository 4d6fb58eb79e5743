//! Going through a JSON file of any layout, object by object.

use std::io::BufRead;

use serde_json::{Map, Value};

use super::scanner::{Fault, Scanner};
use crate::{
    read::{CUT_SHORT, Halt},
    record::{Field, key},
};

/// Members that hold bookmarks, or folders of them.
const LISTS: &[&str] =
    &["bookmarks", "children", "links", "items", "results", "entries", "articles", "posts", "urls", "tabs"];
/// Members that are objects with such lists in them.
const WRAPPERS: &[&str] = &["roots", "embedded", "data", "result"];
/// Linkwarden repeats links here, without their tags.
const REPEATS: &str = "pinnedlinks";
const MAX_DEPTH: usize = 200;
const MAX_FIELDS: usize = 1000;

/// An object, without the lists in it, which have been visited before it.
#[derive(Default)]
pub struct Node {
    pub fields: Map<String, Value>,
    pub at: Place,
    /// Counts the file's objects in the order in which they open.
    pub ordinal: u64,
    pub line: u64,
    pub has_lists: bool,
    pub has_bookmark_list: bool,
    pub fault: Option<String>,
}

#[derive(Default, Clone)]
pub struct Place {
    /// The ordinal of the object that this is in.
    pub parent: Option<u64>,
    /// The [`key`] of the member that this is in; empty at the top of the file.
    pub member: String,
    depth: usize,
}

impl Place {
    pub fn is_outermost(&self) -> bool {
        self.depth == 1
    }

    /// Whether everything here is meant to be a bookmark or a folder.
    pub fn expects_bookmarks(&self) -> bool {
        self.member.is_empty() || LISTS.contains(&self.member.as_str())
    }
}

/// A break in the syntax after which nothing more can be read.
pub struct Break {
    pub line: u64,
    pub fault: &'static str,
}

pub fn walk(text: impl BufRead, visit: &mut dyn FnMut(Node) -> Result<(), Halt>) -> Result<Option<Break>, Halt> {
    let mut walker = Walker { scanner: Scanner::new(text), visit, objects: 0, fault_line: None };
    match walker.file() {
        Ok(()) => Ok(None),
        Err(Fault::Syntax(fault)) => Ok(Some(Break { line: walker.fault_line.unwrap_or(walker.scanner.line), fault })),
        Err(Fault::Halt(halt)) => Err(halt),
    }
}

struct Walker<'a, R> {
    scanner: Scanner<R>,
    visit: &'a mut dyn FnMut(Node) -> Result<(), Halt>,
    objects: u64,
    /// Set once the search for a next row has failed.
    fault_line: Option<u64>,
}

impl<R: BufRead> Walker<'_, R> {
    /// One value, or several as in JSON Lines.
    fn file(&mut self) -> Result<(), Fault> {
        while self.scanner.peek()?.is_some() {
            self.value(&Place::default())?;
        }
        Ok(())
    }

    fn value(&mut self, at: &Place) -> Result<(), Fault> {
        let inside = Place { depth: at.depth + 1, ..at.clone() };
        match self.scanner.peek_within_value()? {
            _ if at.depth > MAX_DEPTH => Err(Fault::Syntax("it is nested too deeply")),
            b'{' => self.object(inside),
            b'[' => {
                self.scanner.advance();
                while self.scanner.peek_within_value()? != b']' {
                    self.value(&inside)?;
                }
                self.scanner.advance();
                Ok(())
            }
            _ => self.scalar(inside),
        }
    }

    /// A bare value in a list stands for a URL.
    fn scalar(&mut self, at: Place) -> Result<(), Fault> {
        let mut node = self.open(at);
        match self.scanner.value()? {
            _ if !node.at.expects_bookmarks() => return Ok(()),
            Some(url) => node.fields.extend([("url".to_owned(), url)]),
            None => node.fault = Some("it is not valid JSON".to_owned()),
        }
        Ok((self.visit)(node)?)
    }

    fn object(&mut self, at: Place) -> Result<(), Fault> {
        let (mut node, indent) = (self.open(at), self.scanner.indent);
        self.scanner.advance();
        match self.members(&mut node) {
            Err(Fault::Syntax(fault)) => {
                let line = *self.fault_line.get_or_insert(self.scanner.line);
                if fault == CUT_SHORT || !self.scanner.resume(indent)? {
                    // What is known of a folder, or of the file as a whole, is still of use.
                    if node.has_lists {
                        (self.visit)(node)?;
                    }
                    return Err(Fault::Syntax(fault));
                }
                self.fault_line = None;
                node.fault = Some(format!("its JSON is broken at line {line}: {fault}"));
            }
            other => other?,
        }
        Ok((self.visit)(node)?)
    }

    fn members(&mut self, node: &mut Node) -> Result<(), Fault> {
        let mut has_url = false;
        while self.scanner.peek_within_value()? != b'}' {
            let name = self.scanner.name()?;
            let member = key(&name);
            let field = Field::named(&member);
            if field.is_none() && leads_to_bookmarks(node, has_url, &member, self.scanner.peek_within_value()?) {
                let inside = Place { parent: Some(node.ordinal), member, depth: node.at.depth };
                node.has_lists = true;
                node.has_bookmark_list |= inside.expects_bookmarks();
                self.value(&inside)?;
                continue;
            }
            match self.scanner.value()? {
                Some(value) if node.fields.len() < MAX_FIELDS => {
                    has_url |= field == Some(Field::Url) && value.is_string();
                    node.fields.insert(name, value);
                }
                Some(_) => {}
                None => node.fault = Some(format!("its field {name:.40} is not valid JSON")),
            }
        }
        self.scanner.advance();
        Ok(())
    }

    fn open(&mut self, at: Place) -> Node {
        self.objects += 1;
        Node { at, ordinal: self.objects, line: self.scanner.line, ..Node::default() }
    }
}

/// Whether to go into a member, whose value starts with `first`, rather than keep it as a field.
fn leads_to_bookmarks(node: &Node, has_url: bool, member: &str, first: u8) -> bool {
    let is_outermost = node.at.is_outermost();
    let is_wrapper = WRAPPERS.contains(&node.at.member.as_str());
    match first {
        b'[' if LISTS.contains(&member) => is_outermost || !has_url,
        b'[' => (is_outermost || is_wrapper) && !has_url && member != REPEATS,
        b'{' => node.at.member == "roots" || (is_outermost && !has_url && WRAPPERS.contains(&member)),
        _ => false,
    }
}
