//! A hitting set for tensors of low rank or for sparse vectors, whose tests are made on demand.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::custom::CustomChecks;
use super::plan::Plan;
use super::rank_one::RankOne;
use super::slabs::Slabs;
use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, Scalar, Tensor};
use crate::control::{Result, bail, ensure, limits};

/// Sums of lengths must fit a word.
const LONGEST_AXIS: usize = if usize::BITS < 64 {
    1 << 22
} else {
    usize::MAX >> 16
};

/// What the tests look like.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TestKind {
    /// Outer products, which a multilinear black box can answer in one query.
    RankOne,
    /// Matrices on one diagonal.
    Sparse,
    /// The same for any order: tensors on one slab.
    Improper,
    /// Vectors, for sparse vectors.
    Vector,
    /// Matrices on one diagonal, from a script's own parity checks.
    Custom,
}

impl TestKind {
    /// Those that can be asked for by name. The first is the default.
    pub const NAMED: [Self; 3] = [Self::RankOne, Self::Sparse, Self::Improper];

    pub fn name(self) -> &'static str {
        match self {
            Self::RankOne => "rank1",
            Self::Sparse => "sparse",
            Self::Improper => "improper",
            Self::Vector => "vector",
            Self::Custom => "custom",
        }
    }
}

/// How the tests are made.
#[derive(Clone, Debug)]
pub enum Layout {
    /// They read the entries in order: all, where nothing shorter is known, or none for rank 0.
    Entries,
    RankOne(RankOne),
    Slabs(Slabs),
    Custom(CustomChecks),
}

/// Linear tests that no non-zero tensor of rank at most r passes, or no vector with at most r
/// non-zero entries.
#[derive(Clone, Debug)]
pub struct RankTests {
    shape: Vec<usize>,
    rank: usize,
    kind: TestKind,
    field: AnyField,
    layout: Layout,
    size: BigUint,
}

impl RankTests {
    /// For tensors of this shape. The kind is one of [`TestKind::NAMED`].
    pub fn new(shape: &[usize], rank: usize, kind: TestKind, field: AnyField) -> Result<Self> {
        check_shape(shape)?;
        ensure!(
            kind != TestKind::Sparse || shape.len() == 2,
            "the kind \"sparse\" is for matrices";
            "for other shapes, use kind = \"improper\""
        );
        let entries: BigUint = shape.iter().copied().map(BigUint::from).product();
        let plan = Plan::new(shape, rank, field);
        let layout = match kind {
            // Every vector has rank one.
            _ if rank == 0 || (shape.len() == 1 && kind != TestKind::Vector) => None,
            TestKind::RankOne => RankOne::new(plan, &entries)?.map(Layout::RankOne),
            _ => Slabs::new(plan, &entries)?.map(Layout::Slabs),
        };
        let size = match &layout {
            Some(Layout::RankOne(tests)) => tests.size(),
            Some(Layout::Slabs(tests)) => tests.size(),
            _ if rank == 0 => BigUint::ZERO,
            _ => entries,
        };
        Ok(Self {
            shape: shape.to_vec(),
            rank,
            kind,
            field,
            layout: layout.unwrap_or(Layout::Entries),
            size,
        })
    }

    /// For vectors with at most `sparsity` non-zero entries: powers of 1, 2, 3, … (Theorem 7.7).
    pub fn for_vectors(length: usize, sparsity: usize, field: AnyField) -> Result<Self> {
        Self::new(&[length], sparsity, TestKind::Vector, field)
    }

    /// For matrices, from parity checks for each length of diagonal.
    pub fn custom(
        shape: &[usize],
        rank: usize,
        field: AnyField,
        checks_for: &mut dyn FnMut(usize) -> Result<Option<Tensor>>,
    ) -> Result<Self> {
        check_shape(shape)?;
        let &[rows, columns] = shape else {
            bail!("your own parity checks work for matrices only");
        };
        let checks = CustomChecks::new([rows, columns], rank, field, checks_for)?;
        Ok(Self {
            shape: shape.to_vec(),
            rank,
            kind: TestKind::Custom,
            field,
            size: checks.size().into(),
            layout: Layout::Custom(checks),
        })
    }

