//! An element of a field, seen from a subfield. A square matrix has a trace and a minimal polynomial too.

use super::tensors::Array;
use crate::algebra::field::relative::{self, Relative};
use crate::algebra::{AnyField, Matrix, Polynomial, Scalar, Variable};
use crate::control::{Result, ensure, interrupt, limits};
use crate::eval::operators::{self, Operator};
use crate::eval::{Builtin, Call, MatrixArgument, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "order(a = none, field = none)",
        summary: "For a field, returns its number of elements. For an element a, it returns \
            the smallest n ≥ 1 with a^n = 1. The answer is `none` if the order is infinite.",
        examples: &[
            "order(GF(2^8))",
            "order(gen(GF(16))^5)",
            "order(2 over GF(7))",
        ],
        run: order,
    },
    Builtin {
        signature: "minpoly(a, x = none, field = none)",
        summary: "Returns the minimal polynomial of a square matrix or of a field element, in \
            the variable `t` unless you give another.\n\n\
            For an element, the coefficients lie in the subfield `field`. By default, that is \
            the field which was extended to make the element's own field.",
        examples: &[
            "vars x\nminpoly(gen(GF(16))^5, x)",
            "minpoly(2 * identity(3))",
        ],
        run: minimal_polynomial,
    },
    Builtin {
        signature: "trace(A, field = none)",
        summary: "For a square matrix, returns the sum of the diagonal entries.\n\n\
            For a field element, it returns the sum of its conjugates over the subfield \
            `field`. By default, that is the field which was extended to make the element's \
            own field.",
        examples: &["trace([1, 2; 3, 4])", "trace(gen(GF(16))^3)"],
        run: trace,
    },
    Builtin {
        signature: "norm(a, field = none)",
        summary: "Returns the product of the conjugates of a field element over the subfield \
            `field`. By default, that is the field which was extended to make the element's \
            own field.",
        examples: &[
            "norm(1 + gen(extend(QQ, t^2 - 2)))",
            "norm(gen(GF(16)), field = GF(4))",
        ],
        run: |call| {
            let (space, a) = element(call, "a").map_err(|error| match call.value("a") {
                Value::List(_) => error.with_hint("`dot(v, v)` is the square of a vector's length"),
                _ => error,
            })?;
            Ok(Value::scalar(space.subfield(), space.norm(&a)))
        },
    },
    Builtin {
        signature: "coordinates(a, field = none)",
        summary: "Writes an element as a combination of 1, α, α^2 and so on, where α is the \
            generator of its field, and returns the coefficients. They lie in the subfield \
            `field`. By default, that is the field which was extended to make the element's \
            own field.",
        examples: &["coordinates(gen(GF(16))^4)"],
        run: |call| {
            let (space, a) = element(call, "a")?;
            Ok(Value::vector(space.subfield(), space.coordinates(&a)))
        },
    },
];

/// An element with its field, which is the argument `field` if the element maps up into that.
fn in_field(call: &Call, name: &str) -> Result<(AnyField, Scalar, Option<AnyField>)> {
    let ((own, a), given): ((AnyField, Scalar), Option<AnyField>) =
        (call.get(name)?, call.get("field")?);
    match given {
        Some(field) if own == AnyField::QQ || field.extends(own) => {
            Ok((field, field.convert(own, &a)?, given))
        }
        _ => Ok((own, a, given)),
    }
}

fn element(call: &Call, name: &str) -> Result<(Relative, Scalar)> {
    let (own, a, subfield) = in_field(call, name)?;
    Ok((
        Relative::new(own, subfield.or(own.base()).unwrap_or(own))?,
        a,
    ))
}

fn order(call: &Call) -> Result<Value> {
    let order = match call.value("a") {
        Value::Field(field) if !call.has("field") => field.order().cloned(),
        Value::None if call.has("field") => call.get::<AnyField>("field")?.order().cloned(),
        a if a.is_scalar() => {
            let (field, a, _) = in_field(call, "a")?;
            relative::multiplicative_order(field, &a)?
        }
        other => return Err(other.expected("a field or one of its elements")),
    };
    Ok(order.into())
}

/// The side of a matrix that must be square.
fn side(call: &Call, array: &Array) -> Result<usize> {
    let name = call.name();
    ensure!(
        !call.has("field"),
        "`{name}` takes a `field` for an element, and not for a matrix"
    );
    let [rows, columns] = array.shape[..] else {
        return Err(array.value.expected("a square matrix or a field element"));
    };
    ensure!(
        rows == columns,
        "`{name}` needs a square matrix, not a {rows}×{columns} one"
    );
    Ok(rows)
}

fn trace(call: &Call) -> Result<Value> {
    if call.value("A").is_scalar() {
        let (space, a) = element(call, "A")?;
        return Ok(Value::scalar(space.subfield(), space.trace(&a)));
    }
    let matrix: Array = call.get("A")?;
    let size = side(call, &matrix)?;
    if let Value::Tensor(tensor) = &matrix.value {
        tensor.require_known()?;
    }
    let diagonal = (0..size).map(|i| Ok(matrix.value.array_entry(i * size + i)));
    operators::fold(Operator::Add, 0, diagonal)
}

fn minimal_polynomial(call: &Call) -> Result<Value> {
    let variable = call.get::<Option<Variable>>("x")?;
    let (field, coefficients) = if call.value("a").is_scalar() {
        let (space, a) = element(call, "a")?;
        (space.subfield(), space.minimal_polynomial(&a))
    } else {
        let size = side(call, &call.get("a")?)?;
        let MatrixArgument(tensor) = call.get("a")?;
        limits::entries("the list of this matrix's powers", &[size + 1, size, size])?;
        let (field, matrix) = (tensor.field(), tensor.to_matrix(tensor.field()));
        let next = |power: &Matrix<AnyField>| Some(power.mul(&matrix));
        let powers = std::iter::successors(Some(Matrix::identity(field, size)), next);
        let powers = powers.take(size + 1).inspect(|_| interrupt::poll());
        (
            field,
            relative::first_relation(field, &Vec::from_iter(powers.map(Matrix::into_entries))),
        )
    };
    let variable = variable.unwrap_or_else(|| call.runtime.variable("t"));
    Ok(Polynomial::univariate(field, variable, &coefficients).into())
}
