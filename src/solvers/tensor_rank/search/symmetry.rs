//! Finds symmetries of a space of matrices, in whatever basis it is given.
//!
//! The slices Mᵢ define the bilinear map (u, v) ↦ (uᵀMᵢv)ᵢ. Directions u and v get colours that
//! every symmetry preserves, by refinement as in graph isomorphism (McKay and Piperno, "Practical
//! graph isomorphism, II"). Backtracking then picks images of like colour for the basis vectors,
//! and refines after each. Colours only guide: every result is tested on the slices.

use std::collections::HashMap;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, SeedableRng};

use crate::algebra::small::Points;
use crate::certificate::tensor_rank::Symmetry;
use crate::control::interrupt;

/// A colour for each left and each right direction.
type Colours = [Vec<u64>; 2];

/// The rows chosen so far for L and R.
type Images = [Vec<Vec<u8>>; 2];

/// Random elements that must join no orbits before a group counts as generated.
const FRUITLESS_SAMPLES: usize = 4;

/// A source of random symmetries, with a budget.
pub struct Finder<'a> {
    points: &'a Points<'a>,
    is_symmetry: &'a dyn Fn(&Symmetry) -> bool,
    /// The direction of the bilinear map's value at each pair of directions; 0 stands for zero.
    values: Vec<u32>,
    value_count: usize,
    random: Xoshiro256PlusPlus,
    work_left: u64,
}

/// One choice of the backtracking, as it turns out for the identity.
struct Level {
    side: usize,
    colour: u64,
    signature: u64,
}

fn mix(value: u64) -> u64 {
    let value = (value ^ value >> 31)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xd6e8_feb8_6659_fd93) | 1
}

fn signature(colours: &Colours) -> u64 {
    let total = |side: &[u64]| {
        side.iter()
            .fold(0u64, |sum, &colour| sum.wrapping_add(mix(colour)))
    };
    mix(total(&colours[0])) ^ total(&colours[1])
}

impl<'a> Finder<'a> {
    pub fn new(
        points: &'a Points<'a>,
        slices: &[Vec<u8>],
        is_symmetry: &'a dyn Fn(&Symmetry) -> bool,
        work: u64,
    ) -> Self {
        let (field, [left, right]) = (points.field, &points.sides);
        let mut numbers = HashMap::from([(vec![0; slices.len()], 0)]);
        let mut values = Vec::with_capacity(points.count());
        for u in &left.vectors {
            interrupt::poll();
            let contracted = |slice: &Vec<u8>| -> Vec<u8> {
                let column = |j: usize| {
                    slice[j..]
                        .iter()
                        .step_by(right.length)
                        .copied()
                        .collect::<Vec<u8>>()
                };
                (0..right.length)
                    .map(|j| field.dot(u, &column(j)))
                    .collect()
            };
            let rows: Vec<Vec<u8>> = slices.iter().map(contracted).collect();
            for v in &right.vectors {
                let next = numbers.len() as u32;
                values.push(
                    *numbers
                        .entry(field.normalised(&field.apply(&rows, v)))
                        .or_insert(next),
                );
            }
        }
        // Every shard must find the same symmetries, so the seed is not the user's.
        let random = Xoshiro256PlusPlus::seed_from_u64(0);
        Self {
            points,
            is_symmetry,
            values,
            value_count: numbers.len(),
            random,
            work_left: work,
        }
    }

    /// Symmetries that fix a point, if one is given. Each joins some orbits of those before it.
    pub fn generators(&mut self, fixed: Option<u32>) -> Vec<Symmetry> {
        let points = self.points;
        let mut orbits: Vec<u32> = (0..points.count() as u32).collect();
        let square = points.sides[0].length == points.sides[1].length;
        self.sample(fixed, square, &mut |symmetry| {
            join_orbits(&mut orbits, &symmetry.permutation(points))
        })
    }

    /// Draws symmetries until several in a row are no news, and gives those that were.
    pub fn sample(
        &mut self,
        fixed: Option<u32>,
        may_transpose: bool,
        is_news: &mut dyn FnMut(&Symmetry) -> bool,
    ) -> Vec<Symmetry> {
        let mut generators = Vec::new();
        let Some(levels) = self.reference(fixed) else {
            return generators;
        };
        for transposed in [false, true]
            .into_iter()
            .filter(|&transposed| may_transpose || !transposed)
        {
            let start = self.start(fixed, transposed);
            let mut fruitless = 0;
            while fruitless < FRUITLESS_SAMPLES {
                let Some(symmetry) =
                    self.complete(&levels, &start, &mut Images::default(), transposed)
                else {
                    break;
                };
                if is_news(&symmetry) {
                    generators.push(symmetry);
                    fruitless = 0;
                } else {
                    fruitless += 1;
                }
                if transposed {
                    // Any other one is this one times a symmetry that does not transpose.
                    break;
                }
            }
        }
        generators
    }

    /// The colours before any choice. A fixed point shows as the two hyperplanes that it defines.
    fn start(&mut self, fixed: Option<u32>, transposed: bool) -> Colours {
        let points = self.points;
        let colours = [0, 1].map(|side| {
            let normal = fixed.map(|point| points.factors(point)[side ^ usize::from(transposed)]);
            let is_off =
                |vector: &[u8]| normal.is_some_and(|normal| points.field.dot(normal, vector) != 0);
            points.sides[side]
                .vectors
                .iter()
                .map(|vector| mix(is_off(vector).into()))
                .collect()
        });
        self.refine(colours, transposed)
    }

