//! Replays the search for R terms, on one thread and with the fewest rules.
//!
//! R terms exist exactly when the slices lie in a space of dimension R, a solution, that is spanned
//! by rank-one matrices, here called points. Start from the span W of the slices. Points that are
//! proportional modulo W form a class, and its weight is the dimension that it adds to the points
//! inside W. With k dimensions to spare, a solution that holds W is W and (q^k − 1)/(q − 1) classes,
//! whose weights make up what the points inside W lack. So it holds a class of at least the average
//! weight, and trying each such class is enough. A class that was tried is in no solution that
//! holds W, and neither is its image under a symmetry that fixes W.

use std::cmp::Reverse;

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::symmetry::MOST_SYMMETRIES;
use super::{Symmetry, View};
use crate::algebra::Tensor;
use crate::algebra::small::packed::{self, Packing, Span, WideBits, with_packing};
use crate::algebra::small::{Points, SmallField};
use crate::control::{Meter, Monitor, Result, bail, ensure};

/// The most points that are held, over all levels.
const MOST_STORED_POINTS: usize = 1 << 22;

/// The steps that it takes to sort a class into the next level, and to list a point, over GF(2).
const STEPS_OF_CLASS: usize = 24;
const STEPS_OF_POINT: usize = 128;

/// The classes of the points outside W.
struct Classes<V> {
    residues: Vec<V>,
    points: Vec<SmallVec<[u32; 4]>>,
    /// The number of points in each, or 0 for one that is in no solution.
    sizes: Vec<u32>,
}

struct Replay<'a, 'm, P: Packing> {
    packing: P,
    field: &'a SmallField,
    points: Vec<P::Vector>,
    rank: usize,
    /// The branches at this depth are the tasks, which are dealt to the shards in turn.
    task_depth: usize,
    tasks: u64,
    shard: [u64; 2],
    meter: &'a mut Meter<'m>,
    /// Room for [`Self::may_gather`].
    totals: Vec<u32>,
}

/// Whether the search for this rank, on so many independent slices of a shape, fits in memory.
pub fn can_replay(field: &SmallField, [slices, rows, columns]: [usize; 3], rank: usize) -> bool {
    let points = field
        .direction_count(rows)
        .saturating_mul(field.direction_count(columns));
    let most_cells = match field.order() {
        2 => WideBits::CAPACITY,
        _ => packed::capacity(field),
    };
    rows * columns <= most_cells
        && points.saturating_mul(rank.saturating_sub(slices).saturating_add(2))
            <= MOST_STORED_POINTS
}

/// How many levels lie above the tasks of a search with so many dimensions to spare.
pub fn task_depth(spare: usize) -> usize {
    match spare {
        0..3 => 0,
        3..5 => 1,
        _ => 2,
    }
}

/// Checks that one shard of the search for `rank` terms holds no solution.
pub fn check(
    tensor: &Tensor,
    view: &View,
    symmetries: &[Symmetry],
    rank: usize,
    shard: [u64; 2],
    monitor: &Monitor,
) -> Result<()> {
    let Some(field) = &SmallField::of(tensor.field()) else {
        bail!("a search needs a field with at most 256 elements")
    };
    let (slices, [_, rows, columns]) = (view.small_slices(tensor)?, view.shape());
    let meter = &mut Meter::new(monitor, u64::MAX);
    check_slices(
        field,
        &slices,
        [rows, columns],
        symmetries,
        rank,
        shard,
        meter,
    )
}

