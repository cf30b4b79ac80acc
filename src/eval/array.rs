//! Matrices and tensors as values: building them from entries, and those that hold polynomials.

use std::rc::Rc;

use smallvec::SmallVec;

use super::{Value, operators};
use crate::algebra::{AnyField, Field, Tensor, with_field};
use crate::control::{Result, bail, ensure, interrupt, limits, memory};

/// A matrix or tensor in which some entry has variables.
#[derive(Clone)]
pub struct Grid {
    field: AnyField,
    shape: Vec<usize>,
    /// All over `field`, the last index running fastest.
    entries: Vec<Value>,
}

impl Grid {
    pub fn field(&self) -> AnyField {
        self.field
    }

    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    pub fn entries(&self) -> &[Value] {
        &self.entries
    }

    /// Whether no entry is a non-commutative expression.
    pub fn is_commutative(&self) -> bool {
        !(self.entries.iter()).any(|entry| matches!(entry, Value::Expression(_)))
    }

    /// Whether it would still hold variables with this value at one of the positions.
    fn keeps_its_kind(&self, positions: &[usize], at: usize, value: &Value) -> bool {
        value.is_symbolic()
            || (value.is_scalar()
                && (self.entries[at].is_scalar() || self.has_variables_beside(positions, at)))
    }

    /// It looks onwards from the one position that is set, as loops mostly run that way.
    fn has_variables_beside(&self, positions: &[usize], at: usize) -> bool {
        let mut others = self.entries[at + 1..].iter().chain(&self.entries[..at]);
        positions.len() == 1 && others.any(|entry| !entry.is_scalar())
    }
}

impl Value {
    /// The matrix or tensor with these entries, over the field where they meet. They must fill the
    /// shape. Order 1 gives a list.
    pub fn array(shape: Vec<usize>, entries: Vec<Value>) -> Result<Self> {
        let field = common_field(&entries)?;
        let has = |test: fn(&Value) -> bool| entries.iter().any(test);
        if !has(Self::is_symbolic) {
            return Ok(numeric(field, shape, &entries)?.into());
        }
        ensure!(
            !has(|entry| matches!(entry, Self::Wildcard)),
            "an array cannot contain both wildcards and variables"
        );
        let entries: Vec<Value> = entries
            .iter()
            .map(|entry| operators::over(entry, field))
            .collect::<Result<_>>()?;
        if shape.len() == 1 {
            return Ok(entries.into());
        }
        // Every variable may have vanished on the way into the field.
        if entries.iter().all(Self::is_scalar) {
            return Self::array(shape, entries);
        }
        Ok(Self::Grid(Rc::new(Grid {
            field,
            shape,
            entries,
        })))
    }

    /// Whether it is a list of lists, which may stand for a matrix.
    pub fn is_list_of_rows(&self) -> bool {
        matches!(self, Self::List(rows) if matches!(rows.first(), Some(Self::List(_))))
    }

    /// A list of rows as a matrix or tensor, and any other value as it is.
    pub fn as_array(&self) -> Result<Self> {
        match self.is_list_of_rows() {
            true => self.array_from_nested(),
            false => Ok(self.clone()),
        }
    }

    /// The array that nested lists spell out. The items may be matrices or tensors already.
    pub fn array_from_nested(&self) -> Result<Self> {
        if self.shape().is_some() {
            return Ok(self.clone());
        }
        let mut shape = Vec::new();
        let mut first = self;
        while let Self::List(items) = first {
            shape.push(items.len());
            limits::NESTING.check("this array", shape.len())?;
            first = items.first().unwrap_or(&Self::None);
        }
        shape.extend(first.shape().unwrap_or_default());
        ensure!(
            !shape.is_empty(),
            "expected nested lists, not {}",
            self.description()
        );
        let mut entries = memory::room_for(limits::entries("this array", &shape)?);
        self.collect_entries(&shape, &mut entries)?;
        Self::array(shape, entries)
    }

    fn collect_entries(&self, shape: &[usize], entries: &mut Vec<Value>) -> Result<()> {
        match (self, shape.split_first()) {
            (_, None) => entries.push(self.clone()),
            (Self::List(items), Some((&length, inner))) if items.len() == length => {
                interrupt::check()?;
                for item in items.iter() {
                    item.collect_entries(inner, entries)?;
                }
            }
            _ if self.shape() == Some(shape) => entries.extend(self.array_entries()),
            (_, Some((length, _))) => bail!(
                "the rows are ragged: the first has length {length}, but another is {}",
                self.description()
            ),
        }
        Ok(())
    }

    /// The shape of a matrix or tensor.
    pub fn shape(&self) -> Option<&[usize]> {
        match self {
            Self::Tensor(tensor) => Some(tensor.shape()),
            Self::Grid(grid) => Some(&grid.shape),
            _ => None,
        }
    }

    /// The entry at a position of a matrix, tensor or list.
    #[inline]
    pub fn array_entry(&self, at: usize) -> Value {
        match self {
            Self::Tensor(tensor) => Self::entry(tensor, at),
            Self::Grid(grid) => grid.entries[at].clone(),
            Self::List(items) => items[at].clone(),
            other => other.clone(),
        }
    }

