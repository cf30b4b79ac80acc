//! The rank of two slices A and B (Ja'Ja', "Optimal evaluation of pairs of bilinear forms").
//!
//! Let their columns span n dimensions, and let no vector be killed by both. Then R terms write
//! x·A + B as U·D(x)·W, where U has rank n, W is injective, and the R×R matrix D is diagonal with
//! non-zero entries of degree at most 1. Modulo a polynomial g that is x² or has no root, D loses
//! no generator of a free module. So t free vectors that x·A + B kills give R − n ≥ t. Each
//! dimension that both A and B kill is discounted. Over a larger field the same holds of any g
//! that does not split there into distinct linear factors.

use super::Within;
use super::basis::{add_multiple, combine, has_rank, product};
use crate::algebra::{AnyField, Field, Matrix, PrimeField, Scalar, Univariate, factor};
use crate::certificate::plain;
use crate::control::{Monitor, Result, bail, ensure, limits};

/// x times a vector of polynomials, modulo a monic one. Row j holds the coefficients of x^j.
fn times_x(vector: &Matrix<AnyField>, modulus: &[Scalar]) -> Matrix<AnyField> {
    let (field, degree) = (vector.field(), vector.rows());
    let mut product = Matrix::zeros(field, 1, vector.cols()).above(vector).select(
        &Vec::from_iter(0..degree),
        &Vec::from_iter(0..vector.cols()),
    );
    for (power, coefficient) in modulus[..degree].iter().enumerate() {
        add_multiple(
            field,
            product.row_mut(power),
            &field.neg(coefficient),
            vector.row(degree - 1),
        );
    }
    product
}

/// The products of vectors of polynomials with 1, x, x², …, which span their module.
fn multiples(vectors: &[Matrix<AnyField>], modulus: &[Scalar]) -> Matrix<AnyField> {
    let (field, degree) = (vectors[0].field(), vectors[0].rows());
    let products = vectors.iter().flat_map(|vector| {
        let next = |product: &Matrix<AnyField>| Some(times_x(product, modulus));
        std::iter::successors(Some(vector.clone()), next).take(degree)
    });
    let entries = products.flat_map(Matrix::into_entries).collect();
    Matrix::new(
        field,
        vectors.len() * degree,
        vectors[0].entries().len(),
        entries,
    )
}

/// Whether vectors of polynomials over QQ span a free module modulo a prime, where no number grows.
/// Then they do over QQ. There is no answer over another field, or where the prime does not suit.
pub fn is_free_modulo_prime(vectors: &[Matrix<AnyField>], modulus: &[Scalar]) -> Option<bool> {
    let prime = PrimeField::LARGEST.any();
    let reduced = |entry: &Scalar| prime.rational(entry.as_rational()?);
    let modulus: Vec<_> = modulus.iter().map(reduced).collect::<Option<_>>()?;
    let images = vectors.iter().map(|vector| vector.try_map(prime, reduced));
    Some(is_free(&images.collect::<Option<Vec<_>>>()?, &modulus))
}

/// Whether vectors of polynomials span a free module, modulo a monic polynomial.
pub fn is_free(vectors: &[Matrix<AnyField>], modulus: &[Scalar]) -> bool {
    vectors.is_empty()
        || has_rank(
            &multiples(vectors, modulus),
            vectors.len() * vectors[0].rows(),
        )
}

pub fn proves(
    slices: &[Matrix<AnyField>],
    combinations: &[Vec<Scalar>],
    modulus: &[Scalar],
    kernel: &[Vec<Vec<Scalar>>],
    bound: usize,
    within: Within,
    monitor: &Monitor,
) -> Result<bool> {
    let [a, b] = combinations else {
        bail!("a pencil needs two combinations")
    };
    let (a, b) = (combine(slices, a)?, combine(slices, b)?);
    let (field, columns, degree) = (a.field(), a.cols(), modulus.len().saturating_sub(1));
    let monic = modulus.last().is_some_and(|leading| field.is_one(leading));
    ensure!(
        monic && (2..=columns.max(2)).contains(&degree),
        "the modulus must be monic, of a degree from 2 to the number of columns"
    );
    let is_square_of_x = degree == 2
        && modulus[..2]
            .iter()
            .all(|coefficient| field.is_zero(coefficient));
    let polynomial = Univariate::from_scalars(field, modulus);
    match within {
        Within::Base => ensure!(
            is_square_of_x || factor::roots(&polynomial).is_empty(),
            "the modulus has a root"
        ),
        _ => ensure!(
            !factor::is_square_free(&polynomial) || !within.holds_roots(&polynomial),
            "the modulus has distinct roots in {}",
            within.describe(field)
        ),
    }
    limits::entries("this kernel", &[kernel.len(), degree, degree, columns])?;
    let mut module = Vec::new();
    for vector in kernel {
        monitor.check()?;
        let fits = vector.len() == degree && vector.iter().all(|row| row.len() == columns);
        ensure!(fits, "a kernel vector has the wrong shape");
        let vector = Matrix::from_rows(field, columns, vector);
        let mut image = product(&vector, &b.transpose());
        add_multiple(
            field,
            image.entries_mut(),
            &field.one(),
            product(&times_x(&vector, modulus), &a.transpose()).entries(),
        );
        ensure!(
            image.is_zero(),
            "x·A + B does not send one of the kernel vectors to 0"
        );
        module.push(vector);
    }
    ensure!(
        is_free_modulo_prime(&module, modulus) == Some(true) || is_free(&module, modulus),
        "the kernel vectors are dependent"
    );
    let common_kernel = columns - plain::rank(&a.above(&b));
    Ok(has_rank(
        &a.beside(&b),
        (bound + common_kernel).saturating_sub(kernel.len()),
    ))
}
