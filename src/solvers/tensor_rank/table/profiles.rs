//! Rules out every profile of first factors, by branch and bound, and writes down the steps.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::cover::{Active, Cover};
use super::group::Group;
use crate::certificate::tensor_rank::table::{
    Completer, Constraint, Ledger, Numbers, Quotient, RankOne, Step,
};
use crate::control::{Error, Meter, threads};

/// The most profiles that are completed side by side.
const LARGEST_BATCH: usize = 256;
/// The most digits in the steps of one proof.
const LONGEST_PROOF: usize = 1 << 27;

/// Why the tree was left unfinished.
pub enum Stop {
    /// A profile was completed.
    Found(Vec<RankOne>),
    OutOfSteps,
}

impl From<Error> for Stop {
    fn from(_: Error) -> Self {
        Self::OutOfSteps
    }
}

/// The question whether an entry has so many terms.
pub struct Problem<'a> {
    pub quotient: &'a Quotient<'a>,
    pub constraints: &'a [Constraint],
    pub group: &'a Group,
    pub completer: &'a Completer<'a>,
    pub terms: usize,
    pub shard: [u64; 2],
}

struct Tree<'a, 'm> {
    problem: &'a Problem<'a>,
    meter: &'a mut Meter<'m>,
    ledger: Ledger,
    steps: Numbers,
    /// The number under which each constraint that was used is cited.
    citations: HashMap<usize, usize>,
    /// Full profiles. The tree goes on as if they had no completion, until there is a batch.
    waiting: Vec<Vec<usize>>,
    batch: usize,
    has_completed: bool,
}

impl Problem<'_> {
    /// The steps of a proof that it has not, and the constraints that they cite.
    pub fn refute(&self, meter: &mut Meter) -> Result<(Numbers, Vec<usize>), Stop> {
        let mut tree = Tree {
            problem: self,
            meter,
            ledger: Ledger::new(self.quotient.point_count(), self.terms),
            steps: Numbers::default(),
            citations: HashMap::new(),
            waiting: Vec::new(),
            batch: 1,
            has_completed: false,
        };
        let room = |constraint: &Constraint| self.terms as i32 - constraint.bound as i32;
        tree.explore((0..).zip(self.constraints.iter().map(room)).collect(), None)?;
        tree.complete_waiting()?;
        let mut cited = Vec::from_iter(tree.citations.keys().copied());
        cited.sort_by_key(|constraint| tree.citations[constraint]);
        Ok((tree.steps, cited))
    }
}

impl Tree<'_, '_> {
    /// Rules out the chosen factors.
    fn explore(&mut self, mut active: Vec<Active>, mut cover: Option<Cover>) -> Result<(), Stop> {
        let constraints = self.problem.constraints;
        if self.ledger.remaining() == 0 {
            self.waiting.push(self.ledger.chosen.clone());
            return match self.waiting.len() < self.batch {
                true => Ok(()),
                false => self.complete_waiting(),
            };
        }
        let mut full = Vec::from_iter(
            active
                .iter()
                .filter(|(_, room)| *room <= 0)
                .map(|&(n, _)| n as usize),
        );
        self.meter.spend(active.len() + 64 * full.len())?;
        // The largest go first, so that few steps kill all their points.
        full.sort_by_cached_key(|&number| {
            Reverse(constraints[number].points.common_count(&self.ledger.live))
        });
        for number in full {
            if constraints[number]
                .points
                .common(&self.ledger.live)
                .next()
                .is_some()
            {
                self.weigh(&[(number, 1)], 1)?;
            }
        }
        loop {
            self.mirror()?;
            if self.ledger.live.is_empty() {
                return Ok(());
            }
            if self.steps.0.len() > LONGEST_PROOF {
                return Err(Stop::OutOfSteps);
            }
            self.drop_slack(&mut active)?;
            let usable = cover
                .take()
                .filter(|cover| !cover.is_stale(&self.ledger.live));
            let cover = cover.insert(usable.unwrap_or_else(|| Cover::new(&self.ledger.live)));
            if self.ledger.remaining() > 1 && self.bound(cover, &active)? {
                continue;
            }
            // The point with the largest share leads soonest to a full profile, if there is one.
            let by_share = |a: &usize, b: &usize| cover.shares[*a].total_cmp(&cover.shares[*b]);
            let point = self.ledger.live.iter().max_by(by_share).unwrap_or(0);
            self.steps.push(Step::CHOOSE);
            self.steps.push(point);
            self.ledger.chosen.push(point);
            let after = |&(number, room): &Active| {
                (
                    number,
                    room - i32::from(constraints[number as usize].points.contains(point)),
                )
            };
            self.explore(active.iter().map(after).collect(), Some(cover.clone()))?;
            self.ledger.retreat();
        }
    }

