//! What every layer shares: errors, limits, randomness and cancellation.

pub mod clock;
mod context;
mod error;
#[cfg(target_family = "wasm")]
pub mod host;
pub mod interrupt;
pub mod limits;
pub mod memory;
mod random;
mod source;
pub mod threads;

pub(crate) use context::Meter;
pub use context::{Context, Monitor, Progress};
pub use error::{Error, ErrorKind, Frame, Result};
pub(crate) use error::{bail, ensure, error};
pub use memory::{MeteredAllocator, with_stack};
pub use random::Random;
pub use source::{Location, Source};

/// "1 row", "2 rows": a count with its noun, for messages.
pub fn counted(count: usize, noun: &str) -> String {
    let plural = match noun {
        _ if count == 1 => noun.to_owned(),
        "entry" | "query" | "symmetry" => format!("{}ies", &noun[..noun.len() - 1]),
        "index" => "indices".to_owned(),
        "matrix" => "matrices".to_owned(),
        "axis" => "axes".to_owned(),
        _ => format!("{noun}s"),
    };
    format!("{count} {plural}")
}

/// The candidate that a misspelt word most likely meant.
pub fn closest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = word.to_lowercase();
    let allowed = word.chars().count().min(9) / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != word && candidate.len().abs_diff(word.len()) <= 8)
        .map(|candidate| {
            (
                strsim::osa_distance(&lower, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}
