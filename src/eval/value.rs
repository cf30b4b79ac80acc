//! The values of the language. They are shared, and copied when one holder writes to them.

use std::borrow::Cow;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::{Function, Grid, Object, Outcome, ScriptBox};
use crate::algebra::fraction::Fraction;
use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Expression, Field, Polynomial, Scalar, Tensor};
use crate::control::{Result, counted, error, limits, with_stack};

/// Each mathematical object has one representation: the constructors below pick the simplest.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    None,
    Wildcard,
    Bool(bool),
    Int(i64),
    /// An element of a field with fewer than 2^63 elements.
    Word(AnyField, u64),
    Field(AnyField),
    /// Any other number or field element.
    Scalar(AnyField, Rc<Scalar>),
    Text(Rc<String>),
    List(Rc<List>),
    Record(Rc<Record>),
    /// Of order 2 or more.
    Tensor(Rc<Tensor>),
    /// A matrix or tensor with variables in it.
    Grid(Rc<Grid>),
    /// Not a constant.
    Polynomial(Rc<Polynomial>),
    /// Not a polynomial.
    Fraction(Rc<Fraction>),
    Expression(Rc<Expression>),
    Function(Rc<Function>),
    BlackBox(Rc<ScriptBox>),
    Result(Rc<Outcome>),
    Object(Rc<dyn Object>),
}

/// A loop can nest lists millions deep, so dropping one must not trust the stack.
#[derive(Clone, Default)]
pub struct List {
    items: Vec<Value>,
    /// Only pages tell such a list from another, and any change makes it an ordinary one.
    is_factorisation: bool,
}

/// Named values, in the order given.
#[derive(Clone, Default)]
pub struct Record {
    names: Vec<Rc<str>>,
    values: List,
}

impl Value {
    #[inline]
    pub fn scalar(field: AnyField, scalar: Scalar) -> Self {
        Self::unboxed(field, &scalar).unwrap_or_else(|| Self::Scalar(field, Rc::new(scalar)))
    }

    /// As [`Self::scalar`], copying only what does not fit a word.
    #[inline]
    pub(super) fn copy_of(field: AnyField, scalar: &Scalar) -> Self {
        Self::unboxed(field, scalar).unwrap_or_else(|| Self::Scalar(field, Rc::new(scalar.clone())))
    }

