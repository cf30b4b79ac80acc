//! Work that depends on lucky points: where they are drawn, and how it is tried again.
//!
//! A small field is extended until it has points enough. In characteristic 0 the work is done
//! modulo primes that split completely, or in the number field itself if those are too rare.

use num_bigint::BigUint;

use super::terms::Terms;
use crate::algebra::field::Image;
use crate::algebra::field::relative::{assembled, dimension, standard_basis};
use crate::algebra::modular::{Residues, working_prime};
use crate::algebra::{AnyField, Concrete, Field, Matrix, Polynomial, PrimeField, Scalar, Variable};
use crate::control::{Error, Random, Result, bail, interrupt};

/// Each trial draws from eight times as many points as the last, so this many are never needed.
const MOST_TRIALS: u32 = 48;

pub enum Setback {
    /// A point or a prime was special, and others will do.
    Unlucky,
    Failed(Error),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub type Outcome<T> = std::result::Result<T, Setback>;

/// Gives the trial up unless this holds.
pub fn require(is_lucky: bool) -> Outcome<()> {
    is_lucky.then_some(()).ok_or(Setback::Unlucky)
}

/// Runs the body with the fastest type for a field in which points are drawn, which is never QQ.
macro_rules! with_sample_field {
    ($any:expr, $field:ident => $body:expr) => {{
        let any: $crate::algebra::AnyField = $any;
        match any.concrete() {
            $crate::algebra::Concrete::Prime($field) => $body,
            $crate::algebra::Concrete::Galois($field) => $body,
            _ => {
                let $field = any;
                $body
            }
        }
    }};
}
pub(super) use with_sample_field;

/// A way to find polynomials from the images of others, in any field with enough points.
pub trait Task {
    fn run<F: Field>(
        &self,
        inputs: &[Terms<F>],
        image: &Image,
        trial: &mut Trial,
    ) -> Outcome<Vec<Terms<F>>>;
}

pub struct Trial {
    /// How many trials came before this one.
    pub number: u32,
    /// Points are drawn from at least 2^bits elements.
    bits: u32,
    primes_used: usize,
    /// How many primes are worth trying for one that splits completely.
    patience: usize,
    random: Random,
}

impl Trial {
    /// Repeats work on these polynomials until it is lucky.
    pub fn repeat<T>(
        inputs: &[&Polynomial],
        mut work: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Result<T> {
        let size =
            |f: &&Polynomial| f.terms().len() as u64 + 16 * u64::from(f.degree().unwrap_or(0));
        let largest = inputs.iter().map(size).max().unwrap_or(0);
        let mut trial = Self {
            number: 0,
            bits: (largest.max(1).ilog2() + 2).max(10),
            primes_used: 0,
            patience: (1 + largest).min(5000) as usize,
            random: Random::seeded(0),
        };
        while trial.number < MOST_TRIALS {
            interrupt::poll();
            match work(&mut trial) {
                Ok(answer) => return Ok(answer),
                Err(Setback::Failed(error)) => return Err(error),
                Err(Setback::Unlucky) => {
                    (trial.number, trial.bits) = (trial.number + 1, trial.bits + 3)
                }
            }
        }
        bail!(
            "alg found no suitable point at which to evaluate these polynomials, so it cannot split them"
        )
    }

    /// All reductions of QQ or a number field modulo the next prime that splits completely.
    fn reductions(&mut self, field: AnyField, patience: usize) -> Option<(PrimeField, Vec<Image>)> {
        (0..patience).find_map(|_| {
            interrupt::poll();
            self.primes_used += 1;
            let prime = working_prime(self.primes_used - 1);
            let images = Image::reductions(field, prime);
            (images.len() == dimension(field, AnyField::QQ)).then_some((prime, images))
        })
    }

    /// The field, or an extension of it with points enough.
    pub fn sample_field(&self, field: AnyField) -> Result<AnyField> {
        field.extend_to_at_least(&(BigUint::from(1u32) << self.bits))
    }

    /// A map into a field with points enough, which is a finite one if it can be.
    pub fn image(&mut self, field: AnyField) -> Result<Image> {
        if field.order().is_none()
            && let Some((_, mut images)) = self.reductions(field, self.patience)
        {
            return Ok(images.swap_remove(0));
        }
        Ok(Image::inclusion(field, self.sample_field(field)?))
    }

    /// Elements that are not zero. In characteristic 0 they are short integers.
    pub fn point<F: Field>(&mut self, field: F, coordinates: usize) -> Vec<F::Elem> {
        let is_finite =
            matches!(field.concrete(), Concrete::Prime(_)) || field.any().order().is_some();
        let draws = std::iter::repeat_with(|| match is_finite {
            true => field.random(&mut self.random),
            false => field.big_integer(&self.random.big_bits(self.bits.into()).into()),
        });
        draws
            .filter(|a| !field.is_zero(a))
            .take(coordinates)
            .collect()
    }

    /// Distinct elements, no more than the degree of an input and one.
    pub fn distinct<F: Field>(&mut self, field: F, count: usize) -> Vec<F::Elem> {
        let mut elements = Vec::new();
        while elements.len() < count {
            for element in self.point(field, count - elements.len()) {
                interrupt::poll();
                if !elements.contains(&element) {
                    elements.push(element);
                }
            }
        }
        elements
    }

    /// Runs the task, and gives what `confirm` makes of the polynomials that it proposes. Over a
    /// finite field, they lie over the sample field.
    pub fn solve<T>(
        &mut self,
        task: &impl Task,
        inputs: &[&Polynomial],
        variables: &[Variable],
        mut confirm: impl FnMut(Vec<Polynomial>) -> Outcome<T>,
    ) -> Outcome<T> {
        let source = inputs[0].field();
        let problem = Problem {
            task,
            inputs,
            variables,
        };
        if source.order().is_none()
            && let Some(first) = self.reductions(source, self.patience)
        {
            return problem.solve_by_primes(first, self, confirm);
        }
        let image = Image::inclusion(source, self.sample_field(source)?);
        confirm(with_sample_field!(image.field(), field => {
            let found = problem.run(field, &image, self)?;
            found.iter().map(|terms| terms.to_polynomial(variables)).collect()
        }))
    }
}

struct Problem<'a, T> {
    task: &'a T,
    inputs: &'a [&'a Polynomial],
    variables: &'a [Variable],
}

