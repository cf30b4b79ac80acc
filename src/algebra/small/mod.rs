//! Fields with at most 256 elements, by tables, and the short vectors that searches go through.

mod directions;
mod echelon;
pub mod packed;
mod points;
mod subspaces;

pub use directions::Directions;
pub use echelon::Echelon;
pub use points::Points;
pub use subspaces::{Basis, Subspaces, subspace_count};

use crate::algebra::{AnyField, Field, Scalar};

/// A field whose elements are the bytes below its order, with 0 and 1 as themselves.
#[derive(Clone, Debug)]
pub struct SmallField {
    order: usize,
    sums: Vec<u8>,
    products: Vec<u8>,
    negatives: Vec<u8>,
    inverses: Vec<u8>,
}

impl SmallField {
    /// The tables of a field, if it is small enough. Byte n is the element [`Field::nth`].
    pub fn of(field: AnyField) -> Option<Self> {
        let order = field.word_order().filter(|&order| order <= 256)? as usize;
        let table = |operation: fn(AnyField, &Scalar, &Scalar) -> Scalar| -> Vec<u8> {
            let element = |number: usize| field.nth(number as u64);
            (0..order * order)
                .map(|cell| {
                    operation(field, &element(cell / order), &element(cell % order)).word() as u8
                })
                .collect()
        };
        let partners = |table: &[u8], unit: u8| -> Vec<u8> {
            let partner = |row: &[u8]| row.iter().position(|&entry| entry == unit).unwrap_or(0);
            table.chunks(order).map(|row| partner(row) as u8).collect()
        };
        let (sums, products) = (table(Field::add), table(Field::mul));
        Some(Self {
            order,
            negatives: partners(&sums, 0),
            inverses: partners(&products, 1),
            sums,
            products,
        })
    }

    pub fn order(&self) -> usize {
        self.order
    }

    pub fn add(&self, a: u8, b: u8) -> u8 {
        self.sums[usize::from(a) * self.order + usize::from(b)]
    }

    pub fn mul(&self, a: u8, b: u8) -> u8 {
        self.products[usize::from(a) * self.order + usize::from(b)]
    }

    pub fn neg(&self, a: u8) -> u8 {
        self.negatives[usize::from(a)]
    }

    /// The inverse, and 0 for 0.
    pub fn inv(&self, a: u8) -> u8 {
        self.inverses[usize::from(a)]
    }

    pub fn dot(&self, u: &[u8], v: &[u8]) -> u8 {
        u.iter()
            .zip(v)
            .fold(0, |sum, (&a, &b)| self.add(sum, self.mul(a, b)))
    }

    /// Adds a multiple of another vector.
    pub fn add_scaled(&self, vector: &mut [u8], factor: u8, other: &[u8]) {
        let pairs = vector.iter_mut().zip(other);
        match (factor, self.order) {
            (0, _) => {}
            (_, 2) => pairs.for_each(|(sum, &entry)| *sum ^= entry),
            _ => pairs.for_each(|(sum, &entry)| *sum = self.add(*sum, self.mul(factor, entry))),
        }
    }

    /// The sum of these vectors with these weights.
    pub fn combine(&self, weights: &[u8], vectors: &[Vec<u8>]) -> Vec<u8> {
        let mut sum = vec![0; vectors.first().map_or(0, Vec::len)];
        for (&weight, vector) in weights.iter().zip(vectors) {
            self.add_scaled(&mut sum, weight, vector);
        }
        sum
    }

    /// The matrix u·vᵀ, row by row.
    pub fn outer(&self, u: &[u8], v: &[u8]) -> Vec<u8> {
        u.iter()
            .flat_map(|&a| v.iter().map(move |&b| self.mul(a, b)))
            .collect()
    }

    /// The matrix with these rows, times a vector.
    pub fn apply(&self, rows: &[Vec<u8>], vector: &[u8]) -> Vec<u8> {
        rows.iter().map(|row| self.dot(row, vector)).collect()
    }

    /// The multiple of a vector whose first non-zero entry is 1.
    pub fn normalised(&self, vector: &[u8]) -> Vec<u8> {
        let factor = vector
            .iter()
            .find(|&&entry| entry != 0)
            .map_or(0, |&lead| self.inv(lead));
        vector
            .iter()
            .map(|&entry| self.mul(entry, factor))
            .collect()
    }

    /// The number that a vector spells, with entry 0 as the lowest digit.
    pub fn code(&self, vector: &[u8]) -> usize {
        (vector.iter().rev()).fold(0, |code, &entry| code * self.order + usize::from(entry))
    }

    /// The vector of a length that has this [`Self::code`].
    pub fn decode(&self, mut code: usize, length: usize) -> Vec<u8> {
        let mut digit = || {
            let entry = code % self.order;
            code /= self.order;
            entry as u8
        };
        (0..length).map(|_| digit()).collect()
    }

    /// Every vector of a length, in the order of their codes.
    pub fn vectors(&self, length: usize) -> impl Iterator<Item = Vec<u8>> {
        (0..self.order.pow(length as u32)).map(move |code| self.decode(code, length))
    }

    /// The vectors whose first non-zero entry is 1, in the order of [`Self::vectors`].
    pub fn directions(&self, length: usize) -> Vec<Vec<u8>> {
        self.vectors(length)
            .filter(|vector| vector.iter().find(|&&entry| entry != 0) == Some(&1))
            .collect()
    }

    /// How many directions a space of this dimension has, saturating.
    pub fn direction_count(&self, dimension: usize) -> usize {
        (0..dimension).fold(0usize, |count, _| {
            count.saturating_mul(self.order).saturating_add(1)
        })
    }
}

/// The vector of a length that is 1 at an index, and 0 elsewhere.
pub fn unit_vector(length: usize, index: usize) -> Vec<u8> {
    (0..length).map(|at| u8::from(at == index)).collect()
}

/// The columns of the matrix with these rows.
pub fn transposed(rows: &[impl AsRef<[u8]>]) -> Vec<Vec<u8>> {
    let width = rows.first().map_or(0, |row| row.as_ref().len());
    let column = |j: usize| rows.iter().map(|row| row.as_ref()[j]).collect();
    (0..width).map(column).collect()
}

/// The numbers of some elements of a small field.
pub fn bytes(vector: impl AsRef<[Scalar]>) -> Vec<u8> {
    vector
        .as_ref()
        .iter()
        .map(|entry| entry.word() as u8)
        .collect()
}

/// The elements with these numbers.
pub fn scalars(field: AnyField, vector: &[u8]) -> Vec<Scalar> {
    (vector.iter().map(|&entry| field.nth(entry.into()))).collect()
}