    /// Follows the identity, taking basis vectors from the two sides in turn.
    fn reference(&mut self, fixed: Option<u32>) -> Option<Vec<Level>> {
        let sides = &self.points.sides;
        let (mut colours, mut images, mut levels) =
            (self.start(fixed, false), Images::default(), Vec::new());
        for index in 0..sides[0].length.max(sides[1].length) {
            for side in (0..2).filter(|&side| index < sides[side].length) {
                let unit: Vec<u8> = (0..sides[side].length)
                    .map(|i| u8::from(i == index))
                    .collect();
                let colour = colours[side][sides[side].number(&unit)?];
                colours = self.choose(&colours, side, &images[side], &unit, false)?;
                images[side].push(unit);
                levels.push(Level {
                    side,
                    colour,
                    signature: signature(&colours),
                });
            }
        }
        Some(levels)
    }

    /// A random symmetry that extends `images`.
    fn complete(
        &mut self,
        levels: &[Level],
        colours: &Colours,
        images: &mut Images,
        transposed: bool,
    ) -> Option<Symmetry> {
        let Some((
            &Level {
                side,
                colour,
                signature: expected,
            },
            deeper,
        )) = levels.split_first()
        else {
            let [left, right] = images.clone();
            return Some(Symmetry {
                left,
                right,
                transposed,
            })
            .filter(self.is_symmetry);
        };
        let (field, vectors) = (self.points.field, &self.points.sides[side].vectors);
        let scales = if images[side].is_empty() {
            1
        } else {
            field.order() - 1
        };
        let alike = (0..vectors.len()).filter(|&direction| colours[side][direction] == colour);
        let mut candidates: Vec<_> = alike
            .flat_map(|direction| (1..=scales).map(move |scale| (direction, scale)))
            .collect();
        while !candidates.is_empty() && self.work_left > 0 {
            let (direction, scale) =
                candidates.swap_remove((self.random.next_u64() % candidates.len() as u64) as usize);
            let image = field.outer(&[scale as u8], &vectors[direction]);
            let refined = self.choose(colours, side, &images[side], &image, transposed);
            if let Some(refined) = refined.filter(|refined| signature(refined) == expected) {
                images[side].push(image);
                let found = self.complete(deeper, &refined, images, transposed);
                images[side].pop();
                if found.is_some() {
                    return found;
                }
            }
        }
        None
    }

    /// Gives each new direction in the span of the images a colour of its own, and refines.
    fn choose(
        &mut self,
        colours: &Colours,
        side: usize,
        earlier: &[Vec<u8>],
        image: &[u8],
        transposed: bool,
    ) -> Option<Colours> {
        if self.work_left == 0 {
            return None;
        }
        let field = self.points.field;
        let mut colours = colours.clone();
        for (number, weights) in (1u64..).zip(field.vectors(earlier.len())) {
            let mut vector = image.to_vec();
            for (row, &weight) in earlier.iter().zip(&weights) {
                vector
                    .iter_mut()
                    .zip(row)
                    .for_each(|(sum, &entry)| *sum = field.add(*sum, field.mul(weight, entry)));
            }
            let colour = &mut colours[side][self.points.sides[side].number(&vector)?];
            *colour = mix(*colour ^ mix(number));
        }
        Some(self.refine(colours, transposed))
    }

    /// Colours each value by the pairs that give it, then each direction by its partners and values.
    fn refine(&mut self, mut colours: Colours, transposed: bool) -> Colours {
        const ROUNDS: u64 = 2;
        interrupt::poll();
        self.work_left = self
            .work_left
            .saturating_sub(ROUNDS * (self.values.len() as u64 + 512));
        let width = colours[1].len();
        let value = |u: usize, v: usize| {
            self.values[if transposed {
                v * width + u
            } else {
                u * width + v
            }] as usize
        };
        for _ in 0..ROUNDS {
            let [left, right] = [0, 1].map(|side| {
                colours[side]
                    .iter()
                    .map(|&colour| mix(colour).rotate_left(side as u32))
                    .collect::<Vec<u64>>()
            });
            let mut shades = vec![0u64; self.value_count];
            shades[0] = 1;
            for (u, &of_left) in left.iter().enumerate() {
                for (v, &of_right) in right.iter().enumerate() {
                    let shade = &mut shades[value(u, v)];
                    *shade = shade.wrapping_add(of_left.wrapping_mul(of_right));
                }
            }
            shades.iter_mut().for_each(|shade| *shade = mix(*shade));
            for (u, &of_left) in left.iter().enumerate() {
                for (v, &of_right) in right.iter().enumerate() {
                    let shade = shades[value(u, v)];
                    colours[0][u] = colours[0][u].wrapping_add(of_right.wrapping_mul(shade));
                    colours[1][v] = colours[1][v].wrapping_add(of_left.wrapping_mul(shade));
                }
            }
        }
        colours
    }
}

/// Joins each point with its image in a union-find forest, and tells whether that was news.
pub fn join_orbits(parents: &mut [u32], permutation: &[u32]) -> bool {
    let mut joined = false;
    for (point, &image) in (0..).zip(permutation) {
        let [a, b] = [point, image].map(|mut point: u32| {
            while parents[point as usize] != point {
                parents[point as usize] = parents[parents[point as usize] as usize];
                point = parents[point as usize];
            }
            point
        });
        parents[a.max(b) as usize] = a.min(b);
        joined |= a != b;
    }
    joined
}
