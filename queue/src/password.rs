//! Finds a password that breaks the connection URL around it.

/// The query parameters of a Postgres or AMQP URL whose values may contain `@`.
const PARAMETERS: [&str; 9] =
    ["user", "password", "dbname", "host", "application_name", "options", "sslcert", "sslkey", "sslrootcert"];

/// Fails if a URL's password has a `/`, `#` or `?` that is not percent-encoded. The error quotes nothing of the URL.
///
/// Each of these characters ends the authority. A parser then takes the user for the host, the start of the password
/// for the port and its rest for the path, all of which may be logged. The sign is an `@` after the authority.
pub fn check_password_is_encoded(url: &str) -> Result<(), &'static str> {
    let after_scheme = url.split_once("://").map_or(url, |(_, rest)| rest);
    let (authority, rest) = after_scheme.split_at(after_scheme.find(['/', '?', '#']).unwrap_or(after_scheme.len()));
    let (path, query) = rest.split_once('?').unwrap_or((rest, ""));
    let is_parameter = |pair: &str| pair.split_once('=').is_some_and(|(name, _)| PARAMETERS.contains(&name));
    // After complete credentials, one segment such as `/marks@home` names a database or a virtual host.
    let is_name = authority.contains('@') && !path.contains(['#', ':']) && path.matches('/').count() == 1;

    let has_stray_at =
        path.contains('@') && !is_name || query.split('&').any(|it| it.contains('@') && !is_parameter(it));
    if authority.contains(':') && has_stray_at {
        return Err("percent-encode the password: write / as %2F, # as %23, ? as %3F, @ as %40 and % as %25");
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::check_password_is_encoded;

    #[test]
    fn a_reserved_character_is_found_anywhere_in_a_password() {
        for start in ["", "ebb", "5432", "e@b", "e:b"] {
            for character in ['/', '#', '?'] {
                for end in ["", "flood", "a=b", "fl/o?o#d"] {
                    let url = format!("postgres://ada:{start}{character}{end}@db.example:5432/marks?sslmode=require");
                    assert!(check_password_is_encoded(&url).is_err(), "{url}");
                }
            }
        }
    }

    #[test]
    fn an_at_sign_is_accepted_where_it_belongs() {
        for url in [
            "postgres://ada:ebb%2Fflood@db.example/marks",
            "postgres://ada@home:e@b@[::1]:5432/marks",
            "postgres://db.example:5432/marks?user=ada@home&password=e@b",
            "postgres://ada:ebb@db.example:5432/marks@home",
            "postgres:///marks@home",
            "amqp://ada:ebb@broker.example/%2f?heartbeat=5",
            "not a URL",
        ] {
            assert_eq!(check_password_is_encoded(url), Ok(()), "{url}");
        }
    }
}
