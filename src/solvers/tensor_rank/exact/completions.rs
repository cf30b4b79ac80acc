//! Wildcards over a small field, by deciding every completion.

use crate::algebra::small::SmallField;
use crate::certificate::tensor_rank::{LowerBound, MOST_COMPLETIONS, can_replay, completions};
use crate::control::Result;
use crate::solvers::tensor_rank::cube::view_along;
use crate::solvers::tensor_rank::state::State;
use crate::solvers::tensor_rank::{Method, Outcome, Question};

/// The most completions that are searched one by one, unless the user asks for that method.
const FEW_COMPLETIONS: u64 = 1 << 8;

pub fn are_few(state: &State, rank: usize) -> bool {
    state.tensor.order() == 3
        && completions(state.tensor, FEW_COMPLETIONS).is_some()
        && can_replay_completions(state, rank)
}

fn can_replay_completions(state: &State, rank: usize) -> bool {
    let [_, rows, columns] = view_along(&state.core.indices, state.longest_axis()).shape();
    SmallField::of(state.field()).is_some_and(|field| can_replay(&field, [0, rows, columns], rank))
}

pub fn decide(state: &mut State, method: Method, rank: usize, work: u64) -> Result<Outcome> {
    let all =
        completions(state.tensor, MOST_COMPLETIONS).filter(|_| can_replay_completions(state, rank));
    let Some(all) = all else {
        return Ok(Outcome::OutOfReach);
    };
    let question = Question {
        rank: Some(rank),
        ..Question::default()
    };
    let share = work / all.size_hint().0.max(1) as u64;
    for completion in all {
        state.context.monitor.check()?;
        match state.subquestion(&completion, &question, |state| {
            super::narrow(state, method, share)
        })? {
            (Some(sum), _) if sum.count() <= rank => return Ok(Outcome::Found(sum.terms)),
            (_, lower) if lower <= rank => return Ok(Outcome::OutOfReach),
            _ => {}
        }
    }
    Ok(Outcome::Refuted(LowerBound::Completions {
        view: view_along(&state.core.indices, state.longest_axis()),
    }))
}
