//! Checking the result of a solver, and that it answers the question that was meant.

use std::rc::Rc;

use crate::algebra::Tensor;
use crate::certificate::ncrank::{CommutativeRank, MatrixSpace, NcRank};
use crate::certificate::{Certificate, Verdict};
use crate::control::Result;
use crate::eval::{Builtin, Call, FromValue, Outcome, Runtime, Value};
use crate::formats::saved;

pub const BUILTINS: &[Builtin] = &[Builtin {
    signature: "verify(result, input = none)",
    summary: "Runs the checker on a result, and tells whether the checker accepts it. If \
            not, a note says why.\n\n\
            The checker tests a witness exactly, repeats an exhaustive search with its own \
            code, and repeats a probable test with new random numbers. If you give an `input`, \
            the result must also be about exactly that input, over the same field.",
    examples: &[
        "vars x, y\nverify(ncrank([x, y; y, x]))",
        "r = decompose([1, 2; 2, 4])\nverify(r, input = [1, 2; 2, 4])",
    ],
    run: verify,
}];

fn verify(call: &Call) -> Result<Value> {
    let outcome: &Outcome = call.get("result")?;
    if call.has("input")
        && let Some(how) = mismatch(&**outcome.certificate(), call.value("input"), call.runtime)?
    {
        call.runtime.note(&format!("this result {how}"));
        return Ok(false.into());
    }
    let verdict = outcome.verify(&mut call.context())?;
    if let Verdict::Rejected(reason) = &verdict {
        call.runtime
            .note(&format!("the checker rejects this result: {reason}"));
    }
    Ok((verdict == Verdict::Accepted).into())
}

/// How the input of a certificate differs from the one that was meant, unless they are the same.
///
/// This is stricter than `==`, for which a tensor over QQ equals its image modulo 2.
pub fn mismatch(
    certificate: &dyn Certificate,
    meant: &Value,
    runtime: &Rc<Runtime>,
) -> Result<Option<String>> {
    let own = runtime.value_of(&certificate.about()?)?;
    let is_about_space = certificate.downcast::<NcRank>().is_some()
        || certificate.downcast::<CommutativeRank>().is_some();
    let is_same = if let Some([own, meant]) = both::<Rc<Tensor>>(&own, meant) {
        own == meant
    } else if let (true, Some([own, meant])) = (is_about_space, both(&own, meant)) {
        is_same_space(&own, &meant)
    } else {
        as_saved(&own)? == as_saved(meant)?
    };
    Ok(
        (!is_same).then(|| match (own.field(), meant.field(), &own) {
            (Some(ours), Some(theirs), _) if ours != theirs => {
                format!("is about an input over {ours}, but the one given is over {theirs}")
            }
            (.., Value::BlackBox(_)) => {
                "is about another input: its black box has different code or different captured values".into()
            }
            _ => "is about another input, not the one given".into(),
        }),
    )
}

fn both<'a, T: FromValue<'a>>(own: &'a Value, meant: &'a Value) -> Option<[T; 2]> {
    Some([T::from_value(own).ok()?, T::from_value(meant).ok()?])
}

/// A list of matrices has no names for its variables, so it matches any.
fn is_same_space(own: &MatrixSpace, meant: &MatrixSpace) -> bool {
    let names = own.variables().zip(meant.variables());
    own.matrices() == meant.matrices()
        && own.is_affine() == meant.is_affine()
        && names.is_none_or(|(own, meant)| own == meant)
}

fn as_saved(value: &Value) -> Result<String> {
    saved::encode(&value.to_data()?)
}
