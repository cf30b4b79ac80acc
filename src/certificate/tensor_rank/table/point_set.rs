//! Sets of points of a projective space.

use smallvec::{SmallVec, smallvec};

/// One bit for each point, by its number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointSet(SmallVec<[u64; 4]>);

impl PointSet {
    /// Those of so many points that have a property.
    pub fn of(count: usize, has: impl Fn(usize) -> bool) -> Self {
        let mut set = Self(smallvec![0; count.div_ceil(64)]);
        (0..count)
            .filter(|&point| has(point))
            .for_each(|point| set.insert(point));
        set
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    #[inline]
    pub fn contains(&self, point: usize) -> bool {
        self.0[point / 64] >> (point % 64) & 1 == 1
    }

    pub fn insert(&mut self, point: usize) {
        self.0[point / 64] |= 1 << (point % 64);
    }

    pub fn remove(&mut self, point: usize) {
        self.0[point / 64] &= !(1 << (point % 64));
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn len(&self) -> usize {
        self.common_count(self)
    }

    /// Keeps the points that the other set has too.
    pub fn intersect(&mut self, other: &Self) {
        (self.0.iter_mut().zip(&other.0)).for_each(|(word, other)| *word &= other);
    }

    #[inline]
    pub fn common_count(&self, other: &Self) -> usize {
        let pairs = self.0.iter().zip(&other.0);
        pairs.map(|(a, b)| (a & b).count_ones() as usize).sum()
    }

    /// The points that both sets have, rising.
    #[inline]
    pub fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        (self.0.iter().zip(&other.0).enumerate()).flat_map(|(place, (a, b))| {
            let mut word = a & b;
            std::iter::from_fn(move || {
                let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
                word &= word - 1;
                Some(64 * place + bit)
            })
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.common(self)
    }
}
