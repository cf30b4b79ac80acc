//! Linear programming that finds weights for constraints, by the revised simplex method.
//!
//! It covers each live point with total weight 1, at the least weighted room. If that room is less
//! than the number of factors to be chosen, they cannot fit. Floating point only proposes the
//! weights: they count after they are rounded and checked in integers.
//!
//! Choosing and killing points changes only costs, so a basis stays feasible all through a tree.

use crate::certificate::tensor_rank::table::{Constraint, Ledger, PointSet};
use crate::control::{Meter, Result};

const TOLERANCE: f64 = 1e-6;

/// A constraint that may still matter, by its number, with its room.
pub type Active = (u32, i32);

#[derive(Clone, Copy)]
enum Column {
    Constraint(u32),
    /// Covers one point: for nothing if it is dead, and otherwise at the cost of all the room.
    Point(usize),
    /// Lets a point be covered more than once.
    Surplus(usize),
}

#[derive(Clone)]
pub struct Cover {
    points: PointSet,
    /// The row of each of those points.
    row_of: Vec<usize>,
    basis: Vec<Column>,
    weights: Vec<f64>,
    /// The inverse of the basis, one column for each point.
    inverse: Vec<f64>,
    /// The dual solution: how many factors each point gets.
    pub shares: Vec<f64>,
    /// Constraints that the shares broke a moment ago.
    pool: Vec<Active>,
    pivots: usize,
}

impl Cover {
    pub fn new(live: &PointSet) -> Self {
        let (size, all) = (live.len(), 64 * live.words().len());
        let (mut row_of, mut inverse) = (vec![0; all], vec![0.0; size * size]);
        for (row, point) in live.iter().enumerate() {
            row_of[point] = row;
            inverse[row * size + row] = 1.0;
        }
        // Slightly different demands keep the method from cycling.
        let demand = |point: usize| 1.0 + (point * 7919 % 1009) as f64 * 1e-7;
        Self {
            points: live.clone(),
            row_of,
            basis: live.iter().map(Column::Point).collect(),
            weights: live.iter().map(demand).collect(),
            inverse,
            shares: vec![0.0; all],
            pool: Vec::new(),
            pivots: 0,
        }
    }

    /// Whether starting afresh is better, as many points have died or rounding errors have piled up.
    pub fn is_stale(&self, live: &PointSet) -> bool {
        let size = self.basis.len();
        5 * live.len() < 3 * size || self.pivots > 64 * size
    }

    /// Improves the cover until it proves that the factors cannot fit, or is the best there is.
    /// Gives its weighted room.
    pub fn solve(
        &mut self,
        constraints: &[Constraint],
        active: &[Active],
        ledger: &Ledger,
        meter: &mut Meter,
    ) -> Result<f64> {
        let (size, wanted) = (self.basis.len(), ledger.remaining() as f64);
        let cost = |column: Column| match column {
            Column::Constraint(number) => ledger.room(&constraints[number as usize]) as f64,
            Column::Point(point) if ledger.live.contains(point) => wanted,
            _ => 0.0,
        };
        let costs = Vec::from_iter(self.basis.iter().map(|&column| cost(column)));
        for (point, column) in self.points.iter().zip(self.inverse.chunks(size)) {
            self.shares[point] = dot(column, &costs);
        }
        for (number, room) in &mut self.pool {
            *room = cost(Column::Constraint(*number)) as i32;
        }
        meter.spend(size * size + 64 * size)?;
        let (mut room, mut prices, mut cursor) = (dot(&self.weights, &costs), Prices::default(), 0);
        for _ in 0..32 * size {
            if room < wanted - 0.02 {
                break;
            }
            prices.update(&self.shares);
            let mut entering = self.most_broken(constraints, ledger, &prices);
            if entering.is_none() {
                let scanned = self.refill_pool(constraints, active, &mut cursor, &prices);
                meter.spend(scanned * prices.steps())?;
                entering = self.most_broken(constraints, ledger, &prices);
            }
            meter.spend(size * size / 3 + (self.pool.len() + 32) * prices.steps() + 16 * size)?;
            match entering.and_then(|(column, excess)| self.pivot(constraints, column, excess)) {
                Some(gain) => room -= gain,
                None => break,
            }
        }
        Ok(room)
    }

    /// The constraints of the cover, with their weights.
    pub fn weights(&self) -> impl Iterator<Item = (usize, f64)> {
        (self.basis.iter().zip(&self.weights)).filter_map(|(column, &weight)| match column {
            Column::Constraint(number) => Some((*number as usize, weight)),
            _ => None,
        })
    }

