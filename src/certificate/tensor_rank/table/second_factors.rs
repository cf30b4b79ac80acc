//! The search for the second factors of terms whose first factors are given.
//!
//! Within a subspace of the slices, the matrices a·bᵀ of the terms must span the layers. The slack
//! is the number of open terms, less the dimensions of the layers that are not spanned yet. A term
//! costs 1 of it, unless it spans one more of those dimensions. With no slack left, every open
//! term must do so, which is a linear condition on its b.

use std::collections::HashSet;

use smallvec::SmallVec;

use super::RankOne;
use super::stabiliser::Stabiliser;
use crate::algebra::small::packed::Packing;
use crate::algebra::small::{SmallField, unit_vector};
use crate::control::{Meter, Result};

/// A subspace of the slices, as the search sees it.
pub struct Section {
    pub slack: usize,
    /// A matrix lies in the span of the layers if so many of its first coordinates are zero.
    pub outside: usize,
    /// For each group that has a part in it, the coordinates of a·bᵀ for each unit vector b.
    pub images: Vec<Option<Vec<Vec<u8>>>>,
}

/// The terms that share a first factor. Only the span of their second factors matters.
#[derive(Clone, Default)]
struct Group<V> {
    open: usize,
    /// The chosen second factors. The vectors below are zero where these lead.
    chosen: SmallVec<[V; 2]>,
    /// A basis of what the open ones may be.
    allowed: SmallVec<[V; 12]>,
    /// What they cannot be, as it has been tried.
    forbidden: Vec<V>,
}

/// The state after some choices.
#[derive(Clone)]
struct Node<V> {
    groups: Vec<Group<V>>,
    slacks: Vec<usize>,
    /// The images of [`Section`], modulo the chosen terms: by section, group and unit vector.
    images: Vec<V>,
}

/// Gives the terms with these groups and second factors, if they span all the layers.
pub type Finish<'a> = &'a dyn Fn(Vec<(usize, Vec<u8>)>) -> Option<Vec<RankOne>>;

pub struct Search<'a, P: Packing> {
    packing: P,
    field: &'a SmallField,
    width: usize,
    sections: &'a [Section],
    finish: Finish<'a>,
    /// One for each depth.
    nodes: Vec<Node<P::Vector>>,
}

impl<'a, P: Packing> Search<'a, P> {
    /// Sets it up for groups with so many terms each.
    pub fn new(
        packing: P,
        field: &'a SmallField,
        width: usize,
        counts: &[usize],
        sections: &'a [Section],
        finish: Finish<'a>,
    ) -> Self {
        let group = |&open: &usize| Group {
            open,
            allowed: (0..width)
                .map(|at| packing.pack(&unit_vector(width, at)))
                .collect(),
            ..Group::default()
        };
        let mut images = Vec::new();
        for of_group in sections.iter().flat_map(|section| &section.images) {
            let image = |at: usize| of_group.as_ref().map(|images| packing.pack(&images[at]));
            images.extend((0..width).map(|at| image(at).unwrap_or_default()));
        }
        let root = Node {
            groups: counts.iter().map(group).collect(),
            slacks: sections.iter().map(|section| section.slack).collect(),
            images,
        };
        let nodes = vec![root; counts.iter().sum::<usize>() + 1];
        Self {
            packing,
            field,
            width,
            sections,
            finish,
            nodes,
        }
    }

    pub fn run(
        mut self,
        stabiliser: Option<&Stabiliser>,
        meter: &mut Meter,
    ) -> Result<Option<Vec<RankOne>>> {
        let mut nodes = std::mem::take(&mut self.nodes);
        let mut tight =
            (0..self.sections.len()).filter(|&section| self.sections[section].slack == 0);
        match tight.all(|section| self.confine(&mut nodes[0], section)) {
            true => self.extend(&mut nodes, stabiliser, meter),
            false => Ok(None),
        }
    }

