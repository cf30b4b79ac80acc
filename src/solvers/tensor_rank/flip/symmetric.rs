//! Schemes for square matrices over GF(2) that a group leaves unchanged (Moosbauer and Poole, "Flip
//! graphs with symmetry and new matrix multiplication schemes").
//!
//! The indices are cut into blocks. For the diagonal matrix D of each block, the term D⊗D⊗D is set
//! aside. What is left of the tensor is a sum of full orbits, and a walk moves one term of each.

use std::collections::{BTreeMap, BTreeSet};

use super::product::Product;
use crate::construction::matmul::Sides;

/// The longest side whose matrices fit a word.
pub const LONGEST_SIDE: usize = 8;

/// A group and the terms that it fixes.
#[derive(Clone)]
pub struct Symmetry {
    /// The block of each index.
    blocks: Vec<usize>,
    /// Whether the group, beside turning the factors, reverses the rows and columns of each.
    pub mirrors: bool,
}

impl Symmetry {
    /// The turns with each way to cut the indices into runs, and the turns and the mirror with
    /// each such way that the mirror preserves.
    pub fn all(side: usize) -> Vec<Self> {
        let mut all = Vec::new();
        for cuts in 0..1u32 << (side - 1) {
            let block = |index: usize| (cuts & ((1 << index) - 1)).count_ones() as usize;
            let blocks = Vec::from_iter((0..side).map(block));
            let last = blocks[side - 1];
            if (0..side).all(|index| blocks[index] + blocks[side - 1 - index] == last) {
                let blocks = blocks.clone();
                all.push(Self {
                    blocks,
                    mirrors: true,
                });
            }
            all.push(Self {
                blocks,
                mirrors: false,
            });
        }
        all
    }

    pub fn order(&self) -> usize {
        if self.mirrors { 6 } else { 3 }
    }

    /// The number of terms that are set aside.
    pub fn fixed(&self) -> usize {
        self.blocks.last().map_or(0, |last| last + 1)
    }

    /// The word of the matrix with a single 1. The mirror exchanges its halves, so the entry in the
    /// very middle has a bit in both.
    fn unit(&self, row: usize, column: usize) -> u64 {
        let side = self.blocks.len();
        let place = row * side + column;
        let opposite = side * side - 1 - place;
        let half = |own: usize, other: usize| if own <= other { 1 << own } else { 0 };
        half(place, opposite) | half(opposite, place) << 32
    }

    fn orbit(&self, [a, b, c]: [u64; 3]) -> impl Iterator<Item = [u64; 3]> {
        let turns = [[a, b, c], [b, c, a], [c, a, b]];
        let images = turns.map(|term| term.map(|factor| factor.rotate_left(32)));
        turns.into_iter().chain(images).take(self.order())
    }

    /// One plain term of each orbit, in stages that each bring in an index and its images.
    pub fn stages(&self) -> Vec<Vec<[u64; 3]>> {
        let (side, mut stages) = (self.blocks.len(), BTreeMap::<_, Vec<_>>::new());
        let stage = |index: usize| match self.mirrors {
            true => index.min(side - 1 - index),
            false => index,
        };
        for at in 0..side.pow(3) {
            let [i, j, k] = [at / side / side, at / side % side, at % side];
            if i == j && j == k {
                continue;
            }
            let mut terms = vec![[self.unit(i, j), self.unit(j, k), self.unit(k, i)]];
            if self.blocks[i] == self.blocks[j] && self.blocks[j] == self.blocks[k] {
                terms.push([i, j, k].map(|index| self.unit(index, index)));
            }
            terms.retain(|&term| self.orbit(term).all(|image| term <= image));
            let latest = stage(i).max(stage(j)).max(stage(k));
            stages.entry(latest).or_default().extend(terms);
        }
        stages.into_values().collect()
    }

    /// The whole scheme for one term of each orbit.
    pub fn expand(&self, representatives: &[[u64; 3]]) -> Product {
        let side = self.blocks.len();
        let cube = |block: usize| {
            let indices = (0..side).filter(|&index| self.blocks[index] == block);
            [indices.fold(0, |sum, index| sum | self.unit(index, index)); 3]
        };
        let orbits = representatives.iter().flat_map(|&term| self.orbit(term));
        // A term that meets itself cancels.
        let mut terms = BTreeSet::new();
        for term in (0..self.fixed()).map(cube).chain(orbits) {
            if !terms.remove(&term) {
                terms.insert(term);
            }
        }
        let matrix = |word: u64| {
            let entry = |at| u8::from(word & self.unit(at / side, at % side) != 0);
            (0..side * side).map(entry).collect()
        };
        Product {
            sides: Sides([side; 3]),
            terms: terms.into_iter().map(|term| term.map(matrix)).collect(),
        }
    }
}
