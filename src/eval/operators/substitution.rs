//! Putting values in place of variables, all at once.
//!
//! The values may be scalars, rational functions, expressions or square matrices. Among matrices, a
//! scalar stands for that multiple of the identity.

use std::collections::HashMap;

use super::{Operator, apply, fold, over};
use crate::algebra::fraction::Fraction;
use crate::algebra::noncommutative::Node;
use crate::algebra::{AnyField, Expression, Polynomial, Variable};
use crate::control::{Result, ensure, error, interrupt, with_stack};
use crate::eval::Value;
use crate::eval::compare::equal;

struct Substitution<'a> {
    values: HashMap<Variable, &'a Value>,
    /// The unit of the ring where the values lie.
    one: Value,
}

impl<'a> Substitution<'a> {
    fn new(field: AnyField, variables: &[Variable], values: &'a [Value]) -> Result<Self> {
        let one = match values.iter().find(|value| is_matrix(value)) {
            Some(matrix) => apply(Operator::Power, matrix, &Value::Int(0))?,
            None => Value::Int(1),
        };
        let one = apply(Operator::Multiply, &one, &over(&Value::Int(1), field)?)?;
        Ok(Self {
            values: variables.iter().copied().zip(values).collect(),
            one,
        })
    }

    fn in_ring(&self, value: &Value) -> Result<Value> {
        match value {
            Value::Int(_)
            | Value::Word(..)
            | Value::Scalar(..)
            | Value::Polynomial(_)
            | Value::Fraction(_) => apply(Operator::Multiply, &self.one, value),
            Value::Tensor(_) | Value::Grid(_) | Value::Expression(_) => Ok(value.clone()),
            _ if value.is_list_of_rows() => value.as_array(),
            _ => {
                Err(value.expected("a scalar, polynomial or square matrix in place of a variable"))
            }
        }
    }

    /// Fails unless the values of these variables commute with those of the others that occur.
    fn require_central(&self, central: &[Variable], occurring: &[Variable]) -> Result<()> {
        let given = |variables: &[Variable]| {
            let values = variables
                .iter()
                .filter_map(|x| Some((*x, *self.values.get(x)?)));
            Vec::from_iter(values.filter(|(_, value)| is_matrix(value)))
        };
        let others = given(occurring);
        for (x, a) in given(central) {
            for (_, b) in others
                .iter()
                .filter(|(y, _)| *y < x || central.binary_search(y).is_err())
            {
                ensure!(
                    equal(&apply(Operator::Multiply, a, b)?, &apply(Operator::Multiply, b, a)?)?,
                    "these variables commute, but the matrices do not";
                    "declare them with `ncvars`"
                );
            }
        }
        Ok(())
    }

    fn polynomial(&self, polynomial: &Polynomial) -> Result<Value> {
        let field = polynomial.field();
        let power = |&(variable, exponent): &(Variable, u32)| {
            let base = match self.values.get(&variable) {
                Some(value) => self.in_ring(value)?,
                None => Polynomial::variable(field, variable).into(),
            };
            apply(Operator::Power, &base, &Value::Int(exponent.into()))
        };
        let terms = polynomial.terms().map(|(monomial, coefficient)| {
            let coefficient = self.in_ring(&Value::scalar(field, coefficient.clone()));
            let powers = monomial.powers().iter().map(power);
            fold(
                Operator::Multiply,
                1,
                [coefficient].into_iter().chain(powers),
            )
        });
        if polynomial.is_zero() {
            self.in_ring(&Value::Int(0))
        } else {
            fold(Operator::Add, 0, terms)
        }
    }

    fn fraction(&self, fraction: &Fraction) -> Result<Value> {
        // With integer coefficients, the parts have an image in every field.
        let [numerator, denominator] = fraction.integral_parts();
        let reciprocal = apply(
            Operator::Power,
            &self.polynomial(&denominator)?,
            &Value::Int(-1),
        );
        let reciprocal = reciprocal.map_err(|error| match error.is_pole() {
            true if self.one.is_scalar() => {
                error!("this substitution makes the denominator 0, so it is a pole").of_pole()
            }
            true => error!("this substitution makes the denominator a singular matrix").of_pole(),
            false => error,
        })?;
        apply(
            Operator::Multiply,
            &self.polynomial(&numerator)?,
            &reciprocal,
        )
    }

    fn expression(&self, expression: &Expression) -> Result<Value> {
        let combined = |operator, parts: &[Expression]| {
            fold(operator, 0, parts.iter().map(|part| self.expression(part)))
        };
        with_stack(|| match expression.node() {
            Node::Constant(field, scalar) => self.in_ring(&Value::scalar(*field, scalar.clone())),
            Node::Variable(variable) => match self.values.get(variable) {
                Some(value) => self.in_ring(value),
                None if expression.has_commuting() => {
                    self.in_ring(&Polynomial::variable(AnyField::QQ, *variable).into())
                }
                None => Ok(expression.clone().into()),
            },
            Node::Sum(parts) => combined(Operator::Add, parts),
            Node::Product(parts) => combined(Operator::Multiply, parts),
            Node::Inverse(part, _) => {
                apply(Operator::Power, &self.expression(part)?, &Value::Int(-1))
            }
        })
    }
}

fn is_matrix(value: &Value) -> bool {
    value.shape().is_some() || value.is_list_of_rows()
}

/// Replaces the variables in a scalar, polynomial, rational function or expression.
pub fn substitute(f: &Value, variables: &[Variable], values: &[Value]) -> Result<Value> {
    if let Value::Expression(expression) = f {
        let substitution = Substitution::new(expression.field(), variables, values)?;
        let central = expression.variables_that(true);
        for x in &central {
            ensure!(
                !matches!(substitution.values.get(x), Some(Value::Expression(_))),
                "{x} commutes with everything, so no non-commutative expression can replace it"
            );
        }
        substitution.require_central(&central, &expression.variables())?;
        return substitution.expression(expression);
    }
    let field = f.field().unwrap_or(AnyField::QQ);
    let substitution = Substitution::new(field, variables, values)?;
    let mut replaced = variables.to_vec();
    replaced.sort();
    substitution.require_central(&replaced, &replaced)?;
    match (f, f.as_polynomial()) {
        (Value::Fraction(fraction), _) => substitution.fraction(fraction),
        (_, Some(polynomial)) => substitution.polynomial(&polynomial),
        _ => Err(f.expected("a polynomial")),
    }
}

impl Value {
    /// Applies a function to this value, or to each entry of a list, matrix or tensor.
    pub fn map_deeply(&self, map: &dyn Fn(&Self) -> Result<Self>) -> Result<Self> {
        interrupt::check()?;
        match self {
            Self::List(items) => {
                let images = items.iter().map(|item| item.map_deeply(map));
                with_stack(|| images.collect::<Result<Vec<_>>>()).map(Self::from)
            }
            Self::Tensor(_) | Self::Grid(_) => self.map_entries(map),
            _ => map(self),
        }
    }
}
