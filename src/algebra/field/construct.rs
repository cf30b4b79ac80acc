//! Making fields. Every constructor checks what the field stands on: a prime, an irreducible modulus.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::any::{Arithmetic, Extension, FieldData};
use super::galois::GaloisCore;
use super::{AnyField, Concrete, Field, PrimeField, Scalar, conway};
use crate::algebra::kernels::{BitPolynomial, Montgomery};
use crate::algebra::{Univariate, factor, integers};
use crate::control::{Random, Result, bail, ensure, limits};

/// Up to this order the default modulus is the Conway polynomial, as in other systems.
const LARGEST_CONWAY_ORDER: u64 = 1 << 20;

/// Every field made so far. They live as long as the process, which makes them cheap to copy.
#[derive(Default)]
struct Known {
    primes: HashMap<BigUint, AnyField>,
    extensions: HashMap<(AnyField, Vec<Scalar>), AnyField>,
    defaults: HashMap<(AnyField, usize), AnyField>,
}

fn known() -> MutexGuard<'static, Known> {
    static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

impl AnyField {
    /// The field with this many elements, with the default modulus.
    pub fn finite(order: impl Into<BigUint>) -> Result<Self> {
        let (prime_field, degree) = Self::split_order(&order.into())?;
        prime_field.extend(degree)
    }

    /// GF(p) and k, for an order p^k.
    pub(crate) fn split_order(order: &BigUint) -> Result<(Self, usize)> {
        if let Some(&field) = known().primes.get(order) {
            return Ok((field, 1));
        }
        limits::FIELD_BITS.check("this field", order.bits())?;
        let Some((prime, degree)) = integers::prime_power(order) else {
            bail!("there is no field of order {order}"; "the order must be a power of a prime");
        };
        Ok((Self::of_prime(&prime), degree))
    }

    /// GF(p), or an error if the number is not prime.
    pub(crate) fn prime(characteristic: &BigUint) -> Result<Self> {
        match Self::split_order(characteristic) {
            Ok((field, 1)) => Ok(field),
            _ => {
                limits::FIELD_BITS.check("this field", characteristic.bits())?;
                bail!("the characteristic {characteristic} is not prime")
            }
        }
    }

    pub(super) fn of_prime(prime: &BigUint) -> Self {
        *known().primes.entry(prime.clone()).or_insert_with(|| {
            let word_field = prime.to_u64().and_then(PrimeField::new);
            let large =
                || Arithmetic::LargePrime((prime.bits() <= 128).then(|| Montgomery::new(prime)));
            Self(Box::leak(Box::new(FieldData {
                arithmetic: word_field.map_or_else(large, Arithmetic::Prime),
                characteristic: prime.clone(),
                order: Some(prime.clone()),
                extension: None,
            })))
        })
    }

    /// The default extension of this degree of a finite field. Degree 1 gives the field itself.
    pub(crate) fn extend(self, degree: usize) -> Result<Self> {
        ensure!(degree > 0, "the degree of an extension must be at least 1");
        if degree == 1 {
            return Ok(self);
        }
        if let Some(&field) = known().defaults.get(&(self, degree)) {
            return Ok(field);
        }
        ensure!(
            self.order().is_some(),
            "{self} has no default extension of degree {degree}";
            "give the modulus, as in extend(QQ, t^2 - 2)"
        );
        self.check_extension_size(degree)?;
        let field = self.quotient(self.default_modulus(degree));
        known().defaults.insert((self, degree), field);
        Ok(field)
    }

    /// The smallest default extension with at least this many elements, which may be this field.
    pub(crate) fn extend_to_at_least(self, elements: &BigUint) -> Result<Self> {
        let Some(order) = self.order() else {
            return Ok(self);
        };
        limits::FIELD_BITS.check("the field that this needs", elements.bits())?;
        let (mut size, mut degree) = (order.clone(), 1);
        while size < *elements {
            (size, degree) = (size * order, degree + 1);
        }
        self.extend(degree)
    }