    /// Forgets the constraints that the live points can no longer break.
    fn drop_slack(&mut self, active: &mut Vec<Active>) -> Result<(), Stop> {
        let (live, remaining) = (&self.ledger.live, self.ledger.remaining() as i32);
        self.meter
            .spend(256 + active.len() * (8 + 4 * live.words().len()))?;
        let mut most = vec![remaining; 64 * live.words().len()];
        let mut counts = Vec::with_capacity(active.len());
        for &(number, room) in active.iter() {
            let points = &self.problem.constraints[number as usize].points;
            let count = points.common_count(live) as i32;
            if count <= 3 {
                points
                    .common(live)
                    .for_each(|point| most[point] = most[point].min(room));
            }
            counts.push(count);
        }
        let most = live.iter().map(|point| most[point]).max().unwrap_or(0);
        let mut counts = counts.into_iter();
        active.retain(|&(_, room)| {
            let count = counts.next().unwrap_or(0);
            room < remaining && (count * most > room || count > 0 && room == most && count == 1)
        });
        Ok(())
    }

    /// Kills what the linear program can, and tells whether that was anything.
    fn bound(&mut self, cover: &mut Cover, active: &[Active]) -> Result<bool, Stop> {
        let room = cover.solve(self.problem.constraints, active, &self.ledger, self.meter)?;
        let rounded = |scale: f64| {
            let weights = cover
                .weights()
                .map(|(number, weight)| (number, (weight.min(1e3) * scale).round() as usize));
            Vec::from_iter(weights.filter(|&(_, weight)| weight > 0))
        };
        let margin = room - self.ledger.remaining() as f64;
        if margin < -0.01 {
            for scale in [24.0, 840.0, 30240.0] {
                if self.weigh(&rounded(scale), self.ledger.live.len())? {
                    return Ok(true);
                }
            }
        }
        Ok(margin < 1.0 && self.weigh(&rounded(840.0), 1)?)
    }

    /// Takes the step with these weights, if it kills at least so many points.
    fn weigh(&mut self, weights: &[(usize, usize)], least: usize) -> Result<bool, Stop> {
        let constraints = self.problem.constraints;
        self.meter
            .spend((weights.len() + 4) * (64 + self.ledger.live.len()))?;
        let dead = (self.ledger).too_costly(
            weights
                .iter()
                .map(|&(number, weight)| (&constraints[number], weight)),
        );
        if dead.len() < least {
            return Ok(false);
        }
        dead.into_iter().for_each(|point| self.ledger.kill(point));
        self.steps.push(Step::WEIGH);
        self.steps.push(weights.len());
        for &(number, weight) in weights {
            let next = self.citations.len();
            self.steps
                .push(*self.citations.entry(number).or_insert(next));
            self.steps.push(weight);
        }
        Ok(true)
    }

    /// Kills the points that a symmetry shows to be covered by earlier branches.
    fn mirror(&mut self) -> Result<(), Stop> {
        let (group, mut buffer) = (self.problem.group, Vec::new());
        for member in 1..group.len() {
            if self.ledger.live.is_empty() {
                break;
            }
            self.meter.spend(64 + 2 * self.ledger.live.len())?;
            for point in group.mirrored(member, &self.ledger, &mut buffer) {
                self.steps.push(Step::MIRROR);
                self.steps.push(point);
                self.steps.push_list(&group.word(member));
                self.ledger.kill(point);
            }
        }
        Ok(())
    }

    fn complete_waiting(&mut self) -> Result<(), Stop> {
        let (problem, profiles) = (self.problem, std::mem::take(&mut self.waiting));
        if profiles.is_empty() {
            return Ok(());
        }
        if !std::mem::replace(&mut self.has_completed, true) {
            self.meter.spend(problem.completer.setup_steps())?;
        }
        let (monitor, left) = (self.meter.monitor, self.meter.left());
        let share = left / profiles.len().div_ceil(4) as u64;
        let outcomes = threads::map(&profiles, |profile| {
            let meter = &mut Meter::new(monitor, share);
            (
                problem.completer.complete(profile, problem.shard, meter),
                share - meter.left(),
            )
        });
        let spent: u64 = outcomes.iter().map(|(_, spent)| spent).sum();
        let mut failure = self
            .meter
            .spend(spent.try_into().unwrap_or(usize::MAX))
            .err();
        for (outcome, _) in outcomes {
            match outcome {
                Ok(Some(terms)) => return Err(Stop::Found(terms)),
                Ok(None) => {}
                Err(error) => failure = Some(error),
            }
        }
        // A batch may be as large as the steps that are left allow for.
        let affordable = left / (spent / profiles.len() as u64).max(1) / 16;
        self.batch = (2 * self.batch)
            .min(LARGEST_BATCH)
            .min(affordable.clamp(1, 1 << 20) as usize);
        failure.map_or(Ok(()), |error| Err(error.into()))
    }
}
