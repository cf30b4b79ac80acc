//! Bounds on the rank of a tensor: terms for the upper one, and an argument for the lower one.
//!
//! Every answer is a pair of bounds. Its status is not stored but follows from them, so a checker
//! that accepts both bounds has checked the answer.

mod algebra;
mod basis;
mod family;
mod fields;
mod forced;
mod formula;
mod koszul;
mod lower_bound;
mod pencil;
mod rank_one;
mod refutation;
mod replay;
mod slice_ranks;
mod substitution;
mod symmetry;
pub(crate) mod table;
mod terms;
mod uniqueness;
mod view;

use std::borrow::Cow;
use std::rc::Rc;

pub(crate) use algebra::missing_factors;
pub use algebra::{AlgebraWitness, Subfield};
pub(crate) use basis::{Basis, direction_count, directions};
pub use family::Family;
pub(crate) use family::{coefficient_rows, trace_form};
pub(crate) use fields::{of_proof, of_table};
pub(crate) use forced::{Factors, Flattening};
pub(crate) use formula::Formula;
pub(crate) use koszul::{koszul_matrix, koszul_sizes};
pub use lower_bound::{Argument, LowerBound};
pub(crate) use lower_bound::{MOST_COMPLETIONS, completions};
pub(crate) use pencil::{is_free, is_free_modulo_prime};
pub(crate) use rank_one::{index_totals, power};
pub(crate) use refutation::load_formula;
pub(crate) use replay::{can_replay, task_depth};
pub(crate) use slice_ranks::{MOST_SLICES, slice_rank_bound};
pub(crate) use substitution::are_jointly_nilpotent;
pub use symmetry::Symmetry;
pub use terms::Terms;
pub(crate) use terms::check_terms;
pub use uniqueness::Uniqueness;
pub(crate) use uniqueness::{factor, has_few_subsets, has_kruskal_rank};
pub use view::View;
pub(crate) use view::{cell_at, restrict};

use super::inputs::tensor_keys;
pub(crate) use super::waring::Within;
use super::{Certificate, Data, Evidence};
use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, Tensor};
use crate::construction::matmul::Sides;
use crate::control::{Context, Monitor, Result, bail, ensure};

/// What is known about the rank of a tensor. With wildcards, it is the least rank of a completion.
#[derive(Clone, Debug)]
pub struct TensorRank {
    pub(crate) tensor: Rc<Tensor>,
    /// The question is whether this many terms will do; without it, how few will.
    pub(crate) target: Option<usize>,
    /// Where the terms may lie.
    pub(crate) within: Within,
    pub(crate) terms: Option<Terms>,
    /// Further terms, outside the tensor's own field. There are none without `terms`.
    pub(crate) families: Vec<Family>,
    pub(crate) uniqueness: Option<Uniqueness>,
    pub(crate) lower: usize,
    pub(crate) proof: LowerBound,
    pub(crate) part: Option<Part>,
    /// Why the answer is unknown, and what may help. It is no part of the claim, and is not saved.
    pub(crate) note: Option<String>,
}

/// The answer to a question about rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The terms are few enough, or as few as possible.
    Found,
    /// More terms are needed than were allowed.
    Impossible,
    /// The bounds do not decide.
    Unknown,
}

/// One part of the search for the target rank, which held no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// Its number, and the number of parts.
    pub shard: [u64; 2],
    pub view: View,
    pub symmetries: Vec<Symmetry>,
    /// With these, it is a part of the profiles of a table, and not of the plain search.
    pub(crate) lemmas: Option<Vec<table::Lemma>>,
}

impl Part {
    pub(crate) fn table(&self) -> Option<table::Table> {
        Some(table::Table {
            lemmas: self.lemmas.clone()?,
            symmetries: self.symmetries.clone(),
        })
    }

    fn check(&self, tensor: &Tensor, target: usize, monitor: &Monitor) -> Result<()> {
        let (view, shard) = (&self.view, self.shard);
        match self.table() {
            Some(table) => table.check(tensor, view, target.saturating_add(1), shard, monitor),
            None => replay::check(tensor, view, &self.symmetries, target, shard, monitor),
        }
    }
}

impl TensorRank {
    /// The `kind` of its saved files.
    pub(crate) const KIND: &str = "tensor_rank";

    /// The claim that these terms will do, and no more.
    pub(crate) fn presenting(tensor: Rc<Tensor>, terms: Terms) -> Self {
        Self {
            target: Some(terms.len()),
            within: Within::Base,
            terms: Some(terms),
            families: Vec::new(),
            uniqueness: None,
            lower: 0,
            proof: LowerBound::trivial(tensor.order()),
            part: None,
            note: None,
            tensor,
        }
    }

    /// Whether it only presents terms. A solver always adds a lower bound.
    pub(crate) fn is_presented(&self) -> bool {
        self.lower == 0
    }

    /// What the bounds say about the question.
    pub fn status(&self) -> Status {
        match (&self.terms, self.target) {
            (Some(_), _) if self.upper() <= self.target.unwrap_or(self.lower) => Status::Found,
            (_, Some(target)) if self.lower > target => Status::Impossible,
            _ => Status::Unknown,
        }
    }

    /// The shortest decomposition found: for each term, one vector an axis. There is none to
    /// give if some terms lie outside the tensor's field.
    pub fn terms(&self) -> Option<&Terms> {
        self.terms.as_ref().filter(|_| self.families.is_empty())
    }