    /// This field with a root of the polynomial, whose coefficients come constant first.
    pub(crate) fn extend_by(self, modulus: &[Scalar]) -> Result<Self> {
        let modulus = Univariate::from_scalars(self, modulus).monic().to_scalars();
        ensure!(
            modulus.len() >= 2,
            "the modulus must have degree at least 1"
        );
        if modulus.len() == 2 {
            return Ok(self);
        }
        if let Some(&field) = known().extensions.get(&(self, modulus.clone())) {
            return Ok(field);
        }
        self.check_extension_size(modulus.len() - 1)?;
        ensure!(
            self.is_irreducible(&modulus),
            "the modulus is not irreducible over {self}"
        );
        Ok(self.quotient(modulus))
    }

    pub(super) fn has_default_modulus(self) -> bool {
        let Some(base) = self.base() else { return true };
        // Beyond Conway's range the search can be long, and a field that was never found by it
        // prints correctly with its modulus spelt out.
        if base.has_conway_extension(self.degree()) {
            return base
                .extend(self.degree())
                .is_ok_and(|default| default == self);
        }
        known().defaults.get(&(base, self.degree())) == Some(&self)
    }

    fn has_conway_extension(self, degree: usize) -> bool {
        let order = self
            .word_order()
            .and_then(|p| p.checked_pow(degree.try_into().ok()?));
        self.base().is_none() && order.is_some_and(|order| order <= LARGEST_CONWAY_ORDER)
    }

    fn check_extension_size(self, degree: usize) -> Result<()> {
        // A coefficient of a number field counts as a word.
        let bits = self.order().map_or(64, |order| (order - 1u32).bits());
        limits::FIELD_BITS.check("this field", u128::from(bits) * degree as u128)
    }

    fn is_irreducible(self, polynomial: &[Scalar]) -> bool {
        match self.concrete() {
            Concrete::Prime(PrimeField::TWO) => {
                BitPolynomial::new(polynomial, Scalar::word).is_irreducible()
            }
            Concrete::Prime(field) => Univariate::from_scalars(field, polynomial).is_irreducible(),
            Concrete::Galois(field) => Univariate::from_scalars(field, polynomial).is_irreducible(),
            _ => factor::is_irreducible(&Univariate::from_scalars(self, polynomial)),
        }
    }

    /// Over GF(p): the Conway polynomial for small orders, and else the first irreducible one by
    /// height, then by value. Over an extension small coefficients may all lie in a subfield, so
    /// candidates are drawn from the stream with seed 0.
    fn default_modulus(self, degree: usize) -> Vec<Scalar> {
        if let (Concrete::Prime(field), true) = (self.concrete(), self.has_conway_extension(degree))
        {
            return conway::polynomial(field, degree).to_scalars();
        }
        let mut random = Random::seeded(0);
        let (mut digits, mut height) = (vec![0; degree], 1);
        loop {
            let mut candidate: Vec<Scalar> = if self.base().is_some() {
                (0..degree).map(|_| self.random(&mut random)).collect()
            } else {
                advance(&mut digits, &mut height);
                digits.iter().map(|&digit| self.nth(digit)).collect()
            };
            candidate.push(self.one());
            if self.is_irreducible(&candidate) {
                return candidate;
            }
        }
    }

    fn quotient(self, modulus: Vec<Scalar>) -> Self {
        let degree = modulus.len() - 1;
        let order = self.order().map(|order| order.pow(degree as u32));
        let fits_word = order.as_ref().is_some_and(|order| order.bits() < 64);
        let arithmetic = match (self.prime_field().concrete(), self.word_order()) {
            (Concrete::Prime(prime), Some(base_order)) if fits_word => {
                let tail = modulus[..degree].iter().map(Scalar::word).collect();
                Arithmetic::Galois(GaloisCore::new(prime, self, base_order, tail))
            }
            _ => Arithmetic::Quotient(self),
        };
        *known()
            .extensions
            .entry((self, modulus.clone()))
            .or_insert_with(|| {
                let characteristic = self.characteristic().clone();
                let extension = Some(Extension {
                    base: self,
                    modulus,
                });
                Self(Box::leak(Box::new(FieldData {
                    arithmetic,
                    characteristic,
                    order,
                    extension,
                })))
            })
    }
}

/// Steps to the next digits of at most `height`, lowest place first, and then to the next height.
fn advance(digits: &mut [u64], height: &mut u64) {
    for digit in digits.iter_mut() {
        if *digit < *height {
            *digit += 1;
            return;
        }
        *digit = 0;
    }
    *height += 1;
}
