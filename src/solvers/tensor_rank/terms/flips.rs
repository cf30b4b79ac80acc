//! Shorter schemes from walks in the flip graph.

use crate::algebra::AnyField;
use crate::algebra::small::{bytes, scalars};
use crate::certificate::tensor_rank::Terms;
use crate::construction::matmul::Sides;
use crate::control::{Random, Result};
use crate::solvers::tensor_rank::checkpoint::digest;
use crate::solvers::tensor_rank::flip::{self, Campaign, Flips, SmallScheme};
use crate::solvers::tensor_rank::schedule::BRIEF_WALK;
use crate::solvers::tensor_rank::state::State;
use crate::solvers::tensor_rank::technique::{Cost, Technique};

/// Its steps are the flips without a gain, for each term, after which the walk ends.
pub const FLIPS: Technique = Technique {
    activity: "flips",
    only_bounds: false,
    cost: |state| {
        let is_rational = state.sum.as_ref().is_none_or(|sum| sum.families.is_empty());
        let is_tiny = matches!(state.field().word_order(), Some(2 | 3));
        Cost::Open.when(is_tiny && is_rational && state.sides().is_some())
    },
    improve: walk,
};

/// The most moves of one walker between two looks at the clock.
pub const LONGEST_ROUND: u64 = 1 << 17;

/// In a long search for a matrix product, the walkers on the best terms get one round of this many.
const CAMPAIGN_ROUNDS: u64 = 16;

/// Walks until `patience` moves for each term have brought no gain.
fn walk(state: &mut State, patience: u64) -> Result<()> {
    let (field, elements) = (state.field(), state.field().word_order().unwrap_or(0));
    let longest = state.core.indices[state.longest_axis()].len();
    let Some(terms) = state
        .sum
        .as_ref()
        .map(|sum| sum.terms.clone())
        .filter(|terms| flip::fits(elements, longest, terms.len()))
    else {
        state.note = Some("the tensor is too large for an exact method or for flips, so a longer timeout will not help".into());
        return Ok(());
    };
    let cube = state.cube(state.longest_axis())?;
    let start = terms
        .iter()
        .map(|term| cube.group(term).map(bytes))
        .collect();
    // A checkpoint counts the rounds, so that a resumed search does not repeat itself.
    let key = digest("flips");
    let mut rounds = state.journal.finished_tasks(&key);
    let seed = state.context.random.bits(64) ^ stream(state.question.shard, rounds);
    let mut team = flip::prepare(elements, cube.shape(), &start, seed);
    // Starting from nothing pays only in a long search.
    let sides = Sides::of(state.tensor).filter(|sides| {
        patience > BRIEF_WALK && flip::fits(elements, longest, sides.ones().count())
    });
    let mut campaign = sides.filter(|_| state.is_patient()).map(|sides| {
        let start = terms
            .iter()
            .map(|term| [0, 1, 2].map(|axis| bytes(&term[axis])));
        Campaign::new(elements, sides, Some(start.collect()), !seed)
    });
    let (mut round, mut idle) = (1 << 10, 0);
    while !state.is_settled() && idle < patience.saturating_mul(state.upper().min(64) as u64) {
        state.context.monitor.check()?;
        state.report(&format!("{} flips", state.flips));
        let before = state.upper();
        match campaign
            .as_mut()
            .filter(|_| !rounds.is_multiple_of(CAMPAIGN_ROUNDS))
        {
            Some(campaign) => {
                state.flips += campaign.advance(round, state.goal());
                if campaign.shortest_len() < before {
                    state.offer_terms(Some(terms_over(field, &campaign.shortest())));
                }
            }
            None => {
                state.flips += team.advance(round, state.goal());
                if team.shortest_len() < before {
                    let term = |term: [Vec<u8>; 3]| term.map(|factor| scalars(field, &factor));
                    state.offer_terms(Some(cube.ungroup(team.shortest().into_iter().map(term))));
                }
            }
        }
        idle = if state.upper() < before {
            0
        } else {
            idle + round * flip::WALKERS
        };
        (round, rounds) = (LONGEST_ROUND.min(2 * round), rounds.saturating_add(1));
        state.journal.record_tasks(&key, rounds);
        state.journal.write_if_due()?;
    }
    Ok(())
}

/// Bits that differ for each shard, and for each number of rounds that a search has behind it.
fn stream(shard: Option<[u64; 2]>, rounds: u64) -> u64 {
    let part = shard.map_or(0, |[part, _]| part + 1);
    Random::seeded(Random::seeded(part).bits(64) ^ rounds).bits(64)
}

/// The terms of a scheme whose three factors belong to the three axes.
pub fn terms_over(field: AnyField, scheme: &SmallScheme) -> Terms {
    let term = |term: &[Vec<u8>; 3]| term.iter().map(|factor| scalars(field, factor)).collect();
    scheme.iter().map(term).collect()
}

#[cfg(test)]
mod tests {
    use std::rc::Rc;

    use super::*;
    use crate::algebra::field::tests::gf;
    use crate::control::Context;
    use crate::solvers::tensor_rank::{Method, Question, decompose, merge};

    #[test]
    fn each_shard_walks_its_own_way_and_a_merge_keeps_the_best() {
        let tensor = Rc::new(Sides([2; 3]).tensor(gf(2)).unwrap());
        let shards = [0, 0, 1].map(|part| {
            let question = Question {
                method: Method::Flip,
                rank: Some(7),
                shard: Some([part, 2]),
                ..Question::default()
            };
            decompose(tensor.clone(), &question, &mut Context::seeded(1)).unwrap()
        });
        assert_eq!(shards[0].terms, shards[1].terms);
        assert_ne!(shards[0].terms, shards[2].terms);
        assert_eq!(merge(&shards.each_ref()).unwrap().upper(), 7);
    }
}
