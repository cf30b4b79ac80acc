//! Tensor rank, after Yang, "Low-rank tensor decomposition over finite fields".
//!
//! A tensor is compressed to its core (Lemma 5). Cheap bounds, direct constructions, flip graph
//! walks and exact methods then narrow the rank of the core from both sides. The paper's own exact
//! methods are the casework for at most four terms (Theorem 1) and rank one with wildcards
//! (Sections 3.1 and 3.2).
//!
//! Each [`technique`] is a file in `terms/`, `bounds/` or `exact/`, and a row of the list in
//! [`schedule`].

mod answer;
mod baseline;
mod border;
mod bounds;
mod casework;
mod checkpoint;
mod compress;
mod conic;
mod cube;
mod exact;
mod flip;
mod interpolation;
mod lift;
mod merge;
mod operators;
mod pencil;
mod quadrics;
mod rank_one;
mod sat;
mod schedule;
mod search;
mod state;
mod sum;
mod table;
mod technique;
mod terms;
#[cfg(test)]
mod tests;
mod uniqueness;
mod wildcards;

use std::rc::Rc;
use std::time::Duration;

pub use border::border_bound;
pub use checkpoint::{Checkpoint, Store};
pub use lift::lift;
pub use merge::merge;
pub(crate) use table::Progress;

use crate::algebra::small::packed;
use crate::algebra::{AnyField, Tensor};
use crate::certificate::tensor_rank::{LowerBound, TensorRank, Terms, Within, check_terms};
use crate::control::{Context, Monitor, Result, bail, ensure};
use sum::Sum;

/// How to look for an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Whatever suits the tensor, cheapest first.
    #[default]
    Auto,
    /// Yang's casework: at most four terms, over a finite field.
    Casework,
    /// Exact search, over a field with at most 256 elements.
    Search,
    /// A SAT solver, over a field with at most 256 elements. It takes wildcards and any order.
    Sat,
    /// Walks in the flip graph, over GF(2) or GF(3). They find terms and refute nothing.
    Flip,
    /// A table of bounds for the quotients of the shortest axis, over a field with at most 256 elements.
    Table,
}

/// What to ask about a tensor. By default: its rank, by any method, in a bounded effort.
#[derive(Clone)]
#[non_exhaustive]
pub struct Question {
    /// Asks only whether this many terms will do.
    pub rank: Option<usize>,
    /// How to look.
    pub method: Method,
    /// Works until this time has passed, however large the question is.
    pub timeout: Option<Duration>,
    /// Runs only part `shard[0]` of `shard[1]` of the search for `rank`. See [`merge`].
    /// For flips, each part is a search of its own, with its own random choices.
    pub shard: Option<[u64; 2]>,
    /// A decomposition to improve on.
    pub start: Option<Terms>,
    /// Where progress is kept, and resumed from.
    pub(crate) checkpoint: Option<std::sync::Arc<dyn Store>>,
    /// Where the terms may lie.
    pub(crate) within: Within,
}

impl Default for Question {
    fn default() -> Self {
        Self {
            rank: None,
            method: Method::Auto,
            timeout: None,
            shard: None,
            start: None,
            checkpoint: None,
            within: Within::Base,
        }
    }
}

/// A lower bound with its proof.
#[derive(Clone)]
struct Bound {
    value: usize,
    proof: LowerBound,
}

/// What an exact method made of "will this many terms do?".
enum Outcome {
    Found(Terms),
    Refuted(LowerBound),
    /// It would take more work than was allowed.
    OutOfReach,
}

/// Decomposes a vector, matrix or tensor into few outer products, and bounds how few are possible.
///
/// When the time runs out, the answer is unknown and keeps the best terms and bounds so far.
pub fn decompose(
    tensor: Rc<Tensor>,
    question: &Question,
    context: &mut Context,
) -> Result<TensorRank> {
    question.check(&tensor)?;
    let mut context = context.fork();
    if let Some(timeout) = question.timeout {
        context = context.with_timeout(timeout);
    }
    let result = answer::answer(tensor, question, &mut context)?;
    checked(result)
}

/// Asks whether `rank` terms will do, or how few will, as one step of other work. The effort is about a second's, and
/// is counted in steps, so that the answer is the same on every machine.
pub fn decide_briefly(
    tensor: Rc<Tensor>,
    rank: impl Into<Option<usize>>,
    context: &mut Context,
) -> Result<TensorRank> {
    let question = Question {
        rank: rank.into(),
        ..Question::default()
    };
    checked(answer::answer_briefly(
        tensor,
        &question,
        &mut context.fork(),
    )?)
}

/// Passes the witnesses through the checker. Searches are replayed only on request.
fn checked(result: TensorRank) -> Result<TensorRank> {
    let outcome = result.check_witnesses(&Monitor::default());
    outcome.map_err(crate::certificate::rejected_own_witness)?;
    Ok(result)
}

impl Question {
    /// Refuses a method that cannot apply.
    fn check(&self, tensor: &Tensor) -> Result<()> {
        let (field, elements) = (tensor.field(), tensor.field().word_order());
        let small = elements.is_some_and(|elements| elements <= 256);
        ensure!(tensor.order() > 0, "a tensor needs an axis");
        ensure!(
            self.within != Within::Real || field == AnyField::QQ,
            "within = \"real\" needs a tensor over QQ, not over {field}";
            "without `within`, the terms lie over {field}"
        );
        ensure!(
            self.within == Within::Base || self.method == Method::Auto && self.shard.is_none(),
            "a search looks only in the tensor's own field, not in {}", self.within.describe(field);
            "leave out `within`, or `method` and `shard`"
        );
        match self.method {
            Method::Casework if field.order().is_none() => {
                bail!("the casework needs a finite field, not {field}"; "leave out `method`")
            }
            Method::Search | Method::Sat | Method::Table if !small => {
                bail!("this method needs a field with at most 256 elements, not {field}"; "leave out `method`")
            }
            Method::Flip if !matches!(elements, Some(2 | 3)) => {
                bail!("flips need GF(2) or GF(3), not {field}"; "search over GF(2), and take the scheme to QQ with `lift`")
            }
            Method::Flip if tensor.has_wildcards() => {
                bail!("flips need every entry, but some are wildcards"; "use method = \"sat\"")
            }
            Method::Table if tensor.has_wildcards() => {
                bail!("a table needs every entry, but some are wildcards"; "use method = \"sat\"")
            }
            Method::Casework | Method::Search | Method::Flip | Method::Table
                if tensor.shape().iter().filter(|&&length| length > 1).count() > 3 =>
            {
                bail!("this method needs a tensor of order 3, not {}", tensor.order(); "use method = \"sat\"")
            }
            _ => {}
        }
        if let Some([part, parts]) = self.shard {
            ensure!(part < parts, "there is no shard {part} of {parts}"; "shards are numbered from 0: shard = [0, 4] is the first of four");
            ensure!(self.rank.is_some() || self.method == Method::Flip, "a shard is part of the search for one rank"; "give it with rank = R");
            ensure!(!matches!(self.method, Method::Casework | Method::Sat), "this method cannot be divided into shards"; "use the method \"search\", \"table\" or \"flip\"");
            ensure!(
                small && tensor.order() <= 3 && !tensor.has_wildcards(),
                "shards need a tensor of order 3 without wildcards, over a field with at most 256 elements"
            );
        }
        match &self.start {
            Some(start) => check_terms(tensor, start, &Monitor::default())
                .map_err(|error| error.within("start")),
            None => Ok(()),
        }
    }
}
