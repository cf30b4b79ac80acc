//! Reports for programs and for border rank.

use super::show;
use crate::certificate::Certificate;
use crate::certificate::schemes::{BorderRank, Program, Step};
use crate::certificate::tensor_rank::{Argument, LowerBound};
use crate::construction::matmul::{Sides, entry_name};
use crate::control::counted;
use crate::render::{Infix, Line, Math, Report, line};

/// A program is printed whole up to this many steps, and a scheme up to this many terms.
const MOST_STEPS: usize = 120;
const MOST_TERMS: usize = 12;

/// The report for a certificate of this family.
pub fn describe(certificate: &dyn Certificate) -> Option<Report> {
    let program = certificate.downcast().map(program);
    program.or_else(|| certificate.downcast().map(border_rank))
}

fn program(program: &Program) -> Report {
    let (field, sides) = (program.field(), program.sides());
    let counts = [
        ("product", program.products()),
        ("addition", program.additions()),
    ];
    let mut counts = counts.map(|(noun, count)| counted(count, noun)).join(", ");
    if program.scalings() > 0 {
        counts += &format!(", {}", counted(program.scalings(), "scaling"));
    }
    let mut report = Report::new(line![counts, " over ", show::field(field)]);
    if let Some(sides) = sides {
        report = report.row("multiplies", sides.to_string());
    }
    let names = register_names(program, sides);
    let name = |register: &usize| Math::variable(&names[*register]);
    let value = |step: &Step| match step {
        Step::Add(x, y) => Math::sum([name(x), name(y)]),
        Step::Subtract(x, y) => Math::sum([name(x), name(y).negated()]),
        Step::Negate(x) => name(x).negated(),
        Step::Scale(factor, x) => Math::product([show::scalar(field, factor), name(x)]),
        Step::Multiply(x, y) => Math::product([name(x), name(y)]),
    };
    let steps = (names.len() - program.steps.len()..).zip(&program.steps);
    let steps = steps.map(|(register, step)| name(&register).equals(value(step)));
    let copies = program
        .outputs
        .iter()
        .enumerate()
        .filter_map(|(index, register)| {
            let own = entry_name(sides, 2, index);
            let value = register.as_ref().map_or(Math::integer(0), name);
            (register.is_none_or(|at| names[at] != own)).then(|| Math::variable(own).equals(value))
        });
    let is_whole = program.steps.len() <= MOST_STEPS;
    let lines = steps
        .chain(copies)
        .take(if is_whole { usize::MAX } else { MOST_TERMS });
    listed(
        report,
        "steps".into(),
        lines,
        (!is_whole).then_some("steps"),
    )
}

/// The entries of the inputs, then m1, m2, … for products, the entries of the output, and t1, t2, ….
fn register_names(program: &Program, sides: Option<Sides>) -> Vec<String> {
    let lengths = program.input_lengths();
    let inputs =
        (0..2).flat_map(|axis| (0..lengths[axis]).map(move |at| entry_name(sides, axis, at)));
    let (mut names, mut counts) = (Vec::from_iter(inputs), [0, 0]);
    for step in &program.steps {
        let is_product = usize::from(matches!(step, Step::Multiply(..)));
        names.push(
            match program
                .outputs
                .iter()
                .position(|&at| at == Some(names.len()))
            {
                Some(index) => entry_name(sides, 2, index),
                None => {
                    counts[is_product] += 1;
                    format!("{}{}", ["t", "m"][is_product], counts[is_product])
                }
            },
        );
    }
    names
}

fn border_rank(result: &BorderRank) -> Report {
    let bounds = match result.rank() {
        Some(rank) => line!["border rank = ", rank],
        None => line![result.lower, " ≤ border rank ≤ ", result.upper()],
    };
    let reason = match result.proof {
        LowerBound::Slices {
            argument: Argument::Koszul { .. },
            ..
        } => {
            "a block matrix built from the slices has a higher rank than fewer terms could give it, \
             even in a limit (Landsberg and Ottaviani's Koszul flattening)"
        }
        _ => {
            "with its slices written as the rows of a matrix (a flattening), it has at least this rank"
        }
    };
    let variable = Math::variable(result.variable.name());
    let sum = match result.order {
        0 => line!["the constant parts of these terms add up to the tensor"],
        order => line![
            "these terms add up to ",
            variable.clone().power(order),
            " times the tensor, plus higher powers of ",
            variable
        ],
    };
    let report = Report::new(line![bounds, " over ", show::field(result.field())])
        .row(line!["at least ", result.lower], reason)
        .row(line!["at most ", result.upper()], sum);
    let vector = |series: &Vec<_>| {
        let entries = result.polynomials(series);
        Math::list(show::writer().items(entries.len(), |at| show::polynomial(&entries[at])))
    };
    let term = |term: &Vec<_>| Math::infix(Infix::Outer, term.iter().map(vector));
    let terms: Vec<_> = result.terms.iter().take(MOST_TERMS).map(term).collect();
    let is_shortened = result.upper() > MOST_TERMS || terms.iter().any(Math::is_shortened);
    listed(
        report,
        Line::default(),
        terms.into_iter(),
        is_shortened.then_some("terms"),
    )
}

/// Adds a line for each formula under one label, and then the field that holds what was left out.
fn listed(
    report: Report,
    label: Line,
    formulas: impl Iterator<Item = Math>,
    rest: Option<&str>,
) -> Report {
    let lines = formulas.map(Line::from).chain(rest.map(Line::whole_in));
    let labels = [label]
        .into_iter()
        .chain(std::iter::repeat_with(Line::default));
    labels
        .zip(lines)
        .fold(report, |report, (label, line)| report.row(label, line))
}
