//! Hensel lifting of a scheme from GF(p) to QQ (as in Kauers and Moosbauer, "Flip graphs for matrix
//! multiplication").
//!
//! A solution modulo p^k is corrected to one modulo p^(k+1) by a linear system modulo p, whose
//! matrix is the same at every step. Unknowns that it leaves free keep their values. The digits
//! are then read as fractions, and tested exactly. Any of these steps can fail.

mod jacobian;

use std::cmp::Reverse;
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Question, answer, baseline, checked};
use crate::algebra::modular::reconstruct_rational;
use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, PrimeField, Scalar, Tensor};
use crate::certificate::tensor_rank::{Status, TensorRank, Terms, check_terms};
use crate::control::{Context, Monitor, Result, bail, ensure, interrupt};
use jacobian::Jacobian;
pub(super) use jacobian::fits_modulo_two;

/// Takes the terms of a result over GF(p) to QQ, or answers "unknown".
///
/// The tensor over QQ is `to`, and by default has the integers nearest to zero as its entries.
pub fn lift(
    result: &TensorRank,
    to: Option<Rc<Tensor>>,
    context: &mut Context,
) -> Result<TensorRank> {
    let (source, field) = (&result.tensor, result.tensor.field());
    let Some(prime) = field.word_order().and_then(PrimeField::new) else {
        bail!("lifting needs a scheme over GF(p) for a prime below 2^63, not over {field}")
    };
    let Some(terms) = result.terms() else {
        bail!("this result has no terms to lift")
    };
    let nearest = || {
        Tensor::new(
            AnyField::QQ,
            source.shape().to_vec(),
            source
                .storage()
                .scalars()
                .map(|entry| AnyField::QQ.integer(prime.centred(entry.word())))
                .collect(),
        )
    };
    let target = to.unwrap_or_else(|| Rc::new(nearest()));
    ensure!(
        !source.has_wildcards(),
        "lifting needs every entry, but some are wildcards";
        "fill them in first, as in T = expand(r), and lift decompose(T, start = r.terms)"
    );
    target.require_known()?;
    ensure!(
        target.field() == AnyField::QQ,
        "a scheme is lifted to a tensor over QQ, not over {}",
        target.field()
    );
    ensure!(
        target.shape() == source.shape(),
        "the scheme has the shape {}, not {}",
        shape_text(source.shape()),
        shape_text(target.shape())
    );
    check_terms(&*target.over(field)?, terms, &context.monitor)
        .map_err(|error| error.within(format!("over {field}")))?;
    let lifted = hensel(prime, terms, &target, &context.monitor)?;
    let mut answer = answer::bounds_only(
        target,
        &Question {
            rank: Some(terms.len()),
            start: lifted,
            ..Question::default()
        },
        &mut context.fork(),
    )?;
    if answer.status() == Status::Unknown {
        answer.note = Some(format!(
            "this scheme could not be lifted, but a different one with {} terms might work",
            terms.len()
        ));
    }
    checked(answer)
}

/// Terms of a tensor over QQ that reduce to the given ones, if they are found.
pub(super) fn hensel(
    prime: PrimeField,
    terms: &Terms,
    target: &Tensor,
    monitor: &Monitor,
) -> Result<Option<Terms>> {
    let scheme =
        map_entries(terms, |entry| Some(prime.centred(entry.word()).into())).unwrap_or_default();
    let mut places = Vec::new();
    for term in 0..terms.len() {
        for (axis, &length) in target.shape().iter().enumerate() {
            places.extend((0..length).map(|index| [term, axis, index]));
        }
    }
    // The unknowns that come last keep their values. Changing zeros last gives the sparsest lift,
    // often with signs alone. Where the first entries of one axis determine all others, as the
    // points of an interpolation do, keeping those gives a rational one.
    let is_zero = |[term, axis, index]: [usize; 3]| scheme[term][axis][index] == 0;
    let mut orders = vec![places; 2 + target.order().min(3)];
    for (number, places) in orders.iter_mut().enumerate() {
        match number.checked_sub(2) {
            None => places.sort_by_key(|&place| is_zero(place) == (number == 0)),
            Some(kept) => places.sort_by_key(|&[_, axis, index]| (axis == kept, Reverse(index))),
        }
    }
    for places in orders {
        match correct(prime, scheme.clone(), &places, target, monitor)? {
            Attempt::Fractions(terms) if check_terms(target, &terms, monitor).is_ok() => {
                return Ok(Some(baseline::tidy(AnyField::QQ, terms)));
            }
            Attempt::Hopeless => break,
            _ => {}
        }
    }
    monitor.check().map(|()| None)
}

