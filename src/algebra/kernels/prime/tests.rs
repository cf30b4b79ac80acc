//! Every kernel that this processor can run, against arithmetic with `%`.

use super::*;
use crate::algebra::kernels::samples::{SHAPES, Samples};

/// The smallest and largest primes of each kernel's class, and some in common use.
const PRIMES: [u64; 14] = [
    2,
    3,
    4093,
    4099,
    65521,
    65537,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 32) + 15,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 61) - 1,
    (1 << 62) + 135,
    (1 << 63) - 25,
];

fn multiply_add(a: u64, b: u64, c: u64, prime: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(prime)) as u64
}

/// Runs `product` on random entries and on those that make its sums largest.
fn check_product(
    prime: u64,
    shapes: &[[usize; 3]],
    product: impl Fn(BlockMut<u64>, Sign, Block<u64>, Block<u64>),
) {
    let mut samples = Samples::new(prime);
    // The last two have the largest bytes, once centred, under the largest 16-bit prime.
    let extremes = [
        [prime - 1; 2],
        [prime / 2; 2],
        [32640 % prime, 32760 % prime],
        [32896 % prime, 32761 % prime],
    ];
    let cases = shapes.iter().map(|&shape| (shape, None));
    for (index, ([rows, inner, columns], fill)) in cases
        .chain(extremes.map(|fill| ([1, 1024, 2], Some(fill))))
        .enumerate()
    {
        let sign = [Sign::Plus, Sign::Minus][index % 2];
        let (left, right) = match fill {
            Some([a, b]) => (vec![a; rows * inner], vec![b; inner * columns]),
            None => (
                samples.below(prime, rows * inner),
                samples.below(prime, inner * columns),
            ),
        };
        // The target has a margin, which must come through untouched.
        let mut target = samples.below(prime, rows * (columns + 1));
        let mut expected = target.clone();
        for (place, &a) in left.iter().enumerate() {
            let a = if sign == Sign::Plus { a } else { prime - a };
            for column in 0..columns {
                let entry = &mut expected[place / inner * (columns + 1) + column];
                *entry = multiply_add(a, right[place % inner * columns + column], *entry, prime);
            }
        }
        let mut whole = BlockMut::new(&mut target, rows, columns + 1);
        let factors = (
            Block::new(&left, rows, inner),
            Block::new(&right, inner, columns),
        );
        product(whole.part(0..rows, 0..columns), sign, factors.0, factors.1);
        assert_eq!(target, expected, "{rows}×{inner}×{columns} modulo {prime}");
    }
}

fn check_kernel(prime: u64, kernel: impl Microkernel) {
    check_product(prime, &SHAPES, |target, sign, left, right| {
        packed::accumulate(kernel, target, sign, left, right);
    });
}

fn check_rows<S: portable::ShortSum>(prime: u64) {
    let modulus = Modulus::new(prime);
    check_product(prime, &SHAPES[..6], |mut target, sign, left, right| {
        for row in 0..left.rows() {
            portable::accumulate_row::<S>(modulus, target.row(row), sign, left.row(row), right);
        }
    });
}

#[test]
fn scalars_agree_with_division() {
    for prime in PRIMES {
        let modulus = Modulus::new(prime);
        let mut residues = Samples::new(prime).below(prime, 20);
        residues.extend([0, 1, prime / 2, prime - 1]);
        for &a in &residues {
            assert_eq!(
                modulus.inverse(a).map(|b| multiply_add(a, b, 0, prime)),
                (a != 0).then_some(1)
            );
            assert_eq!(modulus.div_rem(!a), (!a / prime, !a % prime));
            assert_eq!(modulus.reduce(!a), !a % prime);
            assert_eq!(
                modulus.reduce_signed(!a as i64),
                (!a as i64).rem_euclid(prime as i64) as u64
            );
            for &b in &residues {
                assert_eq!(modulus.mul(a, b), multiply_add(a, b, 0, prime));
                assert_eq!(modulus.add(a, b), multiply_add(1, a, b, prime));
                assert_eq!(modulus.sub(a, b), multiply_add(prime - 1, b, a, prime));
                let wide = !(u128::from(a) << 64 | u128::from(b));
                assert_eq!(
                    u128::from(modulus.reduce_wide(wide)),
                    wide % u128::from(prime)
                );
            }
        }
    }
}

