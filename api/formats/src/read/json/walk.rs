//! Visits the objects of a JSON file, whatever its layout.

use std::io::BufRead;

use serde_json::{Map, Value};

use super::scanner::{MAX_DEPTH, ScanError, Scanner, TOO_DEEP};
use crate::{
    read::{Stop, TRUNCATED},
    record::{Field, normalize_name},
};

/// Members that hold bookmarks, or folders of them.
const LISTS: &[&str] =
    &["bookmarks", "children", "links", "items", "results", "entries", "articles", "posts", "urls", "tabs"];
/// The member in which Chrome keeps its built-in folders, as an object instead of a list.
pub const ROOTS: &str = "roots";
/// Members whose value is an object that contains such lists.
const WRAPPERS: &[&str] = &[ROOTS, "embedded", "data", "result"];
/// A member to skip: Linkwarden lists pinned links in it a second time, without their tags.
const REPEATS: &str = "pinnedlinks";
const MAX_FIELDS: usize = 1000;

/// A JSON object without its nested lists. The items of those lists are visited before the object itself.
#[derive(Default)]
pub struct Node {
    pub fields: Map<String, Value>,
    pub at: Position,
    /// The node's number, counting nodes in the order in which they start.
    pub ordinal: u64,
    pub line: u64,
    pub has_lists: bool,
    pub has_bookmark_list: bool,
    pub fault: Option<String>,
}

#[derive(Default, Clone)]
pub struct Position {
    /// The ordinal of the enclosing object.
    pub parent: Option<u64>,
    /// The name of the enclosing member, after [`normalize_name`]. Empty at the top level.
    pub member: String,
    depth: usize,
}

impl Position {
    pub fn is_outermost(&self) -> bool {
        self.depth == 1
    }

    /// Whether everything here is meant to be a bookmark or a folder.
    pub fn expects_bookmarks(&self) -> bool {
        self.member.is_empty() || LISTS.contains(&self.member.as_str())
    }
}

/// A syntax error after which nothing more can be read.
pub struct FatalSyntaxError {
    pub line: u64,
    pub fault: &'static str,
}

pub fn walk(
    text: impl BufRead,
    visit: &mut dyn FnMut(Node) -> Result<(), Stop>,
) -> Result<Option<FatalSyntaxError>, Stop> {
    let mut walker = Walker { scanner: Scanner::new(text), visit, nodes: 0, error_line: None };
    match walker.file() {
        Ok(()) => Ok(None),
        Err(ScanError::Syntax(fault)) => {
            Ok(Some(FatalSyntaxError { line: walker.error_line.unwrap_or(walker.scanner.line), fault }))
        }
        Err(ScanError::Stop(stop)) => Err(stop),
    }
}

struct Walker<'a, R> {
    scanner: Scanner<R>,
    visit: &'a mut dyn FnMut(Node) -> Result<(), Stop>,
    nodes: u64,
    /// Set once the search for a next row has failed.
    error_line: Option<u64>,
}

impl<R: BufRead> Walker<'_, R> {
    /// Reads one top-level value, or several as in JSON Lines.
    fn file(&mut self) -> Result<(), ScanError> {
        while self.scanner.peek()?.is_some() {
            self.value(&Position::default())?;
        }
        Ok(())
    }

    fn value(&mut self, at: &Position) -> Result<(), ScanError> {
        let inside = Position { depth: at.depth + 1, ..at.clone() };
        match self.scanner.peek_within_value()? {
            _ if at.depth > MAX_DEPTH => Err(ScanError::Syntax(TOO_DEEP)),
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
    fn row(&mut self, at: Position, read: fn(&mut Self, &mut Node) -> Result<(), ScanError>) -> Result<(), ScanError> {
        self.nodes += 1;
        let mut node = Node { at, ordinal: self.nodes, line: self.scanner.line, ..Node::default() };
        let indent = self.scanner.indent;
        match read(self, &mut node) {
            Err(ScanError::Syntax(fault)) => {
                let line = *self.error_line.get_or_insert(self.scanner.line);
                if fault == TRUNCATED || !self.scanner.resume(indent)? {
                    // The fields read so far of a folder or of the top-level object are still useful.
                    if node.has_lists {
                        (self.visit)(node)?;
                    }
                    return Err(ScanError::Syntax(fault));
                }
                self.error_line = None;
                node.fault = Some(format!("its JSON is broken at line {line}: {fault}"));
            }
            other => other?,
        }
        Ok((self.visit)(node)?)
    }

    /// Reads a list item that is not an object, and treats it as a URL.
    fn scalar(&mut self, node: &mut Node) -> Result<(), ScanError> {
        let url = self.scanner.value(&mut 0)?.ok_or(ScanError::Syntax("there is text that is not JSON"))?;
        node.fields.insert("url".to_owned(), url);
        Ok(())
    }

    fn members(&mut self, node: &mut Node) -> Result<(), ScanError> {
        self.scanner.advance();
        let (mut has_url, mut bytes) = (false, 0);
        while self.scanner.peek_within_value()? != b'}' {
            let name = self.scanner.name(&mut bytes)?;
            let member = normalize_name(&name);
            let field = Field::named(&member);
            let first = self.scanner.peek_within_value()?;
            if field.is_none() && may_contain_bookmarks(node, has_url, &member, first) {
                let member = if first == b'{' && node.at.member == ROOTS { ROOTS.to_owned() } else { member };
                let inside = Position { parent: Some(node.ordinal), member, depth: node.at.depth };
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

/// Whether to descend into a member instead of keeping it as a field. `first` is the first byte of its value.
fn may_contain_bookmarks(node: &Node, has_url: bool, member: &str, first: u8) -> bool {
    let is_outermost = node.at.is_outermost();
    let is_wrapper = WRAPPERS.contains(&node.at.member.as_str());
    match first {
        b'[' if LISTS.contains(&member) => is_outermost || !has_url,
        b'[' => (is_outermost || is_wrapper) && !has_url && member != REPEATS,
        b'{' => node.at.member == ROOTS || (is_outermost && !has_url && WRAPPERS.contains(&member)),
        _ => false,
    }
}
