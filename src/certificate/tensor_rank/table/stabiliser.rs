//! The changes of the second factors that keep the span of the layers, and some chosen factors too.
//!
//! They form an algebra, which linear equations give. Its invertible members turn one completion
//! of a profile into another.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::algebra::small::packed::Packing;
use crate::algebra::small::{Echelon, SmallField, unit_vector};

const MOST_UNITS: usize = 4;
const MOST_TRIES: usize = 32;

/// Each member is a square matrix, row by row, and multiplies a second factor from the right.
pub struct Stabiliser {
    width: usize,
    basis: Vec<Vec<u8>>,
    /// Some invertible members, each a list of rows.
    units: Vec<Vec<Vec<u8>>>,
}

impl Stabiliser {
    /// The stabiliser of these layers, each a list of rows, unless it has only the scalars.
    pub fn of(field: &SmallField, layers: &[Vec<Vec<u8>>]) -> Option<Self> {
        let width = layers.first()?.first()?.len();
        let span = Echelon::of(
            field,
            &Vec::from_iter(layers.iter().map(|layer| layer.concat())),
        );
        let everything = Self {
            width,
            basis: (0..width * width)
                .map(|cell| unit_vector(width * width, cell))
                .collect(),
            units: Vec::new(),
        };
        layers.iter().try_fold(everything, |larger, layer| {
            larger.restricted(field, |matrix| {
                span.remainder(
                    layer
                        .iter()
                        .flat_map(|row| field.combine(row, matrix))
                        .collect(),
                )
            })
        })
    }

    /// The members that keep the line of this vector, unless only the scalars do.
    pub fn fixing(&self, field: &SmallField, vector: &[u8]) -> Option<Self> {
        let line = Echelon::of(field, &[vector.to_vec()]);
        self.restricted(field, |matrix| {
            line.remainder(field.combine(vector, matrix))
        })
    }

    /// About how many steps [`Self::fixing`] takes.
    pub fn steps(&self) -> usize {
        (self.basis.len() + MOST_TRIES) * 128 * self.width
    }

    pub fn packed_units<P: Packing>(&self, packing: P) -> Vec<Vec<P::Vector>> {
        let pack = |rows: &Vec<Vec<u8>>| rows.iter().map(|row| packing.pack(row)).collect();
        self.units.iter().map(pack).collect()
    }

    fn rows(&self, member: &[u8]) -> Vec<Vec<u8>> {
        member.chunks(self.width).map(<[u8]>::to_vec).collect()
    }

    /// The members on which a linear map is zero.
    fn restricted(
        &self,
        field: &SmallField,
        defect: impl Fn(&[Vec<u8>]) -> Vec<u8>,
    ) -> Option<Self> {
        let defects = Vec::from_iter(self.basis.iter().map(|member| defect(&self.rows(member))));
        let relations = Some(field.relations(&defects)).filter(|relations| relations.len() > 1)?;
        let basis = Vec::from_iter(
            relations
                .iter()
                .map(|weights| field.combine(weights, &self.basis)),
        );
        // Which members are drawn changes only how much of a search is saved.
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let draw = |_| {
            let weight = |_| (random.next_u64() % field.order() as u64) as u8;
            self.rows(&field.combine(&Vec::from_iter(basis.iter().map(weight)), &basis))
        };
        let is_invertible =
            |rows: &Vec<Vec<u8>>| Echelon::of(field, rows).dimension() == self.width;
        Some(Self {
            units: (0..MOST_TRIES)
                .map(draw)
                .filter(is_invertible)
                .take(MOST_UNITS)
                .collect(),
            width: self.width,
            basis,
        })
    }
}
