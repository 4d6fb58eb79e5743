//! Builds events in the formats that AWS documents, including their nulls, and decodes responses as each gateway does.

use std::collections::BTreeMap;

use axum::http::{HeaderMap, HeaderName};
use base64::prelude::*;
use gistmark_testkit::Answer;
use serde_json::{Value, json};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gateway {
    RestApi,
    /// A REST API on a custom domain.
    BasePath,
    HttpApi,
    FunctionUrl,
    LoadBalancer,
    /// A load balancer with multi-value headers turned on.
    MultiValueLoadBalancer,
}

/// Turns each `async fn name(gateway: Gateway)` into a test for each gateway.
macro_rules! behind_each_gateway {
    ($($name:ident),+ $(,)?) => {$(
        mod $name {
            $crate::events::behind_each_gateway!(@each $name: rest_api RestApi, base_path BasePath, http_api HttpApi,
                function_url FunctionUrl, load_balancer LoadBalancer, multi_value_load_balancer MultiValueLoadBalancer);
        }
    )+};
    (@each $name:ident: $($test:ident $gateway:ident),+) => {$(
        #[tokio::test]
        async fn $test() {
            super::$name($crate::events::Gateway::$gateway).await;
        }
    )+};
}
pub(crate) use behind_each_gateway;

#[derive(Default)]
pub struct Request<'a> {
    pub method: &'a str,
    /// The path and query that follow the gateway's prefix.
    pub target: &'a str,
    pub headers: &'a [(&'a str, &'a str)],
    pub body: &'a [u8],
}

impl Gateway {
    pub fn host(self) -> &'static str {
        match self {
            Self::RestApi | Self::HttpApi => "a1b2c3.execute-api.eu-west-1.amazonaws.com",
            Self::FunctionUrl => "a1b2c3.lambda-url.eu-west-1.on.aws",
            _ => "tools.example",
        }
    }

    pub fn prefix(self) -> &'static str {
        match self {
            Self::RestApi | Self::HttpApi => "/prod",
            Self::BasePath => "/links",
            _ => "",
        }
    }

    pub fn url(self, path: &str) -> String {
        format!("https://{}{}{path}", self.host(), self.prefix())
    }

    pub fn event(self, request: &Request) -> Value {
        let (path, query) = request.target.split_once('?').unwrap_or((request.target, ""));
        let defaults = [("host", self.host()), ("x-forwarded-for", "203.0.113.9"), ("x-forwarded-proto", "https")];
        let headers: BTreeMap<_, _> = defaults.into_iter().chain(request.headers.iter().copied()).collect();
        let mut event = match self {
            Self::RestApi | Self::BasePath => self.version_1(request.method, path, query, headers),
            Self::HttpApi | Self::FunctionUrl => self.version_2(request.method, path, query, headers),
            Self::LoadBalancer | Self::MultiValueLoadBalancer => {
                self.load_balancer(request.method, path, query, headers)
            }
        };
        let text = str::from_utf8(request.body);
        event["isBase64Encoded"] = json!(text.is_err());
        if !request.body.is_empty() {
            event["body"] = text.map_or_else(|_| BASE64_STANDARD.encode(request.body), str::to_owned).into();
        }
        event
    }

    fn version_1(self, method: &str, path: &str, query: &str, headers: BTreeMap<&str, &str>) -> Value {
        let (whole, proxy) = (format!("{}{path}", self.prefix()), path.trim_matches('/'));
        let (parameters, parameter_lists) = single_and_multi_value(url::form_urlencoded::parse(query.as_bytes()));
        let (headers, header_lists) =
            single_and_multi_value(headers.iter().map(|(name, value)| (name.to_uppercase(), value)));
        let resource = if proxy.is_empty() { "/" } else { "/{proxy+}" };
        json!({
            "resource": resource, "httpMethod": method,
            "path": if self == Self::BasePath { &whole } else if path.is_empty() { "/" } else { path },
            "headers": headers, "multiValueHeaders": header_lists,
            "queryStringParameters": (!query.is_empty()).then_some(parameters),
            "multiValueQueryStringParameters": (!query.is_empty()).then_some(parameter_lists),
            "pathParameters": (!proxy.is_empty()).then(|| json!({ "proxy": proxy })),
            "stageVariables": null, "body": null,
            "requestContext": {
                "apiId": "a1b2c3", "domainName": self.host(), "stage": "prod", "path": whole, "httpMethod": method,
                "resourcePath": resource, "identity": { "sourceIp": "203.0.113.9", "user": null, "caller": null },
            },
        })
    }

    fn version_2(self, method: &str, path: &str, query: &str, mut headers: BTreeMap<&str, &str>) -> Value {
        let whole = format!("{}{path}", self.prefix());
        let cookies = headers.remove("cookie").map(|line| line.split("; ").collect::<Vec<_>>());
        json!({
            "version": "2.0", "routeKey": "$default", "rawPath": whole, "rawQueryString": query,
            "cookies": cookies, "headers": headers,
            "requestContext": {
                "apiId": "a1b2c3", "domainName": self.host(), "authentication": null,
                "stage": if self == Self::HttpApi { "prod" } else { "$default" },
                "http": { "method": method, "path": whole, "protocol": "HTTP/1.1", "sourceIp": "203.0.113.9" },
            },
        })
    }

    fn load_balancer(self, method: &str, path: &str, query: &str, headers: BTreeMap<&str, &str>) -> Value {
        let group = "arn:aws:elasticloadbalancing:eu-west-1:111122223333:targetgroup/gistmark/1";
        let mut event = json!({ "requestContext": { "elb": { "targetGroupArn": group } }, "httpMethod": method, "path": path, "body": "" });
        let (parameters, headers) = (
            single_and_multi_value(query.split('&').filter_map(|pair| pair.split_once('='))),
            single_and_multi_value(headers),
        );
        if self == Self::LoadBalancer {
            (event["queryStringParameters"], event["headers"]) = (parameters.0, headers.0);
        } else {
            (event["multiValueQueryStringParameters"], event["multiValueHeaders"]) = (parameters.1, headers.1);
        }
        event
    }

    /// Decodes the function's reply into the response that the client gets. A binary body stays in base64.
    pub fn read(self, reply: &Value) -> Answer {
        let multi_value = matches!(self, Self::RestApi | Self::BasePath | Self::MultiValueLoadBalancer);
        let mut headers = HeaderMap::new();
        for (name, value) in reply[if multi_value { "multiValueHeaders" } else { "headers" }].as_object().unwrap() {
            let value = if multi_value { &value[0] } else { value };
            headers.insert(name.parse::<HeaderName>().unwrap(), value.as_str().unwrap().parse().unwrap());
        }
        assert_eq!(reply["cookies"].is_array(), matches!(self, Self::HttpApi | Self::FunctionUrl));
        if let Some(cookie) = reply["cookies"][0].as_str() {
            headers.insert("set-cookie", cookie.parse().unwrap());
        }
        let status = reply["statusCode"].as_u64().unwrap().try_into().unwrap();
        Answer { status, headers, text: reply["body"].as_str().unwrap().to_owned() }
    }
}

