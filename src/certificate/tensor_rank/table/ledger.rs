//! What a proof has shown so far about the first factors of the decompositions with r terms.

use super::PointSet;

/// The terms whose first factors lie outside these points are at least `bound` many.
pub struct Constraint {
    pub points: PointSet,
    pub bound: usize,
}

/// A list of chosen first factors, and the points that cannot join it.
///
/// A point that died at depth k is in no decomposition together with the first k chosen factors.
/// That holds for all decompositions, whatever else was chosen, so symmetries may move it.
pub struct Ledger {
    terms: usize,
    pub chosen: Vec<usize>,
    pub live: PointSet,
    /// The depth at which each point died, or [`usize::MAX`].
    deaths: Vec<usize>,
}

impl Ledger {
    pub fn new(point_count: usize, terms: usize) -> Self {
        Self {
            terms,
            chosen: Vec::new(),
            live: PointSet::of(point_count, |_| true),
            deaths: vec![usize::MAX; point_count],
        }
    }

    /// How many first factors are still to be chosen.
    pub fn remaining(&self) -> usize {
        self.terms - self.chosen.len()
    }

    pub fn death(&self, point: usize) -> usize {
        self.deaths[point]
    }

    /// Rules out a live point.
    pub fn kill(&mut self, point: usize) {
        self.live.remove(point);
        self.deaths[point] = self.chosen.len();
    }

    /// Takes back the last choice, which no decomposition holds. Tells whether there was one.
    pub fn retreat(&mut self) -> bool {
        let depth = self.chosen.len();
        let Some(last) = self.chosen.pop() else {
            return false;
        };
        for (point, death) in self.deaths.iter_mut().enumerate() {
            if *death == depth {
                *death = usize::MAX;
                self.live.insert(point);
            }
        }
        self.kill(last);
        true
    }

    /// How many more first factors may lie among a constraint's points.
    pub fn room(&self, constraint: &Constraint) -> i64 {
        let inside = (self.chosen.iter()).filter(|&&point| constraint.points.contains(point));
        self.terms as i64 - constraint.bound as i64 - inside.count() as i64
    }

    /// The live points that a weighted sum of constraints rules out. Each remaining factor uses at
    /// least as much of the weighted room as the cheapest live point does.
    pub fn too_costly<'a>(
        &self,
        weights: impl IntoIterator<Item = (&'a Constraint, usize)>,
    ) -> Vec<usize> {
        let (mut room, mut costs) = (0, vec![0i128; self.deaths.len()]);
        for (constraint, weight) in weights {
            room += weight as i128 * i128::from(self.room(constraint));
            (constraint.points.common(&self.live)).for_each(|point| costs[point] += weight as i128);
        }
        let cheapest = self.live.iter().map(|point| costs[point]).min();
        let others = cheapest.unwrap_or(0) * (self.remaining() as i128 - 1);
        Vec::from_iter((self.live.iter()).filter(|&point| costs[point] + others > room))
    }

    /// Whether these first factors hold some of the chosen ones, and a point that died with those.
    pub fn rules_out(&self, mut factors: Vec<usize>) -> bool {
        for depth in 0..=self.chosen.len() {
            if factors.iter().any(|&point| self.deaths[point] <= depth) {
                return true;
            }
            let next = self.chosen.get(depth);
            match factors.iter().position(|point| Some(point) == next) {
                Some(place) => factors.swap_remove(place),
                None => break,
            };
        }
        false
    }
}
