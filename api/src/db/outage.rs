//! Tells a failure of the database's machine or network from a failure of one statement.

use crate::Error;

/// A failure that has nothing to do with the statement, so that the same statement may succeed later.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outage {
    Unreachable,
    Busy,
    DiskFull,
    DiskFault,
}

impl Error {
    /// Whether the machine is at fault and not the input, so that the same call may succeed later.
    pub fn is_outage(&self) -> bool {
        match self {
            Self::Database(error) => outage(error).is_some(),
            Self::Io(_) => true,
            _ => false,
        }
    }
}

/// Classifies an error. Returns `None` if the statement itself is at fault.
pub(crate) fn outage(error: &sqlx::Error) -> Option<Outage> {
    use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, Tls};
    let error = match error {
        Io(_) | Tls(_) | Protocol(_) | PoolTimedOut | PoolClosed => return Some(Outage::Unreachable),
        Database(error) => error,
        _ => return None,
    };
    let code = error.code()?;
    if error.try_downcast_ref::<sqlx::sqlite::SqliteError>().is_some() {
        // The low byte of an extended result code is the primary code.
        return match code.parse::<i32>().ok()? & 0xff {
            5 | 6 => Some(Outage::Busy),
            13 => Some(Outage::DiskFull),
            8 | 10 | 14 => Some(Outage::DiskFault),
            _ => None,
        };
    }
    // The first two characters of a Postgres error code are its class.
    match (code.get(..2)?, &*code) {
        (_, "53100") => Some(Outage::DiskFull),
        ("40" | "53" | "55", _) => Some(Outage::Busy),
        ("08" | "57", _) | (_, "25006" | "25P03") => Some(Outage::Unreachable),
        ("58", _) => Some(Outage::DiskFault),
        _ => None,
    }
}
