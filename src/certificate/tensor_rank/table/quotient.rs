//! The tensor that a lemma is about.

use std::collections::HashMap;

use super::{Geometry, PointSet, SliceSpace};
use crate::algebra::small::{Basis, Echelon, SmallField, transposed};
use crate::control::{Result, ensure};

/// Some independent combinations of the slices. The first factor of one of its terms lists the
/// term's weight in each of them, and is a point of its geometry.
pub struct Quotient<'a> {
    pub space: &'a SliceSpace,
    pub geometry: &'a Geometry,
    basis: Vec<usize>,
    /// The combinations as matrices, each a list of rows.
    pub slices: Vec<Vec<Vec<u8>>>,
    /// For the code of each combination in their span, the code of its coordinates.
    members: HashMap<usize, usize>,
}

impl<'a> Quotient<'a> {
    pub fn new(space: &'a SliceSpace, basis: &[usize]) -> Result<Self> {
        let (field, count) = (&space.field, space.slices.len());
        ensure!(
            (1..=count).contains(&basis.len()) && basis.iter().all(|&code| code < space.size()),
            "its basis must be 1 to {count} combinations of the slices"
        );
        let weights = Vec::from_iter(basis.iter().map(|&code| field.decode(code, count)));
        ensure!(
            Echelon::of(field, &weights).dimension() == basis.len(),
            "its basis must be linearly independent"
        );
        let slice = |weights: &Vec<u8>| {
            let entries = field.combine(weights, &space.slices);
            entries.chunks(space.shape[1]).map(<[u8]>::to_vec).collect()
        };
        let member = |coordinates: Vec<u8>| field.code(&field.combine(&coordinates, &weights));
        Ok(Self {
            space,
            geometry: space.geometry(basis.len()),
            basis: basis.to_vec(),
            slices: weights.iter().map(slice).collect(),
            members: field.vectors(basis.len()).map(member).zip(0..).collect(),
        })
    }

    pub fn field(&self) -> &'a SmallField {
        &self.space.field
    }

    pub fn point_count(&self) -> usize {
        self.geometry.directions.count()
    }

    /// About how many steps it takes to make it, and to prepare a proof about it.
    pub fn setup_steps(&self) -> usize {
        (self.point_count() + 16) * (256 + 4 * self.space.slices[0].len())
    }

    /// The slices along axis 1 or 2, each with one row for each of its own slices.
    pub fn layers(&self, axis: usize) -> Vec<Vec<Vec<u8>>> {
        let lines = |slice: &Vec<Vec<u8>>| match axis {
            1 => slice.clone(),
            _ => transposed(slice),
        };
        let lines = Vec::from_iter(self.slices.iter().map(lines));
        let layer = |index: usize| lines.iter().map(|of| of[index].clone()).collect();
        (0..self.space.shape[axis - 1]).map(layer).collect()
    }

    /// The same on the rows and columns of the slices that are independent of those before them.
    pub fn concise_layers(&self, axis: usize) -> Vec<Vec<Vec<u8>>> {
        let [along, across] = [axis, 3 - axis].map(|axis| self.layers(axis));
        let [kept, columns] = [&along, &across].map(|layers| {
            self.field()
                .independent(&Vec::from_iter(layers.iter().map(|layer| layer.concat())))
        });
        let row = |row: &Vec<u8>| columns.iter().map(|&at| row[at]).collect();
        (kept.iter())
            .map(|&at| along[at].iter().map(row).collect())
            .collect()
    }

    /// The concise layers along the axis that has more of them, with that axis.
    pub fn longest_layers(&self) -> (usize, Vec<Vec<Vec<u8>>>) {
        match self.concise_layers(2) {
            layers if layers.len() >= layers[0][0].len() => (2, layers),
            _ => (1, self.concise_layers(1)),
        }
    }

    /// The code of the coordinates of a combination's image under a word, if that is a member.
    fn coordinates(&self, code: usize, word: &[usize]) -> Option<usize> {
        let image = (code < self.space.size()).then(|| self.space.moved(code, word))?;
        self.members.get(&image).copied()
    }

    /// The first factors that have no part in the images of these combinations, if those are members.
    pub fn zeros(&self, combinations: &[usize], word: &[usize]) -> Option<PointSet> {
        let directions = &self.geometry.directions;
        let form =
            |&code: &usize| Some(directions.number_of_code(self.coordinates(code, word)?)? as u16);
        let forms: Basis = combinations.iter().map(form).collect::<Option<_>>()?;
        (!forms.is_empty()).then(|| self.geometry.common_zeros(&forms))
    }

    /// How a word moves the first factors of decompositions, if it keeps the span.
    pub fn permutation(&self, word: &[usize]) -> Option<Vec<u32>> {
        let row = |&code: &usize| {
            let coordinates = self.coordinates(code, word)?;
            Some(self.field().decode(coordinates, self.basis.len()))
        };
        let matrix: Vec<_> = self.basis.iter().map(row).collect::<Option<_>>()?;
        Some(self.geometry.directions.images(&matrix))
    }
}
