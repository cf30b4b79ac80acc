//! What three factor matrices are a scheme for: the sides, the numbering of the entries, and the field.

use std::collections::BTreeSet;
use std::rc::Rc;

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::algebra::{AnyField, Field, Scalar, Tensor, integers};
use crate::certificate::checked;
use crate::certificate::tensor_rank::{TensorRank, Terms};
use crate::construction::matmul::{Sides, entry_name};
use crate::control::{Context, Error, Result, error, interrupt};

/// A modulus is looked for among the primes below this, or else it is all of the errors' gcd.
const SMALL_PRIMES: u32 = 1 << 16;

/// Which of A, B and C are numbered the other way than in `matmul`, the commonest first.
const TRANSPOSITIONS: [[bool; 3]; 8] = [
    [false, false, false],
    [false, false, true],
    [true, true, false],
    [true, true, true],
    [true, false, false],
    [false, true, false],
    [true, false, true],
    [false, true, true],
];

/// One way to read the factors, and the equations that fail in it.
struct Reading {
    /// Each with a row for each term.
    factors: Rc<[Tensor; 3]>,
    sides: Option<Sides>,
    transposed: [bool; 3],
    /// A cell, what the terms give there, and what they should.
    failures: Vec<([usize; 3], Scalar, Scalar)>,
}

/// The factors as a checked decomposition of `of`, or else of the matrix product that they fit. It
/// is over `field`, or else over their own field, or else modulo a prime.
pub fn identify(
    factors: [Tensor; 3],
    of: Option<&Tensor>,
    field: Option<AnyField>,
    context: &mut Context,
) -> Result<TensorRank> {
    let mut fields = factors.iter().chain(of).map(Tensor::field);
    let own = fields.try_fold(field.unwrap_or(AnyField::QQ), AnyField::meet)?;
    let own = field.unwrap_or(own);
    let of = of.map(|tensor| tensor.over(own)).transpose()?;
    let mut readings = Vec::new();
    for factors in orientations(&factors, own)? {
        readings.extend(read(factors, of.as_deref())?);
        if readings
            .last()
            .is_some_and(|reading| reading.failures.is_empty())
        {
            break;
        }
    }
    readings.sort_by_key(|reading| reading.failures.len());
    let Some(best) = readings.first() else {
        let [u, v, w] =
            factors.map(|factor| format!("{}×{}", factor.shape()[0], factor.shape()[1]));
        return Err(match of {
            Some(_) => {
                error!("factor matrices of the shapes {u}, {v} and {w} do not fit that tensor")
            }
            None => error!(
                "factor matrices of the shapes {u}, {v} and {w} fit no matrix product";
                "for another tensor T, give of = T"
            ),
        });
    };
    let may_reduce = field.is_none() && own == AnyField::QQ;
    let modular = || {
        readings
            .iter()
            .find_map(|reading| Some((reading, reading.modulus(of.as_deref())?)))
    };
    let (reading, field) = match best.failures[..] {
        [] => (best, own),
        _ => may_reduce
            .then(modular)
            .flatten()
            .ok_or_else(|| best.failure(own))?,
    };
    let tensor = match (of, reading.sides) {
        (None, Some(sides)) => sides.tensor(field)?,
        (of, _) => of
            .ok_or_else(|| best.failure(own))?
            .over(field)?
            .into_owned(),
    };
    let mut result = TensorRank::presenting(Rc::new(tensor), reading.terms(field)?);
    result.note = reading.note(field != own);
    checked(result, context)
}

/// The ways to turn the matrices so that all have as many rows, without turning first.
fn orientations(factors: &[Tensor; 3], field: AnyField) -> Result<Vec<Rc<[Tensor; 3]>>> {
    let mut all = Vec::new();
    for turned in TRANSPOSITIONS {
        let rows = [0, 1, 2].map(|axis| factors[axis].shape()[usize::from(turned[axis])]);
        if rows == [rows[0]; 3] {
            let [u, v, w] = [0, 1, 2].map(|axis| {
                let factor = factors[axis].over(field)?;
                Ok::<_, Error>(if turned[axis] {
                    factor.transpose()
                } else {
                    factor.into_owned()
                })
            });
            all.push(Rc::new([u?, v?, w?]));
        }
    }
    Ok(all)
}

