//! The search tree: spaces W between the span V of the slices and a solution.
//!
//! A solution is a space of dimension R that contains V and is spanned by rank-one matrices,
//! here called points. Points that are proportional modulo W form a class, and a branch adds one
//! class to W. Three rules cut the tree:
//!
//! - A class whose branch is finished is in no solution, so later branches drop it, and every
//!   class that merges with it.
//! - So is its image under a symmetry that fixes W.
//! - With k dimensions to spare, a solution meets (q^k − 1)/(q − 1) classes. They must supply all
//!   the dimensions that the points inside W lack, so one supplies at least the average. Only
//!   such heavy classes are branches.
//!
//! The order of the branches is part of the certificate format, because it defines the shards.

use std::cmp::Reverse;
use std::ops::Range;

use crate::algebra::small::Points;
use crate::solvers::tensor_rank::packed::{Packing, Span};

const NONE: u32 = u32::MAX;

/// What all nodes share.
pub struct Tree<'a, P: Packing> {
    packing: P,
    points: &'a Points<'a>,
    rank: usize,
    pub slices: Span<P>,
    matrices: Vec<P::Vector>,
    pub permutations: Vec<Vec<u32>>,
}

#[derive(Clone, Copy, Default)]
struct Entry<V> {
    residue: V,
    point: u32,
}

/// The points inside W: their span, and a basis of it.
#[derive(Clone)]
struct Inside<P: Packing> {
    span: Span<P>,
    basis: Vec<u32>,
}

/// A space W that is not a solution, with its branches.
pub struct Node<P: Packing> {
    spare: usize,
    inside: Inside<P>,
    /// The points outside W that are not forbidden. A branch's own come first among those left.
    entries: Vec<Entry<P::Vector>>,
    /// Residues of forbidden classes, in the order in which they become so.
    forbidden: Vec<P::Vector>,
    branches: Vec<Branch>,
    /// The permutations that fix W.
    symmetries: Vec<usize>,
}

struct Branch {
    members: Range<usize>,
    forbidden: usize,
}

/// What entering a space shows.
pub enum Step<P: Packing> {
    /// These points span it.
    Solved(Vec<u32>),
    Dead,
    Open(Node<P>),
}

struct Class<V> {
    residue: V,
    size: u32,
    /// The last of its entries; the others follow through `Scratch::previous`.
    last: u32,
    forbidden: bool,
    placed: bool,
}

/// The buffers of one thread.
#[derive(Default)]
pub struct Scratch<V> {
    /// Points handled so far: the measure of effort that is the same on every machine.
    pub work: u64,
    entries: Vec<Entry<V>>,
    counts: Vec<u8>,
    slots: Vec<u32>,
    classes: Vec<Class<V>>,
    previous: Vec<u32>,
    class_of_entry: Vec<u32>,
}

impl<V: Copy> Scratch<V> {
    fn members(&self, class: usize) -> impl Iterator<Item = Entry<V>> {
        let present = |index: u32| (index != NONE).then_some(index as usize);
        std::iter::successors(present(self.classes[class].last), move |&index| {
            present(self.previous[index])
        })
        .map(|index| self.entries[index])
    }
}

impl<P: Packing> Node<P> {
    pub fn branch_count(&self) -> usize {
        self.branches.len()
    }

    /// One point of each branch.
    pub fn representatives(&self) -> Vec<u32> {
        self.branches
            .iter()
            .map(|branch| self.entries[branch.members.start].point)
            .collect()
    }
}

impl<'a, P: Packing> Tree<'a, P> {
    /// The slices must be independent, with `slices.len() ≤ rank ≤` the size of a slice.
    pub fn new(packing: P, points: &'a Points<'a>, slices: &[Vec<u8>], rank: usize) -> Self {
        let mut span = Span::new(packing);
        for slice in slices {
            span.insert(packing.pack(slice));
        }
        Self {
            packing,
            points,
            rank,
            slices: span,
            matrices: points.packed(packing),
            permutations: Vec::new(),
        }
    }

    /// The dimensions that a solution adds to the slices.
    pub fn spare(&self) -> usize {
        self.rank - self.slices.dimension()
    }

