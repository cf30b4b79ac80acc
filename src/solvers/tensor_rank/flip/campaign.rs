//! A long search for a matrix product, made of many short descents.
//!
//! A walk that has settled seldom gains again, so the time goes into new starts. Three approaches
//! supply them, and every result goes to the pools.

use super::descent::{Descent, Pace};
use super::group::{Cyclic, Group, Trivial};
use super::pools::Pools;
use super::product::{Product, resized, sorted};
use super::symmetric::{LONGEST_SIDE, Symmetry};
use super::trials::{self, Trial};
use super::walk::{Term, Walk};
use super::{Flips, SmallScheme, WALKERS, fits, packed, unpacked, with_packing};
use crate::construction::matmul::Sides;
use crate::control::{Random, threads};
use crate::solvers::tensor_rank::packed::{Bits, Packing};

const PLAIN: Pace = Pace {
    plus_interval: 30,
    patience: 2_000,
    enough: 0,
};

/// An orbit is a large step, so a walk needs longer to make use of a plus move.
const SYMMETRIC: Pace = Pace {
    plus_interval: 50_000,
    patience: 1_000,
    enough: 0,
};

/// Square matrices are searched too if this many projections lead from them to the sides asked for.
const MOST_PROJECTIONS: usize = 2;

/// For so many flips, square matrices are mostly grown without a group, unless a group has paid.
const OPENING: u64 = 1 << 31;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Approach {
    /// From nothing, one index at a time (Arai, Ichikawa and Hukushima).
    Growth,
    /// The same under a group, for square matrices.
    Symmetry,
    /// From the pools of the same and of neighbouring sides.
    Neighbours,
}

/// A descent, whatever its packing and its group.
trait Run: Send {
    fn advance(&mut self, steps: u64) -> u64;
    fn is_over(&self) -> bool;
    /// The number of terms in its best scheme, or a little more.
    fn len(&self) -> usize;
    fn scheme(&self) -> Option<Product>;
}

/// A descent with the way to read its terms, and the number of terms that it leaves out.
struct Readable<P: Packing, G: Group<P>, F>(Descent<P, G>, F, usize);

impl<P: Packing, G: Group<P>, F: Fn(&[Term<P>]) -> Product + Send> Run for Readable<P, G, F> {
    fn advance(&mut self, steps: u64) -> u64 {
        self.0.advance(steps)
    }

    fn is_over(&self) -> bool {
        self.0.is_over()
    }

    fn len(&self) -> usize {
        (self.0.best()).map_or(usize::MAX, |best| G::ORDER * best.len() + self.2)
    }

    fn scheme(&self) -> Option<Product> {
        self.0.best().map(&self.1)
    }
}

struct Job {
    approach: Approach,
    sides: Sides,
    /// The number of its trial, if it has a group.
    trial: Option<usize>,
    run: Box<dyn Run>,
}

pub struct Campaign {
    order: u64,
    sides: Sides,
    random: Random,
    pools: Pools,
    trials: Vec<Trial>,
    jobs: Vec<Job>,
    /// The flips that each approach has had.
    spent: [u64; 3],
    start_len: usize,
    record: SmallScheme,
    /// The schemes for its own sides at which descents ended in the last round.
    finished: Vec<SmallScheme>,
}

impl Campaign {
    /// A search that has this scheme to beat, or else the plain one, which must fit a walk.
    pub fn new(order: u64, sides: Sides, start: Option<SmallScheme>, seed: u64) -> Self {
        let start = start.unwrap_or_else(|| Product::plain(sides).terms);
        let [a, b, side] = sorted(sides).0;
        let is_near_square = 2 * side - a - b <= MOST_PROJECTIONS;
        let symmetries = (order == 2 && is_near_square && (2..=LONGEST_SIDE).contains(&side))
            .then(|| Symmetry::all(side));
        let (mut pools, mut random) = (Pools::default(), Random::seeded(seed));
        pools.add(
            Product {
                sides,
                terms: start.clone(),
            },
            &mut random,
        );
        Self {
            order,
            sides,
            random,
            pools,
            trials: symmetries.into_iter().flatten().map(Trial::new).collect(),
            jobs: Vec::new(),
            spent: [0; 3],
            start_len: start.len(),
            record: start,
            finished: Vec::new(),
        }
    }

    /// The schemes for its own sides at which descents ended in the last round.
    pub fn finished(&self) -> &[SmallScheme] {
        &self.finished
    }

    /// The approach that is furthest behind its share of the flips.
    fn next_approach(&self) -> Approach {
        let is_square = self.sides.0.iter().all(|&side| side == self.sides.0[0]);
        let gains = |trial: &Trial| trial.least.is_some_and(|least| least < self.start_len);
        let shares = match () {
            _ if self.trials.is_empty() => [1, 0, 1],
            _ if is_square && self.trials.iter().any(gains) => [1, 6, 1],
            _ if is_square && self.spent.iter().sum::<u64>() < OPENING => [8, 1, 1],
            _ => [1, 1, 1],
        };
        let load = |&approach: &Approach| {
            let running = self.jobs.iter().filter(|job| job.approach == approach);
            let spent = u128::from(self.spent[approach as usize]) + 1;
            (spent * (WALKERS as u128 + running.count() as u128))
                .checked_div(shares[approach as usize])
                .unwrap_or(u128::MAX)
        };
        let all = [Approach::Growth, Approach::Symmetry, Approach::Neighbours];
        all.into_iter().min_by_key(load).unwrap_or(Approach::Growth)
    }

