//! What the arithmetic operators do to each kind of value.

mod arrays;
mod call;
mod scalars;
mod small;
mod substitution;
mod symbolic;

use std::rc::Rc;

pub use arrays::{dot, inverse};
pub use call::{Replacements, call};
pub(super) use small::Small;
use substitution::substitute;

use super::Value;
use crate::algebra::AnyField;
use crate::algebra::fraction::division_by_zero;
use crate::control::{Error, Location, Result, bail, error, interrupt, limits, with_stack};
pub use crate::syntax::ast::Operator;

/// Applies an operator.
#[inline]
pub fn apply(operator: Operator, left: &Value, right: &Value) -> Result<Value> {
    apply_at(operator, left, right, &|| None)
}

/// As [`apply`]. A non-commutative inverse remembers its place, as it may later turn out to be zero.
#[inline]
pub(super) fn apply_at(
    operator: Operator,
    left: &Value,
    right: &Value,
    place: &dyn Fn() -> Option<Location>,
) -> Result<Value> {
    if let (Some(a), Some(b)) = (Small::of(left), Small::of(right))
        && let Some(result) = Small::apply(operator, a, b)
    {
        return Ok(result.into());
    }
    // Caught here, a stop gets the operator's place.
    interrupt::catch(|| apply_general(operator, left, right, place))
}

fn apply_general(
    operator: Operator,
    left: &Value,
    right: &Value,
    place: &dyn Fn() -> Option<Location>,
) -> Result<Value> {
    use Value::{Expression, Field, Fraction, Grid, List, Polynomial, Tensor, Text};
    interrupt::check()?;
    match (operator, left, right) {
        (Operator::Over, _, Field(field)) => over(left, *field),
        (Operator::Over, ..) => {
            bail!("`over` needs a field on its right, not {}", right.description(); "as in `A over GF(7)`")
        }
        (Operator::Range, ..) => {
            let range = range(left, right)?;
            limits::ENTRIES.check("this range", range.end.abs_diff(range.start))?;
            Ok(Value::list(range))
        }
        (Operator::Add, Text(a), Text(b)) => {
            limits::FILE_BYTES.check("this string", a.len() + b.len())?;
            Ok([a.as_str(), b].concat().into())
        }
        (_, List(_) | Tensor(_) | Grid(_), _) | (_, _, List(_) | Tensor(_) | Grid(_)) => {
            with_stack(|| arrays::apply(operator, left, right))
        }
        (_, Expression(_), _) | (_, _, Expression(_)) => {
            symbolic::on_expressions(operator, left, right, place())
        }
        (_, Fraction(_), _) | (_, _, Fraction(_)) => symbolic::on_fractions(operator, left, right),
        (_, Polynomial(_), _) | (_, _, Polynomial(_)) => {
            symbolic::on_polynomials(operator, left, right)
        }
        _ => scalars::apply(operator, left, right),
    }
}

/// Replaces `left` by the result. A polynomial or string that nothing else holds grows in place, so that a long
/// sum takes linear time. On an error `left` keeps its value.
#[inline]
pub(super) fn update(
    operator: Operator,
    left: &mut Value,
    right: &Value,
    place: &dyn Fn() -> Option<Location>,
) -> Result<()> {
    if let (Value::Polynomial(sum), Operator::Add | Operator::Subtract) = (&mut *left, operator)
        && let Some(term) = right.as_polynomial()
    {
        Rc::make_mut(sum).accumulate(if operator == Operator::Add { 1 } else { -1 }, &term)?;
        if let Some(constant) = sum.as_constant() {
            *left = Value::scalar(sum.field(), constant);
        }
        return Ok(());
    }
    if let (Value::Text(text), Operator::Add, Value::Text(more)) = (&mut *left, operator, right) {
        limits::FILE_BYTES.check("this string", text.len() + more.len())?;
        Rc::make_mut(text).push_str(more);
        return Ok(());
    }
    *left = apply_at(operator, left, right, place)?;
    Ok(())
}

/// The values combined from the left, or `empty` if there are none.
pub fn fold(
    operator: Operator,
    empty: i64,
    values: impl IntoIterator<Item = Result<Value>>,
) -> Result<Value> {
    let mut values = values.into_iter();
    let mut total = values.next().unwrap_or(Ok(Value::Int(empty)))?;
    for value in values {
        update(operator, &mut total, &value?, &|| None)?;
    }
    Ok(total)
}

