//! Converts a row of named values, from any format, to an [`Entry`].

mod date;
mod fields;
mod link;
mod page;
mod tags;

use serde_json::Value;

pub use self::{
    date::{DateOrder, OrderHint},
    fields::{Dialect, Field, normalize_name},
    link::{has_web_scheme, parse_web_link},
    tags::{FolderPath, add_tag, split_tags},
};
use crate::Entry;

/// The title that wallabag and other tools give to a page that they could not fetch.
const NO_TITLE: &str = "No title found";

/// One row of an export, with its names resolved to fields.
pub struct Record {
    dialect: &'static Dialect,
    /// The row's values, sorted so that those with preferred names come first.
    values: Vec<(Field, Value)>,
}

impl<N: AsRef<str>, V: Into<Value>> FromIterator<(N, V)> for Record {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(members: I) -> Self {
        let mut named = Vec::new();
        for (name, value) in members {
            match (normalize_name(name.as_ref()), value.into()) {
                (name, Value::Object(inner)) if name == "content" => named.extend(page::karakeep_content(inner)),
                member => named.push(member),
            }
        }
        let dialect = Dialect::of(|mark| named.iter().any(|(name, _)| name == mark));
        let meaning = |name: &str| match dialect.renames.iter().find(|(renamed, _)| *renamed == name) {
            Some(&(_, field)) => Some((field, 0)),
            None => Field::ranked(name),
        };
        let mut ranked: Vec<_> = named.into_iter().filter_map(|(name, value)| Some((meaning(&name)?, value))).collect();
        ranked.sort_by_key(|((_, rank), _)| *rank);
        Self { dialect, values: ranked.into_iter().map(|((field, _), value)| (field, value)).collect() }
    }
}

impl Record {
    pub fn url(&self) -> Option<String> {
        self.text(Field::Url)
    }

    /// Returns the row's bookmark, or the reason why the row is skipped.
    pub fn entry(&self, order: Option<DateOrder>) -> Result<Entry, String> {
        let date = |field| self.texts(field).find_map(|text| date::parse(&text, order));
        let mut entry = Entry {
            url: parse_web_link(&self.url().unwrap_or_default())?,
            created: date(Field::Created),
            updated: date(Field::Updated),
            page: page::saved_page(self),
            ..Entry::default()
        };
        self.read_title_and_note(&mut entry);
        self.read_tags(&mut entry);
        self.read_state(&mut entry);
        Ok(entry)
    }

    fn read_title_and_note(&self, entry: &mut Entry) {
        match self.text(Field::Title) {
            Some(title) if self.dialect.escapes_titles => set_title(entry, htmlize::unescape(title).into_owned()),
            Some(title) if self.dialect.verbatim || title != NO_TITLE => set_title(entry, title),
            _ => {}
        }
        let description = self.text(Field::Description);
        if self.all(Field::Note).next().is_some() {
            entry.note = self.text(Field::Note).unwrap_or_default();
            entry.description = description;
        } else {
            entry.note = description.or_else(|| self.firefox_description()).unwrap_or_default();
        }
    }

    fn firefox_description(&self) -> Option<String> {
        let mut annotations = self.all(Field::Annotations).filter_map(Value::as_array).flatten();
        let description = annotations.find(|annotation| annotation["name"] == "bookmarkProperties/description")?;
        self.to_text(&description["value"])
    }

    fn read_tags(&self, entry: &mut Entry) {
        for value in self.all(Field::Tags) {
            tags::from_value(value, self.dialect.tag_separator).into_iter().for_each(|tag| add_tag(entry, tag));
        }
        if let Some(folder) = self.text(Field::Folder) {
            add_tag(entry, folder.split('/').fold(FolderPath::default(), |path, name| path.join(name)).into_tag());
        }
    }

    fn read_state(&self, entry: &mut Entry) {
        entry.archived = self.flag(Field::Archived).unwrap_or(false);
        let stated = self.flag(Field::Unread).or_else(|| self.flag(Field::Read).map(|read| !read));
        entry.unread = self.dialect.unread_by_default && !entry.archived;
        if let Some(state) = self.text(Field::State) {
            set_state(entry, &state);
        }
        if let Some(name) = self.text(Field::StateOrFolder) {
            apply_state_or_folder(entry, &name);
        }
        entry.unread = stated.unwrap_or(entry.unread);
    }

    fn all(&self, field: Field) -> impl Iterator<Item = &Value> {
        self.values.iter().filter(move |(found, _)| *found == field).map(|(_, value)| value)
    }

    fn texts(&self, field: Field) -> impl Iterator<Item = String> {
        self.all(field).filter_map(|value| self.to_text(value))
    }

    fn text(&self, field: Field) -> Option<String> {
        self.texts(field).next()
    }

    fn to_text(&self, value: &Value) -> Option<String> {
        let text = match value {
            Value::String(text) if self.dialect.verbatim => text.clone(),
            Value::String(text) => text.trim().replace("\r\n", "\n").replace('\r', "\n"),
            Value::Number(_) | Value::Bool(_) => value.to_string(),
            Value::Array(items) => items.iter().filter_map(|item| self.to_text(item)).collect::<Vec<_>>().join(", "),
            Value::Object(members) => self.to_text(members.get("name").or_else(|| members.get("title"))?)?,
            Value::Null => return None,
        };
        (!text.is_empty()).then_some(text)
    }

    /// Reads a boolean. Spreadsheets translate "true", and some tools store the date on which the flag was set.
    fn flag(&self, field: Field) -> Option<bool> {
        const YES: [&str; 12] = ["true", "yes", "y", "t", "x", "on", "wahr", "vrai", "verdadero", "vero", "ja", "oui"];
        let text = self.text(field)?.trim().to_lowercase();
        let number = text.parse::<f64>().ok();
        Some(number.map_or_else(|| YES.contains(&text.as_str()) || date::parse(&text, None).is_some(), |n| n != 0.0))
    }
}

/// Sets the user's title. One that only repeats the URL is stored as the page's, so that a fetch can replace it.
pub fn set_title(entry: &mut Entry, title: String) {
    if title == entry.url {
        entry.page.title.get_or_insert(title);
    } else if !title.is_empty() {
        entry.title = Some(title);
    }
}

/// Sets the entry's read state if `name` is one, and otherwise adds `name` as a folder tag.
pub fn apply_state_or_folder(entry: &mut Entry, name: &str) {
    if ["unread", "archive", "readarchive"].contains(&normalize_name(name).as_str()) {
        set_state(entry, name);
    } else {
        add_tag(entry, FolderPath::default().join(name).into_tag());
    }
}

fn set_state(entry: &mut Entry, word: &str) {
    match normalize_name(word).as_str() {
        "unread" | "toread" | "new" | "inbox" | "later" | "shortlist" | "feed" => entry.unread = true,
        "archive" | "archived" | "readarchive" => (entry.unread, entry.archived) = (false, true),
        "read" => entry.unread = false,
        _ => {}
    }
}
