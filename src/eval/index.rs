//! Reading and writing the parts of a value: `x[i, a..b]` and `x.name`.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::Value;
use crate::control::{Error, Result, bail, closest, counted, ensure, error, limits, with_stack};

/// What stands for one axis between square brackets.
#[derive(Clone)]
pub enum Selector {
    /// An index, or a list of them.
    Value(Value),
    Range(Range<i64>),
    /// From this index to the end.
    From(i64),
}

/// One step from a value to a part of it.
pub enum Access<'a> {
    Index(SmallVec<[Selector; 3]>),
    Field(&'a str),
}

/// The places that a selector picks on an axis. One index drops the axis.
enum Picked {
    One(usize),
    Many(Vec<usize>),
}

impl From<Value> for Selector {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl Selector {
    #[inline]
    fn pick(&self, length: usize) -> Result<Picked> {
        Ok(match self {
            Self::Value(Value::List(indices)) => Picked::Many(
                indices
                    .iter()
                    .map(|index| place(index, length))
                    .collect::<Result<_>>()?,
            ),
            Self::Value(index) => Picked::One(place(index, length)?),
            Self::Range(Range { start, end }) => {
                ensure!(
                    0 <= *start && *end as u64 <= length as u64,
                    "the range {start}..{end} does not fit the length {length}"
                );
                Picked::Many((*start as usize..*end as usize).collect())
            }
            Self::From(start) => {
                ensure!(
                    *start as u64 <= length as u64,
                    "the range {start}.. does not fit the length {length}"
                );
                Picked::Many((*start as usize..length).collect())
            }
        })
    }
}

#[inline]
fn place(index: &Value, length: usize) -> Result<usize> {
    match index {
        Value::Int(at) if (*at as u64) < length as u64 => Ok(*at as usize),
        _ => Err(bad_index(index, &length.into())),
    }
}

#[cold]
fn bad_index(index: &Value, length: &BigUint) -> Error {
    match index.as_integer() {
        None => error!("an index must be an integer, not {}", index.description()),
        Some(_) if *length == BigUint::ZERO => error!("there is nothing to index: the length is 0"),
        Some(at) if at.bits() > 256 => error!("this index is out of range"),
        Some(at) => {
            error!("index {at} is out of range for the length {length}"; "indices run from 0 to {}", length - 1u32)
        }
    }
}

/// The shape of the selected part of an array, and the positions of its entries.
fn select(shape: &[usize], selectors: &[Selector]) -> Result<(Vec<usize>, Vec<usize>)> {
    ensure!(
        selectors.len() <= shape.len(),
        "there are too many indices: got {} for {}",
        counted(selectors.len(), "index"),
        counted(shape.len(), "axis")
    );
    let (mut part, mut positions) = (Vec::new(), vec![0]);
    for (axis, &length) in shape.iter().enumerate() {
        let picked = match selectors.get(axis) {
            Some(selector) => selector.pick(length)?,
            None => Picked::Many((0..length).collect()),
        };
        match picked {
            Picked::One(index) => positions
                .iter_mut()
                .for_each(|at| *at = *at * length + index),
            Picked::Many(indices) => {
                part.push(indices.len());
                limits::entries("this part", &part)?;
                positions = positions
                    .iter()
                    .flat_map(|at| indices.iter().map(move |i| at * length + i))
                    .collect();
            }
        }
    }
    Ok((part, positions))
}

/// The position of the one entry that plain indices name. It spares the common case the general work.
#[inline]
fn single_position(shape: &[usize], selectors: &[Selector]) -> Option<usize> {
    (selectors.len() == shape.len()).then_some(())?;
    shape
        .iter()
        .zip(selectors)
        .try_fold(0, |at, (&length, selector)| match selector {
            Selector::Value(Value::Int(i)) if (*i as u64) < length as u64 => {
                Some(at * length + *i as usize)
            }
            _ => None,
        })
}

impl Value {
    pub fn index(&self, selectors: &[Selector]) -> Result<Value> {
        let Some((first, rest)) = selectors.split_first() else {
            return Ok(self.clone());
        };
        if let Some(shape) = self.shape() {
            if let Some(at) = single_position(shape, selectors) {
                return Ok(self.array_entry(at));
            }
            let (part, positions) = select(shape, selectors)?;
            return self.gather(part, positions.iter().copied());
        }
        let each = |items: &mut dyn Iterator<Item = Result<Value>>| {
            Ok(items
                .map(|item| with_stack(|| item?.index(rest)))
                .collect::<Result<Vec<_>>>()?
                .into())
        };
        match self {
            Self::List(items) => match first.pick(items.len())? {
                Picked::One(at) if rest.is_empty() => Ok(items[at].clone()),
                Picked::One(at) => with_stack(|| items[at].index(rest)),
                Picked::Many(places) if rest.is_empty() => {
                    Ok(Self::list(places.iter().map(|&at| items[at].clone())))
                }
                Picked::Many(places) => each(&mut places.iter().map(|&at| Ok(items[at].clone()))),
            },
            Self::Text(text)
                if let [Selector::Value(index @ Self::Int(_))] = selectors
                    && text.is_ascii() =>
            {
                Ok(text[place(index, text.len())?..][..1].into())
            }
            Self::Text(text) if rest.is_empty() => {
                let letters: Vec<char> = text.chars().collect();
                Ok(match first.pick(letters.len())? {
                    Picked::One(at) => letters[at].to_string().into(),
                    Picked::Many(places) => places
                        .iter()
                        .map(|&at| letters[at])
                        .collect::<String>()
                        .into(),
                })
            }
            Self::Record(_) | Self::Result(_) if let Selector::Value(Self::Text(name)) = first => {
                with_stack(|| self.member(name)?.index(rest))
            }
            Self::Object(object) if let Some(length) = object.length() => {
                let item = |index: &Value| {
                    let at = index
                        .as_integer()
                        .and_then(|at| at.to_biguint())
                        .filter(|at| *at < length);
                    object.item(&at.ok_or_else(|| bad_index(index, &length))?)
                };
                match first {
                    Selector::Value(Self::List(indices)) => each(&mut indices.iter().map(item)),
                    Selector::Value(index) => item(index)?.index(rest),
                    Selector::From(start) => {
                        let end = i64::try_from(&length).unwrap_or(i64::MAX);
                        ensure!(
                            *start <= end,
                            "the range {start}.. does not fit the length {length}"
                        );
                        self.index(&[&[Selector::Range(*start..end)], rest].concat())
                    }
                    Selector::Range(range) => {
                        limits::ENTRIES.check("this range", range.end.abs_diff(range.start))?;
                        each(&mut range.clone().map(|at| item(&Self::Int(at))))
                    }
                }
            }
            Self::Function(_) => {
                bail!("a function cannot be indexed"; "a call takes round brackets")
            }
            _ => bail!("{} cannot be indexed", self.description()),
        }
    }