    /// The column to bring in, and by how much the shares exceed its cost.
    fn most_broken(
        &self,
        constraints: &[Constraint],
        ledger: &Ledger,
        prices: &Prices,
    ) -> Option<(Column, f64)> {
        let (mut best, mut best_score) = (None, 0.0);
        let mut offer = |column, excess: f64, scale: f64| {
            if excess > TOLERANCE && excess * excess > best_score * scale {
                (best, best_score) = (Some((column, excess)), excess * excess / scale);
            }
        };
        for point in self.points.iter() {
            offer(Column::Surplus(point), -self.shares[point], 1.0);
            let most = if ledger.live.contains(point) {
                ledger.remaining() as f64
            } else {
                0.0
            };
            offer(Column::Point(point), self.shares[point] - most, 1.0);
        }
        for &(number, room) in &self.pool {
            let excess = prices.sum(&constraints[number as usize].points) - f64::from(room);
            offer(Column::Constraint(number), excess, f64::from(room.max(1)));
        }
        best
    }

    /// Goes on through the constraints until enough broken ones are found. Gives how many it saw.
    fn refill_pool(
        &mut self,
        constraints: &[Constraint],
        active: &[Active],
        cursor: &mut usize,
        prices: &Prices,
    ) -> usize {
        let enough = 2 * self.basis.len();
        let (mut broken, mut scanned) = (Vec::new(), 0);
        while scanned < active.len() && (broken.len() < enough || scanned < 16 * enough) {
            let (number, room) = active[*cursor];
            *cursor = if *cursor + 1 == active.len() {
                0
            } else {
                *cursor + 1
            };
            scanned += 1;
            let excess = prices.sum(&constraints[number as usize].points) - f64::from(room);
            if excess > TOLERANCE {
                broken.push((-excess * excess / f64::from(room.max(1)), number, room));
            }
        }
        broken.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.pool.splice(
            ..0,
            broken
                .iter()
                .take(enough)
                .map(|&(_, number, room)| (number, room)),
        );
        self.pool.truncate(2 * enough);
        scanned
    }

    /// Brings a column into the basis, and gives the room that this saves.
    fn pivot(&mut self, constraints: &[Constraint], entering: Column, excess: f64) -> Option<f64> {
        let size = self.basis.len();
        let mut direction = vec![0.0; size];
        let mut add = |point: usize, sign: f64| {
            add_scaled(
                &mut direction,
                sign,
                &self.inverse[self.row_of[point] * size..][..size],
            );
        };
        match entering {
            Column::Constraint(number) => {
                (constraints[number as usize].points.common(&self.points))
                    .for_each(|point| add(point, 1.0));
            }
            Column::Point(point) => add(point, 1.0),
            Column::Surplus(point) => add(point, -1.0),
        }
        let ratio = |row: usize| (self.weights[row].max(0.0) + 1e-9) / direction[row];
        let rows = (0..size).filter(|&row| direction[row] > TOLERANCE);
        let leaving = rows.min_by(|&a, &b| ratio(a).total_cmp(&ratio(b)))?;
        let exchange = |column: &mut [f64]| {
            let step = column[leaving] / direction[leaving];
            if step.abs() > 1e-12 {
                add_scaled(column, -step, &direction);
            }
            column[leaving] = step;
            step
        };
        for (point, column) in self.points.iter().zip(self.inverse.chunks_mut(size)) {
            self.shares[point] -= excess * exchange(column);
        }
        self.basis[leaving] = entering;
        self.pivots += 1;
        Some(excess * exchange(&mut self.weights))
    }
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn add_scaled(vector: &mut [f64], factor: f64, other: &[f64]) {
    (vector.iter_mut().zip(other)).for_each(|(sum, entry)| *sum += factor * entry);
}

/// The sum of the shares of each subset of each eight points.
#[derive(Default)]
struct Prices(Vec<[[f64; 256]; 8]>);

impl Prices {
    fn update(&mut self, shares: &[f64]) {
        self.0.resize(shares.len() / 64, [[0.0; 256]; 8]);
        for (sums, shares) in self.0.iter_mut().flatten().zip(shares.chunks(8)) {
            for (bit, share) in shares.iter().enumerate() {
                let (without, with) = sums.split_at_mut(1 << bit);
                (with.iter_mut().zip(without)).for_each(|(sum, rest)| *sum = *rest + share);
            }
        }
    }

    /// About how many steps [`Self::sum`] takes.
    fn steps(&self) -> usize {
        4 + 4 * self.0.len()
    }

    #[inline]
    fn sum(&self, points: &PointSet) -> f64 {
        let of_word = |(word, sums): (&u64, &[[f64; 256]; 8])| {
            let bytes = word.to_le_bytes();
            let pair = |at: usize| {
                sums[at][usize::from(bytes[at])] + sums[at + 1][usize::from(bytes[at + 1])]
            };
            (pair(0) + pair(2)) + (pair(4) + pair(6))
        };
        points.words().iter().zip(&self.0).map(of_word).sum()
    }
}
