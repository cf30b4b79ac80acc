//! Schemes for a matrix product over any field: flips find them modulo 2, and then they are lifted.
//!
//! Some schemes have no lift, and the shortest ones may all be of that kind. So every scheme at which
//! a walk ends is a candidate, as long as it would be a gain.

use std::collections::BTreeMap;

use super::flips::{LONGEST_ROUND, terms_over};
use super::small_primes::offer_lifted;
use crate::algebra::{AnyField, Field, PrimeField};
use crate::construction::matmul::Sides;
use crate::control::Result;
use crate::solvers::tensor_rank::flip::{self, Campaign, Flips, SmallScheme};
use crate::solvers::tensor_rank::lift;
use crate::solvers::tensor_rank::state::State;
use crate::solvers::tensor_rank::technique::{Cost, Technique};

/// It goes on until the question is settled or the time is up.
pub const LIFTED_FLIPS: Technique = Technique {
    activity: "flips modulo 2",
    only_bounds: false,
    cost: |state| Cost::Open.when(sides_to_search(state).is_some()),
    improve: |state, _| improve(state),
};

/// How many schemes of each length wait to be lifted. The latest are kept.
const QUEUE: usize = 8;

/// The schemes of one length.
#[derive(Default)]
struct Candidates {
    waiting: Vec<SmallScheme>,
    failures: u32,
}

/// The equations and the most unknowns of a lifting step.
fn system(sides: Sides, state: &State) -> [usize; 2] {
    let (shape, terms) = (sides.shape(), state.upper().min(sides.ones().count()));
    [shape.iter().product(), terms * shape.iter().sum::<usize>()]
}

/// The sides of a matrix product that is small enough, over a field without flips of its own.
fn sides_to_search(state: &State) -> Option<Sides> {
    let fits = |&sides: &Sides| {
        let longest = sides.shape().into_iter().max().unwrap_or(0);
        flip::fits(2, longest, sides.0.iter().product()) && {
            let [cells, unknowns] = system(sides, state);
            lift::fits_modulo_two(cells, unknowns).is_ok()
        }
    };
    let is_tiny = matches!(state.field().word_order(), Some(2 | 3));
    Sides::fitting(state.tensor.shape()).filter(|sides| !is_tiny && fits(sides))?;
    Sides::of(state.tensor)
}

fn improve(state: &mut State) -> Result<()> {
    let (Some(sides), Some(two)) = (sides_to_search(state), PrimeField::new(2)) else {
        return Ok(());
    };
    let [cells, unknowns] = system(sides, state);
    // Lifting gets about a third of the time. This is twice its cost, in flips.
    let interval = (unknowns as u64).pow(2) * cells as u64 / (1 << 13);
    let rational = sides.tensor(AnyField::QQ)?;
    let mut campaign = Campaign::new(2, sides, None, state.context.random.bits(64));
    let (mut candidates, mut due) = (BTreeMap::<usize, Candidates>::new(), 0);
    while !state.is_settled() {
        state.context.monitor.check()?;
        state.report(&format!("{} flips modulo 2", state.flips));
        state.flips += campaign.advance(LONGEST_ROUND, state.goal());
        for scheme in campaign.finished() {
            let waiting = &mut candidates.entry(scheme.len()).or_default().waiting;
            waiting.drain(..waiting.len().saturating_sub(QUEUE - 1));
            waiting.push(scheme.clone());
        }
        candidates.retain(|&len, _| len < state.upper());
        // A length loses its turn to the next when it has failed twice as often.
        let ready = candidates
            .iter_mut()
            .filter(|(_, it)| !it.waiting.is_empty());
        let next = ready.min_by_key(|(len, it)| *len + (it.failures + 1).ilog2() as usize);
        if let Some((_, next)) = next.filter(|_| state.flips >= due)
            && let Some(scheme) = next.waiting.pop()
        {
            (next.failures, due) = (next.failures + 1, state.flips + interval);
            offer_lifted(state, two, terms_over(two.any(), &scheme), &rational)?;
        }
        state.journal.write_if_due()?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::field::tests::gf;
    use crate::certificate::tensor_rank::check_terms;
    use crate::control::Context;
    use crate::solvers::tensor_rank::Question;
    use crate::solvers::tensor_rank::checkpoint::Journal;

    #[test]
    fn strassens_seven_products_are_found_modulo_two_and_lifted() {
        for field in [AnyField::QQ, gf(4), gf(7)] {
            let tensor = Sides([2; 3]).tensor(field).unwrap();
            let question = Question {
                rank: Some(7),
                ..Question::default()
            };
            let (mut context, journal) = (Context::seeded(1), Journal::default());
            let Ok(Ok(mut state)) = State::new(&tensor, &question, &mut context, &journal) else {
                panic!("a flattening does not refute 7 terms");
            };
            assert_eq!(state.upper(), 8);
            improve(&mut state).unwrap();
            let terms = state.sum.unwrap().terms;
            assert_eq!(terms.len(), 7);
            check_terms(&tensor, &terms, &Default::default()).unwrap();
        }
    }
}
