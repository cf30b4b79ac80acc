//! One scheme that moves through the flip graph.
//!
//! Factors are kept normalised, and those with the same hash are chained. The walk sweeps over the
//! factors that have a successor in their chain, and flips each with a successor. Moving a factor
//! from one chain to another takes no branch, since a processor could not predict it.

use std::hint::select_unpredictable as select;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::group::{Group, Trivial};
use crate::solvers::tensor_rank::packed::Packing;

/// The three factors of a term.
pub type Term<P> = [<P as Packing>::Vector; 3];

/// Factor `axis` of term `t` lives in slot `4·t + axis`. The numbers from `SLOTS` on name the
/// heads of the chains.
type Slot = u16;

const SLOTS: usize = 1 << 13;
/// The end of every chain. No factor lives there, so it reads as zero.
const END: Slot = 3;

/// The most terms that a walk can start from.
pub const MOST_TERMS: usize = 1024;

/// A scheme over GF(2) or GF(3), indexed for flips. Under a group, each term stands for its orbit.
pub struct Walk<P: Packing, G: Group<P> = Trivial> {
    packing: P,
    group: G,
    random: Xoshiro256PlusPlus,
    len: usize,
    tables: Tables<P::Vector>,
}

/// The sizes are fixed, so that no index needs a check.
struct Tables<V> {
    factors: Box<[V; SLOTS]>,
    /// A term is its sign times its factors. Each sign is its own inverse in these fields.
    signs: Box<[u8; SLOTS / 4]>,
    next: Box<[Slot; 1 << 16]>,
    previous: Box<[Slot; SLOTS]>,
    /// A bit for each slot that has a successor.
    followed: Box<[u64; (1 << 16) / 64]>,
    sweep: Box<[Slot; SLOTS]>,
}

/// An array that is never on the stack.
fn table<T: Copy, const N: usize>(value: T) -> Box<[T; N]> {
    let table = vec![value; N].into_boxed_slice().try_into();
    table.unwrap_or_else(|_| unreachable!("the length is N"))
}

fn at(slot: Slot) -> usize {
    usize::from(slot) % SLOTS
}

fn term_of(slot: Slot) -> usize {
    at(slot) / 4
}

/// The two other slots of each slot's term, in cyclic order.
static SIBLINGS: [[Slot; 2]; SLOTS] = {
    let (mut siblings, mut slot) = ([[END; 2]; SLOTS], 0);
    while slot < SLOTS as Slot {
        let (base, axis) = (slot & !3, slot & 3);
        siblings[slot as usize] = [base + (axis + 1) % 3, base + (axis + 2) % 3];
        slot += 1;
    }
    siblings
};

