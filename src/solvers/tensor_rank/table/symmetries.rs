//! Finds the symmetries of a tensor, as far as they move the combinations of its slices.

use crate::algebra::Tensor;
use crate::algebra::small::{Directions, Points, SmallField, transposed};
use crate::certificate::tensor_rank::{Symmetry, View};
use crate::control::Result;
use crate::solvers::tensor_rank::search::{Finder, join_orbits};

/// The most pairs of directions that the finder colours.
const MOST_PAIRS: usize = 1 << 21;
/// The same where it is only for the symmetry that transposes, which saves at most half the work.
const MOST_PAIRS_TO_TRANSPOSE: usize = 1 << 19;

/// Symmetries of a view whose slices are independent, and have no fewer rows than columns.
pub fn find(tensor: &Tensor, view: &View, steps: u64) -> Result<Vec<Symmetry>> {
    let (slices, [_, rows, columns]) = (view.small_slices(tensor)?, view.shape());
    let found = SmallField::of(tensor.field())
        .map(|field| of_slices(&field, &slices, [rows, columns], steps));
    Ok(found.unwrap_or_default())
}

fn of_slices(
    field: &SmallField,
    slices: &[Vec<u8>],
    [rows, columns]: [usize; 2],
    steps: u64,
) -> Vec<Symmetry> {
    let directions = Directions::new(field, slices.len());
    let count = directions.count();
    let mut pairs = Vec::from_iter(0..(count * count) as u32);
    let mut is_news = |symmetry: &Symmetry| {
        symmetry
            .action(field, [rows, columns], slices)
            .is_ok_and(|action| {
                let images = directions.images(&transposed(&action));
                let image =
                    |pair: usize| images[pair / count] * count as u32 + images[pair % count];
                join_orbits(&mut pairs, &Vec::from_iter((0..count * count).map(image)))
            })
    };
    let pair_count = |[a, b]: [usize; 2]| {
        field
            .direction_count(a)
            .saturating_mul(field.direction_count(b))
    };
    // Only the slices themselves show a symmetry that transposes them. The others are found
    // sooner in the slices along the longest axis, which is that of the rows.
    if rows == columns && pair_count([rows, columns]) <= MOST_PAIRS_TO_TRANSPOSE {
        return generators(field, slices, [rows, columns], steps, true, &mut is_news);
    }
    if pair_count([slices.len(), columns]) > MOST_PAIRS {
        return Vec::new();
    }
    let layer = |row: usize| {
        slices
            .iter()
            .flat_map(|slice| &slice[row * columns..][..columns])
            .copied()
            .collect()
    };
    let (layers, shape) = (
        Vec::from_iter((0..rows).map(layer)),
        [slices.len(), columns],
    );
    // If L·Mₖ·Rᵀ = Σ Kₖₗ·Mₗ for the layers, then K⁻¹·T·Rᵀ is a combination of slices for each slice T.
    let turned = |symmetry: &Symmetry| {
        Some(Symmetry {
            left: field.inverse(&symmetry.action(field, shape, &layers).ok()?)?,
            right: symmetry.right.clone(),
            transposed: false,
        })
    };
    let mut is_news = |symmetry: &Symmetry| turned(symmetry).is_some_and(|turned| is_news(&turned));
    let found = generators(field, &layers, shape, steps, false, &mut is_news);
    found.iter().filter_map(turned).collect()
}

fn generators(
    field: &SmallField,
    slices: &[Vec<u8>],
    shape: [usize; 2],
    steps: u64,
    may_transpose: bool,
    is_news: &mut dyn FnMut(&Symmetry) -> bool,
) -> Vec<Symmetry> {
    let points = Points::new(field, shape[0], shape[1]);
    let is_symmetry = |symmetry: &Symmetry| symmetry.action(field, shape, slices).is_ok();
    Finder::new(&points, slices, &is_symmetry, steps).sample(None, may_transpose, is_news)
}
