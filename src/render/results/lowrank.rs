//! Reports for the results of `recover` and `decode`, and for hitting sets and codes.

use super::show;
use crate::algebra::{AnyField, Field, Tensor};
use crate::certificate::Certificate;
use crate::certificate::lowrank::{Decoding, GabidulinDecoding, Nearest, Recovered, Recovery};
use crate::certificate::pit::HittingSet;
use crate::construction::AnyCode;
use crate::construction::lowrank::{Layout, RankTests, TestKind};
use crate::control::counted;
use crate::render::{Grid, Inline, Line, Picture, Report, Shade, line};

/// The report for a certificate of this family.
pub fn describe(certificate: &dyn Certificate) -> Option<Report> {
    let recovered = certificate.downcast().map(recovery);
    let decoded = || certificate.downcast().map(decoding);
    recovered
        .or_else(decoded)
        .or_else(|| certificate.downcast().map(gabidulin))
}

/// The report for a hitting set, under the call that makes it.
pub fn hitting_set(set: &HittingSet, source: String) -> Report {
    let report = Report::new(Inline::Code(source));
    let size = show::scalar(AnyField::QQ, &AnyField::QQ.element(set.size()));
    let tests = match set {
        HittingSet::Points(points) => {
            let variables = counted(points.variables(), "variable");
            let hits = format!(
                "each non-zero polynomial of degree ≤ {} in {variables} is non-zero at one of \
                 these points",
                points.degree()
            );
            return report.row("points", size).row("hits", hits);
        }
        HittingSet::Tensors(tests) => tests,
    };
    let hits = format!(
        "each non-zero {} {} has a non-zero inner product with one of these tests",
        tests.noun(false),
        hit_class(tests)
    );
    let mut report = report.row("tests", size).row("hits", hits);
    if matches!(tests.layout(), Layout::Entries) && tests.rank() > 0 {
        report = report.row(
            "note",
            "the tests simply read every entry, because the construction would need no fewer",
        );
    } else if tests.working_field() != tests.field() {
        let extension = show::field(tests.working_field());
        report = report.row(
            "note",
            line!["they are made from tests over the extension ", extension],
        );
    }
    supports(tests).into_iter().fold(report, Report::picture)
}

/// The report for a code, under the call that makes it.
pub fn rank_code(code: &AnyCode, source: String) -> Report {
    let entries: usize = code.shape().iter().product();
    let report = Report::new(Inline::Code(source))
        .row(
            "dimension",
            line![code.dimension(), ", in a space of dimension ", entries],
        )
        .row(
            "distance",
            line![
                code.distance(),
                ": two different codewords differ by at least this rank"
            ],
        );
    match code.why_empty() {
        Some(reason) => report.row("note", reason),
        None => report,
    }
}

/// Where a few tests of a small matrix are not zero. They are spread evenly, as the first are corners.
fn supports(tests: &RankTests) -> Option<Picture> {
    const PICTURED: usize = 6;
    let &[rows, columns] = tests.shape() else {
        return None;
    };
    let count = (rows.max(columns) <= Grid::LARGEST_SIDE).then(|| tests.count().ok())??;
    let shown = PICTURED.min(count);
    let grid = |place: usize| {
        let index = (2 * place + 1) * count / (2 * shown);
        let test = tests.tensor(&index.into()).ok()?;
        let shade = |i, j| match test.get(i * columns + j) {
            entry if test.field().is_zero(&entry) => Shade::Blank,
            entry if test.field().is_one(&entry) => Shade::Filled,
            _ => Shade::Other,
        };
        Some(Grid::new(format!("test {index}"), rows, columns, shade))
    };
    let caption = format!("The entries that {shown} of the {count} tests look at");
    let picture = Picture::new(caption, (0..shown).filter_map(grid));
    Some(
        picture
            .key(Shade::Filled, "weight 1")
            .key(Shade::Other, "another weight"),
    )
}

