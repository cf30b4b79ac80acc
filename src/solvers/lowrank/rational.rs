//! Recovery over QQ, where the weights of the tests are huge: modulo word primes, and back.
//!
//! At a prime where the tests still hit, a solution has an image and that image is the solution there.
//! So one prime without a solution refutes them all, and no prime gives a misleading one.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::One;

use super::solution;
use crate::algebra::modular::{Residues, reconstruct_rational, working_primes};
use crate::algebra::{AnyField, Field, Rationals, Scalar, Tensor};
use crate::certificate::lowrank::Recovered;
use crate::construction::lowrank::RankTests;
use crate::control::{Monitor, Result, bail, interrupt};

pub(super) fn recover(
    tests: &RankTests,
    measurements: &[Scalar],
    advice: &[usize],
    monitor: &Monitor,
) -> Result<Recovered> {
    let mut residues = Residues::unknown(tests.shape().iter().product());
    let (mut used, mut next_attempt) = (0usize, 1);
    for field in working_primes() {
        monitor.check()?;
        let prime = field.modulus();
        let Ok(values) = field.any().convert_all(AnyField::QQ, measurements) else {
            continue;
        };
        let Some(image) = tests.modulo(prime)? else {
            continue;
        };
        let Some(tensor) = solution(&image, &values, advice, monitor)? else {
            return Ok(Recovered::Impossible { prime: Some(prime) });
        };
        residues.add_images(field, &tensor.entries(field));
        used += 1;
        if used < next_attempt {
            continue;
        }
        next_attempt = used + used.div_ceil(4);
        if let Some(entries) = fractions(&residues) {
            let guess = Tensor::new(Rationals, tests.shape().to_vec(), entries);
            if let Some(answer) = tests.confirm(&guess, measurements, advice)? {
                return Ok(Recovered::of(answer));
            }
        }
    }
    bail!("no prime that fits in a machine word was suitable")
}

/// A guess at the fractions with these residues. Entries tend to share their denominators, so each is
/// first tried as a short integer over the last one.
fn fractions(residues: &Residues) -> Option<Vec<BigRational>> {
    let modulus = BigInt::from(residues.modulus.clone());
    let short = modulus.bits() / 2;
    let mut denominator = BigInt::one();
    let fraction = |residue: &BigUint| {
        interrupt::poll();
        let scaled = BigInt::from(residue.clone()) * &denominator % &modulus;
        for numerator in [&scaled - &modulus, scaled] {
            if numerator.bits() < short {
                return Some(Rationals::fraction(&numerator, &denominator));
            }
        }
        let fraction = reconstruct_rational(residue, &residues.modulus)?;
        denominator = fraction.denom().clone();
        Some(fraction)
    };
    residues.values.iter().map(fraction).collect()
}
