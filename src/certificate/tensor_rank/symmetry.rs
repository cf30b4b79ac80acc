//! Changes of basis that keep a space of matrices.

use crate::algebra::small::{Echelon, Points, SmallField};
use crate::control::{Result, ensure, error};

/// The most symmetries that a proof may list.
pub const MOST_SYMMETRIES: usize = 128;

/// The map M ↦ L·M·Rᵀ on slices, or M ↦ L·Mᵀ·Rᵀ. Entries are numbers of field elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symmetry {
    /// The rows of L.
    pub left: Vec<Vec<u8>>,
    /// The rows of R.
    pub right: Vec<Vec<u8>>,
    /// Whether M is transposed first.
    pub transposed: bool,
}

impl Symmetry {
    /// The image of a matrix that is stored row by row.
    pub(crate) fn image(&self, field: &SmallField, matrix: &[u8]) -> Vec<u8> {
        let width = self.right.len();
        let row = |i: usize| -> Vec<u8> {
            let cell = |j: usize| {
                if self.transposed {
                    j * width + i
                } else {
                    i * width + j
                }
            };
            (0..width).map(|j| matrix[cell(j)]).collect()
        };
        let rows: Vec<Vec<u8>> = (0..self.left.len()).map(row).collect();
        let columns: Vec<Vec<u8>> = self.right.iter().map(|v| field.apply(&rows, v)).collect();
        self.left
            .iter()
            .flat_map(|u| field.apply(&columns, u))
            .collect()
    }

    /// Checks that it maps the span of these slices onto itself. Gives the weights with which the
    /// slices add up to the image of each.
    pub(crate) fn action(
        &self,
        field: &SmallField,
        [rows, columns]: [usize; 2],
        slices: &[Vec<u8>],
    ) -> Result<Vec<Vec<u8>>> {
        let is_invertible = |matrix: &[Vec<u8>], size: usize| {
            let in_field = |row: &Vec<u8>| {
                row.len() == size && row.iter().all(|&entry| usize::from(entry) < field.order())
            };
            matrix.len() == size
                && matrix.iter().all(in_field)
                && Echelon::of(field, matrix).dimension() == size
        };
        let fits = is_invertible(&self.left, rows)
            && is_invertible(&self.right, columns)
            && (rows == columns || !self.transposed);
        ensure!(fits, "a symmetry is not an invertible map on the slices");
        let images = Vec::from_iter(slices.iter().map(|slice| self.image(field, slice)));
        (field.coordinates(slices, &images))
            .ok_or_else(|| error!("a symmetry does not keep the span of the slices"))
    }

    /// Where it sends each point.
    pub(crate) fn permutation(&self, points: &Points) -> Vec<u32> {
        let left = points.sides[0].images(&self.left);
        let right = points.sides[1].images(&self.right);
        let width = right.len();
        let image = |point: usize| {
            let (i, j) = (point / width, point % width);
            let (i, j) = if self.transposed { (j, i) } else { (i, j) };
            left[i] * width as u32 + right[j]
        };
        (0..points.count()).map(image).collect()
    }
}
