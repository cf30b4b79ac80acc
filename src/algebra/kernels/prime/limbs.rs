//! The product for WebAssembly, whose vectors multiply half words and which has no full product of
//! words.
//!
//! Each residue is cut into limbs. By Karatsuba's identity, an inner product of residues is a
//! combination of those of a few planes: the limbs in one place, or their sums over two places. The
//! terms of a plane are paired as in `winograd`.

use std::array::from_fn;

use super::modulus::{Modulus, WideSum};
use super::portable::ShortSum;
use crate::algebra::kernels::packed::Microkernel;
use crate::algebra::kernels::{Block, BlockMut, Sign, for_speed};

/// A sum of four limbs has 28 bits, so a word holds 256 products of such sums.
const LIMB_BITS: u32 = 26;
/// Up to this modulus a residue is its own limb, since the sum of two fits a half word.
const WHOLE_UP_TO: u64 = 1 << 31;
/// The two places of each plane. Residues of n limbs need the first n·(n + 1)/2.
const PLACES: [[u32; 2]; 6] = [[0, 0], [1, 1], [0, 1], [2, 2], [0, 2], [1, 2]];
/// How many terms are taken at once. The first four pair with the others.
const GROUP: usize = 8;

/// The kernel for residues of one, two or three limbs, which make 1, 3 or 6 planes.
#[derive(Clone, Copy)]
pub struct Limbs<const PLANES: usize> {
    modulus: Modulus,
    /// The coefficient of each plane in the combination.
    weights: [u64; PLANES],
}

impl<const PLANES: usize> Limbs<PLANES> {
    pub fn new(modulus: Modulus) -> Option<Self> {
        let count = match modulus.value() {
            ..=WHOLE_UP_TO => 1,
            long => long.ilog2() / LIMB_BITS + 1,
        };
        let power = |place: u32| modulus.reduce_wide(1 << (LIMB_BITS * place));
        let weight = |[i, j]: [u32; 2]| {
            let crossed = (0..count).filter(|&other| i == j && other != i);
            crossed.fold(power(i + j), |sum, other| {
                modulus.sub(sum, power(i + other))
            })
        };
        (count * (count + 1) / 2 == PLANES as u32).then(|| Self {
            modulus,
            weights: from_fn(|plane| weight(PLACES[plane])),
        })
    }

    /// Writes each group's planes, and after them the sum of each pair's product.
    fn pack(self, mut entries: impl Iterator<Item = u64>, packed: &mut [u32]) {
        let groups = packed
            .as_chunks_mut::<GROUP>()
            .0
            .as_chunks_mut::<PLANES>()
            .0;
        let (own, groups) = groups.split_last_mut().expect("there is room for the sum");
        for_speed(
            #[inline(always)]
            move || {
                let mut sum = WideSum::default();
                for planes in groups {
                    let mut terms = [0; GROUP];
                    for (at, term) in entries.by_ref().take(GROUP).enumerate() {
                        terms[at] = term;
                    }
                    for at in 0..GROUP / 2 {
                        sum.add_product(terms[at], terms[at + GROUP / 2]);
                    }
                    for (plane, [i, j]) in planes.iter_mut().zip(PLACES) {
                        for (entry, &term) in plane.iter_mut().zip(&terms) {
                            *entry =
                                Self::limb(term, i) + if i == j { 0 } else { Self::limb(term, j) };
                        }
                    }
                }
                let sum = sum.reduce(self.modulus);
                own[0][..2].copy_from_slice(&[sum as u32, (sum >> 32) as u32]);
            },
        );
    }

    #[inline(always)]
    fn limb(residue: u64, place: u32) -> u32 {
        match PLANES {
            1 => residue as u32,
            _ => (residue >> (LIMB_BITS * place)) as u32 % (1 << LIMB_BITS),
        }
    }

    #[inline(always)]
    fn dot(self, row: &[u32], column: &[u32]) -> u64 {
        let ((a, own), (b, other)) = (Self::unpack(row), Self::unpack(column));
        let mut sums = [Crossed::default(); PLANES];
        for (a, b) in a.iter().zip(b) {
            for plane in 0..PLANES {
                sums[plane].add(&a[plane], &b[plane]);
            }
        }
        let mut sum = WideSum::default();
        if PLANES == 1 {
            sum.add(sums[0].total());
        } else {
            for (crossed, &weight) in sums.iter().zip(&self.weights) {
                sum.add_product(crossed.lower_word(), weight);
            }
        }
        let modulus = self.modulus;
        modulus.sub(sum.reduce(modulus), modulus.add(own, other))
    }

    #[inline(always)]
    fn unpack(packed: &[u32]) -> (&[[[u32; GROUP]; PLANES]], u64) {
        let groups = packed.as_chunks::<GROUP>().0.as_chunks::<PLANES>().0;
        let (own, groups) = groups.split_last().expect("the sum is there");
        (groups, u64::from(own[0][0]) | u64::from(own[0][1]) << 32)
    }
}

