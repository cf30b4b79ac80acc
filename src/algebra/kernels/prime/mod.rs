//! Vectors and matrices modulo a word: each operation picks its kernel here.
//!
//! | Modulus | AVX-512 | AVX2 | Otherwise |
//! |---|---|---|---|
//! | below 2^16 | `short`, with VNNI | `short` | `portable` |
//! | below 2^50 | `ifma`, one limb | `portable`, vectorised, below 2^32; else `winograd` | the same |
//! | below 2^63 | `ifma`, three limb products | `winograd` | `winograd` |
//!
//! In WebAssembly every modulus takes `limbs`.

#[cfg(target_arch = "x86_64")]
mod ifma;
#[cfg(target_arch = "x86_64")]
mod ifma_vector;
mod limbs;
mod modulus;
mod portable;
#[cfg(target_arch = "x86_64")]
mod short;
mod strassen;
#[cfg(test)]
mod tests;
mod transform;
mod winograd;

pub use modulus::{Modulus, WideSum};

#[cfg(target_arch = "x86_64")]
use super::cpu::{Avx2, Avx512};
use super::packed::{self, Microkernel};
use super::{Block, BlockMut, Sign, split_product};
use crate::control::interrupt;
#[cfg(target_arch = "x86_64")]
use ifma_vector::Lanes;
use limbs::{LimbSum, Limbs};
use winograd::Winograd;

/// With a side below this, packing costs more than it saves.
const PACKED_FROM: usize = 6;
/// With fewer products than this, setting up vector registers costs more than it saves.
#[cfg(target_arch = "x86_64")]
const VECTORS_FROM: usize = 24;

impl Modulus {
    /// The fastest kernels for long moduli take those below 2 to this power.
    pub const FAST_BITS: u32 = 50;

    #[cfg(target_arch = "x86_64")]
    #[inline]
    fn lanes(self, products: usize) -> Option<Lanes> {
        (products >= VECTORS_FROM).then(|| Lanes::new(self))?
    }

