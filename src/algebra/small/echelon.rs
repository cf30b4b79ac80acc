//! Gaussian elimination on vectors of any length, one byte for each entry.

use super::{SmallField, unit_vector};

/// A basis whose rows lead with 1, each reduced by the rows before it.
pub struct Echelon<'a> {
    field: &'a SmallField,
    /// Each row, with the index of its leading 1.
    rows: Vec<(Vec<u8>, usize)>,
}

impl<'a> Echelon<'a> {
    /// A basis of the span of these vectors.
    pub fn of(field: &'a SmallField, vectors: &[Vec<u8>]) -> Self {
        let rows = Vec::new();
        let mut echelon = Self { field, rows };
        vectors.iter().for_each(|vector| _ = echelon.insert(vector));
        echelon
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// Adds a vector, and tells whether the space grew.
    pub fn insert(&mut self, vector: &[u8]) -> bool {
        self.insert_head(vector.to_vec(), vector.len()).is_none()
    }

    /// What is left of a vector modulo the span. It is linear in the vector.
    pub fn remainder(&self, mut vector: Vec<u8>) -> Vec<u8> {
        for (row, lead) in &self.rows {
            let factor = self.field.neg(vector[*lead]);
            (self.field).add_scaled(&mut vector[*lead..], factor, &row[*lead..]);
        }
        vector
    }

    /// Adds a vector, unless its first `head` entries reduce to zero. Then gives the other entries.
    fn insert_head(&mut self, vector: Vec<u8>, head: usize) -> Option<Vec<u8>> {
        let mut vector = self.remainder(vector);
        let Some(lead) = vector[..head].iter().position(|&entry| entry != 0) else {
            return Some(vector.split_off(head));
        };
        if vector[lead] != 1 {
            vector = self.field.normalised(&vector);
        }
        self.rows.push((vector, lead));
        None
    }

    /// A basis in which each row is followed by the weights that make it, and the weights that
    /// make zero.
    fn with_weights(field: &'a SmallField, vectors: &[Vec<u8>]) -> (Self, Vec<Vec<u8>>) {
        let mut echelon = Self::of(field, &[]);
        let insert = |(index, vector): (usize, &Vec<u8>)| {
            let row = [&vector[..], &unit_vector(vectors.len(), index)].concat();
            echelon.insert_head(row, vector.len())
        };
        let relations = vectors.iter().enumerate().filter_map(insert).collect();
        (echelon, relations)
    }
}

impl SmallField {
    /// The indices of the vectors that are independent of those before them.
    pub fn independent(&self, vectors: &[Vec<u8>]) -> Vec<usize> {
        let mut echelon = Echelon::of(self, &[]);
        Vec::from_iter((0..vectors.len()).filter(|&index| echelon.insert(&vectors[index])))
    }

    /// A basis of the lists of weights with which these vectors add up to zero.
    pub fn relations(&self, vectors: &[Vec<u8>]) -> Vec<Vec<u8>> {
        Echelon::with_weights(self, vectors).1
    }

    /// For each target, weights with which the vectors add up to it, if all lie in their span.
    pub fn coordinates(&self, vectors: &[Vec<u8>], targets: &[Vec<u8>]) -> Option<Vec<Vec<u8>>> {
        let (echelon, _) = Echelon::with_weights(self, vectors);
        let solve = |target: &Vec<u8>| {
            let mut row = target.clone();
            row.resize(target.len() + vectors.len(), 0);
            let row = echelon.remainder(row);
            let (rest, weights) = row.split_at(target.len());
            (rest.iter().all(|&entry| entry == 0)).then(|| self.outer(&[self.neg(1)], weights))
        };
        targets.iter().map(solve).collect()
    }

    /// The rows of the inverse of the square matrix with these rows.
    pub fn inverse(&self, rows: &[Vec<u8>]) -> Option<Vec<Vec<u8>>> {
        let units = Vec::from_iter((0..rows.len()).map(|index| unit_vector(rows.len(), index)));
        self.coordinates(rows, &units)
    }
}
