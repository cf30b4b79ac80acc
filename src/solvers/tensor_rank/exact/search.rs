//! Whether the exact search is worth starting, and running it whole or as a shard.

use std::sync::OnceLock;

use crate::algebra::small::{Points, SmallField, scalars};
use crate::certificate::tensor_rank::{Argument, LowerBound, Part, Symmetry, can_replay};
use crate::control::{Result, error};
use crate::solvers::tensor_rank::Outcome;
use crate::solvers::tensor_rank::baseline::Pair;
use crate::solvers::tensor_rank::checkpoint::digest;
use crate::solvers::tensor_rank::cube::view_along;
use crate::solvers::tensor_rank::schedule::{BRIEF, GLANCE, REQUESTED};
use crate::solvers::tensor_rank::search::{self, Assignment, End, Search};
use crate::solvers::tensor_rank::state::State;

/// The most work spent on finding symmetries, and on hoping for a solution in a tree that is too large.
const MOST_SIDE_WORK: u64 = 1 << 27;

/// With more points than this, every node of a search is slow.
const MANY_POINTS: u64 = 1 << 15;

/// Symmetries are not expected to cut a tree by more than this factor.
const BEST_CUT: u64 = 1 << 24;

/// Searches one part of the tree for the rank that was asked for.
pub fn search_shard(state: &mut State, work: u64) -> Result<()> {
    let (Some(rank), Some(shard), false) = (
        state.question.rank,
        state.question.shard,
        state.is_settled(),
    ) else {
        return Ok(());
    };
    match decide(state, rank, work)? {
        Outcome::Refuted(LowerBound::Slices {
            view,
            argument: Argument::Search { symmetries },
        }) if shard[1] > 1 => {
            state.part = Some(Part {
                shard,
                view,
                symmetries,
                lemmas: None,
            });
            state.note = None;
        }
        outcome => _ = state.accept(rank, outcome),
    }
    Ok(())
}

/// The exact search, or the question's shard of it.
pub fn decide(state: &mut State, rank: usize, work: u64) -> Result<Outcome> {
    let view = view_along(&state.core.indices, state.longest_axis());
    let ([count, rows, columns], shard) = (view.shape(), state.question.shard);
    let field = SmallField::of(state.field())
        .filter(|field| rank < rows * columns && can_replay(field, [count, rows, columns], rank));
    let Some(field) = field else {
        return Ok(Outcome::OutOfReach);
    };
    // A rank on the way to an answer that may never come gets less than one that decides.
    let decides = state.question.rank == Some(rank) || rank + 1 == state.upper();
    let work = if decides || state.is_patient() {
        work
    } else {
        work.min(BRIEF.max(work / 16))
    };
    let work = work / search::cost_of_point(&field);
    let point_count = (field.direction_count(rows) * field.direction_count(columns)) as u64;
    // Estimating a deep tree over many points takes seconds, and only finds it too large.
    let is_vast = point_count > MANY_POINTS && rank - count >= 4 && shard.is_none();
    let setup = if is_vast {
        REQUESTED + 1
    } else {
        64 * point_count
    };
    if state.estimates.get(&rank).copied().unwrap_or(setup) > work {
        return Ok(Outcome::OutOfReach);
    }
    let (points, slices) = (
        Points::new(&field, rows, columns),
        view.small_slices(state.tensor)?,
    );
    let mut search = search::prepare(&points, &slices, rank);
    let mut symmetries = Vec::new();
    let mut end = if shard.is_some() {
        End::Stopped
    } else {
        search.dive(work.min(GLANCE))
    };
    if end == End::Stopped && work > GLANCE {
        let mut estimate = search.estimate();
        if estimate / BEST_CUT <= work.max(MOST_SIDE_WORK << 9) {
            symmetries = search.find_symmetries(
                &points,
                &slices,
                (estimate / 8).clamp(GLANCE << 2, MOST_SIDE_WORK),
            );
            estimate = search.estimate();
        }
        state.estimates.insert(rank, estimate);
        if estimate <= work {
            end = run_tasks(state, &*search, rank, &symmetries, estimate)?;
        } else if shard.is_none() {
            let hope = if decides {
                MOST_SIDE_WORK
            } else {
                MOST_SIDE_WORK / 16
            };
            end = search.dive(work.min(hope / search::cost_of_point(&field)));
        }
    }
    match end {
        End::Solved(solution) => {
            let pairs: Vec<Pair> = solution
                .into_iter()
                .map(|point| {
                    points
                        .factors(point)
                        .map(|factor| scalars(state.field(), factor))
                })
                .collect();
            let terms = state.cube(state.longest_axis())?.complete(&pairs);
            terms.map(Outcome::Found).ok_or_else(|| error!("the search gave matrices that do not span the slices"; "this is a fault in alg: please report it"))
        }
        End::Exhausted => Ok(Outcome::Refuted(LowerBound::Slices {
            view,
            argument: Argument::Search { symmetries },
        })),
        End::Stopped => Ok(Outcome::OutOfReach),
    }
}

/// Runs the search on all threads, from where the checkpoint stands.
fn run_tasks(
    state: &State,
    search: &dyn Search,
    rank: usize,
    symmetries: &[Symmetry],
    estimate: u64,
) -> Result<End> {
    let (journal, monitor, bounds) = (state.journal, &state.context.monitor, state.bounds_text());
    let key = digest((rank, &state.core.indices, symmetries));
    let failure = OnceLock::new();
    let proceed = |finished: u64| {
        monitor.report(|| {
            format!(
                "{bounds}: searching for {rank} terms, about 10^{} steps, at task {finished}",
                estimate.max(1).ilog10()
            )
        });
        journal.record_tasks(&key, finished);
        if let Err(error) = journal.write_if_due() {
            failure.get_or_init(|| error.to_string());
        }
        failure.get().is_none() && !monitor.should_stop()
    };
    let shard = state.question.shard.unwrap_or([0, 1]);
    let (end, finished) = search.run(&Assignment {
        shard,
        first_task: journal.finished_tasks(&key),
        proceed: &proceed,
    });
    journal.record_tasks(&key, finished);
    match failure.into_inner() {
        Some(message) => Err(error!("{message}")),
        None if end == End::Stopped => monitor.check().map(|()| end),
        None => Ok(end),
    }
}
