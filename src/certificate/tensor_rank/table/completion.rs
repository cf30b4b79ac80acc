//! Decides whether given first factors can be completed to a decomposition.
//!
//! Call the slices along the longer of the other two axes layers. The terms a ⊗ b ⊗ c exist exactly
//! when the matrices a·bᵀ span all the layers, so only the second factors b are searched for. The
//! same holds within each subspace of the slices, where it cuts the search much sooner.

use std::sync::OnceLock;

use super::second_factors::{Search, Section};
use super::stabiliser::Stabiliser;
use super::{PointSet, Quotient};
use crate::algebra::small::packed::{self, with_packing};
use crate::algebra::small::{Basis, Echelon, subspace_count, transposed, unit_vector};
use crate::control::{Meter, Result, ensure};

/// The factors b and c of a term.
pub type RankOne = [Vec<u8>; 2];

/// The most subspaces of one dimension that are looked at, and of all that one search watches.
const MOST_SUBSPACES: usize = 1 << 12;
const MOST_SECTIONS: usize = 48;
/// The most vectors that a search holds, over all its depths.
const MOST_IMAGES: usize = 1 << 21;
/// The most second factors that one term may have to try.
const MOST_DIRECTIONS: usize = 1 << 16;
/// Signatures are taken modulo this prime.
const SIGNATURE_MODULUS: u64 = 65521;

/// What the completions of one quotient share.
pub struct Completer<'a> {
    quotient: &'a Quotient<'a>,
    /// Independent layers, each with a row for each slice. Their columns are independent too.
    layers: Vec<Vec<Vec<u8>>>,
    /// Whether the layers are the slices along axis 1, so that b and c have changed places.
    is_turned: bool,
    subspaces: OnceLock<Vec<Subspace>>,
    stabiliser: OnceLock<Option<Stabiliser>>,
}

/// Some combinations of the slices.
struct Subspace {
    forms: Basis,
    zeros: PointSet,
    /// The dimension of the span of their layers.
    rank: usize,
    /// The coordinates of each cell of a layer, in a basis that ends with one of that span.
    cells: OnceLock<Vec<Vec<u8>>>,
}

impl<'a> Completer<'a> {
    pub fn new(quotient: &'a Quotient) -> Self {
        let (axis, layers) = quotient.longest_layers();
        Self {
            quotient,
            layers,
            is_turned: axis == 1,
            subspaces: OnceLock::new(),
            stabiliser: OnceLock::new(),
        }
    }

    /// The length of a second factor.
    fn width(&self) -> usize {
        self.layers[0][0].len()
    }

    /// About how many steps the first completion takes beyond its search.
    pub fn setup_steps(&self) -> usize {
        let count = |dimension| {
            subspace_count(self.quotient.field(), self.quotient.slices.len(), dimension)
        };
        let (cells, width) = (self.layers.len() * self.layers[0].len(), self.width());
        self.dimensions().map(count).sum::<usize>() * 48 * cells + width.pow(4) * cells
    }

    /// Terms with these first factors, on the independent rows and columns, if there are any and
    /// the profile belongs to the shard.
    pub fn complete(
        &self,
        profile: &[usize],
        shard: [u64; 2],
        meter: &mut Meter,
    ) -> Result<Option<Vec<RankOne>>> {
        let (field, width) = (self.quotient.field(), self.width());
        ensure!(
            field.direction_count(width) <= MOST_DIRECTIONS,
            "a term has too many second factors to try"
        );
        let subspaces = self.subspaces.get_or_init(|| self.subspaces());
        meter.spend(subspaces.len() * (16 + profile.len()))?;
        if shard[1] > 1 && self.signature(profile) % shard[1] != shard[0] {
            return Ok(None);
        }
        let mut sorted = profile.to_vec();
        sorted.sort_unstable();
        // Terms that share a first factor may be taken to have independent second factors.
        let runs = sorted.chunk_by(|a, b| a == b);
        let (points, counts): (Vec<_>, Vec<_>) =
            runs.map(|run| (run[0], run.len().min(width))).unzip();
        let slack = |subspace: &Subspace| {
            let inside =
                (points.iter().zip(&counts)).filter(|(point, _)| !subspace.zeros.contains(**point));
            inside
                .map(|(_, count)| count)
                .sum::<usize>()
                .checked_sub(subspace.rank)
        };
        let watched = subspaces
            .iter()
            .map(|subspace| Some((subspace, slack(subspace)?)));
        let Some(mut watched) = watched.collect::<Option<Vec<_>>>() else {
            return Ok(None);
        };
        // A section cuts once its slack is used up, and only if enough dimensions are left then.
        watched.sort_by_key(|&(subspace, slack)| {
            let left = (subspace.forms.len() * width - subspace.rank).saturating_sub(slack);
            let is_all = subspace.forms.len() == self.quotient.slices.len();
            (
                !is_all,
                3 * slack + (width + 2).saturating_sub(left),
                usize::MAX - left,
            )
        });
        let images_of_section = (profile.len() + 1) * points.len().max(1) * width;
        watched.truncate(MOST_SECTIONS.min(MOST_IMAGES / images_of_section));
        let section =
            |&(subspace, slack): &(&Subspace, usize)| self.section(subspace, slack, &points);
        let sections = Vec::from_iter(watched.iter().map(section));
        meter.spend(sections.len() * points.len() * width * 128)?;
        let stabiliser = self
            .stabiliser
            .get_or_init(|| Stabiliser::of(field, &self.layers));
        let finish = |factors: Vec<(usize, Vec<u8>)>| {
            self.terms(
                factors
                    .into_iter()
                    .map(|(group, b)| (points[group], b))
                    .collect(),
            )
        };
        with_packing!(field, packed::capacity(field), packing => {
            Search::new(packing, field, width, &counts, &sections, &finish).run(stabiliser.as_ref(), meter)
        })
    }

