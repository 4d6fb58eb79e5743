//! Statements that are written once and run on both engines.

use std::fmt::Write;

use sqlx::FromRow;
use sqlx::any::AnyRow;

use super::{Connection, Engine};
use crate::time::Timestamp;

/// Both engines allow about 32,000 values in a statement.
const VALUES_PER_INSERT: usize = 8000;

/// Builds a statement, or a piece of one, with a value for each `?`: `sql!("… WHERE id = ?", id)`.
macro_rules! sql {
    ($text:expr $(, $value:expr)* $(,)?) => {
        $crate::db::Sql::new($text, vec![$($crate::db::Value::from($value)),*])
    };
}
pub(crate) use sql;

/// SQL text with its values. Text can only be `'static`, so nothing that a user sent can become part of it.
#[derive(Debug, Clone, Default)]
#[must_use]
pub(crate) struct Sql {
    text: String,
    values: Vec<Value>,
}

impl Sql {
    pub fn new(text: &'static str, values: Vec<Value>) -> Self {
        debug_assert_eq!(text.matches('?').count(), values.len(), "{text}");
        Self { text: text.to_owned(), values }
    }

    pub fn then(mut self, more: impl Into<Self>) -> Self {
        let more = more.into();
        self.text.push_str(&more.text);
        self.values.extend(more.values);
        self
    }

    pub fn join(pieces: impl IntoIterator<Item = impl Into<Self>>, separator: &'static str) -> Self {
        pieces
            .into_iter()
            .map(Into::into)
            .reduce(|joined, piece| joined.then(separator).then(piece))
            .unwrap_or_default()
    }

    pub fn bracketed(self) -> Self {
        Self::from("(").then(self).then(")")
    }

    /// Returns `(?, ?, …)`, for `IN` or `VALUES`. An empty list gives `(NULL)`, which matches nothing.
    pub fn list(values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        let values: Vec<Value> = values.into_iter().map(Into::into).collect();
        let text = values.len().checked_sub(1).map_or("(NULL)".to_owned(), |rest| format!("(?{})", ",?".repeat(rest)));
        Self { text, values }
    }

    /// Inserts any number of rows, in as few statements as the engines allow: `head VALUES rows tail`.
    pub async fn insert<const N: usize>(
        connection: &mut Connection,
        head: &'static str,
        rows: Vec<[Value; N]>,
        tail: &'static str,
    ) -> sqlx::Result<()> {
        let mut rows = rows.into_iter().peekable();
        while rows.peek().is_some() {
            let values = Self::join(rows.by_ref().take(VALUES_PER_INSERT / N).map(Self::list), ",");
            Self::from(head).then(" VALUES ").then(values).then(" ").then(tail).execute(connection).await?;
        }
        Ok(())
    }

    /// Returns the number of rows affected.
    pub async fn execute(self, connection: &mut Connection) -> sqlx::Result<u64> {
        connection.execute(with_placeholders_for(connection.engine(), self.text), self.values).await
    }

    pub async fn all<T: for<'r> FromRow<'r, AnyRow>>(self, connection: &mut Connection) -> sqlx::Result<Vec<T>> {
        let rows = connection.fetch(with_placeholders_for(connection.engine(), self.text), self.values).await?;
        rows.iter().map(T::from_row).collect()
    }

    pub async fn optional<T: for<'r> FromRow<'r, AnyRow>>(
        self,
        connection: &mut Connection,
    ) -> sqlx::Result<Option<T>> {
        Ok(self.all(connection).await?.into_iter().next())
    }

    pub async fn one<T: for<'r> FromRow<'r, AnyRow>>(self, connection: &mut Connection) -> sqlx::Result<T> {
        self.optional(connection).await?.ok_or(sqlx::Error::RowNotFound)
    }

    /// Returns the only column of every row.
    pub async fn column<T>(self, connection: &mut Connection) -> sqlx::Result<Vec<T>>
    where
        (T,): for<'r> FromRow<'r, AnyRow>,
    {
        Ok(self.all::<(T,)>(connection).await?.into_iter().map(|(value,)| value).collect())
    }
}

impl From<&'static str> for Sql {
    fn from(text: &'static str) -> Self {
        Self::new(text, Vec::new())
    }
}

/// Numbers the placeholders for Postgres: `$1`, `$2` and so on.
fn with_placeholders_for(engine: Engine, text: String) -> String {
    if engine == Engine::Sqlite {
        return text;
    }
    let mut numbered = String::with_capacity(text.len() * 2);
    for (number, piece) in text.split('?').enumerate() {
        if number > 0 {
            let _ = write!(numbered, "${number}");
        }
        numbered.push_str(piece);
    }
    numbered
}

/// A value to bind. A null has a type, because Postgres needs one.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Value {
    Integer(Option<i64>),
    Text(Option<String>),
    Bytes(Vec<u8>),
}

macro_rules! values_from {
    ($($source:ty => |$name:ident| $value:expr;)+) => {$(
        impl From<$source> for Value {
            fn from($name: $source) -> Self {
                $value
            }
        }
    )+};
}

values_from! {
    i64 => |number| Self::Integer(Some(number));
    Option<i64> => |number| Self::Integer(number);
    usize => |count| Self::Integer(Some(count.try_into().unwrap_or(i64::MAX)));
    bool => |flag| Self::Integer(Some(flag.into()));
    Timestamp => |time| Self::Integer(Some(time.0));
    Option<Timestamp> => |time| Self::Integer(time.map(|time| time.0));
    String => |text| Self::Text(Some(text));
    Option<String> => |text| Self::Text(text);
    &str => |text| Self::Text(Some(text.to_owned()));
    Option<&str> => |text| Self::Text(text.map(str::to_owned));
    &[u8] => |bytes| Self::Bytes(bytes.to_vec());
}