    /// `self.name`.
    pub fn member(&self, name: &str) -> Result<Value> {
        let found = match self {
            Self::Record(record) => record.get(name).cloned(),
            Self::Result(outcome) => return outcome.record()?.member(name),
            Self::Object(object) => object
                .fields()
                .into_iter()
                .find(|f| f.0 == name)
                .map(|f| f.1),
            _ => {
                bail!("{} has no fields", self.description(); "there are no methods: write `transpose(A)`, `len(xs)` and so on")
            }
        };
        found.ok_or_else(|| {
            let names = self.field_names();
            match closest(name, names.iter().map(String::as_str)) {
                Some(meant) => error!("there is no field `{name}`"; "did you mean `{meant}`?"),
                None if names.is_empty() => error!("there is no field `{name}`"),
                None => error!("there is no field `{name}`"; "the fields are {}", names.join(", ")),
            }
        })
    }

    /// Whether these are plain indices of a row or slice. Further ones are best joined to them, so
    /// that `A[i][j]` copies no row.
    pub(super) fn leaves_axes(&self, selectors: &[Selector]) -> bool {
        let is_plain = |selector| matches!(selector, &Selector::Value(Self::Int(_)));
        self.shape()
            .is_some_and(|shape| selectors.len() < shape.len())
            && selectors.iter().all(is_plain)
    }

