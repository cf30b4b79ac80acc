//! How a field sits over its base: orders, coordinates, and the maps between fields.

use std::fmt;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::any::Arithmetic;
use super::{AnyField, Field, Scalar};
use crate::control::{Result, error, memory};

impl AnyField {
    /// The characteristic, which is 0 for QQ and for number fields.
    pub fn characteristic(self) -> &'static BigUint {
        &self.0.characteristic
    }

    /// The number of elements, if it is finite.
    pub fn order(self) -> Option<&'static BigUint> {
        self.0.order.as_ref()
    }

    /// The order, if the elements are [`Scalar::Word`]s.
    pub(crate) fn word_order(self) -> Option<u64> {
        self.order()?.to_u64().filter(|order| order >> 63 == 0)
    }

    pub(crate) fn has_at_least(self, elements: &BigUint) -> bool {
        self.order().is_none_or(|order| order >= elements)
    }

    /// The field that this one extends, unless it is QQ or GF(p).
    pub(crate) fn base(self) -> Option<AnyField> {
        self.0.extension.as_ref().map(|extension| extension.base)
    }

    /// The monic modulus over the base, constant first. It is empty for QQ and GF(p).
    pub(crate) fn modulus(self) -> &'static [Scalar] {
        self.0
            .extension
            .as_ref()
            .map_or(&[], |extension| &extension.modulus)
    }

    /// The degree over the base.
    pub(crate) fn degree(self) -> usize {
        self.modulus().len().max(2) - 1
    }

    /// This field, its base, and so on down to QQ or GF(p).
    pub(crate) fn tower(self) -> impl Iterator<Item = AnyField> {
        std::iter::successors(Some(self), |field| field.base())
    }

    pub(crate) fn prime_field(self) -> AnyField {
        self.tower().last().unwrap_or(self)
    }

    /// The class of t in an extension; 1 in QQ and GF(p).
    pub(crate) fn generator(self) -> Scalar {
        match self.base() {
            Some(base) => self.compose(vec![base.zero(), base.one()]),
            None => self.one(),
        }
    }

    /// The coefficients over the base, constant first. In QQ and GF(p), the element itself.
    pub(crate) fn coefficients(self, a: &Scalar) -> Vec<Scalar> {
        match (a, self.base().and_then(AnyField::word_order)) {
            (Scalar::Coefficients(parts), _) => parts.clone(),
            (Scalar::Word(word), Some(q)) => (0..self.degree() as u32)
                .map(|i| Scalar::Word(word / q.pow(i) % q))
                .collect(),
            _ => vec![a.clone()],
        }
    }

    /// The inverse of [`Self::coefficients`]. Missing high coefficients are zero.
    pub(crate) fn compose(self, mut coefficients: Vec<Scalar>) -> Scalar {
        let Some(base) = self.base() else {
            return coefficients.pop().unwrap_or_else(|| self.zero());
        };
        if let (Arithmetic::Galois(_), Some(q)) = (&self.0.arithmetic, base.word_order()) {
            return Scalar::Word(
                coefficients
                    .iter()
                    .rev()
                    .fold(0, |word, c| word * q + c.word()),
            );
        }
        coefficients.resize(self.degree(), base.zero());
        Scalar::Coefficients(coefficients)
    }

    /// As [`Field::nth`], for any number below the order.
    pub(crate) fn element(self, n: &BigUint) -> Scalar {
        match &self.0.arithmetic {
            Arithmetic::Rationals => self.big_integer(&n.clone().into()),
            Arithmetic::Prime(_) | Arithmetic::Galois(_) => Scalar::Word(n.to_u64().unwrap_or(0)),
            Arithmetic::LargePrime(_) => Scalar::Residue(n.clone()),
            Arithmetic::Quotient(base) => {
                let Some(q) = base.order() else {
                    return self.compose(vec![base.element(n)]);
                };
                let (mut rest, mut digits) = (n.clone(), Vec::new());
                while !rest.is_zero() {
                    let (higher, digit) = rest.div_rem(q);
                    digits.push(base.element(&digit));
                    rest = higher;
                }
                self.compose(digits)
            }
        }
    }

    /// The inverse of [`Self::element`], in a finite field.
    pub(crate) fn index(self, a: &Scalar) -> Option<BigUint> {
        match a {
            Scalar::Rational(_) => None,
            Scalar::Word(word) => Some((*word).into()),
            Scalar::Residue(residue) => Some(residue.clone()),
            Scalar::Coefficients(parts) => {
                let base = self.base()?;
                let mut digits = parts.iter().rev();
                digits.try_fold(BigUint::zero(), |n, c| {
                    Some(n * base.order()? + base.index(c)?)
                })
            }
        }
    }

    /// Whether this field is the other, or was built over it.
    pub(crate) fn extends(self, other: AnyField) -> bool {
        self.tower().any(|field| field == other)
    }

    /// The field in which elements of both can be combined.
    #[inline]
    pub(crate) fn meet(self, other: AnyField) -> Result<AnyField> {
        if other == self || other == Self::QQ || self.extends(other) {
            Ok(self)
        } else if self == Self::QQ || other.extends(self) {
            Ok(other)
        } else {
            Err(error!(
                "cannot mix elements of {self} and {other}";
                "elements of a field mix only with rational numbers, with its prime field, and with fields that `extend` builds on it"
            ))
        }
    }

    /// Maps an element of `from` into this field: by the ring map from QQ, up a tower, or down a
    /// tower if it lies there.
    pub(crate) fn convert(self, from: AnyField, a: &Scalar) -> Result<Scalar> {
        if from == self {
            return Ok(a.clone());
        }
        if let Some(q) = a.as_rational() {
            return self.rational(q).ok_or_else(
                || error!("{q} has no image in {self}"; "its denominator is 0 in that field"),
            );
        }
        if let Some(base) = self.base().filter(|base| base.extends(from)) {
            return match a {
                Scalar::Word(_) if self.word_order().is_some() => Ok(a.clone()),
                _ => Ok(self.compose(vec![base.convert(from, a)?])),
            };
        }
        match from.base().filter(|base| base.extends(self)) {
            Some(base) => match from.coefficients(a).split_first() {
                Some((constant, rest)) if rest.iter().all(|c| base.is_zero(c)) => {
                    self.convert(base, constant)
                }
                _ => Err(error!("this element of {from} does not lie in {self}")),
            },
            None => Err(error!(
                "cannot map an element of {from} into {self}";
                "`integer(a)` gives the number that stands for an element of a finite field"
            )),
        }
    }

    /// [`Self::convert`] for each element.
    pub(crate) fn convert_all(self, from: AnyField, scalars: &[Scalar]) -> Result<Vec<Scalar>> {
        let mut images = memory::room_for(scalars.len());
        for scalar in scalars {
            images.push(self.convert(from, scalar)?);
        }
        Ok(images)
    }

    /// An expression of the language for the element, which needs no `over` where this field is met.
    pub(crate) fn source_of(self, a: &Scalar) -> String {
        match (a, self.base()) {
            (Scalar::Rational(q), _) => q.to_string(),
            (_, None) => self.index(a).unwrap_or_default().to_string(),
            (_, Some(base)) => match (base.convert(self, a), self.index(a)) {
                (Ok(constant), _) => base.source_of(&constant),
                (_, Some(index)) => format!("element({self}, {index})"),
                (_, None) => format!("element({self}, {})", base.source_of_list(a.parts())),
            },
        }
    }

    fn source_of_list(self, scalars: &[Scalar]) -> String {
        let parts: Vec<String> = scalars.iter().map(|a| self.source_of(a)).collect();
        format!("[{}]", parts.join(", "))
    }
}

/// The expression that makes the field in the language.
impl fmt::Display for AnyField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (p, degree) = (self.characteristic(), self.degree());
        let Some(base) = self.base() else {
            return if p.is_zero() {
                write!(f, "QQ")
            } else {
                write!(f, "GF({p})")
            };
        };
        let modulus = (!self.has_default_modulus()).then(|| base.source_of_list(self.modulus()));
        if p.is_zero() || base.base().is_some() {
            return write!(
                f,
                "extend({base}, {})",
                modulus.unwrap_or_else(|| degree.to_string())
            );
        }
        match self.word_order() {
            Some(order) if order <= 1024 => write!(f, "GF({order}")?,
            _ => write!(f, "GF({p}^{degree}")?,
        }
        match modulus {
            Some(modulus) => write!(f, ", modulus = {modulus})"),
            None => write!(f, ")"),
        }
    }
}

impl fmt::Debug for AnyField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
