//! Parts of a tensor. Leaving out indices and joining axes never raises the rank, so a lower bound
//! for a part holds for the whole, and the checker need not trust how the part was chosen.

use crate::algebra::small::bytes;
use crate::algebra::{AnyField, Matrix, Tensor};
use crate::control::{Result, ensure, memory};

/// A subtensor, read as a list of matrices.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View {
    /// The indices that are kept on each axis, rising.
    pub indices: Vec<Vec<usize>>,
    /// For each axis, whether it counts slices (0), rows (1) or columns (2).
    pub groups: Vec<usize>,
}

/// Where the cells of the subtensor on the chosen axes are stored, the last index running fastest.
fn offsets(tensor: &Tensor, indices: &[Vec<usize>], chosen: impl Fn(usize) -> bool) -> Vec<usize> {
    let mut offsets = vec![0];
    for (axis, (&length, kept)) in tensor.shape().iter().zip(indices).enumerate() {
        let kept = if chosen(axis) { &kept[..] } else { &[0] };
        let longer = (offsets.iter())
            .flat_map(|offset| kept.iter().map(move |index| offset * length + index));
        offsets = memory::collected(offsets.len() * kept.len(), longer);
    }
    offsets
}

/// Fails unless the indices rise and stay below the length.
pub fn check_indices(indices: &[usize], length: usize) -> Result<()> {
    let valid =
        indices.is_sorted_by(|a, b| a < b) && indices.last().is_none_or(|&last| last < length);
    ensure!(valid, "the indices must rise, and stay below {length}");
    Ok(())
}

fn check_index_lists(tensor: &Tensor, indices: &[Vec<usize>]) -> Result<()> {
    ensure!(
        indices.len() == tensor.order(),
        "each axis needs a list of indices"
    );
    indices
        .iter()
        .zip(tensor.shape())
        .try_for_each(|(kept, &length)| check_indices(kept, length))
}

/// The subtensor on these indices.
pub fn restrict(tensor: &Tensor, indices: &[Vec<usize>]) -> Result<Tensor> {
    check_index_lists(tensor, indices)?;
    let shape = indices.iter().map(Vec::len).collect();
    Ok(tensor.gather(shape, offsets(tensor, indices, |_| true).iter().copied()))
}

/// The indices of the cell that is stored at a position.
pub fn cell_at(shape: &[usize], mut position: usize) -> Vec<usize> {
    let mut cell = vec![0; shape.len()];
    for (index, length) in cell.iter_mut().zip(shape).rev() {
        (position, *index) = (position / length, position % length);
    }
    cell
}

impl View {
    /// Cell (i, j, k) is stored at the sum of the i-th, j-th and k-th of these. None is a wildcard.
    pub(crate) fn offsets(&self, tensor: &Tensor) -> Result<[Vec<usize>; 3]> {
        check_index_lists(tensor, &self.indices)?;
        let grouped =
            self.groups.len() == tensor.order() && self.groups.iter().all(|&group| group < 3);
        ensure!(grouped, "each axis needs a group: 0, 1 or 2");
        if self.indices.iter().any(Vec::is_empty) {
            return Ok(Default::default());
        }
        if tensor.has_wildcards() {
            let cells = offsets(tensor, &self.indices, |_| true);
            ensure!(
                !cells.into_iter().any(|at| tensor.is_wildcard(at)),
                "the subtensor holds a wildcard"
            );
        }
        Ok(
            [0, 1, 2]
                .map(|group| offsets(tensor, &self.indices, |axis| self.groups[axis] == group)),
        )
    }

    /// The matrices, of which there is at least one, and none is empty.
    pub(crate) fn slices(&self, tensor: &Tensor) -> Result<Vec<Matrix<AnyField>>> {
        let [slices, rows, columns] = self.offsets(tensor)?;
        ensure!(!slices.is_empty(), "the subtensor is empty");
        let slice = |start: usize| {
            Matrix::from_fn(tensor.field(), rows.len(), columns.len(), |i, j| {
                tensor.get(start + rows[i] + columns[j])
            })
        };
        Ok(slices.into_iter().map(slice).collect())
    }

    /// The same over a field with at most 256 elements, each row by row, with elements by number.
    pub(crate) fn small_slices(&self, tensor: &Tensor) -> Result<Vec<Vec<u8>>> {
        Ok(self
            .slices(tensor)?
            .iter()
            .map(|slice| bytes(slice.entries()))
            .collect())
    }

    /// How many slices, rows and columns there are.
    pub(crate) fn shape(&self) -> [usize; 3] {
        let axes = || self.indices.iter().zip(&self.groups);
        [0, 1, 2].map(|group| {
            axes()
                .filter(|&(_, &own)| own == group)
                .fold(1, |size: usize, (kept, _)| size.saturating_mul(kept.len()))
        })
    }
}
