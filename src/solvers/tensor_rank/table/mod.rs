//! Lower bounds by a table of quotients (Wang, "Automated lower bounds for small matrix
//! multiplication complexity over finite fields").
//!
//! Each orbit of subspaces of the slices gets a bound, from those of its own subspaces. The table
//! is filled in passes, each with more steps than the last, so there is always a best bound so far.
//! Within a pass, each dimension gets the same steps and shares them among its open entries.

mod cover;
mod entry;
mod group;
mod orbits;
mod profiles;
mod symmetries;

use std::collections::{BTreeSet, HashMap};

use super::flip::SmallScheme;
use crate::algebra::Tensor;
use crate::algebra::small::{SmallField, subspace_count};
use crate::certificate::tensor_rank::View;
use crate::certificate::tensor_rank::table::{Lemma, Numbers, Proof, RankOne, SliceSpace, Table};
use crate::control::{Monitor, Result, threads};
use entry::Entry;
use orbits::{Orbits, STEPS_OF_SUBSPACE};

/// The least steps in the first pass: of a dimension, and of one entry.
const FIRST_STEPS: u64 = 1 << 22;
const LEAST_STEPS: u64 = 1 << 18;
/// The most subspaces in the flat array.
const MOST_SUBSPACES: usize = 1 << 24;
/// What the search for symmetries may take.
const STEPS_FOR_SYMMETRIES: u64 = 1 << 29;

/// What a checkpoint keeps of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progress {
    pub table: Table,
    pub turns: u64,
}

impl Progress {
    /// Only the symmetries of a view.
    pub fn begin(tensor: &Tensor, view: &View) -> Result<Self> {
        let symmetries = symmetries::find(tensor, view, STEPS_FOR_SYMMETRIES)?;
        let lemmas = Vec::new();
        Ok(Self {
            table: Table { symmetries, lemmas },
            turns: 0,
        })
    }

    /// The least steps that give any bound, for a table with these [`setup_steps`]. Without
    /// symmetries, each subspace is an entry of its own.
    pub fn least_steps(&self, setup: u64) -> u64 {
        match self.table.symmetries.is_empty() {
            true => setup / STEPS_OF_SUBSPACE * LEAST_STEPS,
            false => setup,
        }
    }
}

pub struct Builder {
    space: SliceSpace,
    orbits: Orbits,
    /// By dimension, and then by orbit.
    entries: Vec<Vec<Entry>>,
    /// Every lemma that was proved, and how many dimensions were gone through over all passes.
    pub progress: Progress,
    /// The lemma for the goal, if it holds only for the shard.
    partial: Option<Lemma>,
    /// A decomposition of the slices, or no terms if none is known.
    pub scheme: SmallScheme,
    /// The best terms that the table has found for all the slices.
    pub found: Option<Vec<RankOne>>,
    /// No bound needs to be higher.
    pub goal: usize,
    shard: [u64; 2],
    /// Leaves out the methods that would settle small entries before their profiles are tried.
    #[cfg(test)]
    pub only_profiles: bool,
}

/// About how many steps it takes to list the orbits, if a table of this shape fits in memory.
pub fn setup_steps(field: &SmallField, shape: [usize; 3]) -> Option<u64> {
    let counts = (0..shape[0]).map(|dimension| subspace_count(field, shape[0], dimension));
    let count = SliceSpace::fits(field, shape).then(|| counts.fold(0, usize::saturating_add))?;
    (count <= MOST_SUBSPACES).then(|| count as u64 * STEPS_OF_SUBSPACE)
}

impl Builder {
    /// Lists the orbits of a view that has [`setup_steps`], and takes up its progress.
    pub fn new(
        tensor: &Tensor,
        view: &View,
        progress: Progress,
        goal: usize,
        shard: [u64; 2],
        monitor: &Monitor,
    ) -> Result<Self> {
        if !progress.table.lemmas.is_empty() {
            let outcome = progress.table.check(tensor, view, 0, [0, 1], monitor);
            outcome.map_err(|error| error.within("the checkpoint"))?;
        }
        let space = SliceSpace::new(tensor, view, &progress.table.symmetries)?;
        let orbits = Orbits::new(&space, monitor)?;
        let entries = |dimension| vec![Entry::UNKNOWN; orbits.representatives(dimension).len()];
        let mut builder = Self {
            entries: (0..=space.slices.len()).map(entries).collect(),
            space,
            orbits,
            progress,
            partial: None,
            scheme: Vec::new(),
            found: None,
            goal,
            shard,
            #[cfg(test)]
            only_profiles: false,
        };
        if !builder.progress.table.lemmas.is_empty() {
            builder.enter_lemmas();
            // A pass without steps hands the bounds on to the larger spaces.
            (1..=builder.dimension())
                .try_for_each(|dimension| builder.improve(dimension, 0, monitor))?;
        }
        Ok(builder)
    }

    fn dimension(&self) -> usize {
        self.space.slices.len()
    }

    /// Only the profiles for the goal are dealt to shards, and only those of all the slices.
    fn shard_for(&self, dimension: usize, bound: usize) -> [u64; 2] {
        if (dimension, bound) == (self.dimension(), self.goal) {
            self.shard
        } else {
            [0, 1]
        }
    }

    /// Enters the lemmas of a checkpoint that are about representatives of orbits.
    fn enter_lemmas(&mut self) {
        let places = (1..=self.dimension()).flat_map(|dimension| {
            let bases = self.orbits.representatives(dimension).iter().enumerate();
            bases.map(|(orbit, basis)| (entry::codes(&self.space, basis), orbit))
        });
        let places: HashMap<_, _> = places.collect();
        for (number, lemma) in self.progress.table.lemmas.iter().enumerate() {
            if let Some(&orbit) = places.get(&lemma.basis) {
                let entry = &mut self.entries[lemma.basis.len()][orbit];
                (entry.lower, entry.lemma) = (lemma.bound, Some(number));
            }
        }
    }

