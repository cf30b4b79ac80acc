//! Reports for the results of `ncrank`, `crank`, and `pit` on non-commutative expressions.

mod picture;

use super::{pit, show};
use crate::algebra::{AnyField, Field, Matrix, Tensor};
use crate::certificate::Certificate;
use crate::certificate::ncrank::{
    Answer, CommutativeRank, Finding, FunctionRank, MatrixSpace, NcRank, RationalIdentities,
    RationalIdentity, RationalRank, Sampling, UpperBound, Vanishing, simplex_size,
};
use crate::control::counted;
use crate::render::{Line, Math, Report, line};

const IS_DEFINED: &str = "every inverse in it exists for these values of the variables";

/// The report for a certificate of this family.
pub fn describe(certificate: &dyn Certificate) -> Option<Report> {
    (certificate.downcast().map(linear))
        .or_else(|| certificate.downcast().map(commutative))
        .or_else(|| certificate.downcast().map(rational))
        .or_else(|| certificate.downcast().map(identity))
        .or_else(|| certificate.downcast().map(of_functions))
        .or_else(|| certificate.downcast().map(identities))
}

fn linear(result: &NcRank) -> Report {
    let (space, rank) = (&result.space, result.rank);
    let mut report = headline("ncrank", rank, result);
    if rank > 0 {
        let is_one = |last: &Tensor| {
            last.to_matrix(space.field())
                == Matrix::identity(space.field(), last.shape()[0].min(last.shape()[1]))
        };
        let names = shown_names(space, result.blowup.last().is_some_and(is_one));
        let values = substitution(names.as_deref(), &result.blowup);
        report = at_least(report, rank, result.blowup_size()).witness("blowup", values);
    }
    at_most(report, space, &result.shrunk, rank)
}

fn commutative(result: &CommutativeRank) -> Report {
    let (space, rank, field) = (&result.space, result.rank, result.point_field);
    let mut report = headline("crank", rank, result);
    if rank > 0 {
        let values = match shown_names(space, result.point.last() == Some(&field.one())) {
            Some(names) => assignment(&names, result.point.len(), |i| {
                show::scalar(field, &result.point[i])
            }),
            None => show::vector(field, &result.point).into(),
        };
        report = reached(report, rank, [field, space.field()], values);
    }
    let points = match &result.upper {
        UpperBound::Shrunk(basis) => return at_most(report, space, basis, rank),
        UpperBound::Simplex => format!(
            "all {} points of a hitting set, and so is the zero polynomial",
            simplex_size(space, rank)
        ),
        UpperBound::Sampled => {
            let trials = Sampling::new(space).map_or(0, |sampling| sampling.trials);
            counted(trials as usize, "random point")
        }
    };
    report.row(line!["at most ", rank], minors_vanish(rank, &points))
}

/// The lower bound from a point, which lies in the first field.
fn reached(report: Report, rank: usize, [field, own]: [AnyField; 2], point: Line) -> Report {
    let values = if field == own {
        line!["these values"]
    } else {
        line!["these values from the extension ", show::field(field)]
    };
    let reason = line!["substituting ", values, " gives rank ", rank];
    report
        .row(line!["at least ", rank], reason)
        .witness("point", point)
}

fn of_functions(result: &FunctionRank) -> Report {
    let (matrix, rank, field) = (&result.matrix, result.rank, result.point_field);
    let names = Vec::from_iter(matrix.variables().iter().map(ToString::to_string));
    let point = assignment(&names, result.point.len(), |i| {
        show::scalar(field, &result.point[i])
    });
    let report = reached(
        headline("crank", rank, result),
        rank,
        [field, matrix.field()],
        point,
    );
    let (label, shape) = (
        line!["at most ", rank],
        matrix.shape().try_into().unwrap_or_default(),
    );
    match (full_rank_reason(shape, rank), &result.kernel) {
        (Some(reason), _) => report.row(label, reason),
        (_, Some(kernel)) => {
            let writer = show::writer();
            let vector = |k: usize| {
                Math::List(writer.items(kernel[k].len(), |j| writer.polynomial(&kernel[k][j])))
            };
            let (cols, count) = (shape[1], kernel.len());
            let reason = format!(
                "the matrix has {}, and its kernel contains {}",
                counted(cols, "column"),
                counted(count, "independent vector")
            );
            report
                .row(label, reason)
                .witness("kernel", show::several(count, vector))
        }
        (_, None) => report.row(
            label,
            minors_vanish(rank, &counted(FunctionRank::TRIALS, "random point")),
        ),
    }
}

