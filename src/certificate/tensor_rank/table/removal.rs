//! The substitution method, with every choice of coefficients tried (Hopcroft and Kerr, "On
//! minimizing the number of multiplications necessary for matrix multiplication").
//!
//! Call the slices along one axis layers. If s combinations of them are independent, then adding
//! the right multiples of those to the other layers cancels s terms of any decomposition. So the
//! rank is at least s more than the least dimension that the rows of the changed layers can span.

use super::Quotient;
use crate::algebra::small::packed::{Packing, Span, with_packing};
use crate::algebra::small::{Echelon, SmallField};
use crate::control::{Meter, Result, ensure};

/// The most ways to change one layer.
const MOST_CHANGES: usize = 1 << 12;

/// The most combinations that may be removed.
pub fn most_removed(field: &SmallField) -> usize {
    MOST_CHANGES.ilog(field.order()) as usize
}

/// Whether removing these combinations of the layers along an axis proves a bound.
pub fn removal_proves(
    quotient: &Quotient,
    axis: usize,
    removed: &[Vec<u8>],
    bound: usize,
    meter: &mut Meter,
) -> Result<bool> {
    ensure!(matches!(axis, 1 | 2), "its axis must be 1 or 2");
    let (field, width) = (quotient.field(), quotient.space.shape[2 - axis]);
    let layers = Vec::from_iter(quotient.layers(axis).iter().map(|layer| layer.concat()));
    let is_combination = |weights: &Vec<u8>| {
        weights.len() == layers.len() && weights.iter().all(|&w| usize::from(w) < field.order())
    };
    ensure!(
        removed.iter().all(is_combination),
        "each removed combination needs {} weights",
        layers.len()
    );
    ensure!(
        removed.len() <= most_removed(field),
        "it removes too many combinations"
    );
    let removed = Vec::from_iter(removed.iter().map(|w| field.combine(w, &layers)));
    let mut span = Echelon::of(field, &removed);
    ensure!(
        span.dimension() == removed.len(),
        "the removed combinations must be linearly independent"
    );
    let kept = Vec::from_iter(layers.into_iter().filter(|layer| span.insert(layer)));
    let wanted = bound.saturating_sub(removed.len());
    with_packing!(field, width, packing => {
        let changed = |layer: &Vec<u8>| changes(packing, field, layer, &removed, width);
        let kept = Vec::from_iter(kept.iter().map(changed));
        meter.spend(kept.iter().map(|ways| 256 * ways.len()).sum())?;
        always_span(&kept, &mut Span::new(packing), wanted, meter)
    })
}

/// The rows of a layer, after each way to add multiples of the removed ones.
fn changes<P: Packing>(
    packing: P,
    field: &SmallField,
    layer: &[u8],
    removed: &[Vec<u8>],
    width: usize,
) -> Vec<Vec<P::Vector>> {
    let rows = |weights: Vec<u8>| {
        let mut sum = layer.to_vec();
        field.add_scaled(&mut sum, 1, &field.combine(&weights, removed));
        sum.chunks(width).map(|row| packing.pack(row)).collect()
    };
    field.vectors(removed.len()).map(rows).collect()
}

/// Whether the span reaches a dimension, whichever form of each layer joins it.
fn always_span<P: Packing>(
    layers: &[Vec<Vec<P::Vector>>],
    span: &mut Span<P>,
    wanted: usize,
    meter: &mut Meter,
) -> Result<bool> {
    let before = span.dimension();
    let Some((forms, later)) = layers.split_first().filter(|_| before < wanted) else {
        return Ok(before >= wanted);
    };
    for rows in forms {
        meter.spend(rows.len() * (4 + before) * P::COST)?;
        let is_reached = (rows.iter()).any(|&row| span.insert(row) && span.dimension() == wanted);
        if !is_reached && !always_span(later, span, wanted, meter)? {
            return Ok(false);
        }
        span.truncate(before);
    }
    Ok(true)
}
