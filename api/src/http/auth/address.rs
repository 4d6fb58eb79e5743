//! The address that a request comes from, by which wrong passwords are counted.

use std::convert::Infallible;
use std::net::{IpAddr, Ipv6Addr, SocketAddr};

use axum::extract::{ConnectInfo, FromRequestParts};
use axum::http::request::Parts;

/// The peer's address and, if the peer may be a proxy, the address that it forwards for.
///
/// Both are kept, so a client that forges `X-Forwarded-For` can never be taken for a client at another peer address.
pub(in crate::http) struct ClientAddress(pub String);

impl<S: Send + Sync> FromRequestParts<S> for ClientAddress {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        // There is no peer on AWS Lambda, where the gateway sets the header.
        let peer = parts.extensions.get::<ConnectInfo<SocketAddr>>().map(|info| info.0.ip().to_canonical());
        let forwarded = forwarded_for(parts).filter(|_| peer.is_none_or(is_private));
        let networks: Vec<String> = peer.into_iter().chain(forwarded).map(|ip| network_of(ip).to_string()).collect();
        Ok(Self(networks.join(" for ")))
    }
}

/// Returns the last entry, which the nearest proxy added. The client chooses the others.
fn forwarded_for(parts: &Parts) -> Option<IpAddr> {
    let last = parts.headers.get_all("x-forwarded-for").iter().next_back()?.to_str().ok()?.rsplit(',').next()?.trim();
    let address: IpAddr = last.parse().or_else(|_| last.parse().map(|with_port: SocketAddr| with_port.ip())).ok()?;
    Some(address.to_canonical())
}

fn is_private(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => address.is_loopback() || address.is_private() || address.is_link_local(),
        IpAddr::V6(address) => address.is_loopback() || address.is_unique_local() || address.is_unicast_link_local(),
    }
}

/// One IPv6 client usually has a whole /64 to choose from.
fn network_of(address: IpAddr) -> IpAddr {
    match address {
        IpAddr::V4(_) => address,
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
    }
}