impl<T: Task> Problem<'_, T> {
    fn run<F: Field>(&self, field: F, image: &Image, trial: &mut Trial) -> Outcome<Vec<Terms<F>>> {
        let images = self
            .inputs
            .iter()
            .map(|f| Terms::of(field, image, f, self.variables));
        self.task
            .run(&images.collect::<Outcome<Vec<_>>>()?, image, trial)
    }

    /// For each term of the answer, the coordinates of its coefficient over QQ, modulo one prime.
    /// The first answer becomes the `shape`, whose monomials all later ones must have.
    fn coordinates(
        &self,
        (prime, images): &(PrimeField, Vec<Image>),
        shape: &mut Vec<Terms<PrimeField>>,
        trial: &mut Trial,
    ) -> Outcome<Vec<u64>> {
        let basis = standard_basis(self.inputs[0].field(), AnyField::QQ);
        let (mut units, mut values) = (Vec::new(), Vec::new());
        for image in images {
            let found = self.run(*prime, image, trial)?;
            require(shape.iter().zip(&found).all(|(a, b)| a.rows().eq(b.rows())))?;
            values.extend(found.iter().flat_map(|terms| &terms.coefficients));
            units.extend(
                image
                    .elements(*prime, basis.iter())
                    .ok_or(Setback::Unlucky)?,
            );
            *shape = found;
        }
        let side = basis.len();
        let values = Matrix::new(*prime, side, values.len() / side, values);
        let coordinates = Matrix::new(*prime, side, side, units).solve(&values);
        Ok(coordinates
            .ok_or(Setback::Unlucky)?
            .transpose()
            .into_entries())
    }

    fn solve_by_primes<A>(
        &self,
        first: (PrimeField, Vec<Image>),
        trial: &mut Trial,
        mut confirm: impl FnMut(Vec<Polynomial>) -> Outcome<A>,
    ) -> Outcome<A> {
        let (field, side, mut shape) = (self.inputs[0].field(), first.1.len(), Vec::new());
        let images = self.coordinates(&first, &mut shape, trial)?;
        let mut residues = Residues::unknown(images.len());
        residues.add_images(first.0, &images);
        // Images that are not those of one answer never settle, so the primes are counted.
        let bits = |f: &&Polynomial| f.height() + u64::from(f.degree().unwrap_or(0));
        let expected = (4 + self.inputs.iter().map(bits).sum::<u64>() / 8) * side as u64;
        let (mut rejected, mut next_guess) = (None, 1);
        for primes in 1..expected.saturating_mul(1 << (2 * trial.number).min(32)) {
            // Guesses grow rarer, as each costs a reconstruction at the full length.
            if primes == next_guess {
                next_guess += 1 + primes / 4;
                if let Some(guess) = residues.rationals() {
                    require(rejected.as_ref() != Some(&guess))?;
                    let coordinates: Vec<_> = guess.iter().cloned().map(Scalar::Rational).collect();
                    let mut scalars = coordinates
                        .chunks(side)
                        .map(|all| assembled(field, AnyField::QQ, all));
                    let polynomials = shape.iter().map(|terms| {
                        Polynomial::from_terms(
                            field,
                            terms.monomials(self.variables).zip(&mut scalars),
                        )
                    });
                    match confirm(polynomials.collect()) {
                        Err(Setback::Unlucky) => rejected = Some(guess),
                        settled => return settled,
                    }
                }
            }
            let next = trial
                .reductions(field, usize::MAX)
                .ok_or(Setback::Unlucky)?;
            residues.add_images(next.0, &self.coordinates(&next, &mut shape, trial)?);
        }
        Err(Setback::Unlucky)
    }
}
