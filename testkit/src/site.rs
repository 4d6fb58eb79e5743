//! A web site on loopback, for a test to fetch from.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use axum::Router;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

/// Serves until it is dropped.
pub struct Site {
    pub address: SocketAddr,
    server: JoinHandle<()>,
}

impl Site {
    pub async fn serve(router: Router) -> Self {
        Self::serve_on(Ipv4Addr::LOCALHOST, router).await
    }

    pub async fn serve_on(ip: impl Into<IpAddr>, router: Router) -> Self {
        let listener = TcpListener::bind((ip.into(), 0)).await.unwrap();
        let address = listener.local_addr().unwrap();
        let service = router.into_make_service_with_connect_info::<SocketAddr>();
        Self { address, server: tokio::spawn(async { axum::serve(listener, service).await.unwrap() }) }
    }

    /// The URL of `path`, which starts with a slash.
    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }
}

impl Drop for Site {
    fn drop(&mut self) {
        self.server.abort();
    }
}

/// Returns an ordinary page titled `About {topic}`. Every sentence names the topic, so any summary of it does.
pub fn article(topic: &str) -> String {
    let paragraphs = [
        "The village has kept a careful record of {} for more than ninety years, and the books now fill a whole room.",
        "Volunteers measure {} every morning before the harbour opens, whatever the weather is like.",
        "Last winter the record of {} helped engineers to decide where the new sea wall should stand.",
        "Schools borrow the oldest volumes on {} each spring, so that pupils can compare them with their own notes.",
        "The keepers hope to publish everything they know about {} before the centenary comes round.",
    ];
    let body: String = paragraphs.iter().map(|text| format!("<p>{}</p>", text.replace("{}", topic))).collect();
    format!("<!doctype html><html lang=en><title>About {topic}</title><article>{body}</article>")
}
