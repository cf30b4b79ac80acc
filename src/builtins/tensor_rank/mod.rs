//! Tensor rank: `decompose` for matrices and tensors, and what is done with its results.

mod checkpoint;
mod dimacs;

use std::rc::Rc;
use std::sync::Arc;

use crate::algebra::{AnyField, Tensor};
use crate::certificate::tensor_rank::{Status, TensorRank, Terms, Within};
use crate::control::{Result, bail, error};
use crate::eval::{Builtin, Call, Outcome, Value, Vector};
use crate::solvers::tensor_rank::{self as solver, Method, Question, Store};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "merge(results)",
        summary: "Combines several results of `decompose` for the same tensor and rank, and \
            keeps the best terms and bounds. If a search was split into shards, they prove \
            \"impossible\" only when every shard is in the list.",
        examples: &[
            "import tensors\nT = matmul(2, 2, 2) over GF(2)\nmerge([decompose(T, rank = 6, shard = [i, 3]) for i in 0..3]).status",
        ],
        run: merge,
    },
    Builtin {
        signature: "lift(result, to = none)",
        summary: "Turns the terms of a result of `decompose` over GF(p) into terms over QQ, by \
            Hensel lifting. If that fails, the status is \"unknown\".\n\n\
            `to` is the tensor over QQ that the new terms must add up to. By default, each \
            entry modulo p is replaced by the integer nearest to zero that it stands for.",
        examples: &["import tensors\nlift(decompose(polymul(2, 2) over GF(2)))"],
        run: |call| {
            let lifted = solver::lift(
                decomposition(call.get("result")?)?,
                call.get("to")?,
                &mut call.context(),
            )?;
            Ok(call.result(lifted))
        },
    },
    Builtin {
        signature: "dimacs(T, rank, path = none)",
        summary: "Writes the question whether T is a sum of `rank` outer products as a formula \
            in the DIMACS format, which any SAT solver reads. The formula goes to the file \
            `path`, or is returned as a string if there is no path. The field may have at most \
            256 elements.",
        examples: &["print(dimacs([1;] over GF(2), rank = 1))"],
        run: dimacs::write,
    },
    Builtin {
        signature: "dimacs_terms(T, rank, solution)",
        summary: "Turns a SAT solver's solution of `dimacs(T, rank)` into terms, and checks \
            that they add up to T. The `solution` is the name of a file with the solver's \
            output, or a list of literals.",
        examples: &["dimacs_terms([1, 0;] over GF(2), rank = 1, solution = [1, 2, -3])"],
        run: dimacs::read,
    },
];

const METHODS: [(&str, Method); 6] = [
    ("auto", Method::Auto),
    ("casework", Method::Casework),
    ("search", Method::Search),
    ("table", Method::Table),
    ("sat", Method::Sat),
    ("flip", Method::Flip),
];

pub(super) fn decompose(call: &Call) -> Result<Value> {
    let tensor: Rc<Tensor> = call.get("X")?;
    let shard = match call.get::<Option<Vec<u64>>>("shard")?.as_deref() {
        None => None,
        Some(&[part, parts]) => Some([part, parts]),
        Some(_) => bail!("a shard is a list of two numbers"; "shard = [0, 4] is the first of four"),
    };
    let field = tensor.field();
    let file = |path| Arc::new(checkpoint::File { path, field }) as Arc<dyn Store>;
    let question = Question {
        rank: call.get("rank")?,
        method: call.choice("method", &METHODS)?,
        timeout: call.get("timeout")?,
        shard,
        start: call
            .has("start")
            .then(|| starting_terms(call, tensor.field()))
            .transpose()?,
        checkpoint: call
            .has("checkpoint")
            .then(|| call.path("checkpoint"))
            .transpose()?
            .map(file),
        within: match call.has("within") {
            true => call.choice("within", &Within::CHOICES)?,
            false => Within::Base,
        },
    };
    Ok(call.result(solver::decompose(tensor, &question, &mut call.context())?))
}

/// The terms of a result, or a list of terms, in the tensor's field.
fn starting_terms(call: &Call, field: AnyField) -> Result<Terms> {
    let terms: Vec<Vec<Vector>> = match call.value("start") {
        Value::Result(outcome) => {
            let result = decomposition(outcome)?;
            let terms = result.terms().ok_or_else(|| {
                error!("the result to start from has no terms over its own field")
            })?;
            let vector = |entries: &Vec<_>| Vector {
                field: result.tensor.field(),
                entries: entries.clone(),
            };
            terms
                .iter()
                .map(|term| term.iter().map(vector).collect())
                .collect()
        }
        _ => call.get("start")?,
    };
    terms
        .iter()
        .map(|term| term.iter().map(|vector| vector.over(field)).collect())
        .collect()
}

fn decomposition(outcome: &Outcome) -> Result<&TensorRank> {
    outcome
        .certificate()
        .downcast()
        .ok_or_else(|| error!("expected a result of `decompose` for a matrix or tensor"))
}

fn merge(call: &Call) -> Result<Value> {
    let outcomes: Vec<&Outcome> = call.get("results")?;
    let results: Vec<_> = outcomes
        .iter()
        .map(|outcome| decomposition(outcome))
        .collect::<Result<_>>()?;
    Ok(call.result_from(solver::merge(&results)?, &outcomes))
}

pub(super) fn expand(_: &Call, outcome: &Outcome) -> Option<Result<Value>> {
    let result: &TensorRank = outcome.certificate().downcast()?;
    if result.status() == Status::Impossible {
        return Some(Err(error!("there is no such decomposition to expand")));
    }
    let sum = result.expand();
    Some(sum.map_or_else(
        || Err(error!("this result has no terms to expand")),
        |sum| sum.map(Value::from),
    ))
}
