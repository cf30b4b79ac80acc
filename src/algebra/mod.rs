//! Fields, matrices, tensors and polynomials.

pub mod factor;
pub mod field;
pub mod fraction;
pub mod integers;
pub mod kernels;
pub mod linearised;
pub mod matrix;
pub mod modular;
pub mod noncommutative;
pub mod polynomial;
pub mod small;
pub mod tensor;
pub mod univariate;

pub(crate) use field::with_field;
pub use field::{AnyField, Concrete, Field, PrimeField, Rationals, Scalar};
pub use matrix::{BitMatrix, Matrix};
pub use noncommutative::Expression;
pub use polynomial::{Monomial, Polynomial, Variable};
pub use tensor::{Entries, Tensor};
pub use univariate::Univariate;
