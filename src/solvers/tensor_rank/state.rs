//! The state of one question: the best terms and the best lower bound so far.
//!
//! Every technique only improves this state, so whenever the time runs out there is an answer.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::checkpoint::Journal;
use super::compress::Core;
use super::cube::{Cube, axes_by_length};
use super::schedule::{self, Effort};
use super::technique::Cost;
use super::{Bound, Outcome, Question, Sum, baseline, bounds, table, wildcards};
use crate::algebra::{AnyField, Tensor};
use crate::certificate::tensor_rank::{LowerBound, Part, check_terms};
use crate::control::{Context, Result};

/// Terms with more entries than this, and than twice the tensor, are not written out.
const MOST_TERM_ENTRIES: usize = 1 << 22;

pub struct State<'a> {
    pub tensor: &'a Tensor,
    pub question: &'a Question,
    pub context: &'a mut Context,
    pub journal: &'a Journal,
    pub effort: Effort,
    pub core: Core<'a>,
    /// The indices of a core without wildcards.
    known: OnceCell<Vec<Vec<usize>>>,
    /// Terms of the core.
    pub sum: Option<Sum>,
    pub bound: Bound,
    /// The best bound that has a witness.
    pub witnessed: Bound,
    pub part: Option<Part>,
    /// The activities of the techniques that have done all they can.
    pub finished: Vec<&'static str>,
    /// The estimated work of the searches that were put off, by rank.
    pub estimates: HashMap<usize, u64>,
    /// The table of quotients, between its turns.
    pub table: Option<table::Builder>,
    pub flips: u64,
    pub note: Option<String>,
}

impl<'a> State<'a> {
    /// Compresses the tensor and takes the first bounds, unless a flattening refutes the rank.
    pub fn new(
        tensor: &'a Tensor,
        question: &'a Question,
        context: &'a mut Context,
        journal: &'a Journal,
    ) -> Result<std::result::Result<Self, Bound>> {
        let core = if tensor.has_wildcards() {
            Ok(Core::whole(tensor))
        } else {
            Core::of(tensor, question.rank.unwrap_or(usize::MAX))?
        };
        let core = match core {
            Ok(core) => core,
            Err(bound) => return Ok(Err(bound)),
        };
        let bound = Bound {
            value: 0,
            proof: LowerBound::trivial(tensor.order()),
        };
        let mut state = Self {
            tensor,
            question,
            context,
            journal,
            core,
            effort: Effort::Direct,
            known: OnceCell::new(),
            sum: None,
            witnessed: bound.clone(),
            bound,
            part: None,
            finished: Vec::new(),
            estimates: HashMap::new(),
            table: None,
            flips: 0,
            note: None,
        };
        let resumed = journal.terms(tensor.field());
        if let Some(terms) = &resumed {
            check_terms(&state.core.tensor, terms, &Default::default())
                .map_err(|error| error.within("the checkpoint"))?;
        }
        state.offer_terms(
            question
                .start
                .as_ref()
                .map(|start| state.core.restrict(start)),
        );
        state.offer_terms(resumed);
        let most = MOST_TERM_ENTRIES.max(2 * tensor.entry_count())
            / tensor.shape().iter().sum::<usize>().max(1);
        state.offer_terms(baseline::by_slices(&state.core.tensor, most.max(1)));
        if !tensor.has_wildcards() {
            state.offer_bound(Some(bounds::flattening(&state.core.indices)));
        }
        Ok(Ok(state))
    }

    pub fn field(&self) -> AnyField {
        self.tensor.field()
    }

    pub fn upper(&self) -> usize {
        self.sum.as_ref().map_or(usize::MAX, Sum::count)
    }

    /// So few terms answer the question.
    pub fn goal(&self) -> usize {
        self.question.rank.unwrap_or(self.bound.value)
    }

    pub fn is_settled(&self) -> bool {
        self.upper() <= self.goal() || self.bound.value > self.goal()
    }

    /// The number of axes of the core that are longer than 1.
    pub fn order(&self) -> usize {
        self.core
            .indices
            .iter()
            .filter(|kept| kept.len() > 1)
            .count()
    }

    pub fn longest_axis(&self) -> usize {
        axes_by_length(&self.core.indices)[0]
    }

    pub fn cube(&self, axis: usize) -> Result<Cube> {
        Cube::along(self.tensor, &self.core.indices, axis)
    }

