//! The points of a projective space, numbered.

use super::SmallField;

/// The vectors of one length that lead with 1, in the order of their codes.
pub struct Directions {
    pub field: SmallField,
    pub length: usize,
    pub vectors: Vec<Vec<u8>>,
    /// The direction of every non-zero vector, by its code.
    numbers: Vec<u32>,
}

impl Directions {
    pub fn new(field: &SmallField, length: usize) -> Self {
        let vectors = field.directions(length);
        let mut numbers = vec![0; field.order().pow(length as u32)];
        for (number, vector) in vectors.iter().enumerate() {
            for scale in 1..field.order() {
                numbers[field.code(&field.outer(&[scale as u8], vector))] = number as u32;
            }
        }
        Self {
            field: field.clone(),
            length,
            vectors,
            numbers,
        }
    }

    pub fn count(&self) -> usize {
        self.vectors.len()
    }

    /// The direction of a vector, unless it is zero.
    pub fn number(&self, vector: &[u8]) -> Option<usize> {
        self.number_of_code(self.field.code(vector))
    }

    /// The direction of the vector with this code, unless it is zero.
    pub fn number_of_code(&self, code: usize) -> Option<usize> {
        (code != 0).then(|| self.numbers[code] as usize)
    }

    /// Where the invertible matrix with these rows sends each direction.
    pub fn images(&self, matrix: &[Vec<u8>]) -> Vec<u32> {
        let image = |vector: &Vec<u8>| self.field.code(&self.field.apply(matrix, vector));
        (self.vectors.iter())
            .map(|vector| self.numbers[image(vector)])
            .collect()
    }
}
