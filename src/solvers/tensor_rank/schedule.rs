//! Which techniques run, in which order, and for how long.

use super::state::State;
use super::technique::{Cost, Technique};
use super::{Method, bounds, casework, exact, terms};
use crate::certificate::tensor_rank::Within;
use crate::control::Result;
use Effort::{Brief, Direct, Endless, Ordinary, Patient, Short};

/// How hard a question is pursued.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// By the constructions that read the terms off the tensor.
    Direct,
    /// By whatever ends soon.
    Brief,
    /// For about a second, as one step of other work.
    Short,
    /// As a question without a timeout is.
    Ordinary,
    /// With a checkpoint, to resume from.
    Patient,
    /// Until a timeout.
    Endless,
}

/// Less than it takes to look for symmetries or witnesses.
pub const GLANCE: u64 = 1 << 18;
/// Less than it takes to recognise an algebra.
const MOMENT: u64 = 1 << 21;
/// Less than it takes to look for terms by flips.
pub const BRIEF: u64 = 1 << 27;
/// About a second.
const SHORT: u64 = 1 << 31;
/// What a search without a timeout may take.
const ORDINARY: u64 = 1 << 36;
/// The same, where the user named the method.
pub const REQUESTED: u64 = 1 << 38;
/// With a timeout or a checkpoint, a search of up to about a year starts.
const PATIENT: u64 = 1 << 55;

/// With a timeout, a technique of known cost may take this many times its steps.
const PATIENCE: u64 = 64;

/// Flips without a gain, for each term, after which a walk ends.
pub const BRIEF_WALK: u64 = 1 << 16;
const LONG_WALK: u64 = 1 << 22;

/// Each technique in its turn, with the least effort that includes it and the steps that it gets.
/// One that comes twice runs early where it is cheap, and otherwise later.
const ORDER: &[(Technique, Effort, u64)] = &[
    (exact::SEARCH, Brief, GLANCE),
    (terms::MATRIX_PRODUCT, Direct, SHORT),
    (terms::REGROUP, Direct, SHORT),
    (terms::JENNRICH, Direct, SHORT),
    (terms::PENCIL, Direct, SHORT),
    (bounds::KNOWN_FLATTENING, Brief, SHORT),
    (bounds::JOINED_FLATTENING, Brief, SHORT),
    (bounds::KOSZUL, Brief, MOMENT),
    (bounds::SUBSTITUTION, Brief, MOMENT),
    (bounds::INNER_PENCIL, Brief, MOMENT),
    (bounds::FORCED, Brief, SHORT),
    (terms::COMPLETION, Brief, SHORT),
    (exact::SEARCH, Brief, BRIEF),
    (bounds::ALGEBRA, Brief, SHORT),
    (terms::POLYNOMIAL_PRODUCT, Brief, SHORT),
    (terms::COMMUTATIVE, Brief, SHORT),
    (bounds::KOSZUL, Brief, SHORT),
    (bounds::SUBSTITUTION, Brief, SHORT),
    (bounds::INNER_PENCIL, Brief, SHORT),
    (terms::QUATERNION, Brief, SHORT),
    (terms::COMMUTING_EXTENSION, Brief, SHORT),
    (terms::MINORS, Direct, SHORT),
    (terms::KOSZUL_QUADRICS, Brief, SHORT),
    (terms::DIRECT_SUM, Brief, SHORT),
    (terms::FLIPS, Brief, BRIEF_WALK),
    (terms::GREEDY_COMPLETION, Ordinary, SHORT),
    (terms::SMALL_PRIMES, Short, SHORT),
    (terms::PAIRED_SLICES, Short, 2 * SHORT),
    (bounds::SLICE_RANKS, Ordinary, SHORT),
    (exact::SEARCH, Ordinary, SHORT),
    (exact::TABLE, Ordinary, 2 * SHORT),
    (exact::SEARCH, Short, ORDINARY),
    (exact::CASEWORK, Short, ORDINARY),
    (terms::FLIPS, Patient, LONG_WALK),
    (IN_TURNS, Endless, u64::MAX),
    (exact::SEARCH, Patient, PATIENT),
    (exact::CASEWORK, Endless, u64::MAX),
    (terms::FLIPS, Endless, u64::MAX),
    (terms::LIFTED_FLIPS, Endless, u64::MAX),
];

