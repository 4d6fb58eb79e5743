//! Reads JSON and JSON Lines: gistmark's own export, and other tools' exports by the names of their fields.

mod extras;
mod folders;
mod scanner;
mod walk;

use serde_json::Value;

use self::{
    folders::Folders,
    walk::{FatalSyntaxError, Node, walk},
};
use super::{Sink, Stop, TRUNCATED, source::Source};
use crate::{
    Entry, ReadError, Skipped,
    conventions::{JSON_FORMAT, JSON_VERSION},
    record::{Record, add_tag},
};

/// Whether the text starts like JSON. A Markdown link also starts with `[`, and does not count.
pub fn detect(head: &str) -> bool {
    let head = head.trim_start();
    let is_list =
        |rest: &str| rest.trim_start().chars().next().is_none_or(|c| "{[]\"".contains(c) || c.is_ascii_digit());
    head.starts_with('{') || (head.strip_prefix('[').is_some_and(is_list) && !is_markdown_link(head))
}

/// Refuses JSON that has one other line before it, such as a code fence or a comment.
pub fn refuse_after_preamble(head: &str) -> Result<(), ReadError> {
    let is_json = |rest: &str| detect(rest) && rest.contains("\":");
    match head.trim_start().split_once('\n') {
        Some((first, rest)) if !first.contains("://") && is_json(rest) => {
            Err(ReadError::OtherKind { kind: "JSON with other text before it", advice: "remove its first line" })
        }
        _ => Ok(()),
    }
}

fn is_markdown_link(head: &str) -> bool {
    head.split_once(']').is_some_and(|(text, rest)| rest.starts_with('(') && !text.contains(['{', '\n']))
}

pub fn read(source: &mut Source, sink: &mut Sink) -> Result<(), Stop> {
    let scan = FileScan::of(source)?;
    let mut rows = 0;
    let broken = walk(source.open()?, &mut |node| {
        let (line, label) = (node.line, label(&node));
        if scan.own_version.is_some() && node.at.member != "bookmarks" {
            let skipped = extras::collect(node, &mut sink.extras).err();
            return skipped
                .map_or(Ok(()), |reason| sink.send(Err(Skipped::new(format_args!("line {line}"), &label, reason))));
        }
        let Some(row) = scan.row(node) else { return Ok(()) };
        rows += 1;
        sink.send(row.map_err(|reason| Skipped::new(format_args!("entry {rows}, line {line}"), &label, reason)))
    })?;
    let Some(FatalSyntaxError { line, fault }) = broken else { return Ok(()) };
    let reason = match fault {
        TRUNCATED => TRUNCATED.to_owned(),
        _ => format!("the JSON is broken here, and nothing after it can be read: {fault}"),
    };
    sink.send(Err(Skipped::new(format_args!("entry {}, line {line}", rows + 1), "", reason)))
}

/// What the first pass over the file found.
#[derive(Default)]
struct FileScan {
    folders: Folders,
    /// The format version, if it is gistmark's own export.
    own_version: Option<Value>,
    has_objects: bool,
    has_bookmarks: bool,
}

impl FileScan {
    fn of(source: &mut Source) -> Result<Self, Stop> {
        let mut scan = Self::default();
        let broken = walk(source.open()?, &mut |node| {
            scan.record(node);
            Ok(())
        })?;
        match (&scan.own_version, broken) {
            (Some(version), _) if *version != JSON_VERSION => Err(ReadError::NewerVersion(version.to_string()).into()),
            _ if scan.has_bookmarks => Ok(scan),
            (_, Some(FatalSyntaxError { line, fault })) => Err(ReadError::BrokenJson { line, fault }.into()),
            (_, None) if !scan.has_objects => Ok(scan),
            (_, None) => Err(Stop::Failed(ReadError::OtherKind {
                kind: "JSON without bookmarks in it",
                advice: "each bookmark needs a field named url",
            })),
        }
    }

    fn record(&mut self, node: Node) {
        self.folders.record(&node);
        if node.at.is_outermost() && node.fields.get("format").is_some_and(|format| format == JSON_FORMAT) {
            self.own_version = node.fields.get("version").cloned();
        }
        self.has_objects = true;
        self.has_bookmarks = self.has_bookmarks
            || node.has_bookmark_list
            || node.fields.into_iter().collect::<Record>().url().is_some_and(|url| url.contains(['.', ':']));
    }

    /// Converts a node to an entry. Returns `None` if the node is not meant to be a bookmark.
    fn row(&self, node: Node) -> Option<Result<Entry, String>> {
        if let Some(fault) = node.fault {
            return Some(Err(fault));
        }
        if self.own_version.is_some() {
            let entry = serde_json::from_value(node.fields.into());
            return Some(entry.map_err(|error| format!("it is not as gistmark exports it: {error}")));
        }
        let folders = self.folders.of(&node);
        let is_structure = node.has_lists || !node.at.expects_bookmarks() || is_folder_or_separator(&node);
        let is_wrapper = node.has_bookmark_list && node.at.is_outermost();
        let record: Record = node.fields.into_iter().collect();
        if is_wrapper || (is_structure && record.url().is_none()) {
            return None;
        }
        Some(record.entry(None).map(|mut entry| {
            folders.into_iter().for_each(|folder| add_tag(&mut entry, folder.into_tag()));
            entry
        }))
    }
}

fn is_folder_or_separator(node: &Node) -> bool {
    let kind = node.fields.get("type").and_then(Value::as_str).unwrap_or_default();
    ["folder", "container", "separator"].iter().any(|ending| kind.ends_with(ending))
}

/// Returns text that identifies the row in the import report.
fn label(node: &Node) -> String {
    let nested = node.fields.get("content").and_then(|content| content.get("text"));
    let fields =
        ["title", "name", "url", "uri", "href", "description"].iter().filter_map(|name| node.fields.get(*name));
    fields.chain(nested).filter_map(Value::as_str).find(|text| !text.is_empty()).unwrap_or_default().to_owned()
}
