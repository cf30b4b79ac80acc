//! Combines the answers to one question, such as those of its shards.

use std::collections::BTreeMap;

use super::checked;
use crate::certificate::tensor_rank::{Argument, LowerBound, Part, Status, TensorRank};
use crate::control::{Result, bail, ensure};

/// The best bounds of all results. Shards refute the rank only if every one of them is there.
///
/// Terms and witnesses are checked again. Searches, as always, are replayed only by verifying.
pub fn merge(results: &[&TensorRank]) -> Result<TensorRank> {
    let Some(&first) = results.first() else {
        bail!("there are no results to merge")
    };
    for (number, result) in results.iter().enumerate() {
        ensure!(
            result.tensor == first.tensor,
            "result {number} is about another tensor than result 0"
        );
        ensure!(
            result.target == first.target,
            "result {number} asks about another rank than result 0"
        );
        ensure!(
            result.within == first.within,
            "result {number} has another `within` than result 0"
        );
        result
            .check_witnesses(&Default::default())
            .map_err(|error| error.within(format!("result {number}")))?;
    }
    let shortest = results
        .iter()
        .min_by_key(|result| (result.terms.is_none(), result.upper()))
        .unwrap_or(&first);
    let strongest = results
        .iter()
        .max_by_key(|result| (result.lower, result.proof.is_witness()))
        .unwrap_or(&first);
    let mut merged = TensorRank {
        terms: shortest.terms.clone(),
        families: shortest.families.clone(),
        uniqueness: shortest.uniqueness.clone(),
        part: None,
        note: None,
        ..TensorRank::clone(strongest)
    };
    let parts: Vec<&Part> = results
        .iter()
        .filter_map(|result| result.part.as_ref())
        .collect();
    let fullest = parts
        .iter()
        .map(|part| (part, finished_with(part, &parts)))
        .min_by_key(|(part, finished)| part.shard[1].saturating_sub(finished.len() as u64));
    if let (Status::Unknown, Some(target), Some((part, finished))) =
        (merged.status(), first.target, fullest)
    {
        let count = part.shard[1];
        match (0..count).find(|number| !finished.contains_key(number)) {
            Some(missing) => {
                merged.note = Some(format!(
                    "{} of {count} shards are finished; shard {missing} is missing",
                    finished.len()
                ))
            }
            None => {
                ensure!(count > 0, "a search has at least one shard");
                merged.lower = target + 1;
                merged.proof = LowerBound::Slices {
                    view: part.view.clone(),
                    argument: match part.lemmas {
                        Some(_) => Argument::Table {
                            tables: finished.values().filter_map(|part| part.table()).collect(),
                        },
                        None => Argument::Search {
                            symmetries: part.symmetries.clone(),
                        },
                    },
                };
            }
        }
    }
    ensure!(merged.lower <= merged.upper(), "the results contradict each other"; "find the false one with `verify`");
    checked(merged)
}

/// The parts that belong to the same search, cut in the same way, by their numbers.
fn finished_with<'a>(part: &Part, parts: &[&'a Part]) -> BTreeMap<u64, &'a Part> {
    let alike = |other: &&&Part| {
        other.shard[1] == part.shard[1]
            && other.view == part.view
            && other.lemmas.is_some() == part.lemmas.is_some()
            // The shards of a table do not depend on its symmetries.
            && (part.lemmas.is_some() || other.symmetries == part.symmetries)
    };
    parts
        .iter()
        .filter(alike)
        .map(|&other| (other.shard[0], other))
        .collect()
}