    /// The image modulo a prime of a set over QQ, if that is still a hitting set.
    pub fn modulo(&self, prime: u64) -> Result<Option<Self>> {
        let field = AnyField::prime(&prime.into())?;
        let layout = match &self.layout {
            _ if self.field != AnyField::QQ => None,
            Layout::RankOne(tests) => {
                (tests.plan.modulo(field)?).map(|plan| Layout::RankOne(tests.with_plan(plan)))
            }
            Layout::Slabs(tests) => {
                (tests.plan.modulo(field)?).map(|plan| Layout::Slabs(tests.with_plan(plan)))
            }
            Layout::Entries | Layout::Custom(_) => bail!("these tests take no prime"),
        };
        Ok(layout.map(|layout| Self {
            field,
            layout,
            ..self.clone()
        }))
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The rank, or for vectors the sparsity, up to which the tests hit.
    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn kind(&self) -> TestKind {
        self.kind
    }

    pub fn field(&self) -> AnyField {
        self.field
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    pub fn size(&self) -> &BigUint {
        &self.size
    }

    /// The field over which the tests were made, before they were brought down to their own.
    pub fn working_field(&self) -> AnyField {
        match &self.layout {
            Layout::RankOne(tests) => tests.plan.working,
            Layout::Slabs(tests) => tests.plan.working,
            Layout::Entries | Layout::Custom(_) => self.field,
        }
    }

    /// "3×4 matrix", or with "matrices".
    pub fn noun(&self, plural: bool) -> String {
        let shape = shape_text(&self.shape);
        match (self.shape.len(), plural) {
            (1, false) => format!("vector of length {shape}"),
            (1, true) => format!("vectors of length {shape}"),
            (2, false) => format!("{shape} matrix"),
            (2, true) => format!("{shape} matrices"),
            (_, false) => format!("{shape} tensor"),
            (_, true) => format!("{shape} tensors"),
        }
    }

    /// The vectors of the test with an index below the size, for the kind of rank one.
    pub fn vectors(&self, index: &BigUint) -> Result<Vec<Vec<Scalar>>> {
        limits::ENTRIES.check("a test", self.shape.iter().sum::<usize>())?;
        if let Layout::RankOne(tests) = &self.layout {
            return tests.test(index);
        }
        let (mut rest, mut vectors) = (index.clone(), Vec::new());
        for &length in self.shape.iter().rev() {
            let (higher, at) = rest.div_rem(&length.into());
            let mut unit = vec![self.field.zero(); length];
            unit[at.to_usize().unwrap_or(0)] = self.field.one();
            vectors.push(unit);
            rest = higher;
        }
        vectors.reverse();
        Ok(vectors)
    }

    /// The test with an index below the size.
    pub fn tensor(&self, index: &BigUint) -> Result<Tensor> {
        match &self.layout {
            Layout::Slabs(tests) => tests.test(index),
            Layout::Custom(checks) => checks.test(index.to_usize().unwrap_or(0)),
            Layout::Entries | Layout::RankOne(_) => {
                Tensor::from_terms(self.field, self.shape.clone(), &[self.vectors(index)?])
            }
        }
    }
}

fn check_shape(shape: &[usize]) -> Result<()> {
    ensure!(!shape.is_empty(), "a shape must have at least one axis"; "for example, shape = [10, 20]");
    limits::NESTING.check("this shape", shape.len())?;
    ensure!(
        shape
            .iter()
            .all(|length| (1..=LONGEST_AXIS).contains(length)),
        "every length must be between 1 and {LONGEST_AXIS}"
    );
    Ok(())
}
