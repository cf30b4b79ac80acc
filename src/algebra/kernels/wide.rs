//! Arithmetic on two words. WebAssembly has no instructions for it, and the routines that the
//! compiler would call there cost several times as much as working on halves.

const BY_HALVES: bool = cfg!(target_family = "wasm");

#[inline(always)]
pub fn product(a: u64, b: u64) -> u128 {
    if BY_HALVES {
        by_halves(a, b)
    } else {
        u128::from(a) * u128::from(b)
    }
}

#[inline(always)]
pub fn signed_product(a: i64, b: i64) -> i128 {
    if BY_HALVES {
        signed_by_halves(a, b)
    } else {
        i128::from(a) * i128::from(b)
    }
}

/// A shift to the left by less than a word.
#[inline(always)]
pub fn shifted(number: u128, shift: u32) -> u128 {
    if BY_HALVES {
        shifted_by_halves(number, shift)
    } else {
        number << shift
    }
}

const LOWER_HALF: u64 = u32::MAX as u64;

/// The lower word shows what the product of the lower halves carries, so that is never formed. LLVM
/// would also recognise the textbook's formula, and put the routine back.
#[inline(always)]
fn by_halves(a: u64, b: u64) -> u128 {
    let low = a.wrapping_mul(b);
    let first = (a >> 32) * (b & LOWER_HALF) + (!low >> 32);
    let second = (a & LOWER_HALF) * (b >> 32) + (first & LOWER_HALF);
    let high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    u128::from(high) << 64 | u128::from(low)
}

/// It is quickest for a short first factor, which loops hold fixed.
#[inline(always)]
fn signed_by_halves(a: i64, b: i64) -> i128 {
    let lower = |word: i64| word & LOWER_HALF as i64;
    let low = a.wrapping_mul(b) as u64;
    let high = if i32::try_from(a).is_ok() {
        (a * (b >> 32) + ((a * lower(b)) >> 32)) >> 32
    } else {
        let first = (a >> 32) * lower(b) + (!low >> 32) as i64;
        let second = lower(a) * (b >> 32) + lower(first);
        (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)
    };
    i128::from(high) << 64 | i128::from(low)
}

#[inline(always)]
fn shifted_by_halves(number: u128, shift: u32) -> u128 {
    let (high, low) = ((number >> 64) as u64, number as u64);
    u128::from(high << shift | low >> 1 >> (63 - shift)) << 64 | u128::from(low << shift)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::kernels::samples::Samples;

    #[test]
    fn halves_compute_as_the_processor_does() {
        let mut words = Samples::new(1).below(u64::MAX, 30);
        for power in [0, 31, 32, 33, 63].map(|bits| 1u64 << bits) {
            words.extend([power - 1, power, !power, power.wrapping_neg()]);
        }
        for &a in &words {
            for &b in &words {
                assert_eq!(by_halves(a, b), u128::from(a) * u128::from(b));
                let (both, shift) = (u128::from(a) << 64 | u128::from(b), (a ^ b) as u32 % 64);
                assert_eq!(shifted_by_halves(both, shift), both << shift);
                let (a, b) = (a as i64, b as i64);
                assert_eq!(signed_by_halves(a, b), i128::from(a) * i128::from(b));
            }
        }
    }
}
