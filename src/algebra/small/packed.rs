//! Short vectors over small fields, packed so that one operation treats all their entries.

use std::hash::Hash;

use super::SmallField;

/// A way to pack vectors. Entries are numbered as in [`SmallField`].
pub trait Packing: Copy + Send + Sync {
    /// A packed vector, zero by default.
    type Vector: Copy + Eq + Hash + Default + Send + Sync;
    /// The most entries that a vector holds.
    const CAPACITY: usize;
    /// About how many times longer an operation takes than over GF(2).
    const COST: usize;

    fn pack(self, entries: &[u8]) -> Self::Vector;
    fn get(self, vector: Self::Vector, index: usize) -> u8;
    /// The index of the first non-zero entry of a non-zero vector.
    fn lead(self, vector: Self::Vector) -> usize;
    /// `vector + factor·other`.
    fn add_scaled(self, vector: Self::Vector, factor: u8, other: Self::Vector) -> Self::Vector;
    /// Splits a vector into one that leads with 1, and the factor that gives it back.
    fn normalise(self, vector: Self::Vector) -> (Self::Vector, u8);
    /// A hash whose high bits are well mixed.
    fn hash(self, vector: Self::Vector) -> u64;
    fn neg(self, a: u8) -> u8;
    fn mul(self, a: u8, b: u8) -> u8;
    fn inv(self, a: u8) -> u8;

    /// Clears entry `lead` with `pivot`, which is 1 there.
    #[inline]
    fn eliminate(self, vector: Self::Vector, pivot: Self::Vector, lead: usize) -> Self::Vector {
        self.add_scaled(vector, self.neg(self.get(vector, lead)), pivot)
    }

    /// The sum of these vectors, with the entries of another as weights.
    fn combine(self, weights: Self::Vector, vectors: &[Self::Vector]) -> Self::Vector {
        (vectors.iter().enumerate()).fold(Default::default(), |sum, (index, &vector)| {
            self.add_scaled(sum, self.get(weights, index), vector)
        })
    }

    fn unpack(self, vector: Self::Vector, length: usize) -> Vec<u8> {
        (0..length).map(|index| self.get(vector, index)).collect()
    }
}

/// Multiplicative hashing of words, with the golden ratio.
#[inline]
fn hash_words(words: impl IntoIterator<Item = u64>) -> u64 {
    let step =
        |hash: u64, word: u64| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    words.into_iter().fold(0, step)
}

macro_rules! binary_packing {
    ($name:ident, $word:ty) => {
        /// GF(2), one bit an entry.
        #[derive(Clone, Copy)]
        pub struct $name;

        impl Packing for $name {
            type Vector = $word;
            const CAPACITY: usize = <$word>::BITS as usize;
            const COST: usize = 1;

            fn pack(self, entries: &[u8]) -> $word {
                entries
                    .iter()
                    .rev()
                    .fold(0, |word, &entry| word << 1 | <$word>::from(entry))
            }
            #[inline]
            fn get(self, vector: $word, index: usize) -> u8 {
                (vector >> index) as u8 & 1
            }
            #[inline]
            fn lead(self, vector: $word) -> usize {
                vector.trailing_zeros() as usize
            }
            #[inline]
            fn add_scaled(self, vector: $word, factor: u8, other: $word) -> $word {
                vector ^ (other & <$word>::from(factor).wrapping_neg())
            }
            #[inline]
            fn normalise(self, vector: $word) -> ($word, u8) {
                (vector, 1)
            }
            #[inline]
            fn hash(self, vector: $word) -> u64 {
                hash_words((0..<$word>::BITS / 64).map(|word| (vector >> (64 * word)) as u64))
            }
            #[inline]
            fn neg(self, a: u8) -> u8 {
                a
            }
            #[inline]
            fn mul(self, a: u8, b: u8) -> u8 {
                a & b
            }
            #[inline]
            fn inv(self, a: u8) -> u8 {
                a
            }
        }
    };
}

binary_packing!(Bits, u64);
binary_packing!(WideBits, u128);

/// GF(3), as the set of entries that are 1 and the set of those that are 2.
#[derive(Clone, Copy)]
pub struct Trits;

impl Packing for Trits {
    type Vector = (u64, u64);
    const CAPACITY: usize = 64;
    const COST: usize = 2;

    fn pack(self, entries: &[u8]) -> (u64, u64) {
        let plane = |bit: u8| {
            entries
                .iter()
                .rev()
                .fold(0, |word, entry| word << 1 | u64::from(entry >> bit & 1))
        };
        (plane(0), plane(1))
    }
    #[inline]
    fn get(self, (ones, twos): (u64, u64), index: usize) -> u8 {
        ((ones >> index & 1) | (twos >> index & 1) << 1) as u8
    }
    #[inline]
    fn lead(self, (ones, twos): (u64, u64)) -> usize {
        (ones | twos).trailing_zeros() as usize
    }
    #[inline]
    fn add_scaled(self, vector: (u64, u64), factor: u8, other: (u64, u64)) -> (u64, u64) {
        let keep = u64::from(factor & 1).wrapping_neg();
        let swap = u64::from(factor >> 1).wrapping_neg();
        let (ones, twos) = (
            other.0 & keep | other.1 & swap,
            other.1 & keep | other.0 & swap,
        );
        let differ = (vector.0 | twos) ^ (vector.1 | ones);
        ((vector.1 | twos) ^ differ, (vector.0 | ones) ^ differ)
    }
    #[inline]
    fn normalise(self, (ones, twos): (u64, u64)) -> ((u64, u64), u8) {
        let support = ones | twos;
        let negative = twos & support & support.wrapping_neg() != 0;
        let exchange = support & u64::from(negative).wrapping_neg();
        ((ones ^ exchange, twos ^ exchange), 1 + u8::from(negative))
    }
    #[inline]
    fn hash(self, (ones, twos): (u64, u64)) -> u64 {
        hash_words([ones, twos])
    }
    #[inline]
    fn neg(self, a: u8) -> u8 {
        (a >> 1) | (a & 1) << 1
    }
    #[inline]
    fn mul(self, a: u8, b: u8) -> u8 {
        a * b % 3
    }
    #[inline]
    fn inv(self, a: u8) -> u8 {
        a
    }
}

