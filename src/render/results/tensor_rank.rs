//! Reports for the rank of a matrix or tensor.

mod reason;
mod scheme;

use super::show;
use crate::certificate::Certificate;
use crate::certificate::tensor_rank::{Status, TensorRank, Uniqueness, Within};
use crate::construction::matmul::Sides;
use crate::control::counted;
use crate::render::{Line, Report, line};

/// The report for a certificate of this family.
pub fn describe(certificate: &dyn Certificate) -> Option<Report> {
    let result: &TensorRank = certificate.downcast()?;
    let completed = if result.tensor.has_wildcards() {
        " with wildcards"
    } else {
        ""
    };
    let field = match result.within {
        Within::Base => line![show::field(result.field())],
        within => within.describe(result.field()).into(),
    };
    let product = result
        .is_presented()
        .then(|| Sides::of(&result.tensor))
        .flatten();
    let headline = match product {
        Some(sides) => format!("{sides} in {}", counted(result.upper(), "product")).into(),
        None => headline(result),
    };
    let mut report = Report::new(line![headline, " over ", field, completed]);
    if let (Some(part), Some(target)) = (&result.part, result.target) {
        let [number, count] = part.shard;
        report = report.row(
            "shard",
            format!(
                "part {number} of {count} of the search for {} has no solution",
                counted(target, "term")
            ),
        );
        report = report.more("to decide the question, call merge on the results of all the parts");
    }
    if result.lower() > 0 {
        report = reason::add(report, result);
    }
    if result.status() != Status::Impossible {
        report = scheme::add(report, result);
    }
    if let Some(uniqueness) = &result.uniqueness {
        let theorem = match uniqueness {
            Uniqueness::Kruskal { .. } => "Kruskal's theorem",
            Uniqueness::Minors { .. } => "De Lathauwer's criterion",
        };
        let text = format!(
            "no other {} terms add up to this tensor ({theorem})",
            result.upper()
        );
        report = report.row("unique", text);
    }
    Some(match &result.note {
        Some(note) => report.row("note", note.clone()),
        None => report,
    })
}

fn headline(result: &TensorRank) -> Line {
    match (result.status(), result.target, result.rank()) {
        (Status::Impossible, Some(target), _) => line!["rank > ", target],
        (.., Some(rank)) => line!["rank = ", rank],
        (Status::Found, ..) => line!["rank ≤ ", result.upper()],
        _ => line![result.lower, " ≤ rank ≤ ", result.upper()],
    }
}
