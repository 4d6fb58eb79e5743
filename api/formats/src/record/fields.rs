//! What other tools call each part of a bookmark. To read another tool's JSON or CSV, add its names here.

use std::{collections::HashMap, sync::LazyLock};

use super::DateOrder;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Field {
    Url,
    Title,
    Note,
    /// The user's, where there is a note besides.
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
    /// Either such a word or a folder.
    Shelf,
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

/// Spelt as [`key`] does. Where a row has several names of a field, the first that has a value counts.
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

/// A name without its case, spaces and punctuation, so that `Date Added`, `date_added` and `dateAdded` are one.
pub fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Field {
    pub fn named(key: &str) -> Option<Self> {
        Self::ranked(key).map(|(field, _)| field)
    }

    /// The field, and the name's place in the order of preference.
    pub(super) fn ranked(key: &str) -> Option<(Self, usize)> {
        static FIELDS: LazyLock<HashMap<&str, (Field, usize)>> = LazyLock::new(|| {
            let names = NAMES.iter().flat_map(|(field, names)| names.iter().map(move |name| (*name, *field)));
            names.enumerate().map(|(rank, (name, field))| (name, (field, rank))).collect()
        });
        FIELDS.get(key).copied()
    }
}

/// Where a tool departs from the usual meaning of the names.
pub struct Dialect {
    /// The names by which its rows are known.
    marks: &'static [&'static str],
    pub(super) renames: &'static [(&'static str, Field)],
    pub(super) tag_separator: Option<char>,
    /// Whether it is a read-later service, where all that is not archived or marked as read is unread.
    pub(super) unread_by_default: bool,
    /// Whether it leaves HTML entities in titles.
    pub(super) escapes_titles: bool,
    /// Whether spaces and line ends are kept as they are.
    pub(super) verbatim: bool,
    pub date_order: Option<DateOrder>,
}

const USUAL: Dialect = Dialect {
    marks: &[],
    renames: &[],
    tag_separator: None,
    unread_by_default: false,
    escapes_titles: false,
    verbatim: false,
    date_order: None,
};

const READ_LATER: Dialect = Dialect { unread_by_default: true, ..USUAL };
const DESCRIBES_PAGE: &[(&str, Field)] = &[("description", Field::PageDescription)];

const DIALECTS: &[Dialect] = &[
    // gistmark's CSV
    Dialect {
        marks: &crate::conventions::CSV_COLUMNS,
        renames: &[("summary", Field::Summary)],
        tag_separator: Some(','),
        verbatim: true,
        ..USUAL
    },
    // Pinboard
    Dialect {
        marks: &["href", "extended"],
        renames: &[("description", Field::Title)],
        tag_separator: Some(' '),
        ..USUAL
    },
    // Pocket
    Dialect { marks: &["timeadded", "status"], tag_separator: Some('|'), ..USUAL },
    // Instapaper
    Dialect { marks: &["selection", "folder"], renames: &[("folder", Field::Shelf)], ..USUAL },
    // Omnivore
    Dialect { marks: &["slug", "savedat"], renames: DESCRIBES_PAGE, ..READ_LATER },
    // Readeck
    Dialect { marks: &["isarchived", "ismarked"], renames: DESCRIBES_PAGE, ..READ_LATER },
    // wallabag 2
    Dialect { marks: &["isarchived", "isstarred"], ..READ_LATER },
    // wallabag's CSV
    Dialect { marks: &["mimetype", "creationdate"], date_order: Some(DateOrder::DayFirst), ..USUAL },
    // Readability
    Dialect { marks: &["articleurl", "archive"], ..READ_LATER },
    // GoodLinks
    Dialect { marks: &["addedat", "starred"], renames: &[("readat", Field::Read)], ..READ_LATER },
    // Linkwarden
    Dialect { marks: &["name", "createdat"], escapes_titles: true, ..USUAL },
];

impl Dialect {
    pub fn of(has_name: impl Fn(&str) -> bool) -> &'static Self {
        DIALECTS.iter().find(|dialect| dialect.marks.iter().all(|mark| has_name(mark))).unwrap_or(&USUAL)
    }
}