    /// Whether further turns could still raise the bound.
    pub fn is_open(&self) -> bool {
        self.bound() < self.goal && self.entries[self.dimension()][0].is_open(self.goal)
    }

    /// The pass and the dimension of the next turn, both counted from 1.
    pub fn position(&self) -> (u64, usize) {
        let (turns, dimensions) = (self.progress.turns, self.dimension() as u64);
        (
            (turns / dimensions).saturating_add(1),
            (turns % dimensions) as usize + 1,
        )
    }

    /// The steps that each dimension gets in the pass of the next turn.
    fn steps_of_turn(&self) -> u64 {
        let widest = self.entries.iter().map(Vec::len).max().unwrap_or(0) as u64;
        let growth = 4u64.pow((self.position().0 - 1).min(20) as u32);
        FIRST_STEPS.max(widest * LEAST_STEPS).saturating_mul(growth)
    }

    /// About how many steps the table will have taken by the end of this pass.
    pub fn steps_with_pass(&self) -> u64 {
        self.steps_of_turn().saturating_mul(self.dimension() as u64)
    }

    /// Works on the entries of the next dimension. What it gains is kept even if it is stopped.
    pub fn take_turn(&mut self, monitor: &Monitor) -> Result<()> {
        let (_, dimension) = self.position();
        let open = self.entries[dimension]
            .iter()
            .filter(|entry| entry.is_open(self.goal));
        self.improve(
            dimension,
            self.steps_of_turn() / open.count().max(1) as u64,
            monitor,
        )?;
        self.progress.turns = self
            .progress
            .turns
            .saturating_add(u64::from(self.partial.is_none()));
        Ok(())
    }

    fn improve(&mut self, dimension: usize, steps: u64, monitor: &Monitor) -> Result<()> {
        let (bases, entries) = (
            self.orbits.representatives(dimension),
            &self.entries[dimension],
        );
        let gains = threads::map(bases.iter().zip(entries), |(basis, entry)| {
            monitor.check()?;
            entry::improve(self, basis, entry, steps, monitor)
        });
        for (orbit, gain) in gains.into_iter().enumerate() {
            let Ok(mut gain) = gain else { continue };
            for lemma in gain.lemmas {
                let is_divided = self.shard_for(dimension, lemma.bound)[1] > 1;
                if is_divided && matches!(lemma.proof, Proof::Profiles { .. }) {
                    self.partial = Some(lemma);
                } else {
                    gain.entry.lemma = Some(self.progress.table.lemmas.len());
                    self.progress.table.lemmas.push(lemma);
                }
            }
            if dimension == self.dimension() && gain.terms.is_some() {
                self.found = gain.terms;
            }
            self.entries[dimension][orbit] = gain.entry;
        }
        monitor.check()
    }

    /// The first lemma with the highest bound.
    fn best(&self) -> Option<&Lemma> {
        self.progress
            .table
            .lemmas
            .iter()
            .rev()
            .max_by_key(|lemma| lemma.bound)
    }

    pub fn bound(&self) -> usize {
        self.best().map_or(0, |lemma| lemma.bound)
    }

    /// The proof of [`Self::bound`].
    pub fn proof(&self) -> Result<Option<Table>> {
        self.best().map(|last| self.leading_to(last)).transpose()
    }

    /// The proof that the shard has no decomposition with fewer terms than the goal.
    pub fn proof_for_shard(&self) -> Result<Option<Table>> {
        self.partial
            .as_ref()
            .map(|last| self.leading_to(last))
            .transpose()
    }

    /// A lemma, after those that it rests on.
    fn leading_to(&self, last: &Lemma) -> Result<Table> {
        let Table { symmetries, lemmas } = &self.progress.table;
        let (mut needed, mut waiting) = (BTreeSet::new(), vec![last]);
        while let Some(lemma) = waiting.pop() {
            let cited = citations(lemma, lemmas.len())?.into_iter();
            waiting.extend(
                cited
                    .filter(|(number, _)| needed.insert(*number))
                    .map(|(number, _)| &lemmas[number]),
            );
        }
        let places: HashMap<usize, usize> = needed.iter().copied().zip(0..).collect();
        let renumbered = |lemma: &Lemma| {
            let mut copy = lemma.clone();
            if let Proof::Profiles {
                citations: renumbered,
                ..
            } = &mut copy.proof
            {
                *renumbered = Numbers::default();
                for (number, word) in citations(lemma, lemmas.len())? {
                    renumbered.push(places[&number]);
                    renumbered.push_list(&word);
                }
            }
            Ok(copy)
        };
        let kept = needed.iter().map(|&number| &lemmas[number]).chain([last]);
        Ok(Table {
            symmetries: symmetries.clone(),
            lemmas: kept.map(renumbered).collect::<Result<_>>()?,
        })
    }
}

/// Those of so many lemmas that a lemma cites, each with its word.
fn citations(lemma: &Lemma, count: usize) -> Result<Vec<(usize, Vec<usize>)>> {
    let mut cited = Vec::new();
    if let Proof::Profiles { citations, .. } = &lemma.proof {
        let mut reader = citations.reader();
        while !reader.is_finished() {
            cited.push((
                reader.index(count, "earlier lemma")?,
                reader.word(usize::MAX)?,
            ));
        }
    }
    Ok(cited)
}
