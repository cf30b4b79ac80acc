//! Exact search for a decomposition over a small field.
//!
//! The rank is at most R exactly when the slices along one axis lie in a space of dimension R that
//! rank-one matrices span (Barbulescu, Detrey, Estibals and Zimmermann, "Finding optimal formulae
//! for bilinear maps").

mod symmetry;
mod tasks;
mod tree;

pub use symmetry::{Finder, join_orbits};
pub use tasks::{Assignment, End};

use super::packed::{Bits, Bytes, Packing, Trits, WideBits};
use crate::algebra::small::{Points, SmallField};
use crate::certificate::tensor_rank::Symmetry;
use tree::{Scratch, Step, Tree};

/// No further stabilisers are kept once this many symmetries are known.
const MOST_SYMMETRIES: usize = 64;

/// About how many times longer a point takes over this field than over GF(2).
pub fn cost_of_point(field: &SmallField) -> u64 {
    match field.order() {
        2 => 1,
        3 => 2,
        _ => 16,
    }
}

/// The search for one rank, whatever the packing.
pub trait Search {
    /// Searches on this thread until `work` is spent.
    fn dive(&self, work: u64) -> End;
    /// About how much work the whole search is.
    fn estimate(&self) -> u64;
    /// Runs tasks on all threads. Also gives the number below which all are finished.
    fn run(&self, assignment: &Assignment) -> (End, u64);
    /// Looks for symmetries until `work` is spent, and uses them from now on.
    fn find_symmetries(&mut self, points: &Points, slices: &[Vec<u8>], work: u64) -> Vec<Symmetry>;
}

/// Sets up a search that can be replayed, with `slices.len() ≤ rank ≤` the size of a slice.
pub fn prepare<'a>(
    points: &'a Points<'a>,
    slices: &[Vec<u8>],
    rank: usize,
) -> Box<dyn Search + 'a> {
    let (field, length) = (
        points.field,
        points.sides[0].length * points.sides[1].length,
    );
    match field.order() {
        2 if length <= Bits::CAPACITY => Box::new(Tree::new(Bits, points, slices, rank)),
        2 => Box::new(Tree::new(WideBits, points, slices, rank)),
        3 => Box::new(Tree::new(Trits, points, slices, rank)),
        _ => Box::new(Tree::new(Bytes { field, length }, points, slices, rank)),
    }
}

impl<P: Packing> Search for Tree<'_, P> {
    fn dive(&self, work: u64) -> End {
        Tree::dive(self, work)
    }

    fn estimate(&self) -> u64 {
        Tree::estimate(self)
    }

    fn run(&self, assignment: &Assignment) -> (End, u64) {
        Tree::run(self, assignment)
    }

    fn find_symmetries(&mut self, points: &Points, slices: &[Vec<u8>], work: u64) -> Vec<Symmetry> {
        if self.spare() < 2 {
            return Vec::new();
        }
        let span = self.slices.clone();
        let is_symmetry = |symmetry: &Symmetry| {
            slices
                .iter()
                .all(|slice| span.contains(&symmetry.image(points.field, slice)))
        };
        let mut finder = Finder::new(points, slices, &is_symmetry, work);
        let mut symmetries = finder.generators(None);
        self.permutations = symmetries
            .iter()
            .map(|symmetry| symmetry.permutation(points))
            .collect();
        if self.spare() >= 3
            && !symmetries.is_empty()
            && let Step::Open(root) = self.root(&mut Scratch::default())
        {
            // Generators of the whole group seldom fix a branch, so each branch gets its own.
            for point in root.representatives().into_iter().take(MOST_SYMMETRIES) {
                for symmetry in finder.generators(Some(point)) {
                    if symmetries.len() < MOST_SYMMETRIES && !symmetries.contains(&symmetry) {
                        self.permutations.push(symmetry.permutation(points));
                        symmetries.push(symmetry);
                    }
                }
            }
        }
        symmetries
    }
}
