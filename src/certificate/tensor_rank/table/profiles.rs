//! Follows the steps that rule out every profile: every multiset of first factors.
//!
//! A decomposition with fewer terms can be filled up with terms whose other factors are zero, so
//! it is enough to rule out those with exactly r terms, none with the first factor zero.

use super::numbers::Reader;
use super::{Completer, Constraint, Ledger, Lemma, Numbers, Quotient};
use crate::control::{Meter, Result, bail, counted, ensure, error};

/// The most permutations that one lemma may define.
const MOST_PERMUTATIONS: usize = 256;

/// The first number of each step.
pub struct Step;

impl Step {
    /// A point follows. It is the next first factor, until the steps have ruled that out.
    pub const CHOOSE: usize = 0;
    /// A count follows, and so many pairs of a citation and its weight.
    pub const WEIGH: usize = 1;
    /// A point and a word follow. The word moves the chosen factors and the point onto a list that
    /// is ruled out.
    pub const MIRROR: usize = 2;
}

pub struct Replay<'a> {
    quotient: &'a Quotient<'a>,
    constraints: Vec<Constraint>,
    permutations: Vec<Vec<u32>>,
}

impl<'a> Replay<'a> {
    pub fn new(
        quotient: &'a Quotient,
        earlier: &[Lemma],
        citations: &Numbers,
        stabiliser: &Numbers,
        meter: &mut Meter,
    ) -> Result<Self> {
        let letters = quotient.space.letters.len();
        let (mut constraints, mut reader) = (Vec::new(), citations.reader());
        while !reader.is_finished() {
            let cited = &earlier[reader.index(earlier.len(), "earlier lemma")?];
            let word = reader.word(letters)?;
            meter.spend(cited.basis.len().saturating_mul(64 + word.len()))?;
            let Some(points) = quotient.zeros(&cited.basis, &word) else {
                bail!("citation {} lies outside its space", constraints.len())
            };
            let bound = cited.bound.min(super::MOST_TERMS);
            constraints.push(Constraint { points, bound });
        }
        let (mut permutations, mut reader) = (Vec::new(), stabiliser.reader());
        while !reader.is_finished() {
            ensure!(
                permutations.len() < MOST_PERMUTATIONS,
                "it has too many symmetries"
            );
            meter.spend(128 * quotient.point_count())?;
            let permutation = quotient.permutation(&reader.word(letters)?);
            permutations.push(permutation.ok_or_else(|| error!("a symmetry moves its space"))?);
        }
        Ok(Self {
            quotient,
            constraints,
            permutations,
        })
    }

    /// Checks that the steps rule out the shard's decompositions with so many terms.
    pub fn check(
        &self,
        steps: &Numbers,
        terms: usize,
        shard: [u64; 2],
        meter: &mut Meter,
    ) -> Result<()> {
        let mut ledger = Ledger::new(self.quotient.point_count(), terms);
        let (mut reader, mut completer) = (steps.reader(), None);
        loop {
            // A full list takes no steps: counting cannot close it, as no further factor must fit.
            if ledger.remaining() == 0 {
                let completer = completer.get_or_insert_with(|| Completer::new(self.quotient));
                ensure!(
                    completer.complete(&ledger.chosen, shard, meter)?.is_none(),
                    "it has a decomposition with {}",
                    counted(terms, "term")
                );
            } else if !ledger.live.is_empty() {
                self.take_step(&mut reader, &mut ledger, meter)?;
                continue;
            }
            if !ledger.retreat() {
                ensure!(reader.is_finished(), "steps follow the end of its proof");
                return Ok(());
            }
        }
    }

    fn take_step(&self, reader: &mut Reader, ledger: &mut Ledger, meter: &mut Meter) -> Result<()> {
        let count = self.quotient.point_count();
        meter.spend(256 + 2 * count)?;
        let live_point = |reader: &mut Reader| {
            let point = reader.index(count, "point")?;
            ensure!(
                ledger.live.contains(point),
                "point {point} is ruled out already"
            );
            Ok(point)
        };
        match reader.number()? {
            Step::CHOOSE => {
                let point = live_point(reader)?;
                ledger.chosen.push(point);
            }
            Step::WEIGH => {
                let mut weights = Vec::new();
                for _ in 0..reader.number()? {
                    meter.spend(64 + count / 4)?;
                    let citation = reader.index(self.constraints.len(), "citation")?;
                    weights.push((&self.constraints[citation], reader.number()?));
                }
                let dead = ledger.too_costly(weights);
                dead.into_iter().for_each(|point| ledger.kill(point));
            }
            Step::MIRROR => {
                let point = live_point(reader)?;
                let word = reader.word(self.permutations.len())?;
                let image = |&point: &usize| {
                    (word.iter()).fold(point, |point, &letter| {
                        self.permutations[letter][point] as usize
                    })
                };
                let images = ledger.chosen.iter().chain([&point]).map(image).collect();
                ensure!(
                    ledger.rules_out(images),
                    "a symmetry leads to first factors that are not ruled out"
                );
                ledger.kill(point);
            }
            kind => bail!("there is no step of kind {kind}"),
        }
        Ok(())
    }
}
