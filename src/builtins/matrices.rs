//! Everyday linear algebra. With variables in a matrix, it is over the field of fractions.

use std::rc::Rc;

use super::polynomials::named_variable;
use crate::algebra::fraction::FractionMatrix;
use crate::algebra::{Polynomial, Tensor};
use crate::certificate::ncrank::MatrixSpace;
use crate::certificate::{Certificate, Evidence};
use crate::control::{Context, Error, ErrorKind, Result, bail, counted, ensure, error, limits};
use crate::eval::operators::{self, Operator};
use crate::eval::{Builtin, Call, FromValue, MatrixArgument, Value};
use crate::solvers::ncrank::commutative_rank;

/// The products of terms that are spent on a rank, before a shorter proof is looked for.
const QUICK_RANK: u64 = 1 << 16;

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "matrix(rows)",
        summary: "Makes a matrix from a list of rows.",
        examples: &["matrix([[i^j for j in 0..3] for i in 1..4])"],
        run: matrix,
    },
    Builtin {
        signature: "identity(n, field = QQ)",
        summary: "Returns the n×n identity matrix.",
        examples: &["identity(2)"],
        run: |call| Value::identity(call.get("field")?, call.get("n")?),
    },
    Builtin {
        signature: "zeros(shape, field = QQ)",
        summary: "Returns the vector, matrix or tensor of this shape whose entries are all 0. \
            For a vector, the shape may be just its length.",
        examples: &["zeros([2, 3])"],
        run: |call| {
            let shape = if call.value("shape").is_scalar() {
                vec![call.get("shape")?]
            } else {
                call.get("shape")?
            };
            let field = call.get("field").map_err(|error| {
                error.with_hint("give the shape as one list, as in zeros([2, 3])")
            })?;
            if let [length] = shape[..] {
                limits::ENTRIES.check("this list", length)?;
                return Ok(vec![operators::over(&Value::Int(0), field)?; length].into());
            }
            Tensor::zeros(field, shape).map(Value::from)
        },
    },
    Builtin {
        signature: "shape(array)",
        summary: "Returns the length of each axis of a list, matrix or tensor.",
        examples: &["shape([1, 2, 3; 4, 5, 6])"],
        run: |call| match call.value("array") {
            Value::List(items) => Ok(Value::list([items.len()])),
            other => Ok(Value::list(
                other
                    .shape()
                    .ok_or_else(|| other.expected("a list, matrix or tensor"))?
                    .iter()
                    .copied(),
            )),
        },
    },
    Builtin {
        signature: "rank(A)",
        summary: "Returns the rank of a matrix. If the entries contain variables, this is the \
            rank over the field of rational functions, and `crank` gives the same number with \
            evidence for it.",
        examples: &[
            "rank([1, 2; 3, 4] over GF(2))",
            "vars x, y\nrank([1, x; y, x*y])",
        ],
        run: rank,
    },
    Builtin {
        signature: "det(A)",
        summary: "Returns the determinant of a square matrix. If the entries contain \
            variables, the determinant is multiplied out.",
        examples: &["det([1, 2; 3, 4])", "vars x, y\ndet([x, y; y, x])"],
        run: |call| match operand(call, &expandable(call)?.0)? {
            Operand::Scalars(matrix) => Ok(Value::scalar(matrix.field(), matrix.determinant())),
            Operand::Functions(matrix) => matrix.determinant().map(Value::from),
        },
    },
    Builtin {
        signature: "inverse(A)",
        summary: "Returns the inverse of a square matrix, a scalar or an expression. The \
            entries may contain variables, whether they commute or not. It is an error if the \
            matrix is singular.",
        examples: &["inverse([1, 2; 3, 4])", "vars x\ninverse([1, x; x, 1])"],
        run: |call| match call.value("A") {
            entry if entry.is_scalar() || entry.is_symbolic() => {
                operators::apply(Operator::Power, entry, &Value::Int(-1))
            }
            _ => expandable(call).and_then(|(matrix, size)| operators::inverse(&matrix, size)),
        },
    },
    Builtin {
        signature: "solve(A, b)",
        summary: "Returns one solution x of A·x = b, where b is a vector or a matrix. Unknowns \
            that can be chosen freely are set to 0. It is an error if there is no solution.",
        examples: &[
            "solve([1, 2; 3, 4], [5, 6])",
            "vars x\nsolve([1, x; x, 1], [1, 0])",
        ],
        run: |call| solve(call)?.ok_or_else(|| error!("the system has no solution").of_pole()),
    },
    Builtin {
        signature: "kernel(A)",
        summary: "Returns a list of vectors that form a basis of the solutions of A·v = 0.",
        examples: &[
            "kernel([1, 2, 3; 4, 5, 6])",
            "vars x\nkernel([1, x; x, x^2])",
        ],
        run: |call| {
            let basis = match operand(call, &sides(call)?.0)? {
                Operand::Scalars(matrix) => matrix.kernel()?.into(),
                Operand::Functions(matrix) => Value::matrix(&matrix.kernel()?)?,
            };
            Ok(basis.items()?.collect::<Result<Vec<_>>>()?.into())
        },
    },
    Builtin {
        signature: "rref(A)",
        summary: "Returns the reduced row echelon form of a matrix.",
        examples: &["rref([1, 2, 3; 4, 5, 6])"],
        run: |call| match operand(call, &sides(call)?.0)? {
            Operand::Scalars(matrix) => Ok(matrix.rref().into()),
            Operand::Functions(matrix) => Value::matrix(&matrix.rref()?),
        },
    },
    Builtin {
        signature: "charpoly(A, variable = none)",
        summary: "Returns the characteristic polynomial det(t·I − A), in the variable `t` \
            unless another is given.",
        examples: &["charpoly([1, 2; 3, 4])"],
        run: charpoly,
    },
    Builtin {
        signature: "dot(u, v)",
        summary: "Multiplies the matching entries of two lists, matrices or tensors, and adds \
            up the products.",
        examples: &["dot([1, 2, 3], [4, 5, 6])"],
        run: |call| operators::dot(call.value("u"), call.value("v")),
    },
];

