//! Which addresses belong to the public internet, after IANA's registries of special-purpose addresses.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

pub fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => embedded_v4(address).map_or_else(|| is_public_v6(address), is_public_v4),
    }
}

fn is_public_v4(address: Ipv4Addr) -> bool {
    let special = matches!(
        address.octets(),
        [0, ..]                     // "this network", which reaches this machine
        | [100, 64..=127, ..]       // carrier-grade NAT, and overlay networks such as Tailscale
        | [168, 63, 129, 16]        // public by the registry, yet Azure's service for the machine itself
        | [192, 0, 0, _]            // protocol assignments
        | [192, 88, 99, _]          // 6to4 relays
        | [198, 18 | 19, ..]        // benchmarking
        | [224..=255, ..] // multicast, reserved and broadcast
    );
    !(special || address.is_private() || address.is_loopback() || address.is_link_local() || address.is_documentation())
}

/// Only `2000::/3` is global unicast, which leaves out loopback, unique-local, link-local and multicast at once.
fn is_public_v6(address: Ipv6Addr) -> bool {
    match address.segments() {
        // Protocol assignments (Teredo among them), and the two ranges for documentation.
        [0x2001, 0..=0x1ff | 0xdb8, ..] | [0x3fff, 0..=0xfff, ..] => false,
        [first, ..] => (0x2000..=0x3fff).contains(&first),
    }
}

/// The IPv4 address that a packet to this one ends up at, if it is IPv4-mapped, NAT64 or 6to4.
fn embedded_v4(address: Ipv6Addr) -> Option<Ipv4Addr> {
    match address.segments() {
        [0, 0, 0, 0, 0, 0xffff, high, low] | [0x64, 0xff9b, 0, 0, 0, 0, high, low] | [0x2002, high, low, ..] => {
            Some(Ipv4Addr::from_bits(u32::from(high) << 16 | u32::from(low)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn assert_all(addresses: &str, public: bool) {
        for address in addresses.split_whitespace() {
            assert_eq!(is_public(address.parse().unwrap()), public, "{address}");
        }
    }

    #[test]
    fn special_ranges_are_not_public() {
        assert_all(
            "0.0.0.0 0.1.2.3 10.0.0.1 100.64.0.0 100.127.255.255 127.0.0.1 127.255.0.9 169.254.0.1 172.16.0.0
             172.31.255.255 192.0.0.8 192.0.2.1 192.88.99.1 192.168.1.1 198.18.0.0 198.19.255.255 198.51.100.1
             203.0.113.1 224.0.0.1 240.0.0.1 255.255.255.255
             :: ::1 ::10.0.0.1 ::ffff:0:10.0.0.1 64:ff9b:1::1 100::1 2001::1 2001:2::1 2001:db8::1 3fff::1 5f00::1
             fc00::1 fd12::1 fe80::1 fec0::1 ff02::1",
            false,
        );
    }

    #[test]
    fn their_neighbours_are() {
        assert_all(
            "1.0.0.0 9.255.255.255 11.0.0.0 100.63.255.255 100.128.0.0 128.0.0.0 172.15.255.255 172.32.0.0 192.0.1.0
             192.169.0.0 198.17.255.255 198.20.0.0 223.255.255.255 2001:200::1 2001:db9::1 2a00::1",
            true,
        );
    }

    proptest! {
        #[test]
        fn an_ipv4_address_inside_an_ipv6_one_is_judged_as_itself(bits: u32) {
            let (address, wide) = (Ipv4Addr::from_bits(bits), u128::from(bits));
            for wrapped in [0xffff << 32 | wide, 0x64_ff9b << 96 | wide, 0x2002 << 112 | wide << 80 | 1] {
                prop_assert_eq!(is_public(Ipv6Addr::from_bits(wrapped).into()), is_public(address.into()));
            }
        }
    }
}