/// Any small field, one byte an entry.
#[derive(Clone, Copy)]
pub struct Bytes<'a> {
    pub field: &'a SmallField,
    /// Entries from here on are zero.
    pub length: usize,
}

impl Packing for Bytes<'_> {
    type Vector = [u8; 32];
    const CAPACITY: usize = 32;
    const COST: usize = 16;

    fn pack(self, entries: &[u8]) -> [u8; 32] {
        std::array::from_fn(|index| entries.get(index).copied().unwrap_or(0))
    }
    fn get(self, vector: [u8; 32], index: usize) -> u8 {
        vector[index]
    }
    fn lead(self, vector: [u8; 32]) -> usize {
        vector.iter().position(|&entry| entry != 0).unwrap_or(0)
    }
    fn add_scaled(self, mut vector: [u8; 32], factor: u8, other: [u8; 32]) -> [u8; 32] {
        if factor != 0 {
            for (entry, addend) in vector[..self.length].iter_mut().zip(other) {
                *entry = self.field.add(*entry, self.field.mul(factor, addend));
            }
        }
        vector
    }
    fn normalise(self, vector: [u8; 32]) -> ([u8; 32], u8) {
        match vector[self.lead(vector)] {
            0 | 1 => (vector, 1),
            factor => (
                self.add_scaled([0; 32], self.field.inv(factor), vector),
                factor,
            ),
        }
    }
    fn hash(self, vector: [u8; 32]) -> u64 {
        hash_words(
            vector
                .as_chunks()
                .0
                .iter()
                .map(|&word| u64::from_le_bytes(word)),
        )
    }
    fn neg(self, a: u8) -> u8 {
        self.field.neg(a)
    }
    fn mul(self, a: u8, b: u8) -> u8 {
        self.field.mul(a, b)
    }
    fn inv(self, a: u8) -> u8 {
        self.field.inv(a)
    }
}

/// The longest vectors that [`with_packing`] takes over a field.
pub fn capacity(field: &SmallField) -> usize {
    match field.order() {
        2 => Bits::CAPACITY,
        3 => Trits::CAPACITY,
        _ => Bytes::CAPACITY,
    }
}

/// Evaluates an expression with the packing that suits a field and a length.
macro_rules! with_packing {
    ($field:expr, $length:expr, $packing:ident => $body:expr) => {{
        use $crate::algebra::small::packed::{Bits, Bytes, Trits};
        let (field, length) = ($field, $length);
        match field.order() {
            2 => {
                let $packing = Bits;
                $body
            }
            3 => {
                let $packing = Trits;
                $body
            }
            _ => {
                let $packing = Bytes { field, length };
                $body
            }
        }
    }};
}
pub(crate) use with_packing;

/// A subspace, as an echelon basis that grows at its end.
#[derive(Clone)]
pub struct Span<P: Packing> {
    packing: P,
    rows: Vec<(P::Vector, usize)>,
}

impl<P: Packing> Span<P> {
    pub fn new(packing: P) -> Self {
        Self {
            packing,
            rows: Vec::new(),
        }
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// The normalised remainder of a vector, which is the same for its whole class.
    pub fn residue(&self, vector: P::Vector) -> P::Vector {
        let eliminate =
            |vector, &(row, lead): &(P::Vector, usize)| self.packing.eliminate(vector, row, lead);
        self.packing
            .normalise(self.rows.iter().fold(vector, eliminate))
            .0
    }

    pub fn contains(&self, entries: &[u8]) -> bool {
        self.residue(self.packing.pack(entries)) == P::Vector::default()
    }

    /// Adds a vector, and tells whether the space grew.
    pub fn insert(&mut self, vector: P::Vector) -> bool {
        let residue = self.residue(vector);
        let grows = residue != P::Vector::default();
        if grows {
            self.rows.push((residue, self.packing.lead(residue)));
        }
        grows
    }

    /// Goes back to the space that it was at this dimension.
    pub fn truncate(&mut self, dimension: usize) {
        self.rows.truncate(dimension);
    }

    /// By how much these vectors would enlarge the space.
    pub fn gain(&mut self, vectors: impl Iterator<Item = P::Vector>) -> usize {
        let before = self.rows.len();
        let gain = vectors.filter(|&vector| self.insert(vector)).count();
        self.rows.truncate(before);
        gain
    }
}
