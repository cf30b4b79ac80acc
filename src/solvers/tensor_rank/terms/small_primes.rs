//! For a core whose entries are small fractions: finds terms modulo small primes, and brings them
//! to the core's own field.

use num_bigint::BigUint;

use crate::algebra::modular::reconstruct_rational;
use crate::algebra::{AnyField, Field, PrimeField, Scalar, Tensor};
use crate::certificate::tensor_rank::Terms;
use crate::control::Result;
use crate::solvers::tensor_rank::schedule::{self, Effort};
use crate::solvers::tensor_rank::state::State;
use crate::solvers::tensor_rank::technique::{Cost, Technique};
use crate::solvers::tensor_rank::{Question, lift};

pub const SMALL_PRIMES: Technique = Technique {
    activity: "schemes modulo small primes",
    only_bounds: false,
    cost: |state| {
        // Lifting solves a system with an equation for each cell and an unknown for each entry.
        let (core, is_tiny) = (
            &state.core.tensor,
            matches!(state.field().word_order(), Some(2 | 3)),
        );
        Cost::product([
            core.entry_count(),
            core.shape().iter().sum(),
            state.upper(),
            1 << 7,
        ])
        .when(!is_tiny && !core.has_wildcards())
    },
    improve: |state, _| improve(state),
};

fn improve(state: &mut State) -> Result<()> {
    let (field, shape) = (state.field(), state.core.tensor.shape().to_vec());
    let entries: Option<Vec<Scalar>> = state
        .core
        .tensor
        .storage()
        .scalars()
        .map(|entry| as_fraction(field, &entry))
        .collect();
    let Some(rational) = entries.map(|entries| Tensor::new(AnyField::QQ, shape, entries)) else {
        return Ok(());
    };
    for prime in [2, 3, 5, 7].into_iter().filter_map(PrimeField::new) {
        // Without flips, only a search with no term to spare is quick enough.
        let fewest = state.core.indices[state.longest_axis()].len();
        let rank = (prime.modulus() > 3).then_some(fewest);
        let hopeless = rank.is_some_and(|rank| rank < state.bound.value);
        let wanted = !state.is_settled() && !hopeless && prime.any() != field;
        let (true, Ok(reduced)) = (wanted, rational.over(prime.any())) else {
            continue;
        };
        state.report(&format!("looking for a scheme over {}", prime.any()));
        let (terms, _) = state.subquestion(
            &reduced,
            &Question {
                rank,
                ..Question::default()
            },
            |state| schedule::run(state, Effort::Brief),
        )?;
        let Some(terms) = terms
            .map(|sum| sum.terms)
            .filter(|terms| terms.len() < state.upper())
        else {
            continue;
        };
        offer_lifted(state, prime, terms, &rational)?;
    }
    Ok(())
}

/// Brings terms modulo a prime to the state's field if it can, by way of the core over QQ.
pub fn offer_lifted(
    state: &mut State,
    prime: PrimeField,
    terms: Terms,
    rational: &Tensor,
) -> Result<()> {
    let field = state.field();
    let (from, terms) = match field.extends(prime.any()) {
        true => (prime.any(), Some(terms)),
        false => (
            AnyField::QQ,
            lift::hensel(prime, &terms, rational, &state.context.monitor)?,
        ),
    };
    let convert = |terms: Terms| lift::map_entries(&terms, |entry| field.convert(from, entry).ok());
    state.offer_terms(terms.and_then(convert));
    Ok(())
}

/// A small fraction that maps to this element, if it lies in the prime field.
fn as_fraction(field: AnyField, entry: &Scalar) -> Option<Scalar> {
    let Some(number) = field.index(entry) else {
        return AnyField::QQ.convert(field, entry).ok();
    };
    let characteristic: &BigUint = field.characteristic();
    let small = (0..=2)
        .flat_map(|n| [n, -n])
        .find(|&n| field.integer(n) == *entry)
        .map(|n| AnyField::QQ.integer(n));
    small.or_else(|| {
        (number < *characteristic)
            .then(|| reconstruct_rational(&number, characteristic))?
            .map(Scalar::Rational)
    })
}
