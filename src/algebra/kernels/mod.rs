//! Tuned arithmetic under the matrix operations.
//!
//! Everything here works on slices and [`Block`]s of words, in integer arithmetic only. Vector
//! instructions are chosen at run time, each with a portable fallback, and all give the same answer.
//! This is the only part of the crate that may use `unsafe`.

mod binary;
pub mod bits;
mod block;
mod cpu;
mod montgomery;
mod packed;
mod prime;
#[cfg(test)]
pub mod samples;
mod threads;
pub mod wide;

pub use binary::{BinaryModulus, BitPolynomial};
pub use block::{Block, BlockMut};
pub use cpu::{for_speed, vectorised};
pub use montgomery::Montgomery;
pub use packed::steps;
pub use prime::{Modulus, WideSum};
pub use threads::{map_in_parallel, split_product};

/// Whether a product is added to its target or subtracted from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// Add it.
    Plus,
    /// Subtract it.
    Minus,
}

impl Sign {
    fn opposite(self) -> Self {
        match self {
            Self::Plus => Self::Minus,
            Self::Minus => Self::Plus,
        }
    }
}
