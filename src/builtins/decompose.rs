//! `decompose` and `expand`, which serve both forms and tensors.

use super::{polynomials, tensor_rank, tensors, waring};
use crate::control::{Result, ensure, error};
use crate::eval::{Builtin, Call, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "decompose(X, rank = none, method = \"auto\", within = \"complex\", timeout = none, shard = none, checkpoint = none, start = none)",
        summary: "Writes X as a sum of simple terms, or proves that this cannot be done.\n\n\
            A form, which is a polynomial whose terms all have the same degree, is written as \
            a sum of powers of linearly independent linear forms. A matrix or tensor is \
            written as a sum of outer products. For these, `rank = R` asks whether R terms are \
            enough, and without it alg looks for the smallest R.\n\n\
            `within` says where the numbers in the terms may lie: \"complex\", \"real\", or \
            \"base\" for the input's own field. The default is \"complex\" for a form and \
            \"base\" for a tensor. The `timeout` is in seconds.\n\n\
            For a tensor, the `method` is \"auto\", \"casework\", \"search\", \"table\", \
            \"sat\" or \"flip\". `shard = [i, n]` runs only part i of a search that is split into n \
            parts. `checkpoint` names a file in which the search keeps its progress, and \
            `start` gives terms to start from.",
        examples: &[
            "vars x, y\ndecompose(2*x^3 + 12*x*y^2)",
            "import tensors\ndecompose(polymul(2, 2) over GF(2)).rank",
        ],
        run: decompose,
    },
    Builtin {
        signature: "expand(terms)",
        summary: "Adds up a list of terms. Each term is a list of vectors, and stands for \
            their outer product. Given a result of `decompose`, it rebuilds the input from the \
            terms. Given a black box, it returns the polynomial that the black box computes.",
        examples: &[
            "expand([[[1, 0], [1, 2]], [[0, 1], [3, 4]]])",
            "expand(blackbox(a, b) degree 2 { (a + b) * (a - b) })",
        ],
        run: expand,
    },
];

fn decompose(call: &Call) -> Result<Value> {
    let refuse = |names: &[&str], subject: &str| {
        names.iter().try_for_each(|name| {
            ensure!(!call.has(name), "`{name}` does not apply to {subject}");
            Ok(())
        })
    };
    match call.value("X") {
        Value::Tensor(_) => tensor_rank::decompose(call),
        form if matches!(form, Value::BlackBox(_)) || form.as_polynomial().is_some() => {
            refuse(&["rank", "shard", "checkpoint", "start"], "a form")?;
            call.choice("method", &[("auto", ())])?;
            waring::decompose(call)
        }
        Value::List(items) if items.first().is_some_and(|item| item.shape().is_some()) => Err(
            error!("`decompose` takes a form, a matrix or a tensor, not a list"; "`tensor(slices)` makes a tensor of a list of matrices"),
        ),
        other => Err(other
            .expected("a form, or a matrix or tensor of scalars")
            .within("argument `X` of `decompose`")),
    }
}

fn expand(call: &Call) -> Result<Value> {
    match call.value("terms") {
        Value::Result(outcome) => waring::expand(call, outcome)
            .or_else(|| tensor_rank::expand(call, outcome))
            .unwrap_or_else(|| Err(error!("this result is not a decomposition"))),
        Value::BlackBox(black_box) => {
            black_box.evaluate_flat(&polynomials::box_variables(call, &**black_box)?)
        }
        Value::List(terms) if matches!(terms.first(), Some(Value::Record(_))) => Err(
            error!("the terms alone do not say which variables the form is in"; "expand the result itself, as in expand(r)"),
        ),
        polynomial if polynomial.as_polynomial().is_some() => Ok(polynomial.clone()),
        _ => tensors::sum_of_terms(&call.get::<Vec<&[Value]>>("terms")?),
    }
}
