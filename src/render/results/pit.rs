//! Reports for the results of `pit`.

use super::show;
use crate::algebra::{AnyField, Scalar, Tensor, Variable};
use crate::certificate::pit::{EntryTest, HittingSet, IdentityTest, Method, Nonzero, Outcome};
use crate::certificate::{BlackBox, Certificate, Subject};
use crate::control::counted;
use crate::render::{Line, Math, Report, line};

pub const NO_TERM_IS_LEFT: &str = "no term is left when it is multiplied out";

/// The report for a certificate of this family.
pub fn describe(certificate: &dyn Certificate) -> Option<Report> {
    (certificate.downcast().map(polynomial)).or_else(|| certificate.downcast().map(entries))
}

fn entries(test: &EntryTest) -> Report {
    let own_field = test.functions.field();
    let report = with_entry(verdict(test.nonzero.is_none(), own_field), test.entry());
    let report = match &test.nonzero {
        Some((_, found)) => {
            let place = each_variable(test.field, test.functions.variables(), &found.point);
            with_point(report, test.field, place, found)
        }
        None => report.row("because", NO_TERM_IS_LEFT),
    };
    with_extension(report, test.field, own_field)
}

pub fn verdict(is_zero: bool, field: AnyField) -> Report {
    let verdict = if is_zero { "zero" } else { "not zero" };
    Report::new(line![verdict, " over ", show::field(field)])
}

/// Names the entry that is not zero, if the input is an array.
pub fn with_entry(report: Report, indices: Option<Vec<usize>>) -> Report {
    match indices.filter(|indices| !indices.is_empty()) {
        Some(indices) => report.row("entry", Math::list(indices.iter().map(Math::integer))),
        None => report,
    }
}

pub fn with_extension(report: Report, field: AnyField, own_field: AnyField) -> Report {
    match field == own_field {
        true => report,
        false => report.row(
            "field",
            line!["it was evaluated in the extension ", show::field(field)],
        ),
    }
}

fn each_variable(field: AnyField, variables: &[Variable], point: &[Scalar]) -> Line {
    show::assignment(variables, |i| show::scalar(field, &point[i]))
}

/// A black box's point, with a list or matrix for each parameter that is one.
fn each_parameter(field: AnyField, black_box: &dyn BlackBox, point: &[Scalar]) -> Line {
    let (variables, mut start) = (black_box.variables(), 0);
    let parameters = Vec::from_iter(black_box.parameters().iter().map(|(name, length)| {
        let range = start..start + length.unwrap_or(1);
        start = range.end;
        (name, length.is_some(), range)
    }));
    show::several(parameters.len(), |at| {
        let (name, is_array, range) = &parameters[at];
        let entries = &point[range.clone()];
        let value = match variables[range.clone()].last() {
            Some(_) if !is_array => show::scalar(field, &entries[0]),
            Some(last) => {
                let shape = shape_up_to(last.name(), entries.len());
                show::tensor(&Tensor::new(field, shape, entries.to_vec()))
            }
            None => Math::list([]),
        };
        Math::variable(*name).equals(value)
    })
}

/// The shape of an array, from the name of its last entry, such as `P[1, 2]`.
fn shape_up_to(last: &str, entries: usize) -> Vec<usize> {
    let indices = last
        .rsplit('[')
        .next()
        .unwrap_or_default()
        .trim_end_matches(']');
    let indices = indices
        .split(", ")
        .filter_map(|index| index.parse::<usize>().ok());
    let shape = Vec::from_iter(indices.map(|index| index + 1));
    match shape.iter().product::<usize>() == entries {
        true => shape,
        false => vec![entries],
    }
}

fn with_point(mut report: Report, field: AnyField, place: Line, found: &Nonzero) -> Report {
    let shortened = place.is_shortened();
    report = report.row("value", show::scalar(field, &found.value));
    if !found.point.is_empty() {
        report = report.row("at", place);
    }
    if shortened {
        report.more(Line::whole_in("point"))
    } else {
        report
    }
}

fn polynomial(test: &IdentityTest) -> Report {
    let (field, own_field) = (test.field, test.subject.field());
    let mut report = verdict(test.nonzero().is_none(), own_field);
    let points = counted(test.queries as usize, "point");
    report = match (&test.outcome, &test.method) {
        (Outcome::Nonzero(found), _) => {
            let place = match &test.subject {
                Subject::Explicit(_, variables) => each_variable(field, variables, &found.point),
                Subject::BlackBox(black_box) => each_parameter(field, &**black_box, &found.point),
            };
            with_point(report, field, place, found)
        }
        (Outcome::Zero, Method::HittingSet(set)) => report.row(
            "because",
            format!(
                "it vanishes on a hitting set of {points} (\"{}\"), and no non-zero \
                 polynomial that meets the assumption does",
                kind(set)
            ),
        ),
        (Outcome::Zero, _) => report.row("because", NO_TERM_IS_LEFT),
        (Outcome::ProbablyZero(_), method) => {
            let chosen = match method {
                Method::Sidon => "made from a single random number with a Sidon set",
                Method::Rational => {
                    "drawn at random; it divides by zero at some other point, so it was \
                     tested as a rational function"
                }
                _ => "drawn at random",
            };
            report.row("tested", format!("it vanishes at {points} {chosen}"))
        }
    };
    report = with_extension(report, field, own_field);
    if test.random_bits > 0 {
        // The bound is on the worst case, which random points that stop early do not show.
        let is_worst_case = test.nonzero().is_none() || matches!(test.method, Method::Sidon);
        let least = test.least_bits.filter(|&least| is_worst_case && least > 0);
        let least = least.map(|least| {
 format!("; any test with the same error bound and the same limit on queries needs at least {least}")
});
        let bits = format!("{}{}", test.random_bits, least.unwrap_or_default());
        report = report.row("random bits", bits);
    }
    report
}

fn kind(set: &HittingSet) -> &'static str {
    match set {
        HittingSet::Points(points) => points.kind().name(),
        HittingSet::Tensors(tests) => tests.kind().name(),
    }
}
