//! A sum of powers, a term or a family of conjugate terms to a line.

use super::{decimals, show};
use crate::algebra::{AnyField, Field, Rationals, Scalar, Univariate, Variable};
use crate::certificate::waring::Term;
use crate::render::{Inline, Line, Math, Report, line};

/// Further terms are left to the field `terms`.
const MOST_LINES: usize = 8;

/// Adds the rows "f = …", "+ …" and "- …".
pub fn add(
    mut report: Report,
    base: AnyField,
    variables: &[Variable],
    degree: usize,
    terms: &[Term],
) -> Report {
    let is_free = |name: &&str| variables.iter().all(|variable| variable.name() != *name);
    let root = Math::variable(
        ["t", "s", "r", "theta"]
            .into_iter()
            .find(is_free)
            .unwrap_or("root"),
    );
    let mut is_shortened = terms.len() > MOST_LINES;
    for (index, term) in terms.iter().take(MOST_LINES).enumerate() {
        let math = power(term, base, variables, degree, &root);
        is_shortened |= math.is_shortened();
        report = match math {
            _ if index == 0 => report.row(line![Math::variable("f"), " ="], math),
            Math::Negative(size) => report.row("  -", *size),
            _ => report.row("  +", math),
        };
        if let Some(minpoly) = term.minpoly(base) {
            let decimals = (base == AnyField::QQ)
                .then(|| decimals::roots(&Univariate::from_scalars(Rationals, minpoly)))
                .flatten();
            let values = decimals.map(|roots| format!(" ≈ {}", roots.join(", ")));
            report = report.more(line![
                Inline::Note("the sum has one term for each root ".into()),
                root.clone(),
                Inline::Note(values.unwrap_or_default())
            ]);
        }
    }
    if terms.len() > MOST_LINES {
        report = report.row("  +", Math::Ellipsis);
    }
    if is_shortened {
        report.more(Line::whole_in("terms"))
    } else {
        report
    }
}

fn power(term: &Term, base: AnyField, variables: &[Variable], degree: usize, root: &Math) -> Math {
    let writer = show::writer();
    let scalar = |a: &Scalar| writer.univariate(base, root, &term.coordinates(base, a));
    let entries = term.form.iter().zip(variables);
    let present: Vec<_> = entries
        .filter(|(entry, _)| !term.field.is_zero(entry))
        .collect();
    let form = Math::sum(writer.items(present.len(), |at| {
        Math::product([scalar(present[at].0), Math::variable(present[at].1.name())])
    }));
    let raised = if degree == 1 {
        form
    } else {
        form.power(degree)
    };
    let scaled = Math::product([scalar(&term.coefficient), raised]);
    match term.minpoly(base) {
        Some(minpoly) => {
            Math::sum_over_roots(show::writer().univariate(base, root, minpoly), scaled)
        }
        None => scaled,
    }
}