/// A matrix whose entries are all known, and commute.
enum Operand {
    Scalars(Rc<Tensor>),
    Functions(FractionMatrix),
}

fn operand(call: &Call, matrix: &Value) -> Result<Operand> {
    let Value::Grid(grid) = matrix else {
        return Ok(Operand::Scalars(MatrixArgument::from_value(matrix)?.0));
    };
    if !grid.is_commutative() {
        let hint = match call.name() {
            "det" | "charpoly" => "`ncrank` tells whether the matrix is invertible",
            "solve" => "for a square matrix, the solution is `inverse(A) * b`",
            _ => "`ncrank(A).rank` is the rank when the variables do not commute",
        };
        bail!("`{}` needs entries that commute", call.name(); "{hint}");
    }
    FractionMatrix::from_value(matrix).map(Operand::Functions)
}

/// A matrix that may hold variables or wildcards, with its numbers of rows and columns.
fn sides(call: &Call) -> Result<(Value, [usize; 2])> {
    let within = |error: Error| error.within(format_args!("argument `A` of `{}`", call.name()));
    let matrix = call.value("A").as_array().map_err(within)?;
    match matrix.shape() {
        Some(&[rows, cols]) => Ok((matrix, [rows, cols])),
        _ => Err(within(matrix.expected("a matrix"))),
    }
}

fn square(call: &Call) -> Result<(Value, usize)> {
    let (matrix, [rows, cols]) = sides(call)?;
    ensure!(
        rows == cols,
        "`{}` needs a square matrix, not a {rows}×{cols} one",
        call.name()
    );
    Ok((matrix, rows))
}

/// As [`square`], for a function whose result is as long as the determinant.
fn expandable(call: &Call) -> Result<(Value, usize)> {
    let (matrix, size) = square(call)?;
    if let Value::Tensor(tensor) = &matrix {
        tensor.check_determinant()?;
    }
    Ok((matrix, size))
}

fn matrix(call: &Call) -> Result<Value> {
    let rows = call.value("rows");
    match rows.array_from_nested()? {
        Value::List(items) if items.is_empty() => Value::array(vec![0, 0], Vec::new()),
        array if array.shape().is_some_and(|shape| shape.len() == 2) => Ok(array),
        Value::List(_) => Err(
            error!("`matrix` needs a list of rows, not of scalars"; "one row is matrix([[1, 2]]), or [1, 2;]"),
        ),
        array => {
            Err(error!("these lists make {}, not a matrix", array.description(); "use `tensor`"))
        }
    }
}

