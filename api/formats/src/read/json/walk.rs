//! Going through a JSON file of any layout, object by object.

use std::io::BufRead;

use serde_json::{Map, Value};

use super::scanner::{Fault, MAX_DEPTH, Scanner, TOO_DEEP};
use crate::{
    read::{CUT_SHORT, Halt},
    record::{Field, key},
};

/// Members that hold bookmarks, or folders of them.
const LISTS: &[&str] =
    &["bookmarks", "children", "links", "items", "results", "entries", "articles", "posts", "urls", "tabs"];
/// Chrome keeps its own folders here, each under a name of its own.
pub const ROOTS: &str = "roots";
/// Members that are objects with such lists in them.
const WRAPPERS: &[&str] = &[ROOTS, "embedded", "data", "result"];
/// Linkwarden repeats links here, without their tags.
const REPEATS: &str = "pinnedlinks";
const MAX_FIELDS: usize = 1000;

/// An object, without the lists in it, which have been visited before it.
#[derive(Default)]
pub struct Node {
    pub fields: Map<String, Value>,
    pub at: Place,
    /// Counts the file's nodes in the order in which they open.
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
    let mut walker = Walker { scanner: Scanner::new(text), visit, nodes: 0, fault_line: None };
    match walker.file() {
        Ok(()) => Ok(None),
        Err(Fault::Syntax(fault)) => Ok(Some(Break { line: walker.fault_line.unwrap_or(walker.scanner.line), fault })),
        Err(Fault::Halt(halt)) => Err(halt),
    }
}

struct Walker<'a, R> {
    scanner: Scanner<R>,
    visit: &'a mut dyn FnMut(Node) -> Result<(), Halt>,
    nodes: u64,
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
            _ if at.depth > MAX_DEPTH => Err(Fault::Syntax(TOO_DEEP)),
            b'{' => self.row(inside, Self::members),
            b'[' => {
                self.scanner.advance();
                while self.scanner.peek_within_value()? != b']' {
                    self.value(&inside)?;
                }
                self.scanner.advance();
                Ok(())
            }
            _ if at.expects_bookmarks() => self.row(inside, Self::scalar),
            _ => self.scanner.value(&mut 0).map(drop),
        }
    }

    /// Reads one node and visits it. If its syntax is broken, goes on to the next.
    fn row(&mut self, at: Place, read: fn(&mut Self, &mut Node) -> Result<(), Fault>) -> Result<(), Fault> {
        self.nodes += 1;
        let mut node = Node { at, ordinal: self.nodes, line: self.scanner.line, ..Node::default() };
        let indent = self.scanner.indent;
        match read(self, &mut node) {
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

    /// A bare value in a list stands for a URL.
    fn scalar(&mut self, node: &mut Node) -> Result<(), Fault> {
        let url = self.scanner.value(&mut 0)?.ok_or(Fault::Syntax("there is text that is not JSON"))?;
        node.fields.insert("url".to_owned(), url);
        Ok(())
    }

    fn members(&mut self, node: &mut Node) -> Result<(), Fault> {
        self.scanner.advance();
        let (mut has_url, mut bytes) = (false, 0);
        while self.scanner.peek_within_value()? != b'}' {
            let name = self.scanner.name(&mut bytes)?;
            let member = key(&name);
            let field = Field::named(&member);
            let first = self.scanner.peek_within_value()?;
            if field.is_none() && leads_to_bookmarks(node, has_url, &member, first) {
                let member = if first == b'{' && node.at.member == ROOTS { ROOTS.to_owned() } else { member };
                let inside = Place { parent: Some(node.ordinal), member, depth: node.at.depth };
                node.has_lists = true;
                node.has_bookmark_list |= inside.expects_bookmarks();
                self.value(&inside)?;
                continue;
            }
            match self.scanner.value(&mut bytes)? {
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
}

/// Whether to go into a member, whose value starts with `first`, rather than keep it as a field.
fn leads_to_bookmarks(node: &Node, has_url: bool, member: &str, first: u8) -> bool {
    let is_outermost = node.at.is_outermost();
    let is_wrapper = WRAPPERS.contains(&node.at.member.as_str());
    match first {
        b'[' if LISTS.contains(&member) => is_outermost || !has_url,
        b'[' => (is_outermost || is_wrapper) && !has_url && member != REPEATS,
        b'{' => node.at.member == ROOTS || (is_outermost && !has_url && WRAPPERS.contains(&member)),
        _ => false,
    }
}
