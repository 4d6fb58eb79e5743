//! The Model Context Protocol, by which an assistant uses a library: over HTTP, or over a pair of pipes.

mod reading;
mod server;
mod tool;
mod view;
mod writing;

use std::io;
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::extract::Request;
use axum::middleware::from_fn_with_state;
use axum::response::Response;
use axum::routing::post;
use rmcp::ServiceExt;
use rmcp::service::ServerInitializeError;
use rmcp::transport::async_rw::AsyncRwTransport;
use rmcp::transport::streamable_http_server::session::never::NeverSessionManager;
use rmcp::transport::{StreamableHttpServerConfig, StreamableHttpService};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio_util::sync::CancellationToken;

use super::auth;
use super::extract::{JSON_LIMIT, read_all};
use super::problem::HttpResult;
use crate::{Api, Library};
use server::Server;

pub(super) const ROOT: &str = "/mcp";

pub(super) fn routes(api: &Api) -> Router<Api> {
    Router::new().route(ROOT, post(answer)).route_layer(from_fn_with_state(api.clone(), auth::require_caller))
}

/// Answers one message with plain JSON. With no session and no stream, any api process can take any request, Lambda
/// can send the response, and nothing holds up a shutdown.
async fn answer(library: Library, request: Request) -> HttpResult<Response> {
    let (parts, body) = request.into_parts();
    let body = Body::from(read_all(body, JSON_LIMIT).await?);
    // The auth middleware has checked the host. The SDK's own list would refuse every name but localhost.
    let config = StreamableHttpServerConfig::default().disable_allowed_hosts();
    let config = config.with_legacy_session_mode(false).with_json_response(true);
    let server = move || Ok(Server { library: library.clone() });
    let service = StreamableHttpService::new(server, Arc::new(NeverSessionManager::default()), config);
    Ok(service.handle(Request::from_parts(parts, body)).await.map(Body::new))
}

/// Serves one client until `input` ends or `stop` is cancelled.
pub(super) async fn serve_pipes(
    library: Library,
    input: impl AsyncRead + Send + Unpin + 'static,
    output: impl AsyncWrite + Send + Unpin + 'static,
    stop: CancellationToken,
) -> io::Result<()> {
    let transport = AsyncRwTransport::new_server(input, output);
    match (Server { library }).serve_with_ct(transport, stop).await {
        Ok(running) => running.waiting().await.map(drop).map_err(io::Error::other),
        Err(ServerInitializeError::ConnectionClosed(_) | ServerInitializeError::Cancelled) => Ok(()),
        Err(error) => Err(io::Error::other(error)),
    }
}
