//! The block of zeros that a shrunk subspace exposes.

use crate::algebra::matrix::Echelon;
use crate::algebra::{Field, Matrix, Tensor, with_field};
use crate::certificate::ncrank::MatrixSpace;
use crate::render::{Grid, Picture, Shade};

/// Where the matrices have entries, as given and in bases that start with the subspace and with
/// its image. There is none where changing the bases would hold up the printing.
pub fn zero_block(space: &MatrixSpace, shrunk: &Tensor) -> Option<Picture> {
    let [rows, cols] = space.shape();
    let side = rows.max(cols);
    let budget = space.field().word_order().map_or(1 << 17, |_| 1 << 25);
    if side > Grid::LARGEST_SIDE || side.pow(3) * space.matrices().len() > budget {
        return None;
    }
    let (dimensions, [given, adapted]) =
        with_field!(space.field(), f => supports(f, space, shrunk))?;
    let [image, dimension] = dimensions;
    let shade = |is_set: bool| if is_set { Shade::Filled } else { Shade::Blank };
    let given = Grid::new("as given", rows, cols, |i, j| shade(given[i * cols + j]));
    let adapted = Grid::new("in the new bases", rows, cols, |i, j| {
        if i >= image && j < dimension {
            Shade::Highlight
        } else {
            shade(adapted[i * cols + j])
        }
    });
    let caption = format!(
        "In bases that start with the shrunk subspace and with its image, the matrix has a {}×{dimension} block of zeros.",
        rows - image
    );
    let picture = Picture::new(caption, [given, adapted]).key(Shade::Filled, "not zero");
    Some(picture.key(Shade::Highlight, "zero block"))
}

/// The dimensions of the image and of the subspace, and which entries are set in some matrix before
/// and after the change of bases.
fn supports<F: Field>(
    field: F,
    space: &MatrixSpace,
    shrunk: &Tensor,
) -> Option<([usize; 2], [Vec<bool>; 2])> {
    let [rows, cols] = space.shape();
    let given: Vec<Matrix<F>> = space
        .matrices()
        .iter()
        .map(|b| b.to_matrix(field))
        .collect();
    let subspace = shrunk.to_matrix(field).echelon();
    let images = given
        .iter()
        .flat_map(|b| subspace.basis.mul(&b.transpose()).into_entries());
    let count = given.len() * subspace.pivots.len();
    let image = Matrix::new(field, count, rows, images.collect()).echelon();
    let (left, right) = (completed(&image).inverse()?, completed(&subspace));
    let adapted: Vec<Matrix<F>> = given.iter().map(|b| left.mul(b).mul(&right)).collect();
    let support = |matrices: Vec<Matrix<F>>| {
        let is_set = |at: usize| matrices.iter().any(|b| !field.is_zero(&b.entries()[at]));
        (0..rows * cols).map(is_set).collect()
    };
    let dimensions = [image.pivots.len(), subspace.pivots.len()];
    Some((dimensions, [given, adapted].map(support)))
}

/// A square matrix whose columns are the basis and then unit vectors.
fn completed<F: Field>(echelon: &Echelon<F>) -> Matrix<F> {
    let all = Vec::from_iter(0..echelon.basis.cols());
    let free = Vec::from_iter(all.iter().copied().filter(|j| !echelon.pivots.contains(j)));
    let units = Matrix::identity(echelon.basis.field(), all.len()).select(&free, &all);
    echelon.basis.above(&units).transpose()
}
