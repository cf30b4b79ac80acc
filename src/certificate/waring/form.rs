//! What every claim about a form takes for granted, and identities between black boxes.

use std::rc::Rc;

use num_bigint::BigUint;

use crate::algebra::{AnyField, Field, Scalar};
use crate::certificate::{BlackBox, Evidence, Subject, pit};
use crate::control::{Context, Result, bail, ensure, limits};

/// Random points for the test of homogeneity have this many bits a coordinate.
const SAMPLE_BITS: u32 = 32;

/// Fails unless the characteristic is 0 or above the degree, the derivatives fit in memory, and a
/// black box keeps its promise along a random line.
pub fn check_input(subject: &Subject, context: &mut Context) -> Result<()> {
    check_characteristic(subject.field(), subject.degree())?;
    let variables = subject.variable_count();
    limits::entries("a matrix of derivatives", &[variables, 3, variables])?;
    let degree = subject.degree() as u128;
    let bits = match subject {
        Subject::Explicit(..) => degree * u128::from(SAMPLE_BITS),
        // The weights of an interpolation along a line.
        Subject::BlackBox(_) => degree * degree,
    };
    limits::INTEGER_BITS.check("a derivative of this degree", bits)?;
    pit::check_degree(subject, context)
}

pub fn check_characteristic(field: AnyField, degree: usize) -> Result<()> {
    let characteristic = field.characteristic();
    ensure!(
        field.order().is_none() || *characteristic > degree.into(),
        "the characteristic {characteristic} is too small for degree {degree}";
        "use QQ, or a field whose characteristic is above the degree"
    );
    Ok(())
}

/// The subject's field, or an extension in which random points are seldom unlucky.
pub fn large_field(subject: &Subject) -> Result<AnyField> {
    subject
        .field()
        .extend_to_at_least(&(BigUint::from(1u32) << SAMPLE_BITS))
}

/// The degree of a form, or `None` if it is zero. A black box, whose promise is only an upper
/// bound, is judged by a random point and a random multiple of it.
pub fn degree(subject: &Subject, context: &mut Context) -> Result<Option<usize>> {
    let degree = match subject {
        Subject::Explicit(polynomial, _) if polynomial.is_zero() => return Ok(None),
        Subject::Explicit(polynomial, _) => polynomial.is_homogeneous().then(|| subject.degree()),
        Subject::BlackBox(_) => {
            let field = large_field(subject)?;
            let mut draw = || field.nth(context.random.bits(SAMPLE_BITS));
            let mut point: Vec<Scalar> = (0..subject.variable_count()).map(|_| draw()).collect();
            let (value, ratio) = (subject.evaluate(field, &point)?, draw());
            if field.is_zero(&value) {
                return Ok(None);
            }
            field.scale(&mut point, &ratio);
            let scaled = subject.evaluate(field, &point)?;
            let multiples = std::iter::successors(Some(value), |v| Some(field.mul(v, &ratio)));
            multiples
                .take(subject.degree() + 1)
                .position(|v| v == scaled)
        }
    };
    check_homogeneous(degree.is_some())?;
    ensure!(
        degree != Some(0),
        "this is a constant, but a form must have degree at least 1"
    );
    Ok(degree)
}

pub fn check_homogeneous(is_homogeneous: bool) -> Result<()> {
    ensure!(
        is_homogeneous,
        "the polynomial is not homogeneous";
        "all its terms must have the same degree; you can multiply the lower ones by powers of a new variable"
    );
    Ok(())
}

/// A black box minus another polynomial over its field, of no higher degree.
pub fn difference(
    black_box: &Rc<dyn BlackBox>,
    other: impl Fn(AnyField, &[Scalar]) -> Result<Scalar> + 'static,
) -> Subject {
    let black_box = black_box.clone();
    derived(black_box.clone(), black_box.field(), move |field, point| {
        Ok(field.sub(&black_box.evaluate(field, point)?, &other(field, point)?))
    })
}

/// A black box over this field with these values, and the degree and parameters of the model.
pub fn derived(
    model: Rc<dyn BlackBox>,
    field: AnyField,
    values: impl Fn(AnyField, &[Scalar]) -> Result<Scalar> + 'static,
) -> Subject {
    Subject::BlackBox(Rc::new(Derived {
        model,
        field,
        values,
    }))
}

struct Derived<V> {
    model: Rc<dyn BlackBox>,
    field: AnyField,
    values: V,
}

impl<V: Fn(AnyField, &[Scalar]) -> Result<Scalar>> BlackBox for Derived<V> {
    fn field(&self) -> AnyField {
        self.field
    }

    fn degree(&self) -> usize {
        self.model.degree()
    }

    fn parameters(&self) -> &[(String, Option<usize>)] {
        self.model.parameters()
    }

    fn evaluate(&self, field: AnyField, point: &[Scalar]) -> Result<Scalar> {
        (self.values)(field, point)
    }
}

/// Repeats the test that the evidence names, of whether a black box is zero.
pub(super) fn check_zero(
    difference: &Subject,
    evidence: &Evidence,
    context: &mut Context,
) -> Result<()> {
    match evidence {
        Evidence::Exhaustive => pit::check_zero_on_simplex(difference, context),
        Evidence::Probable(error) => pit::check_probably_zero(difference, error, context),
        _ => bail!("an identity between black boxes is exhaustive or probable"),
    }
}

/// Fails unless the points lie over an extension of the subject's field and fit its variables.
pub(super) fn check_points(
    subject: &Subject,
    field: AnyField,
    points: &[Vec<Scalar>],
) -> Result<()> {
    let (own, variables) = (subject.field(), subject.variable_count());
    ensure!(
        field.extends(own),
        "the points do not lie in {own} or an extension of it"
    );
    ensure!(
        points.iter().all(|point| point.len() == variables),
        "each point needs {variables} coordinates"
    );
    Ok(())
}