    fn new_job(&mut self, target: usize) -> Job {
        match self.next_approach() {
            Approach::Growth => {
                let start = Product::plain(Sides(self.sides.0.map(|side| side.min(2))));
                self.plain_job(Approach::Growth, &start)
            }
            Approach::Symmetry => self.symmetric_job(target),
            Approach::Neighbours => loop {
                let sides = self.nearby_sides();
                let start = self.pools.start(sides, self.order as u8, &mut self.random);
                let longest = sides.shape().into_iter().max().unwrap_or(0);
                if let Some(start) = start.filter(|it| fits(self.order, longest, it.terms.len())) {
                    break self.plain_job(Approach::Neighbours, &start);
                }
            },
        }
    }

    /// The sides asked for, or as often those with one index more or less.
    fn nearby_sides(&mut self) -> Sides {
        let side = self.random.below(3) as usize;
        let length = self.sides.0[side];
        let lengths = [length, length, length + 1, (length - 1).max(2)];
        resized(self.sides, side, lengths[self.random.below(4) as usize])
    }

    fn plain_job(&mut self, approach: Approach, start: &Product) -> Job {
        let (sides, seed) = (start.sides, self.random.bits(64));
        let is_passing = approach == Approach::Growth && sides != self.sides;
        // Most walks pass on at the usual length. The others may find that less is possible.
        let hurries = is_passing && self.random.below(4) > 0;
        let usual = self.pools.confirmed(sides).filter(|_| hurries);
        let pace = Pace {
            enough: usual.unwrap_or(0),
            ..PLAIN
        };
        let run = with_packing!(self.order, sides.shape(), |packing| {
            let stages = vec![packed(packing, &start.terms)];
            let descent = Descent::new(Walk::new(packing, Trivial, seed), stages, pace);
            let read = move |terms: &[_]| Product {
                sides,
                terms: unpacked(packing, sides.shape(), terms),
            };
            Box::new(Readable(descent, read, 0)) as Box<dyn Run>
        });
        Job {
            approach,
            sides,
            trial: None,
            run,
        }
    }

    fn symmetric_job(&mut self, target: usize) -> Job {
        let sides = Sides([sorted(self.sides).0[2]; 3]);
        let running = Vec::from_iter(self.jobs.iter().filter_map(|job| job.trial));
        let number = trials::next(
            &self.trials,
            (sides == self.sides).then_some(target),
            &running,
        );
        let (symmetry, seed) = (self.trials[number].symmetry.clone(), self.random.bits(64));
        Job {
            approach: Approach::Symmetry,
            sides,
            trial: Some(number),
            run: match symmetry.mirrors {
                true => symmetric_run(Cyclic::<true>, symmetry, seed),
                false => symmetric_run(Cyclic::<false>, symmetry, seed),
            },
        }
    }

    /// Keeps the result of a job, and goes on with it if it is still growing.
    fn finish(&mut self, job: &Job) {
        let Some(scheme) = job.run.scheme() else {
            return;
        };
        if let Some(number) = job.trial {
            self.trials[number].record(scheme.terms.len());
        }
        let short = (0..3).filter(|&side| scheme.sides.0[side] < self.sides.0[side]);
        let shortest = short.min_by_key(|&side| scheme.sides.0[side]);
        if let Some(side) = shortest.filter(|_| job.approach == Approach::Growth) {
            let larger = scheme.joined(&Product::plain(resized(scheme.sides, side, 1)), side);
            let next = self.plain_job(Approach::Growth, &larger);
            self.jobs.push(next);
        }
        if scheme.sides == self.sides {
            self.finished.push(scheme.terms.clone());
        }
        self.pools.add(scheme, &mut self.random);
    }
}

fn symmetric_run(group: impl Group<Bits> + 'static, symmetry: Symmetry, seed: u64) -> Box<dyn Run> {
    let descent = Descent::new(Walk::new(Bits, group, seed), symmetry.stages(), SYMMETRIC);
    let fixed = symmetry.fixed();
    Box::new(Readable(
        descent,
        move |terms: &[_]| symmetry.expand(terms),
        fixed,
    ))
}

impl Flips for Campaign {
    fn advance(&mut self, steps: u64, target: usize) -> u64 {
        while self.jobs.len() < WALKERS as usize {
            let job = self.new_job(target);
            self.jobs.push(job);
        }
        let flips = threads::map(&mut self.jobs, |job| job.run.advance(steps));
        self.finished.clear();
        for (job, &flips) in std::mem::take(&mut self.jobs).into_iter().zip(&flips) {
            self.spent[job.approach as usize] += flips;
            if let Some(number) = job.trial {
                self.trials[number].flips += flips;
            }
            if job.sides == self.sides
                && job.run.len() < self.record.len()
                && let Some(scheme) = job.run.scheme()
            {
                self.record = scheme.terms;
            }
            if job.run.is_over() {
                self.finish(&job);
            } else {
                self.jobs.push(job);
            }
        }
        flips.into_iter().sum()
    }

    fn shortest(&self) -> SmallScheme {
        self.record.clone()
    }

    fn shortest_len(&self) -> usize {
        self.record.len()
    }
}