pub fn negate(value: &Value) -> Result<Value> {
    if value.field().is_none() && !matches!(value, Value::List(_)) {
        bail!("cannot negate {}", value.description());
    }
    apply(Operator::Multiply, &Value::Int(-1), value)
}

/// The integers of `start..end`.
pub(super) fn range(start: &Value, end: &Value) -> Result<std::ops::Range<i64>> {
    match (start, end) {
        (Value::Int(start), Value::Int(end)) => Ok(*start..*end.max(start)),
        (Value::Int(_), wrong) | (wrong, _) => {
            bail!(
                "the ends of a range must be integers below 2^63, not {}",
                wrong.description()
            )
        }
    }
}

/// `value over field`.
pub fn over(value: &Value, field: AnyField) -> Result<Value> {
    if value.field() == Some(field) {
        return Ok(value.clone());
    }
    if let Some((from, scalar)) = value.as_scalar() {
        return Ok(Value::scalar(field, field.convert(from, &scalar)?));
    }
    interrupt::check()?;
    Ok(match value {
        Value::Wildcard => Value::Wildcard,
        Value::List(items) => with_stack(|| {
            items
                .iter()
                .inspect(|_| interrupt::poll())
                .map(|item| over(item, field))
                .collect::<Result<Vec<_>>>()
        })?
        .into(),
        Value::Tensor(tensor) => tensor.over(field)?.into_owned().into(),
        Value::Grid(_) => value.map_entries(|entry| over(entry, field))?,
        Value::Polynomial(polynomial) => polynomial.over(field)?.into_owned().into(),
        Value::Fraction(fraction) => fraction.over(field)?.into_owned().into(),
        Value::Expression(expression) => expression.over(field)?.into(),
        Value::BlackBox(black_box) => Value::BlackBox(Rc::new(black_box.over(field)?)),
        other => bail!("cannot map {} into {field}", other.description()),
    })
}

/// For a power that is too large, which is often wanted only for its remainder.
fn suggest_powmod(error: Error) -> Error {
    let powmod = "`powmod(a, e, m)` gives `a^e % m` without forming the power";
    let hint = match error.hint() {
        Some(limit) => format!("{powmod}; for the whole power, {limit}"),
        None => powmod.to_owned(),
    };
    error.with_hint(hint)
}

/// The error for operands that an operator does not take.
fn unsupported(operator: Operator, left: &Value, right: &Value) -> Error {
    let (a, b) = (left.description(), right.description());
    let error = match operator {
        Operator::Add => error!("cannot add {a} and {b}"),
        Operator::Subtract => error!("cannot subtract {b} from {a}"),
        Operator::Multiply => error!("cannot multiply {a} by {b}"),
        Operator::Divide => error!("cannot divide {a} by {b}"),
        Operator::Power => error!("cannot raise {a} to the power of {b}"),
        _ => error!("`//` and `%` need integers or polynomials, not {a} and {b}"),
    };
    let is_array = |value: &Value| value.shape().is_some() || value.is_list_of_rows();
    let hint = match (operator, left, right) {
        (_, Value::Field(_), _) => "`over` applies after all arithmetic, so write `(A over F) * v`",
        (Operator::Add, Value::Text(_), _) | (Operator::Add, _, Value::Text(_)) => {
            "`str(value)` makes a string"
        }
        (Operator::Multiply, Value::List(_), Value::List(_)) => {
            "`dot(u, v)` and `outer(u, v)` multiply vectors"
        }
        (Operator::Add | Operator::Subtract, ..) if is_array(left) != is_array(right) => {
            "to use a scalar c as a matrix, write `c * identity(n)`"
        }
        (Operator::Divide, ..) if is_array(right) => {
            "multiply by `inverse(A)`, or use `solve(A, b)`"
        }
        (Operator::Power, ..) if right.as_integer().is_none() => "an exponent must be an integer",
        (_, Value::BlackBox(_), _) | (_, _, Value::BlackBox(_)) => "call it inside a new black box",
        _ => return error,
    };
    error.with_hint(hint)
}