impl<P: Packing, G: Group<P>> Walk<P, G> {
    /// An empty scheme.
    pub fn new(packing: P, group: G, seed: u64) -> Self {
        Self {
            packing,
            group,
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            len: 0,
            tables: Tables {
                factors: table(P::Vector::default()),
                signs: table(1),
                next: table(END),
                previous: table(END),
                followed: table(0),
                sweep: table(END),
            },
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// About how many pairs of factors there are to flip.
    pub fn pairs(&self) -> u32 {
        let words = &self.tables.followed[..self.len.div_ceil(16)];
        words.iter().map(|word| word.count_ones()).sum()
    }

    pub fn random(&mut self) -> u64 {
        self.random.next_u64()
    }

    /// Replaces the scheme.
    pub fn load(&mut self, terms: &[Term<P>]) {
        while self.len > 0 {
            self.remove(self.len - 1);
        }
        terms.iter().for_each(|&term| self.push(term));
    }

    pub fn terms(&self) -> Vec<Term<P>> {
        (0..self.len).map(|term| self.term(term)).collect()
    }

    /// Flips about `limit` times, and stops when a term drops out or no flip is possible. Gives
    /// the number of flips.
    pub fn flip_until_shorter(&mut self, limit: u64) -> u64 {
        let (packing, group) = (self.packing, self.group);
        let (mut random, tables) = (self.random.clone(), &mut self.tables);
        // Neighbours in a chain may differ, or belong to one term, so a try can fail.
        let (mut flips, mut failures) = (0, 0);
        let vanished = 'walk: loop {
            // If every pair flipped in every sweep, their parities would stay in step.
            let count = tables.plan_sweep(self.len, random.next_u64() | random.next_u64());
            let is_stuck = failures > 64 + 8 * flips;
            if flips >= limit || is_stuck || count == 0 && tables.plan_sweep(self.len, !0) == 0 {
                break None;
            }
            let mut bits = 0;
            for place in 0..count {
                bits = if place % 8 == 0 {
                    random.next_u64()
                } else {
                    bits >> 8
                };
                let first = tables.sweep[place % SLOTS];
                let near = tables.next[usize::from(first)];
                let far = tables.next[usize::from(near)];
                let second = select((far != END) & (bits & 1 != 0), far, near);
                let Some(vanished) = tables.flip(packing, group, [first, second], bits as u8)
                else {
                    failures += 1;
                    continue;
                };
                flips += 1;
                if vanished {
                    break 'walk Some([first, second]);
                }
            }
        };
        self.random = random;
        if let Some(slots) = vanished {
            self.drop_zeros(slots);
        }
        flips
    }

    /// Turns two random terms into three: splits one so that it shares a factor, then flips.
    pub fn plus(&mut self) {
        let (packing, bits) = (self.packing, self.random.next_u64());
        let [first, second] =
            [bits >> 16 & 0xff_ffff, bits >> 40].map(|bits| (bits % self.len as u64) as usize);
        let axis = (bits & 0xff) as usize % 3;
        let other_axis = if G::TURNS {
            (bits >> 8 & 0xff) as usize % 3
        } else {
            axis
        };
        let (mut split, other) = (self.term(first), self.term(second));
        let factor = |term: usize, axis: usize| self.tables.factors[4 * term + axis % 3];
        let shares = |steps| factor(first, axis + steps) == factor(second, other_axis + steps);
        if first == second || (0..3).any(shares) {
            return;
        }
        let mut rest = split;
        rest[axis] = packing.add_scaled(split[axis], packing.neg(1), other[other_axis]);
        split[axis] = other[other_axis];
        self.push(split);
        self.set(first, rest);
        let slots = [4 * (self.len - 1) + axis, 4 * second + other_axis].map(|slot| slot as Slot);
        if (self.tables).flip(packing, self.group, slots, self.random.next_u64() as u8)
            == Some(true)
        {
            self.drop_zeros(slots);
        }
    }

    fn term(&self, term: usize) -> Term<P> {
        let [a, b, c] = [0, 1, 2].map(|axis| self.tables.factors[4 * term + axis]);
        let sign = self.tables.signs[term];
        [self.packing.add_scaled(P::Vector::default(), sign, a), b, c]
    }

    /// Adds a term, unless it is zero.
    pub fn push(&mut self, term: Term<P>) {
        if term.contains(&P::Vector::default()) {
            return;
        }
        self.tables.signs[self.len] = 1;
        for (axis, factor) in term.into_iter().enumerate() {
            let slot = (4 * self.len + axis) as Slot;
            self.tables.link(self.packing, self.group, slot, factor);
        }
        self.len += 1;
    }

    fn set(&mut self, number: usize, term: Term<P>) {
        self.tables.signs[number] = 1;
        for (axis, factor) in term.into_iter().enumerate() {
            let slot = (4 * number + axis) as Slot;
            self.tables.unlink(slot);
            self.tables.link(self.packing, self.group, slot, factor);
        }
    }

    #[cold]
    fn drop_zeros(&mut self, [first, second]: [Slot; 2]) {
        for term in [first.max(second), first.min(second)].map(term_of) {
            if self.term(term).contains(&P::Vector::default()) {
                self.remove(term);
            }
        }
    }

    fn remove(&mut self, term: usize) {
        self.len -= 1;
        self.set(term, self.term(self.len));
        for slot in (4 * self.len..).take(3) {
            self.tables.unlink(slot as Slot);
            self.tables.followed[slot / 64] &= !(1 << (slot % 64));
        }
    }
}

impl<V: Copy + Eq + Default> Tables<V> {
    /// Lists the slots that have a successor and a bit in the mask, and counts them.
    #[inline(always)]
    fn plan_sweep(&mut self, terms: usize, mask: u64) -> usize {
        let mut count = 0;
        for word in 0..terms.div_ceil(16) {
            let mut bits = self.followed[word] & mask;
            while bits != 0 {
                self.sweep[count % SLOTS] = (64 * word) as Slot + bits.trailing_zeros() as Slot;
                (count, bits) = (count + 1, bits & (bits - 1));
            }
        }
        count
    }