    #[inline]
    fn unboxed(field: AnyField, scalar: &Scalar) -> Option<Self> {
        match scalar {
            Scalar::Word(word) => Some(Self::Word(field, *word)),
            Scalar::Rational(q) if q.is_integer() => q.numer().to_i64().map(Self::Int),
            _ => None,
        }
    }

    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Vec::from_iter(items.into_iter().map(Into::into)).into()
    }

    /// A list of pairs of a factor and its exponent, which a page shows as a product.
    pub fn factorisation(powers: Vec<(Value, i64)>) -> Self {
        let pair = |(factor, exponent)| Self::list([factor, Self::Int(exponent)]);
        Self::List(Rc::new(List {
            items: powers.into_iter().map(pair).collect(),
            is_factorisation: true,
        }))
    }

    pub fn vector(field: AnyField, scalars: impl IntoIterator<Item = Scalar>) -> Self {
        Self::list(
            scalars
                .into_iter()
                .map(|scalar| Self::scalar(field, scalar)),
        )
    }

    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Value)>) -> Self {
        Self::Record(Rc::new(fields.into_iter().collect()))
    }

    /// The entry at a position of a tensor.
    #[inline]
    pub fn entry(tensor: &Tensor, at: usize) -> Self {
        if tensor.is_wildcard(at) {
            Self::Wildcard
        } else {
            Self::scalar(tensor.field(), tensor.get(at))
        }
    }

    /// The field and the element, if this is a number or a field element.
    #[inline]
    pub fn as_scalar(&self) -> Option<(AnyField, Cow<'_, Scalar>)> {
        match self {
            Self::Int(n) => Some((AnyField::QQ, Cow::Owned(AnyField::QQ.integer(*n)))),
            Self::Word(field, word) => Some((*field, Cow::Owned(Scalar::Word(*word)))),
            Self::Scalar(field, scalar) => Some((*field, Cow::Borrowed(scalar))),
            _ => None,
        }
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Word(..) | Self::Scalar(..))
    }

    pub fn as_rational(&self) -> Option<Cow<'_, BigRational>> {
        match self {
            Self::Int(n) => Some(Cow::Owned(BigRational::from_integer((*n).into()))),
            Self::Scalar(_, scalar) => scalar.as_rational().map(Cow::Borrowed),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<BigInt> {
        self.as_rational()
            .filter(|q| q.is_integer())
            .map(|q| q.numer().clone())
    }

    /// This polynomial, or this scalar as a constant one.
    pub fn as_polynomial(&self) -> Option<Cow<'_, Polynomial>> {
        if let Self::Polynomial(polynomial) = self {
            return Some(Cow::Borrowed(polynomial));
        }
        let (field, scalar) = self.as_scalar()?;
        Some(Cow::Owned(Polynomial::constant(field, scalar.into_owned())))
    }

    /// This rational function, or this polynomial or scalar as one.
    pub fn as_fraction(&self) -> Option<Cow<'_, Fraction>> {
        match self {
            Self::Fraction(fraction) => Some(Cow::Borrowed(fraction)),
            _ => Some(Cow::Owned(self.as_polynomial()?.into_owned().into())),
        }
    }

    /// Whether it is a polynomial, a rational function or a non-commutative expression.
    pub fn is_symbolic(&self) -> bool {
        matches!(
            self,
            Self::Polynomial(_) | Self::Fraction(_) | Self::Expression(_)
        )
    }

    /// This non-commutative expression, or this scalar as a constant one.
    pub fn as_expression(&self) -> Option<Expression> {
        if let Self::Expression(expression) = self {
            return Some(Expression::clone(expression));
        }
        let (field, scalar) = self.as_scalar()?;
        Some(Expression::constant(field, scalar.into_owned()))
    }

    /// The field of a scalar, polynomial, fraction, expression, matrix, tensor or black box.
    #[inline]
    pub fn field(&self) -> Option<AnyField> {
        match self {
            Self::Int(_) => Some(AnyField::QQ),
            Self::Word(field, _) | Self::Scalar(field, _) => Some(*field),
            Self::Tensor(tensor) => Some(tensor.field()),
            Self::Grid(grid) => Some(grid.field()),
            Self::Polynomial(polynomial) => Some(polynomial.field()),
            Self::Fraction(fraction) => Some(fraction.field()),
            Self::Expression(expression) => Some(expression.field()),
            Self::BlackBox(black_box) => Some(black_box.field),
            _ => None,
        }
    }

    /// Adds the items of another list to this one.
    pub fn append(&mut self, more: &Value) -> Result<()> {
        match (self, more) {
            (Self::List(items), Self::List(more)) => {
                limits::ENTRIES.check("this list", items.len() + more.len())?;
                Rc::make_mut(items).extend_from_slice(more);
                Ok(())
            }
            (Self::List(_), wrong) => Err(
                error!("`concat` joins lists, not {}", wrong.description(); "one item is added as `concat(xs, [x])`"),
            ),
            (wrong, _) => Err(error!("`concat` joins lists, not {}", wrong.description())),
        }
    }

    /// Whether it is surely cheap to print.
    pub(super) fn is_small(&self) -> bool {
        let is_flat = |value: &Self| match value {
            Self::Scalar(_, scalar) => scalar.height() < 256,
            Self::Tensor(tensor) => tensor.entry_count() <= 32,
            Self::Polynomial(polynomial) => polynomial.terms().len() <= 16,
            Self::None
            | Self::Bool(_)
            | Self::Int(_)
            | Self::Word(..)
            | Self::Field(_)
            | Self::Text(_) => true,
            _ => false,
        };
        is_flat(self)
            || matches!(self, Self::List(items) if items.len() <= 32 && items.iter().all(is_flat))
    }

    /// The names that can follow a dot.
    pub fn field_names(&self) -> Vec<String> {
        match self {
            Self::Record(record) => record.iter().map(|(name, _)| name.to_owned()).collect(),
            Self::Result(outcome) => outcome.field_names(),
            Self::Object(object) => object
                .fields()
                .iter()
                .map(|field| field.0.to_owned())
                .collect(),
            _ => Vec::new(),
        }
    }

    /// What it is, for messages: "a 2×3 matrix".
    pub fn description(&self) -> String {
        match self {
            Self::None => "none".into(),
            Self::Wildcard => "a wildcard".into(),
            Self::Bool(truth) => truth.to_string(),
            Self::Int(n) => format!("the number {n}"),
            Self::Scalar(_, scalar) if let Some(q) = scalar.as_rational() => {
                match scalar.height() {
                    0..128 => format!("the number {q}"),
                    bits => format!("a number of {} bits", bits + 1),
                }
            }
            Self::Word(field, _) | Self::Scalar(field, _) => format!("an element of {field}"),
            Self::Field(field) => format!("the field {field}"),
            Self::Text(_) => "a string".into(),
            Self::List(items) if items.is_empty() => "an empty list".into(),
            Self::List(items) => format!("a list of {}", counted(items.len(), "item")),
            Self::Record(_) => "a record".into(),
            Self::Tensor(tensor) => array_description(tensor.shape()),
            Self::Grid(grid) => format!("{} with variables in it", array_description(grid.shape())),
            Self::Polynomial(_) => "a polynomial".into(),
            Self::Fraction(_) => "a rational function".into(),
            Self::Expression(_) => "a non-commutative expression".into(),
            Self::Function(_) => "a function".into(),
            Self::BlackBox(_) => "a black box".into(),
            Self::Result(_) => "a result".into(),
            Self::Object(object) => format!("a {}", object.noun()),
        }
    }
}

