//! The exceptions to the address guard.

use std::net::IpAddr;
use std::str::FromStr;

use ipnet::IpNet;
use url::Host;

/// Hosts, addresses and CIDR ranges that may be fetched although they are not public.
///
/// Written with commas between the entries. `*.lan` stands for every name under `lan`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct AllowList {
    ranges: Vec<IpNet>,
    names: Vec<String>,
}

/// An entry that an [`AllowList`] cannot hold.
#[derive(Debug, thiserror::Error)]
#[error("{0:?} is not a host, an address or a CIDR range (give no scheme, port or path)")]
pub struct InvalidAllowEntry(String);

impl AllowList {
    pub(super) fn has_address(&self, address: IpAddr) -> bool {
        self.ranges.iter().any(|range| range.contains(&address.to_canonical()))
    }

    /// `name` is in lower case and punycode, as a parsed URL has it.
    pub(super) fn has_name(&self, name: &str) -> bool {
        let name = name.trim_end_matches('.');
        self.names.iter().any(|entry| entry.strip_prefix('*').map_or(entry == name, |suffix| name.ends_with(suffix)))
    }

    fn add(&mut self, entry: &str) -> Option<()> {
        if let Some(range) = entry.parse().ok().or_else(|| entry.parse::<IpAddr>().ok().map(IpNet::from)) {
            self.ranges.push(range);
            return Some(());
        }
        match Host::parse(entry.trim_end_matches('.')).ok()? {
            Host::Ipv6(address) => self.ranges.push(IpAddr::from(address).into()),
            Host::Domain(name) if !name.trim_start_matches("*.").contains('*') => self.names.push(name),
            // What is left is a stray `*`, or shorthand such as `10.1`, which is more likely a slip than `10.0.0.1`.
            Host::Domain(_) | Host::Ipv4(_) => return None,
        }
        Some(())
    }
}

impl FromStr for AllowList {
    type Err = InvalidAllowEntry;

    fn from_str(entries: &str) -> Result<Self, Self::Err> {
        let mut list = Self::default();
        for entry in entries.split(',').map(str::trim).filter(|entry| !entry.is_empty()) {
            list.add(entry).ok_or_else(|| InvalidAllowEntry(entry.to_owned()))?;
        }
        Ok(list)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_and_ranges_match() {
        let list: AllowList = "127.0.0.1, 10.1.0.0/16,[::1],fd00::/8,".parse().unwrap();
        let has = |address: &str| list.has_address(address.parse().unwrap());
        assert!(["127.0.0.1", "::ffff:127.0.0.1", "10.1.255.3", "::1", "fd12::5"].into_iter().all(has));
        assert!(!["127.0.0.2", "10.2.0.1", "fe80::1"].into_iter().any(has));
    }

    #[test]
    fn names_match_whole_or_by_wildcard() {
        let list: AllowList = "Wiki.Example., *.lan, bücher.example".parse().unwrap();
        let has = |name| list.has_name(name);
        assert!(["wiki.example", "wiki.example.", "a.b.lan", "xn--bcher-kva.example"].into_iter().all(has));
        assert!(!["my.wiki.example", "mywiki.example", "plan", "lan"].into_iter().any(has));
    }

    #[test]
    fn a_bad_entry_is_named() {
        for entry in ["10.0.0.0/33", "http://wiki.example", "wiki.example:8080", "10.1", "300.1.1.1", "*", "a b"] {
            let error = format!("localhost,{entry}").parse::<AllowList>().unwrap_err();
            assert!(error.to_string().contains(entry), "{error}");
        }
    }
}