/// The same for slices of a shape, each given row by row.
pub fn check_slices(
    field: &SmallField,
    slices: &[Vec<u8>],
    [rows, columns]: [usize; 2],
    symmetries: &[Symmetry],
    rank: usize,
    shard: [u64; 2],
    meter: &mut Meter,
) -> Result<()> {
    ensure!(
        shard[0] < shard[1],
        "the number of a shard must be below their count"
    );
    ensure!(
        rank < rows * columns,
        "{rank} terms are enough for slices of this size"
    );
    let small = |dimension| {
        can_replay(field, [dimension, rows, columns], rank) && symmetries.len() <= MOST_SYMMETRIES
    };
    ensure!(small(rank), "the slices are too large for a search");
    let slices = Vec::from_iter(
        field
            .independent(slices)
            .into_iter()
            .map(|at| slices[at].clone()),
    );
    ensure!(small(slices.len()), "the search is too large to replay");
    let points = Points::new(field, rows, columns);
    meter.spend(points.count() * STEPS_OF_POINT)?;
    let mut permutations = Vec::new();
    for symmetry in symmetries {
        symmetry.action(field, [rows, columns], &slices)?;
        meter.spend(4 * points.count())?;
        permutations.push(symmetry.permutation(&points));
    }
    let Some(spare) = rank.checked_sub(slices.len()) else {
        return Ok(());
    };
    macro_rules! replay {
        ($packing:expr) => {
            Replay {
                packing: $packing,
                field,
                points: points.packed($packing),
                rank,
                task_depth: task_depth(spare),
                tasks: 0,
                shard,
                meter,
                totals: Vec::new(),
            }
            .run(&slices, &permutations, spare)
        };
    }
    if rows * columns > packed::capacity(field) {
        return replay!(WideBits);
    }
    with_packing!(field, rows * columns, packing => replay!(packing))
}

impl<P: Packing> Replay<'_, '_, P> {
    fn run(mut self, slices: &[Vec<u8>], permutations: &[Vec<u32>], spare: usize) -> Result<()> {
        let mut span = Span::new(self.packing);
        slices
            .iter()
            .for_each(|slice| _ = span.insert(self.packing.pack(slice)));
        let singles = Classes {
            residues: self.points.clone(),
            points: (0..self.points.len() as u32)
                .map(|point| [point].into_iter().collect())
                .collect(),
            sizes: vec![1; self.points.len()],
        };
        let symmetries = Vec::from_iter(permutations.iter().map(Vec::as_slice));
        self.explore(
            &singles,
            &span,
            Span::new(self.packing),
            &symmetries,
            spare,
            0,
        )
    }

    /// The classes modulo more vectors. The points that those take into W go into `inside`.
    fn merged(
        &self,
        before: &Classes<P::Vector>,
        added: &Span<P>,
        inside: &mut Span<P>,
    ) -> Classes<P::Vector> {
        let (packing, count) = (self.packing, before.residues.len());
        let (mut residues, mut points, mut sizes) = (
            Vec::with_capacity(count),
            Vec::with_capacity(count),
            Vec::with_capacity(count),
        );
        let mut numbers = HashTable::<u32>::with_capacity(count);
        // The table goes by the low bits, and the high ones are those that are well mixed.
        let hash = |residue| packing.hash(residue).rotate_left(24);
        for ((&residue, members), &size) in before
            .residues
            .iter()
            .zip(&before.points)
            .zip(&before.sizes)
        {
            let residue = added.residue(residue);
            if residue == P::Vector::default() {
                members
                    .iter()
                    .for_each(|&point| _ = inside.insert(self.points[point as usize]));
            } else if let Some(&number) =
                numbers.find(hash(residue), |&at| residues[at as usize] == residue)
            {
                let (merged, total): (&mut SmallVec<_>, &mut u32) =
                    (&mut points[number as usize], &mut sizes[number as usize]);
                merged.extend_from_slice(members);
                *total = if size == 0 || *total == 0 {
                    0
                } else {
                    *total + size
                };
            } else {
                numbers.insert_unique(hash(residue), residues.len() as u32, |&at| {
                    hash(residues[at as usize])
                });
                residues.push(residue);
                points.push(SmallVec::from_slice(members));
                sizes.push(size);
            }
        }
        Classes {
            residues,
            points,
            sizes,
        }
    }

