//! At most four terms over a finite field (Yang, Theorem 1 and Section 2.2).
//!
//! Fixing the terms' first vectors A' leaves a linear system in unknown matrices of rank at most
//! one. Up to the order and scale of its columns, A' is F⁻¹·[I | X]. So we go through F, whose rows
//! are the combinations Dᵢ of slices that pass the rank precondition, and through X.

mod budget;
mod system;
#[cfg(test)]
mod tests;
mod two_columns;

use super::Outcome;
use super::baseline::rank_factors;
use super::cube::{Cube, view_along};
use crate::algebra::small::SmallField;
use crate::algebra::{AnyField, Field, Matrix, Scalar, integers};
use crate::certificate::tensor_rank::{
    Argument, Basis, LowerBound, MOST_SLICES, can_replay, direction_count, directions,
};
use crate::control::{Monitor, Result};
use budget::{Budget, WORK_OF_ROUND};
use system::Equation;

/// The most terms that the casework covers.
pub const MOST_TERMS: usize = 4;

/// About how many steps one system takes.
const WORK_OF_SYSTEM: u64 = 1 << 14;

/// Where the systems are too many to finish, this fraction of the work goes on hoping for a solution.
const HOPE: u64 = 128;

struct Candidate {
    weights: Vec<Scalar>,
    rank: usize,
}

/// Whether `rank` terms will do for a core with at most that many slices along each axis.
pub fn decide(
    cube: &Cube,
    longest_axis: usize,
    rank: usize,
    work: u64,
    monitor: &Monitor,
) -> Result<Outcome> {
    let (field, count) = (cube.field(), cube.slices.len());
    let Some(direction_count) = direction_count(field, count)
        .filter(|&directions| rank <= MOST_TERMS && directions <= MOST_SLICES)
    else {
        return Ok(Outcome::OutOfReach);
    };
    let spare = rank - count;
    let (mut candidates, mut span) = (Vec::new(), Basis::new(field));
    for weights in directions(field, count) {
        monitor.check()?;
        let rank = cube.combine(&weights).rank();
        if rank <= spare + 1 {
            span.insert(weights.clone());
            candidates.push(Candidate { weights, rank });
        }
    }
    if span.dimension() < count {
        // No F passes the rank precondition.
        return Ok(Outcome::Refuted(
            cube.bound(rank + 1, Argument::SliceRanks).proof,
        ));
    }
    candidates.sort_by_key(|candidate| candidate.rank);
    let systems = integers::binomial(&candidates.len().into(), count as u64)
        * integers::binomial(&(direction_count + spare as u64 - 1).into(), spare as u64);
    // With a term to spare, most systems go through the summands of a matrix of rank 2.
    let order = field.word_order().unwrap_or(u64::MAX);
    let rounds = if spare == 0 {
        0
    } else {
        order.saturating_pow(2) / 4
    };
    let is_vast = systems * rounds.saturating_mul(WORK_OF_ROUND).max(WORK_OF_SYSTEM) > work.into();
    let work = if is_vast { work / HOPE } else { work };
    // Each column makes a system, so the budget is spent before one that is left out would come.
    let reached = if spare == 0 {
        0
    } else {
        work / WORK_OF_SYSTEM + 1
    };
    let columns = directions(field, count).take(reached.min(direction_count) as usize);
    let (columns, budget) = (Vec::from_iter(columns), Budget::new(work));
    let mut outcome = None;
    for_each_basis(
        &candidates,
        count,
        &Basis::new(field),
        &mut Vec::new(),
        &mut |rows| {
            let sums: Vec<_> = rows.iter().map(|row| cube.combine(&row.weights)).collect();
            for_each_multiset(&columns, spare, &mut Vec::new(), &mut |extra| {
                budget.spend(WORK_OF_SYSTEM);
                outcome =
                    solve(cube, rows, &sums, extra, &budget)
                        .or((budget.is_spent() || monitor.should_stop())
                            .then_some(Outcome::OutOfReach));
                outcome.is_none()
            })
        },
    );
    monitor.check()?;
    Ok(outcome.unwrap_or_else(|| refutation(cube, longest_axis, rank)))
}

fn solve(
    cube: &Cube,
    rows: &[&Candidate],
    sums: &[Matrix<AnyField>],
    extra: &[&Vec<Scalar>],
    budget: &Budget,
) -> Option<Outcome> {
    let field = cube.field();
    let support = |row: usize| {
        1 + extra
            .iter()
            .filter(|column| !field.is_zero(&column[row]))
            .count()
    };
    if (0..rows.len()).any(|row| rows[row].rank > support(row)) {
        return None;
    }
    let equation = |(row, sum): (usize, &Matrix<AnyField>)| {
        let coefficients = cube
            .single(row)
            .into_iter()
            .chain(extra.iter().map(|column| column[row].clone()));
        Equation {
            sum: sum.clone(),
            coefficients: coefficients.collect(),
        }
    };
    let unknowns = system::solve(
        &sums.iter().enumerate().map(equation).collect::<Vec<_>>(),
        budget,
    )?;
    cube.complete(&unknowns.iter().flat_map(rank_factors).collect::<Vec<_>>())
        .map(Outcome::Found)
}

/// The checker does not repeat the casework. It proves the same by a method of its own.
fn refutation(cube: &Cube, longest_axis: usize, rank: usize) -> Outcome {
    let view = view_along(&cube.view.indices, longest_axis);
    if view.shape()[0] == rank
        && direction_count(cube.field(), rank).is_some_and(|count| count <= MOST_SLICES)
    {
        Outcome::Refuted(LowerBound::Slices {
            view,
            argument: Argument::SliceRanks,
        })
    } else if SmallField::of(cube.field())
        .is_some_and(|field| can_replay(&field, view.shape(), rank))
    {
        Outcome::Refuted(LowerBound::Slices {
            view,
            argument: Argument::Search {
                symmetries: Vec::new(),
            },
        })
    } else {
        Outcome::OutOfReach
    }
}

/// Visits the independent sets of this size, for as long as `visit` agrees.
fn for_each_basis<'a>(
    candidates: &'a [Candidate],
    size: usize,
    span: &Basis,
    chosen: &mut Vec<&'a Candidate>,
    visit: &mut dyn FnMut(&[&Candidate]) -> bool,
) -> bool {
    if chosen.len() == size {
        return visit(chosen);
    }
    candidates.iter().enumerate().all(|(index, candidate)| {
        let mut span = span.clone();
        if !span.insert(candidate.weights.clone()) {
            return true;
        }
        chosen.push(candidate);
        let proceed = for_each_basis(&candidates[index + 1..], size, &span, chosen, visit);
        chosen.pop();
        proceed
    })
}

/// Visits the multisets of this size, for as long as `visit` agrees.
fn for_each_multiset<'a, T>(
    items: &'a [T],
    size: usize,
    chosen: &mut Vec<&'a T>,
    visit: &mut dyn FnMut(&[&T]) -> bool,
) -> bool {
    if chosen.len() == size {
        return visit(chosen);
    }
    (0..items.len()).all(|index| {
        chosen.push(&items[index]);
        let proceed = for_each_multiset(&items[index..], size, chosen, visit);
        chosen.pop();
        proceed
    })
}
