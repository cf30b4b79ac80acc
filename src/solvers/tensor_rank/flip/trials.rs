//! Which symmetry to try next, judged by how each has done in this search.
//!
//! As in successive halving, the better ones get more flips. None is ever dropped, because a
//! record is rare even under the symmetry that has it.

use super::symmetric::Symmetry;

/// A symmetry, and how its walks have ended.
pub struct Trial {
    pub symmetry: Symmetry,
    pub flips: u64,
    pub least: Option<usize>,
    walks: u64,
    /// How many walks ended at the least length.
    repeats: u64,
}

impl Trial {
    pub fn new(symmetry: Symmetry) -> Self {
        Self {
            symmetry,
            flips: 0,
            least: None,
            walks: 0,
            repeats: 0,
        }
    }

    pub fn record(&mut self, len: usize) {
        if self.least.is_none_or(|least| len < least) {
            (self.least, self.repeats) = (Some(len), 0);
        }
        self.walks += 1;
        self.repeats += u64::from(self.least == Some(len));
    }
}

/// The trial that is furthest behind its share of the flips, unless it already has two walks
/// under way. The goal is the target, or else one term less than any trial has reached.
pub fn next(trials: &[Trial], target: Option<usize>, running: &[usize]) -> usize {
    let best = trials
        .iter()
        .filter_map(|trial| trial.least)
        .min()
        .unwrap_or(1);
    let goal = target.unwrap_or(usize::MAX).min(best - 1);
    // Terms go in whole orbits, so this is what is left to lose, in threes.
    let missing = |len: usize, order| (len - goal).next_multiple_of(order) / 3;
    let load = |&number: &usize| {
        let trial = &trials[number];
        let lag = missing(trial.least.unwrap_or(best), trial.symmetry.order()) - missing(best, 3);
        // A lag halves the share, as far as the number of walks bears it out. A least length that
        // keeps coming back is likely to be the last word, so that divides the share too.
        let divisor = (1 << lag.min(32)).min(1 + trial.walks / 2) * trial.repeats.max(1);
        let under_way = running.iter().filter(|&&other| other == number).count();
        (under_way / 2, u128::from(trial.flips) * u128::from(divisor))
    };
    (0..trials.len()).min_by_key(load).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flips_go_to_the_symmetry_that_is_nearer_to_the_goal_and_still_gaining() {
        let shares = |ends: [fn(u64) -> usize; 2]| {
            let mut trials = [(); 2].map(|()| Trial::new(Symmetry::all(2).remove(1)));
            for _ in 0..100 {
                let number = next(&trials, Some(20), &[]);
                trials[number].flips += 1;
                trials[number].record(ends[number](trials[number].walks));
            }
            trials.map(|trial| trial.flips)
        };
        let [far, near] = shares([|walks| 38 + walks as usize, |walks| 26 + walks as usize]);
        assert!(far > 1 && near > 4 * far);
        let [settled, open] = shares([|_| 26, |walks| 26 + walks as usize]);
        assert!(settled > 1 && open > 4 * settled);
    }
}