    /// The part at the end of a path.
    pub(super) fn follow(&self, path: &[Access]) -> Result<Value> {
        match path {
            [] => Ok(self.clone()),
            [Access::Index(first), rest @ ..] => self.follow_indexed(first, rest),
            [Access::Field(name), rest @ ..] => with_stack(|| self.member(name)?.follow(rest)),
        }
    }

    fn follow_indexed(&self, selectors: &[Selector], rest: &[Access]) -> Result<Value> {
        match rest {
            [Access::Index(more), rest @ ..] if self.leaves_axes(selectors) => {
                self.follow_indexed(&[selectors, more].concat(), rest)
            }
            _ => with_stack(|| self.index(selectors)?.follow(rest)),
        }
    }

    pub(super) fn part(&self, access: &Access) -> Result<Value> {
        match access {
            Access::Index(selectors) => self.index(selectors),
            Access::Field(name) => self.member(name),
        }
    }

    /// Writes to the part at the end of a path. On an error nothing has changed.
    pub(super) fn assign(&mut self, path: &[Access], value: Value) -> Result<()> {
        match path.split_first() {
            None => *self = value,
            Some((Access::Index(selectors), rest)) => {
                with_stack(|| self.assign_indexed(selectors, rest, value))?
            }
            Some((Access::Field(name), rest)) => {
                with_stack(|| self.assign_member(name, rest, value))?
            }
        }
        Ok(())
    }

    fn assign_member(&mut self, name: &str, rest: &[Access], value: Value) -> Result<()> {
        match self {
            Self::Record(record) => match Rc::make_mut(record).get_mut(name) {
                Some(part) => part.assign(rest, value)?,
                None if rest.is_empty() => Rc::make_mut(record).push(name, value),
                None => drop(self.member(name)?),
            },
            Self::Result(_) => bail!(
                "a result cannot be changed, as it would no longer be what was checked";
                "assign the field to a new name, and change that copy"
            ),
            _ => bail!("{} has no fields to set", self.description()),
        }
        Ok(())
    }

    fn assign_indexed(
        &mut self,
        selectors: &[Selector],
        rest: &[Access],
        value: Value,
    ) -> Result<()> {
        let Some((first, others)) = selectors.split_first() else {
            return self.assign(rest, value);
        };
        if let Self::List(items) = self
            && let Picked::One(at) = first.pick(items.len())?
        {
            return with_stack(|| Rc::make_mut(items)[at].assign_indexed(others, rest, value));
        }
        if let [Access::Index(more), rest @ ..] = rest
            && self.leaves_axes(selectors)
        {
            return self.assign_indexed(&[selectors, more].concat(), rest, value);
        }
        if let Selector::Value(Self::Text(name)) = first
            && others.is_empty()
        {
            return self.assign_member(name, rest, value);
        }
        let shape = match &*self {
            Self::List(items) => &[items.len()],
            _ => self
                .shape()
                .ok_or_else(|| error!("the parts of {} cannot be set", self.description()))?,
        };
        if let Some(at) = single_position(shape, selectors).filter(|_| rest.is_empty()) {
            return self.set_entries(&[at], &[value]);
        }
        let (shape, positions) = select(shape, selectors)?;
        let mut part = self.index(selectors)?;
        part.assign(rest, value)?;
        let entries = match &part {
            Self::List(items) if shape == [items.len()] => items.to_vec(),
            _ if part.shape() == Some(&shape) => part.array_entries().collect(),
            _ => bail!(
                "{} cannot be replaced by {}",
                self.index(selectors)?.description(),
                part.description()
            ),
        };
        self.set_entries(&positions, &entries)
    }
}