    /// The rank is at least this.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// The rank is at most this: the number of terms, or else of fibres along the longest axis.
    pub fn upper(&self) -> usize {
        let longest = self.tensor.shape().iter().copied().max().unwrap_or(1);
        let fibres = self.tensor.entry_count().checked_div(longest).unwrap_or(0);
        let count = |terms: &Terms| terms.len() + Family::count(&self.families);
        self.terms.as_ref().map_or(fibres, count)
    }

    /// The rank, where the bounds meet.
    pub fn rank(&self) -> Option<usize> {
        (self.lower == self.upper()).then_some(self.lower)
    }

    /// Checks everything that needs no replay of a search.
    pub(crate) fn check_witnesses(&self, monitor: &Monitor) -> Result<()> {
        ensure!(self.tensor.order() > 0, "a tensor needs an axis");
        ensure!(
            self.lower <= self.upper(),
            "the lower bound exceeds the upper one"
        );
        ensure!(
            self.within != Within::Real || self.field() == AnyField::QQ,
            "real terms need a tensor over QQ"
        );
        ensure!(
            self.within == Within::Base || self.part.is_none(),
            "a search proves nothing about a larger field"
        );
        if let Some(terms) = &self.terms {
            check_terms(&*self.without_families()?, terms, monitor)?;
        }
        if let Some(uniqueness) = &self.uniqueness {
            let Some(terms) = self.terms().filter(|_| !self.tensor.has_wildcards()) else {
                bail!("uniqueness needs terms over the tensor's field, and every entry")
            };
            uniqueness.check(self.field(), terms)?;
        }
        if self.proof.is_witness() {
            self.proof
                .check(&self.tensor, self.lower, self.within, monitor)?;
        }
        Ok(())
    }

    /// What is left of the tensor for the terms over its own field.
    fn without_families(&self) -> Result<Cow<'_, Tensor>> {
        let (field, mut rest) = (self.field(), Cow::Borrowed(&*self.tensor));
        for family in &self.families {
            family.check(&self.tensor, self.within)?;
            let (sum, rest) = (family.sum(field), rest.to_mut());
            for at in (0..sum.entry_count()).filter(|&at| !self.tensor.is_wildcard(at)) {
                rest.set(at, field.sub(&rest.get(at), &sum.get(at)));
            }
        }
        Ok(rest)
    }

    /// The sum of all terms, if there are any.
    pub(crate) fn expand(&self) -> Option<Result<Tensor>> {
        let (field, shape) = (self.field(), self.tensor.shape().to_vec());
        let own = Tensor::from_terms(field, shape, self.terms.as_ref()?);
        Some((self.families.iter()).fold(own, |sum, family| sum?.plus(1, &family.sum(field))))
    }
}

impl Certificate for TensorRank {
    fn kind(&self) -> &'static str {
        Self::KIND
    }

    fn claim(&self) -> String {
        let (lower, upper) = (self.lower, self.upper());
        let noun = if self.tensor.order() == 2 {
            "matrix"
        } else {
            "tensor"
        };
        let subject = format!(
            "this {} {noun} over {}",
            shape_text(self.tensor.shape()),
            self.field()
        );
        let subject = if self.tensor.has_wildcards() {
            format!("the best completion of {subject}")
        } else {
            subject
        };
        let bounds = match (self.status(), self.target) {
            (Status::Impossible, Some(target)) => {
                format!("rank above {target}: it is at least {lower}")
            }
            _ if lower == upper => format!("rank {lower}"),
            _ => format!("rank at most {upper}, and at least {lower}"),
        };
        let bounds = match self.within {
            Within::Base => bounds,
            within => format!("{bounds} over {}", within.describe(self.field())),
        };
        let bounds = match self.uniqueness {
            Some(_) => format!("{bounds}, and its decomposition is unique"),
            None => bounds,
        };
        match (&self.part, self.target) {
            (
                Some(Part {
                    shard: [part, parts],
                    ..
                }),
                Some(target),
            ) => {
                format!(
                    "shard {part} of {parts} of the search for {target} terms holds no solution, and {subject} has {bounds}"
                )
            }
            _ => format!("{subject} has {bounds}"),
        }
    }

    fn field(&self) -> AnyField {
        self.tensor.field()
    }

    fn evidence(&self) -> Evidence {
        match self.status() {
            Status::Unknown => Evidence::None,
            _ if self.proof.is_witness() => Evidence::Witness,
            _ => Evidence::Exhaustive,
        }
    }

    fn fields(&self) -> Vec<(&'static str, Data)> {
        fields::of_result(self)
    }

    fn unsaved_fields(&self) -> Vec<(&'static str, Data)> {
        let within = ("within", Within::Base.name().into());
        let sides = Sides::of(&self.tensor).map(|sides| Data::list(sides.0));
        vec![
            within,
            ("sides", sides.into()),
            ("unique", Data::None),
            ("uniqueness", Data::None),
        ]
    }

    fn about(&self) -> Result<Data> {
        Ok(Rc::clone(&self.tensor).into())
    }

    fn input(&self) -> Result<Data> {
        let rank = [("rank", self.target.into())];
        Ok(Data::record(
            tensor_keys(&self.tensor).into_iter().chain(rank),
        ))
    }

    fn check(&self, context: &mut Context) -> Result<()> {
        let monitor = &context.monitor;
        self.check_witnesses(monitor)?;
        if !self.proof.is_witness() {
            self.proof
                .check(&self.tensor, self.lower, self.within, monitor)?;
        }
        match (&self.part, self.target) {
            (None, _) => Ok(()),
            (Some(_), None) => bail!("a shard needs a rank to search for"),
            (Some(part), Some(target)) => part.check(&self.tensor, target, monitor),
        }
    }
}
