//! QQ. Its operations skip the gcd for integers, and otherwise take the smallest gcds that will do.

use std::borrow::Cow;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::{AnyField, Field, Scalar};
use crate::algebra::kernels::Block;
use crate::algebra::matrix::{Echelon, rational};
use crate::algebra::{Entries, Matrix, Univariate, integers};
use crate::control::{Random, interrupt};

/// The field of rational numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rationals;

impl Rationals {
    /// The fraction in lowest terms, for a denominator that is not zero.
    pub fn fraction(numerator: &BigInt, denominator: &BigInt) -> BigRational {
        let common = gcd(numerator, denominator) * denominator.signum();
        BigRational::new_raw(numerator / &common, denominator / &common)
    }

    /// The numerators over the least common denominator, and that denominator.
    pub fn cleared(fractions: &[BigRational]) -> (Vec<BigInt>, BigInt) {
        let mut common = BigInt::one();
        for fraction in fractions.iter().filter(|fraction| !fraction.is_integer()) {
            interrupt::poll();
            if !common.is_multiple_of(fraction.denom()) {
                common = integers::lcm(common.magnitude(), fraction.denom().magnitude()).into();
            }
        }
        let numerator = |fraction: &BigRational| match fraction.denom() {
            denominator if *denominator == common => fraction.numer().clone(),
            denominator => fraction.numer() * (&common / denominator),
        };
        (fractions.iter().map(numerator).collect(), common)
    }
}

fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    integers::gcd(a.magnitude(), b.magnitude()).into()
}

/// The numerator and denominator, if both are words.
#[inline]
fn words(a: &BigRational) -> Option<(i64, i64)> {
    Some((a.numer().to_i64()?, a.denom().to_i64()?))
}

fn word_gcd(any: i64, positive: i64) -> i64 {
    any.unsigned_abs().gcd(&positive.unsigned_abs()) as i64
}