    /// The entries of a matrix or tensor, the last index running fastest.
    pub fn array_entries(&self) -> impl Iterator<Item = Value> {
        let count = self.shape().map_or(0, |shape| shape.iter().product());
        (0..count)
            .inspect(|_| interrupt::poll())
            .map(|at| self.array_entry(at))
    }

    /// The array of this shape with a function applied to each entry.
    pub fn map_entries(&self, mut map: impl FnMut(&Value) -> Result<Value>) -> Result<Self> {
        let entries = self
            .array_entries()
            .map(|entry| map(&entry))
            .collect::<Result<_>>()?;
        Self::array(self.shape().unwrap_or_default().to_vec(), entries)
    }

    /// The array of another shape whose entries come from these positions of this one.
    pub fn gather(
        &self,
        shape: Vec<usize>,
        positions: impl Iterator<Item = usize> + Clone,
    ) -> Result<Self> {
        match self {
            _ if shape.len() == 1 => {
                Ok(memory::collected(shape[0], positions.map(|at| self.array_entry(at))).into())
            }
            Self::Tensor(tensor) => Ok(tensor.gather(shape, positions).into()),
            _ => Self::array(shape, positions.map(|at| self.array_entry(at)).collect()),
        }
    }

    /// Replaces entries of a list, matrix or tensor. An array moves to the field where it meets them.
    pub(super) fn set_entries(&mut self, positions: &[usize], values: &[Value]) -> Result<()> {
        if let Self::List(items) = self {
            positions
                .iter()
                .zip(values)
                .for_each(|(&at, value)| Rc::make_mut(items)[at] = value.clone());
            return Ok(());
        }
        let own = self.field().unwrap_or(AnyField::QQ);
        let field = own.meet(common_field(values)?)?;
        let images = values.iter().map(|value| operators::over(value, field));
        let images = images.collect::<Result<SmallVec<[_; 1]>>>()?;
        let changes = || positions.iter().copied().zip(&images);
        match self {
            Self::Tensor(tensor)
                if field == own
                    && images
                        .iter()
                        .all(|v| v.is_scalar() || matches!(v, Self::Wildcard)) =>
            {
                for (at, image) in changes() {
                    match image.as_scalar() {
                        Some((_, scalar)) => Rc::make_mut(tensor).set(at, scalar.into_owned()),
                        None => Rc::make_mut(tensor).set_wildcard(at),
                    }
                }
            }
            Self::Grid(grid)
                if field == own
                    && changes().all(|(at, image)| grid.keeps_its_kind(positions, at, image)) =>
            {
                changes().for_each(|(at, image)| Rc::make_mut(grid).entries[at] = image.clone());
            }
            _ => {
                let count = limits::entries("this array", self.shape().unwrap_or_default())?;
                let mut entries: Vec<Value> = memory::collected(count, self.array_entries());
                changes().for_each(|(at, image)| entries[at] = image.clone());
                *self = Self::array(self.shape().unwrap_or_default().to_vec(), entries)?;
            }
        }
        Ok(())
    }

    /// The element of `field` that this scalar maps to.
    #[inline]
    pub fn to_elem<F: Field>(&self, field: F, any: AnyField) -> Result<F::Elem> {
        match (self, self.as_scalar()) {
            (Self::Int(n), _) => Ok(field.integer(*n)),
            (_, Some((from, scalar))) if from == any => Ok(field.elem(&scalar)),
            (_, Some((from, scalar))) => Ok(field.elem(&any.convert(from, &scalar)?)),
            (_, None) => bail!(
                "expected a number or a field element, not {}",
                self.description()
            ),
        }
    }
}

/// The field where the entries of an array meet.
pub(super) fn common_field(entries: &[Value]) -> Result<AnyField> {
    entries
        .iter()
        .try_fold(AnyField::QQ, |field, entry| match entry {
            Value::Int(_) | Value::Wildcard => Ok(field),
            Value::Word(own, _) | Value::Scalar(own, _) => field.meet(*own),
            Value::Polynomial(polynomial) => field.meet(polynomial.field()),
            Value::Fraction(fraction) => field.meet(fraction.field()),
            Value::Expression(expression) => field.meet(expression.field()),
            other if other.shape().is_some() => bail!(
            "an entry must be a scalar or a polynomial, not {}", other.description();
            "a block matrix is written `[A, B; C, D]`"
            ),
            other => bail!(
                "an entry must be a scalar or a polynomial, not {}",
                other.description()
            ),
        })
}

/// The tensor with these scalars and wildcards.
pub(super) fn numeric(any: AnyField, shape: Vec<usize>, entries: &[Value]) -> Result<Tensor> {
    fn elements<F: Field>(field: F, any: AnyField, entries: &[Value]) -> Result<Vec<F::Elem>> {
        let mut elements = memory::room_for(entries.len());
        for entry in entries {
            interrupt::poll();
            elements.push(match entry {
                Value::Wildcard => field.zero(),
                Value::Word(own, word) if *own == any => field.nth(*word),
                _ => entry.to_elem(field, any)?,
            });
        }
        Ok(elements)
    }
    let mut tensor = with_field!(any, f => Tensor::new(f, shape, elements(f, any, entries)?));
    for (at, _) in entries
        .iter()
        .enumerate()
        .filter(|entry| matches!(entry.1, Value::Wildcard))
    {
        tensor.set_wildcard(at);
    }
    Ok(tensor)
}
