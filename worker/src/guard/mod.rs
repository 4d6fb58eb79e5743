//! The address guard: a saved link must not be a way into the network that the worker runs in.

mod address;
mod allow_list;

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

pub use allow_list::{AllowList, InvalidAllowEntry};
use gistmark_queue::{Failure, FailureCode};
use reqwest::dns::{Addrs, Name, Resolve, Resolving};
use url::{Host, Url};

/// Decides which addresses may be connected to.
///
/// It is the HTTP client's resolver, so it checks the addresses that are really connected to, and a name cannot resolve
/// differently after the check. A resolver never sees IP literals or names sent to a proxy: [`Guard::check`] covers
/// those.
#[derive(Clone)]
pub struct Guard {
    allowed: Arc<AllowList>,
}

impl Guard {
    pub fn new(allowed: AllowList) -> Self {
        Self { allowed: Arc::new(allowed) }
    }

    /// Checks an IP literal, or a name that a proxy will resolve. Must be called before each request.
    pub async fn check(&self, url: &Url, through_proxy: bool) -> Result<(), Failure> {
        let addresses = match url.host() {
            Some(Host::Ipv4(address)) => vec![address.into()],
            Some(Host::Ipv6(address)) => vec![address.into()],
            Some(Host::Domain(name)) if through_proxy && !self.allowed.has_name(name) => look_up(name).await?,
            _ => return Ok(()),
        };
        // A proxy chooses for itself among a name's addresses, so all must pass.
        let all_pass = addresses.into_iter().all(|address| self.permits(address));
        if all_pass { Ok(()) } else { Err(blocked(url.host_str().unwrap_or_default())) }
    }

    async fn permitted_addresses(&self, name: &str) -> Result<Vec<IpAddr>, Failure> {
        let mut addresses = look_up(name).await?;
        if !self.allowed.has_name(name) {
            addresses.retain(|&address| self.permits(address));
        }
        if addresses.is_empty() { Err(blocked(name)) } else { Ok(addresses) }
    }

    fn permits(&self, address: IpAddr) -> bool {
        address::is_public(address) || self.allowed.has_address(address)
    }
}

impl Resolve for Guard {
    fn resolve(&self, name: Name) -> Resolving {
        let guard = self.clone();
        Box::pin(async move {
            let addresses = guard.permitted_addresses(name.as_str()).await?;
            Ok(Box::new(addresses.into_iter().map(|address| SocketAddr::new(address, 0))) as Addrs)
        })
    }
}

async fn look_up(name: &str) -> Result<Vec<IpAddr>, Failure> {
    let found: Vec<_> = tokio::net::lookup_host((name, 0)).await.into_iter().flatten().map(|at| at.ip()).collect();
    if found.is_empty() {
        let message = format!("no address was found for {name}; check the link's spelling");
        return Err(Failure::new(FailureCode::Unreachable, message));
    }
    Ok(found)
}

fn blocked(host: &str) -> Failure {
    let message = format!("{host} is not a public address; to fetch from it, add it to GISTMARK_FETCH_ALLOW");
    Failure::new(FailureCode::Blocked, message)
}