    /// The inner product of two vectors of one length.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        assert_eq!(a.len(), b.len());
        #[cfg(target_arch = "x86_64")]
        if let Some(lanes) = self.lanes(a.len()).filter(Lanes::is_narrow) {
            return lanes.dot(a, b);
        }
        portable::dot(self, a, b)
    }

    /// Multiplies a vector by `factor`.
    pub fn scale(self, vector: &mut [u64], factor: u64) {
        #[cfg(target_arch = "x86_64")]
        if let Some(lanes) = self.lanes(vector.len()) {
            return lanes.scale(vector, factor);
        }
        let times_factor = self.multiplier(factor);
        for entry in vector {
            *entry = times_factor(*entry);
        }
    }

    /// Adds `factor · source` to `target`.
    #[inline]
    pub fn add_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        assert_eq!(target.len(), source.len());
        #[cfg(target_arch = "x86_64")]
        if let Some(lanes) = self.lanes(3 * target.len()) {
            return lanes.add_multiple(target, factor, source);
        }
        let times_factor = self.multiplier(factor);
        for (entry, &term) in target.iter_mut().zip(source) {
            *entry = self.add(*entry, times_factor(term));
        }
    }

    /// Adds the product of two polynomials, constants first, to `target`.
    #[inline]
    pub fn convolve(self, target: &mut [u64], short: &[u64], long: &[u64]) {
        if short.len() >= Self::transforms_from() {
            return transform::convolve(self, target, short, long);
        }
        for (shift, &factor) in short.iter().enumerate().filter(|term| *term.1 != 0) {
            interrupt::poll();
            self.add_multiple(&mut target[shift..][..long.len()], factor, long);
        }
    }

    /// The length of the shorter factor from which transforms beat multiples of the longer one.
    #[inline]
    fn transforms_from() -> usize {
        #[cfg(target_arch = "x86_64")]
        if Avx512::detect().is_some() {
            return 450;
        }
        200
    }

    /// Adds `weights · rows`, a vector times a matrix, to `target`, or subtracts it.
    fn accumulate_row(self, target: &mut [u64], sign: Sign, weights: &[u64], rows: Block<u64>) {
        #[cfg(target_arch = "x86_64")]
        if let Some(lanes) = self
            .lanes(target.len() * weights.len())
            .filter(Lanes::is_narrow)
        {
            return lanes.accumulate_row(target, sign, weights, rows);
        }
        if cfg!(target_family = "wasm") && self.value() <= LimbSum::LARGEST_MODULUS {
            return portable::accumulate_row::<LimbSum>(self, target, sign, weights, rows);
        }
        portable::accumulate_row::<WideSum>(self, target, sign, weights, rows);
    }

    /// Adds `left · right` to `target`, or subtracts it.
    pub fn accumulate(
        self,
        mut target: BlockMut<u64>,
        sign: Sign,
        left: Block<u64>,
        right: Block<u64>,
    ) {
        let (rows, inner, columns) = (left.rows(), left.cols(), right.cols());
        assert_eq!(
            (target.rows(), right.rows(), target.cols()),
            (rows, inner, columns)
        );
        if columns < PACKED_FROM && inner >= 4 * PACKED_FROM && (rows > 1 || columns == 1) {
            for column in 0..columns {
                let vector: Vec<u64> = right.each_row().map(|row| row[column]).collect();
                for row in 0..rows {
                    let entry = &mut target.row(row)[column];
                    *entry = self.add_signed(*entry, sign, self.dot(left.row(row), &vector));
                }
            }
        } else if rows.min(inner).min(columns) < PACKED_FROM || rows * inner * columns <= 1 << 13 {
            for row in 0..rows {
                if row % 1024 == 1023 {
                    interrupt::poll();
                }
                self.accumulate_row(target.row(row), sign, left.row(row), right);
            }
        } else {
            split_product(target, left, right, &|target, left, right| {
                self.accumulate_packed(target, sign, left, right);
            });
        }
    }

    /// The number beside each kernel is the side from which a step of Strassen's gains on it.
    fn accumulate_packed(
        self,
        target: BlockMut<u64>,
        sign: Sign,
        left: Block<u64>,
        right: Block<u64>,
    ) {
        let product = Product {
            modulus: self,
            target,
            sign,
            left,
            right,
        };
        #[cfg(target_arch = "x86_64")]
        {
            use {ifma::Ifma, short::Short};
            let (tiny, short) = (
                self.value() < short::TINY_LIMIT,
                self.value() < short::LIMIT,
            );
            match (Avx512::detect().zip(Lanes::new(self)), Avx2::detect()) {
                (Some((cpu, _)), _) if tiny => {
                    return product.by(Short::<_, 2>::new(cpu, self), 6000);
                }
                (Some((cpu, _)), _) if short => {
                    return product.by(Short::<_, 1>::new(cpu, self), 4000);
                }
                (Some((_, lanes)), _) if lanes.is_narrow() => {
                    return product.by(Ifma::<1>(lanes.reducer()), 2400);
                }
                (Some((_, lanes)), _) => return product.by(Ifma::<3>(lanes.reducer()), 900),
                (_, Some(cpu)) if tiny => return product.by(Short::<_, 2>::new(cpu, self), 4000),
                (_, Some(cpu)) if short => return product.by(Short::<_, 1>::new(cpu, self), 3000),
                _ => {}
            }
        }
        if cfg!(target_feature = "simd128") {
            if let Some(kernel) = Limbs::<1>::new(self) {
                return product.by(kernel, 400);
            } else if let Some(kernel) = Limbs::<3>::new(self) {
                return product.by(kernel, 400);
            } else if let Some(kernel) = Limbs::<6>::new(self) {
                return product.by(kernel, 400);
            }
        }
        match (Winograd::<8>::new(self), Winograd::<1>::new(self)) {
            (Some(kernel), _) if !self.is_half_word() => product.by(kernel, 400),
            (None, Some(kernel)) => product.by(kernel, 400),
            _ => product.by(portable::Portable(self), 400),
        }
    }
}

/// The task of adding `left · right` to `target`, or subtracting it.
struct Product<'a> {
    modulus: Modulus,
    target: BlockMut<'a, u64>,
    sign: Sign,
    left: Block<'a, u64>,
    right: Block<'a, u64>,
}

impl Product<'_> {
    fn by(self, kernel: impl Microkernel, strassen_from: usize) {
        let classical = |target: BlockMut<u64>, sign, left: Block<u64>, right: Block<u64>| {
            packed::accumulate(kernel, target, sign, left, right);
        };
        let strassen = strassen::Strassen {
            modulus: self.modulus,
            from: strassen_from,
            classical: &classical,
        };
        strassen.accumulate(self.target, self.sign, self.left, self.right);
    }
}
