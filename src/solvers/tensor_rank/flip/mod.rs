//! Upper bounds by random walks in the flip graph (Kauers and Moosbauer, "Flip graphs for matrix
//! multiplication"), with plus moves (Arai, Ichikawa and Hukushima, "Adaptive flip graph
//! algorithm").
//!
//! A fixed number of walkers advance in rounds of a fixed length, so the result does not depend on
//! the number of threads.

mod campaign;
mod descent;
mod group;
mod pools;
mod product;
mod symmetric;
#[cfg(test)]
mod tests;
mod trials;
mod walk;

use super::packed::{Packing, Trits, WideBits};
use crate::control::threads;
pub use campaign::Campaign;
use group::Trivial;
use walk::{MOST_TERMS, Term, Walk};

/// Terms of three vectors over GF(2) or GF(3).
pub type SmallScheme = Vec<[Vec<u8>; 3]>;

/// How many walk at once.
pub const WALKERS: u64 = 8;

/// Flips without a gain before a plus move.
const PLUS_INTERVAL: u64 = 5_000;

/// A scheme grows by plus moves to at most this many terms above the walker's best.
const SLACK: usize = 2;

/// A held-back term joins a walk of n terms after n² times this many flips without a gain.
const SETTLING_TIME: u64 = 100;

/// What a move that finds no flip counts for, in flips.
const STUCK_COST: u64 = 16;

/// Flips without a gain, for each term, before a walker starts again.
const PATIENCE_PER_TERM: u64 = 400_000;

/// Walkers that search together, whatever the packing.
pub trait Flips {
    /// Lets every walker make `steps` moves, or stop at `target` terms. Gives the flips made.
    fn advance(&mut self, steps: u64, target: usize) -> u64;
    /// The shortest scheme that any walker has met.
    fn shortest(&self) -> SmallScheme;
    fn shortest_len(&self) -> usize;
}

/// Whether walkers over GF(2) or GF(3) can hold a scheme with so long vectors and so many terms.
pub fn fits(order: u64, longest: usize, terms: usize) -> bool {
    terms <= MOST_TERMS
        && longest
            <= if order == 2 {
                WideBits::CAPACITY
            } else {
                Trits::CAPACITY
            }
}

/// Evaluates the body with the narrowest packing for vectors of these lengths.
macro_rules! with_packing {
    ($order:expr, $shape:expr, |$packing:ident| $body:expr) => {{
        use $crate::solvers::tensor_rank::packed::{Bits, Trits, WideBits};
        if $order != 2 {
            let $packing = Trits;
            $body
        } else if $shape.iter().all(|&length| length <= Bits::CAPACITY) {
            let $packing = Bits;
            $body
        } else {
            let $packing = WideBits;
            $body
        }
    }};
}
use with_packing;

/// Sets up walkers at a scheme that [`fits`], and has no zero vector.
pub fn prepare(order: u64, shape: [usize; 3], start: &SmallScheme, seed: u64) -> Box<dyn Flips> {
    with_packing!(order, shape, |packing| Box::new(Team::new(
        packing, shape, start, seed
    )))
}

fn packed<P: Packing>(packing: P, scheme: &SmallScheme) -> Vec<Term<P>> {
    let pack = |term: &[Vec<u8>; 3]| term.each_ref().map(|factor| packing.pack(factor));
    scheme.iter().map(pack).collect()
}

fn unpacked<P: Packing>(packing: P, shape: [usize; 3], terms: &[Term<P>]) -> SmallScheme {
    let unpack = |term: &Term<P>| [0, 1, 2].map(|axis| packing.unpack(term[axis], shape[axis]));
    terms.iter().map(unpack).collect()
}

struct Team<P: Packing> {
    packing: P,
    shape: [usize; 3],
    start: Vec<Term<P>>,
    walkers: Vec<Walker<P>>,
}

/// Aligned so that walkers on different threads share no cache line.
#[repr(align(128))]
struct Walker<P: Packing> {
    walk: Walk<P>,
    /// The shortest scheme that it ever met; the latest such, so that it keeps changing.
    record: Vec<Term<P>>,
    /// The least length since it last started, and the moves since it reached it.
    least: usize,
    idle: u64,
    until_plus: u64,
    /// Terms of the scheme that have not joined the walk yet, the next one last.
    waiting: Vec<Term<P>>,
}

