//! Products of polynomials over GF(2) that fit a word each.
#![allow(unsafe_code, reason = "the carry-less multiplication instruction")]

use crate::algebra::kernels::wide;

/// A way to multiply without carries.
pub trait Carryless: Copy {
    fn sum_of_products(self, pairs: impl Iterator<Item = (u64, u64)>) -> u128;

    #[inline(always)]
    fn product(self, a: u64, b: u64) -> u128 {
        self.sum_of_products(std::iter::once((a, b)))
    }
}

/// Shifts and additions, for any processor.
#[derive(Clone, Copy)]
pub struct Shifts;

impl Carryless for Shifts {
    #[inline(always)]
    fn sum_of_products(self, pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        let mut sum = 0;
        for (a, mut b) in pairs {
            while b != 0 {
                sum ^= wide::shifted(a.into(), b.trailing_zeros());
                b &= b - 1;
            }
        }
        sum
    }
}

#[cfg(target_arch = "x86_64")]
impl Carryless for crate::algebra::kernels::cpu::Clmul {
    #[inline(always)]
    fn sum_of_products(self, pairs: impl Iterator<Item = (u64, u64)>) -> u128 {
        use std::arch::x86_64::*;
        // SAFETY: the token proves that the processor has the instruction, and a vector of 128 bits
        // is a valid `u128`.
        unsafe {
            let mut sum = _mm_setzero_si128();
            for (a, b) in pairs {
                let (a, b) = (_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64));
                sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b));
            }
            std::mem::transmute(sum)
        }
    }
}

/// Ends a function with an expression that uses the best [`Carryless`] of this processor.
macro_rules! with_carryless {
    ($unit:ident => $work:expr) => {{
        #[cfg(target_arch = "x86_64")]
        if let Some($unit) = $crate::algebra::kernels::cpu::Clmul::detect() {
            return $unit.run(
                #[inline(always)]
                move || $work,
            );
        }
        let $unit = $crate::algebra::kernels::binary::carryless::Shifts;
        $work
    }};
}
pub(super) use with_carryless;
