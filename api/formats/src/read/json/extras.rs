//! Reads the saved searches and unused tags of gistmark's own export.

use serde_json::Value;

use super::walk::Node;
use crate::Extras;

const MAX_SEARCHES: usize = 10_000;

/// Adds what an object holds to `extras`, or returns the reason why it is skipped.
pub fn collect(node: Node, extras: &mut Extras) -> Result<(), String> {
    if node.at.is_outermost() {
        let tags = node.fields.get("tags").and_then(Value::as_array).into_iter().flatten();
        extras.tags = tags.filter_map(Value::as_str).map(str::to_owned).collect();
    } else if node.at.member == "searches" {
        if let Some(fault) = node.fault {
            return Err(fault);
        }
        if extras.searches.len() == MAX_SEARCHES {
            return Err(format!("it is past the limit of {MAX_SEARCHES} saved searches"));
        }
        let search = serde_json::from_value(node.fields.into());
        extras
            .searches
            .push(search.map_err(|error| format!("it is not a saved search as gistmark exports it: {error}"))?);
    }
    Ok(())
}
