//! The shortest schemes that a search has met for each size of matrices, and the starts that they
//! give for other sizes.

use std::collections::BTreeMap;

use super::product::{Product, resized, sorted};
use crate::construction::matmul::Sides;
use crate::control::Random;

/// How many schemes are kept for each sides and length.
const POOL_SIZE: usize = 32;

/// How many of the least lengths are kept.
const LENGTHS: usize = 2;

/// After this many walks have ended at the least length, it counts as the usual result.
const CONFIRMATIONS: usize = 3;

/// Schemes by their sorted sides, and then by their length.
#[derive(Default)]
pub struct Pools(BTreeMap<Sides, BTreeMap<usize, Vec<Product>>>);

impl Pools {
    pub fn add(&mut self, scheme: Product, random: &mut Random) {
        let lengths = self.0.entry(sorted(scheme.sides)).or_default();
        let pool = lengths.entry(scheme.terms.len()).or_default();
        if pool.len() == POOL_SIZE {
            pool.swap_remove(random.below(POOL_SIZE as u64) as usize);
        }
        pool.push(scheme);
        if lengths.len() > LENGTHS {
            lengths.pop_last();
        }
    }

    /// The least length for these sides, if several walks have ended there.
    pub fn confirmed(&self, sides: Sides) -> Option<usize> {
        let (&length, pool) = self.0.get(&sorted(sides))?.first_key_value()?;
        (pool.len() >= CONFIRMATIONS).then_some(length)
    }

    /// A random scheme for these sides: three times in four, one of the shortest.
    fn draw(&self, sides: Sides, random: &mut Random) -> Option<Product> {
        if sides.0.contains(&1) {
            return Some(Product::plain(sides));
        }
        let mut pools = self.0.get(&sorted(sides))?.values();
        let pool = if random.below(4) == 0 {
            pools.next_back()
        } else {
            pools.next()
        }?;
        let scheme = pool[random.below(pool.len() as u64) as usize].clone();
        Some(scheme.oriented(sides, random))
    }

    /// A start for these sides, by a random way: a scheme of their own, the projection of a larger
    /// one, or the block sum of two smaller ones. The pools that the way needs may be empty.
    pub fn start(&self, sides: Sides, order: u8, random: &mut Random) -> Option<Product> {
        let side = random.below(3) as usize;
        let length = sides.0[side];
        let cut = match random.below(8) {
            0 => return self.draw(sides, random),
            1..=4 => {
                let larger = self.draw(resized(sides, side, length + 1), random)?;
                return Some(larger.projected(side, order, random));
            }
            _ if length == 1 => return None,
            5 => 1 + random.below(length as u64 - 1) as usize,
            _ => 1,
        };
        let first = self.draw(resized(sides, side, length - cut), random)?;
        Some(first.joined(&self.draw(resized(sides, side, cut), random)?, side))
    }
}
