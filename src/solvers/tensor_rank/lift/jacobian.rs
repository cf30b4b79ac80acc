//! The linear system of a lifting step. Modulo 2 it is solved on bits, which allows 5×5 matrices.

use crate::algebra::matrix::Lu;
use crate::algebra::{Matrix, PrimeField};
use crate::control::{Result, limits};

const SUBJECT: &str = "the linear system for lifting";

/// The derivative of the cells by the scheme's entries, modulo p, ready for solving.
pub enum Jacobian {
    /// Independent columns as bits, each followed by the unknowns that it combines.
    Binary {
        cells: usize,
        unknowns: usize,
        basis: Vec<(usize, Vec<u64>)>,
    },
    Odd(PrimeField, Lu<PrimeField>),
}

impl Jacobian {
    /// Each column is given by its non-zero cells. Solutions use the earliest independent ones.
    pub fn new(
        prime: PrimeField,
        cells: usize,
        columns: impl ExactSizeIterator<Item = Vec<(usize, i128)>>,
    ) -> Result<Self> {
        let unknowns = columns.len();
        if prime.modulus() > 2 {
            limits::entries(SUBJECT, &[cells, unknowns])?;
            let mut matrix = Matrix::zeros(prime, cells, unknowns);
            for (unknown, column) in columns.enumerate() {
                for (at, entry) in column {
                    matrix[(at, unknown)] = entry as u64;
                }
            }
            return Ok(Self::Odd(prime, Lu::consuming(matrix)));
        }
        fits_modulo_two(cells, unknowns)?;
        let mut basis = Vec::new();
        for (unknown, column) in columns.enumerate() {
            let ones = column.into_iter().map(|(at, _)| at);
            let bits = reduce(&basis, cells + unknowns, ones.chain([cells + unknown]));
            if let Some(lead) = first_bit(&bits).filter(|&lead| lead < cells) {
                basis.push((lead, bits));
            }
        }
        Ok(Self::Binary {
            cells,
            unknowns,
            basis,
        })
    }

    pub fn solve(&self, right: Vec<u64>) -> Option<Vec<u64>> {
        match *self {
            Self::Odd(prime, ref lu) => {
                let right = Matrix::new(prime, right.len(), 1, right);
                lu.solve(&right).map(Matrix::into_entries)
            }
            Self::Binary {
                cells,
                unknowns,
                ref basis,
            } => {
                let ones = (0..cells).filter(|&at| right[at] == 1);
                let bits = reduce(basis, cells + unknowns, ones);
                let bit = |place: usize| bits[place / 64] >> (place % 64) & 1;
                let solvable = first_bit(&bits).is_none_or(|lead| lead >= cells);
                solvable.then(|| (cells..cells + unknowns).map(bit).collect())
            }
        }
    }
}

/// Fails if the bits of such a system would pass the limits.
pub fn fits_modulo_two(cells: usize, unknowns: usize) -> Result<()> {
    limits::packed_entries(SUBJECT, &[unknowns, cells + unknowns], 64).map(drop)
}

fn first_bit(words: &[u64]) -> Option<usize> {
    let word = words.iter().position(|&word| word != 0)?;
    Some(64 * word + words[word].trailing_zeros() as usize)
}

/// The vector of bits with these ones, reduced by a basis.
fn reduce(
    basis: &[(usize, Vec<u64>)],
    length: usize,
    ones: impl Iterator<Item = usize>,
) -> Vec<u64> {
    let mut words = vec![0u64; length.div_ceil(64)];
    ones.for_each(|bit| words[bit / 64] |= 1 << (bit % 64));
    for (lead, row) in basis {
        if words[lead / 64] >> (lead % 64) & 1 == 1 {
            for (word, other) in words[lead / 64..].iter_mut().zip(&row[lead / 64..]) {
                *word ^= other;
            }
        }
    }
    words
}
