//! Bounds on the Waring rank, each with its reason and the theorem that it rests on.

use num_traits::One;

use super::{place, reason, show, terms, with_points, with_queries};
use crate::algebra::{AnyField, Field, Scalar, Variable};
use crate::certificate::Certificate;
use crate::certificate::waring::{LowerProof, UniqueProof, UpperProof, WaringRank};
use crate::render::{Line, Math, Report, line};

pub fn describe(result: &WaringRank) -> Report {
    let [lower, upper] = [&result.lower, &result.upper].map(|bound| show::writer().integer(bound));
    let bounds = match result.rank() {
        Some(_) => line!["= ", lower.clone()],
        None => line!["from ", lower.clone(), " to ", upper.clone()],
    };
    let place = place(result.within, result.field());
    let mut report = Report::new(line!["Waring rank ", bounds, " over ", place.clone()]);
    if !result.form.is_zero() {
        report = at_least(report, line!["at least ", lower], result, place);
        report = at_most(report, line!["at most ", upper], result);
    }
    if let Some(proof) = result
        .unique_proof
        .as_ref()
        .filter(|_| !result.form.is_zero())
    {
        let flattening = match proof {
            UniqueProof::Koszul(..) => "a Koszul flattening",
            _ => "the partial derivatives",
        };
        report = report.row(
            "unique",
            line![
                "the linear forms of any sum this short must solve equations that come from ",
                flattening,
                ", and only these forms do"
            ],
        );
    }
    let Some(reduction) = &result.reduction else {
        return report;
    };
    if result.rank().is_none() {
        report = report.row(
            "note",
            "both bounds rest on a test of the black box at random points",
        );
    }
    with_queries(report, &result.subject(), reduction.queries)
}

fn at_least(report: Report, label: Line, result: &WaringRank, place: Line) -> Report {
    let (field, variables) = (result.field(), result.form.variables());
    let least_operator = |report: Report, fault: Line, pair, coefficients: &[Scalar]| {
        let because = line![
            restriction(&variables, pair),
            "this differential operator sends the form to 0, and none of lower order does; it has ",
            fault,
            ", so the rank is at least the form's degree + 2 − the operator's order \
             (Sylvester's theorem)"
        ];
        let operator = operator(field, &variables, pair, coefficients);
        report
            .row(label.clone(), because)
            .witness("lower_proof", operator)
    };
    let because = match &result.lower_proof {
        LowerProof::Catalecticant(_) if result.lower.is_one() => "the form is not zero".into(),
        LowerProof::Catalecticant(order) => format!(
            "{} of its partial derivatives of order {order} are linearly independent, and each \
             power can account for only one (Sylvester's catalecticant bound)",
            result.lower
        )
        .into(),
        LowerProof::Koszul(directions) => line![
            "a block matrix built from its derivatives in ",
            directions.len(),
            " directions has a higher rank than fewer powers could give it (Landsberg and \
             Ottaviani's Koszul flattening)"
        ],
        LowerProof::RepeatedRoot(pair, coefficients) => {
            return least_operator(report, "a repeated factor".into(), pair, coefficients);
        }
        LowerProof::OutsideRoot(pair, coefficients) => {
            return least_operator(report, line!["a root outside ", place], pair, coefficients);
        }
        LowerProof::RealRoots(pair) => line![
            restriction(&variables, pair),
            "the form is not itself a power, so it needs one real power for each of its real \
             linear factors, counted with repeats (Reznick's theorem)"
        ],
        LowerProof::Monomials(substitution) => monomials(result, substitution.is_some()),
        LowerProof::Derivative(own, direction) => {
            let [once, twice] = [Math::variable("D"), Math::variable("D").power(2)]
                .map(|operator| Math::product([operator, Math::variable("f")]));
            let because = line![
                "with D the derivative in the direction below, ",
                once,
                " and all its partial derivatives span this many more dimensions than ",
                twice,
                " and its derivatives do (Derksen and Teitler's theorem)"
            ];
            let direction = show::vector(*own, direction);
            return report.row(label, because).witness("lower_proof", direction);
        }
        LowerProof::ConicAndTangent(_) => {
            "after a linear substitution, the form is the product of a conic and one of its \
             tangent lines, which has rank 5 (Landsberg and Teitler's table of plane cubics)"
                .into()
        }
        LowerProof::Dependent(refutation) => {
            let because = line![
                "a shorter sum would have independent linear forms, and the matrix H of second \
                 derivatives rules that out: ",
                reason(refutation.reason, place)
            ];
            return with_points(report.row(label, because), "lower_proof", refutation);
        }
    };
    report.row(label, because)
}

fn at_most(report: Report, label: Line, result: &WaringRank) -> Report {
    let field = result.field();
    match &result.upper_proof {
        UpperProof::Terms(found) => {
            let report = report.row(label, "the form is this sum of powers");
            terms::add(report, field, &result.variables(), result.degree(), found)
        }
        UpperProof::DistinctRoots(pair, coefficients) => report
            .row(
                label,
                "this differential operator sends the form to 0 and has no repeated factor, so one \
                 power for each of its factors is enough (Sylvester's theorem)",
            )
            .witness(
                "upper_proof",
                operator(field, &result.form.variables(), pair, coefficients),
            ),
        UpperProof::Monomials(_) if matches!(result.lower_proof, LowerProof::Monomials(_)) => {
            report.row(
                label,
                "the same theorem shows that this many powers are enough",
            )
        }
        UpperProof::Monomials(substitution) => {
            report.row(label, monomials(result, substitution.is_some()))
        }
        UpperProof::Dimension => report.row(
            label,
            "the forms of this degree in its essential variables make a space of this dimension, \
                 and that space has a basis of powers",
        ),
    }
}

fn monomials(result: &WaringRank, is_changed: bool) -> Line {
    let sum = match result.form.terms().len() {
        _ if is_changed => {
            "after a linear substitution, the ranks of the monomials add up to this; "
        }
        1 => "",
        _ => "the ranks of the monomials add up to this; ",
    };
    line![
        sum,
        "to get the rank of a monomial, drop one smallest exponent, add 1 to each of the others, \
         and multiply (Carlini, Catalisano and Geramita's theorem)"
    ]
}

fn variable_at(variables: &[Variable], index: usize) -> Math {
    Math::variable(variables.get(index).map_or("?", |variable| variable.name()))
}

/// The opening of a sentence about the form in only two of its variables.
fn restriction(variables: &[Variable], pair: &[usize; 2]) -> Line {
    if variables.len() <= 2 {
        return Line::default();
    }
    let [first, second] = pair.map(|index| variable_at(variables, index));
    line![
        "with every variable but ",
        first,
        " and ",
        second,
        " set to 0, "
    ]
}

/// A polynomial in the derivatives by two variables, such as D(x)^2 − D(y)^2.
fn operator(
    field: AnyField,
    variables: &[Variable],
    pair: &[usize; 2],
    coefficients: &[Scalar],
) -> Math {
    let derivative =
        |i: usize, exponent| match (Math::call("D", [variable_at(variables, pair[i])]), exponent) {
            (_, 0) => Math::integer(1),
            (once, 1) => once,
            (once, _) => once.power(exponent),
        };
    let present: Vec<usize> = (0..coefficients.len())
        .filter(|&j| !field.is_zero(&coefficients[j]))
        .collect();
    Math::sum(show::writer().items(present.len(), |at| {
        let j = present[at];
        let coefficient = show::scalar(field, &coefficients[j]);
        Math::product([
            coefficient,
            derivative(0, coefficients.len() - 1 - j),
            derivative(1, j),
        ])
    }))
}