    /// Chooses the open terms of the first node. The other nodes are room to work in.
    fn extend(
        &self,
        nodes: &mut [Node<P::Vector>],
        stabiliser: Option<&Stabiliser>,
        meter: &mut Meter,
    ) -> Result<Option<Vec<RankOne>>> {
        let (packing, (node, deeper)) = (self.packing, nodes.split_at_mut(1));
        let node = &mut node[0];
        meter.spend(256 + 2 * node.groups.len() * self.sections.len())?;
        let Some(group) = self.most_constrained(node) else {
            meter.spend(1 << 15)?;
            let chosen = node.groups.iter().enumerate().flat_map(|(number, group)| {
                (group.chosen.iter()).map(move |&b| (number, packing.unpack(b, self.width)))
            });
            return Ok((self.finish)(chosen.collect()));
        };
        let mut order = Vec::from_iter(0..self.sections.len());
        order.sort_by_key(|&at| {
            (
                self.sections[at].images[group].is_none(),
                node.slacks[at].wrapping_sub(1),
            )
        });
        let mut tried =
            HashSet::<P::Vector>::from_iter(node.groups[group].forbidden.iter().copied());
        let units = stabiliser.map_or(Vec::new(), |stabiliser| stabiliser.packed_units(packing));
        for b in self.directions(&node.groups[group].allowed) {
            meter.spend(32)?;
            if !tried.is_empty() && tried.contains(&b) {
                continue;
            }
            if self.choose(node, &mut deeper[0], group, b, &order, meter)? {
                meter.spend(stabiliser.map_or(0, Stabiliser::steps))?;
                let fixing =
                    |larger: &Stabiliser| larger.fixing(self.field, &packing.unpack(b, self.width));
                let terms = self.extend(deeper, stabiliser.and_then(fixing).as_ref(), meter)?;
                if terms.is_some() {
                    return Ok(terms);
                }
            }
            // No completion has this b in the group's span, and so none has an image of it.
            let Group {
                chosen,
                forbidden,
                open,
                ..
            } = &mut node.groups[group];
            let mut orbit: SmallVec<[_; 4]> = [b].into_iter().collect();
            while let Some(b) = orbit.pop() {
                if units.is_empty() || tried.insert(b) {
                    meter.spend(units.len() * 64)?;
                    forbidden.extend((*open > 1).then_some(b));
                    orbit.extend(
                        units
                            .iter()
                            .map(|unit| self.reduced(packing.combine(b, unit), chosen)),
                    );
                }
            }
        }
        Ok(None)
    }

    /// The normalised remainder of a vector modulo the chosen ones.
    fn reduced(&self, vector: P::Vector, chosen: &[P::Vector]) -> P::Vector {
        let packing = self.packing;
        let eliminate =
            |vector, &pivot: &P::Vector| packing.eliminate(vector, pivot, packing.lead(pivot));
        packing.normalise(chosen.iter().fold(vector, eliminate)).0
    }

    /// One vector on each line of the span of a basis.
    fn directions(&self, basis: &[P::Vector]) -> Vec<P::Vector> {
        let (packing, mut span, mut directions) =
            (self.packing, vec![Default::default()], Vec::new());
        for (at, &vector) in basis.iter().enumerate() {
            directions.extend(
                span.iter()
                    .map(|&rest| packing.normalise(packing.add_scaled(rest, 1, vector)).0),
            );
            let known = if at + 1 < basis.len() { span.len() } else { 0 };
            for factor in 1..self.field.order() {
                (0..known)
                    .for_each(|at| span.push(packing.add_scaled(span[at], factor as u8, vector)));
            }
        }
        directions
    }

    /// The open group with the fewest choices, and among those the one in the tightest sections.
    fn most_constrained(&self, node: &Node<P::Vector>) -> Option<usize> {
        let open = (0..node.groups.len()).filter(|&group| node.groups[group].open > 0);
        open.min_by_key(|&group| {
            let sections = self.sections.iter().zip(&node.slacks);
            let inside =
                sections.filter(|(section, slack)| **slack > 0 && section.images[group].is_some());
            let pressure: u64 = inside.map(|(_, &slack)| 1 << (24 - 3 * slack.min(8))).sum();
            let Group { allowed, open, .. } = &node.groups[group];
            (allowed.len() - open, u64::MAX - pressure)
        })
    }

    fn block(&self, node: &Node<P::Vector>, section: usize) -> std::ops::Range<usize> {
        let size = node.groups.len() * self.width;
        section * size..(section + 1) * size
    }