impl<P: Packing> Walker<P> {
    fn len(&self) -> usize {
        self.walk.len() + self.waiting.len()
    }

    fn restart(&mut self, scheme: &[Term<P>], gradually: bool) {
        self.walk.load(if gradually { &[] } else { scheme });
        self.waiting = if gradually {
            self.joining_order(scheme)
        } else {
            Vec::new()
        };
        (self.least, self.idle, self.until_plus) = (self.len(), 0, PLUS_INTERVAL);
    }

    /// Each term shares as many factors as possible with those that joined before. For a matrix
    /// product this grows the matrices a row or column at a time.
    fn joining_order(&mut self, scheme: &[Term<P>]) -> Vec<Term<P>> {
        let mut left: Vec<_> = scheme
            .iter()
            .map(|&term| (term, [false; 3], self.walk.random()))
            .collect();
        let mut order = Vec::new();
        let priority = |(_, shared, lot): &(Term<P>, [bool; 3], u64)| {
            (shared.iter().filter(|&&is| is).count(), *lot)
        };
        while let Some(next) = (0..left.len()).max_by_key(|&index| priority(&left[index])) {
            let joined = left.swap_remove(next).0;
            for (term, shared, _) in &mut left {
                (0..3).for_each(|axis| shared[axis] |= term[axis] == joined[axis]);
            }
            order.push(joined);
        }
        order.reverse();
        order
    }

    fn advance(&mut self, mut steps: u64, target: usize) -> u64 {
        let mut total = 0;
        while steps > 0 && self.record.len() > target.max(1) {
            let before = self.len();
            let flips = self.walk.flip_until_shorter(steps.min(self.until_plus));
            let cost = if flips == 0 { STUCK_COST } else { flips };
            (total, steps) = (total + flips, steps.saturating_sub(cost));
            (self.idle, self.until_plus) = (self.idle + cost, self.until_plus.saturating_sub(cost));
            let len = self.len();
            if len < self.least {
                (self.least, self.idle, self.until_plus) = (len, 0, PLUS_INTERVAL);
            }
            if len < before && len <= self.record.len() {
                self.record = [self.walk.terms(), self.waiting.clone()].concat();
            }
            let settled = self.idle >= SETTLING_TIME * (self.walk.len() as u64).pow(2);
            if settled && let Some(term) = self.waiting.pop() {
                self.walk.push(term);
                self.idle = 0;
            } else if self.until_plus == 0 || flips == 0 {
                self.until_plus = PLUS_INTERVAL;
                if len < self.least + SLACK && self.walk.len() > 1 {
                    self.walk.plus();
                } else if flips == 0 && self.waiting.is_empty() {
                    self.restart(&self.record.clone(), false);
                }
            }
        }
        total
    }
}

impl<P: Packing> Team<P> {
    fn new(packing: P, shape: [usize; 3], start: &SmallScheme, seed: u64) -> Self {
        let start = packed(packing, start);
        let walker = |number: u64| {
            let walk = Walk::new(packing, Trivial, seed.wrapping_add(number));
            let mut walker = Walker {
                walk,
                record: start.clone(),
                least: 0,
                idle: 0,
                until_plus: 0,
                waiting: Vec::new(),
            };
            walker.restart(&start, number % 2 == 1);
            walker
        };
        Self {
            packing,
            shape,
            walkers: (0..WALKERS).map(walker).collect(),
            start,
        }
    }

    fn best(&self) -> &[Term<P>] {
        self.walkers
            .iter()
            .map(|walker| &walker.record)
            .min_by_key(|record| record.len())
            .unwrap_or(&self.start)
    }
}

impl<P: Packing> Flips for Team<P> {
    fn advance(&mut self, steps: u64, target: usize) -> u64 {
        let flips = threads::map(&mut self.walkers, |walker| walker.advance(steps, target));
        let flips = flips.into_iter().sum();
        let best = self.best().to_vec();
        for (number, walker) in self.walkers.iter_mut().enumerate() {
            if walker.idle > PATIENCE_PER_TERM * best.len() as u64 {
                // Half of them follow the leader, and half look for another part of the graph.
                let afresh = number % 2 == 1;
                walker.restart(if afresh { &self.start } else { &best }, afresh);
            }
        }
        flips
    }

    fn shortest(&self) -> SmallScheme {
        unpacked(self.packing, self.shape, self.best())
    }

    fn shortest_len(&self) -> usize {
        self.best().len()
    }
}
