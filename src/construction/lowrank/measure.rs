//! Applying a set of tests to a tensor.

use num_traits::ToPrimitive;

use super::{Layout, RankTests};
use crate::algebra::tensor::shape_text;
use crate::algebra::{Scalar, Tensor};
use crate::control::{Result, ensure, limits};

impl RankTests {
    /// The number of tests, if their results can be held.
    pub fn count(&self) -> Result<usize> {
        let count = self.size().to_usize().unwrap_or(usize::MAX);
        limits::entries("the list of measurements", &[count])
    }

    /// Fails unless a tensor has the shape and the field of the tests.
    pub fn check_fits(&self, tensor: &Tensor) -> Result<()> {
        tensor.require_known()?;
        ensure!(
            tensor.shape() == self.shape(),
            "this has shape {}, but the tests are for {}",
            shape_text(tensor.shape()),
            self.noun(true)
        );
        ensure!(
            tensor.field() == self.field(),
            "this is over {}, but the tests are over {}", tensor.field(), self.field();
            "make the hitting set with field = {}", tensor.field()
        );
        Ok(())
    }

    /// The inner products of a tensor with the tests.
    pub fn measure(&self, tensor: &Tensor) -> Result<Vec<Scalar>> {
        self.check_fits(tensor)?;
        let count = self.count()?;
        match self.layout() {
            Layout::Entries => Ok(tensor.storage().scalars().take(count).collect()),
            Layout::RankOne(tests) => tests.measure(tensor),
            Layout::Slabs(tests) => tests.measure(tensor),
            Layout::Custom(checks) => Ok(checks.measure(tensor)),
        }
    }

    /// Visits tests that are points, in order, until the visitor returns true.
    pub fn walk(&self, visit: &mut dyn FnMut(&[Scalar]) -> Result<bool>) -> Result<()> {
        if let Layout::RankOne(tests) = self.layout() {
            return tests.walk(visit);
        }
        for index in 0..self.count()? {
            let point = match self.layout() {
                Layout::Entries => self.vectors(&index.into())?.concat(),
                _ => self.tensor(&index.into())?.storage().scalars().collect(),
            };
            if visit(&point)? {
                break;
            }
        }
        Ok(())
    }
}
