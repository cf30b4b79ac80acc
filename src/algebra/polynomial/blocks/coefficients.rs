//! The plainest types in which sums of products of coefficients can be formed.

use std::mem::{replace, take};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::algebra::kernels::{WideSum, wide};
use crate::algebra::polynomial::cleared::Cleared;
use crate::algebra::{Field, PrimeField};
use crate::control::interrupt;

/// How a division ends.
pub enum Step<T> {
    Exact(T),
    Inexact,
    /// It must be done again in a wider type.
    Overflow,
}

pub trait Ring: Copy {
    type Factor: Clone;
    /// A sum while it is formed.
    type Sum: Clone;
    /// A finished sum.
    type Value;

    fn zero(self) -> Self::Sum;
    fn sum(value: Self::Value) -> Self::Sum;
    fn neg(self, a: &Self::Factor) -> Self::Factor;
    fn add_product(self, sum: &mut Self::Sum, a: &Self::Factor, b: &Self::Factor);
    /// Leaves zero in place of the sum, and gives its value unless that was zero too.
    fn take(self, sum: &mut Self::Sum) -> Option<Self::Value>;
    /// The quotient by a leading coefficient. A field is given the inverse of that instead.
    fn divide(self, value: Self::Value, leading: &Self::Factor) -> Step<Self::Factor>;
    /// The length of a value, if values can be of any length.
    fn words(_: &Self::Value) -> u64 {
        0
    }
}

/// Words, whose sums of products are known to fit two.
#[derive(Clone, Copy, Default)]
pub struct SmallIntegers {
    /// Larger coefficients of a quotient might not keep them so.
    largest_quotient: u64,
}

impl SmallIntegers {
    pub fn for_quotient(
        dividend: &Cleared,
        divisor: &Cleared,
    ) -> Option<(Self, Vec<i128>, Vec<i64>)> {
        let spare_bits = 126u64.checked_sub(divisor.total_bits())?.min(63);
        let ring = Self {
            largest_quotient: (1 << spare_bits) - 1,
        };
        let fits = |n: &BigInt| n.to_i128().filter(|_| n.bits() <= 126);
        Some((
            ring,
            dividend
                .numerators
                .iter()
                .map(fits)
                .collect::<Option<_>>()?,
            divisor.words()?,
        ))
    }
}

impl Ring for SmallIntegers {
    type Factor = i64;
    type Sum = i128;
    type Value = i128;

    fn zero(self) -> i128 {
        0
    }

    fn sum(value: i128) -> i128 {
        value
    }

    fn neg(self, a: &i64) -> i64 {
        -a
    }

    #[inline(always)]
    fn add_product(self, sum: &mut i128, a: &i64, b: &i64) {
        *sum += wide::signed_product(*a, *b);
    }

    #[inline]
    fn take(self, sum: &mut i128) -> Option<i128> {
        (*sum != 0).then(|| take(sum))
    }

    fn divide(self, value: i128, leading: &i64) -> Step<i64> {
        match value.div_rem(&i128::from(*leading)) {
            (quotient, 0) if quotient.unsigned_abs() <= self.largest_quotient.into() => {
                Step::Exact(quotient as i64)
            }
            (_, 0) => Step::Overflow,
            _ => Step::Inexact,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Integers;

impl Ring for Integers {
    type Factor = BigInt;
    type Sum = BigInt;
    type Value = BigInt;

    fn zero(self) -> BigInt {
        BigInt::ZERO
    }

    fn sum(value: BigInt) -> BigInt {
        value
    }

    fn neg(self, a: &BigInt) -> BigInt {
        -a
    }

    fn add_product(self, sum: &mut BigInt, a: &BigInt, b: &BigInt) {
        interrupt::poll();
        *sum += a * b;
    }

    fn take(self, sum: &mut BigInt) -> Option<BigInt> {
        (!sum.is_zero()).then(|| take(sum))
    }

    fn divide(self, value: BigInt, leading: &BigInt) -> Step<BigInt> {
        match value.div_rem(leading) {
            (quotient, remainder) if remainder.is_zero() => Step::Exact(quotient),
            _ => Step::Inexact,
        }
    }

    fn words(value: &BigInt) -> u64 {
        value.bits() / 64
    }
}

/// Residues modulo a word, whose sums are reduced once.
#[derive(Clone, Copy)]
pub struct Residues(pub PrimeField);

impl Ring for Residues {
    type Factor = u64;
    type Sum = WideSum;
    type Value = u64;

    fn zero(self) -> WideSum {
        WideSum::default()
    }

    fn sum(value: u64) -> WideSum {
        let mut sum = WideSum::default();
        sum.add(value.into());
        sum
    }

    fn neg(self, a: &u64) -> u64 {
        self.0.neg(a)
    }

    #[inline(always)]
    fn add_product(self, sum: &mut WideSum, a: &u64, b: &u64) {
        sum.add_product(*a, *b);
    }

    #[inline]
    fn take(self, sum: &mut WideSum) -> Option<u64> {
        Some(self.0.reduce_sum(take(sum))).filter(|&residue| residue != 0)
    }

    fn divide(self, value: u64, inverse: &u64) -> Step<u64> {
        Step::Exact(self.0.mul(&value, inverse))
    }
}

/// The elements of any field, as they are.
#[derive(Clone, Copy)]
pub struct Elements<F>(pub F);

impl<F: Field> Ring for Elements<F> {
    type Factor = F::Elem;
    type Sum = F::Elem;
    type Value = F::Elem;

    fn zero(self) -> F::Elem {
        self.0.zero()
    }

    fn sum(value: F::Elem) -> F::Elem {
        value
    }

    fn neg(self, a: &F::Elem) -> F::Elem {
        self.0.neg(a)
    }

    #[inline]
    fn add_product(self, sum: &mut F::Elem, a: &F::Elem, b: &F::Elem) {
        *sum = self.0.add(sum, &self.0.mul(a, b));
    }

    fn take(self, sum: &mut F::Elem) -> Option<F::Elem> {
        (!self.0.is_zero(sum)).then(|| replace(sum, self.0.zero()))
    }

    fn divide(self, value: F::Elem, inverse: &F::Elem) -> Step<F::Elem> {
        Step::Exact(self.0.mul(&value, inverse))
    }
}
