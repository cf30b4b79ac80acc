//! Checks a table of lower bounds (Wang, "Automated lower bounds for small matrix multiplication
//! complexity over finite fields").
//!
//! Each lemma bounds the rank of a subspace of the slices: of the tensor modulo a subspace of its
//! first axis. It may cite earlier lemmas about smaller spaces, moved by symmetries. It spells
//! out each move, so the checker lists no orbits, and a lemma that is missing only cannot be cited.

mod completion;
mod ledger;
mod numbers;
mod point_set;
mod profiles;
mod quotient;
mod removal;
mod second_factors;
mod slice_space;
mod stabiliser;

pub use completion::{Completer, RankOne};
pub use ledger::{Constraint, Ledger};
pub use numbers::Numbers;
pub use point_set::PointSet;
pub use profiles::Step;
pub use quotient::Quotient;
pub use removal::{most_removed, removal_proves};
pub use slice_space::{Geometry, SliceSpace};

use super::{Symmetry, View, replay};
use crate::algebra::Tensor;
use crate::control::{Meter, Monitor, Result, bail, ensure, threads};

/// The highest bound of a lemma.
pub const MOST_TERMS: usize = 255;

/// Lemmas about the slices of a view. The last one gives the bound.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table {
    pub symmetries: Vec<Symmetry>,
    pub lemmas: Vec<Lemma>,
}

/// Some combinations of the slices lie in no span of fewer than `bound` matrices of rank one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    /// The codes of their lists of weights.
    pub basis: Vec<usize>,
    pub bound: usize,
    pub proof: Proof,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Proof {
    /// The substitution method on the rows (axis 1) or the columns (axis 2). With nothing removed,
    /// it is a flattening.
    Removal { axis: usize, removed: Vec<Vec<u8>> },
    /// The exact search, on the independent layers along an axis.
    Search {
        axis: usize,
        symmetries: Vec<Symmetry>,
    },
    /// No list of first factors can be completed.
    Profiles {
        /// For each subspace that the steps use, a lemma and the word that moves it there.
        citations: Numbers,
        /// Words in the table's symmetries that keep this lemma's space.
        stabiliser: Numbers,
        steps: Numbers,
    },
}

/// Checks that the rank is at least `bound`, by one table for each shard.
pub(super) fn check_all(
    tables: &[Table],
    tensor: &Tensor,
    view: &View,
    bound: usize,
    monitor: &Monitor,
) -> Result<()> {
    ensure!(!tables.is_empty(), "the proof has no table");
    let count = tables.len() as u64;
    (0..)
        .zip(tables)
        .try_for_each(|(number, table)| table.check(tensor, view, bound, [number, count], monitor))
}

impl Table {
    /// Checks that no decomposition with fewer than `bound` terms belongs to the shard.
    pub(crate) fn check(
        &self,
        tensor: &Tensor,
        view: &View,
        bound: usize,
        shard: [u64; 2],
        monitor: &Monitor,
    ) -> Result<()> {
        let space = SliceSpace::new(tensor, view, &self.symmetries)?;
        let Some(last) = self.lemmas.last() else {
            bail!("a table needs a lemma")
        };
        ensure!(
            last.bound >= bound,
            "the last lemma has the bound {}, not {bound}",
            last.bound
        );
        ensure!(
            shard[0] < shard[1],
            "the number of a shard must be below their count"
        );
        // Only then do all shards divide the same decompositions in the same way.
        ensure!(
            shard[1] == 1 || last.bound == bound && last.basis.len() == space.slices.len(),
            "the last lemma of a shard must be about all the slices, with the bound {bound}"
        );
        let count = self.lemmas.len();
        let outcomes = threads::map(0..count, |number| {
            monitor.check()?;
            monitor.report(|| format!("checking lemma {number} of {count}"));
            let shard = if number + 1 == count { shard } else { [0, 1] };
            let meter = &mut Meter::new(monitor, u64::MAX);
            self.check_lemma(&space, number, shard, meter)
        });
        (outcomes.into_iter().enumerate()).try_for_each(|(number, outcome)| {
            outcome.map_err(|error| error.within(format!("lemma {number}")))
        })
    }

    fn check_lemma(
        &self,
        space: &SliceSpace,
        number: usize,
        shard: [u64; 2],
        meter: &mut Meter,
    ) -> Result<()> {
        let (lemma, earlier) = (&self.lemmas[number], &self.lemmas[..number]);
        ensure!(
            (1..=MOST_TERMS).contains(&lemma.bound),
            "its bound must be from 1 to {MOST_TERMS}"
        );
        let quotient = Quotient::new(space, &lemma.basis)?;
        meter.spend(quotient.setup_steps())?;
        match &lemma.proof {
            Proof::Removal { axis, removed } => {
                let holds = removal_proves(&quotient, *axis, removed, lemma.bound, meter)?;
                ensure!(holds, "the substitution leaves too few dimensions");
                Ok(())
            }
            Proof::Search { axis, symmetries } => {
                ensure!(matches!(axis, 1 | 2), "its axis must be 1 or 2");
                let layers = quotient.concise_layers(*axis);
                let shape = [lemma.basis.len(), layers[0][0].len()];
                let layers = Vec::from_iter(layers.iter().map(|layer| layer.concat()));
                replay::check_slices(
                    &space.field,
                    &layers,
                    shape,
                    symmetries,
                    lemma.bound - 1,
                    [0, 1],
                    meter,
                )
            }
            Proof::Profiles {
                citations,
                stabiliser,
                steps,
            } => profiles::Replay::new(&quotient, earlier, citations, stabiliser, meter)?.check(
                steps,
                lemma.bound - 1,
                shard,
                meter,
            ),
        }
    }
}