/// The readings of factors whose rows are the terms, up to the first that is right.
fn read(factors: Rc<[Tensor; 3]>, of: Option<&Tensor>) -> Result<Vec<Reading>> {
    let (field, shape) = (
        factors[0].field(),
        factors.each_ref().map(|factor| factor.shape()[1]),
    );
    let sides = Sides::fitting(&shape).filter(|_| of.is_none());
    let reading = |transposed| Reading {
        factors: factors.clone(),
        sides,
        transposed,
        failures: Vec::new(),
    };
    if sides.is_none() && of.is_none_or(|tensor| tensor.shape() != shape) {
        return Ok(Vec::new());
    }
    let sum = Tensor::from_terms(field, shape.to_vec(), &reading([false; 3]).terms(field)?)?;
    let cell = |at: usize| {
        [
            at / shape[2] / shape[1],
            at / shape[2] % shape[1],
            at % shape[2],
        ]
    };
    let Some(sides) = sides else {
        let differs = |at| {
            interrupt::poll();
            let tensor = of.filter(|tensor| !tensor.is_wildcard(at))?;
            (sum.get(at) != tensor.get(at)).then(|| (cell(at), sum.get(at), tensor.get(at)))
        };
        let failures = (0..sum.entry_count()).filter_map(differs).collect();
        return Ok(vec![Reading {
            failures,
            ..reading([false; 3])
        }]);
    };
    let entries = sum
        .storage()
        .scalars()
        .enumerate()
        .inspect(|_| interrupt::poll());
    let present: Vec<_> = entries
        .filter(|(_, a)| !field.is_zero(a))
        .map(|(at, a)| (cell(at), a))
        .collect();
    let mut readings = Vec::new();
    for transposed in TRANSPOSITIONS {
        let mut reading = reading(transposed);
        let mut missing: BTreeSet<_> = sides.ones().collect();
        for (given, value) in &present {
            interrupt::poll();
            let cell = [0, 1, 2].map(|axis| reading.index(axis, given[axis]));
            let expected = field.nth(missing.remove(&cell).into());
            if *value != expected {
                reading.failures.push((cell, value.clone(), expected));
            }
        }
        reading.failures.extend(
            missing
                .into_iter()
                .map(|cell| (cell, field.zero(), field.one())),
        );
        let is_right = reading.failures.is_empty();
        readings.push(reading);
        if is_right {
            break;
        }
    }
    Ok(readings)
}

impl Reading {
    /// The index in `matmul` of a column of a factor.
    fn index(&self, axis: usize, given: usize) -> usize {
        match self
            .sides
            .filter(|_| self.transposed[axis])
            .map(|sides| sides.matrix(axis))
        {
            Some([rows, columns]) => given % rows * columns + given / rows,
            None => given,
        }
    }

    fn terms(&self, field: AnyField) -> Result<Terms> {
        let mut terms = vec![Vec::new(); self.factors[0].shape()[0]];
        for (axis, factor) in self.factors.iter().enumerate() {
            let (length, factor) = (factor.shape()[1], factor.over(field)?);
            for (number, term) in terms.iter_mut().enumerate() {
                interrupt::poll();
                let mut vector = vec![field.zero(); length];
                for given in 0..length {
                    vector[self.index(axis, given)] = factor.get(number * length + given);
                }
                term.push(vector);
            }
        }
        Ok(terms)
    }

    /// The field of the least prime that divides every error and no denominator.
    fn modulus(&self, of: Option<&Tensor>) -> Option<AnyField> {
        let mut common = BigUint::zero();
        for (_, value, expected) in &self.failures {
            let error = value.as_rational()? - expected.as_rational()?;
            common = integers::gcd(&common, error.numer().magnitude());
            if common.is_one() {
                return None;
            }
        }
        let small = (2..SMALL_PRIMES)
            .map(BigUint::from)
            .filter(|p| (&common % p).is_zero());
        let mut fields = small
            .chain([common.clone()])
            .filter_map(|p| AnyField::prime(&p).ok());
        fields.find(|&field| {
            self.factors
                .iter()
                .chain(of)
                .all(|tensor| tensor.over(field).is_ok())
        })
    }

    fn failure(&self, field: AnyField) -> Error {
        let count = self.failures.len();
        let Some((cell, value, expected)) = self.failures.first() else {
            return error!("the scheme is wrong");
        };
        let [a, b, c] = [0, 1, 2].map(|axis| entry_name(self.sides, axis, cell[axis]));
        let [value, expected] = [value, expected].map(|scalar| field.source_of(scalar));
        let others = match count {
            1 => "this is the only equation that fails".to_owned(),
            _ => format!("{count} equations fail, even with the order of entries that fits best"),
        };
        error!(
            "the scheme is wrong over {field}: in {c}, the coefficient of {a}*{b} is {value} and should be {expected}";
            "{others}"
        )
    }

    /// What was found out, where it differs from the usual.
    fn note(&self, is_modular: bool) -> Option<String> {
        let orders = ["A by columns", "B by columns", "C by rows"]
            .into_iter()
            .zip(self.transposed);
        let orders: Vec<_> = orders
            .filter_map(|(order, differs)| differs.then_some(order))
            .collect();
        let layout = (!orders.is_empty()).then(|| {
            format!(
                "the source lists {}; in `terms`, the entries are in the order that `matmul` uses",
                orders.join(" and ")
            )
        });
        let modular = is_modular.then(|| "it does not hold over QQ".to_owned());
        [modular, layout]
            .into_iter()
            .flatten()
            .reduce(|first, second| format!("{first}, and {second}"))
    }
}
