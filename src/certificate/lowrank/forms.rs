//! Applying a set of tests to a polynomial that stands for a tensor.

use crate::algebra::tensor::shape_text;
use crate::algebra::{Monomial, Polynomial, Scalar, Tensor, Variable};
use crate::certificate::Subject;
use crate::construction::lowrank::{RankTests, TestKind};
use crate::control::{Context, Result, counted, ensure};

impl RankTests {
    /// Fails unless a polynomial has the variables and the field of a multilinear form of this shape.
    fn check_is_form(&self, subject: &Subject) -> Result<()> {
        ensure!(
            subject.field() == self.field(),
            "the polynomial is over {}, but the tests are over {}", subject.field(), self.field();
            "make the hitting set with field = {}", subject.field()
        );
        let (needed, given) = (self.shape().iter().sum(), subject.variable_count());
        ensure!(
            needed == given,
            "tests for {} take {}, but the polynomial has {given}",
            self.noun(true),
            counted(needed, "variable")
        );
        if let Subject::BlackBox(black_box) = subject {
            let lengths = black_box.parameters().iter().map(|(_, length)| *length);
            if let Some(lengths @ [_, _, ..]) = lengths.collect::<Option<Vec<_>>>().as_deref() {
                ensure!(
                    lengths == self.shape(),
                    "the black box has shape {}, but the tests are for {}",
                    shape_text(lengths),
                    self.noun(true)
                );
            }
        }
        Ok(())
    }

    /// Fails unless each term has one variable of each axis, to the first power.
    fn check_is_multilinear(&self, polynomial: &Polynomial, variables: &[Variable]) -> Result<()> {
        let lengths = self.shape().iter().enumerate();
        let axes: Vec<usize> = lengths
            .flat_map(|(axis, &length)| std::iter::repeat_n(axis, length))
            .collect();
        let fits = |monomial: &Monomial| {
            let powers = monomial.powers().iter().map(|(variable, exponent)| {
                (
                    axes[variables.partition_point(|known| known < variable)],
                    *exponent,
                )
            });
            powers.eq((0..self.shape().len()).map(|axis| (axis, 1)))
        };
        ensure!(
            polynomial.terms().all(|(monomial, _)| fits(monomial)),
            "the polynomial is not the multilinear form of a {}", self.noun(false);
            "in the order of their declaration, the first variables belong to axis 0, the next to axis 1, and so on; each term needs exactly one variable from each axis"
        );
        Ok(())
    }

    /// Fails unless each test is a point at which the polynomial can be evaluated.
    pub fn check_evaluates(&self, subject: &Subject) -> Result<()> {
        ensure!(
            self.has_points(),
            "tests of the kind \"{}\" are not points at which to evaluate", self.kind().name();
            "use kind = \"rank1\""
        );
        self.check_is_form(subject)
    }

    fn has_points(&self) -> bool {
        self.kind() == TestKind::RankOne || self.shape().len() == 1
    }

    /// The measurements of the tensor of a set-multilinear polynomial.
    pub fn measure_form(&self, subject: &Subject, context: &Context) -> Result<Vec<Scalar>> {
        self.check_is_form(subject)?;
        if let Subject::Explicit(polynomial, variables) = subject {
            self.check_is_multilinear(polynomial, variables)?;
        }
        let (field, shape) = (self.field(), self.shape());
        if !self.has_points() {
            // A test on a slab takes a query for each of its entries, so all of them are read once.
            Tensor::check_size(field, shape)?;
            let reader = Self::new(shape, usize::MAX, TestKind::RankOne, field)?;
            let entries = reader.measure_form(subject, context)?;
            return self.measure(&Tensor::new(field, shape.to_vec(), entries));
        }
        let (count, mut values) = (self.count()?, Vec::new());
        self.walk(&mut |point| {
            context.monitor.check()?;
            (context.monitor).report(|| format!("{} of {count} tests", values.len()));
            values.push(subject.evaluate(field, point)?);
            Ok(false)
        })?;
        Ok(values)
    }
}