enum Attempt {
    Fractions(Terms),
    Failed,
    /// There is no solution modulo p², whichever unknowns change.
    Hopeless,
}

/// Adds digits while they fit a word, at the earliest places that serve, and reads them as fractions.
fn correct(
    prime: PrimeField,
    mut scheme: Scheme,
    places: &[[usize; 3]],
    target: &Tensor,
    monitor: &Monitor,
) -> Result<Attempt> {
    let p = i128::from(prime.modulus());
    let derivative = |&[term, axis, index]: &[usize; 3]| {
        let mut vectors = scheme[term].clone();
        vectors[axis].fill(0);
        vectors[axis][index] = 1;
        outer_product(vectors.iter(), p)
    };
    let jacobian = Jacobian::new(prime, target.entry_count(), places.iter().map(derivative))?;
    let mut modulus = p;
    while modulus * p < 1 << 62 {
        monitor.check()?;
        let digit = |error: i128| (error / modulus) as u64;
        let errors = errors(&scheme, target, modulus * p);
        let Some(digits) =
            errors.and_then(|errors| jacobian.solve(errors.into_iter().map(digit).collect()))
        else {
            return Ok(if modulus == p {
                Attempt::Hopeless
            } else {
                Attempt::Failed
            });
        };
        for (&[term, axis, index], digit) in places.iter().zip(digits) {
            scheme[term][axis][index] += modulus * i128::from(digit);
        }
        modulus *= p;
    }
    let natural = |number: i128| BigUint::from(number as u64);
    let fractions = map_entries(&scheme, |entry| {
        reconstruct_rational(&natural(entry.rem_euclid(modulus)), &natural(modulus))
            .map(Scalar::Rational)
    });
    Ok(fractions.map_or(Attempt::Failed, Attempt::Fractions))
}

/// Terms with each entry replaced by its image, if all have one.
pub(super) fn map_entries<A, B>(
    terms: &[Vec<Vec<A>>],
    image: impl Fn(&A) -> Option<B>,
) -> Option<Vec<Vec<Vec<B>>>> {
    let vector = |vector: &Vec<A>| vector.iter().map(&image).collect();
    terms
        .iter()
        .map(|term| term.iter().map(vector).collect())
        .collect()
}

type Scheme = Vec<Vec<Vec<i128>>>;

/// The non-zero cells of an outer product, with their entries modulo a number.
fn outer_product<'a>(
    vectors: impl Iterator<Item = &'a Vec<i128>>,
    modulus: i128,
) -> Vec<(usize, i128)> {
    interrupt::poll();
    vectors.fold(vec![(0, 1)], |cells, vector| {
        let nonzero = || vector.iter().enumerate().filter(|&(_, &entry)| entry != 0);
        cells
            .iter()
            .flat_map(|&(at, product)| {
                nonzero().map(move |(index, entry)| {
                    (
                        at * vector.len() + index,
                        (product * entry).rem_euclid(modulus),
                    )
                })
            })
            .collect()
    })
}

/// The tensor minus the scheme, modulo a number.
fn errors(scheme: &Scheme, target: &Tensor, modulus: i128) -> Option<Vec<i128>> {
    let big = BigInt::from(modulus);
    let residue = |entry: &BigRational| {
        if let (true, Some(integer)) = (entry.is_integer(), entry.numer().to_i128()) {
            return Some(integer.rem_euclid(modulus));
        }
        (entry.numer() * entry.denom().modinv(&big)?)
            .mod_floor(&big)
            .to_i128()
    };
    let mut errors: Vec<i128> = target
        .storage()
        .scalars()
        .map(|entry| residue(entry.rational()))
        .collect::<Option<_>>()?;
    for (at, product) in scheme
        .iter()
        .flat_map(|term| outer_product(term.iter(), modulus))
    {
        errors[at] = (errors[at] - product).rem_euclid(modulus);
    }
    Some(errors)
}
