//! The lower bound, in words.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::show;
use crate::algebra::{Field, Scalar, Univariate, factor};
use crate::certificate::tensor_rank::{
    Argument, LowerBound, TensorRank, View, Within, index_totals,
};
use crate::control::counted;
use crate::render::{Line, Math, Report, line};

/// Adds the row for a lower bound above 0.
pub fn add(report: Report, result: &TensorRank) -> Report {
    let (label, fewer) = (
        line!["at least ", result.lower],
        counted(result.lower - 1, "term"),
    );
    let reason = match &result.proof {
        LowerBound::Slices { view, argument } => of_slices(result, view, argument, &fewer),
        LowerBound::Forced { axis, rows, .. } => of_block(result, *axis, rows.len()).into(),
        LowerBound::Sat { .. } => {
            format!("a SAT solver finds that the equations for {fewer} have no solution").into()
        }
        LowerBound::Completions { .. } => format!(
            "however the wildcards are filled in, a search finds no decomposition with {fewer}"
        )
        .into(),
        LowerBound::ZeroCell { cell: zero, others } => {
            let reason = line![
                "with one term, each entry would be a product with one factor for each index; ",
                cell(zero),
                " is 0, but each of its factors also occurs in one of these non-zero entries:"
            ];
            let others = BTreeSet::from_iter(others).into_iter();
            let others = Line::side_by_side(others.map(|other| cell(other)));
            return report.row(label, reason).more(others);
        }
        LowerBound::Product { cells, exponents } => of_product(cells, exponents),
    };
    let shortened = matches!(result.proof, LowerBound::Product { .. }) && reason.is_shortened();
    let report = report.row(label, reason);
    if shortened {
        report.more(Line::whole_in("proof"))
    } else {
        report
    }
}

fn cell(indices: &[usize]) -> Math {
    Math::Source(format!("T{indices:?}"))
}

fn of_block(result: &TensorRank, axis: usize, size: usize) -> String {
    let mut reason = format!("the known entries include an invertible {size}×{size} block");
    if result.tensor.order() != 2 {
        reason = format!("with each slice along axis {axis} written as a row, {reason}");
    }
    if result.lower > size {
        let terms = counted(size, "term");
        reason +=
            &format!("; with {terms}, it would force values that contradict other known entries");
    }
    reason
}

/// "slices along axis 2", "slices along axes 0 and 1".
fn slices_of(view: &View) -> String {
    let axes = (0..view.groups.len()).filter(|&axis| view.groups[axis] == 0);
    match &Vec::from_iter(axes.map(|axis| axis.to_string()))[..] {
        [] => "slices".to_owned(),
        [axis] => format!("slices along axis {axis}"),
        [first @ .., last] => format!("slices along axes {} and {last}", first.join(", ")),
    }
}

/// The view may leave out indices, so each sentence must hold of the tensor if it holds of a part.
fn of_slices(result: &TensorRank, view: &View, argument: &Argument, fewer: &str) -> Line {
    let (slices, lower) = (slices_of(view), result.lower);
    let reason = match argument {
        Argument::Flattening if lower == 1 => "it has an entry that is not zero".to_owned(),
        Argument::Flattening => {
            let is_bilinear_map = !result.tensor.has_wildcards();
            let independent = match view.groups[..] {
                [0, _] => "rows",
                [_, _] => "columns",
                [1 | 2, 1 | 2, 0] if is_bilinear_map => "outputs (slices along axis 2)",
                _ => &slices,
            };
            format!(
                "{lower} {independent} are linearly independent, and each term can account for only one"
            )
        }
        Argument::Koszul { combinations } => format!(
            "a block matrix built from {} of the {slices} has a higher rank than {fewer} could \
             give it (Landsberg and Ottaviani's Koszul flattening)",
            counted(combinations.len(), "combination")
        ),
        Argument::Substitution { rows, .. } => format!(
            "eliminating {} of the {slices} uses up one term for each, and always leaves a \
             matrix of rank at least {} (Pan's substitution method)",
            counted(lower.saturating_sub(rows.len()), "combination"),
            rows.len()
        ),
        Argument::Pencil {
            modulus, kernel, ..
        } => {
            return of_pencil(result, &slices, modulus, kernel.len(), fewer);
        }
        Argument::Algebra(_) => {
            let dimension = view.shape()[0];
            let ideals = dimension.saturating_mul(2).saturating_sub(lower);
            format!(
                "it contains the multiplication of an algebra of dimension {dimension} with at \
                 most {}, which needs 2·{dimension} − {ideals} terms (Alder and Strassen's bound)",
                counted(ideals, "maximal ideal")
            )
        }
        Argument::SliceRanks => format!(
            "the combinations of the {slices} have ranks that are too high for {fewer} \
             (Griesmer's bound on linear codes, or a simpler one)"
        ),
        Argument::Table { tables } => format!(
            "a table of {} for subspaces of the {slices} leaves no way to choose {fewer}",
            counted(
                tables.iter().map(|table| table.lemmas.len()).sum(),
                "proved bound"
            )
        ),
        Argument::Search { symmetries } => {
            let skipping = match symmetries.len() {
                0 => String::new(),
                count => format!(
                    ", using {} to skip equivalent cases",
                    counted(count, "symmetry")
                ),
            };
            format!("an exhaustive search finds no decomposition with {fewer}{skipping}")
        }
    };
    reason.into()
}

fn of_pencil(
    result: &TensorRank,
    slices: &str,
    modulus: &[Scalar],
    solutions: usize,
    fewer: &str,
) -> Line {
    let field = result.tensor.field();
    let has_root_zero = modulus
        .first()
        .is_some_and(|constant| field.is_zero(constant));
    let roots = match result.within {
        Within::Base if !has_root_zero => line!["a root in ", show::field(field)],
        _ if factor::is_square_free(&Univariate::from_scalars(field, modulus)) => {
            "only real roots".into()
        }
        _ => "distinct roots".into(),
    };
    let [x, a, b, v] = ["x", "A", "B", "v"].map(Math::variable);
    let pencil = Math::sum([Math::product([x.clone(), a]), b]);
    line![
        format!("{fewer} would need "),
        show::writer().univariate(field, &x, modulus),
        " to have ",
        roots,
        format!(" (Ja'Ja's theorem), because for two matrices A and B made from the {slices}, "),
        Math::product([pencil, v]).equals(Math::integer(0)),
        format!(
            " has {} v modulo that polynomial",
            counted(solutions, "independent solution")
        )
    ]
}

fn of_product(cells: &[Vec<usize>], exponents: &[BigInt]) -> Line {
    let side = |positive: bool| {
        let powers: Vec<_> = cells
            .iter()
            .zip(exponents)
            .filter(|(_, exponent)| exponent.is_positive() == positive)
            .collect();
        let power = |index: usize| match powers[index].1.abs() {
            exponent if exponent.is_one() => cell(powers[index].0),
            exponent => cell(powers[index].0).power(exponent),
        };
        Math::product(show::writer().items(powers.len(), power))
    };
    let product = if exponents.iter().all(Signed::is_positive) {
        side(true)
    } else {
        side(true).divided_by(side(false))
    };
    let expected = match index_totals(cells, exponents) {
        degree if degree.is_zero() => "equal 1, but it does not".to_owned(),
        degree if degree == 2u32.into() => "be a square, but it is not".to_owned(),
        degree => format!("be a power with exponent {degree}, but it is not"),
    };
    line![
        "if one term were enough, ",
        product,
        format!(" would {expected}")
    ]
}