    /// The lengths of the core's three long axes, longest first, if it is known and of order 3.
    pub fn sides(&self) -> Option<[usize; 3]> {
        (self.order() == 3 && !self.tensor.has_wildcards()).then(|| {
            let axes = axes_by_length(&self.core.indices);
            [0, 1, 2].map(|place| self.core.indices[axes[place]].len())
        })
    }

    /// The indices of a core without wildcards: the tensor's own, or that of a known subtensor.
    pub fn known(&self) -> &[Vec<usize>] {
        match self.tensor.has_wildcards() {
            true => (self.known).get_or_init(|| wildcards::known_core(self.tensor)),
            false => &self.core.indices,
        }
    }

    /// How much slower arithmetic is than in a field of words.
    pub fn slowdown(&self) -> usize {
        self.field().word_order().map_or(16, |_| 1)
    }

    /// The cost of some linear algebra on the slices of the known core.
    pub fn cost_of_slices(&self) -> Cost {
        let lengths = || self.known().iter().map(Vec::len);
        Cost::product(lengths().chain([self.slowdown(), 1 << 10])).when(lengths().all(|n| n > 0))
    }

    /// Visits the known core's slices along each of its three longest axes, until it is settled.
    pub fn for_each_cube(
        &mut self,
        mut visit: impl FnMut(&mut Self, &Cube) -> Result<()>,
    ) -> Result<()> {
        for axis in axes_by_length(self.known()).into_iter().take(3) {
            if self.is_settled() {
                break;
            }
            let cube = Cube::along(self.tensor, self.known(), axis)?;
            visit(self, &cube)?;
        }
        Ok(())
    }

    pub fn offer_terms(&mut self, terms: Option<impl Into<Sum>>) {
        let Some(mut sum) = terms.map(Into::into) else {
            return;
        };
        sum.drop_zeros(self.field());
        if sum.count() < self.upper() {
            if sum.families.is_empty() {
                self.journal.record_terms(&sum.terms);
            }
            self.sum = Some(sum);
        }
    }

    pub fn offer_bound(&mut self, bound: Option<Bound>) {
        let Some(bound) = bound.filter(|bound| bound.proof.reaches(self.question.within)) else {
            return;
        };
        if bound.proof.is_witness() && bound.value > self.witnessed.value {
            self.witnessed = bound.clone();
        }
        if (bound.value, bound.proof.is_witness())
            > (self.bound.value, self.bound.proof.is_witness())
        {
            self.bound = bound;
        }
    }

    /// Both bounds, for the line of progress.
    pub fn bounds_text(&self) -> String {
        match self.sum {
            Some(_) => format!("{} ≤ rank ≤ {}", self.bound.value, self.upper()),
            None => format!("{} ≤ rank", self.bound.value),
        }
    }

    pub fn report(&self, activity: &str) {
        self.context
            .monitor
            .report(|| format!("{}: {activity}", self.bounds_text()));
    }

    /// Takes note of an outcome, and tells whether it decided anything.
    pub fn accept(&mut self, rank: usize, outcome: Outcome) -> bool {
        match outcome {
            Outcome::Found(terms) => self.offer_terms(Some(terms)),
            Outcome::Refuted(proof) => self.offer_bound(Some(Bound {
                value: rank + 1,
                proof,
            })),
            Outcome::OutOfReach => {}
        }
        !(self.bound.value..self.upper()).contains(&rank)
    }

    /// Whether the user is prepared for a long wait.
    pub fn is_patient(&self) -> bool {
        self.question.timeout.is_some() || self.question.checkpoint.is_some()
    }

    /// The shortest terms of another tensor that this effort finds, where this one's may lie.
    pub fn terms_of(&mut self, tensor: &Tensor, effort: Effort) -> Result<Option<Sum>> {
        let question = Question {
            within: self.question.within,
            ..Question::default()
        };
        let plan = |state: &mut State| schedule::run(state, effort);
        Ok(self.subquestion(tensor, &question, plan)?.0)
    }

    /// Pursues a question about another tensor within the same budget. Gives the terms that it
    /// finds and its lower bound.
    pub fn subquestion(
        &mut self,
        tensor: &Tensor,
        question: &Question,
        plan: impl FnOnce(&mut State) -> Result<()>,
    ) -> Result<(Option<Sum>, usize)> {
        let (journal, mut context) = (Journal::default(), self.context.fork());
        context.monitor.progress = None;
        match State::new(tensor, question, &mut context, &journal)? {
            Ok(mut state) => {
                plan(&mut state)?;
                Ok((
                    state.sum.take().map(|sum| state.core.expand(sum)),
                    state.bound.value,
                ))
            }
            Err(bound) => Ok((None, bound.value)),
        }
    }
}
