//! Long lists of small numbers, as short text.

use crate::control::{Result, bail, error};

/// The digits of base 32. The first half ends a number, and the second half lets it go on.
const DIGITS: &[u8; 64] = b"0123456789abcdefghijklmnopqrstuvABCDEFGHIJKLMNOPQRSTUVWXYZwxyz-_";

/// The place of each byte in [`DIGITS`], and 255 for the other bytes.
const VALUES: [u8; 256] = {
    let (mut values, mut place) = ([u8::MAX; 256], 0);
    while place < DIGITS.len() {
        values[DIGITS[place] as usize] = place as u8;
        place += 1;
    }
    values
};

/// A number has at most this many digits, so it is below 2^30.
const MOST_DIGITS: usize = 6;

/// Numbers in base 32, each with its lowest digit first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Numbers(pub String);

pub struct Reader<'a>(std::slice::Iter<'a, u8>);

impl Numbers {
    pub fn push(&mut self, mut number: usize) {
        while number >= 32 {
            self.0.push(DIGITS[32 + number % 32].into());
            number /= 32;
        }
        self.0.push(DIGITS[number].into());
    }

    /// Adds the length of a list, and then its numbers.
    pub fn push_list(&mut self, numbers: &[usize]) {
        self.push(numbers.len());
        numbers.iter().for_each(|&number| self.push(number));
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader(self.0.as_bytes().iter())
    }
}

impl Reader<'_> {
    pub fn is_finished(&self) -> bool {
        self.0.len() == 0
    }

    pub fn number(&mut self) -> Result<usize> {
        let mut number = 0;
        for place in 0..MOST_DIGITS {
            let byte = (self.0.next()).ok_or_else(|| error!("its proof ends too early"))?;
            let digit = usize::from(VALUES[usize::from(*byte)]);
            number |= (digit % 32) << (5 * place);
            match digit {
                0..32 => return Ok(number),
                32..64 => {}
                _ => break,
            }
        }
        bail!("its proof holds something other than numbers below 2^30")
    }

    /// A number that is the index of one of so many things.
    pub fn index(&mut self, count: usize, thing: &str) -> Result<usize> {
        match self.number()? {
            number if number < count => Ok(number),
            number => bail!("there is no {thing} {number}"),
        }
    }

    /// A list of indices of so many symmetries.
    pub fn word(&mut self, count: usize) -> Result<Vec<usize>> {
        (0..self.number()?)
            .map(|_| self.index(count, "symmetry"))
            .collect()
    }
}