fn minors_vanish(rank: usize, points: &str) -> String {
    let size = rank.saturating_add(1);
    format!("every {size}×{size} minor vanishes at {points}")
}

fn identities(result: &RationalIdentities) -> Report {
    let (expressions, entry) = (&result.expressions, result.entry());
    let report = pit::with_entry(pit::verdict(entry.is_none(), expressions.field), entry);
    match &result.finding {
        Finding::NotZero { point, value, .. } => {
            let names = Vec::from_iter(expressions.variables.iter().map(ToString::to_string));
            let report = with_value(report, substitution(Some(&names), point), value);
            pit::with_extension(report, value.field(), expressions.field)
        }
        Finding::Zero(proofs) => {
            let expanded = proofs
                .iter()
                .filter(|proof| matches!(proof, Vanishing::Expansion))
                .count();
            let reasons = [
                ("expanded", expanded, pit::NO_TERM_IS_LEFT),
                (
                    "linearised",
                    proofs.len() - expanded,
                    "rewritten as a matrix of degree ≤ 1 in the non-commuting variables (its \
                     linearisation), it lacks full rank, which is possible only for zero; the \
                     proof is in .proofs",
                ),
            ];
            reasons
                .into_iter()
                .fold(report, |report, (label, count, reason)| match count {
                    0 => report,
                    _ if expressions.shape.is_empty() => report.row(label, reason),
                    _ => report.row(label, format!("for {}: {reason}", counted(count, "entry"))),
                })
        }
    }
}

fn with_value(report: Report, point: Line, value: &Tensor) -> Report {
    report
        .row("point", "substitute these values for the variables")
        .witness("point", point)
        .row("value", "it is then defined, and equals")
        .witness("value", matrix_or_scalar(value))
}

fn rational(result: &RationalRank) -> Report {
    let (rank, circuit) = (result.rank, result.circuit());
    let mut report = headline("ncrank", rank, result);
    let values = substitution(Some(&circuit.variable_names()), &result.point);
    report = match rank {
        0 => report.row("defined", IS_DEFINED),
        _ => at_least(report, rank, result.blowup_size()),
    };
    report = report.witness("blowup", values);
    let label = line!["at most ", rank];
    if let Some(reason) = full_rank_reason(circuit.shape(), rank) {
        return report.row(label, reason);
    }
    let (loss, shrunk) = (circuit.shape()[1].saturating_sub(rank), &result.shrunk);
    let shrinks = linearisation_shrinks(result.linearisation(), shrunk, loss);
    with_subspace(
        report,
        label,
        format!("{shrinks}, {}", shortfall(loss)),
        shrunk,
    )
}

fn identity(result: &RationalIdentity) -> Report {
    let field = show::field(result.field());
    let values = substitution(Some(&result.circuit().variable_names()), &result.point);
    match result.answer() {
        Answer::NotZero(value) => with_value(pit::verdict(false, result.field()), values, value),
        Answer::Zero {
            linearisation,
            shrunk,
        } => {
            let report = Report::new(line!["zero over ", field, ", for matrices of every size"])
                .row("defined", IS_DEFINED)
                .witness("defined_at", values);
            let shrinks = linearisation_shrinks(linearisation, shrunk, 1);
            let reason = format!("{shrinks}, which is possible only if the expression is zero");
            with_subspace(report, "because".into(), reason, shrunk)
        }
    }
}

fn headline(name: &str, rank: usize, result: &dyn Certificate) -> Report {
    Report::new(line![
        name,
        " = ",
        rank,
        " over ",
        show::field(result.field())
    ])
}

