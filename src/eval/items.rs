//! Walking a value, as `for` does.

use std::ops::Range;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Value;
use crate::control::{Result, error, limits};

/// The items of a list, string or lazy object, the rows of a matrix, or the slices of a tensor.
pub enum Items {
    Integers(Range<i64>),
    Indexed(Value, Range<u64>),
}

impl Value {
    /// The number of items.
    pub fn length(&self) -> Result<BigUint> {
        let length = match self {
            Self::List(items) => Some(items.len().into()),
            Self::Text(text) => Some(text.chars().count().into()),
            Self::Object(object) => object.length(),
            _ => self.shape().map(|shape| shape[0].into()),
        };
        length.ok_or_else(|| match self {
            Self::Int(_) => error!("{} has no items", self.description(); "`0..n` lists the integers from 0 to n - 1"),
            Self::Field(_) => {
                error!("{} has no items", self.description(); "`elements(F)` lists the elements of a finite field")
            }
            _ => error!("{} has no items", self.description()),
        })
    }

    pub fn items(&self) -> Result<Items> {
        let length = self.length()?.to_u64().unwrap_or(u64::MAX);
        let indexed = match self {
            Self::Text(text) => {
                limits::ENTRIES.check("this string", length)?;
                Self::list(text.chars().map(String::from))
            }
            _ => self.clone(),
        };
        Ok(Items::Indexed(indexed, 0..length))
    }
}

impl Iterator for Items {
    type Item = Result<Value>;

    #[inline]
    fn next(&mut self) -> Option<Result<Value>> {
        match self {
            Self::Integers(range) => range.next().map(|n| Ok(Value::Int(n))),
            Self::Indexed(Value::List(items), range) => {
                range.next().map(|at| Ok(items[at as usize].clone()))
            }
            Self::Indexed(value, range) => range
                .next()
                .map(|at| value.index(&[Value::from(at).into()])),
        }
    }
}

impl Items {
    pub fn remaining(&self) -> u64 {
        match self {
            Self::Integers(range) => range.end.abs_diff(range.start),
            Self::Indexed(_, range) => range.end - range.start,
        }
    }
}
