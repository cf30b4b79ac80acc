//! The portable product over GF(2), which looks sums of rows up in tables: the method of the Four
//! Russians (Albrecht, Bard and Hart, "Efficient multiplication of dense matrices over GF(2)").

use super::add;
use crate::algebra::kernels::cpu::vectorised;
use crate::algebra::kernels::packed::steps;
use crate::algebra::kernels::{Block, BlockMut};

const LINE: usize = 8;

/// The part of a row that fills a cache line.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct Line([u64; LINE]);

impl Line {
    /// The words from `first` on, with zeros for those that are missing.
    #[inline(always)]
    fn of(row: &[u64], first: usize) -> Self {
        let words = row.get(first..).unwrap_or_default();
        Self(match words.first_chunk() {
            Some(&whole) => whole,
            None => std::array::from_fn(|word| words.get(word).copied().unwrap_or(0)),
        })
    }

    #[inline(always)]
    fn plus(mut self, other: &Self) -> Self {
        for word in 0..LINE {
            self.0[word] ^= other.0[word];
        }
        self
    }
}

/// Does the work of [`super::product::add_selected`].
pub fn add_selected(target: BlockMut<u64>, selectors: Block<u64>, sources: &[&[u64]]) {
    vectorised(
        #[inline(always)]
        || match target.rows() {
            ..1024 => look_up::<4, 16, 16>(target, selectors, sources),
            _ => look_up::<8, 256, 8>(target, selectors, sources),
        },
    );
}

/// Uses `COUNT` tables for a word of selectors, each of the `SIZE` sums of `BITS` sources.
#[inline(always)]
fn look_up<const BITS: usize, const SIZE: usize, const COUNT: usize>(
    mut target: BlockMut<u64>,
    selectors: Block<u64>,
    sources: &[&[u64]],
) {
    let mut tables = vec![[Line::default(); SIZE]; COUNT];
    let tables = &mut tables[..COUNT];
    let mut sums = vec![Line::default(); target.rows()];
    let column = |word| selectors.each_row().map(|row| row[word]).collect();
    let columns: Vec<Vec<u64>> = (0..selectors.cols()).map(column).collect();
    for strip in steps(0..target.cols(), LINE) {
        for (selectors, sources) in columns.iter().zip(sources.chunks(64)) {
            for (table, sources) in tables.iter_mut().zip(sources.chunks(BITS)) {
                for (bit, source) in sources.iter().enumerate() {
                    let source = Line::of(source, strip.start);
                    let (without, with) = table.split_at_mut(1 << bit);
                    with.iter_mut()
                        .zip(without)
                        .for_each(|(new, old)| *new = source.plus(old));
                }
            }
            for (sum, &selector) in sums.iter_mut().zip(selectors) {
                // Hiding the selector keeps the compiler from vectorising across rows, with gathers.
                let selector = std::hint::black_box(selector);
                let mut total = *sum;
                for (index, table) in tables.iter().enumerate() {
                    total = total.plus(&table[(selector >> (BITS * index)) as usize % SIZE]);
                }
                *sum = total;
            }
        }
        for (row, sum) in sums.iter_mut().enumerate() {
            let words = &mut target.row(row)[strip.clone()];
            match words.first_chunk_mut() {
                Some(whole) => *whole = Line(*whole).plus(sum).0,
                None => add(words, &sum.0),
            }
            *sum = Line::default();
        }
    }
}
