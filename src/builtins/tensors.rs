//! Building and reshaping tensors, whose entries may hold variables.

use super::multilinear;
use crate::algebra::tensor::{shape_text, strided, strides};
use crate::algebra::{AnyField, Tensor};
use crate::control::{Result, bail, counted, ensure, limits};
use crate::eval::operators::{self, Operator};
use crate::eval::{Builtin, Call, FromValue, Value, Vector};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "tensor(nested, variables = none)",
        summary: "Makes a tensor, an array with any number of axes, from nested lists or from \
            a list of slices.\n\n\
            With `variables`, it makes the tensor of coefficients of a polynomial instead. \
            Give one list of variables for each axis. Each term must contain exactly one \
            variable from each list, to the first power. For a list of such polynomials, the \
            position in the list becomes the last axis.",
        examples: &[
            "tensor([[[1, 2], [3, 4]], [[5, 6], [7, 8]]])",
            "vars u[2], v[2]\ntensor([u[0]*v[0] - u[1]*v[1], u[0]*v[1] + u[1]*v[0]], variables = [u, v])",
        ],
        run: |call| match call.get::<Option<Vec<Array>>>("variables")? {
            Some(axes) => multilinear::tensor_of(call.value("nested"), &axes),
            None => call.value("nested").array_from_nested(),
        },
    },
    Builtin {
        signature: "reshape(items, shape)",
        summary: "Arranges the entries of a list, matrix or tensor in a new shape, filling it \
            row by row.",
        examples: &["reshape(0..6, [2, 3])"],
        run: reshape,
    },
    Builtin {
        signature: "transpose(A, axes = none)",
        summary: "Returns the transpose of a matrix. For a tensor, it puts the axes in another \
            order: axis i of the result is axis `axes[i]` of A.",
        examples: &[
            "transpose([1, 2, 3;])",
            "shape(transpose(zeros([2, 3, 4]), [1, 2, 0]))",
        ],
        run: transpose,
    },
    Builtin {
        signature: "kron(A, B)",
        summary: "Returns the Kronecker product of two matrices: the block matrix whose block \
            (i, j) is `A[i, j] * B`. It works in the same way for two tensors with the same \
            number of axes.",
        examples: &["kron([1, 2;], [1, 0; 0, 1])"],
        run: |call| multilinear::kron(&call.get("A")?, &call.get("B")?),
    },
    Builtin {
        signature: "direct_sum(S, T)",
        summary: "Places two matrices as blocks along a diagonal, with zeros elsewhere. It \
            works in the same way for two tensors with the same number of axes.",
        examples: &["direct_sum([1, 2; 3, 4], [5;])"],
        run: |call| multilinear::direct_sum(&call.get("S")?, &call.get("T")?),
    },
    Builtin {
        signature: "contract(T, maps)",
        summary: "Applies a linear map to each axis of a tensor. The list `maps` has one item \
            for each axis.\n\n\
            A vector removes its axis: the slices along that axis are added up, with the \
            vector's entries as weights. A matrix M replaces each line v of entries along its \
            axis by `M * v`. The item `none` leaves its axis as it is.",
        examples: &["contract([1, 2; 3, 4 | 5, 6; 7, 8], [[1, -1], none, none])"],
        run: |call| multilinear::contract(call.get("T")?, &call.get::<Vec<_>>("maps")?),
    },
    Builtin {
        signature: "outer(vectors...)",
        summary: "Returns the outer product of vectors. It has one axis for each vector, and \
            its entry [i, j, …] is u[i]·v[j]·….",
        examples: &["outer([1, 2], [1, 0, -1])"],
        run: |call| sum_of_terms(&[call.rest()]),
    },
    Builtin {
        signature: "flatten(T, axis)",
        summary: "Lays a tensor out as a matrix. Row i holds all the entries that have index i \
            on the given axis.",
        examples: &["flatten([1, 2; 3, 4 | 5, 6; 7, 8], 2)"],
        run: flatten,
    },
];

/// A list, matrix or tensor with its shape. Nested lists are taken as the array that they spell out.
pub(super) struct Array {
    pub value: Value,
    pub shape: Vec<usize>,
}

impl FromValue<'_> for Array {
    fn from_value(value: &Value) -> Result<Self> {
        let value = match value {
            Value::List(_) => value.array_from_nested()?,
            _ if value.shape().is_some() => value.clone(),
            _ => return Err(value.expected("a list, matrix or tensor")),
        };
        let shape = match &value {
            Value::List(items) => vec![items.len()],
            _ => value.shape().unwrap_or_default().to_vec(),
        };
        Ok(Self { value, shape })
    }
}

impl Array {
    pub fn count(&self) -> usize {
        self.shape.iter().product()
    }

    pub fn entries(&self) -> impl Iterator<Item = Value> {
        (0..self.count()).map(|at| self.value.array_entry(at))
    }

    /// The same entries in a shape that they fill. Without axes, that is the one entry.
    pub fn reshaped(&self, shape: Vec<usize>) -> Result<Value> {
        match shape[..] {
            [] => Ok(self.value.array_entry(0)),
            _ => self.value.gather(shape, 0..self.count()),
        }
    }

