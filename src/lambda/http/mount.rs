//! Splits a request's path into the gateway's prefix (a stage or base path) and gistmark's own path.
//!
//! Both constructors take `routed`, the part of the path that the gateway's route matched, if the event has it. It is
//! the value of `{proxy+}`, or empty for the root resource.

use percent_encoding::percent_decode_str;

#[derive(Debug, PartialEq)]
pub struct Mount {
    /// The prefix that the client sees before gistmark's paths. It is empty or starts with a slash.
    pub prefix: String,
    /// The path without the prefix.
    pub path: String,
    /// Whether the client asked for the prefix itself, with no slash after it.
    pub lacks_slash: bool,
}

impl Mount {
    /// In a REST API's event, `path` includes a base path but not the stage, and `requested` is the client's full path.
    /// A load balancer's event has only `path`.
    pub fn for_rest_api(path: &str, requested: Option<&str>, routed: Option<&str>) -> Self {
        let stage = requested
            .and_then(|requested| without_last_slash(requested).strip_suffix(without_last_slash(path)))
            .unwrap_or_default();
        let is_bare_stage = !stage.is_empty() && requested == Some(stage);
        Self::new(stage, if is_bare_stage { "" } else { path }, routed)
    }

    /// In an HTTP API's event, `path` includes a named stage, even on a custom domain where the client sees no stage.
    pub fn for_http_api(path: &str, stage: Option<&str>, is_custom_domain: bool, routed: Option<&str>) -> Self {
        let stage = stage.filter(|&stage| stage != "$default").map(|stage| format!("/{stage}")).unwrap_or_default();
        let rest = path.strip_prefix(&stage).filter(|rest| rest.is_empty() || rest.starts_with('/'));
        Self::new(if is_custom_domain { "" } else { &stage }, rest.unwrap_or(path), routed)
    }

    fn new(stage: &str, path: &str, routed: Option<&str>) -> Self {
        let (base, own) = path.split_at(routed.and_then(|routed| start_of(routed, path)).unwrap_or(0));
        let prefix = format!("{stage}{base}");
        let lacks_slash = own.is_empty() && !prefix.is_empty();
        Self { prefix, path: format!("/{}", own.strip_prefix('/').unwrap_or(own)), lacks_slash }
    }
}

/// Finds where the suffix `routed` starts in `path`. A gateway may have decoded `routed` and dropped its last slash.
fn start_of(routed: &str, path: &str) -> Option<usize> {
    let mut starts = path.match_indices('/').map(|(start, _)| start).chain([path.len()]);
    starts.find(|&start| {
        let tail = without_last_slash(path.get(start + 1..).unwrap_or_default());
        tail == without_last_slash(routed) || percent_decode_str(tail).eq(without_last_slash(routed).bytes())
    })
}

fn without_last_slash(path: &str) -> &str {
    path.trim_end_matches('/')
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mount(prefix: &str, path: &str, lacks_slash: bool) -> Mount {
        Mount { prefix: prefix.to_owned(), path: path.to_owned(), lacks_slash }
    }

    #[test]
    fn a_rest_api_has_a_stage_or_a_base_path() {
        for (path, requested, routed, expected) in [
            ("/tags", Some("/prod/tags"), Some("tags"), mount("/prod", "/tags", false)),
            ("/tags", Some("/tags/tags"), Some("tags"), mount("/tags", "/tags", false)),
            ("/tags", Some("/prod/tags"), None, mount("/prod", "/tags", false)),
            ("/", Some("/prod/"), Some(""), mount("/prod", "/", false)),
            ("/", Some("/prod"), Some(""), mount("/prod", "/", true)),
            ("/", Some("/"), Some(""), mount("", "/", false)),
            ("/my/links", Some("/my/links"), Some(""), mount("/my/links", "/", true)),
            ("/links/api/tags/", Some("/links/api/tags/"), Some("api/tags"), mount("/links", "/api/tags/", false)),
            (
                "/links/t/a%2F%C3%A9",
                Some("/links/t/a%2F%C3%A9"),
                Some("t/a/é"),
                mount("/links", "/t/a%2F%C3%A9", false),
            ),
            ("/tags", None, None, mount("", "/tags", false)),
        ] {
            assert_eq!(Mount::for_rest_api(path, requested, routed), expected, "{path} {requested:?}");
        }
    }

    #[test]
    fn an_http_api_shows_a_named_stage_on_its_own_domain_only() {
        for (path, stage, is_custom_domain, routed, expected) in [
            ("/tags", "$default", false, None, mount("", "/tags", false)),
            ("/prod/tags", "prod", false, None, mount("/prod", "/tags", false)),
            ("/prod", "prod", false, None, mount("/prod", "/", true)),
            ("/prod/links/tags", "prod", false, Some("tags"), mount("/prod/links", "/tags", false)),
            ("/prod/tags", "prod", true, Some("tags"), mount("", "/tags", false)),
            ("/tags", "tag", true, None, mount("", "/tags", false)),
        ] {
            assert_eq!(Mount::for_http_api(path, Some(stage), is_custom_domain, routed), expected, "{path}");
        }
    }
}
