//! Identity testing for polynomials of bounded total degree, after Bläser and Pandey, "Polynomial
//! Identity Testing for Low Degree Polynomials with Optimal Randomness".

mod entries;
mod explicit;
mod few_bits;
pub mod sidon;
mod tester;
#[cfg(test)]
mod tests;

use num_bigint::BigUint;
use num_rational::BigRational;

pub use entries::{plain_point, test_entries};

use crate::algebra::{AnyField, integers};
use crate::certificate::Subject;
use crate::certificate::pit::{
    HittingSet, IdentityTest, Method, Outcome, Sampling, Search, broken_promise, check_degree_in,
    check_error_bound, default_error, field_that_shows,
};
use crate::control::{Context, Result};

/// Up to this many points, a proof is preferred to a probable answer.
const CHEAP_PROOF: u32 = 10_000;

/// In characteristic 0 values grow with the degree, and above this one no proof is cheap.
const CHEAP_DEGREE: usize = 2000;

/// How to test.
#[derive(Clone)]
pub enum Strategy {
    /// A proof where that is cheap, and otherwise random points.
    Auto,
    /// The simplex, over an extension if the field has too few elements.
    Simplex,
    Given(HittingSet),
    /// Theorem 1, which takes nearly the fewest random bits possible.
    Sidon,
    SchwartzZippel,
}

/// A finished test, before its answer is read off.
struct Run {
    method: Method,
    field: AnyField,
    search: Search,
    /// For a random test, its error bound and the queries that it makes of the zero polynomial.
    chance: Option<(BigRational, u64)>,
}

/// Decides whether a polynomial is zero.
///
/// "Not zero" comes with a checked point. "Zero" is exact for an explicit polynomial or a hitting
/// set, and is otherwise wrong with probability at most `error`.
pub fn pit(
    subject: &Subject,
    strategy: &Strategy,
    error: &BigRational,
    context: &mut Context,
) -> Result<IdentityTest> {
    check_error_bound(error)?;
    let bits_before = context.random.bits_used();
    let run = match subject {
        Subject::BlackBox(_) => run_warily(subject, strategy, error, context)?,
        Subject::Explicit(polynomial, variables) => {
            let asked = !polynomial.is_zero() && !matches!(strategy, Strategy::Auto);
            let tried = asked.then(|| run(subject, strategy, error, context));
            match tried.transpose()? {
                Some(run) if run.search.nonzero.is_some() => run,
                _ => explicit::read(polynomial, variables)?,
            }
        }
    };
    let least_bits = (run.chance.as_ref())
        .filter(|_| !matches!(run.method, Method::Rational))
        .and_then(|(error, queries)| least_bits(subject, error, *queries));
    let outcome = match (run.search.nonzero, run.chance) {
        (Some(nonzero), _) => Outcome::Nonzero(nonzero),
        (None, Some((error, _))) => Outcome::ProbablyZero(error),
        (None, None) => Outcome::Zero,
    };
    let test = IdentityTest {
        subject: subject.clone(),
        method: run.method,
        field: run.field,
        outcome,
        queries: run.search.queries,
        random_bits: context.random.bits_used() - bits_before,
        least_bits,
    };
    // A point stands without the promise of a degree, so only `verify` spends queries on that.
    if test.nonzero().is_some() {
        test.check_outcome(context)?;
    }
    Ok(test)
}

fn run(
    subject: &Subject,
    strategy: &Strategy,
    error: &BigRational,
    context: &mut Context,
) -> Result<Run> {
    let is_constant = subject.degree() == 0 || subject.variable_count() == 0;
    let is_cheap = || {
        (is_constant || subject.field().order().is_some() || subject.degree() <= CHEAP_DEGREE)
            && monomials(subject).is_some_and(|count| count <= CHEAP_PROOF.into())
    };
    match strategy {
        Strategy::Given(set) => walk(subject, set.clone(), context),
        Strategy::Sidon if !is_constant => few_bits::test(subject, error, context),
        Strategy::SchwartzZippel if !is_constant => {
            sample(subject, Sampling::new(subject, error)?, context)
        }
        Strategy::Auto if !is_cheap() => sample_readably(subject, error, context),
        _ => walk(subject, HittingSet::simplex(subject)?, context),
    }
}

/// Runs the test on a black box, and tries other points before "zero" is announced. A degree is
/// easily miscounted, and x·(x − 1) is just the sort of polynomial that vanishes on the simplex.
fn run_warily(
    subject: &Subject,
    strategy: &Strategy,
    error: &BigRational,
    context: &mut Context,
) -> Result<Run> {
    let run = match run(subject, strategy, error, context) {
        Err(failure) if failure.is_pole() => Run {
            method: Method::Rational,
            ..sample(subject, Sampling::avoiding_poles(subject, error)?, context)?
        },
        // Whoever gives a set learns what happens on it, and the checker tests the promise.
        run if matches!(strategy, Strategy::Given(_)) => return run,
        run => run?,
    };
    if run.search.nonzero.is_some() {
        return Ok(run);
    }
    let context = &mut context.fork();
    match (field_that_shows(subject, context)?, &run.chance) {
        (None, _) => {}
        // A test that allows a large error may just have been unlucky.
        (Some(field), Some((bound, _))) if *bound > default_error() => {
            check_degree_in(subject, field, context)?;
        }
        _ => {
            let hint = "it is zero at all the points that would settle a polynomial of that degree, but not everywhere; raise the number after `degree`";
            return Err(broken_promise(subject.degree()).with_hint(hint));
        }
    }
    Ok(run)
}

fn walk(subject: &Subject, set: HittingSet, context: &Context) -> Result<Run> {
    Ok(Run {
        field: set.field(),
        search: set.search(subject, context)?,
        method: Method::HittingSet(set),
        chance: None,
    })
}

fn sample(subject: &Subject, sampling: Sampling, context: &mut Context) -> Result<Run> {
    Ok(Run {
        method: Method::SchwartzZippel,
        field: sampling.field,
        search: sampling.search(subject, context)?,
        chance: Some((sampling.error, sampling.trials)),
    })
}

/// As [`sample`], after one point with short coordinates, which is nicer to read as a witness.
fn sample_readably(subject: &Subject, error: &BigRational, context: &mut Context) -> Result<Run> {
    let thorough = Sampling::new(subject, error)?;
    let glance = Sampling::new(subject, &BigRational::new(1.into(), 16.into()))?;
    if glance.choices >= thorough.choices {
        return sample(subject, thorough, context);
    }
    let mut search = glance.search(subject, context)?;
    if search.nonzero.is_none() {
        search = thorough.search(subject, context)?;
        search.queries += glance.trials;
    }
    Ok(Run {
        method: Method::SchwartzZippel,
        field: thorough.field,
        search,
        chance: Some((thorough.error, glance.trials + thorough.trials)),
    })
}

/// The dimension of the class that the polynomial is promised to be in, unless it is enormous.
fn monomials(subject: &Subject) -> Option<BigUint> {
    let (n, d) = (subject.variable_count(), subject.degree());
    (n.min(d) <= 1 << 14).then(|| integers::binomial(&(BigUint::from(n) + d), n.min(d) as u64))
}

/// Fact 1, with its rounding made exact. In a space of dimension N, some non-zero polynomial
/// vanishes on all the T queries of any ⌊(N − 1)/T⌋ seeds, and those may be a share ε at most.
fn least_bits(subject: &Subject, error: &BigRational, queries: u64) -> Option<u64> {
    let fooled_seeds = (monomials(subject)? - 1u32) / queries;
    Some(Sampling::bits_for(&fooled_seeds, error))
}