#[test]
fn vectors_agree_with_division() {
    for prime in PRIMES {
        let (modulus, mut samples) = (Modulus::new(prime), Samples::new(prime));
        let random =
            [0, 1, 7, 8, 25, 47, 100].map(|length| [0, 1].map(|_| samples.below(prime, length)));
        for [a, b] in random
            .into_iter()
            .chain([[0, 1].map(|_| vec![prime - 1; 4200])])
        {
            let dot = a
                .iter()
                .zip(&b)
                .fold(0, |sum, (&a, &b)| multiply_add(a, b, sum, prime));
            assert_eq!(
                (modulus.dot(&a, &b), portable::dot(modulus, &a, &b)),
                (dot, dot)
            );
            let factor = b.first().copied().unwrap_or(1);
            let (mut scaled, mut sum) = (a.clone(), b.clone());
            modulus.scale(&mut scaled, factor);
            modulus.add_multiple(&mut sum, factor, &a);
            for index in 0..a.len() {
                assert_eq!(scaled[index], multiply_add(factor, a[index], 0, prime));
                assert_eq!(sum[index], multiply_add(factor, a[index], b[index], prime));
            }
        }
    }
}

#[test]
fn the_chosen_product_is_right() {
    for prime in PRIMES {
        check_product(prime, &SHAPES, |target, sign, left, right| {
            Modulus::new(prime).accumulate(target, sign, left, right);
        });
    }
}

#[test]
fn the_portable_kernels_are_right() {
    for prime in PRIMES {
        let modulus = Modulus::new(prime);
        check_kernel(prime, portable::Portable(modulus));
        check_kernel(prime, Winograd::<1>::new(modulus).unwrap());
        if let Some(kernel) = Winograd::<8>::new(modulus) {
            check_kernel(prime, kernel);
        }
        check_rows::<WideSum>(prime);
    }
}

#[test]
fn the_kernels_on_limbs_are_right() {
    for prime in [2, 65521, (1 << 31) - 1] {
        check_kernel(prime, Limbs::<1>::new(Modulus::new(prime)).unwrap());
        check_rows::<LimbSum>(prime);
    }
    for prime in [(1 << 31) + 11, (1 << 52) - 47] {
        check_kernel(prime, Limbs::<3>::new(Modulus::new(prime)).unwrap());
        check_rows::<LimbSum>(prime);
    }
    for prime in [(1 << 52) + 21, (1 << 61) - 1, (1 << 63) - 25] {
        check_kernel(prime, Limbs::<6>::new(Modulus::new(prime)).unwrap());
    }
}

#[cfg(target_arch = "x86_64")]
#[test]
fn the_short_kernels_are_right() {
    fn check(cpu: impl short::Pairs) {
        for prime in [2, 3, 4093] {
            check_kernel(prime, short::Short::<_, 2>::new(cpu, Modulus::new(prime)));
        }
        for prime in [4099, 65521] {
            check_kernel(prime, short::Short::<_, 1>::new(cpu, Modulus::new(prime)));
        }
    }
    Avx2::for_test("short").into_iter().for_each(check);
    Avx512::for_test("short").into_iter().for_each(check);
}

#[cfg(target_arch = "x86_64")]
#[test]
fn the_ifma_kernels_are_right() {
    if Avx512::for_test("IFMA").is_none() {
        return;
    }
    for prime in PRIMES {
        let lanes = Lanes::new(Modulus::new(prime)).unwrap();
        if lanes.is_narrow() {
            check_kernel(prime, ifma::Ifma::<1>(lanes.reducer()));
        } else {
            check_kernel(prime, ifma::Ifma::<3>(lanes.reducer()));
        }
    }
}

#[test]
fn strassen_is_right_at_odd_and_even_sides() {
    for prime in [2, 65521, (1 << 63) - 25] {
        let modulus = Modulus::new(prime);
        check_product(
            prime,
            &[[8, 8, 8], [16, 12, 20], [13, 15, 11], [14, 9, 23]],
            |target, sign, left, right| {
                Product {
                    modulus,
                    target,
                    sign,
                    left,
                    right,
                }
                .by(portable::Portable(modulus), 3);
            },
        );
    }
}

#[test]
fn transforms_multiply_as_the_schoolbook_does() {
    let mut samples = Samples::new(9);
    for prime in PRIMES {
        for (short, long) in [(1, 1), (3, 70), (128, 129), (130, 420), (20, 513)] {
            let drawn = [short, long].map(|length| samples.below(prime, length));
            for [a, b] in [drawn, [short, long].map(|length| vec![prime - 1; length])] {
                let mut expected = samples.below(prime, short + long - 1);
                let mut found = expected.clone();
                for (i, j) in (0..short).flat_map(|i| (0..long).map(move |j| (i, j))) {
                    expected[i + j] = multiply_add(a[i], b[j], expected[i + j], prime);
                }
                transform::convolve(Modulus::new(prime), &mut found, &a, &b);
                assert_eq!(found, expected, "modulo {prime}");
            }
        }
    }
}
