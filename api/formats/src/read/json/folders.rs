//! Collects the folders of a JSON file.
//!
//! This needs a separate pass: Chrome names a folder after its contents, and Karakeep and Linkwarden refer to folders
//! by id.

use std::collections::HashMap;

use serde_json::Value;

use super::walk::{Node, ROOTS};
use crate::record::FolderPath;

/// Members whose items are all folders, including items that contain no list themselves.
const FOLDER_LISTS: [&str; 3] = ["lists", "collections", "folders"];
/// Fields by which a bookmark refers to folders.
const FOLDER_IDS: [&str; 4] = ["lists", "collectionId", "folderId", "folder_id"];
/// Limits a folder path's length, which also stops a cycle of parent ids.
const MAX_DEPTH: usize = 100;

#[derive(Default)]
pub struct Folders {
    by_ordinal: HashMap<u64, Folder>,
    ordinal_by_id: HashMap<String, u64>,
}

struct Folder {
    name: String,
    enclosing: Option<u64>,
    parent_id: Option<String>,
}

impl Folders {
    /// Records the node if it is a folder that the user made.
    pub fn record(&mut self, node: &Node) {
        let is_listed = FOLDER_LISTS.contains(&node.at.member.as_str());
        let is_built_in = node.at.member == ROOTS || node.fields.contains_key("root");
        let is_whole_file = node.at.is_outermost();
        let name = ["name", "title", "Title"].iter().find_map(|name| node.fields.get(*name)?.as_str());
        let Some(name) = name.filter(|_| (node.has_lists || is_listed) && !is_built_in && !is_whole_file) else {
            return;
        };
        let parent_id = ["parentId", "parent_id"].iter().find_map(|name| id(node.fields.get(*name)?));
        self.by_ordinal.insert(node.ordinal, Folder { name: name.to_owned(), enclosing: node.at.parent, parent_id });
        self.ordinal_by_id.extend(node.fields.get("id").and_then(id).map(|id| (id, node.ordinal)));
    }

    /// Returns the folder that contains `node`, and the folders that it refers to by id.
    pub fn of(&self, node: &Node) -> Vec<FolderPath> {
        let references = FOLDER_IDS.iter().filter_map(|name| node.fields.get(*name));
        let ids = references.flat_map(|ids| ids.as_array().map_or(std::slice::from_ref(ids), Vec::as_slice));
        let referred = ids.filter_map(|value| self.ordinal_by_id.get(&id(value)?).copied());
        node.at.parent.into_iter().chain(referred).map(|ordinal| self.path(ordinal)).collect()
    }

    fn path(&self, ordinal: u64) -> FolderPath {
        let upwards = std::iter::successors(self.by_ordinal.get(&ordinal), |folder| {
            let by_id = folder.parent_id.as_ref().and_then(|id| self.ordinal_by_id.get(id).copied());
            self.by_ordinal.get(&by_id.or(folder.enclosing)?)
        });
        let folders: Vec<_> = upwards.take(MAX_DEPTH).collect();
        folders.iter().rfold(FolderPath::default(), |path, folder| path.join(&folder.name))
    }
}

fn id(value: &Value) -> Option<String> {
    (value.is_string() || value.is_number()).then(|| value.to_string())
}
