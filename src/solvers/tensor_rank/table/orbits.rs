//! The orbits of the subspaces of the slices, in a flat array from subspace to orbit.

use std::collections::VecDeque;

use crate::algebra::small::{Basis, Subspaces, subspace_count};
use crate::certificate::tensor_rank::table::SliceSpace;
use crate::control::{Meter, Monitor, Result, threads};

/// About how many steps it takes to put a subspace into its orbit.
pub const STEPS_OF_SUBSPACE: u64 = 512;

const UNSEEN: u32 = u32::MAX;

pub struct Orbits {
    ambient: Subspaces,
    /// How each letter of the slice space moves its directions.
    letters: Vec<Vec<u16>>,
    /// By dimension.
    layers: Vec<Layer>,
}

#[derive(Default)]
struct Layer {
    /// One subspace of each orbit, with its leads rising.
    representatives: Vec<Basis>,
    /// For each subspace, its orbit, and below that in the lowest byte the letter that reached it.
    marks: Vec<u32>,
}

impl Orbits {
    pub fn new(space: &SliceSpace, monitor: &Monitor) -> Result<Self> {
        let length = space.slices.len();
        let directions = &space.geometry(length).directions;
        let on_directions = |letter: &Vec<u32>| {
            let image = |vector: &Vec<u8>| letter[space.field.code(vector)] as usize;
            let number = |vector| directions.number_of_code(image(vector)).unwrap_or(0) as u16;
            directions.vectors.iter().map(number).collect()
        };
        let mut orbits = Self {
            ambient: Subspaces::new(directions),
            letters: space.letters.iter().map(on_directions).collect(),
            layers: Vec::new(),
        };
        let layer = |dimension| {
            orbits.layer(
                dimension,
                subspace_count(&space.field, length, dimension),
                monitor,
            )
        };
        orbits.layers = threads::map(0..=length, layer)
            .into_iter()
            .collect::<Result<_>>()?;
        Ok(orbits)
    }

    #[inline]
    pub fn moved(&self, basis: &[u16], letter: usize) -> Basis {
        let mut image = Basis::from_slice(basis);
        image
            .iter_mut()
            .for_each(|row| *row = self.letters[letter][usize::from(*row)]);
        self.ambient.reduce(&mut image);
        image
    }

    /// Goes breadth first, so that the words are short.
    fn layer(&self, dimension: usize, count: usize, monitor: &Monitor) -> Result<Layer> {
        let (mut meter, mut outcome) = (Meter::new(monitor, u64::MAX), Ok(()));
        let (ambient, mut queue) = (&self.ambient, VecDeque::new());
        let (mut representatives, mut marks) = (Vec::new(), vec![UNSEEN; count]);
        ambient.for_each(dimension, |first| {
            let (start, orbit) = (ambient.number(first), representatives.len() as u32);
            if marks[start] != UNSEEN || outcome.is_err() {
                return;
            }
            marks[start] = orbit << 8;
            representatives.push(Basis::from_slice(first));
            queue.push_back(Basis::from_slice(first));
            while let Some(basis) = queue.pop_front().filter(|_| outcome.is_ok()) {
                outcome = meter.spend(STEPS_OF_SUBSPACE as usize);
                for letter in (0..self.letters.len()).step_by(2) {
                    let image = self.moved(&basis, letter);
                    let mark = &mut marks[ambient.number(&image)];
                    if *mark == UNSEEN {
                        *mark = orbit << 8 | letter as u32;
                        queue.push_back(image);
                    }
                }
            }
        });
        outcome.map(|()| Layer {
            representatives,
            marks,
        })
    }

    pub fn representatives(&self, dimension: usize) -> &[Basis] {
        &self.layers[dimension].representatives
    }

    #[inline]
    fn mark(&self, basis: &[u16]) -> usize {
        self.layers[basis.len()].marks[self.ambient.number(basis)] as usize
    }

    /// The number of a reduced basis's orbit, among those of its dimension.
    #[inline]
    pub fn orbit(&self, basis: &[u16]) -> usize {
        self.mark(basis) >> 8
    }

    /// The letters that take the representative of a reduced basis's orbit to it.
    pub fn word(&self, basis: &[u16]) -> Vec<usize> {
        let ambient = &self.ambient;
        let home = ambient.number(&self.representatives(basis.len())[self.orbit(basis)]);
        let (mut basis, mut word) = (Basis::from_slice(basis), Vec::new());
        while ambient.number(&basis) != home {
            let letter = self.mark(&basis) & 0xff;
            basis = self.moved(&basis, letter ^ 1);
            word.push(letter);
        }
        word.reverse();
        word
    }
}
