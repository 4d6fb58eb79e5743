//! A TCP proxy in front of a server, with which a test can cut or stall connections.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::{JoinHandle, JoinSet};
use url::Url;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    Stalled,
    Cut,
    /// Existing connections hang forever, but new ones work.
    BlackHoled,
}

pub struct Proxy {
    /// The server's URL, with the proxy's address in it.
    pub url: String,
    state: watch::Sender<State>,
    relays: Arc<AtomicUsize>,
    server: JoinHandle<()>,
}

impl Proxy {
    /// Starts a proxy in front of the Postgres or RabbitMQ at `url`.
    pub async fn before(url: &str) -> Self {
        let mut url = Url::parse(url).unwrap();
        let default_port = if url.scheme().starts_with("amqp") { 5672 } else { 5432 };
        let target = format!("{}:{}", url.host_str().unwrap(), url.port().unwrap_or(default_port));
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        url.set_host(Some("127.0.0.1")).unwrap();
        url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
        let (state, watcher) = watch::channel(State::Open);
        let relays = Arc::new(AtomicUsize::new(0));
        let counted = relays.clone();
        let server = tokio::spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((client, _)) = listener.accept().await {
                while connections.try_join_next().is_some() {}
                let (relaying, relays) = (relay(client, target.clone(), watcher.clone()), counted.clone());
                relays.fetch_add(1, Ordering::Relaxed);
                connections.spawn(async move {
                    let _ = relaying.await;
                    relays.fetch_sub(1, Ordering::Relaxed);
                });
            }
        });
        Self { url: url.into(), state, relays, server }
    }

    /// Closes every connection, and closes new ones as soon as they open.
    pub fn cut(&self) {
        self.state.send_replace(State::Cut);
    }

    /// Keeps connections open, but forwards no data.
    pub fn stall(&self) {
        self.state.send_replace(State::Stalled);
    }

    /// Silently stops forwarding on the existing connections, as a NAT gateway may. New connections work.
    pub fn black_hole(&self) {
        self.state.send_replace(State::BlackHoled);
    }

    pub fn restore(&self) {
        self.state.send_replace(State::Open);
    }

    pub fn open_connections(&self) -> usize {
        self.relays.load(Ordering::Relaxed)
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.server.abort();
    }
}

async fn relay(mut client: TcpStream, target: String, mut state: watch::Receiver<State>) -> std::io::Result<()> {
    let mut server = TcpStream::connect(target).await?;
    client.set_nodelay(true)?;
    server.set_nodelay(true)?;
    let mut copying = std::pin::pin!(tokio::io::copy_bidirectional(&mut client, &mut server));
    let mut current = *state.borrow_and_update();
    loop {
        if current == State::Cut {
            return Ok(());
        }
        tokio::select! {
            ended = &mut copying, if current != State::Stalled => return ended.map(drop),
            changed = state.changed() => changed.map_err(std::io::Error::other)?,
        }
        current = *state.borrow_and_update();
        if current == State::BlackHoled {
            return std::future::pending().await;
        }
    }
}
