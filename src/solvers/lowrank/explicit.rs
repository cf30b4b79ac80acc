//! Explicit objects that come with the hitting sets.

use num_bigint::BigUint;

use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, Scalar, Tensor};
use crate::construction::lowrank::powers::{check_powers, element_of_order, powers};
use crate::construction::lowrank::{RankCode, TestKind};
use crate::control::{Result, bail, counted, ensure};

/// Theorem 4.1: the matrix with entries (g^i·α)^j, where g has an order of at least `columns`.
///
/// Its product with a matrix of rank `rows` keeps that rank for all but at most
/// rows·columns − rows·(rows + 1)/2 values of α.
pub fn rank_preserver(
    rows: usize,
    columns: usize,
    alpha: &Scalar,
    field: AnyField,
) -> Result<Tensor> {
    ensure!(
        (1..=columns).contains(&rows),
        "a rank-preserving matrix must have at least 1 row, and no more rows than columns"
    );
    Tensor::check_size(field, &[rows, columns])?;
    let needed = BigUint::from(columns) + 1u32;
    if !field.has_at_least(&needed) {
        bail!(
            "{field} is too small: {} need an element of order {columns}", counted(columns, "column");
            "use field = {}", field.extend_to_at_least(&needed)?
        );
    }
    let generator = match field.order() {
        Some(_) => element_of_order(field, columns as u64),
        None => field.nth(2),
    };
    let mut entries = Vec::new();
    for ratio in powers(field, &generator, rows)? {
        let base = field.mul(&ratio, alpha);
        check_powers(rows * columns, columns, &base)?;
        entries.append(&mut powers(field, &base, columns)?);
    }
    Ok(Tensor::new(field, vec![rows, columns], entries))
}

/// Lemma 3.14: a tensor that is not zero and passes every test for this rank has a larger one.
pub fn high_rank_tensor(shape: &[usize], rank: usize, field: AnyField) -> Result<Tensor> {
    let kernel = RankCode::avoiding_rank(shape, rank, TestKind::Improper, field)?;
    ensure!(
        kernel.dimension() > 0,
        "the tests for rank {rank} leave no room in the shape {} over {field}: only zero gives 0 on all of them", shape_text(shape);
        "try a smaller rank, a larger shape or a larger field"
    );
    let mut message = Tensor::zeros(field, vec![kernel.dimension()])?;
    message.set(0, field.one());
    kernel.encode(&message)
}