fn rank(call: &Call) -> Result<Value> {
    let given = call.value("A").as_array()?;
    let found = sides(call).and_then(|(matrix, _)| operand(call, &matrix));
    let matrix = match found {
        Ok(Operand::Scalars(matrix)) => return Ok(matrix.rank().into()),
        Ok(Operand::Functions(matrix)) => matrix,
        Err(error) if matches!(given, Value::Tensor(_)) => {
            return Err(error.with_hint(
                "`decompose(T).rank` gives the rank of a tensor, or of a matrix with wildcards",
            ));
        }
        Err(error) => return Err(error),
    };
    match matrix.rank_within(QUICK_RANK) {
        Err(error) if error.kind() == ErrorKind::Invalid => {}
        rank => return rank.map(Value::from),
    }
    // Affine forms often have a shrunk subspace, which is far shorter than their kernel.
    if let Ok(space) = MatrixSpace::from_value(&given) {
        let result = commutative_rank(&space, &mut Context::seeded(0))?;
        if !matches!(result.evidence(), Evidence::Probable(_)) {
            return Ok(result.rank.into());
        }
    }
    matrix
        .rank()
        .map(Value::from)
        .map_err(|error| match error.kind() {
            ErrorKind::Invalid => {
                error.with_hint("`crank(A)` gives the rank with a tiny chance of error")
            }
            _ => error,
        })
}

fn solve(call: &Call) -> Result<Option<Value>> {
    ensure!(
        !matches!(call.value("A"), Value::Polynomial(_)),
        "`solve` needs the matrix of a linear system, not a polynomial";
        "`roots(f)` gives the roots of a polynomial in one variable"
    );
    let ((matrix, [rows, _]), right) = (sides(call)?, call.value("b").as_array()?);
    let column = match &right {
        Value::List(items)
            if matches!(matrix, Value::Grid(_)) || items.iter().any(Value::is_symbolic) =>
        {
            Some(Value::array(vec![items.len(), 1], items.to_vec())?)
        }
        _ => None,
    };
    if column.is_none() && !matches!((&matrix, &right), (Value::Grid(_), _) | (_, Value::Grid(_))) {
        let (MatrixArgument(matrix), right): (_, Rc<Tensor>) = (call.get("A")?, call.get("b")?);
        return Ok(matrix.solve(&right)?.map(Value::from));
    }
    let functions = |value| match operand(call, value)? {
        Operand::Functions(matrix) => Ok(matrix),
        Operand::Scalars(_) => FractionMatrix::from_value(value),
    };
    let (matrix, right) = (
        functions(&matrix)?,
        functions(column.as_ref().unwrap_or(&right))?,
    );
    ensure!(
        right.shape()[0] == rows,
        "the matrix has {}, but the right side has {}",
        counted(rows, "row"),
        right.shape()[0]
    );
    let solution = matrix.solve(&right)?.map(|solution| match column {
        Some(_) => Ok(Value::list(solution.entries().iter().cloned())),
        None => Value::matrix(&solution),
    });
    solution.transpose()
}

fn charpoly(call: &Call) -> Result<Value> {
    let ((matrix, size), variable) = (expandable(call)?, named_variable(call)?);
    let field = match operand(call, &matrix)? {
        Operand::Scalars(tensor) => {
            return Ok(Polynomial::univariate(tensor.field(), variable, &tensor.charpoly()).into());
        }
        Operand::Functions(matrix) => matrix.field(),
    };
    ensure!(
        !super::polynomials::variables_in(&matrix)?.contains(&variable),
        "the variable {variable} occurs in the matrix";
        "choose another variable with `variable = ...`"
    );
    let t = Polynomial::variable(field, variable).into();
    let diagonal = operators::apply(Operator::Multiply, &t, &Value::identity(field, size)?)?;
    let difference = operators::apply(Operator::Subtract, &diagonal, &matrix)?;
    FractionMatrix::from_value(&difference)?
        .determinant()
        .map(Value::from)
}
