//! Why no fewer powers will do.

use std::rc::Rc;

use num_bigint::BigUint;

use super::monomials::{self, has_coprime_monomials, substituted};
use super::{binary, catalecticant, essential_count, proof, restricted};
use crate::algebra::{AnyField, Polynomial, Scalar};
use crate::certificate::waring::{DenseForm, Koszul, Refutation, Within, linear};
use crate::certificate::{Data, Subject};
use crate::control::{Context, Result, ensure};

#[derive(Clone, Debug)]
pub enum LowerProof {
    /// The rank of the catalecticant of this order.
    Catalecticant(usize),
    /// The rank of the [`Koszul`] flattening in these directions, over that of one power.
    Koszul(Vec<Vec<Scalar>>),
    /// The apolar operator of least order r, for the form in this pair of variables, has a repeated
    /// root. Every other one below the order d + 2 − r is a multiple of it (Sylvester).
    RepeatedRoot([usize; 2], Vec<Scalar>),
    /// The same, where the operator has a root outside the field that was asked for.
    OutsideRoot([usize; 2], Vec<Scalar>),
    /// A real binary form that is no power needs as many real powers as it has real linear factors
    /// (Reznick, "On the length of binary forms").
    RealRoots([usize; 2]),
    /// The form, after this substitution if there is one, is a sum of monomials without common
    /// variables, whose ranks add up (Carlini, Catalisano and Geramita).
    Monomials(Option<Vec<Vec<Scalar>>>),
    /// With D the derivative in a direction over this field, the partial derivatives of D·f span
    /// this many more dimensions than those of D²·f (Derksen and Teitler, "Lower bound for ranks of
    /// invariant forms").
    Derivative(AnyField, Vec<Scalar>),
    /// This substitution gives a·x²y + b·y²z, which has rank 5 (Landsberg and Teitler, "On the
    /// ranks and border ranks of symmetric tensors").
    ConicAndTangent(Vec<Vec<Scalar>>),
    /// As many forms as there are essential variables would be independent, which is refuted.
    Dependent(Refutation),
}

impl LowerProof {
    /// The bound that this proves for a form that [`super::WaringRank::check_form`] accepts.
    pub fn bound(
        &self,
        form: &Rc<Polynomial>,
        within: Within,
        context: &Context,
    ) -> Result<BigUint> {
        let bound = match self {
            Self::Catalecticant(order) => linear::flattening_rank(&catalecticant(form, *order)?),
            Self::Koszul(directions) => {
                let koszul = Koszul::new(&DenseForm::of(form)?, directions)?;
                linear::flattening_rank(&koszul.matrix).div_ceil(koszul.rank_of_a_power())
            }
            Self::RepeatedRoot(pair, operator) => {
                past_operator(form, *pair, operator, Within::Complex)?
            }
            Self::OutsideRoot(pair, operator) => past_operator(form, *pair, operator, within)?,
            Self::RealRoots(pair) => {
                let binary = restricted(form, *pair)?;
                ensure!(
                    within != Within::Complex && form.field() == AnyField::QQ,
                    "real roots bound the rank only over the real numbers and QQ"
                );
                ensure!(
                    linear::rank_from_below(&binary.hankel(1)) == 2,
                    "the form is a power"
                );
                binary.real_factor_count()
            }
            Self::Monomials(substitution) => {
                let form = substituted(form, substitution.as_deref())?;
                ensure!(
                    form.degree() > Some(1) && has_coprime_monomials(&form),
                    "the form is not a sum of monomials of degree at least 2 without common variables"
                );
                return Ok(monomials::sum_of_ranks(&form));
            }
            Self::Derivative(field, direction) => by_derivative(form, *field, direction)?,
            Self::ConicAndTangent(substitution) => {
                let form = substituted(form, Some(substitution))?;
                let variables = form.variables();
                let exponents = form.terms().map(|(monomial, _)| {
                    Vec::from_iter(variables.iter().map(|&v| monomial.exponent(v)))
                });
                ensure!(
                    substitution.len() == 3 && exponents.eq([[2, 1, 0], [0, 2, 1]]),
                    "the substitution does not give a·x²y + b·y²z"
                );
                5
            }
            Self::Dependent(refutation) => {
                refutation.check(&Subject::explicit(form.clone()), within, context)?;
                essential_count(form)? + 1
            }
        };
        Ok(bound.into())
    }

    pub(super) fn to_data(&self, field: AnyField) -> Data {
        match self {
            Self::Catalecticant(order) => proof("catalecticant", [("order", (*order).into())]),
            Self::Koszul(vectors) => {
                proof("koszul", [("directions", Data::vectors(field, vectors))])
            }
            Self::RepeatedRoot(pair, operator) => binary("repeated_root", field, pair, operator),
            Self::OutsideRoot(pair, operator) => binary("outside_root", field, pair, operator),
            Self::RealRoots(pair) => proof("real_roots", [("pair", Data::list(*pair))]),
            Self::Monomials(substitution) => monomials::to_data(field, substitution.as_deref()),
            Self::Derivative(own, direction) => proof(
                "derivative",
                [
                    ("direction", Data::vector(*own, direction)),
                    ("point_field", (*own).into()),
                ],
            ),
            Self::ConicAndTangent(vectors) => proof(
                "conic_and_tangent",
                [("substitution", Data::vectors(field, vectors))],
            ),
            Self::Dependent(refutation) => proof("dependent", Refutation::fields(Some(refutation))),
        }
    }
}

fn past_operator(
    form: &Polynomial,
    pair: [usize; 2],
    operator: &[Scalar],
    within: Within,
) -> Result<usize> {
    let binary = restricted(form, pair)?;
    let order = binary.check_apolar(operator)?;
    ensure!(
        !binary.has_distinct_roots(operator, within),
        "the operator has distinct roots in {}",
        within.describe(form.field())
    );
    ensure!(
        linear::rank_from_below(&binary.hankel(order - 1)) == order,
        "there is an apolar operator of lower order"
    );
    Ok(binary.degree() + 2 - order)
}

fn by_derivative(form: &Polynomial, field: AnyField, direction: &[Scalar]) -> Result<usize> {
    let variables = form.variables();
    ensure!(
        field.extends(form.field()) && direction.len() == variables.len(),
        "the direction needs an entry for each variable, in an extension of the form's field"
    );
    let derivative = |form: &Polynomial| -> Result<Polynomial> {
        let mut sum = Polynomial::zero(field);
        for (&variable, weight) in variables.iter().zip(direction) {
            sum.accumulate(1, &form.derivative(variable).scale(weight))?;
        }
        Ok(sum)
    };
    let once = derivative(&*form.over(field)?)?;
    Ok(apolar_length(&once)?.saturating_sub(apolar_length(&derivative(&once)?)?))
}

/// The dimension that the partial derivatives of all orders span, with the form itself.
fn apolar_length(form: &Polynomial) -> Result<usize> {
    let degree = form.degree().unwrap_or(0) as usize;
    let ranks = (0..=degree / 2).map(|order| {
        let copies = if 2 * order == degree { 1 } else { 2 };
        Ok(copies * linear::rank(&catalecticant(form, order)?)?)
    });
    ranks.sum()
}