    /// Makes the child in which a group has this second factor, unless that fails at once.
    fn choose(
        &self,
        node: &Node<P::Vector>,
        child: &mut Node<P::Vector>,
        group: usize,
        b: P::Vector,
        order: &[usize],
        meter: &mut Meter,
    ) -> Result<bool> {
        let (packing, zero) = (self.packing, P::Vector::default());
        meter.spend(16 * node.groups.len())?;
        for (new, old) in child.groups.iter_mut().zip(&node.groups) {
            new.open = old.open;
            new.chosen.clone_from(&old.chosen);
            new.allowed.clone_from(&old.allowed);
            new.forbidden.clear();
        }
        let own = &mut child.groups[group];
        own.open -= 1;
        own.chosen.push(b);
        let reduced = Vec::from_iter(
            own.allowed
                .iter()
                .map(|&vector| packing.eliminate(vector, b, packing.lead(b))),
        );
        own.allowed = self
            .kernel(reduced.iter().map(|&vector| (vector, vector)), usize::MAX)
            .1;
        for &section in order {
            let block = self.block(node, section);
            meter.spend(32 + block.len() * P::COST)?;
            let (old, new) = (&node.images[block.clone()], &mut child.images[block]);
            let (image, slack) = (
                packing.combine(b, &old[group * self.width..][..self.width]),
                node.slacks[section],
            );
            let mut cost = usize::from(self.sections[section].images[group].is_some());
            if image == zero {
                new.copy_from_slice(old);
            } else {
                let (pivot, lead) = (packing.normalise(image).0, packing.lead(image));
                cost = usize::from(lead < self.sections[section].outside);
                (new.iter_mut().zip(old))
                    .for_each(|(new, &old)| *new = packing.eliminate(old, pivot, lead));
            }
            if cost > slack {
                return Ok(false);
            }
            child.slacks[section] = slack - cost;
            if (slack, cost) == (1, 1) {
                meter.spend(4 * P::COST * self.width * self.width)?;
                if !self.confine(child, section) {
                    return Ok(false);
                }
            }
        }
        for (new, old) in child
            .groups
            .iter_mut()
            .zip(&node.groups)
            .filter(|(new, _)| new.open > 0)
        {
            meter.spend(8 * old.forbidden.len())?;
            new.forbidden.extend(
                old.forbidden
                    .iter()
                    .map(|&vector| self.reduced(vector, &new.chosen)),
            );
        }
        Ok(true)
    }

    /// Keeps the open terms inside a section that has no slack. Tells whether they have room there.
    fn confine(&self, node: &mut Node<P::Vector>, section: usize) -> bool {
        let (packing, block) = (self.packing, self.block(node, section));
        let Section {
            outside, images, ..
        } = &self.sections[section];
        let groups = node
            .groups
            .iter_mut()
            .zip(node.images[block].chunks(self.width));
        groups.zip(images).all(|((group, images), part)| {
            if group.open > 0 && part.is_some() {
                let pairs = group
                    .allowed
                    .iter()
                    .map(|&b| (packing.combine(b, images), b));
                group.allowed = self.kernel(pairs, *outside).0;
            }
            group.allowed.len() >= group.open
        })
    }

    /// For pairs of an image and its vector: a basis of the combinations whose images are zero in
    /// their first entries, and a basis of the other images.
    #[expect(clippy::type_complexity)]
    fn kernel(
        &self,
        pairs: impl Iterator<Item = (P::Vector, P::Vector)>,
        entries: usize,
    ) -> (SmallVec<[P::Vector; 12]>, SmallVec<[P::Vector; 12]>) {
        let packing = self.packing;
        let (mut kernel, mut pivots) = (
            SmallVec::new(),
            SmallVec::<[(P::Vector, usize, P::Vector); 12]>::new(),
        );
        for (mut image, mut vector) in pairs {
            for &(pivot, lead, preimage) in &pivots {
                let factor = packing.neg(packing.get(image, lead));
                image = packing.add_scaled(image, factor, pivot);
                vector = packing.add_scaled(vector, factor, preimage);
            }
            if image == P::Vector::default() || packing.lead(image) >= entries {
                kernel.push(vector);
                continue;
            }
            let (pivot, scale) = packing.normalise(image);
            let preimage = packing.add_scaled(Default::default(), packing.inv(scale), vector);
            pivots.push((pivot, packing.lead(pivot), preimage));
        }
        (
            kernel,
            pivots.into_iter().map(|(pivot, ..)| pivot).collect(),
        )
    }
}
