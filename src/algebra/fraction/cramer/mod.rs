//! Cramer's rule for a square system of polynomials, by whichever of three methods suits it.
//!
//! Interpolation is the fastest in few variables, and its cost is known beforehand. Expansion by
//! minors only ever multiplies a minor by one entry, which wins in many variables and on sparse
//! input; it goes first, for a part of what interpolation would cost. Elimination serves large
//! matrices whose degrees leave too many points to interpolate from.

mod elimination;
mod interpolation;
mod minors;
#[cfg(test)]
mod tests;

use self::interpolation::Plan;
use super::variables_of;
use crate::algebra::{AnyField, Polynomial};
use crate::control::{ErrorKind, Result, ensure, error};

/// Expansion may spend one part in this many of the cost of interpolation.
const TRIAL_SHARE: u64 = 4;

/// The rows of [A | B], for a square matrix A.
pub struct System {
    field: AnyField,
    rows: Vec<Vec<Polynomial>>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Solution {
    /// det A.
    pub determinant: Polynomial,
    /// The rows of det A · A⁻¹·B. They mean nothing if A is singular.
    pub numerators: Vec<Vec<Polynomial>>,
}

/// The products of terms that may still be spent.
pub struct Effort(u64);

impl Effort {
    pub fn unbounded() -> Self {
        Self(u64::MAX)
    }

    pub fn at_most(products: u64) -> Self {
        Self(products)
    }

    fn spend(&mut self, products: u64) -> Result<()> {
        ensure!(
            products <= self.0,
            "Gaussian elimination on this matrix would take too long"
        );
        self.0 -= products;
        Ok(())
    }

    pub fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
        self.spend(length(a) * length(b))?;
        a.mul(b)
    }
}

impl System {
    pub fn new(field: AnyField, rows: Vec<Vec<Polynomial>>) -> Self {
        Self { field, rows }
    }

    fn size(&self) -> usize {
        self.rows.len()
    }

    /// The columns of B.
    fn width(&self) -> usize {
        self.rows.first().map_or(0, |row| row.len() - self.size())
    }

    pub fn solve(self, effort: &mut Effort) -> Result<Solution> {
        let size = self.size();
        let Some(plan) = Plan::new(&self).filter(|plan| plan.cost() <= effort.0) else {
            let variables = variables_of(self.rows.iter().flatten()).len();
            return if size > minors::LARGEST || (size > 4 && variables <= size / 4) {
                elimination::solve(self, effort)
            } else {
                minors::solve(&self, effort)
            };
        };
        if size <= minors::LARGEST {
            match minors::solve(&self, &mut Effort(plan.cost() / TRIAL_SHARE)) {
                Err(error) if error.kind() == ErrorKind::Invalid => {}
                outcome => return outcome,
            }
        }
        effort.spend(plan.cost())?;
        plan.solve(&self)
    }
}

/// For a divisor that is known to divide.
pub fn quotient(multiple: &Polynomial, divisor: &Polynomial) -> Result<Polynomial> {
    let quotient = multiple.exact_div(divisor)?;
    quotient.ok_or_else(|| error!("a division that must be exact left a remainder"))
}

fn length(polynomial: &Polynomial) -> u64 {
    polynomial.terms().len() as u64
}
