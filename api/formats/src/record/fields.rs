//! The names that other tools give to a bookmark's fields. To read another tool's JSON or CSV, add its names here.

use std::{collections::HashMap, sync::LazyLock};

use super::DateOrder;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Url,
    Title,
    Note,
    /// The user's description if the row also has a note, and otherwise the note.
    Description,
    Tags,
    Folder,
    Created,
    Updated,
    Unread,
    Read,
    Archived,
    /// A word such as `unread` or `archive`.
    State,
    /// Either a state or the name of a folder, as in Instapaper's `Folder` column.
    StateOrFolder,
    /// Firefox's annotations, of which one is the note.
    Annotations,
    PageTitle,
    PageDescription,
    Summary,
    /// The article, as text or HTML.
    Content,
    Language,
    SiteName,
    Author,
    Published,
    ReadingMinutes,
    MediaType,
}

/// Each field's names, after [`normalize_name`]. If a row has several of them, the first with a value is used.
const NAMES: &[(Field, &[&str])] = &[
    (Field::Url, &["url", "href", "uri", "link", "urlstring", "articleurl", "pageurl", "bookmarkurl", "linkurl"]),
    (Field::Url, &["originalurl", "givenurl", "sourceurl", "address", "webaddress", "website"]),
    (Field::Title, &["title", "name", "articletitle", "pagetitle", "giventitle", "titel", "titre", "título"]),
    (Field::Note, &["note", "notes", "extended", "comment", "comments", "selection", "annotation", "memo"]),
    (Field::Description, &["description", "desc"]),
    (Field::Tags, &["tags", "tagnames", "tag", "labels", "documenttags", "taglist", "keywords", "categories"]),
    (Field::Folder, &["folder", "folderpath", "foldername", "collection", "category"]),
    (Field::Created, &["savedat", "saveddate", "datesaved", "saved", "bookmarkedat", "dateadded"]),
    (Field::Created, &["adddate", "timeadded", "addedat", "addeddate", "addedon", "added", "created", "createdat"]),
    (Field::Created, &["createdon", "createddate", "createdtime", "datecreated", "creationdate", "timestamp"]),
    (Field::Created, &["time", "date"]),
    (Field::Updated, &["updated", "updatedat", "datemodified", "lastmodified", "modified", "modifiedat", "lastupdate"]),
    (Field::Unread, &["unread", "isunread", "toread", "readlater"]),
    (Field::Read, &["read", "isread"]),
    (Field::Archived, &["archived", "isarchived", "archive"]),
    (Field::State, &["status", "state", "location"]),
    (Field::Annotations, &["annos"]),
    (Field::PageTitle, &["websitetitle", "resolvedtitle"]),
    (Field::PageDescription, &["excerpt", "articleexcerpt", "websitedescription", "summary"]),
    (Field::Content, &["html", "htmlcontent", "content", "textcontent"]),
    (Field::Language, &["language", "lang"]),
    (Field::SiteName, &["sitename", "publisher"]),
    (Field::Author, &["author", "authors", "publishedby"]),
    (Field::Published, &["published", "publishedat", "publisheddate", "datepublished"]),
    (Field::ReadingMinutes, &["readingtime", "readingminutes"]),
    (Field::MediaType, &["mimetype", "mediatype"]),
];

/// Lower-cases a name and removes spaces and punctuation, so that `Date Added`, `date_added` and `dateAdded` match.
pub fn normalize_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Field {
    pub fn named(key: &str) -> Option<Self> {
        Self::ranked(key).map(|(field, _)| field)
    }

    /// Returns the field that a name stands for, and the name's rank. Lower ranks are preferred.
    pub(super) fn ranked(key: &str) -> Option<(Self, usize)> {
        static FIELDS: LazyLock<HashMap<&str, (Field, usize)>> = LazyLock::new(|| {
            let names = NAMES.iter().flat_map(|(field, names)| names.iter().map(move |name| (*name, *field)));
            names.enumerate().map(|(rank, (name, field))| (name, (field, rank))).collect()
        });
        FIELDS.get(key).copied()
    }
}

/// How one tool's export differs from the default meaning of the names.
pub struct Dialect {
    /// A row is in this dialect if it has all these names.
    identifying_names: &'static [&'static str],
    pub(super) renames: &'static [(&'static str, Field)],
    pub(super) tag_separator: Option<char>,
    /// Whether it is a read-later service, whose links are unread unless archived or marked as read.
    pub(super) unread_by_default: bool,
    /// Whether it leaves HTML entities in titles.
    pub(super) escapes_titles: bool,
    /// Whether spaces and line ends are kept as they are.
    pub(super) verbatim: bool,
    pub date_order: Option<DateOrder>,
}

const DEFAULT: Dialect = Dialect {
    identifying_names: &[],
    renames: &[],
    tag_separator: None,
    unread_by_default: false,
    escapes_titles: false,
    verbatim: false,
    date_order: None,
};

const READ_LATER: Dialect = Dialect { unread_by_default: true, ..DEFAULT };
const DESCRIBES_PAGE: &[(&str, Field)] = &[("description", Field::PageDescription)];

const DIALECTS: &[Dialect] = &[
    // gistmark's CSV
    Dialect {
        identifying_names: &crate::conventions::CSV_COLUMNS,
        renames: &[("summary", Field::Summary)],
        tag_separator: Some(','),
        verbatim: true,
        ..DEFAULT
    },
    // Pinboard
    Dialect {
        identifying_names: &["href", "extended"],
        renames: &[("description", Field::Title)],
        tag_separator: Some(' '),
        ..DEFAULT
    },
    // Pocket
    Dialect { identifying_names: &["timeadded", "status"], tag_separator: Some('|'), ..DEFAULT },
    // Instapaper
    Dialect { identifying_names: &["selection", "folder"], renames: &[("folder", Field::StateOrFolder)], ..DEFAULT },
    // Omnivore
    Dialect { identifying_names: &["slug", "savedat"], renames: DESCRIBES_PAGE, ..READ_LATER },
    // Readeck
    Dialect { identifying_names: &["isarchived", "ismarked"], renames: DESCRIBES_PAGE, ..READ_LATER },
    // wallabag 2
    Dialect { identifying_names: &["isarchived", "isstarred"], ..READ_LATER },
    // wallabag's CSV
    Dialect { identifying_names: &["mimetype", "creationdate"], date_order: Some(DateOrder::DayFirst), ..DEFAULT },
    // Readability
    Dialect { identifying_names: &["articleurl", "archive"], ..READ_LATER },
    // GoodLinks
    Dialect { identifying_names: &["addedat", "starred"], renames: &[("readat", Field::Read)], ..READ_LATER },
    // Linkwarden
    Dialect { identifying_names: &["name", "createdat"], escapes_titles: true, ..DEFAULT },
];

impl Dialect {
    pub fn of(has_name: impl Fn(&str) -> bool) -> &'static Self {
        DIALECTS.iter().find(|dialect| dialect.identifying_names.iter().all(|name| has_name(name))).unwrap_or(&DEFAULT)
    }
}
