//! A request's body, as JSON or as a form, read as leniently as linkding reads it.

use axum::extract::{FromRequest, Request};
use axum::http::{StatusCode, header};
use serde_json::{Map, Value};

use crate::http::extract::{JSON_LIMIT, header_text, parse_json, read_all};
use crate::http::linkding_query::parse_time;
use crate::http::problem::{HttpResult, Problem};
use crate::time::Timestamp;

/// The one field that is a list. A form repeats its key.
const LIST_FIELD: &str = "tag_names";

/// Each getter returns `None` for a field that was left out, and a problem for one that is null or of the wrong kind.
pub(super) struct Fields(Map<String, Value>);

impl Fields {
    pub fn text(&self, name: &str) -> HttpResult<Option<String>> {
        self.get(name, "text", as_text)
    }

    pub fn flag(&self, name: &str) -> HttpResult<Option<bool>> {
        self.get(name, "true or false", |value| {
            let word = value.as_bool().map(|flag| flag.to_string()).or_else(|| as_text(value))?;
            match word.to_lowercase().as_str() {
                "true" | "t" | "yes" | "y" | "on" | "1" => Some(true),
                "false" | "f" | "no" | "n" | "off" | "0" => Some(false),
                _ => None,
            }
        })
    }

    pub fn integer(&self, name: &str) -> HttpResult<Option<i32>> {
        self.get(name, "a whole number of 32 bits", |value| as_text(value)?.parse().ok())
    }

    pub fn time(&self, name: &str) -> HttpResult<Option<Timestamp>> {
        self.get(name, "a time in ISO 8601", |value| parse_time(value.as_str()?))
    }

    /// Reads a filter on a flag. The inner `None` means that the filter is off.
    pub fn flag_filter(&self, name: &str) -> HttpResult<Option<Option<bool>>> {
        self.get(name, "off, yes or no", |value| match value.as_str()? {
            "off" => Some(None),
            "yes" => Some(Some(true)),
            "no" => Some(Some(false)),
            _ => None,
        })
    }

    pub fn tag_names(&self) -> HttpResult<Option<Vec<String>>> {
        let name = |(index, item)| {
            let name = as_text(item).filter(|name| !name.is_empty());
            name.ok_or_else(|| Problem::invalid(format!("{LIST_FIELD}.{index}"), "a tag must be text, and not blank"))
        };
        let items = self.get(LIST_FIELD, "a list", Value::as_array)?;
        items.map(|items| items.iter().enumerate().map(name).collect()).transpose()
    }

    pub fn require(&self, name: &str) -> HttpResult<()> {
        if self.0.contains_key(name) { Ok(()) } else { Err(missing(name)) }
    }

    fn get<'a, T>(&'a self, name: &str, kind: &str, read: impl Fn(&'a Value) -> Option<T>) -> HttpResult<Option<T>> {
        let wrong = || Problem::invalid(name, format!("{name} must be {kind}"));
        self.0.get(name).map(|value| read(value).ok_or_else(wrong)).transpose()
    }

    fn of_json(bytes: &[u8]) -> HttpResult<Self> {
        match parse_json(bytes)? {
            Value::Object(fields) => Ok(Self(fields)),
            _ => Err(Problem::invalid("non_field_errors", "the body must be a JSON object")),
        }
    }

    fn of_form(pairs: impl IntoIterator<Item = (String, String)>) -> Self {
        let mut fields = Map::new();
        for (name, value) in pairs {
            // Some HTTP libraries add brackets to the name of a list.
            let name = name.strip_suffix("[]").map_or(name.clone(), str::to_owned);
            if name != LIST_FIELD {
                fields.insert(name, value.into());
            } else if let Value::Array(items) = fields.entry(name).or_insert(Value::Array(Vec::new())) {
                // An empty value is how a form sends an empty list.
                items.extend((!value.is_empty()).then_some(Value::String(value)));
            }
        }
        Self(fields)
    }
}

/// Returns the name and text of each part.
async fn multipart_pairs(content_type: &str, bytes: Vec<u8>) -> multer::Result<Vec<(String, String)>> {
    let body = futures_util::stream::iter([Ok::<_, std::convert::Infallible>(bytes)]);
    let (mut form, mut pairs) = (multer::Multipart::new(body, multer::parse_boundary(content_type)?), Vec::new());
    while let Some(part) = form.next_field().await? {
        pairs.push((part.name().unwrap_or_default().to_owned(), part.text().await?));
    }
    Ok(pairs)
}

pub(super) fn missing(name: &str) -> Problem {
    Problem::invalid(name, format!("{name} is required"))
}

fn as_text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.trim().to_owned()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

impl<S: Send + Sync> FromRequest<S> for Fields {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> HttpResult<Self> {
        let (parts, body) = request.into_parts();
        let bytes = read_all(body, JSON_LIMIT).await?;
        let content_type = header_text(&parts.headers, header::CONTENT_TYPE).unwrap_or("application/json");
        match content_type.split(';').next().unwrap_or_default().trim().to_lowercase().as_str() {
            _ if bytes.is_empty() => Ok(Self(Map::new())),
            "application/json" => Self::of_json(&bytes),
            "application/x-www-form-urlencoded" => Ok(Self::of_form(url::form_urlencoded::parse(&bytes).into_owned())),
            "multipart/form-data" => match multipart_pairs(content_type, bytes).await {
                Ok(pairs) => Ok(Self::of_form(pairs)),
                Err(error) => Err(Problem::bad_request(format!("the body is not a valid multipart form: {error}"))),
            },
            other => {
                let detail = format!("the body must be JSON or a form, not {other:.100}");
                Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, detail))
            }
        }
    }
}
