//! One attempt to raise the bound of one orbit.

use super::Builder;
use super::group::Group;
use super::profiles::{Problem, Stop};
use crate::algebra::small::{Basis, Echelon, Points, subspace_count};
use crate::certificate::tensor_rank::can_replay;
use crate::certificate::tensor_rank::table::{
    Completer, Constraint, Lemma, MOST_TERMS, Numbers, Proof, Quotient, RankOne, SliceSpace,
    most_removed, removal_proves,
};
use crate::control::{Meter, Monitor, Result};
use crate::solvers::tensor_rank::flip::{self, SmallScheme};
use crate::solvers::tensor_rank::search::{self, Assignment, End};

/// About how many steps a flip takes, and listing a constraint.
const STEPS_OF_FLIP: u64 = 40;
const STEPS_OF_CONSTRAINT: usize = 64;
const MOST_CONSTRAINTS: usize = 1 << 21;
/// The most entries in the permutations of a group.
const MOST_IMAGES: u64 = 1 << 24;

/// What is known about the rank of the spaces in one orbit.
#[derive(Clone)]
pub struct Entry {
    pub lower: usize,
    /// The lemma for `lower`, unless a subspace has as high a bound.
    pub lemma: Option<usize>,
    pub upper: usize,
    /// Whether the substitution method has given all it can.
    pub is_beyond_removal: bool,
}

impl Entry {
    pub const UNKNOWN: Self = Self {
        lower: 0,
        lemma: None,
        upper: usize::MAX,
        is_beyond_removal: false,
    };

    /// Whether its bound may still rise, and is below the goal.
    pub fn is_open(&self, goal: usize) -> bool {
        self.lower < self.upper.min(goal).min(MOST_TERMS)
    }
}

/// The codes of the combinations in a basis.
pub fn codes(space: &SliceSpace, basis: &Basis) -> Vec<usize> {
    let all = &space.geometry(space.slices.len()).directions.vectors;
    basis
        .iter()
        .map(|&row| space.field.code(&all[usize::from(row)]))
        .collect()
}

/// What an attempt has found.
pub struct Gain {
    pub entry: Entry,
    /// With rising bounds.
    pub lemmas: Vec<Lemma>,
    /// Terms whose count is `entry.upper`, if it has fallen.
    pub terms: Option<Vec<RankOne>>,
}

pub struct Attempt<'a> {
    table: &'a Builder,
    basis: &'a Basis,
    codes: Vec<usize>,
    quotient: &'a Quotient<'a>,
    /// Each direction of the quotient as a direction of all the slices.
    embedding: Vec<u16>,
    gain: Gain,
}

/// Raises the bound of an orbit as far as these steps allow.
pub fn improve(
    table: &Builder,
    basis: &Basis,
    entry: &Entry,
    steps: u64,
    monitor: &Monitor,
) -> Result<Gain> {
    let (field, codes) = (&table.space.field, codes(&table.space, basis));
    let all = &table.space.geometry(table.dimension()).directions;
    let rows = Vec::from_iter(codes.iter().map(|&code| field.decode(code, all.length)));
    let quotient = &Quotient::new(&table.space, &codes)?;
    let embedded = |form: &Vec<u8>| all.number(&field.combine(form, &rows)).unwrap_or(0) as u16;
    let forms = &quotient.geometry.directions.vectors;
    let mut attempt = Attempt {
        table,
        basis,
        codes,
        quotient,
        embedding: forms.iter().map(embedded).collect(),
        gain: Gain {
            entry: entry.clone(),
            lemmas: Vec::new(),
            terms: None,
        },
    };
    attempt.inherit();
    if steps == 0 {
        return Ok(attempt.gain);
    }
    #[cfg(test)]
    if table.only_profiles {
        attempt.refute(&mut Meter::new(monitor, steps));
        return Ok(attempt.gain);
    }
    attempt.flatten();
    attempt.find_terms(&rows, steps / 8, monitor);
    // Running out of steps only ends a part of the attempt.
    _ = attempt.remove(&mut Meter::new(monitor, steps / 4));
    attempt.search(steps / 4, monitor);
    attempt.refute(&mut Meter::new(monitor, steps));
    Ok(attempt.gain)
}