fn recovery(recovery: &Recovery) -> Report {
    let (question, outcome) = (&recovery.question, &recovery.outcome);
    let (tests, bound) = (question.tests(), question.bound());
    let (noun, over) = (
        tests.noun(false),
        line![" over ", show::field(tests.field())],
    );
    let datum = if question.is_about_form() {
        "query"
    } else {
        "measurement"
    };
    let data = counted(tests.count().unwrap_or(usize::MAX), datum);
    match outcome {
        Recovered::Found { value, .. } => {
            let report = with_tensor(Report::new(line!["found a ", &*noun, over]), "value", value);
            let report = report.row("fits", format!("it agrees with the {data}"));
            match tests.kind() {
                TestKind::Custom => report.row(
                    "note",
                    format!(
                        "it is a matrix {bound}; with the script's own checks, it is not \
                         proved to be the only one"
                    ),
                ),
                _ => report.row("unique", format!("no other {noun} {bound} does")),
            }
        }
        Recovered::Unknown => Report::new(line!["no ", noun, over, " found"]).row(
            "reason",
            "the script's own decoder gave up, which proves nothing",
        ),
        _ => {
            let headline = line![format!("impossible: no {noun} {bound} fits"), over];
            let because = failure(outcome, &data, "candidate");
            Report::new(headline)
                .row("because", because)
                .row("note", reach(tests))
        }
    }
}

fn decoding(decoding: &Decoding) -> Report {
    let (code, outcome) = (decoding.code(), decoding.noise());
    match (outcome.found(), decoding.message()) {
        (Some(noise), Some(message)) => codeword(message, noise, code.errors()),
        _ => {
            let checks = counted(code.tests().count().unwrap_or(usize::MAX), "parity check");
            let because = failure(outcome, &checks, "candidate for the noise");
            no_codeword(outcome.status(), code.errors(), decoding.field()).row("because", because)
        }
    }
}

fn gabidulin(decoding: &GabidulinDecoding) -> Report {
    let errors = decoding.code.errors();
    let because = match &decoding.nearest {
        Nearest::Found { message, noise, .. } => return codeword(message, noise, errors),
        Nearest::Impossible { .. } => {
            "a polynomial computed from the word (its error locator) would reveal the message \
             of such a codeword, and it reveals none"
        }
        Nearest::FarFromZero => "the only codeword is zero, and the word's rank is too high",
    };
    no_codeword("impossible", errors, decoding.field()).row("because", because)
}

fn codeword(message: &Tensor, noise: &Tensor, errors: usize) -> Report {
    let field = show::field(noise.field());
    let report = Report::new(line!["found the nearest codeword over ", field]);
    with_tensor(with_tensor(report, "message", message), "noise", noise).row(
        "unique",
        format!("no other codeword differs from the word by noise of rank ≤ {errors}"),
    )
}

fn no_codeword(status: &str, errors: usize, field: AnyField) -> Report {
    let headline = format!("{status}: no codeword plus noise of rank ≤ {errors} fits over ");
    Report::new(line![headline, show::field(field)])
}

/// Why these data have no solution.
fn failure(outcome: &Recovered, data: &str, candidate: &str) -> String {
    let modulo = match outcome {
        Recovered::Refuted(bounds) => {
            let rank = bounds.lower();
            return format!(
                "decoding the {data} leaves only one {candidate}, and its rank is at least {rank}"
            );
        }
        Recovered::Impossible { prime: Some(prime) } => format!(" modulo the prime {prime}"),
        _ => String::new(),
    };
    format!("decoding the {data}{modulo} would find one if there were any, and it finds none")
}

/// A row that is labelled with the result's field for this tensor.
fn with_tensor(report: Report, name: &str, tensor: &Tensor) -> Report {
    let shown = Line::from(show::tensor(tensor));
    let shortened = shown.is_shortened();
    let report = report.row(name, shown);
    if shortened {
        report.more(Line::whole_in(name))
    } else {
        report
    }
}

fn reach(tests: &RankTests) -> String {
    let (rank, half) = (tests.rank(), tests.recoverable_rank());
    let measure = match tests.kind() {
        TestKind::Vector => "sparsity",
        _ => "rank",
    };
    format!("a hitting set for {measure} {rank} is made to recover up to {measure} {half}")
}

/// The class that the tests hit: "of rank ≤ 2".
fn hit_class(tests: &RankTests) -> String {
    match tests.kind() {
        TestKind::Vector => {
            let entries = counted(tests.rank(), "entry").replace(' ', " non-zero ");
            format!("with at most {entries}")
        }
        _ => format!("of rank ≤ {}", tests.rank()),
    }
}
