//! Login cookies and API tokens. Only their hashes are stored, and every request checks them in the database.

use strum::IntoStaticStr;

use super::secrets;
use crate::db::{Value, columns, sql};
use crate::time::Timestamp;
use crate::{Error, Library, Result, Store};

const MAX_LABEL_CHARS: usize = 200;
const MAX_TOKENS: i64 = 1000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum CredentialKind {
    Login,
    Token,
}

impl From<CredentialKind> for Value {
    fn from(kind: CredentialKind) -> Self {
        <&str>::from(kind).into()
    }
}

/// An API token, without its secret.
#[derive(Debug, Clone)]
pub struct Token {
    pub id: i64,
    pub label: String,
    pub created: Timestamp,
}

columns!(Token { id, label, created });

/// Returns the library that a token or a login cookie opens.
pub(crate) async fn library_for(store: &Store, kind: CredentialKind, secret: &str) -> Result<Option<Library>> {
    let query = sql!(
        "SELECT owner_id FROM credentials WHERE hash = ? AND kind = ? AND (expires IS NULL OR expires > ?)",
        &secrets::digest(secret)[..],
        kind,
        store.now(),
    );
    let owner = query.column(&mut *store.reader().await?).await?.pop();
    Ok(owner.map(|owner| Library::new(store, owner)))
}

/// Creates an API token, and returns it with its secret, which cannot be read again.
pub(crate) async fn create_token(library: &Library, label: &str) -> Result<(Token, String)> {
    if label.chars().count() > MAX_LABEL_CHARS {
        return Err(Error::invalid("label", "the label is past the limit of 200 characters"));
    }
    create(library, CredentialKind::Token, label.trim(), None).await
}

pub(crate) async fn tokens(library: &Library) -> Result<Vec<Token>> {
    let query = sql!(
        "SELECT id, label, created FROM credentials WHERE owner_id = ? AND kind = ? ORDER BY id",
        library.owner,
        CredentialKind::Token,
    );
    Ok(query.all(&mut *library.reader().await?).await?)
}

pub(crate) async fn revoke_token(library: &Library, id: i64) -> Result<()> {
    let kind = CredentialKind::Token;
    let revoke = sql!("DELETE FROM credentials WHERE owner_id = ? AND kind = ? AND id = ?", library.owner, kind, id);
    match library.execute([revoke]).await? {
        0 => Err(Error::NotFound(format!("there is no token with id {id}"))),
        _ => Ok(()),
    }
}

pub(super) async fn create(
    library: &Library,
    kind: CredentialKind,
    label: &str,
    expires: Option<Timestamp>,
) -> Result<(Token, String)> {
    let secret = secrets::random()?;
    let mut change = library.change().await?;
    let count = sql!("SELECT COUNT(*) FROM credentials WHERE owner_id = ? AND kind = ?", library.owner, kind);
    if kind == CredentialKind::Token && count.one::<(i64,)>(change.connection()).await?.0 >= MAX_TOKENS {
        return Err(Error::invalid("label", format!("the account is at the limit of {MAX_TOKENS} tokens; revoke one")));
    }
    let insert = sql!(
        "INSERT INTO credentials (owner_id, kind, hash, label, created, expires) VALUES (?, ?, ?, ?, ?, ?)
         RETURNING id, label, created",
        library.owner,
        kind,
        &secrets::digest(&secret)[..],
        label,
        change.now,
        expires,
    );
    let token = insert.one(change.connection()).await?;
    change.commit().await?;
    Ok((token, secret))
}