impl Attempt<'_> {
    fn is_open(&self) -> bool {
        self.gain.entry.is_open(self.table.goal)
    }

    fn record(&mut self, bound: usize, proof: Proof) {
        let basis = self.codes.clone();
        self.gain.entry.lower = bound;
        self.gain.lemmas.push(Lemma {
            basis,
            bound,
            proof,
        });
    }

    /// Visits each subspace of a dimension: its forms, the same among all the slices, and its entry.
    fn for_each_subspace(&self, dimension: usize, mut visit: impl FnMut(&[u16], &Basis, &Entry)) {
        let table = self.table;
        self.quotient
            .geometry
            .subspaces()
            .for_each(dimension, |forms| {
                // Both bases are reduced, and so is their product.
                let basis =
                    Basis::from_iter(forms.iter().map(|&form| self.embedding[usize::from(form)]));
                visit(
                    forms,
                    &basis,
                    &table.entries[dimension][table.orbits.orbit(&basis)],
                );
            });
    }

    fn inherit(&mut self) {
        let mut inherited = 0;
        self.for_each_subspace(self.basis.len() - 1, |_, _, entry| {
            inherited = inherited.max(entry.lower)
        });
        let entry = &mut self.gain.entry;
        if inherited >= entry.lower {
            (entry.lower, entry.lemma) = (inherited, None);
        }
    }

    fn flatten(&mut self) {
        for axis in [1, 2] {
            if self.is_open() && self.gain.entry.lower < self.table.space.shape[2 - axis] {
                let rank = Echelon::of(self.quotient.field(), &self.quotient.layers(axis).concat())
                    .dimension();
                if rank > self.gain.entry.lower {
                    self.record(
                        rank,
                        Proof::Removal {
                            axis,
                            removed: Vec::new(),
                        },
                    );
                }
            }
        }
    }

    /// Most steps would otherwise be lost on entries that are exact already.
    fn find_terms(&mut self, rows: &[Vec<u8>], steps: u64, monitor: &Monitor) {
        let (field, [height, width]) = (self.quotient.field(), self.table.space.shape);
        let project = |[a, b, c]: &[Vec<u8>; 3]| [field.apply(rows, a), b.clone(), c.clone()];
        let projected = self.table.scheme.iter().map(project);
        let mut scheme: SmallScheme = projected
            .filter(|[a, ..]| a.iter().any(|&e| e != 0))
            .collect();
        let (order, moves) = (field.order() as u64, steps / STEPS_OF_FLIP / flip::WALKERS);
        if scheme.is_empty() || !self.is_open() {
            return;
        }
        if order <= 3 && moves >= 256 && flip::fits(order, height.max(width), scheme.len()) {
            let mut walkers = flip::prepare(order, [rows.len(), height, width], &scheme, steps);
            for _ in 0..moves.div_ceil(1 << 16) {
                if walkers.shortest_len() > self.gain.entry.lower && !monitor.should_stop() {
                    walkers.advance(moves.min(1 << 16), self.gain.entry.lower);
                }
            }
            scheme = walkers.shortest();
        }
        self.offer(scheme.into_iter().map(|[_, b, c]| [b, c]).collect());
    }

    fn offer(&mut self, terms: Vec<RankOne>) {
        if terms.len() < self.gain.entry.upper {
            self.gain.entry.upper = terms.len();
            self.gain.terms = Some(terms);
        }
    }

    /// Removes the combinations of layers that have rank one, as that loses nothing.
    fn remove(&mut self, meter: &mut Meter) -> Result<()> {
        if !self.is_open() || self.gain.entry.is_beyond_removal {
            return Ok(());
        }
        for axis in [1, 2] {
            let removed = self.layers_of_rank_one(axis, meter)?;
            let most = removed.len() + self.table.space.shape[2 - axis];
            while self.is_open()
                && !removed.is_empty()
                && self.gain.entry.lower < most
                && removal_proves(
                    self.quotient,
                    axis,
                    &removed,
                    self.gain.entry.lower + 1,
                    meter,
                )?
            {
                let removed = removed.clone();
                self.record(self.gain.entry.lower + 1, Proof::Removal { axis, removed });
            }
        }
        self.gain.entry.is_beyond_removal = true;
        Ok(())
    }

    /// Weights of as many independent layers of rank one as there are. Such a layer is a·bᵀ for a
    /// point a, and is found among those whose rows vanish wherever a does.
    fn layers_of_rank_one(&self, axis: usize, meter: &mut Meter) -> Result<Vec<Vec<u8>>> {
        let (field, layers) = (self.quotient.field(), self.quotient.layers(axis));
        let flat = Vec::from_iter(layers.iter().map(|layer| layer.concat()));
        let (mut span, mut removed) = (Echelon::of(field, &[]), Vec::new());
        for point in &self.quotient.geometry.directions.vectors {
            meter.spend(layers.len() * (256 + layers.len() * 16 + 8 * flat[0].len()))?;
            let lead = point.iter().position(|&entry| entry != 0).unwrap_or(0);
            let defect = |(layer, entries): (&Vec<Vec<u8>>, &Vec<u8>)| {
                let mut defect = field.outer(point, &layer[lead]);
                field.add_scaled(&mut defect, field.neg(1), entries);
                defect
            };
            let relations = field.relations(&Vec::from_iter(layers.iter().zip(&flat).map(defect)));
            removed.extend(
                relations
                    .into_iter()
                    .filter(|weights| span.insert(&field.combine(weights, &flat))),
            );
        }
        removed.truncate(most_removed(field));
        Ok(removed)
    }

    /// The exact search, which is the fastest where the rank is hardly more than a flattening's.
    fn search(&mut self, steps: u64, monitor: &Monitor) {
        let (field, (axis, layers)) = (self.quotient.field(), self.quotient.longest_layers());
        let shape @ [count, rows, columns] = [layers.len(), self.basis.len(), layers[0][0].len()];
        let point_count = field
            .direction_count(rows)
            .saturating_mul(field.direction_count(columns));
        let (work, layers) = (
            steps / 2 / search::cost_of_point(field),
            Vec::from_iter(layers.iter().map(|layer| layer.concat())),
        );
        while self.is_open() {
            let rank = self.gain.entry.lower;
            // Each level but the last goes through most points, and symmetries save about one level.
            let least_work = (point_count as u64)
                .saturating_pow((rank - count).saturating_sub(2) as u32)
                .max(512 * point_count as u64);
            if rank >= rows * columns
                || !can_replay(field, shape, rank)
                || least_work / 64 > work
                || 512 * point_count as u64 > work
            {
                return;
            }
            let points = Points::new(field, rows, columns);
            let mut tree = search::prepare(&points, &layers, rank);
            let (mut end, mut symmetries) = (tree.dive(work / 64), Vec::new());
            if end == End::Stopped {
                symmetries = tree.find_symmetries(&points, &layers, work / 8);
                if tree.estimate() <= work {
                    let proceed = &|_| !monitor.should_stop();
                    end = tree
                        .run(&Assignment {
                            shard: [0, 1],
                            first_task: 0,
                            proceed,
                        })
                        .0;
                }
            }
            match end {
                End::Exhausted => self.record(rank + 1, Proof::Search { axis, symmetries }),
                End::Solved(solution) => {
                    let across = points.sides[1].count();
                    let factors =
                        |point: u32| (point as usize / across, points.factors(point)[1].to_vec());
                    let terms = Completer::new(self.quotient)
                        .terms(solution.into_iter().map(factors).collect());
                    return terms.into_iter().for_each(|terms| self.offer(terms));
                }
                End::Stopped => return,
            }
        }
    }

    /// The constraints that no larger one implies, as far as there are steps to list them. Each
    /// comes with its subspace.
    fn constraints(&self, steps: u64) -> (Vec<Constraint>, Vec<Basis>) {
        let length = self.basis.len();
        let count = |dimension| subspace_count(self.quotient.field(), length, dimension);
        let most = (steps / 8 / STEPS_OF_CONSTRAINT as u64).min(MOST_CONSTRAINTS as u64) as usize;
        let (mut constraints, mut subspaces) = (Vec::new(), Vec::new());
        for dimension in (1..length).filter(|&dimension| count(dimension) <= most.max(count(1))) {
            self.for_each_subspace(dimension, |forms, basis, entry| {
                if entry.lemma.is_some() {
                    let points = self.quotient.geometry.common_zeros(forms);
                    constraints.push(Constraint {
                        points,
                        bound: entry.lower,
                    });
                    subspaces.push(basis.clone());
                }
            });
        }
        (constraints, subspaces)
    }

    fn refute(&mut self, meter: &mut Meter) {
        if !self.is_open() {
            return;
        }
        let (table, quotient) = (self.table, self.quotient);
        let (constraints, subspaces) = self.constraints(meter.left());
        let members = (meter.left() / 256).min(MOST_IMAGES) as usize / quotient.point_count();
        let group = Group::new(&table.orbits, self.basis, quotient, members);
        let completer = Completer::new(quotient);
        while self.is_open() {
            let terms = self.gain.entry.lower;
            let problem = Problem {
                quotient,
                constraints: &constraints,
                group: &group,
                completer: &completer,
                terms,
                shard: table.shard_for(self.basis.len(), terms + 1),
            };
            let (steps, cited) = match problem.refute(meter) {
                Ok(proof) => proof,
                Err(Stop::Found(pairs)) => return self.offer(pairs),
                Err(Stop::OutOfSteps) => return,
            };
            let mut citations = Numbers::default();
            for basis in cited.into_iter().map(|number| &subspaces[number]) {
                let entry = &table.entries[basis.len()][table.orbits.orbit(basis)];
                citations.push(entry.lemma.unwrap_or(0));
                citations.push_list(&table.orbits.word(basis));
            }
            let stabiliser = group.words.clone();
            self.record(
                terms + 1,
                Proof::Profiles {
                    citations,
                    stabiliser,
                    steps,
                },
            );
        }
    }
}
