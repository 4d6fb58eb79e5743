//! What the HTTP clients for pages and for the language model have in common.

use reqwest::redirect::Policy;
use reqwest::{Certificate, Client, ClientBuilder};

/// Builds a client that ignores the environment's proxies and follows no redirect by itself.
///
/// It trusts the system's certificate authorities, or Mozilla's on a machine that has none.
pub fn build(configure: impl Fn(ClientBuilder) -> ClientBuilder) -> reqwest::Result<Client> {
    let builder = || configure(Client::builder().no_proxy().redirect(Policy::none()));
    builder().build().or_else(|error| {
        tracing::info!(?error, "the system has no usable CA certificates; using the bundled ones");
        let bundled = webpki_root_certs::TLS_SERVER_ROOT_CERTS.iter().filter_map(|der| Certificate::from_der(der).ok());
        builder().tls_certs_only(bundled).build()
    })
}