fn at_least(report: Report, rank: usize, size: usize) -> Report {
    let total = rank.saturating_mul(size);
    let reason = match size {
        1 => format!("substituting these values gives rank {rank}"),
        _ => format!(
            "substituting these {size}×{size} matrices gives rank {total}, which is {rank} times their size"
        ),
    };
    report.row(line!["at least ", rank], reason)
}

fn at_most(report: Report, space: &MatrixSpace, shrunk: &Tensor, rank: usize) -> Report {
    let label = line!["at most ", rank];
    if let Some(reason) = full_rank_reason(space.shape(), rank) {
        return report.row(label, reason);
    }
    let loss = space.shape()[1].saturating_sub(rank);
    let reason = format!(
        "whatever the variables are, the matrix {}, {}",
        shrinks(shrunk, loss),
        shortfall(loss)
    );
    let report = with_subspace(report, label, reason, shrunk);
    match picture::zero_block(space, shrunk) {
        Some(picture) => report.picture(picture),
        None => report,
    }
}

/// What a matrix with variables does to a shrunk subspace.
fn shrinks(shrunk: &Tensor, loss: usize) -> String {
    let dimension = shrunk.shape()[0];
    let image = match dimension.saturating_sub(loss) {
        0 => "to zero".to_owned(),
        image => format!("into one fixed subspace of dimension {image}"),
    };
    format!("maps a subspace of dimension {dimension} {image}")
}

fn linearisation_shrinks(linearisation: &MatrixSpace, shrunk: &Tensor, loss: usize) -> String {
    let [rows, cols] = linearisation.shape();
    format!(
        "rewritten as a matrix of size {rows}×{cols} with entries of degree ≤ 1 (its \
         linearisation), it always {}",
        shrinks(shrunk, loss)
    )
}

fn shortfall(loss: usize) -> String {
    format!("so the rank is at most the number of columns minus {loss}")
}

fn with_subspace(report: Report, label: Line, reason: String, shrunk: &Tensor) -> Report {
    report.row(label, reason).witness("shrunk", vectors(shrunk))
}

fn full_rank_reason([rows, cols]: [usize; 2], rank: usize) -> Option<String> {
    let lines = match rank {
        _ if rank == cols => "column",
        _ if rank == rows => "row",
        _ => return None,
    };
    Some(format!("the matrix has only {}", counted(rank, lines)))
}

/// A constant part is shown only if its weight is not 1, which a saved file may have.
fn shown_names(space: &MatrixSpace, is_last_one: bool) -> Option<Vec<String>> {
    let constant = (space.is_affine() && !is_last_one).then(|| "constant".to_owned());
    Some(space.variables()?.iter().cloned().chain(constant).collect())
}

/// The matrices under their names. Any beyond the names are left out.
fn substitution(names: Option<&[String]>, matrices: &[Tensor]) -> Line {
    let value = |i: usize| matrix_or_scalar(&matrices[i]);
    match names {
        Some(names) => assignment(names, matrices.len(), value),
        None => show::several(matrices.len(), |i| {
            Math::variable(format!("x[{i}]")).equals(value(i))
        }),
    }
}

fn assignment(names: &[String], count: usize, value: impl Fn(usize) -> Math) -> Line {
    if names.is_empty() {
        return "(there are no variables)".into();
    }
    show::several(names.len().min(count), |i| {
        Math::variable(&names[i]).equals(value(i))
    })
}

fn matrix_or_scalar(matrix: &Tensor) -> Math {
    match matrix.shape() {
        [1, 1] => show::scalar(matrix.field(), &matrix.get(0)),
        _ => show::tensor(matrix),
    }
}

fn vectors(basis: &Tensor) -> Line {
    let [count, length] = [0, 1].map(|axis| basis.shape()[axis]);
    if count > 3 {
        return line![
            "this shrunk subspace is spanned by the rows of ",
            show::tensor(basis)
        ];
    }
    let row = |i| show::tensor(&basis.gather(vec![length], i * length..(i + 1) * length));
    line![
        "this shrunk subspace is spanned by ",
        show::several(count, row)
    ]
}
