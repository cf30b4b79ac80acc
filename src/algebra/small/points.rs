//! The rank-one matrices of one shape, numbered up to scale.

use super::packed::Packing;
use super::{Directions, SmallField};

/// Point `i·n + j` is left direction `i` times right direction `j`, of `n`.
pub struct Points<'a> {
    pub field: &'a SmallField,
    pub sides: [Directions; 2],
}

impl<'a> Points<'a> {
    pub fn new(field: &'a SmallField, rows: usize, columns: usize) -> Self {
        Self {
            field,
            sides: [rows, columns].map(|length| Directions::new(field, length)),
        }
    }

    pub fn count(&self) -> usize {
        self.sides[0].vectors.len() * self.sides[1].vectors.len()
    }

    pub fn factors(&self, point: u32) -> [&[u8]; 2] {
        let [left, right] = &self.sides;
        let (point, width) = (point as usize, right.vectors.len());
        [&left.vectors[point / width], &right.vectors[point % width]]
    }

    /// The matrices, each row by row.
    pub fn packed<P: Packing>(&self, packing: P) -> Vec<P::Vector> {
        let [left, right] = &self.sides;
        let mut matrices = Vec::with_capacity(self.count());
        let mut cells = vec![0; left.length * right.length];
        for u in &left.vectors {
            for v in &right.vectors {
                for (row, &scale) in cells.chunks_mut(right.length).zip(u) {
                    row.iter_mut()
                        .zip(v)
                        .for_each(|(cell, &entry)| *cell = packing.mul(scale, entry));
                }
                matrices.push(packing.pack(&cells));
            }
        }
        matrices
    }
}