    pub fn root(&self, scratch: &mut Scratch<P::Vector>) -> Step<P> {
        let mut inside = Inside {
            span: Span::new(self.packing),
            basis: Vec::new(),
        };
        scratch.entries.clear();
        for (point, &matrix) in (0..).zip(&self.matrices) {
            let residue = self.slices.residue(matrix);
            if residue == P::Vector::default() {
                self.admit(&mut inside, point);
            } else {
                scratch.entries.push(Entry { residue, point });
            }
        }
        match self.spare() {
            spare if inside.basis.len() + spare == self.rank => Step::Solved(inside.basis),
            0 => Step::Dead,
            spare => self.open(
                spare,
                inside,
                Vec::new(),
                (0..self.permutations.len()).collect(),
                scratch,
            ),
        }
    }

    /// Takes a branch, as if all earlier ones had failed.
    pub fn enter(
        &self,
        node: &Node<P>,
        branch: usize,
        scratch: &mut Scratch<P::Vector>,
    ) -> Step<P> {
        let (packing, branch, spare) = (self.packing, &node.branches[branch], node.spare - 1);
        let (members, others) = (
            &node.entries[branch.members.clone()],
            &node.entries[branch.members.end..],
        );
        let mut inside = node.inside.clone();
        members
            .iter()
            .for_each(|member| self.admit(&mut inside, member.point));
        if inside.basis.len() + spare == self.rank {
            return Step::Solved(inside.basis);
        }
        let (pivot, lead) = (members[0].residue, packing.lead(members[0].residue));
        let reduce = move |residue| packing.normalise(packing.eliminate(residue, pivot, lead)).0;
        scratch.work += others.len() as u64 + 16;
        let residues = others.iter().map(|entry| reduce(entry.residue));
        if spare == 0
            || spare == 1 && !self.may_repeat(residues, self.rank - inside.basis.len(), scratch)
        {
            return Step::Dead;
        }
        scratch.entries.clear();
        scratch.entries.extend(others.iter().map(|entry| Entry {
            residue: reduce(entry.residue),
            point: entry.point,
        }));
        if spare == 1 {
            // Any heavy class is now a solution, so the first two rules have nothing left to cut.
            return self.open(spare, inside, Vec::new(), Vec::new(), scratch);
        }
        let forbidden = node.forbidden[..branch.forbidden]
            .iter()
            .map(|&residue| reduce(residue))
            .collect();
        let fixes_branch = |&symmetry: &usize| {
            let image = self.permutations[symmetry][members[0].point as usize];
            members.iter().any(|member| member.point == image)
        };
        self.open(
            spare,
            inside,
            forbidden,
            node.symmetries
                .iter()
                .copied()
                .filter(fixes_branch)
                .collect(),
            scratch,
        )
    }

    fn admit(&self, inside: &mut Inside<P>, point: u32) {
        if inside.span.insert(self.matrices[point as usize]) {
            inside.basis.push(point);
        }
    }

    /// False only if no residue occurs `times` times. Most leaves end here, on one count of hashes.
    fn may_repeat(
        &self,
        residues: impl ExactSizeIterator<Item = P::Vector>,
        times: usize,
        scratch: &mut Scratch<P::Vector>,
    ) -> bool {
        let bits = (16 * residues.len().max(1)).ilog2();
        let counts = &mut scratch.counts;
        counts.clear();
        counts.resize(1 << bits, 0);
        let enough = times.min(u8::MAX.into()) as u8;
        residues.into_iter().any(|residue| {
            let count = &mut counts[(self.packing.hash(residue) >> (64 - bits)) as usize];
            *count += 1;
            *count == enough
        })
    }

