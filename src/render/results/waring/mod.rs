//! Reports for sums of powers.

mod decimals;
mod rank;
mod terms;

use super::show;
use crate::algebra::{AnyField, Polynomial};
use crate::certificate::waring::{
    Answer, EssentialVariables, FormDecomposition, Reason, Refutation, Within,
};
use crate::certificate::{Certificate, Subject};
use crate::control::counted;
use crate::render::{Inline, Line, Math, Report, line};

/// The report for a certificate of this family.
pub fn describe(certificate: &dyn Certificate) -> Option<Report> {
    (certificate.downcast().map(decomposition))
        .or_else(|| certificate.downcast().map(essential_variables))
        .or_else(|| certificate.downcast().map(rank::describe))
}

fn decomposition(result: &FormDecomposition) -> Report {
    let (field, subject) = (result.field(), &result.subject);
    let place = place(result.within, field);
    let report = match (&result.answer, result.rank().unwrap_or(0)) {
        (Answer::Found(..), 0) => Report::new(line!["rank 0 over ", place, ": the form is zero"]),
        (Answer::Found(found, _), rank) => {
            let forms = if rank == 1 {
                "a linear form"
            } else {
                "independent forms"
            };
            let powers = counted(rank, power_name(result.degree));
            let report = Report::new(line![powers, " of ", forms, " over ", place]);
            terms::add(report, field, &subject.variables(), result.degree, found)
        }
        (Answer::Impossible(refutation), _) => {
            let headline = line![
                "not a sum of ",
                power_name(result.degree),
                "s of independent forms over ",
                place.clone()
            ];
            let because = line![
                "the matrix H of second derivatives rules it out: ",
                reason(refutation.reason, place)
            ];
            with_points(
                Report::new(headline).row("because", because),
                "points",
                refutation,
            )
            .row(
                "note",
                line![
                    Inline::Code("waring_rank".into()),
                    " also finds sums whose linear forms are dependent"
                ],
            )
        }
        (Answer::Unknown, _) => Report::new(line!["decomposition over ", place])
            .row("stopped", "the time budget ran out"),
    };
    with_queries(report, subject, result.queries)
}

fn power_name(degree: usize) -> &'static str {
    match degree {
        2 => "square",
        3 => "cube",
        _ => "power",
    }
}

fn place(within: Within, field: AnyField) -> Line {
    match within {
        Within::Base => show::field(field).into(),
        Within::Complex if field.order().is_some() => line!["the closure of ", show::field(field)],
        _ => within.describe(field).into(),
    }
}

fn reason(reason: Reason, place: Line) -> Line {
    let hessian = |point| Math::call("H", [Math::variable(point)]);
    let quotient = |point| Math::product([hessian("a").power(-1), hessian(point)]);
    let fault = match reason {
        Reason::Noncommuting => line![quotient("b"), " and ", quotient("c"), " do not commute"],
        Reason::NotDiagonalisable => line![quotient("b"), " is not diagonalisable"],
        Reason::Field => line![quotient("b"), " has an eigenvalue outside ", place],
        Reason::SingularHessian => {
            let step = Math::product(["t", "b"].map(Math::variable));
            let on_line = Math::call("H", [Math::sum([Math::variable("a"), step])]);
            line![
                on_line,
                " has lower rank than ",
                Math::list([hessian("a"), hessian("b")]),
                " for more values of t than there are variables"
            ]
        }
    };
    line!["at the points below, ", fault]
}

fn with_points(report: Report, whole: &str, refutation: &Refutation) -> Report {
    let named = ["a", "b", "c"].into_iter().zip(&refutation.points);
    let points = named
        .map(|(name, point)| Math::variable(name).equals(show::vector(refutation.field, point)));
    report.witness(whole, Line::side_by_side(points))
}

fn with_queries(report: Report, subject: &Subject, queries: u64) -> Report {
    match subject {
        Subject::BlackBox(_) => {
            let times = counted(queries as usize, "time");
            report.row("queries", format!("the black box was evaluated {times}"))
        }
        Subject::Explicit(..) => report,
    }
}

fn essential_variables(result: &EssentialVariables) -> Report {
    let (field, variables, count) = (
        result.field(),
        result.subject.variables(),
        result.forms.len(),
    );
    let headline = line![
        counted(count, "essential variable"),
        ", out of ",
        variables.len(),
        ", over ",
        show::field(field)
    ];
    let mut report = Report::new(headline);
    if count > 0 {
        let forms = show::several(count, |i| {
            show::polynomial(&Polynomial::linear(field, &variables, &result.forms[i]))
        });
        let gradients = match count {
            1 => "its gradient is not zero at some point".to_owned(),
            _ => format!("its gradients at {count} points are linearly independent"),
        };
        report = report
            .row(line!["at least ", count], gradients)
            .row(
                line!["at most ", count],
                "it can be written in terms of these linear forms alone",
            )
            .witness("forms", forms);
    }
    with_queries(report, &result.subject, result.queries)
}