    /// Enlarges W by `added`, and fails if a solution holds it.
    fn explore(
        &mut self,
        before: &Classes<P::Vector>,
        added: &Span<P>,
        mut inside: Span<P>,
        symmetries: &[&[u32]],
        spare: usize,
        depth: usize,
    ) -> Result<()> {
        self.meter
            .spend(before.sizes.len() * STEPS_OF_CLASS * P::COST)?;
        let mut classes = self.merged(before, added, &mut inside);
        let lacking = self.rank - inside.dimension();
        ensure!(
            lacking > spare,
            "the search finds that {} terms are enough",
            self.rank
        );
        if spare == 0 {
            return Ok(());
        }
        let average = lacking.div_ceil(self.field.direction_count(spare));
        let mut heavy = Vec::new();
        for (number, members) in classes.points.iter().enumerate() {
            let weight = match classes.sizes[number] as usize {
                size if size < average => continue,
                1 => 1,
                _ => inside.gain(members.iter().map(|&point| self.points[point as usize])),
            };
            if weight >= average {
                heavy.push((Reverse(weight), members.iter().min().copied(), number));
            }
        }
        heavy.sort_unstable();
        let mut class_of = Vec::new();
        if !heavy.is_empty() && !symmetries.is_empty() {
            class_of.resize(self.points.len(), 0);
            for (number, members) in classes.points.iter().enumerate() {
                members
                    .iter()
                    .for_each(|&point| class_of[point as usize] = number);
            }
        }
        let image = |classes: &Classes<_>, number: usize, symmetry: &[u32]| {
            class_of[symmetry[classes.points[number][0] as usize] as usize]
        };
        let mut orbit = Vec::new();
        for (Reverse(weight), _, number) in heavy {
            if classes.sizes[number] == 0 {
                continue;
            }
            // With one dimension left to spare after this, one class must supply all that is lacking.
            if self.is_assigned(depth)
                && (spare != 2 || self.may_gather(&classes, number, lacking - weight)?)
            {
                let fixes = |symmetry: &&[u32]| image(&classes, number, symmetry) == number;
                let fixing = Vec::from_iter(symmetries.iter().copied().filter(fixes));
                let mut added = Span::new(self.packing);
                added.insert(classes.residues[number]);
                self.explore(
                    &classes,
                    &added,
                    inside.clone(),
                    &fixing,
                    spare - 1,
                    depth + 1,
                )?;
            }
            orbit.push(number);
            while let Some(number) = orbit.pop() {
                if std::mem::take(&mut classes.sizes[number]) > 0 {
                    orbit.extend(
                        symmetries
                            .iter()
                            .map(|symmetry| image(&classes, number, symmetry)),
                    );
                }
            }
        }
        Ok(())
    }

    /// False only if adding a class to W leaves no class with so many points. Classes that merge
    /// have the same hash, so it is enough to add up the sizes for each hash.
    fn may_gather(
        &mut self,
        classes: &Classes<P::Vector>,
        added: usize,
        wanted: usize,
    ) -> Result<bool> {
        let (packing, pivot) = (self.packing, classes.residues[added]);
        self.meter.spend(classes.sizes.len() * 2 * P::COST)?;
        let (lead, bits) = (packing.lead(pivot), (8 * classes.sizes.len()).ilog2());
        self.totals.clear();
        self.totals.resize(1 << bits, 0);
        let mut open = classes
            .residues
            .iter()
            .zip(&classes.sizes)
            .filter(|(_, size)| **size > 0);
        Ok(open.any(|(&residue, &size)| {
            let residue = packing.normalise(packing.eliminate(residue, pivot, lead)).0;
            let total = &mut self.totals[(packing.hash(residue) >> (64 - bits)) as usize];
            *total += size;
            *total as usize >= wanted && residue != P::Vector::default() || wanted <= 1
        }))
    }

    fn is_assigned(&mut self, depth: usize) -> bool {
        if depth != self.task_depth {
            return true;
        }
        self.meter.monitor.report(|| {
            format!(
                "replaying the search for {} terms: task {}",
                self.rank, self.tasks
            )
        });
        self.tasks += 1;
        (self.tasks - 1) % self.shard[1] == self.shard[0]
    }
}
