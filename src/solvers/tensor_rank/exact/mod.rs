//! The techniques that decide one rank after another, and so both find terms and prove bounds.

mod completions;
mod one_term;
mod search;
mod table;

pub use one_term::ONE_TERM;
pub use search::search_shard;
pub use table::{TABLE, fill_table, table_pays};

use super::schedule::GLANCE;
use super::state::State;
use super::technique::{Cost, Technique};
use super::{Method, Outcome, casework, sat};
use crate::certificate::tensor_rank::{MOST_SLICES, Within, direction_count};
use crate::control::Result;

/// The exact search where it applies, and otherwise a SAT solver.
pub const SEARCH: Technique = Technique {
    activity: "searching",
    only_bounds: false,
    cost: |state| Cost::Open.when(state.question.within == Within::Base),
    improve: |state, work| narrow(state, Method::Auto, work),
};

/// Yang's casework, which reaches larger fields than the search does.
pub const CASEWORK: Technique = Technique {
    activity: "casework",
    only_bounds: false,
    cost: |state| Cost::Open.when(casework_applies(state)),
    improve: |state, work| narrow(state, Method::Casework, work),
};

/// The most work for a SAT solver without a timeout: nothing tells beforehand whether it will end.
const MOST_SAT_WORK: u64 = 1 << 37;

pub fn casework_applies(state: &State) -> bool {
    state.sides().is_some()
        && state.question.within == Within::Base
        && state.bound.value <= casework::MOST_TERMS
        && direction_count(
            state.field(),
            state.core.indices[casework_axis(state)].len(),
        )
        .is_some_and(|count| count <= MOST_SLICES)
}

/// Decides the rank that was asked for. Failing that, raises the lower bound step by step.
pub fn narrow(state: &mut State, method: Method, work: u64) -> Result<()> {
    if let Some(rank) = state.question.rank.filter(|_| !state.is_settled()) {
        let outcome = decide(state, method, rank, work)?;
        state.accept(rank, outcome);
    }
    while !state.is_settled() && Some(state.bound.value) != state.question.rank {
        let rank = state.bound.value;
        let outcome = decide(state, method, rank, work)?;
        if !state.accept(rank, outcome) {
            break;
        }
    }
    Ok(())
}

fn decide(state: &mut State, method: Method, rank: usize, work: u64) -> Result<Outcome> {
    state.report(&format!("trying {rank} terms"));
    let wild = state.tensor.has_wildcards();
    match method {
        Method::Auto if work <= GLANCE && (wild || state.order() > 3) => Ok(Outcome::OutOfReach),
        Method::Auto if state.order() > 3 || wild && !completions::are_few(state, rank) => {
            decide(state, Method::Sat, rank, work)
        }
        Method::Sat => {
            let work = if state.question.timeout.is_some() {
                work
            } else {
                work.min(MOST_SAT_WORK)
            };
            // Bounds this far apart will not meet.
            let hopeless = state.question.method == Method::Auto
                && !state.is_patient()
                && state.question.rank != Some(rank)
                && state.upper() > 2 * rank + 2;
            let work = if hopeless { work / 16 } else { work };
            sat::decide(&state.core, rank, work, &state.context.monitor)
        }
        _ if wild => completions::decide(state, method, rank, work),
        Method::Casework if rank <= casework::MOST_TERMS => casework::decide(
            &state.cube(casework_axis(state))?,
            state.longest_axis(),
            rank,
            work,
            &state.context.monitor,
        ),
        Method::Casework => Ok(Outcome::OutOfReach),
        _ => search::decide(state, rank, work),
    }
}

/// The paper slices along the first axis. The longest leaves fewer terms to guess, so it is taken
/// where no method was named and its combinations can be gone through.
fn casework_axis(state: &State) -> usize {
    let (indices, longest) = (&state.core.indices, state.longest_axis());
    let combinations = direction_count(state.field(), indices[longest].len());
    if state.question.method == Method::Auto
        && combinations.is_some_and(|count| count <= MOST_SLICES)
    {
        return longest;
    }
    indices.iter().position(|kept| kept.len() > 1).unwrap_or(0)
}
