//! The rank of a matrix of polynomials or rational functions, over the field of fractions.
//!
//! The rank at a point is a lower bound. Independent vectors of the kernel give an upper bound.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::bounds::{has_rank_at_least, has_rank_at_most};
use crate::algebra::fraction::Fraction;
use crate::algebra::{AnyField, Polynomial, Scalar, Tensor};
use crate::certificate::pit::Functions;
use crate::certificate::{Certificate, Data, Evidence};
use crate::control::{Context, Result, bail, counted, ensure, error, interrupt};

/// The rank of a matrix whose entries are not all affine.
#[derive(Clone, Debug)]
pub struct FunctionRank {
    pub matrix: Functions,
    pub rank: usize,
    /// The field of the matrix, or an extension where that is too small.
    pub point_field: AnyField,
    /// Here the matrix has this rank, and the vectors of the kernel are independent.
    pub point: Vec<Scalar>,
    /// A basis of the kernel, which is left empty if the rank is as large as the shape allows.
    /// Without one, the upper bound rests on random points.
    pub kernel: Option<Vec<Vec<Polynomial>>>,
}

impl FunctionRank {
    pub(crate) const KIND: &str = "crank_rational";

    /// Each of this many random points misses a minor with probability at most 2^-16.
    pub const TRIALS: usize = 4;

    /// The values of the matrix at random points that are no poles.
    pub fn samples(matrix: &Functions, context: &mut Context) -> Result<Vec<Tensor>> {
        let mut samples = Vec::new();
        while samples.len() < Self::TRIALS {
            context.monitor.check()?;
            let (field, point) = matrix.random_point(&mut context.random)?;
            samples.extend(matrix.at(field, &point)?);
        }
        Ok(samples)
    }

    /// Whether these vectors of polynomials in the variables of the matrix are independent at a point.
    pub fn are_independent(
        matrix: &Functions,
        vectors: &[Vec<Polynomial>],
        field: AnyField,
        point: &[Scalar],
    ) -> Result<bool> {
        let Some(first) = vectors.first() else {
            return Ok(true);
        };
        let values = vectors
            .iter()
            .flatten()
            .map(|f| f.evaluate(matrix.variables(), field, point));
        let values = values.collect::<Result<_>>()?;
        let shape = vec![vectors.len(), first.len()];
        has_rank_at_least(&Tensor::new(field, shape, values), vectors.len())
    }

    /// Checks the lower bound, and gives the numbers of rows and columns.
    pub(crate) fn check_point(&self) -> Result<[usize; 2]> {
        let (&[rows, cols], rank) = (self.matrix.shape(), self.rank) else {
            bail!("the input is not a matrix");
        };
        ensure!(
            rank <= rows.min(cols),
            "a {rows}×{cols} matrix cannot have rank {rank}"
        );
        let values = self.matrix.at(self.point_field, &self.point)?;
        let values = values.ok_or_else(|| error!("a denominator is 0 at the point"))?;
        ensure!(
            has_rank_at_least(&values, rank)?,
            "the point gives a rank below {rank}"
        );
        Ok([rows, cols])
    }

    fn check_kernel(&self, vectors: &[Vec<Polynomial>], [rows, cols]: [usize; 2]) -> Result<()> {
        let needed = if self.rank == rows {
            0
        } else {
            cols - self.rank
        };
        ensure!(
            vectors.len() == needed && vectors.iter().all(|vector| vector.len() == cols),
            "the kernel needs {} of length {cols}",
            counted(needed, "vector")
        );
        for entry in vectors.iter().flatten() {
            let is_known = |x| self.matrix.variables().binary_search(x).is_ok();
            ensure!(
                entry.field() == self.field() && entry.variables().iter().all(is_known),
                "the kernel must have the field and the variables of the matrix"
            );
        }
        ensure!(
            Self::are_independent(&self.matrix, vectors, self.point_field, &self.point)?,
            "the vectors of the kernel are dependent at the point"
        );
        for vector in vectors {
            for row in self.matrix.entries().chunks(cols) {
                ensure!(
                    is_orthogonal(self.field(), row, vector)?,
                    "a vector does not lie in the kernel"
                );
            }
        }
        Ok(())
    }
}

/// Adds the products over the product of the distinct denominators, so no gcd is trusted.
fn is_orthogonal(field: AnyField, row: &[Fraction], vector: &[Polynomial]) -> Result<bool> {
    let mut groups: Vec<(&Polynomial, Polynomial)> = Vec::new();
    for (entry, weight) in row.iter().zip(vector) {
        interrupt::poll();
        let product = entry.numerator().mul(weight)?;
        match groups
            .iter_mut()
            .find(|group| group.0 == entry.denominator())
        {
            Some((_, sum)) => sum.accumulate(1, &product)?,
            None => groups.push((entry.denominator(), product)),
        }
    }
    let (mut above, mut below) = (Polynomial::zero(field), Polynomial::one(field));
    for (denominator, sum) in groups.iter().filter(|group| !group.1.is_zero()) {
        above = above.mul(denominator)?.add(&sum.mul(&below)?)?;
        below = below.mul(denominator)?;
    }
    Ok(above.is_zero())
}

impl Certificate for FunctionRank {
    fn kind(&self) -> &'static str {
        Self::KIND
    }

    fn claim(&self) -> String {
        format!("{} has rank {}", self.matrix.describe(), self.rank)
    }

    fn field(&self) -> AnyField {
        self.matrix.field()
    }

    fn evidence(&self) -> Evidence {
        match self.kernel {
            Some(_) => Evidence::Witness,
            None => Evidence::Probable(BigRational::new(1.into(), BigInt::from(1) << 64)),
        }
    }

    fn fields(&self) -> Vec<(&'static str, Data)> {
        let vectors =
            |kernel: &Vec<Vec<Polynomial>>| Data::list(kernel.iter().cloned().map(Data::list));
        vec![
            ("rank", self.rank.into()),
            ("point", Data::vector(self.point_field, &self.point)),
            ("point_field", self.point_field.into()),
            ("kernel", self.kernel.as_ref().map(vectors).into()),
        ]
    }

    fn input(&self) -> Result<Data> {
        Ok(self.matrix.data())
    }

    fn about(&self) -> Result<Data> {
        Ok(self.matrix.as_written())
    }

    fn check(&self, context: &mut Context) -> Result<()> {
        let shape = self.check_point()?;
        if let Some(kernel) = &self.kernel {
            return self.check_kernel(kernel, shape);
        }
        let samples = Self::samples(&self.matrix, context)?;
        ensure!(
            samples
                .iter()
                .all(|values| has_rank_at_most(values, self.rank)),
            "another point gives a rank above {}",
            self.rank
        );
        Ok(())
    }
}
