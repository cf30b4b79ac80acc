//! Whether every entry of an array of non-commutative expressions is zero, where some variables may
//! commute with everything.
//!
//! Let those occur in n rows of a linearisation. If it has full rank, the determinant of some
//! blow-up of size d is a non-zero polynomial in them, of degree at most n·d. It vanishes to order d
//! wherever their values make the linearisation shrink a subspace. By the Schwartz–Zippel lemma with
//! multiplicities, that cannot happen on a whole grid with n + 1 values for each.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::bounds::check_shrunk;
use super::{Circuit, MatrixSpace, basis_data};
use crate::algebra::tensor::indices_at;
use crate::algebra::{AnyField, Expression, Field, Matrix, Tensor, Variable};
use crate::certificate::pit::{array_as_written, array_data, array_noun};
use crate::certificate::{Certificate, Data, Evidence};
use crate::control::{Context, Result, counted, ensure, error, limits};

/// The most points of a grid that are gone through.
const LARGEST_GRID: usize = 20_000;

/// Expressions over one field, the last index running fastest.
#[derive(Clone, Debug)]
pub struct Expressions {
    pub field: AnyField,
    pub shape: Vec<usize>,
    /// Those that occur, as declared.
    pub variables: Vec<Variable>,
    pub entries: Vec<Expression>,
}

/// The verdict on an array of expressions.
#[derive(Clone, Debug)]
pub struct RationalIdentities {
    pub expressions: Expressions,
    pub finding: Finding,
}

#[derive(Clone, Debug)]
pub enum Finding {
    NotZero {
        position: usize,
        /// A matrix for each variable of the array, which is scalar if the variable commutes.
        point: Vec<Tensor>,
        value: Tensor,
    },
    /// A proof for each entry.
    Zero(Vec<Vanishing>),
}

#[derive(Clone, Debug)]
pub enum Vanishing {
    /// Nothing is left when it is multiplied out.
    Expansion,
    Shrunk {
        /// That of the expression, or an extension with room for the grid.
        field: AnyField,
        /// A matrix for each variable of the entry.
        defined_at: Vec<Tensor>,
        /// For each point of the grid, a basis of a shrunk subspace.
        subspaces: Vec<Tensor>,
    },
}

impl Expressions {
    /// The array over the field where the entries meet.
    pub fn new(shape: Vec<usize>, entries: &[Expression]) -> Result<Self> {
        ensure!(
            limits::entries("this array", &shape)? == entries.len(),
            "the expressions do not fill the shape"
        );
        let mut fields = entries.iter().map(Expression::field);
        let field = fields.try_fold(AnyField::QQ, AnyField::meet)?;
        let [commuting, others] = [true, false].map(|commute| {
            BTreeSet::from_iter(
                entries
                    .iter()
                    .flat_map(|entry| entry.variables_that(commute)),
            )
        });
        if let Some(both) = commuting.intersection(&others).next() {
            return Err(error!(
                "{both} occurs both as a commuting and as a non-commuting variable"
            ));
        }
        Ok(Self {
            field,
            shape,
            variables: commuting.union(&others).copied().collect(),
            entries: entries
                .iter()
                .map(|entry| entry.over(field))
                .collect::<Result<_>>()?,
        })
    }
}

/// The linearisation of an expression, with each point of the grid for its commuting variables.
pub fn linearisations(
    expression: &Expression,
    field: AnyField,
) -> Result<impl ExactSizeIterator<Item = Result<MatrixSpace>>> {
    let space = Circuit::new([1, 1], vec![expression.over(field)?])?.linearisation()?;
    let (variables, central) = (expression.variables(), expression.variables_that(true));
    let (mut weighted, mut others) = (Vec::new(), Vec::new());
    for (at, matrix) in space.matrices().iter().enumerate() {
        match variables.get(at).is_some_and(|x| central.contains(x)) {
            true => weighted.push(matrix.clone()),
            false => others.push(matrix.clone()),
        }
    }
    let [rows, cols] = space.shape();
    let is_used = |row: &usize| {
        let mut entries = weighted
            .iter()
            .flat_map(|a| (0..cols).map(move |j| a.get(row * cols + j)));
        entries.any(|entry| !field.is_zero(&entry))
    };
    let side = (0..rows).filter(is_used).count() + 1;
    ensure!(
        field.has_at_least(&side.into()),
        "{field} is too small for the grid"
    );
    let count = weighted
        .iter()
        .try_fold(1usize, |count, _| count.checked_mul(side));
    let count = count.filter(|&count| count <= LARGEST_GRID).ok_or_else(|| {
        error!(
            "this expression seems to be zero, but a proof would take more than {LARGEST_GRID} values of its commuting variables";
            "use `subs` to replace some of them by numbers"
        )
    })?;
    Ok((0..count).map(move |index| {
        let mut matrices = others.clone();
        let values = indices_at(&vec![side; weighted.len()], index);
        if let Some(constant) = matrices.last_mut() {
            for (matrix, value) in weighted.iter().zip(values) {
                *constant = Rc::new(constant.plus(1, &matrix.scale(&field.nth(value as u64))?)?);
            }
        }
        MatrixSpace::new(matrices)
    }))
}