/// Returns a map of each name's last value, and a map of all its values.
fn single_and_multi_value(pairs: impl IntoIterator<Item = (impl ToString, impl ToString)>) -> (Value, Value) {
    let mut lists = BTreeMap::<_, Vec<_>>::new();
    for (name, value) in pairs {
        lists.entry(name.to_string()).or_default().push(value.to_string());
    }
    (json!(lists.iter().map(|(name, values)| (name, values.last())).collect::<BTreeMap<_, _>>()), json!(lists))
}

/// Wraps a message as it appears in a batch from Amazon MQ.
pub fn envelope(message: impl ToString) -> Value {
    json!({
        "basicProperties": {
            "contentType": "application/json", "contentEncoding": null, "headers": { "via": { "bytes": [49] } },
            "deliveryMode": 2, "priority": null, "correlationId": null, "replyTo": null, "expiration": null,
            "messageId": null, "timestamp": null, "type": null, "userId": null, "appId": null, "clusterId": null,
        },
        "redelivered": false,
        "data": BASE64_STANDARD.encode(message.to_string()),
    })
}

pub fn batch(queue: &str, envelopes: Vec<Value>) -> Value {
    json!({
        "eventSource": "aws:rmq",
        "eventSourceArn": "arn:aws:mq:eu-west-1:111122223333:broker:gistmark:b-1",
        "rmqMessagesByQueue": { format!("{queue}::/"): envelopes },
    })
}

pub fn schedule() -> Value {
    json!({
        "version": "0", "id": "1", "detail-type": "Scheduled Event", "source": "aws.events", "account": "111122223333",
        "time": "2026-01-05T09:30:00Z", "region": "eu-west-1", "resources": [], "detail": {},
    })
}
