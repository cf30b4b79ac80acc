//! Schemes for matrix products, and the ways from one size of matrices to another (Kauers and
//! Wood, "Exploring the meta flip graph for matrix multiplication").

use super::SmallScheme;
use crate::construction::matmul::Sides;
use crate::control::Random;

/// The most changes of basis that a projection tries.
const MOST_SHEARS: u64 = 128;

/// A scheme for a matrix product over GF(2) or GF(3), in the layout of `matmul`.
#[derive(Clone)]
pub struct Product {
    pub sides: Sides,
    pub terms: SmallScheme,
}

/// These sides with another length for one of them.
pub fn resized(mut sides: Sides, side: usize, length: usize) -> Sides {
    sides.0[side] = length;
    sides
}

/// The same for all sides that a turn or a transposition takes to each other.
pub fn sorted(mut sides: Sides) -> Sides {
    sides.0.sort_unstable();
    sides
}

impl Product {
    /// The scheme that the definition gives.
    pub fn plain(sides: Sides) -> Self {
        let unit = |length, one| Vec::from_iter((0..length).map(|at| u8::from(at == one)));
        let term = |cell: [usize; 3]| [0, 1, 2].map(|axis| unit(sides.shape()[axis], cell[axis]));
        let terms = sides.ones().map(term).collect();
        Self { sides, terms }
    }

    /// An equivalent scheme for these sides, which must be its own in some order.
    pub fn oriented(mut self, sides: Sides, random: &mut Random) -> Self {
        debug_assert_eq!(sorted(sides), sorted(self.sides));
        loop {
            let turns = random.below(3) as usize;
            self.sides.0.rotate_left(turns);
            (self.terms.iter_mut()).for_each(|term| term.rotate_left(turns));
            if random.below(2) == 1 {
                self = self.transposed();
            }
            if self.sides == sides {
                return self;
            }
        }
    }

    /// The trace of ABC is that of CᵀBᵀAᵀ.
    fn transposed(&self) -> Self {
        let [a, b, c] = self.sides.0;
        let transposed = |term: &[Vec<u8>; 3]| {
            [2, 1, 0].map(|axis| {
                let [rows, columns] = self.sides.matrix(axis);
                let entry = |at| term[axis][at % rows * columns + at / rows];
                (0..rows * columns).map(entry).collect()
            })
        };
        Self {
            sides: Sides([a, c, b]),
            terms: self.terms.iter().map(transposed).collect(),
        }
    }

    /// The terms with one side changed to `length`. Its index i takes the entries of `source(i)`.
    fn reindexed(
        &self,
        side: usize,
        length: usize,
        source: impl Fn(usize) -> Option<usize>,
    ) -> Self {
        let sides = resized(self.sides, side, length);
        let factor = |term: &[Vec<u8>; 3], axis: usize| {
            let old = |own: usize, index| {
                if own == side {
                    source(index)
                } else {
                    Some(index)
                }
            };
            let ([rows, columns], [_, width]) = (sides.matrix(axis), self.sides.matrix(axis));
            let entry = |at: usize| {
                let place = old(axis, at / columns)? * width + old((axis + 1) % 3, at % columns)?;
                Some(term[axis][place])
            };
            Vec::from_iter((0..rows * columns).map(|at| entry(at).unwrap_or(0)))
        };
        let terms = (self.terms.iter()).map(|term| [0, 1, 2].map(|axis| factor(term, axis)));
        let is_zero = |factor: &Vec<u8>| factor.iter().all(|&entry| entry == 0);
        let terms = terms.filter(|term| !term.iter().any(is_zero)).collect();
        Self { sides, terms }
    }

    /// The block sum with a scheme whose other two sides are the same.
    pub fn joined(&self, other: &Self, side: usize) -> Self {
        let cut = self.sides.0[side];
        let length = cut + other.sides.0[side];
        let mut sum = self.reindexed(side, length, |index| (index < cut).then_some(index));
        let second = other.reindexed(side, length, |index| index.checked_sub(cut));
        sum.terms.extend(second.terms);
        sum
    }

    /// A scheme with one index less on this side. Of some random bases, it takes the one in which
    /// the most terms vanish.
    pub fn projected(mut self, side: usize, order: u8, random: &mut Random) -> Self {
        let length = self.sides.0[side];
        let without = |scheme: &Self, gone: usize| {
            let source = |index| Some(index + usize::from(index >= gone));
            scheme.reindexed(side, length - 1, source)
        };
        let mut best = without(&self, random.below(length as u64) as usize);
        for _ in 0..random.below(MOST_SHEARS) {
            let to = random.below(length as u64) as usize;
            let from = (to + 1 + random.below(length as u64 - 1) as usize) % length;
            self.shear(side, [from, to], order);
            for gone in [from, to] {
                if self.terms.len() - self.confined(side, gone) < best.terms.len() {
                    best = without(&self, gone);
                }
            }
        }
        best
    }

    /// Adds a row to another in the matrices whose rows are this side, and undoes that in the
    /// columns of the matrices that they multiply.
    fn shear(&mut self, side: usize, [from, to]: [usize; 2], order: u8) {
        let ([length, width], before) = (self.sides.matrix(side), (side + 2) % 3);
        for term in &mut self.terms {
            for column in 0..width {
                let added = term[side][from * width + column];
                let entry = &mut term[side][to * width + column];
                *entry = (*entry + added) % order;
            }
            for row in term[before].chunks_mut(length) {
                row[from] = (row[from] + order - row[to]) % order;
            }
        }
    }

    /// How many terms have a factor that is zero outside this index of a side.
    fn confined(&self, side: usize, index: usize) -> usize {
        let [length, width] = self.sides.matrix(side);
        let is_confined = |term: &&[Vec<u8>; 3]| {
            let entries = |axis: usize| term[axis].iter().enumerate();
            entries(side).all(|(at, &entry)| entry == 0 || at / width == index)
                || entries((side + 2) % 3).all(|(at, &entry)| entry == 0 || at % length == index)
        };
        self.terms.iter().filter(is_confined).count()
    }
}