/// The value at a point with a matrix for each variable of the expression.
pub fn value_at(expression: &Expression, field: AnyField, point: &[Tensor]) -> Result<Tensor> {
    let own = expression.field();
    ensure!(field.extends(own), "{field} is not an extension of {own}");
    let (size, value) = Circuit::new([1, 1], vec![expression.over(field)?])?.value_at(point)?;
    let central = expression.variables_that(true);
    for (x, matrix) in expression.variables().iter().zip(point) {
        let scalar = || Matrix::identity(field, size).scale(&matrix.get(0));
        ensure!(
            !central.contains(x) || matrix.to_matrix(field) == scalar(),
            "{x} commutes, but its matrix is no multiple of the identity"
        );
    }
    Ok(value)
}

impl Vanishing {
    fn check(&self, expression: &Expression, context: &Context) -> Result<()> {
        let Self::Shrunk {
            field,
            defined_at,
            subspaces,
        } = self
        else {
            ensure!(
                expression.expand()?.is_zero(),
                "a term is left in the expansion"
            );
            return Ok(());
        };
        value_at(expression, *field, defined_at)?;
        let spaces = linearisations(expression, *field)?;
        ensure!(
            spaces.len() == subspaces.len(),
            "the proof needs {}",
            counted(spaces.len(), "subspace")
        );
        for (space, subspace) in spaces.zip(subspaces) {
            context.monitor.check()?;
            let space = space?;
            check_shrunk(&space, subspace, space.shape()[0] - 1)?;
        }
        Ok(())
    }

    fn data(&self) -> Data {
        match self {
            Self::Expansion => "expansion".into(),
            Self::Shrunk {
                field,
                defined_at,
                subspaces,
            } => Data::record([
                ("field", (*field).into()),
                ("defined_at", Data::list(defined_at.clone())),
                ("shrunk", Data::list(subspaces.iter().map(basis_data))),
            ]),
        }
    }
}

impl RationalIdentities {
    pub(crate) const KIND: &str = "rational_identities";

    /// The indices of the entry that is not zero.
    pub fn entry(&self) -> Option<Vec<usize>> {
        match self.finding {
            Finding::NotZero { position, .. } => {
                Some(indices_at(&self.expressions.shape, position))
            }
            Finding::Zero(_) => None,
        }
    }
}

impl Certificate for RationalIdentities {
    fn kind(&self) -> &'static str {
        Self::KIND
    }

    fn claim(&self) -> String {
        let Expressions {
            field,
            shape,
            variables,
            ..
        } = &self.expressions;
        let (noun, variables) = (
            array_noun(shape, "expression"),
            counted(variables.len(), "variable"),
        );
        let not = if self.entry().is_some() { "not " } else { "" };
        format!("the {noun} over {field}, in {variables} that need not commute, is {not}zero")
    }

    fn field(&self) -> AnyField {
        match &self.finding {
            Finding::NotZero { value, .. } => value.field(),
            Finding::Zero(_) => self.expressions.field,
        }
    }

    fn evidence(&self) -> Evidence {
        Evidence::Witness
    }

    fn fields(&self) -> Vec<(&'static str, Data)> {
        let [point, value, proofs] = match &self.finding {
            Finding::NotZero { point, value, .. } => {
                [Data::list(point.clone()), value.clone().into(), Data::None]
            }
            Finding::Zero(proofs) => [
                Data::None,
                Data::None,
                Data::list(proofs.iter().map(Vanishing::data)),
            ],
        };
        vec![
            ("zero", self.entry().is_none().into()),
            ("entry", self.entry().map(Data::list).into()),
            ("point", point),
            ("value", value),
            ("proofs", proofs),
        ]
    }

    fn input(&self) -> Result<Data> {
        let Expressions {
            shape,
            variables,
            entries,
            ..
        } = &self.expressions;
        let entries = entries.iter().cloned().map(Data::Expression);
        Ok(array_data(shape, variables, Data::list(entries)))
    }

    fn about(&self) -> Result<Data> {
        let entries = self
            .expressions
            .entries
            .iter()
            .cloned()
            .map(Data::Expression);
        Ok(array_as_written(&self.expressions.shape, entries.collect()))
    }

    fn check(&self, context: &mut Context) -> Result<()> {
        let Expressions {
            variables, entries, ..
        } = &self.expressions;
        match &self.finding {
            Finding::NotZero {
                position,
                point,
                value,
            } => {
                ensure!(
                    point.len() == variables.len(),
                    "the point needs a matrix for each variable"
                );
                let (entry, own) = (&entries[*position], entries[*position].variables());
                let used = variables.iter().zip(point).filter(|(x, _)| own.contains(x));
                let used = Vec::from_iter(used.map(|(_, matrix)| matrix.clone()));
                ensure!(
                    value_at(entry, value.field(), &used)? == *value,
                    "the expression has a different value at the point"
                );
                ensure!(!value.is_zero(), "the expression vanishes at the point");
                Ok(())
            }
            Finding::Zero(proofs) => {
                ensure!(proofs.len() == entries.len(), "each entry needs a proof");
                let mut pairs = proofs.iter().zip(entries);
                pairs.try_for_each(|(proof, entry)| proof.check(entry, context))
            }
        }
    }
}