fn array_description(shape: &[usize]) -> String {
    format!(
        "a {} {}",
        shape_text(shape),
        if shape.len() == 2 { "matrix" } else { "tensor" }
    )
}

macro_rules! conversions {
    ($($value:ident: $type:ty => $result:expr,)*) => {$(
        impl From<$type> for Value {
            fn from($value: $type) -> Self {
                $result
            }
        }
    )*};
}

conversions! {
    truth: bool => Self::Bool(truth),
    number: i64 => Self::Int(number),
    number: u64 => i64::try_from(number).map_or_else(|_| BigInt::from(number).into(), Self::Int),
    number: usize => (number as u64).into(),
    number: BigUint => BigInt::from(number).into(),
    number: BigInt => BigRational::from_integer(number).into(),
    number: BigRational => Self::scalar(AnyField::QQ, Scalar::Rational(number)),
    text: &str => text.to_owned().into(),
    text: String => Self::Text(text.into()),
    field: AnyField => Self::Field(field),
    items: Vec<Value> => Self::List(Rc::new(List { items, is_factorisation: false })),
    tensor: Tensor => Rc::new(tensor).into(),
    tensor: Rc<Tensor> => match tensor.order() {
        0 => Self::entry(&tensor, 0),
        1 => Self::list((0..tensor.entry_count()).map(|at| Self::entry(&tensor, at))),
        _ => Self::Tensor(tensor),
    },
    polynomial: Polynomial => match polynomial.as_constant() {
        Some(constant) => Self::scalar(polynomial.field(), constant),
        None => Self::Polynomial(Rc::new(polynomial)),
    },
    fraction: Fraction => match fraction.is_polynomial() {
        true => fraction.into_numerator().into(),
        false => Self::Fraction(Rc::new(fraction)),
    },
    expression: Expression => Self::Expression(Rc::new(expression)),
    function: Function => Self::Function(Rc::new(function)),
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(option: Option<T>) -> Self {
        option.map_or(Self::None, Into::into)
    }
}

impl List {
    /// The factors and their exponents, if [`Value::factorisation`] made this list.
    pub fn powers(&self) -> Option<Vec<(&Value, i64)>> {
        let pairs = self.is_factorisation.then_some(self.iter())?;
        let powers = pairs.map(|pair| match pair {
            Value::List(pair) if let [factor, Value::Int(exponent)] = &pair[..] => {
                Some((factor, *exponent))
            }
            _ => None,
        });
        powers.collect()
    }
}

impl Deref for List {
    type Target = Vec<Value>;

    fn deref(&self) -> &Vec<Value> {
        &self.items
    }
}

impl DerefMut for List {
    fn deref_mut(&mut self) -> &mut Vec<Value> {
        self.is_factorisation = false;
        &mut self.items
    }
}

impl Drop for List {
    fn drop(&mut self) {
        // Words own nothing, and a black box drops a list of them at every evaluation.
        if self
            .iter()
            .all(|item| matches!(item, Value::Int(_) | Value::Word(..)))
        {
            self.drain(..).for_each(std::mem::forget);
        } else {
            with_stack(|| self.clear());
        }
    }
}

impl Record {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.iter()
            .find(|field| field.0 == name)
            .map(|field| field.1)
    }

    pub(super) fn get_mut(&mut self, name: &str) -> Option<&mut Value> {
        let at = self.names.iter().position(|known| &**known == name)?;
        self.values.get_mut(at)
    }

    /// Adds a field whose name is new.
    pub(super) fn push(&mut self, name: &str, value: Value) {
        self.names.push(name.into());
        self.values.push(value);
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &Value)> {
        self.names
            .iter()
            .map(|name| &**name)
            .zip(self.values.iter())
    }
}

impl<'a> FromIterator<(&'a str, Value)> for Record {
    fn from_iter<I: IntoIterator<Item = (&'a str, Value)>>(fields: I) -> Self {
        let mut record = Self::default();
        fields
            .into_iter()
            .for_each(|(name, value)| record.push(name, value));
        record
    }
}