/// Nothing tells beforehand which of the open-ended techniques will settle a question, so they
/// take turns with ever more steps.
const IN_TURNS: Technique = Technique {
    activity: "several methods in turn",
    only_bounds: false,
    cost: |state| Cost::Open.when(exact::table_pays(state)),
    improve: |state, _| {
        let mut rising = std::iter::successors(Some(4 * SHORT), |steps| steps.checked_mul(2));
        rising.try_for_each(|steps| {
            apply(state, &exact::TABLE, steps)?;
            apply(state, &exact::SEARCH, steps / 2)?;
            apply(state, &exact::CASEWORK, steps / 2)?;
            apply(state, &terms::FLIPS, steps >> 12)
        })
    },
};

/// Goes through the techniques, until the question is settled.
pub fn run(state: &mut State, effort: Effort) -> Result<()> {
    state.effort = effort;
    let most = if effort <= Short { SHORT } else { u64::MAX };
    let mut rows = ORDER.iter().filter(|row| row.1 <= effort);
    rows.try_for_each(|(technique, _, steps)| apply(state, technique, most.min(*steps)))
}

/// Looks for the lower bounds that have witnesses.
pub fn find_witnesses(state: &mut State) -> Result<()> {
    let is_wanted = state.part.is_none();
    let mut rows = ORDER.iter().filter(|row| is_wanted && row.0.only_bounds);
    rows.try_for_each(|(technique, _, steps)| apply(state, technique, *steps))
}

fn apply(state: &mut State, technique: &Technique, steps: u64) -> Result<()> {
    if state.is_settled() || state.finished.contains(&technique.activity) {
        return Ok(());
    }
    let patience = if state.effort == Endless && steps >= SHORT {
        PATIENCE
    } else {
        1
    };
    match (technique.cost)(state) {
        Cost::Steps(needed) if needed / patience <= steps => {
            state.finished.push(technique.activity)
        }
        Cost::Open => {}
        _ => return Ok(()),
    }
    state.report(technique.activity);
    (technique.improve)(state, steps)
}

/// Pursues the state's question by the method that it names.
pub fn run_as_asked(state: &mut State) -> Result<()> {
    let (question, patient) = (state.question, state.is_patient());
    let allowed = |ordinary| if patient { u64::MAX } else { ordinary };
    let longer = "give timeout = SECONDS to search that long";
    state.note = Some(match patient {
        true => "the tensor is too large for an exact method".into(),
        false => format!("the tensor is too large for an exact method; {longer}"),
    });
    apply(state, &exact::ONE_TERM, u64::MAX)?;
    match question.method {
        Method::Auto | Method::Search if question.shard.is_some() => {
            exact::search_shard(state, question.timeout.map_or(PATIENT, |_| u64::MAX))?;
            find_witnesses(state)
        }
        Method::Auto => {
            let effort = match question.timeout {
                Some(_) => Endless,
                None if patient => Patient,
                None => Ordinary,
            };
            run(state, effort)?;
            state.note = why_no_search(state).or(state.note.take());
            Ok(())
        }
        Method::Flip => {
            find_witnesses(state)?;
            state.note = Some(format!(
                "a random search by flips found no shorter scheme; {longer}"
            ));
            apply(state, &terms::FLIPS, allowed(LONG_WALK))
        }
        Method::Table => {
            // Short terms tell the table where to stop, and which of its entries are exact.
            let finds_terms = |row: &&(Technique, Effort, u64)| {
                row.1 <= Brief && !row.0.only_bounds && row.0.activity != exact::SEARCH.activity
            };
            state.effort = Brief;
            for (technique, _, steps) in ORDER.iter().filter(finds_terms) {
                apply(state, technique, *steps)?;
            }
            state.note = Some(format!(
                "the table proves no higher bound in its usual time; {longer}"
            ));
            exact::fill_table(state, allowed(ORDINARY))?;
            find_witnesses(state)
        }
        method => {
            exact::narrow(state, method, allowed(REQUESTED))?;
            if method == Method::Casework && state.goal() > casework::MOST_TERMS {
                state.note = Some(format!(
                    "the casework ends at {} terms; leave out `method` to let alg try other methods",
                    casework::MOST_TERMS
                ));
            }
            find_witnesses(state)
        }
    }
}

/// The note for a question that no timeout would help.
fn why_no_search(state: &State) -> Option<String> {
    let (field, within) = (state.field(), state.question.within);
    if matches!((terms::LIFTED_FLIPS.cost)(state), Cost::Open) {
        return None;
    }
    let is_small = field.word_order().is_some_and(|order| order <= 256);
    (within != Within::Base || !is_small && !exact::casework_applies(state)).then(|| {
        format!(
            "no exact method applies over {}, so a longer timeout will not help; over a small field such as GF(2), alg can search exhaustively",
            within.describe(field)
        )
    })
}
