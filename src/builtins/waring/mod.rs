//! Forms as sums of powers of linear forms.

use std::rc::Rc;

use crate::algebra::Polynomial;
use crate::certificate::waring::{FormDecomposition, Reason, WaringRank, Within};
use crate::control::Result;
use crate::eval::{Builtin, Call, Outcome, Value};
use crate::solvers::waring;

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "waring_rank(f, timeout = none, within = \"complex\")",
        summary: "Finds the Waring rank of a form, which is a polynomial whose terms all have \
            the same degree. That is the smallest number of powers of linear forms that add up \
            to it, with any coefficients. Unlike in `decompose`, the linear forms may be \
            dependent. The form may be given as a black box.\n\n\
            The result has proved bounds `lower` and `upper`, and the `terms` of a sum if one \
            was found. If the bounds differ, the status is \"unknown\". They agree for forms \
            in two variables, cubics in three variables, monomials in any basis, and forms \
            that need few powers for their size. For a black box, the bounds may rest on a \
            test at random points. `unique` is true if it is proved that no other sum is as \
            short.\n\n\
            With `within = \"real\"` the linear forms must be real, and with `within = \
            \"base\"` they must lie over the form's own field. The bounds may then differ in \
            more cases.",
        examples: &[
            "vars x, y\nwaring_rank(x^2 * y^3)",
            "vars x, y, z\nwaring_rank(x^4 + y^4 + z^4 + (x + y + z)^4).rank",
        ],
        run: |call| {
            let (subject, within) = (call.get("f")?, call.choice("within", &Within::CHOICES)?);
            let context = &mut call.timed_context()?;
            Ok(call.result(waring::waring_rank(&subject, within, context)?))
        },
    },
    Builtin {
        signature: "essential_variables(f)",
        summary: "Finds the fewest linear forms in terms of which a polynomial or black box \
            can be written. The result has their `count`, and the `forms` themselves as lists \
            of coefficients, in reduced row echelon form.",
        examples: &["vars x, y, z\nessential_variables((x + y)^2 * (y - z))"],
        run: |call| {
            let subject = call.get("f")?;
            Ok(call.result(waring::essential_variables(&subject, &mut call.context())?))
        },
    },
    Builtin {
        signature: "equivalence_test(f, sample_size, within = \"complex\")",
        summary: "Runs Koiran and Saha's randomised test once. It asks whether a form in n \
            variables is a combination of n powers of independent linear forms. Its random \
            numbers are drawn from the first `sample_size` elements of the field.\n\n\
            The test can be wrong either way, so it proves nothing. The result says whether \
            the form was `accepted`, gives the `reason` if it was not, and counts the \
            `queries` to a black box. `false_accept` and `false_reject` are the paper's bounds \
            on the probabilities of the two errors.",
        examples: &["vars x, y, z\nequivalence_test(x^3 + y^3 + (x + y + z)^3, 100)"],
        run: equivalence_test,
    },
    Builtin {
        signature: "symmetric_tensor(f)",
        summary: "Returns the symmetric tensor T of a form f of degree d. It has d axes, and f \
            is the sum of T[i, j, …]·x[i]·x[j]·… over all indices, where x lists the \
            variables.",
        examples: &["vars x, y\nsymmetric_tensor(2*x^3 + 12*x*y^2)"],
        run: |call| Ok(waring::symmetric_tensor(&*call.get::<Rc<Polynomial>>("f")?)?.into()),
    },
    Builtin {
        signature: "slices(f)",
        summary: "Lists the slices of a form. A slice is the matrix that is left of its \
            `symmetric_tensor` when all indices but two are fixed. The list is in the order of \
            the fixed indices.",
        examples: &["vars x, y\nslices(2*x^3 + 12*x*y^2)"],
        run: |call| {
            Ok(Value::list(waring::slices(
                &*call.get::<Rc<Polynomial>>("f")?,
            )?))
        },
    },
];

pub(super) fn decompose(call: &Call) -> Result<Value> {
    let (subject, within) = (call.get("X")?, call.choice("within", &Within::CHOICES)?);
    Ok(call.result(waring::decompose(
        &subject,
        within,
        &mut call.timed_context()?,
    )?))
}

/// The polynomial that a result's terms add up to, if the result is of this family.
pub(super) fn expand(call: &Call, outcome: &Outcome) -> Option<Result<Value>> {
    let certificate = outcome.certificate();
    let sum = (certificate.downcast().map(FormDecomposition::expand))
        .or_else(|| certificate.downcast().map(WaringRank::expand))?;
    Some(sum.map(|sum| call.runtime.adopt(&sum)))
}

fn equivalence_test(call: &Call) -> Result<Value> {
    let (subject, within) = (call.get("f")?, call.choice("within", &Within::CHOICES)?);
    let sample_size = call.get("sample_size")?;
    let trial = waring::equivalence_test(&subject, sample_size, within, &mut call.context())?;
    Ok(Value::record([
        ("accepted", trial.rejection.is_none().into()),
        ("reason", trial.rejection.map(Reason::name).into()),
        ("false_accept", trial.false_accept.into()),
        ("false_reject", trial.false_reject.into()),
        ("queries", trial.queries.into()),
    ]))
}
