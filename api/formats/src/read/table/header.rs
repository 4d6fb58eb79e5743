//! Finds a table's header and delimiter.

use std::iter;

use super::rows::Rows;
use crate::{
    ReadError,
    record::{Field, has_web_scheme, normalize_name},
};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// How many rows of titles and remarks may come before the header.
const ROWS_SEARCHED: usize = 20;

pub struct Header {
    pub line: u64,
    /// `None` for a single column, whose URLs may contain any delimiter.
    pub delimiter: Option<char>,
    /// The column names, after [`normalize_name`].
    pub columns: Vec<String>,
}

impl Header {
    /// Finds the first row that names a URL column. Chooses the delimiter that yields the most known column names.
    pub fn find(head: &str) -> Option<Self> {
        if head.trim_start().starts_with('<') {
            return None;
        }
        let candidates = DELIMITERS.into_iter().filter_map(|delimiter| Self::with_delimiter(head, delimiter));
        candidates.max_by_key(|header| (header.fields().count(), header.columns.len()))
    }

    fn with_delimiter(head: &str, delimiter: char) -> Option<Self> {
        let mut after_link = false;
        first_rows(head, delimiter).find_map(|(line, cells)| {
            let columns = cells.iter().map(|cell| normalize_name(cell)).collect();
            let header = Self { line, delimiter: (cells.len() > 1).then_some(delimiter), columns };
            after_link |= cells.iter().any(|cell| has_web_scheme(cell));
            // A single cell such as "link" is not a header if links came before it: the file is then a plain list.
            let is_header = header.fields().any(|field| field == Field::Url) && (cells.len() > 1 || !after_link);
            (is_header && !cells.iter().any(|cell| has_web_scheme(cell))).then_some(header)
        })
    }

    fn fields(&self) -> impl Iterator<Item = Field> {
        self.columns.iter().filter_map(|column| Field::named(column))
    }
}

/// Refuses a table of links without a header. If it were read as a list, its other cells would end up in the URLs.
pub fn refuse_without_header(head: &str) -> Result<(), ReadError> {
    if [',', ';', '\t'].into_iter().any(|delimiter| is_table_of_links(head, delimiter)) {
        return Err(ReadError::OtherKind {
            kind: "a table in which no column is named url",
            advice: "give it a first row that names the columns, such as url,title,tags,note,created",
        });
    }
    Ok(())
}

fn is_table_of_links(head: &str, delimiter: char) -> bool {
    let rows: Vec<_> = first_rows(head, delimiter).map(|(_, cells)| cells).collect();
    let Some(width) = rows.first().map(Vec::len) else { return false };
    let has_link = |cells: &[String]| cells.iter().any(|cell| has_web_scheme(cell) && !cell.trim().contains(' '));
    if width < 2 || rows.iter().any(|cells| cells.len() != width) || !rows.iter().any(|cells| has_link(cells)) {
        return false;
    }
    // A plain list can look like a table: a URL may contain commas and semicolons, or be followed by a tab and a title.
    let links_first = rows.iter().all(|cells| has_link(&cells[..1]));
    let has_words = || rows.iter().flatten().any(|cell| cell.trim().contains(' '));
    !links_first || if delimiter == '\t' { width > 2 } else { has_words() }
}

fn first_rows(head: &str, delimiter: char) -> impl Iterator<Item = (u64, Vec<String>)> {
    let mut rows = Rows::new(head.as_bytes(), Some(delimiter));
    iter::from_fn(move || rows.next().ok()?)
        .take(ROWS_SEARCHED)
        .filter_map(|row| Some((row.line.number, row.cells.ok()?)))
}