    /// Sorts `scratch.entries` into classes.
    fn classify(&self, forbidden: &[P::Vector], scratch: &mut Scratch<P::Vector>) {
        let Scratch {
            entries,
            slots,
            classes,
            previous,
            class_of_entry,
            ..
        } = scratch;
        let bits = (8 * (entries.len() + forbidden.len()).max(1)).ilog2();
        slots.clear();
        slots.resize(1 << bits, NONE);
        classes.clear();
        previous.clear();
        class_of_entry.clear();
        let mut find = |classes: &mut Vec<Class<P::Vector>>, residue, forbidden| {
            let mut slot = (self.packing.hash(residue) >> (64 - bits)) as usize;
            while slots[slot] != NONE && classes[slots[slot] as usize].residue != residue {
                slot = (slot + 1) & (slots.len() - 1);
            }
            if slots[slot] == NONE {
                slots[slot] = classes.len() as u32;
                classes.push(Class {
                    residue,
                    size: 0,
                    last: NONE,
                    forbidden,
                    placed: forbidden,
                });
            }
            slots[slot]
        };
        for &residue in forbidden {
            find(classes, residue, true);
        }
        for (index, entry) in (0..).zip(entries.iter()) {
            let number = find(classes, entry.residue, false);
            let class = &mut classes[number as usize];
            class.size += 1;
            previous.push(std::mem::replace(&mut class.last, index));
            class_of_entry.push(number);
        }
    }

    /// The heavy classes, heaviest first and then by their least point.
    fn heavy_classes(
        &self,
        spare: usize,
        inside: &mut Inside<P>,
        scratch: &Scratch<P::Vector>,
    ) -> Vec<usize> {
        let average =
            (self.rank - inside.basis.len()).div_ceil(self.points.field.direction_count(spare));
        let mut heavy = Vec::new();
        for (number, class) in scratch.classes.iter().enumerate() {
            if class.forbidden || (class.size as usize) < average {
                continue;
            }
            let points = || scratch.members(number).map(|entry| entry.point);
            let matrices = points().map(|point| self.matrices[point as usize]);
            let weight = if class.size == 1 {
                1
            } else {
                inside.span.gain(matrices)
            };
            if weight >= average {
                heavy.push((Reverse(weight), points().min(), number));
            }
        }
        heavy.sort_unstable();
        heavy.into_iter().map(|(_, _, number)| number).collect()
    }

    /// Builds the node of the space whose outside points are `scratch.entries`.
    fn open(
        &self,
        spare: usize,
        mut inside: Inside<P>,
        forbidden: Vec<P::Vector>,
        symmetries: Vec<usize>,
        scratch: &mut Scratch<P::Vector>,
    ) -> Step<P> {
        scratch.work += 4 * (scratch.entries.len() + forbidden.len()) as u64;
        self.classify(&forbidden, scratch);
        let heavy = self.heavy_classes(spare, &mut inside, scratch);
        if heavy.is_empty() {
            return Step::Dead;
        }
        let mut class_of_point = Vec::new();
        if !symmetries.is_empty() {
            class_of_point.resize(self.matrices.len(), NONE);
            for (entry, &class) in scratch.entries.iter().zip(&scratch.class_of_entry) {
                class_of_point[entry.point as usize] = class;
            }
        }
        let forbidden = scratch
            .classes
            .iter()
            .take_while(|class| class.forbidden)
            .map(|class| class.residue)
            .collect();
        let entries = Vec::with_capacity(scratch.entries.len());
        let mut node = Node {
            spare,
            inside,
            entries,
            forbidden,
            branches: Vec::new(),
            symmetries,
        };
        let mut orbit = Vec::new();
        for first in heavy {
            if std::mem::replace(&mut scratch.classes[first].placed, true) {
                continue;
            }
            let start = node.entries.len();
            let members = start..start + scratch.classes[first].size as usize;
            node.branches.push(Branch {
                members,
                forbidden: node.forbidden.len(),
            });
            orbit.push(first);
            while let Some(class) = orbit.pop() {
                node.entries.extend(scratch.members(class));
                node.forbidden.push(scratch.classes[class].residue);
                let point = scratch.entries[scratch.classes[class].last as usize].point;
                for &symmetry in &node.symmetries {
                    let image =
                        class_of_point[self.permutations[symmetry][point as usize] as usize];
                    if image != NONE
                        && !std::mem::replace(&mut scratch.classes[image as usize].placed, true)
                    {
                        orbit.push(image as usize);
                    }
                }
            }
        }
        let light = scratch.entries.iter().zip(&scratch.class_of_entry);
        node.entries.extend(
            light
                .filter(|&(_, &class)| !scratch.classes[class as usize].placed)
                .map(|(entry, _)| *entry),
        );
        Step::Open(node)
    }
}
