//! Compares a file with what its certificate would be saved as.

use super::Node;
use crate::control::{Result, with_stack};
use crate::formats::json::{Json, describe};

/// Fails at the first difference. The order of keys and the spelling of numbers do not count.
pub fn require_equal(found: Node, implied: &Json) -> Result<()> {
    let inner = |found, implied| with_stack(|| require_equal(found, implied));
    match (found.json(), implied) {
        (Json::Object(_), Json::Object(fields)) => {
            let mut keys = found.fields()?;
            let mut fields: Vec<_> = fields.iter().collect();
            keys.sort_by_key(|&(key, _)| key);
            fields.sort_by_key(|(key, _)| key);
            let is_implied = |key: &str| fields.binary_search_by_key(&key, |(key, _)| key).is_ok();
            if let Some((_, stray)) = keys.iter().find(|(key, _)| !is_implied(key)) {
                return Err(stray.error("this key does not belong here"));
            }
            fields.iter().try_for_each(|(key, value)| {
                match keys.binary_search_by_key(&key.as_str(), |&(key, _)| key) {
                    Ok(place) => inner(keys[place].1, value),
                    Err(_) => Err(found.error(format!("the key `{key}` is missing"))),
                }
            })
        }
        (Json::List(own), Json::List(items)) if own.len() == items.len() => found
            .items()?
            .zip(items)
            .try_for_each(|(found, implied)| inner(found, implied)),
        (own, _) if own == implied || same_number(own, implied) => Ok(()),
        (own, _) => Err(found.error(format!(
            "rejected, because the file contradicts itself: this is {}, but the rest implies {}",
            describe(own),
            describe(implied)
        ))),
    }
}

fn same_number(a: &Json, b: &Json) -> bool {
    matches!((a.as_rational(), b.as_rational()), (Ok(Some(a)), Ok(Some(b))) if a == b)
}
