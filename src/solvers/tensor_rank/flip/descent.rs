//! One walk with plus moves, which ends when it has stopped gaining.

use super::STUCK_COST;
use super::group::Group;
use super::walk::{Term, Walk};
use crate::solvers::tensor_rank::packed::Packing;

/// The most flips without a gain before a plus move.
const LONGEST_INTERVAL: u64 = 50_000;

/// Plus moves add at most this many terms, or orbits, to the best.
const SLACK: usize = 3;

/// Flips between two looks at whether a plus move is due.
const STRIDE: u64 = 256;

/// How a descent spends its flips.
#[derive(Clone, Copy)]
pub struct Pace {
    /// Flips without a gain before a plus move. It doubles for every two pairs that can flip,
    /// because there is then more to explore.
    pub plus_interval: u64,
    /// A stage with n terms ends after n² times this many flips without a gain.
    pub patience: u64,
    /// It also ends at this many terms.
    pub enough: usize,
}

/// Aligned so that descents on different threads share no cache line.
#[repr(align(128))]
pub struct Descent<P: Packing, G: Group<P>> {
    walk: Walk<P, G>,
    pace: Pace,
    /// The terms that each later stage adds, the next stage last.
    waiting: Vec<Vec<Term<P>>>,
    /// The latest of the shortest schemes in this stage, and the flips since the first of them.
    best: Vec<Term<P>>,
    idle: u64,
    since_plus: u64,
}

impl<P: Packing, G: Group<P>> Descent<P, G> {
    /// Each stage adds its terms to the scheme that the one before has left.
    pub fn new(walk: Walk<P, G>, mut stages: Vec<Vec<Term<P>>>, pace: Pace) -> Self {
        stages.reverse();
        let mut descent = Self {
            walk,
            pace,
            waiting: stages,
            best: Vec::new(),
            idle: 0,
            since_plus: 0,
        };
        descent.enter_stage();
        descent
    }

    fn enter_stage(&mut self) {
        self.best.extend(self.waiting.pop().unwrap_or_default());
        self.walk.load(&self.best);
        (self.idle, self.since_plus) = (0, 0);
    }

    fn has_settled(&self) -> bool {
        let len = G::ORDER * self.best.len();
        self.idle >= self.pace.patience * (len as u64).pow(2) || len <= self.pace.enough
    }

    pub fn is_over(&self) -> bool {
        self.waiting.is_empty() && self.has_settled()
    }

    /// The best terms so far, once every stage has joined.
    pub fn best(&self) -> Option<&[Term<P>]> {
        self.waiting.is_empty().then_some(&self.best)
    }

    /// Makes about this many moves, unless it ends before. Gives the flips made.
    pub fn advance(&mut self, mut steps: u64) -> u64 {
        let mut total = 0;
        while steps > 0 && !self.is_over() {
            if self.has_settled() {
                self.enter_stage();
            }
            let before = self.walk.len();
            let flips = self.walk.flip_until_shorter(steps.min(STRIDE));
            let (cost, len) = (if flips == 0 { STUCK_COST } else { flips }, self.walk.len());
            (total, steps) = (total + flips, steps.saturating_sub(cost));
            (self.idle, self.since_plus) = (self.idle + cost, self.since_plus + cost);
            if len < self.best.len() {
                (self.idle, self.since_plus) = (0, 0);
            }
            if len < before && len <= self.best.len() {
                self.best = self.walk.terms();
            }
            let interval = self.pace.plus_interval << (self.walk.pairs() / 2).min(16);
            if self.since_plus >= interval.min(LONGEST_INTERVAL) || flips == 0 {
                self.since_plus = 0;
                if len < self.best.len() + SLACK && len > 1 {
                    self.walk.plus();
                } else if flips == 0 {
                    self.walk.load(&self.best);
                }
            }
        }
        total
    }
}
