//! The techniques that find terms.

mod commutative;
mod commuting_extension;
mod completion;
mod direct_sum;
mod flips;
mod greedy_completion;
pub(super) mod jennrich;
mod koszul_quadrics;
mod lifted_flips;
mod matrix_product;
mod minors;
mod paired_slices;
mod pencil;
mod polynomial_product;
mod quaternion;
mod regroup;
mod small_primes;

pub use commutative::COMMUTATIVE;
pub use commuting_extension::COMMUTING_EXTENSION;
pub use completion::COMPLETION;
pub use direct_sum::DIRECT_SUM;
pub use flips::FLIPS;
pub use greedy_completion::GREEDY_COMPLETION;
pub use jennrich::JENNRICH;
pub use koszul_quadrics::KOSZUL_QUADRICS;
pub use lifted_flips::LIFTED_FLIPS;
pub use matrix_product::MATRIX_PRODUCT;
pub use minors::MINORS;
pub use paired_slices::PAIRED_SLICES;
pub use pencil::PENCIL;
pub use polynomial_product::POLYNOMIAL_PRODUCT;
pub use quaternion::QUATERNION;
pub use regroup::REGROUP;
pub use small_primes::SMALL_PRIMES;