/// A sum of products (a₀ + b₁)·(a₁ + b₀), in two lanes.
#[derive(Clone, Copy, Default)]
struct Crossed {
    wrapped: [u64; 2],
    /// Only a sum that can pass a word needs these. For the others, the compiler drops them.
    upper_halves: [u64; 2],
}

impl Crossed {
    #[cfg(target_feature = "simd128")]
    #[allow(unsafe_code, reason = "arrays are read as vectors")]
    #[inline(always)]
    fn add(&mut self, a: &[u32; GROUP], b: &[u32; GROUP]) {
        use std::arch::wasm32::*;
        // SAFETY: the sizes agree, and any bits are a valid vector.
        let [a0, a1, b0, b1]: [v128; 4] = unsafe { std::mem::transmute([*a, *b]) };
        let (x, y) = (u32x4_add(a0, b1), u32x4_add(a1, b0));
        let (first, second) = (u64x2_extmul_low_u32x4(x, y), u64x2_extmul_high_u32x4(x, y));
        let plus = |[left, right]: [u64; 2], first, second| {
            let sum = u64x2_add(u64x2(left, right), u64x2_add(first, second));
            [u64x2_extract_lane::<0>(sum), u64x2_extract_lane::<1>(sum)]
        };
        self.wrapped = plus(self.wrapped, first, second);
        self.upper_halves = plus(
            self.upper_halves,
            u64x2_shr(first, 32),
            u64x2_shr(second, 32),
        );
    }

    #[cfg(not(target_feature = "simd128"))]
    #[inline(always)]
    fn add(&mut self, a: &[u32; GROUP], b: &[u32; GROUP]) {
        for (i, j) in (0..GROUP / 2).zip(GROUP / 2..) {
            let product = u64::from(a[i] + b[j]) * u64::from(a[j] + b[i]);
            self.wrapped[i % 2] = self.wrapped[i % 2].wrapping_add(product);
            self.upper_halves[i % 2] += product >> 32;
        }
    }

    #[inline(always)]
    fn lower_word(self) -> u64 {
        self.wrapped[0].wrapping_add(self.wrapped[1])
    }

    #[inline(always)]
    fn total(self) -> u128 {
        let upper = u128::from(self.upper_halves[0] + self.upper_halves[1]) << 32;
        upper + u128::from(self.lower_word().wrapping_sub(upper as u64))
    }
}

/// The three planes of a sum of products of residues of two limbs. Nothing is carried until its end.
#[derive(Clone, Copy, Default)]
pub struct LimbSum([u64; 3]);

impl LimbSum {
    pub const LARGEST_MODULUS: u64 = 1 << (2 * LIMB_BITS);
}

impl ShortSum for LimbSum {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        let (a0, a1) = (a % (1 << LIMB_BITS), a >> LIMB_BITS);
        let (b0, b1) = (b % (1 << LIMB_BITS), b >> LIMB_BITS);
        self.0[0] += a0 * b0;
        self.0[1] += a1 * b1;
        self.0[2] += (a0 + a1) * (b0 + b1);
    }

    #[inline(always)]
    fn reduce(self, modulus: Modulus) -> u64 {
        let [low, high, both] = self.0;
        let upper = (u128::from(high) << LIMB_BITS) + u128::from(both - low - high);
        // The sum is below 2^64 times the modulus.
        modulus.divide((upper << LIMB_BITS) + u128::from(low)).1
    }
}

impl<const PLANES: usize> Microkernel for Limbs<PLANES> {
    type Word = u32;
    const ROWS: usize = 4;
    const COLUMNS: usize = 8;
    const DEPTH: usize = 512;

    fn left_words(depth: usize) -> usize {
        (depth.div_ceil(GROUP) + 1) * GROUP * PLANES
    }

    fn right_words(depth: usize) -> usize {
        Self::left_words(depth)
    }

    fn pack_left(self, rows: Block<u64>, panel: &mut [u32]) {
        let packed = panel.chunks_mut(Self::left_words(rows.cols()));
        for (row, packed) in rows.each_row().zip(packed) {
            self.pack(row.iter().copied(), packed);
        }
    }

    fn pack_right(self, columns: Block<u64>, panel: &mut [u32]) {
        let packed = panel.chunks_mut(Self::right_words(columns.rows()));
        for (j, packed) in (0..columns.cols()).zip(packed) {
            self.pack(columns.each_row().map(|row| row[j]), packed);
        }
    }

    fn multiply(self, mut tile: BlockMut<u64>, sign: Sign, left: &[u32], right: &[u32]) {
        let words = left.len() / Self::ROWS;
        for_speed(
            #[inline(always)]
            move || {
                for (j, column) in right.chunks(words).take(tile.cols()).enumerate() {
                    for (i, row) in left.chunks(words).take(tile.rows()).enumerate() {
                        let entry = &mut tile.row(i)[j];
                        *entry = self.modulus.add_signed(*entry, sign, self.dot(row, column));
                    }
                }
            },
        );
    }
}
