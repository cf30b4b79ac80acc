//! The groups under which a walk can keep a scheme invariant.

use crate::solvers::tensor_rank::packed::{Bits, Packing};

/// A group that acts on terms. It may turn a⊗b⊗c into b⊗c⊗a, and may mirror all three factors.
pub trait Group<P: Packing>: Copy + Send + Sync {
    const TURNS: bool;
    const ORDER: usize;

    /// A linear involution, or the identity.
    fn mirror(self, factor: P::Vector) -> P::Vector {
        factor
    }

    /// The same vector for a factor and for its mirror image.
    fn least_image(self, factor: P::Vector) -> P::Vector {
        factor
    }
}

#[derive(Clone, Copy)]
pub struct Trivial;

impl<P: Packing> Group<P> for Trivial {
    const TURNS: bool = false;
    const ORDER: usize = 1;
}

/// The three turns, over GF(2). The mirror, if there is one, exchanges the halves of a word.
#[derive(Clone, Copy)]
pub struct Cyclic<const MIRRORS: bool>;

impl<const MIRRORS: bool> Group<Bits> for Cyclic<MIRRORS> {
    const TURNS: bool = true;
    const ORDER: usize = if MIRRORS { 6 } else { 3 };

    fn mirror(self, factor: u64) -> u64 {
        factor.rotate_left(if MIRRORS { 32 } else { 0 })
    }

    fn least_image(self, factor: u64) -> u64 {
        factor.min(self.mirror(factor))
    }
}