    /// The dimensions of the subspaces that are looked at.
    fn dimensions(&self) -> impl Iterator<Item = usize> {
        let (field, length) = (self.quotient.field(), self.quotient.slices.len());
        (1..=length).filter(move |&dimension| {
            subspace_count(field, length, dimension) <= MOST_SUBSPACES
                && dimension * self.width() <= packed::capacity(field)
        })
    }

    /// The layers of some combinations, each row by row.
    fn layers_of(&self, forms: &[u16]) -> Vec<Vec<u8>> {
        let (field, vectors) = (
            self.quotient.field(),
            &self.quotient.geometry.directions.vectors,
        );
        let rows = |layer: &Vec<Vec<u8>>| {
            let row = |&form: &u16| field.combine(&vectors[usize::from(form)], layer);
            forms.iter().flat_map(row).collect()
        };
        self.layers.iter().map(rows).collect()
    }

    fn rank_of(&self, forms: &[u16]) -> usize {
        Echelon::of(self.quotient.field(), &self.layers_of(forms)).dimension()
    }

    fn subspaces(&self) -> Vec<Subspace> {
        let (geometry, mut subspaces) = (self.quotient.geometry, Vec::new());
        for dimension in self.dimensions() {
            geometry.subspaces().for_each(dimension, |forms| {
                subspaces.push(Subspace {
                    forms: forms.into(),
                    zeros: geometry.common_zeros(forms),
                    rank: self.rank_of(forms),
                    cells: OnceLock::new(),
                });
            });
        }
        subspaces
    }

    fn section(&self, subspace: &Subspace, slack: usize, points: &[usize]) -> Section {
        let (field, vectors) = (
            self.quotient.field(),
            &self.quotient.geometry.directions.vectors,
        );
        let (width, length) = (self.width(), subspace.forms.len() * self.width());
        let cells = subspace.cells.get_or_init(|| {
            let units = (0..length).map(|cell| unit_vector(length, cell));
            let spanning = Vec::from_iter(self.layers_of(&subspace.forms).into_iter().chain(units));
            let kept = field.independent(&spanning).into_iter().rev();
            let basis = Vec::from_iter(kept.map(|at| spanning[at].clone()));
            field.inverse(&basis).unwrap_or_default()
        });
        let images = |&point: &usize| {
            let weight = |&form: &u16| field.dot(&vectors[usize::from(form)], &vectors[point]);
            let weights = Vec::from_iter(subspace.forms.iter().map(weight));
            let image = |column: usize| {
                let mut sum = vec![0; length];
                for (&weight, cell) in weights.iter().zip(cells[column..].iter().step_by(width)) {
                    field.add_scaled(&mut sum, weight, cell);
                }
                sum
            };
            (!subspace.zeros.contains(point)).then(|| (0..width).map(image).collect())
        };
        Section {
            slack,
            outside: length - subspace.rank,
            images: points.iter().map(images).collect(),
        }
    }

    /// The terms with these first and second factors, if there are third factors for them.
    pub fn terms(&self, factors: Vec<(usize, Vec<u8>)>) -> Option<Vec<RankOne>> {
        let (field, vectors) = (
            self.quotient.field(),
            &self.quotient.geometry.directions.vectors,
        );
        let products = Vec::from_iter(
            factors
                .iter()
                .map(|(point, b)| field.outer(&vectors[*point], b)),
        );
        let layers = Vec::from_iter(self.layers.iter().map(|layer| layer.concat()));
        let third = transposed(&field.coordinates(&products, &layers)?);
        let term = |((_, b), c)| if self.is_turned { [c, b] } else { [b, c] };
        Some(factors.into_iter().zip(third).map(term).collect())
    }

    /// A number that no symmetry changes, and no change of basis. It deals the profiles to shards.
    fn signature(&self, profile: &[usize]) -> u64 {
        let cubes = (0..)
            .zip(&self.quotient.geometry.zeros)
            .map(|(form, zeros)| {
                let weight = profile.iter().filter(|&&point| !zeros.contains(point));
                (257 * weight.count() as u64 + self.rank_of(&[form]) as u64).pow(3)
                    % SIGNATURE_MODULUS
            });
        cubes.sum::<u64>() % SIGNATURE_MODULUS
    }
}