fn wide_product(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

fn word_sum((a, b): (i64, i64), (c, d): (i64, i64)) -> BigRational {
    let common = word_gcd(b, d);
    let numerator = wide_product(a, d / common) + wide_product(c, b / common);
    let cancelled = word_gcd((numerator % i128::from(common)) as i64, common);
    let denominator = wide_product(b / common, d / cancelled);
    BigRational::new_raw(
        (numerator / i128::from(cancelled)).into(),
        denominator.into(),
    )
}

fn word_product((a, b): (i64, i64), (c, d): (i64, i64)) -> BigRational {
    let (left, right) = (word_gcd(a, d), word_gcd(c, b));
    let numerator = wide_product(a / left, c / right);
    BigRational::new_raw(numerator.into(), wide_product(b / right, d / left).into())
}

impl Field for Rationals {
    type Elem = BigRational;

    fn any(self) -> AnyField {
        AnyField::QQ
    }

    fn scalar(self, a: BigRational) -> Scalar {
        Scalar::Rational(a)
    }

    fn elem(self, a: &Scalar) -> BigRational {
        a.rational().clone()
    }

    fn view(self, entries: &Entries) -> Cow<'_, [BigRational]> {
        match entries {
            Entries::Rationals(rationals) => Cow::Borrowed(rationals),
            other => other.scalars().map(|scalar| self.elem(&scalar)).collect(),
        }
    }

    fn store(self, entries: Vec<BigRational>) -> Entries {
        Entries::Rationals(entries)
    }

    fn is_zero(self, a: &BigRational) -> bool {
        a.is_zero()
    }

    fn add(self, a: &BigRational, b: &BigRational) -> BigRational {
        interrupt::poll();
        if a.is_integer() && b.is_integer() {
            return BigRational::from_integer(a.numer() + b.numer());
        }
        if let (Some(a), Some(b)) = (words(a), words(b)) {
            return word_sum(a, b);
        }
        let common = gcd(a.denom(), b.denom());
        let a_rest = a.denom() / &common;
        let numerator = a.numer() * (b.denom() / &common) + b.numer() * &a_rest;
        let cancelled = gcd(&numerator, &common);
        BigRational::new_raw(numerator / &cancelled, a_rest * (b.denom() / cancelled))
    }

    fn neg(self, a: &BigRational) -> BigRational {
        -a
    }

    fn mul(self, a: &BigRational, b: &BigRational) -> BigRational {
        interrupt::poll();
        if a.is_integer() && b.is_integer() {
            return BigRational::from_integer(a.numer() * b.numer());
        }
        if let (Some(a), Some(b)) = (words(a), words(b)) {
            return word_product(a, b);
        }
        // `==` on fractions would divide.
        if (a.numer(), a.denom()) == (b.numer(), b.denom()) {
            return self.pow(a, 2);
        }
        let (left, right) = (gcd(a.numer(), b.denom()), gcd(b.numer(), a.denom()));
        let numerator = (a.numer() / &left) * (b.numer() / &right);
        BigRational::new_raw(numerator, (a.denom() / right) * (b.denom() / left))
    }

    fn inv(self, a: &BigRational) -> Option<BigRational> {
        (!a.is_zero()).then(|| a.recip())
    }

    fn integer(self, n: i64) -> BigRational {
        BigRational::from_integer(n.into())
    }

    fn big_integer(self, n: &BigInt) -> BigRational {
        BigRational::from_integer(n.clone())
    }

    fn nth(self, n: u64) -> BigRational {
        BigRational::from_integer(n.into())
    }

    fn random(self, random: &mut Random) -> BigRational {
        self.integer(random.bits(8) as i64 - 128)
    }

    fn is_one(self, a: &BigRational) -> bool {
        a.is_one()
    }

    fn rational(self, q: &BigRational) -> Option<BigRational> {
        Some(q.clone())
    }

    fn pow(self, a: &BigRational, exponent: u64) -> BigRational {
        BigRational::new_raw(Pow::pow(a.numer(), exponent), Pow::pow(a.denom(), exponent))
    }

    /// Passes over zeros, which would cost as much as other fractions.
    fn add_multiple(
        self,
        target: &mut [BigRational],
        factor: &BigRational,
        source: &[BigRational],
    ) {
        if factor.is_zero() {
            return;
        }
        for (target, source) in target.iter_mut().zip(source) {
            if !source.is_zero() {
                *target = self.add(target, &self.mul(factor, source));
            }
        }
    }

    /// Sums small integers in registers, and the rest over a common denominator, reduced once.
    fn dot(self, a: &[BigRational], b: &[BigRational]) -> BigRational {
        let (mut small, mut numerator, mut denominator) = (0i128, BigInt::zero(), BigInt::one());
        for (a, b) in a.iter().zip(b) {
            if let (Some((a, 1)), Some((b, 1))) = (words(a), words(b))
                && let Some(sum) = small.checked_add(wide_product(a, b))
            {
                small = sum;
            } else if a.is_integer() && b.is_integer() && denominator.is_one() {
                interrupt::poll();
                numerator += a.numer() * b.numer();
            } else if !a.is_zero() && !b.is_zero() {
                interrupt::poll();
                let (above, below) = (a.numer() * b.numer(), a.denom() * b.denom());
                if below == denominator {
                    numerator += above;
                } else {
                    let common = gcd(&denominator, &below);
                    let missing = below / &common;
                    numerator = numerator * &missing + above * (&denominator / common);
                    denominator *= missing;
                }
            }
        }
        if denominator.is_one() {
            BigRational::from_integer(numerator + small)
        } else {
            Self::fraction(&(numerator + &denominator * small), &denominator)
        }
    }

    fn matrix_product(self, a: Block<BigRational>, b: Block<BigRational>) -> Matrix<Self> {
        rational::product(a, b)
    }

    fn matrix_rank(self, a: Block<BigRational>) -> usize {
        rational::rank(a)
    }

    fn matrix_echelon(self, a: Block<BigRational>) -> Echelon<Self> {
        rational::echelon(a)
    }

    fn matrix_determinant(self, a: Block<BigRational>) -> BigRational {
        rational::determinant(a)
    }

    fn matrix_solve(self, a: Block<BigRational>, b: Block<BigRational>) -> Option<Matrix<Self>> {
        rational::solve(a, b)
    }

    fn matrix_charpoly(self, a: Block<BigRational>) -> Univariate<Self> {
        rational::charpoly(a)
    }
}
