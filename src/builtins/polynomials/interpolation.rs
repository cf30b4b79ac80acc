//! Interpolation, through points and values that may have variables of their own.

use super::{named_variable, variables_in};
use crate::algebra::fraction::Fraction;
use crate::algebra::{AnyField, Field, Polynomial, Univariate, Variable, with_field};
use crate::control::{Result, counted, ensure, error, interrupt};
use crate::eval::{Call, Value, Vector};

pub fn interpolate(call: &Call) -> Result<Value> {
    let (points, values): (&[Value], &[Value]) = (call.get("points")?, call.get("values")?);
    ensure!(
        points.len() == values.len(),
        "each point needs one value, but got {} for {}",
        counted(values.len(), "value"),
        counted(points.len(), "point")
    );
    let variable = named_variable(call)?;
    if !points.iter().chain(values).any(Value::is_symbolic) {
        return of_scalars(&call.get("points")?, &call.get("values")?, variable);
    }
    for name in ["points", "values"] {
        ensure!(
            !variables_in(call.value(name))?.contains(&variable),
            "the variable {variable} occurs in the {name}";
            "choose another variable with `variable = ...`"
        );
    }
    of_functions(
        &call.get::<Vec<_>>("points")?,
        call.get("values")?,
        variable,
    )
    .map(Value::from)
}

fn of_scalars(points: &Vector, values: &Vector, variable: Variable) -> Result<Value> {
    let field = points.field.meet(values.field)?;
    let (points, values) = (
        field.store(points.over(field)?),
        field.store(values.over(field)?),
    );
    let found = with_field!(field, f => Univariate::interpolate(f, &f.view(&points), &f.view(&values)).map(|found| found.to_scalars()));
    let coefficients = found.ok_or_else(|| error!("the points are not distinct in {field}"))?;
    Ok(Polynomial::univariate(field, variable, &coefficients).into())
}

/// Newton's form. Divided differences cancel as they go, which Lagrange's terms would not.
fn of_functions(
    points: &[Fraction],
    mut values: Vec<Fraction>,
    variable: Variable,
) -> Result<Fraction> {
    let mut fields = points.iter().chain(&values).map(Fraction::field);
    let field = fields.try_fold(AnyField::QQ, AnyField::meet)?;
    for order in 1..points.len() {
        for i in (order..points.len()).rev() {
            interrupt::poll();
            let gap = points[i].over(field)?.sub(&points[i - order])?;
            ensure!(!gap.is_zero(), "the points are not distinct in {field}");
            values[i] = values[i].over(field)?.sub(&values[i - 1])?.div(&gap)?;
        }
    }
    let x = Fraction::from(Polynomial::variable(field, variable));
    let mut terms = points.iter().zip(&values).rev();
    terms.try_fold(Fraction::integer(field, 0), |sum, (point, difference)| {
        sum.mul(&x.sub(point)?)?.add(difference)
    })
}
