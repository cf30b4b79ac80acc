//! Kernels in plain Rust, for every modulus and processor. Sums are reduced once, at their end.

use super::modulus::{Modulus, WideSum};
use crate::algebra::kernels::cpu::{for_speed, vectorised};
use crate::algebra::kernels::packed::{Microkernel, steps};
use crate::algebra::kernels::{Block, BlockMut, Sign, wide};

/// A sum of fewer than 2^32 products of half words, in a form that compilers vectorise.
#[derive(Clone, Copy, Default)]
struct HalfWordSum {
    wrapped: u64,
    upper_halves: u64,
}

impl HalfWordSum {
    const MAX_TERMS: usize = u32::MAX as usize;

    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        let product = u64::from(a as u32) * u64::from(b as u32);
        self.wrapped = self.wrapped.wrapping_add(product);
        self.upper_halves = self.upper_halves.wrapping_add(product >> 32);
    }

    #[inline(always)]
    fn reduce(self, modulus: Modulus) -> u64 {
        let lower_halves = self.wrapped.wrapping_sub(self.upper_halves << 32);
        modulus.reduce_wide((u128::from(self.upper_halves) << 32) + u128::from(lower_halves))
    }
}

#[inline]
pub fn dot(modulus: Modulus, a: &[u64], b: &[u64]) -> u64 {
    if modulus.is_half_word() && (32..=HalfWordSum::MAX_TERMS).contains(&a.len()) {
        return vectorised(
            #[inline(always)]
            || {
                let mut sum = HalfWordSum::default();
                a.iter().zip(b).for_each(|(&a, &b)| sum.add_product(a, b));
                sum.reduce(modulus)
            },
        );
    }
    // Four products of residues fit two words, and need not wait for the sum so far.
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sum = WideSum::default();
    for (a, b) in a_fours.iter().zip(b_fours) {
        sum.add(short_dot(a, b));
    }
    sum.add(short_dot(a_rest, b_rest));
    sum.reduce(modulus)
}

#[inline(always)]
fn short_dot(a: &[u64], b: &[u64]) -> u128 {
    let mut sum = 0;
    for (&a, &b) in a.iter().zip(b) {
        sum += wide::product(a, b);
    }
    sum
}

/// A band of rows is few enough for its cache lines to last from one column to the next.
const BAND: usize = 64;

/// A sum of at most [`BAND`] products of residues.
pub trait ShortSum: Copy + Default {
    fn add_product(&mut self, a: u64, b: u64);
    fn reduce(self, modulus: Modulus) -> u64;
}

impl ShortSum for WideSum {
    #[inline(always)]
    fn add_product(&mut self, a: u64, b: u64) {
        WideSum::add_product(self, a, b);
    }

    #[inline(always)]
    fn reduce(self, modulus: Modulus) -> u64 {
        WideSum::reduce(self, modulus)
    }
}

pub fn accumulate_row<S: ShortSum>(
    modulus: Modulus,
    target: &mut [u64],
    sign: Sign,
    weights: &[u64],
    rows: Block<u64>,
) {
    for_speed(
        #[inline(always)]
        move || {
            for band in steps(0..weights.len(), BAND) {
                let (weights, rows) = (&weights[band.clone()], rows.part(band, 0..target.len()));
                let (pairs, last) = target.as_chunks_mut::<2>();
                for (index, pair) in pairs.iter_mut().enumerate() {
                    accumulate_columns::<S, _>(modulus, pair, sign, weights, rows, 2 * index);
                }
                if let Some(last) = last.first_chunk_mut::<1>() {
                    accumulate_columns::<S, _>(modulus, last, sign, weights, rows, 2 * pairs.len());
                }
            }
        },
    );
}

#[inline(always)]
fn accumulate_columns<S: ShortSum, const WIDTH: usize>(
    modulus: Modulus,
    target: &mut [u64; WIDTH],
    sign: Sign,
    weights: &[u64],
    rows: Block<u64>,
    first: usize,
) {
    let mut sums = [S::default(); WIDTH];
    for (&weight, row) in weights.iter().zip(rows.each_row()) {
        for (sum, &entry) in sums.iter_mut().zip(&row[first..first + WIDTH]) {
            sum.add_product(weight, entry);
        }
    }
    for (entry, sum) in target.iter_mut().zip(sums) {
        *entry = modulus.add_signed(*entry, sign, sum.reduce(modulus));
    }
}

/// The product as inner products of rows with transposed columns.
#[derive(Clone, Copy)]
pub struct Portable(pub Modulus);

impl Microkernel for Portable {
    type Word = u64;
    const ROWS: usize = 4;
    const COLUMNS: usize = 8;
    const DEPTH: usize = 512;

    fn left_words(depth: usize) -> usize {
        depth
    }

    fn right_words(depth: usize) -> usize {
        depth
    }

    fn pack_left(self, rows: Block<u64>, panel: &mut [u64]) {
        for (row, packed) in rows.each_row().zip(panel.chunks_mut(rows.cols())) {
            packed.copy_from_slice(row);
        }
    }

    fn pack_right(self, columns: Block<u64>, panel: &mut [u64]) {
        for (term, row) in columns.each_row().enumerate() {
            for (column, &entry) in row.iter().enumerate() {
                panel[column * columns.rows() + term] = entry;
            }
        }
    }

    fn multiply(self, mut tile: BlockMut<u64>, sign: Sign, left: &[u64], right: &[u64]) {
        let depth = left.len() / Self::ROWS;
        for (index, column) in right.chunks(depth).take(tile.cols()).enumerate() {
            for (row, left) in left.chunks(depth).take(tile.rows()).enumerate() {
                let entry = &mut tile.row(row)[index];
                *entry = self.0.add_signed(*entry, sign, dot(self.0, left, column));
            }
        }
    }
}
