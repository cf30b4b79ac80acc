//! Products, sums and contractions of tensors, and the tensor of a multilinear form.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::tensors::Array;
use crate::algebra::tensor::{strided, strides};
use crate::algebra::{AnyField, Field, Monomial, Polynomial, Variable};
use crate::control::{Result, bail, counted, ensure, error, interrupt, limits, memory};
use crate::eval::operators::{self, Operator};
use crate::eval::{FromValue, Value};

/// The shape whose lengths combine those of two arrays of one order.
fn combined(a: &Array, b: &Array, combine: fn(usize, usize) -> usize) -> Result<Vec<usize>> {
    ensure!(
        a.shape.len() == b.shape.len(),
        "both need the same number of axes, but these are {} and {}",
        a.value.description(), b.value.description();
        "`reshape` can add axes of length 1"
    );
    Ok(a.shape
        .iter()
        .zip(&b.shape)
        .map(|(&a, &b)| combine(a, b))
        .collect())
}

pub fn kron(a: &Array, b: &Array) -> Result<Value> {
    let shape = combined(a, b, usize::saturating_mul)?;
    if let (Value::Tensor(a), Value::Tensor(b), 2) = (&a.value, &b.value, shape.len()) {
        return a.kron(b).map(Value::from);
    }
    limits::entries("this product", &shape)?;
    let (column, row) = (
        a.reshaped(vec![a.count(), 1])?,
        b.reshaped(vec![1, b.count()])?,
    );
    let products = Array {
        value: operators::apply(Operator::Multiply, &column, &row)?,
        shape: [&a.shape[..], &b.shape].concat(),
    };
    let order = shape.len();
    let interleaved = Vec::from_iter((0..order).flat_map(|axis| [axis, order + axis]));
    products.along(&interleaved, shape)
}

pub fn direct_sum(a: &Array, b: &Array) -> Result<Value> {
    let shape = combined(a, b, usize::saturating_add)?;
    let [first, second] = [a, b].map(|array| array.value.field().unwrap_or(AnyField::QQ));
    let field = first.meet(second)?;
    let zero = Value::scalar(field, field.zero());
    let mut entries = memory::filled(zero, limits::entries("this sum", &shape)?);
    let strides = strides(&shape);
    let corner: usize = a
        .shape
        .iter()
        .zip(&strides)
        .map(|(length, stride)| length * stride)
        .sum();
    for (block, start) in [(a, 0), (b, corner)] {
        let axes = Vec::from_iter(block.shape.iter().copied().zip(strides.iter().copied()));
        for (at, entry) in strided(&axes).zip(block.entries()) {
            interrupt::poll();
            entries[start + at] = entry;
        }
    }
    Value::array(shape, entries)
}

pub fn contract(mut tensor: Array, maps: &[Option<Array>]) -> Result<Value> {
    ensure!(
        maps.len() == tensor.shape.len(),
        "each axis needs one map, but got {} for {}", counted(maps.len(), "map"), counted(tensor.shape.len(), "axis");
        "`none` leaves an axis as it is"
    );
    // From the last axis, so that those still to come keep their numbers.
    for (axis, map) in maps.iter().enumerate().rev() {
        let Some(map) = map else { continue };
        let length = tensor.shape[axis];
        let rows = match map.shape[..] {
            [own] if own == length => None,
            [rows, own] if own == length => Some(rows),
            _ => bail!(
                "axis {axis} has length {length}, so its map cannot be {}", map.value.description();
                "it takes a list of {}, or a matrix with {}", counted(length, "item"), counted(length, "column")
            ),
        };
        let image = operators::apply(Operator::Multiply, &map.value, &tensor.flattened(axis)?)?;
        let (before, after) = (&tensor.shape[..axis], &tensor.shape[axis + 1..]);
        let shape = [before, rows.as_slice(), after].concat();
        let image = Array {
            value: image,
            shape: vec![
                rows.unwrap_or(1),
                before.iter().product(),
                after.iter().product(),
            ],
        };
        let value = match shape[..] {
            [] => image.reshaped(Vec::new())?,
            _ => image.along(&[1, 0, 2], shape.clone())?,
        };
        tensor = Array { value, shape };
    }
    Ok(tensor.value)
}

/// The tensor of a form or of an array of forms. Variables that are on no axis stay in the entries.
pub fn tensor_of(forms: &Value, axes: &[Array]) -> Result<Value> {
    ensure!(
        !axes.is_empty(),
        "`variables` needs a list of variables for each axis"
    );
    let mut shape: Vec<usize> = axes.iter().map(Array::count).collect();
    let forms = if forms.as_polynomial().is_some() {
        vec![forms.clone()]
    } else {
        let array = Array::from_value(forms)?;
        shape.push(array.count());
        array.entries().collect()
    };
    let count = limits::entries("this tensor", &shape)?;
    let (places, strides) = (places_of(axes)?, strides(&shape));
    let (mut field, mut entries) = (AnyField::QQ, BTreeMap::new());
    for (index, form) in forms.iter().enumerate() {
        let form = Rc::<Polynomial>::from_value(form)?;
        field = field.meet(form.field())?;
        for (monomial, coefficient) in form.terms() {
            interrupt::check()?;
            let (indices, rest) = split(monomial, &places, axes.len())?;
            let at: usize = indices
                .iter()
                .zip(&strides)
                .map(|(index, stride)| index * stride)
                .sum();
            let entry = entries
                .entry(at + index)
                .or_insert_with(|| Polynomial::zero(form.field()));
            entry.add_term(rest, coefficient.clone());
        }
    }
    let mut dense = memory::filled(Value::scalar(field, field.zero()), count);
    for (at, entry) in entries {
        dense[at] = entry.into();
    }
    Value::array(shape, dense)
}

/// The axis of each variable, and its index there.
type Places = HashMap<Variable, (usize, usize)>;

fn places_of(axes: &[Array]) -> Result<Places> {
    let mut places = Places::new();
    for (axis, variables) in axes.iter().enumerate() {
        for (index, variable) in variables.entries().enumerate() {
            let variable = Variable::from_value(&variable)?;
            let earlier = places.insert(variable, (axis, index));
            ensure!(earlier.is_none(), "the variable {variable} is listed twice");
        }
    }
    Ok(places)
}

/// The index of a monomial on each axis, and its factor in the other variables.
fn split(monomial: &Monomial, places: &Places, order: usize) -> Result<(Vec<usize>, Monomial)> {
    let not_linear = |axis: usize| {
        error!(
            "the form is not linear in the variables of axis {axis}";
            "each term needs exactly one variable from each list, to the first power"
        )
    };
    let (mut indices, mut others) = (vec![None; order], Vec::new());
    for &(variable, exponent) in monomial.powers() {
        match places.get(&variable) {
            Some(&(axis, index)) if exponent == 1 && indices[axis].is_none() => {
                indices[axis] = Some(index)
            }
            Some(&(axis, _)) => return Err(not_linear(axis)),
            None => others.push((variable, exponent)),
        }
    }
    let indices = indices
        .iter()
        .enumerate()
        .map(|(axis, index)| index.ok_or_else(|| not_linear(axis)));
    Ok((
        indices.collect::<Result<_>>()?,
        Monomial::new(others).unwrap_or_default(),
    ))
}
