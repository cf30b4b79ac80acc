//! Identity testing.

use num_rational::BigRational;

use super::lowrank::{hitting_set, subject_and_set};
use crate::algebra::Expression;
use crate::algebra::fraction::Fraction;
use crate::certificate::Data;
use crate::certificate::ncrank::Expressions;
use crate::certificate::pit::{EntryTest, Functions, IdentityTest, Method, field_that_shows};
use crate::control::{Result, ensure, limits};
use crate::eval::{Builtin, Call, FromValue, Value};
use crate::solvers::ncrank::{rational_identities, rational_identity};
use crate::solvers::pit::sidon::{self, SidonKind};
use crate::solvers::pit::{self, Strategy};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "pit(f, H = none, method = \"auto\", error = 2^-64)",
        summary: "Tests whether f is identically zero (polynomial identity testing). Here f \
            may be a polynomial, a rational function, a black box or a non-commutative \
            expression. For a list or matrix without black boxes, it tests every entry and \
            names an `entry` that is not zero.\n\n\
            The answer \"not zero\" is always proved, by a `point` and the `value` there. The \
            answer \"zero\" is proved if f is written out, or if a black box keeps its promise \
            and vanishes on a hitting set such as `H` (see `hitset`). Otherwise it rests on \
            random points, and is wrong with probability at most `error`.\n\n\
            The `method` says how to test a black box. \"hitset\" uses a hitting set, \
            \"schwartz_zippel\" uses random points, and \"sidon\" uses very few random bits. \
            \"auto\" gives a proof where that is cheap.",
        examples: &[
            "pit(blackbox(a, b) degree 2 { (a + b)^2 - a^2 - b^2 })",
            "pit(blackbox(a, b) degree 2 { (a + b)^2 - a^2 - b^2 } over GF(2))",
            "pit(blackbox(x[100]) degree 2 { dot(x, x) - sum([t^2 for t in x]) }, method = \"sidon\")",
        ],
        run: test,
    },
    Builtin {
        signature: "sidon(n, d, kind = none)",
        summary: "Returns a Sidon set: an increasing list of n numbers such that all sums of \
            at most d of them, with repeats allowed, are different. The `kind` of construction \
            is \"logarithms\" or \"digits\". The default is the one that gives smaller \
            numbers.",
        examples: &["sidon(6, 2)", "sidon(6, 2, kind = \"logarithms\")"],
        run: |call| {
            let kinds = SidonKind::ALL.map(|kind| (kind.name(), kind));
            let kind = call.has("kind").then(|| call.choice("kind", &kinds));
            sidon::sidon(call.get("n")?, call.get("d")?, kind.transpose()?).map(Value::list)
        },
    },
];

fn test(call: &Call) -> Result<Value> {
    let strategies = [
        ("auto", Strategy::Auto),
        ("hitset", Strategy::Simplex),
        ("sidon", Strategy::Sidon),
        ("schwartz_zippel", Strategy::SchwartzZippel),
    ];
    let (f, mut strategy) = (call.value("f"), call.choice("method", &strategies)?);
    if f.shape().is_some()
        || matches!(
            f,
            Value::Expression(_) | Value::Fraction(_) | Value::List(_)
        )
    {
        return test_entries(call, f);
    }
    let mut subject = call.get("f")?;
    if call.has("H") {
        ensure!(
            matches!(strategy, Strategy::Auto | Strategy::Simplex),
            "a method that uses random points cannot use a hitting set";
            "leave out either `H` or `method`"
        );
        let set;
        (subject, set) = subject_and_set(call, "f", hitting_set(call)?)?;
        strategy = Strategy::Given(set);
    }
    let error: BigRational = call.get("error")?;
    let context = &mut call.context();
    let test = pit::pit(&subject, &strategy, &error, context)?;
    // The answer says what happened on the caller's own set. The checker will reject it.
    if let (Strategy::Given(_), Method::HittingSet(_), None) =
        (&strategy, &test.method, test.nonzero())
        && field_that_shows(&subject, context)?.is_some()
    {
        call.runtime.note("the black box vanishes on this hitting set, but not everywhere, so it breaks its promise");
    }
    Ok(call.result(test))
}

/// For an expression or a rational function, or an array of anything explicit.
fn test_entries(call: &Call, f: &Value) -> Result<Value> {
    // As for a polynomial, the answer for a rational function is exact whatever the method.
    let needless = match f {
        Value::Expression(_) => &["H", "method", "error"][..],
        _ => &["H"],
    };
    for name in needless {
        ensure!(
            !call.has(name),
            "`{name}` does not apply to {}", f.description();
            "leave it out: for this input, pit(f) proves its answer, whether that is zero or not"
        );
    }
    let context = &mut call.context();
    let (shape, entries) = match f {
        Value::Expression(expression) if !expression.has_commuting() => {
            return Ok(call.result(rational_identity(expression, context)?));
        }
        _ if f.is_symbolic() => (Vec::new(), vec![f.clone()]),
        _ => match f.array_from_nested()? {
            Value::List(items) => (vec![items.len()], items.to_vec()),
            array => {
                let shape = array.shape().unwrap_or_default().to_vec();
                limits::TERMS.check("this array", limits::entries("this array", &shape)?)?;
                (shape, array.array_entries().collect())
            }
        },
    };
    if entries
        .iter()
        .any(|entry| matches!(entry, Value::Expression(_)))
    {
        let entries: Vec<Expression> = FromValue::from_value(&entries.into())?;
        return Ok(call.result(rational_identities(
            Expressions::new(shape, &entries)?,
            context,
        )?));
    }
    let entries: Vec<Fraction> = FromValue::from_value(&entries.into())?;
    Ok(call.result(pit::test_entries(Functions::new(shape, entries)?, context)?))
}

/// Says so if a saved result is about something that was 0 before `pit` saw it.
pub(super) fn note_missing_identity(call: &Call, data: &Data) {
    fn is_empty_claim(data: &Data) -> bool {
        match data {
            Data::List(items) => items.iter().any(is_empty_claim),
            Data::Record(fields) => fields.iter().any(|field| is_empty_claim(&field.1)),
            Data::Certificate(result) => {
                result
                    .downcast()
                    .is_some_and(IdentityTest::is_about_plain_zero)
                    || result
                        .downcast::<EntryTest>()
                        .is_some_and(|test| test.nonzero.is_none())
            }
            _ => false,
        }
    }
    if is_empty_claim(data) {
        call.runtime.note(
            "the file holds no identity: the expression was multiplied out to 0 before `pit` saw it; \
             a black box would keep the formula, as in pit(blackbox(x, y) degree 2 { ... })",
        );
    }
}
