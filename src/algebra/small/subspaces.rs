//! The subspaces of a small vector space, each as the directions of its reduced echelon basis.

use smallvec::SmallVec;

use super::{Directions, SmallField};
use crate::control::interrupt;

/// The numbers of some directions.
pub type Basis = SmallVec<[u16; 12]>;

/// How many subspaces of one dimension a space has, saturating.
pub fn subspace_count(field: &SmallField, length: usize, dimension: usize) -> usize {
    let mut counts = vec![0usize; dimension + 1];
    counts[0] = 1;
    for _ in 0..length {
        for k in (1..=dimension).rev() {
            let ways = field.order().saturating_pow(k as u32);
            counts[k] = counts[k].saturating_mul(ways).saturating_add(counts[k - 1]);
        }
    }
    counts[dimension]
}

/// Numbers the subspaces of each dimension, from 0 and without gaps.
pub struct Subspaces {
    count: usize,
    /// The index of the first non-zero entry of each direction.
    leads: Vec<u8>,
    /// At x·count + y: what is left of x when y has cleared its own lead there.
    remainders: Vec<u16>,
    /// By the set of the leads, as bits.
    cells: Vec<Cell>,
}

/// The subspaces with the same leads: a Schubert cell.
struct Cell {
    first: usize,
    /// For each lead, the directions that a basis may have there.
    choices: Vec<Vec<u16>>,
    /// What each of those adds to the number of a subspace.
    places: Vec<u32>,
}

impl Subspaces {
    pub fn new(directions: &Directions) -> Self {
        let Directions {
            field,
            length,
            vectors,
            ..
        } = directions;
        let lead =
            |vector: &Vec<u8>| vector.iter().position(|&entry| entry != 0).unwrap_or(0) as u8;
        let leads = Vec::from_iter(vectors.iter().map(lead));
        let (mut remainders, mut rest) = (Vec::new(), Vec::new());
        for vector in vectors {
            interrupt::poll();
            for (pivot, &lead) in vectors.iter().zip(&leads) {
                rest.clone_from(vector);
                field.add_scaled(&mut rest, field.neg(vector[usize::from(lead)]), pivot);
                remainders.push(directions.number(&rest).unwrap_or(0) as u16);
            }
        }
        let support = |vector: &Vec<u8>| {
            (vector.iter().rev()).fold(0, |bits, &e| 2 * bits + usize::from(e != 0))
        };
        let supports = Vec::from_iter(vectors.iter().map(support));
        let mut totals = vec![0; length + 1];
        let cell = |set: usize| {
            let (mut size, mut places) = (1, vec![0; vectors.len()]);
            let choices_at = |lead: usize| {
                let fits =
                    |&at: &usize| usize::from(leads[at]) == lead && supports[at] & set == 1 << lead;
                let choices = Vec::from_iter((0..vectors.len()).filter(fits).map(|at| at as u16));
                (0..)
                    .zip(&choices)
                    .for_each(|(place, &at)| places[usize::from(at)] = place * size);
                size *= choices.len() as u32;
                choices
            };
            let choices = Vec::from_iter(
                (0..*length)
                    .filter(|lead| set >> lead & 1 == 1)
                    .map(choices_at),
            );
            let first = totals[choices.len()];
            totals[choices.len()] += size as usize;
            Cell {
                first,
                choices,
                places,
            }
        };
        Self {
            count: vectors.len(),
            cells: (0..1 << length).map(cell).collect(),
            leads,
            remainders,
        }
    }

    /// Turns independent directions into the reduced basis of their span, in some order.
    #[inline]
    pub fn reduce(&self, basis: &mut [u16]) {
        for at in 0..basis.len() {
            let pivot = basis[at];
            for row in basis.iter_mut() {
                *row = self.remainders[usize::from(*row) * self.count + usize::from(pivot)];
            }
            basis[at] = pivot;
        }
    }

    /// The number of the span of a reduced basis.
    #[inline]
    pub fn number(&self, basis: &[u16]) -> usize {
        let set = (basis.iter()).fold(0, |set, &row| set | 1 << self.leads[usize::from(row)]);
        let cell: &Cell = &self.cells[set];
        cell.first
            + basis
                .iter()
                .map(|&row| cell.places[usize::from(row)] as usize)
                .sum::<usize>()
    }

    /// Visits the reduced basis of each subspace of a dimension, with its leads rising.
    pub fn for_each(&self, dimension: usize, mut visit: impl FnMut(&[u16])) {
        for cell in self
            .cells
            .iter()
            .filter(|cell| cell.choices.len() == dimension)
        {
            interrupt::poll();
            let mut digits = vec![0; dimension];
            let mut basis = Basis::from_iter(cell.choices.iter().map(|choices| choices[0]));
            loop {
                visit(&basis);
                let has_next = cell.choices.iter().enumerate().any(|(at, choices)| {
                    digits[at] = if digits[at] + 1 == choices.len() {
                        0
                    } else {
                        digits[at] + 1
                    };
                    basis[at] = choices[digits[at]];
                    digits[at] > 0
                });
                if !has_next {
                    break;
                }
            }
        }
    }
}
