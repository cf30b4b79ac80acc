//! The combinations of the slices, and how symmetries move them.

use std::sync::OnceLock;

use super::PointSet;
use crate::algebra::Tensor;
use crate::algebra::small::{Directions, Echelon, SmallField, Subspaces, packed};
use crate::certificate::tensor_rank::symmetry::MOST_SYMMETRIES;
use crate::certificate::tensor_rank::{Symmetry, View};
use crate::control::{Result, bail, ensure};

/// The most directions that the slices may span.
const MOST_POINTS: usize = 1400;

/// Independent slices. A combination of them goes by the code of its weights.
pub struct SliceSpace {
    pub field: SmallField,
    pub slices: Vec<Vec<u8>>,
    /// The rows and columns of a slice.
    pub shape: [usize; 2],
    /// The image of each combination: at 2i under symmetry i, and at 2i + 1 under its inverse.
    pub letters: Vec<Vec<u32>>,
    /// By dimension.
    geometries: Vec<OnceLock<Geometry>>,
}

/// A projective space, whose directions serve both as points and as linear forms.
pub struct Geometry {
    pub directions: Directions,
    /// For each form, the points where it is zero.
    pub zeros: Vec<PointSet>,
    subspaces: OnceLock<Subspaces>,
}

impl Geometry {
    pub fn subspaces(&self) -> &Subspaces {
        (self.subspaces).get_or_init(|| Subspaces::new(&self.directions))
    }

    /// The points where these forms are all zero. There is at least one form.
    pub fn common_zeros(&self, forms: &[u16]) -> PointSet {
        let mut common = self.zeros[usize::from(forms[0])].clone();
        (forms[1..].iter()).for_each(|&form| common.intersect(&self.zeros[usize::from(form)]));
        common
    }
}

impl SliceSpace {
    /// Whether a table can be made for so many slices, rows and columns.
    pub fn fits(field: &SmallField, [slices, rows, columns]: [usize; 3]) -> bool {
        field.direction_count(slices) <= MOST_POINTS && rows.max(columns) < packed::capacity(field)
    }

    pub fn new(tensor: &Tensor, view: &View, symmetries: &[Symmetry]) -> Result<Self> {
        let Some(field) = SmallField::of(tensor.field()) else {
            bail!("a table needs a field with at most 256 elements")
        };
        let slices = view.small_slices(tensor)?;
        let [count, rows, columns] = view.shape();
        ensure!(
            Self::fits(&field, view.shape()) && symmetries.len() <= MOST_SYMMETRIES,
            "the slices or their symmetries are too large or too many for a table"
        );
        ensure!(
            Echelon::of(&field, &slices).dimension() == count,
            "the slices of a table must be linearly independent"
        );
        let mut letters = Vec::new();
        for symmetry in symmetries {
            let action = symmetry.action(&field, [rows, columns], &slices)?;
            let image = |weights: Vec<u8>| field.code(&field.combine(&weights, &action)) as u32;
            let forward = Vec::from_iter(field.vectors(count).map(image));
            let mut backward = vec![0; forward.len()];
            (0..)
                .zip(&forward)
                .for_each(|(code, &image)| backward[image as usize] = code);
            letters.extend([forward, backward]);
        }
        Ok(Self {
            geometries: (0..=count).map(|_| OnceLock::new()).collect(),
            shape: [rows, columns],
            field,
            slices,
            letters,
        })
    }

    /// How many combinations there are.
    pub fn size(&self) -> usize {
        self.field.order().pow(self.slices.len() as u32)
    }

    /// The image of a combination under the letters of a word, one after another.
    pub fn moved(&self, code: usize, word: &[usize]) -> usize {
        (word.iter()).fold(code, |code, &letter| self.letters[letter][code] as usize)
    }

    pub fn geometry(&self, dimension: usize) -> &Geometry {
        self.geometries[dimension].get_or_init(|| {
            let directions = Directions::new(&self.field, dimension);
            let points = &directions.vectors;
            let zeros_of = |form: &Vec<u8>| {
                PointSet::of(points.len(), |point| {
                    self.field.dot(form, &points[point]) == 0
                })
            };
            Geometry {
                zeros: points.iter().map(zeros_of).collect(),
                directions,
                subspaces: OnceLock::new(),
            }
        })
    }
}