    /// The entries in the order in which a walk over these axes meets them, in a shape that they fill.
    pub fn along(&self, axes: &[usize], shape: Vec<usize>) -> Result<Value> {
        let strides = strides(&self.shape);
        let steps = axes.iter().map(|&axis| (self.shape[axis], strides[axis]));
        self.value.gather(shape, strided(&Vec::from_iter(steps)))
    }

    /// The matrix whose row i holds the entries that have index i on this axis.
    pub fn flattened(&self, axis: usize) -> Result<Value> {
        let others = (0..self.shape.len()).filter(|&other| other != axis);
        let columns = others.clone().map(|other| self.shape[other]).product();
        let axes = Vec::from_iter([axis].into_iter().chain(others));
        self.along(&axes, vec![self.shape[axis], columns])
    }
}

fn reshape(call: &Call) -> Result<Value> {
    let array: Array = call.get("items")?;
    let shape: Vec<usize> = match call.value("shape") {
        Value::Int(_) => vec![call.get("shape")?],
        _ => call.get("shape")?,
    };
    let needed = limits::entries("this array", &shape)?;
    ensure!(
        needed == array.count(),
        "the shape {shape:?} has {}, but {} given",
        counted(needed, "entry"),
        if array.count() == 1 {
            "1 is".to_owned()
        } else {
            format!("{} are", array.count())
        }
    );
    array.reshaped(shape)
}

fn transpose(call: &Call) -> Result<Value> {
    if let Value::Expression(_) = call.value("A") {
        bail!(
            "alg has no transposes of non-commuting variables";
            "a matrix of commuting variables can be transposed: declare `vars X[3, 3]`, or `blackbox(A[3, 3])` for `pit`"
        );
    }
    let array: Array = call.get("A")?;
    let order = array.shape.len();
    let axes = match call.get::<Option<Vec<usize>>>("axes")? {
        Some(axes) => axes,
        None if order == 2 => vec![1, 0],
        None if order == 1 => bail!(
            "a list is neither a row nor a column, so it has no transpose";
            "`matrix([v])` is a row, and `reshape(v, [len(v), 1])` a column"
        ),
        None => bail!(
            "a {} tensor has several transposes", shape_text(&array.shape);
            "give the new order of the axes, as in transpose(T, {:?})", Vec::from_iter((1..order).chain([0]))
        ),
    };
    ensure!(
        axes.len() == order && (0..order).all(|axis| axes.contains(&axis)),
        "`axes` must list each number from 0 to {} exactly once",
        order - 1
    );
    match &array.value {
        Value::Tensor(matrix) if axes == [1, 0] => Ok(matrix.transpose().into()),
        _ => array.along(&axes, axes.iter().map(|&axis| array.shape[axis]).collect()),
    }
}

/// The sum of the outer products of each term's vectors.
pub(super) fn sum_of_terms(terms: &[&[Value]]) -> Result<Value> {
    let Some(first) = terms.first() else {
        return Ok(Value::Int(0));
    };
    ensure!(
        !first.is_empty(),
        "an outer product needs at least one vector"
    );
    let numeric = terms
        .iter()
        .map(|term| term.iter().map(Vector::from_value).collect());
    let Ok(terms) = numeric.collect::<Result<Vec<Vec<Vector>>>>() else {
        return operators::fold(
            Operator::Add,
            0,
            terms.iter().map(|term| outer_entry_by_entry(term)),
        );
    };
    let field = terms
        .iter()
        .flatten()
        .try_fold(AnyField::QQ, |field, vector| field.meet(vector.field))?;
    let shape = terms[0].iter().map(|vector| vector.entries.len()).collect();
    let terms = terms
        .iter()
        .map(|term| term.iter().map(|vector| vector.over(field)).collect());
    Tensor::from_terms(field, shape, &terms.collect::<Result<Vec<_>>>()?).map(Value::from)
}

/// An outer product whose vectors may hold polynomials.
fn outer_entry_by_entry(term: &[Value]) -> Result<Value> {
    let vectors = term
        .iter()
        .map(<&[Value]>::from_value)
        .collect::<Result<Vec<_>>>()?;
    let shape: Vec<usize> = vectors.iter().map(|vector| vector.len()).collect();
    limits::entries("this array", &shape)?;
    let mut entries = vec![Value::Int(1)];
    for vector in vectors {
        let pairs = entries
            .iter()
            .flat_map(|a| vector.iter().map(move |b| (a, b)));
        entries = pairs
            .map(|(a, b)| operators::apply(Operator::Multiply, a, b))
            .collect::<Result<_>>()?;
    }
    Value::array(shape, entries)
}

fn flatten(call: &Call) -> Result<Value> {
    let (array, axis): (Array, usize) = (call.get("T")?, call.get("axis")?);
    let order = array.shape.len();
    ensure!(axis < order, "there is no axis {axis}"; "the axes run from 0 to {}", order - 1);
    match &array.value {
        Value::Tensor(tensor) => Ok(tensor.flatten(axis).into()),
        _ => array.flattened(axis),
    }
}
