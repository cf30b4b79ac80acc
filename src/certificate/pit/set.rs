//! A hitting set of either sort, as the points of an identity test.

use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::{PointKind, PointSet, Search};
use crate::algebra::{AnyField, Scalar};
use crate::certificate::{Data, Subject};
use crate::construction::lowrank::RankTests;
use crate::control::{Context, Result, counted, ensure, error, limits};

/// The most points of a hitting set that an identity test goes through.
const LONGEST_WALK: u64 = 10_000_000;

/// Points at which no non-zero polynomial of some class vanishes altogether.
#[derive(Clone)]
pub enum HittingSet {
    /// For bounded total degree.
    Points(PointSet),
    /// For set-multilinear polynomials whose tensor has bounded rank.
    Tensors(Rc<RankTests>),
}

impl HittingSet {
    /// The simplex for a polynomial's class, over an extension if its field is too small.
    pub fn simplex(subject: &Subject) -> Result<Self> {
        let (variables, degree) = (subject.variable_count(), subject.degree());
        let elements = BigUint::from(if variables == 0 { 0 } else { degree }) + 1u32;
        let field = subject.field().extend_to_at_least(&elements)?;
        PointSet::new(PointKind::Simplex, variables, degree, field).map(Self::Points)
    }

    pub fn field(&self) -> AnyField {
        match self {
            Self::Points(points) => points.field(),
            Self::Tensors(tests) => tests.field(),
        }
    }

    pub fn size(&self) -> &BigUint {
        match self {
            Self::Points(points) => points.size(),
            Self::Tensors(tests) => tests.size(),
        }
    }

    /// The number of points, unless there are too many to go through.
    pub fn walk_length(&self) -> Result<u64> {
        let size = self.size();
        let short = size.to_u64().filter(|&size| size <= LONGEST_WALK);
        short.ok_or_else(|| {
            let count = match size.to_u64() {
                Some(size) => size.to_string(),
                None => format!("at least 2^{}", size.bits() - 1),
            };
            error!(
                "the hitting set has {count} points, and alg can go through at most {LONGEST_WALK}";
                "pit(f) gives a probable answer from a few random points"
            )
        })
    }

    /// Fails unless the set can prove that this polynomial is zero.
    pub fn check_covers(&self, subject: &Subject) -> Result<()> {
        let (ours, theirs) = (self.field(), subject.field());
        ensure!(
            ours.extends(theirs),
            "the hitting set is over {ours}, but the polynomial is over {theirs}";
            "make the set with field = {theirs}"
        );
        let (variables, degree) = (subject.variable_count(), subject.degree());
        match self {
            Self::Points(points) => ensure!(
                points.variables() == variables && points.degree() >= degree,
                "the hitting set is for {} and degree {}, but the polynomial has {} and degree {degree}",
                counted(points.variables(), "variable"), points.degree(), counted(variables, "variable");
                "use hitset(variables = {variables}, degree = {degree})"
            ),
            Self::Tensors(tests) => tests.check_evaluates(subject)?,
        }
        Ok(())
    }

    /// Goes through the set, up to the first point at which the polynomial does not vanish.
    pub fn search(&self, subject: &Subject, context: &Context) -> Result<Search> {
        self.check_covers(subject)?;
        self.walk_length()?;
        let (field, mut search) = (self.field(), Search::default());
        match self {
            Self::Points(points) => points.evaluate(subject, |point, value| {
                search.record(field, point, value, context)
            })?,
            Self::Tensors(tests) => {
                tests.walk(&mut |point| search.ask(subject, field, point, context))?
            }
        }
        Ok(search)
    }

    /// The arguments of `hitset` that make this set, besides its field.
    pub fn to_data(&self) -> Data {
        match self {
            Self::Points(points) => points.to_data(),
            Self::Tensors(tests) => tests.to_data(),
        }
    }
}

impl PointSet {
    /// Visits the points in order, each with the polynomial's value, until the visitor returns true.
    pub fn evaluate(
        &self,
        subject: &Subject,
        mut visit: impl FnMut(&[Scalar], Scalar) -> Result<bool>,
    ) -> Result<()> {
        limits::ENTRIES.check("a point", self.variables())?;
        let mut value_at = subject.walker(self.field(), self.variables())?;
        self.walk(|point, moved| visit(point, value_at(point, moved)?))
    }
}