    /// a⊗b⊗c + a⊗b'⊗c' becomes a⊗(b − t·b')⊗c + a⊗b'⊗(c' + t·c), up to the terms' signs, if both
    /// slots hold a. The random bits choose t, and which factor is b. Tells whether a factor
    /// vanished, if there was a flip.
    #[inline(always)]
    fn flip<P: Packing<Vector = V>, G: Group<P>>(
        &mut self,
        packing: P,
        group: G,
        [first, second]: [Slot; 2],
        bits: u8,
    ) -> Option<bool> {
        let factor = |slot: Slot| self.factors[at(slot)];
        let (a, other) = (factor(first), factor(second));
        // The second term may take part through its mirror image.
        let mirrored = (a != other) | (a == group.mirror(other)) & (bits & 8 != 0);
        let image = |factor: V| select(mirrored, group.mirror(factor), factor);
        let applies = (a == image(other)) & (term_of(first) != term_of(second));
        let side = usize::from(bits >> 1 & 1);
        let [[b, other_c], [other_b, c]] =
            [first, second].map(|slot| [side, 1 - side].map(|side| SIBLINGS[at(slot)][side]));
        if !applies {
            return None;
        }
        let t = select(bits & 4 == 0, 1, packing.neg(1));
        let sign = |slot| {
            if packing.neg(1) == 1 {
                1
            } else {
                self.signs[term_of(slot)]
            }
        };
        let relative = packing.mul(sign(first), sign(second));
        let new_b = packing.add_scaled(factor(b), packing.neg(t), image(factor(other_b)));
        let new_c = packing.add_scaled(factor(c), packing.mul(t, relative), image(factor(other_c)));
        self.unlink(b);
        self.link(packing, group, b, new_b);
        self.unlink(c);
        self.link(packing, group, c, new_c);
        Some((new_b == V::default()) | (new_c == V::default()))
    }

    #[inline(always)]
    fn link<P: Packing<Vector = V>, G: Group<P>>(
        &mut self,
        packing: P,
        group: G,
        slot: Slot,
        factor: V,
    ) {
        let (factor, sign) = packing.normalise(factor);
        if sign != 1 {
            self.signs[term_of(slot)] = packing.neg(self.signs[term_of(slot)]);
        }
        self.factors[at(slot)] = factor;
        let hash = (packing.hash(group.least_image(factor)) >> 49) as Slot;
        let head = 1 << 15 | if G::TURNS { hash } else { hash & !3 | slot & 3 };
        let after = std::mem::replace(&mut self.next[usize::from(head)], slot);
        self.next[usize::from(slot)] = after;
        self.previous[at(after)] = slot;
        self.previous[at(slot)] = head;
        let word = &mut self.followed[usize::from(slot / 64)];
        *word = *word & !(1 << (slot % 64)) | u64::from(after != END) << (slot % 64);
    }

    #[inline(always)]
    fn unlink(&mut self, slot: Slot) {
        let (before, after) = (self.previous[at(slot)], self.next[usize::from(slot)]);
        self.next[usize::from(before)] = after;
        self.previous[at(after)] = before;
        self.followed[usize::from(before / 64)] &= !(u64::from(after == END) << (before % 64));
    }
}
