//! Converts between Rust values and the columns of a row.
//!
//! sqlx's derive macros are not used: they would compile sqlx, SQLite and the TLS library a second time, for the host.

use sqlx::Row;
use sqlx::any::AnyRow;

use super::{Sql, Value};
use crate::model::{LinkState, Status, Tag};
use crate::time::Timestamp;

/// A value that is stored in the column `name`, or a struct whose fields have a column each and which ignores `name`.
pub(crate) trait Columns: Sized {
    fn read(row: &AnyRow, name: &'static str) -> sqlx::Result<Self>;

    /// Appends each column's name and value to `out`.
    fn write(&self, name: &'static str, out: &mut Vec<(&'static str, Value)>);

    /// Returns the name and value of each column of a struct.
    fn columns(&self) -> Vec<(&'static str, Value)> {
        let mut out = Vec::new();
        self.write("", &mut out);
        out
    }

    /// Returns the names of a struct's columns, separated by commas.
    fn names() -> Sql
    where
        Self: Default,
    {
        Sql::join(Self::default().columns().into_iter().map(|(name, _)| name), ", ")
    }
}

/// Implements [`Columns`] and `FromRow` for a struct: `columns!(Link { state as "link_state", checked })`.
///
/// A column is named after its field unless `as` says otherwise. Leaving a field out does not compile.
macro_rules! columns {
    ($type:ident { $($field:ident $(as $column:literal)?),+ $(,)? }) => {
        impl $crate::db::Columns for $type {
            fn read(row: &sqlx::any::AnyRow, _: &'static str) -> sqlx::Result<Self> {
                Ok(Self { $($field: $crate::db::Columns::read(row, $crate::db::columns!(@name $field $($column)?))?),+ })
            }

            fn write(&self, _: &'static str, out: &mut Vec<(&'static str, $crate::db::Value)>) {
                $($crate::db::Columns::write(&self.$field, $crate::db::columns!(@name $field $($column)?), out);)+
            }
        }

        impl sqlx::FromRow<'_, sqlx::any::AnyRow> for $type {
            fn from_row(row: &sqlx::any::AnyRow) -> sqlx::Result<Self> {
                $crate::db::Columns::read(row, "")
            }
        }
    };
    (@name $field:ident) => { stringify!($field) };
    (@name $field:ident $column:literal) => { $column };
}
pub(crate) use columns;

/// Implements [`Columns`] for types that fill one column: `Type as StoredType: to_stored, from_stored;`.
macro_rules! one_column {
    ($($type:ty as $stored:ty: $to_stored:expr, $from_stored:expr;)+) => {$(
        impl $crate::db::Columns for $type {
            fn read(row: &sqlx::any::AnyRow, name: &'static str) -> sqlx::Result<Self> {
                let from_stored: fn($stored) -> Option<Self> = $from_stored;
                from_stored(sqlx::Row::try_get(row, name)?)
                    .ok_or_else(|| sqlx::Error::Decode(format!("the column {name} holds an unknown value").into()))
            }

            fn write(&self, name: &'static str, out: &mut Vec<(&'static str, $crate::db::Value)>) {
                let to_stored: fn(&Self) -> $stored = $to_stored;
                out.push((name, to_stored(self).into()));
            }
        }
    )+};
}
pub(crate) use one_column;

one_column! {
    i64 as i64: Clone::clone, Some;
    Option<i64> as Option<i64>: Clone::clone, Some;
    Option<u32> as Option<i64>: |number| number.map(i64::from), |stored| Some(stored.and_then(|n| n.try_into().ok()));
    bool as i64: |flag| (*flag).into(), |stored| Some(stored != 0);
    Option<bool> as Option<i64>: |flag| flag.map(i64::from), |stored| Some(stored.map(|number| number != 0));
    String as String: Clone::clone, Some;
    Option<String> as Option<String>: Clone::clone, Some;
    Timestamp as Timestamp: Clone::clone, Some;
    Option<Timestamp> as Option<Timestamp>: Clone::clone, Some;
    Tag as String: |tag| tag.name().to_owned(), |name| Some(Tag(name));
    Status as String: |status| status.name().to_owned(), |name| Some(Status::named(&name).unwrap_or_default());
    LinkState as String: |state| state.name().to_owned(), |name| Some(LinkState::named(&name).unwrap_or_default());
}

/// A list is stored as a JSON array.
impl<T: serde::Serialize + serde::de::DeserializeOwned> Columns for Vec<T> {
    fn read(row: &AnyRow, name: &'static str) -> sqlx::Result<Self> {
        serde_json::from_str(row.try_get(name)?).map_err(|error| sqlx::Error::Decode(error.into()))
    }

    fn write(&self, name: &'static str, out: &mut Vec<(&'static str, Value)>) {
        out.push((name, serde_json::json!(self).to_string().into()));
    }
}

/// Lets sqlx bind and decode a wrapper type as the type that it wraps.
macro_rules! transparent {
    ($type:ty, $inner:ty) => {
        impl<DB: sqlx::Database> sqlx::Type<DB> for $type
        where
            $inner: sqlx::Type<DB>,
        {
            fn type_info() -> DB::TypeInfo {
                <$inner>::type_info()
            }

            fn compatible(info: &DB::TypeInfo) -> bool {
                <$inner>::compatible(info)
            }
        }

        impl<'r, DB: sqlx::Database> sqlx::Decode<'r, DB> for $type
        where
            $inner: sqlx::Decode<'r, DB>,
        {
            fn decode(value: DB::ValueRef<'r>) -> Result<Self, sqlx::error::BoxDynError> {
                <$inner>::decode(value).map(Self)
            }
        }

        impl<'q, DB: sqlx::Database> sqlx::Encode<'q, DB> for $type
        where
            $inner: sqlx::Encode<'q, DB>,
        {
            fn encode_by_ref(
                &self,
                buffer: &mut DB::ArgumentBuffer,
            ) -> Result<sqlx::encode::IsNull, sqlx::error::BoxDynError> {
                self.0.encode_by_ref(buffer)
            }
        }
    };
}

transparent!(Timestamp, i64);
transparent!(Tag, String);
