//! Converts a Lambda HTTP event to a request.

use std::collections::BTreeMap;

use axum::body::Body;
use axum::extract::Request;
use axum::http::{HeaderMap, HeaderName, HeaderValue, Method, header};
use axum::response::Redirect;
use base64::prelude::*;
use gistmark_api::{Problem, PublicUrl};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::mount::Mount;
use super::reply::Format;

/// Characters that are invalid in a URI, but that a gateway may pass on unescaped.
const NOT_IN_URI: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'<').add(b'>').add(b'`');

type SingleValueMap = Option<BTreeMap<String, Option<String>>>;
type MultiValueMap = Option<BTreeMap<String, Option<Vec<String>>>>;

/// An event in payload format 1.0 or 2.0, or from a load balancer. AWS sends null for most absent fields.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Event {
    /// Only HTTP APIs and function URLs set this.
    version: Option<String>,
    http_method: Option<String>,
    path: Option<String>,
    raw_path: Option<String>,
    resource: Option<String>,
    path_parameters: SingleValueMap,
    raw_query_string: Option<String>,
    query_string_parameters: SingleValueMap,
    multi_value_query_string_parameters: MultiValueMap,
    headers: SingleValueMap,
    multi_value_headers: MultiValueMap,
    cookies: Option<Vec<String>>,
    body: Option<String>,
    is_base64_encoded: Option<bool>,
    request_context: Context,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Context {
    elb: Option<IgnoredAny>,
    http: Option<Http>,
    domain_name: Option<String>,
    stage: Option<String>,
    path: Option<String>,
}

#[derive(Deserialize)]
struct Http {
    method: String,
}

impl Event {
    /// Returns the format that the response must have.
    pub fn format(&self) -> Format {
        match &self.request_context {
            Context { elb: Some(_), .. } => Format::LoadBalancer { multi_value: self.multi_value_headers.is_some() },
            Context { http: Some(_), .. } => Format::Version2,
            _ => Format::Version1,
        }
    }

    pub fn is_write(&self) -> bool {
        self.method().is_some_and(|method| !method.is_safe())
    }

    /// Redirects a browser from `/prod` to `/prod/`, because the web UI's relative links need the slash.
    pub fn trailing_slash_redirect(&self) -> Option<Redirect> {
        let headers = self.header_map();
        let mount = self.mount(&headers);
        let is_browser = self.method()? == Method::GET && header_text(&headers, "accept")?.contains("text/html");
        (mount.lacks_slash && is_browser)
            .then(|| Redirect::temporary(&escape(&format!("{}/{}", mount.prefix, self.query()))))
    }

    pub fn into_request(self) -> Result<Request, Problem> {
        let bad = |part| Problem::bad_request(format!("the request's {part} is not valid"));
        let headers = self.header_map();
        let (mount, method) = (self.mount(&headers), self.method().ok_or_else(|| bad("method"))?);
        let uri = escape(&(mount.path + &self.query())).parse().map_err(|_| bad("path or query"))?;
        let base = base(&headers, &mount.prefix).ok_or_else(|| bad("Host header"))?;
        let body = match self.body.unwrap_or_default() {
            text if self.is_base64_encoded == Some(true) => BASE64_STANDARD.decode(text).map_err(|_| bad("body"))?,
            text => text.into_bytes(),
        };
        let mut request = Request::new(Body::from(body));
        (*request.method_mut(), *request.uri_mut(), *request.headers_mut()) = (method, uri, headers);
        request.extensions_mut().insert(base);
        Ok(request)
    }

    fn method(&self) -> Option<Method> {
        self.request_context.http.as_ref().map(|http| &http.method).or(self.http_method.as_ref())?.parse().ok()
    }

    fn mount(&self, headers: &HeaderMap) -> Mount {
        let context = &self.request_context;
        let path = self.raw_path.as_deref().or(self.path.as_deref()).unwrap_or("/");
        let proxy = self.path_parameters.as_ref().and_then(|parameters| parameters.get("proxy")?.as_deref());
        let is_custom_domain = !header_text(headers, "host").is_some_and(|host| host.contains(".execute-api."));
        let routed = proxy.or((is_custom_domain && self.resource.as_deref() == Some("/")).then_some(""));
        if self.version.is_none() {
            return Mount::for_rest_api(path, context.path.as_deref(), routed);
        }
        Mount::for_http_api(path, context.stage.as_deref(), is_custom_domain, routed)
    }

    /// Returns the query string with its leading `?`, or an empty string.
    fn query(&self) -> String {
        let pairs = pairs(&self.multi_value_query_string_parameters, &self.query_string_parameters);
        let query = match (&self.raw_query_string, self.format()) {
            (Some(raw), _) => raw.clone(),
            // A load balancer passes parameters on as they came; API Gateway decodes them.
            (None, Format::LoadBalancer { .. }) => {
                pairs.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join("&")
            }
            (None, _) => url::form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish(),
        };
        if query.is_empty() { query } else { format!("?{query}") }
    }

    fn header_map(&self) -> HeaderMap {
        let cookies = self.cookies.iter().flatten().map(|cookie| ("cookie", cookie.as_str()));
        let mut headers: HeaderMap = pairs(&self.multi_value_headers, &self.headers)
            .into_iter()
            .chain(cookies)
            .filter_map(|(name, value)| Some((name.parse::<HeaderName>().ok()?, value.parse().ok()?)))
            .collect();
        if let Some(Ok(domain)) = self.request_context.domain_name.as_deref().map(HeaderValue::from_str) {
            headers.entry(header::HOST).or_insert(domain);
        }
        headers
    }
}

/// Returns the base URL for links. `X-Forwarded-Host` is ignored: no AWS gateway sets it, so it came from the client.
fn base(headers: &HeaderMap, prefix: &str) -> Option<PublicUrl> {
    let scheme = if header_text(headers, "x-forwarded-proto") == Some("http") { "http" } else { "https" };
    let origin: PublicUrl =
        format!("{scheme}://{}", header_text(headers, "host").unwrap_or("localhost")).parse().ok()?;
    origin.prefix().is_empty().then(|| origin.join(prefix).parse().ok())?
}

/// Returns all names and values. The multi-value map takes precedence, since the other has only each name's last value.
fn pairs<'a>(multiple: &'a MultiValueMap, single: &'a SingleValueMap) -> Vec<(&'a str, &'a str)> {
    let is_listed = |name: &String| multiple.as_ref().is_some_and(|lists| lists.contains_key(name));
    let lists =
        multiple.iter().flatten().flat_map(|(name, values)| values.iter().flatten().map(move |one| (name, one)));
    let others = single.iter().flatten().filter(|(name, _)| !is_listed(name));
    let others = others.filter_map(|(name, value)| Some((name, value.as_ref()?)));
    lists.chain(others).map(|(name, value)| (name.as_str(), value.as_str())).collect()
}

fn header_text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    headers.get(name)?.to_str().ok()
}

fn escape(target: &str) -> String {
    utf8_percent_encode(target, NOT_IN_URI).to_string()
}
