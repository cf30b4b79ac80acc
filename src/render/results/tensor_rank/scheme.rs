//! The upper bound: terms as the equations of an algorithm, or as outer products.

use super::show;
use crate::algebra::{AnyField, Field, Scalar, Tensor};
use crate::certificate::tensor_rank::{Family, Status, TensorRank, Terms};
use crate::construction::matmul::{Sides, entry_name};
use crate::control::counted;
use crate::render::{Grid, Infix, Line, Math, Picture, Report, Shade, line};

/// A scheme is printed whole up to this many terms, and this length of an axis.
const MOST_TERMS: usize = 50;
const LONGEST_AXIS: usize = 32;

/// How many terms stand for a scheme that is not printed whole.
const SAMPLE: usize = 4;

/// Adds the row for the upper bound.
pub fn add(report: Report, result: &TensorRank) -> Report {
    let (tensor, label) = (&*result.tensor, line!["at most ", result.upper()]);
    let Some(terms) = &result.terms else {
        return report.row(label, "one term for each line of entries along the longest axis is enough, but these are too many to write out");
    };
    if !result.families.is_empty() {
        let summary = format!(
            "{}, where t runs over the roots of each polynomial shown",
            sum_of(tensor)
        );
        return add_families(report.row(label, summary), result, terms);
    }
    if terms.is_empty() {
        let known = if tensor.has_wildcards() { "known " } else { "" };
        return report.row(label, format!("every {known}entry is zero"));
    }
    let fits =
        terms.len() <= MOST_TERMS && tensor.shape().iter().all(|&length| length <= LONGEST_AXIS);
    let (report, lines, whole) = if tensor.order() == 3 && !tensor.has_wildcards() {
        let summary = format!(
            "{} and {} compute c from a and b",
            counted(terms.len(), "product"),
            counted(result.additions().unwrap_or(0), "addition")
        );
        // An answer that is not known to be good is not worth a page.
        let whole = fits && (terms.len() <= 12 || result.status() == Status::Found);
        (
            report.row(label, summary),
            equations(tensor, terms, whole),
            whole,
        )
    } else {
        let whole = terms.len() <= 12;
        (
            report.row(label, sum_of(tensor)),
            terms
                .iter()
                .take(if whole { terms.len() } else { SAMPLE })
                .map(|term| outer_product(tensor.field(), term))
                .collect(),
            whole,
        )
    };
    let shortened = !whole || lines.iter().any(Math::is_shortened);
    let report = lines
        .into_iter()
        .fold(report, Report::more)
        .picture(picture(tensor, terms));
    if shortened {
        report.more(Line::whole_in("terms"))
    } else {
        report
    }
}

/// The words before a list of terms.
fn sum_of(tensor: &Tensor) -> &'static str {
    match tensor.has_wildcards() {
        true => "the known entries agree with the sum of these outer products",
        false => "it is the sum of these outer products",
    }
}

fn outer_product(field: AnyField, term: &[Vec<Scalar>]) -> Math {
    let vectors = term.iter().map(|vector| show::vector(field, vector));
    Math::infix(Infix::Outer, vectors)
}

/// Adds a line for each family, which is a sum over the roots t of a polynomial, and for each term.
fn add_families(report: Report, result: &TensorRank, terms: &Terms) -> Report {
    const MOST_LINES: usize = 12;
    let (base, writer, root) = (result.tensor.field(), show::writer(), Math::variable("t"));
    let family = |Family { field, vectors }: &Family| {
        let entry = |a: &Scalar| writer.univariate(base, &root, &field.coefficients(a));
        let vector =
            |vector: &Vec<Scalar>| Math::list(writer.items(vector.len(), |at| entry(&vector[at])));
        Math::sum_over_roots(
            writer.univariate(base, &root, field.modulus()),
            Math::infix(Infix::Outer, vectors.iter().map(vector)),
        )
    };
    let own = terms.iter().map(|term| outer_product(base, term));
    let lines = Vec::from_iter(
        own.chain(result.families.iter().map(family))
            .take(MOST_LINES + 1),
    );
    let shortened = lines.len() > MOST_LINES || lines.iter().any(Math::is_shortened);
    let report = lines
        .into_iter()
        .take(MOST_LINES)
        .fold(report, Report::more);
    if shortened {
        report.more(Line::whole_in("terms"))
    } else {
        report
    }
}

/// m1 = (a11 + a22)·(b11 + b22), …, and then the outputs as sums of these products.
fn equations(tensor: &Tensor, terms: &Terms, whole: bool) -> Vec<Math> {
    let (field, sides) = (tensor.field(), Sides::of(tensor));
    let name = |axis: usize, index: usize| Math::variable(entry_name(sides, axis, index));
    let product_name = |term: usize| Math::variable(format!("m{}", term + 1));
    let product = |(number, term): (usize, &Vec<Vec<Scalar>>)| {
        let factors = [0, 1]
            .map(|axis| combination(field, term[axis].iter(), |index| name(axis, index), whole));
        product_name(number).equals(Math::product(factors))
    };
    if !whole {
        return terms.iter().enumerate().take(SAMPLE).map(product).collect();
    }
    let mut outputs = Vec::from_iter(0..tensor.shape()[2]);
    outputs.sort_by_key(|index| sides.map_or(0, |Sides([a, ..])| index % a));
    let output = |index: usize| {
        name(2, index).equals(combination(
            field,
            terms.iter().map(|term| &term[2][index]),
            product_name,
            true,
        ))
    };
    terms
        .iter()
        .enumerate()
        .map(product)
        .chain(outputs.into_iter().map(output))
        .collect()
}

fn combination<'a>(
    field: AnyField,
    weights: impl Iterator<Item = &'a Scalar>,
    name: impl Fn(usize) -> Math,
    whole: bool,
) -> Math {
    let weights: Vec<_> = weights
        .enumerate()
        .filter(|(_, weight)| !field.is_zero(weight))
        .collect();
    let summand = |place: usize| match (weights[place], shade(field, weights[place].1)) {
        ((index, _), Shade::Opposite) => name(index).negated(),
        ((index, weight), _) => Math::product([show::scalar(field, weight), name(index)]),
    };
    if whole {
        Math::sum((0..weights.len()).map(summand))
    } else {
        Math::sum(show::writer().items(weights.len(), summand))
    }
}

fn shade(field: AnyField, entry: &Scalar) -> Shade {
    match entry {
        _ if field.is_zero(entry) => Shade::Blank,
        _ if field.is_one(entry) => Shade::Filled,
        _ if field.is_one(&field.neg(entry)) => Shade::Opposite,
        _ => Shade::Other,
    }
}

fn picture(tensor: &Tensor, terms: &Terms) -> Picture {
    let grid = |(axis, &length): (usize, &usize)| {
        let title = if tensor.order() <= 3 {
            ["U", "V", "W"][axis].to_owned()
        } else {
            format!("axis {axis}")
        };
        Grid::new(title, terms.len(), length, |term, index| {
            shade(tensor.field(), &terms[term][axis][index])
        })
    };
    Picture::new(
        "The coefficients: a row for each term, and a grid for each axis",
        tensor.shape().iter().enumerate().map(grid),
    )
    .key(Shade::Filled, "1")
    .key(Shade::Opposite, "−1")
    .key(Shade::Other, "any other")
}
