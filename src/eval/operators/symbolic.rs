//! Operators on polynomials, rational functions and non-commutative expressions.

use num_traits::{Signed, ToPrimitive};

use super::{Operator, division_by_zero, suggest_powmod, unsupported};
use crate::algebra::fraction::Fraction;
use crate::algebra::noncommutative::Node;
use crate::algebra::{Expression, Field, Polynomial, Univariate, with_field};
use crate::control::{Location, Result, bail, limits};
use crate::eval::{FromValue, Value};

pub fn on_polynomials(operator: Operator, left: &Value, right: &Value) -> Result<Value> {
    let refuse = || unsupported(operator, left, right);
    let (a, b) = left
        .as_polynomial()
        .zip(right.as_polynomial())
        .ok_or_else(refuse)?;
    let result = match operator {
        Operator::Add => a.add(&b)?,
        Operator::Subtract => a.sub(&b)?,
        Operator::Multiply => a.mul(&b)?,
        Operator::Divide => return Fraction::new(&a, &b).map(Value::from),
        Operator::FloorDivide | Operator::Remainder => divide_with_remainder(operator, &a, &b)?,
        Operator::Power => match right.as_integer().ok_or_else(refuse)?.to_biguint() {
            Some(exponent) => match exponent.to_u32() {
                Some(exponent) => a.pow(exponent.into())?,
                None => a.pow(u64::MAX).map_err(suggest_powmod)?,
            },
            None => return on_fractions(operator, left, right),
        },
        _ => return Err(refuse()),
    };
    Ok(result.into())
}

/// The quotient for `//`, or the remainder for `%`.
fn divide_with_remainder(operator: Operator, a: &Polynomial, b: &Polynomial) -> Result<Polynomial> {
    let field = a.field().meet(b.field())?;
    let mut variables = [a.variables(), b.variables()].concat();
    variables.dedup();
    let [x] = variables[..] else {
        bail!(
            "`//` and `%` need polynomials in one and the same variable";
            "`f / g` gives the exact quotient, which is a polynomial exactly when g divides f"
        );
    };
    let (a, b) = (
        a.over(field)?.dense_coefficients()?,
        b.over(field)?.dense_coefficients()?,
    );
    if b.is_empty() {
        return Err(division_by_zero());
    }
    let coefficients = with_field!(field, f => {
        let (quotient, remainder) = Univariate::from_scalars(f, &a).div_rem(&Univariate::from_scalars(f, &b));
        if operator == Operator::Remainder { remainder } else { quotient }.to_scalars()
    });
    Ok(Polynomial::univariate(field, x, &coefficients))
}

pub fn on_fractions(operator: Operator, left: &Value, right: &Value) -> Result<Value> {
    let refuse = || unsupported(operator, left, right);
    let (a, b) = (left.as_fraction().zip(right.as_fraction())).ok_or_else(refuse)?;
    let result = match operator {
        Operator::Add => a.add(&b)?,
        Operator::Subtract => a.sub(&b)?,
        Operator::Multiply => a.mul(&b)?,
        Operator::Divide => a.div(&b)?,
        Operator::Power => {
            let exponent = right.as_integer().ok_or_else(refuse)?;
            let power = a.pow(exponent.magnitude().to_u64().unwrap_or(u64::MAX))?;
            if exponent.is_negative() {
                power.inverse()?
            } else {
                power
            }
        }
        _ => return Err(refuse()),
    };
    Ok(result.into())
}

pub fn on_expressions(
    operator: Operator,
    left: &Value,
    right: &Value,
    place: Option<Location>,
) -> Result<Value> {
    let refuse = || unsupported(operator, left, right);
    if ![left, right]
        .iter()
        .all(|value| value.is_scalar() || value.is_symbolic())
    {
        return Err(refuse());
    }
    let (a, b) = (
        Expression::from_value(left)?,
        Expression::from_value(right)?,
    );
    let constant = |n| Expression::integer(a.field(), n);
    let result = match operator {
        Operator::Add => a.add(&b)?,
        Operator::Subtract => a.add(&constant(-1).mul(&b)?)?,
        Operator::Multiply => a.mul(&b)?,
        Operator::Divide if right.is_scalar() => {
            let reciprocal = super::apply(
                Operator::Divide,
                &Value::scalar(a.field(), a.field().one()),
                right,
            )?;
            return super::apply(Operator::Multiply, &reciprocal, left);
        }
        Operator::Divide if matches!(left, Value::Int(1)) => b.inverse(place)?,
        Operator::Divide => a.mul(&b.inverse(place)?)?,
        Operator::Power => {
            let exponent = right.as_integer().ok_or_else(refuse)?;
            limits::TERMS.check("this power", exponent.magnitude())?;
            let base = if exponent.is_negative() {
                a.inverse(place)?
            } else {
                a.clone()
            };
            let Some(top) = exponent.bits().checked_sub(1) else {
                if let Node::Variable(_) = a.node() {
                    return Ok(Value::scalar(a.field(), a.field().one()));
                }
                // The base stays in the formula, which is undefined wherever the base is.
                return Ok(constant(1).add(&constant(0).mul(&a)?)?.into());
            };
            (0..top).rev().try_fold(base.clone(), |power, bit| {
                let square = power.mul(&power)?;
                if exponent.magnitude().bit(bit) {
                    square.mul(&base)
                } else {
                    Ok(square)
                }
            })?
        }
        _ => return Err(refuse()),
    };
    Ok(result.into())
}
