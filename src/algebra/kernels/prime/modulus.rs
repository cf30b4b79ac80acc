//! Arithmetic on single residues, without division instructions.

use crate::algebra::kernels::{Sign, wide};

/// A modulus from 2 to 2^63 − 1, with its reciprocal. Residues are words below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modulus {
    value: u64,
    /// ⌊(2^128 − 1) / d⌋ − 2^64, where d is the modulus shifted up to the top bit.
    reciprocal: u64,
    /// ⌊2^64 / modulus⌋.
    word_reciprocal: u64,
}

impl Modulus {
    /// Prepares a modulus, which must be at least 2 and below 2^63.
    pub const fn new(value: u64) -> Self {
        assert!(value >= 2 && value < 1 << 63);
        let shifted = value << value.leading_zeros();
        Self {
            value,
            reciprocal: (u128::MAX / shifted as u128) as u64,
            word_reciprocal: ((1 << 64) / value as u128) as u64,
        }
    }

    /// The modulus itself.
    #[inline(always)]
    pub const fn value(self) -> u64 {
        self.value
    }

    /// The residue of a number below twice the modulus.
    #[inline(always)]
    pub(super) fn correct(self, number: u64) -> u64 {
        number.min(number.wrapping_sub(self.value))
    }

    /// The sum of two residues.
    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.correct(a.wrapping_add(b))
    }

    /// The difference of two residues.
    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.value))
    }

    /// The negative of a residue.
    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline(always)]
    pub(super) fn add_signed(self, a: u64, sign: Sign, b: u64) -> u64 {
        match sign {
            Sign::Plus => self.add(a, b),
            Sign::Minus => self.sub(a, b),
        }
    }

    /// The product of two residues.
    #[inline(always)]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        if self.is_half_word() {
            self.reduce(a * b)
        } else {
            self.divide(wide::product(a, b)).1
        }
    }

    /// Whether the product of two residues fits a word.
    #[inline(always)]
    pub(super) fn is_half_word(self) -> bool {
        self.value < 1 << 32
    }

    /// The residue of a word, by Barrett's method.
    #[inline(always)]
    pub fn reduce(self, word: u64) -> u64 {
        self.correct(word - high_product(word, self.word_reciprocal) * self.value)
    }

    /// The quotient and remainder of a word.
    #[inline(always)]
    pub fn div_rem(self, word: u64) -> (u64, u64) {
        let quotient = high_product(word, self.word_reciprocal);
        let remainder = word - quotient * self.value;
        (
            quotient + u64::from(remainder >= self.value),
            self.correct(remainder),
        )
    }

    /// The residue of a signed word.
    #[inline]
    pub fn reduce_signed(self, word: i64) -> u64 {
        let size = self.reduce(word.unsigned_abs());
        std::hint::select_unpredictable(word < 0, self.neg(size), size)
    }

    /// The residue of two words.
    #[inline(always)]
    pub fn reduce_wide(self, number: u128) -> u64 {
        self.append_word(self.reduce((number >> 64) as u64), number as u64)
    }

    /// The residue of `residue · 2^64 + word`.
    #[inline(always)]
    pub fn append_word(self, residue: u64, word: u64) -> u64 {
        self.divide(u128::from(residue) << 64 | u128::from(word)).1
    }

    /// The quotient, which must fit a word, and the remainder. This is Algorithm 4 of Möller and
    /// Granlund, "Improved division by invariant integers".
    #[inline(always)]
    pub(super) fn divide(self, number: u128) -> (u64, u64) {
        let shift = self.value.leading_zeros() & 63;
        let (divisor, number) = (self.value << shift, wide::shifted(number, shift));
        let estimate = wide::product((number >> 64) as u64, self.reciprocal).wrapping_add(number);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (number as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let overshot = remainder > estimate as u64;
        quotient = quotient.wrapping_sub(u64::from(overshot));
        remainder = remainder.wrapping_add(std::hint::select_unpredictable(overshot, divisor, 0));
        if remainder >= divisor {
            quotient += 1;
            remainder -= divisor;
        }
        (quotient, remainder >> shift)
    }

    /// Multiplication of any word by a fixed residue, by Shoup's method.
    #[inline(always)]
    pub(super) fn multiplier(self, factor: u64) -> impl Fn(u64) -> u64 + Copy {
        let quotient = self.divide(u128::from(factor) << 64).0;
        move |word| {
            let multiple = high_product(word, quotient).wrapping_mul(self.value);
            self.correct(word.wrapping_mul(factor).wrapping_sub(multiple))
        }
    }

    /// The inverse of a residue, if it has one.
    pub fn inverse(self, residue: u64) -> Option<u64> {
        let (mut a, mut b) = (self.value, residue);
        let (mut a_cofactor, mut b_cofactor) = (0_i64, 1_i64);
        while b > 1 {
            (a_cofactor, b_cofactor) = (b_cofactor, a_cofactor - (a / b) as i64 * b_cofactor);
            (a, b) = (b, a % b);
        }
        (b == 1).then(|| self.reduce_signed(b_cofactor))
    }
}

#[inline(always)]
fn high_product(a: u64, b: u64) -> u64 {
    (wide::product(a, b) >> 64) as u64
}

/// A sum of products, three words wide so that it is reduced only once.
#[derive(Clone, Copy, Default)]
pub struct WideSum {
    low: u128,
    high: u64,
}

impl WideSum {
    #[inline(always)]
    pub fn add(&mut self, term: u128) {
        let (low, carry) = self.low.overflowing_add(term);
        *self = Self {
            low,
            high: self.high.wrapping_add(u64::from(carry)),
        };
    }

    #[inline(always)]
    pub fn add_product(&mut self, a: u64, b: u64) {
        self.add(wide::product(a, b));
    }

    /// The residue of the sum. Fewer than 2^64 products of residues leave the top word reduced.
    #[inline(always)]
    pub fn reduce(self, modulus: Modulus) -> u64 {
        let mut upper = (self.low >> 64) as u64;
        if self.high != 0 || upper >= modulus.value {
            upper = modulus.append_word(self.high, upper);
        }
        modulus.append_word(upper, self.low as u64)
    }
}
