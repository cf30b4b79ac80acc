//! Whether a rational expression in non-commuting variables is zero.

use super::bounds::check_shrunk;
use super::{Circuit, MatrixSpace, basis_data};
use crate::algebra::{AnyField, Tensor};
use crate::certificate::{Certificate, Data, Evidence};
use crate::control::{Context, Result, counted, ensure};

/// The verdict on an expression, and a point at which it is defined.
#[derive(Clone, Debug)]
pub struct RationalIdentity {
    circuit: Circuit,
    answer: Answer,
    /// A square matrix for each variable, at which no singular matrix is inverted.
    pub point: Vec<Tensor>,
    /// The points at which the solver evaluated the expression.
    pub queries: u64,
    /// The random bits that the solver drew.
    pub random_bits: u64,
}

/// The two verdicts, each with its witness.
#[derive(Clone, Debug)]
pub enum Answer {
    /// The value at the point.
    NotZero(Tensor),
    /// The linearisation is not of full rank.
    Zero {
        /// A square matrix of affine forms.
        linearisation: MatrixSpace,
        /// Its rows are a basis of a subspace that the linearisation shrinks.
        shrunk: Tensor,
    },
}

impl RationalIdentity {
    pub(crate) const KIND: &str = "rational_identity";

    /// A claim that is yet to be checked: "zero" with a shrunk subspace, and "not zero" without.
    pub fn new(circuit: Circuit, point: Vec<Tensor>, shrunk: Option<Tensor>) -> Result<Self> {
        ensure!(circuit.shape == [1, 1], "an identity has one expression");
        let answer = match shrunk {
            None => Answer::NotZero(circuit.value_at(&point)?.1),
            Some(shrunk) => Answer::Zero {
                linearisation: circuit.linearisation()?,
                shrunk,
            },
        };
        Ok(Self {
            circuit,
            answer,
            point,
            queries: 0,
            random_bits: 0,
        })
    }

    /// The expression, as a 1×1 matrix.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// The verdict.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }
}

impl Certificate for RationalIdentity {
    fn kind(&self) -> &'static str {
        Self::KIND
    }

    fn claim(&self) -> String {
        let variables = counted(self.circuit.variables.len(), "non-commuting variable");
        let verdict = match self.answer {
            Answer::NotZero(_) => "not zero",
            Answer::Zero { .. } => "zero",
        };
        let field = self.field();
        format!("an expression in {variables} over {field} is {verdict}")
    }

    fn field(&self) -> AnyField {
        self.circuit.field
    }

    fn evidence(&self) -> Evidence {
        Evidence::Witness
    }

    fn fields(&self) -> Vec<(&'static str, Data)> {
        let point = Data::list(self.point.clone());
        let [point, value, defined_at, matrices, shrunk] = match &self.answer {
            Answer::NotZero(value) => {
                let value = value.clone().into();
                [point, value, Data::None, Data::None, Data::None]
            }
            Answer::Zero {
                linearisation,
                shrunk,
            } => {
                let (matrices, shrunk) = (linearisation.matrices_data(), basis_data(shrunk));
                [Data::None, Data::None, point, matrices, shrunk]
            }
        };
        vec![
            ("zero", matches!(self.answer, Answer::Zero { .. }).into()),
            ("point", point),
            ("value", value),
            ("defined_at", defined_at),
            ("matrices", matrices),
            ("shrunk", shrunk),
            ("queries", self.queries.into()),
            ("random_bits", self.random_bits.into()),
        ]
    }

    fn about(&self) -> Result<Data> {
        Ok(self.circuit.as_written())
    }

    fn input(&self) -> Result<Data> {
        Ok(self.circuit.data())
    }

    fn check(&self, _: &mut Context) -> Result<()> {
        let (_, actual) = self.circuit.value_at(&self.point)?;
        match &self.answer {
            Answer::NotZero(value) => {
                ensure!(
                    *value == actual,
                    "the expression has a different value at the point"
                );
                ensure!(!actual.is_zero(), "the expression vanishes at the point");
                Ok(())
            }
            Answer::Zero {
                linearisation,
                shrunk,
            } => check_shrunk(linearisation, shrunk, linearisation.shape()[0] - 1),
        }
    }
}
