//! The array in which one block of a result is summed.

use super::coefficients::Ring;
use crate::algebra::kernels::for_speed;
use crate::control::{interrupt, memory};

pub struct Window<R: Ring> {
    ring: R,
    sums: Vec<R::Sum>,
    /// A bit for each cell that may not be zero.
    marks: Vec<u64>,
    /// The words of `marks` that may not be zero.
    marked: std::ops::Range<usize>,
}

impl<R: Ring> Window<R> {
    pub fn new(ring: R, cells: usize) -> Self {
        Self {
            ring,
            sums: memory::filled(ring.zero(), cells),
            marks: vec![0; cells.div_ceil(64)],
            marked: 0..0,
        }
    }

    fn include(&mut self, lowest: usize, highest: usize) {
        let (start, end) = (lowest / 64, highest / 64 + 1);
        self.marked = match self.marked.is_empty() {
            true => start..end,
            false => start.min(self.marked.start)..end.max(self.marked.end),
        };
    }

    /// Fills cells of an empty window.
    pub fn load(&mut self, terms: Vec<(u32, R::Value)>) {
        for (cell, value) in terms {
            let cell = cell as usize;
            self.sums[cell] = R::sum(value);
            self.marks[cell / 64] |= 1 << (cell % 64);
            self.include(cell, cell);
        }
    }

    /// Adds the product of two lists of terms, each by falling cells.
    pub fn add_product(&mut self, a: &[(u32, R::Factor)], b: &[(u32, R::Factor)]) {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return;
        }
        let highest = (short[0].0 + long[0].0) as usize;
        let lowest = (short[short.len() - 1].0 + long[long.len() - 1].0) as usize;
        self.include(lowest, highest);
        // Among many products, looking at every cell costs less than marking each one.
        let is_dense = highest - lowest <= short.len().saturating_mul(long.len());
        if is_dense {
            self.marks[lowest / 64..highest / 64].fill(u64::MAX);
            self.marks[highest / 64] |= u64::MAX >> (63 - highest % 64);
        }
        let (ring, sums, marks) = (self.ring, &mut *self.sums, &mut *self.marks);
        for_speed(
            #[inline(always)]
            move || {
                for (shift, factor) in short {
                    interrupt::poll();
                    add_multiple(ring, &mut sums[*shift as usize..], factor, long);
                    if !is_dense {
                        for cell in long.iter().map(|term| (term.0 + shift) as usize) {
                            marks[cell / 64] |= 1 << (cell % 64);
                        }
                    }
                }
            },
        );
    }

    /// Empties the highest cell that is not zero.
    #[inline]
    pub fn pop(&mut self) -> Option<(u32, R::Value)> {
        while !self.marked.is_empty() {
            let word = self.marked.end - 1;
            let Some(bit) = self.marks[word].checked_ilog2() else {
                self.marked.end = word;
                continue;
            };
            self.marks[word] ^= 1 << bit;
            let cell = 64 * word + bit as usize;
            if let Some(value) = self.ring.take(&mut self.sums[cell]) {
                return Some((cell as u32, value));
            }
        }
        None
    }
}

#[inline(always)]
fn add_multiple<R: Ring>(
    ring: R,
    sums: &mut [R::Sum],
    factor: &R::Factor,
    terms: &[(u32, R::Factor)],
) {
    // The compiler keeps a copy in registers, since no sum can overwrite it.
    let factor = &factor.clone();
    let (fours, rest) = terms.as_chunks::<4>();
    for four in fours {
        for (cell, other) in four {
            ring.add_product(&mut sums[*cell as usize], factor, other);
        }
    }
    for (cell, other) in rest {
        ring.add_product(&mut sums[*cell as usize], factor, other);
    }
}
