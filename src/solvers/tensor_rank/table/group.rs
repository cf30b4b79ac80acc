//! The symmetries that keep one entry's space, as permutations of its points.

use std::collections::HashSet;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use super::orbits::Orbits;
use crate::algebra::small::Basis;
use crate::certificate::tensor_rank::table::{Ledger, Numbers, Quotient};

/// Random members that must be known already before the group counts as whole.
const FRUITLESS_SAMPLES: usize = 6;

/// Some or all members of the group. Each use of one is proved alone, so any will do.
pub struct Group {
    /// The generators, as words in the table's symmetries.
    pub words: Numbers,
    generators: Vec<Vec<u32>>,
    /// The identity comes first.
    members: Vec<Member>,
}

struct Member {
    images: Vec<u16>,
    /// It is this member, followed by that generator.
    origin: (usize, usize),
}

impl Group {
    /// Finds up to `most` members, from random walks that lead back to the basis (Schreier's lemma).
    pub fn new(orbits: &Orbits, basis: &Basis, quotient: &Quotient, most: usize) -> Self {
        let mut group = Self {
            words: Numbers::default(),
            generators: Vec::new(),
            members: Vec::new(),
        };
        let mut known = group.generate(quotient.point_count(), most);
        let (letters, mut random) = (
            quotient.space.letters.len() as u64,
            Xoshiro256PlusPlus::seed_from_u64(0),
        );
        let mut fruitless = 0;
        while letters > 0 && fruitless < FRUITLESS_SAMPLES && group.generators.len() < 16 {
            let length = 2 * letters + random.next_u64() % 8;
            let mut word =
                Vec::from_iter((0..length).map(|_| (random.next_u64() % letters) as usize));
            let end = word
                .iter()
                .fold(basis.clone(), |basis, &letter| orbits.moved(&basis, letter));
            word.extend(orbits.word(&end).iter().rev().map(|letter| letter ^ 1));
            let is_new = |images: &Vec<u32>| {
                !known.contains(&Vec::from_iter(images.iter().map(|&p| p as u16)))
            };
            match quotient.permutation(&word).filter(is_new) {
                Some(images) if known.len() < most || group.generators.len() < 4 => {
                    group.words.push_list(&word);
                    group.generators.push(images);
                    known = group.generate(quotient.point_count(), most);
                    fruitless = 0;
                }
                _ => fruitless += 1,
            }
        }
        group
    }

    fn generate(&mut self, point_count: usize, most: usize) -> HashSet<Vec<u16>> {
        let images = Vec::from_iter(0..point_count as u16);
        let mut known = HashSet::from([images.clone()]);
        self.members = vec![Member {
            images,
            origin: (0, 0),
        }];
        let mut next = 0;
        while next < self.members.len() && self.members.len() < most {
            for (letter, generator) in self.generators.iter().enumerate() {
                let onward = |&point: &u16| generator[usize::from(point)] as u16;
                let images = Vec::from_iter(self.members[next].images.iter().map(onward));
                if !known.contains(&images) {
                    known.insert(images.clone());
                    self.members.push(Member {
                        images,
                        origin: (next, letter),
                    });
                }
            }
            next += 1;
        }
        known
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// A member as a word in the generators.
    pub fn word(&self, mut member: usize) -> Vec<usize> {
        let mut word = Vec::new();
        while member > 0 {
            let letter;
            (member, letter) = self.members[member].origin;
            word.push(letter);
        }
        word.reverse();
        word
    }

    /// The live points that a member moves, with the chosen ones, onto a list that is ruled out.
    pub fn mirrored(
        &self,
        member: usize,
        ledger: &Ledger,
        unmatched: &mut Vec<usize>,
    ) -> Vec<usize> {
        let image = |point: usize| usize::from(self.members[member].images[point]);
        unmatched.clear();
        unmatched.extend(ledger.chosen.iter().map(|&point| image(point)));
        let mut take = |point: &&usize| {
            let place = unmatched.iter().position(|other| other == *point);
            place.map(|place| unmatched.swap_remove(place)).is_some()
        };
        let depth = ledger.chosen.iter().take_while(&mut take).count();
        let next = ledger.chosen.get(depth).copied();
        let is_ruled_out = |point: usize| {
            let factors = ledger.chosen.iter().chain([&point]);
            ledger.rules_out(factors.map(|&point| image(point)).collect())
        };
        // The image of a point is either dead, or the next chosen one, so that more of those match.
        Vec::from_iter(ledger.live.iter().filter(|&point| {
            ledger.death(image(point)) <= depth || Some(image(point)) == next && is_ruled_out(point)
        }))
    }
}
