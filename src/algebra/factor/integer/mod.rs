//! Factoring of integers: trial division, and then elliptic curves for a fixed amount of work.

mod curves;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::algebra::integers;
use crate::control::{Result, error, interrupt};

const SIEVED: usize = 1 << 20;
/// The products of words that one number is worth, which take a second or two.
const EFFORT: u64 = 3 << 28;

/// Whether a number below [`SIEVED`] is prime.
fn is_small_prime(n: usize) -> bool {
    static IS_ODD_PRIME: LazyLock<Vec<bool>> = LazyLock::new(|| {
        let mut table = vec![true; SIEVED / 2];
        table[0] = false;
        for p in (3..=SIEVED.isqrt()).step_by(2) {
            if table[p / 2] {
                table[p * p / 2..]
                    .iter_mut()
                    .step_by(p)
                    .for_each(|entry| *entry = false);
            }
        }
        table
    });
    n == 2 || (n % 2 == 1 && IS_ODD_PRIME[n / 2])
}

/// The rising prime factors of a positive number, with their multiplicities. They are prime in the
/// sense of [`integers::is_prime`], and a composite part that does not split is an error.
pub fn factor_integer(n: &BigUint) -> Result<Vec<(BigUint, usize)>> {
    factor_within(n, EFFORT)
}

fn factor_within(n: &BigUint, mut effort: u64) -> Result<Vec<(BigUint, usize)>> {
    let (mut rest, mut primes) = (n.clone(), BTreeMap::new());
    let bound = if n.bits() > 512 { SIEVED } else { 1 << 14 };
    for p in (2..bound).filter(|&p| is_small_prime(p)).map(|p| p as u64) {
        interrupt::poll();
        if rest.to_u64().is_some_and(|rest| rest < p * p) {
            break;
        }
        if (&rest % p).is_zero() {
            primes.insert(p.into(), remove_powers(&mut rest, &p.into()));
        } else if let Some(left) = effort.checked_sub(rest.bits() / 16) {
            effort = left;
        } else {
            break;
        }
    }
    let mut pending = Vec::from_iter((rest.bits() > 1).then_some(rest));
    while let Some(part) = pending.pop() {
        let is_in_reach = part.bits() <= curves::MOST_BITS;
        if is_in_reach && let Some((prime, exponent)) = integers::prime_power(&part) {
            *primes.entry(prime).or_default() += exponent;
        } else if is_in_reach && let Some(divisor) = curves::divisor(&part, &mut effort) {
            pending.extend([part / &divisor, divisor]);
        } else {
            let part = match part.bits() {
                ..=256 => {
                    format!("its divisor {part} is composite, but no factor of that was found")
                }
                bits if is_in_reach => format!(
                    "it has a composite divisor of {bits} bits, of which no factor was found"
                ),
                bits => format!("{bits} bits are left after its small factors"),
            };
            return Err(error!("this integer is too hard to factor: {part}";
                "alg can factor a number if all its prime factors but the largest have at most about 20 digits"));
        }
    }
    Ok(primes.into_iter().collect())
}

/// Divides by the highest power of `base` that it can, and gives its exponent.
fn remove_powers(n: &mut BigUint, base: &BigUint) -> usize {
    let divide = |n: &mut BigUint| {
        interrupt::poll();
        let (quotient, remainder) = n.div_rem(base);
        remainder.is_zero().then(|| *n = quotient).is_some()
    };
    if !divide(n) {
        return 0;
    }
    1 + 2 * remove_powers(n, &(base * base)) + usize::from(divide(n))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Random;

    #[test]
    fn planted_primes_are_found() {
        let mut random = Random::seeded(1);
        let sizes: [&[(u64, usize)]; 6] = [
            &[],
            &[(2, 37), (5, 6), (9, 1)],
            &[(15, 1), (15, 1), (15, 1)],
            &[(16, 2), (20, 3), (31, 1)],
            &[(32, 1), (33, 1)],
            &[(24, 1), (600, 1)],
        ];
        for sizes in sizes {
            let mut planted = BTreeMap::new();
            for &(bits, exponent) in sizes {
                let prime = std::iter::repeat_with(|| {
                    random.big_bits(bits - 1) + (BigUint::from(1u32) << (bits - 1))
                })
                .find(integers::is_prime);
                *planted.entry(prime.unwrap()).or_insert(0) += exponent;
            }
            let n = planted.iter().map(|(p, &k)| p.pow(k as u32)).product();
            assert_eq!(factor_integer(&n).unwrap(), Vec::from_iter(planted));
        }
    }

    #[test]
    fn cole_s_factors_of_the_67th_mersenne_number_are_found() {
        let factors = factor_integer(&((1u128 << 67) - 1).into()).unwrap();
        assert_eq!(
            factors,
            [193_707_721u64, 761_838_257_287].map(|p| (p.into(), 1))
        );
    }

    #[test]
    fn a_composite_that_does_not_split_is_an_error() {
        let n = BigUint::from((1u128 << 89) - 1) * ((1u128 << 107) - 1) * 12u32;
        assert!(
            factor_within(&n, 1 << 20)
                .unwrap_err()
                .to_string()
                .contains("too hard")
        );
    }
}
