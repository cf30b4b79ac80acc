//! The arguments that prove a lower bound.

use num_bigint::BigInt;
use num_traits::Zero;

use super::table::{self, Table};
use super::{
    AlgebraWitness, Symmetry, View, Within, algebra, forced, index_totals, koszul, pencil,
    rank_one, refutation, replay, restrict, slice_rank_bound, substitution,
};
use crate::algebra::{Field, Matrix, Scalar, Tensor, with_field};
use crate::certificate::plain;
use crate::control::{Monitor, Result, bail, ensure};

/// Why a tensor needs a number of terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LowerBound {
    /// An argument about a space of matrices inside it.
    Slices { view: View, argument: Argument },
    /// The formula for one term fewer, on this subtensor, has no solution.
    Sat { indices: Vec<Vec<usize>> },
    /// A search for one term fewer fails however the wildcards are filled in.
    Completions { view: View },
    /// One term will not do: a cell is zero, but on each axis a non-zero cell shares its index.
    ZeroCell {
        cell: Vec<usize>,
        others: Vec<Vec<usize>>,
    },
    /// One term will not do: this product of cells would be a perfect power.
    Product {
        cells: Vec<Vec<usize>>,
        exponents: Vec<BigInt>,
    },
    /// A known, invertible block of a flattening. One more term is needed if the cells that it
    /// forces contradict known ones.
    Forced {
        axis: usize,
        rows: Vec<usize>,
        columns: Vec<usize>,
    },
}

/// Why a space of matrices lies in no small span of rank-one matrices.
/// Combinations are lists of weights, one for each slice.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Argument {
    /// Its dimension.
    Flattening,
    /// The rank of the Koszul flattening of 2p + 1 combinations.
    Koszul { combinations: Vec<Vec<Scalar>> },
    /// On this minor, the kept combination stays invertible whatever is added from the removed.
    Substitution {
        rows: Vec<usize>,
        columns: Vec<usize>,
        kept: Vec<Scalar>,
        removed: Vec<Vec<Scalar>>,
    },
    /// Vectors of polynomials that x·A + B kills modulo a polynomial, for two combinations A and B.
    Pencil {
        combinations: Vec<Vec<Scalar>>,
        modulus: Vec<Scalar>,
        kernel: Vec<Vec<Vec<Scalar>>>,
    },
    /// It is an associative algebra, with few maximal ideals.
    Algebra(AlgebraWitness),
    /// The ranks of all its members.
    SliceRanks,
    /// A search for one term fewer, cut by these symmetries.
    Search { symmetries: Vec<Symmetry> },
    /// Bounds for its subspaces, each from those of smaller ones. There is a table for each shard.
    Table { tables: Vec<Table> },
}

impl LowerBound {
    /// The proof of the bound 0.
    pub(crate) fn trivial(order: usize) -> Self {
        let view = View {
            indices: vec![Vec::new(); order],
            groups: vec![0; order],
        };
        Self::Slices {
            view,
            argument: Argument::Flattening,
        }
    }

    /// Whether it is checked without going through a search space.
    pub(crate) fn is_witness(&self) -> bool {
        !matches!(
            self,
            Self::Sat { .. }
                | Self::Completions { .. }
                | Self::Slices {
                    argument: Argument::SliceRanks
                        | Argument::Search { .. }
                        | Argument::Table { .. },
                    ..
                }
        )
    }

    /// Whether an argument of this kind can bound the rank where the terms may lie.
    pub(crate) fn reaches(&self, within: Within) -> bool {
        match self {
            _ if within == Within::Base => true,
            // What is no power in the tensor's field may be one in a larger field.
            Self::Product { cells, exponents } => index_totals(cells, exponents).is_zero(),
            _ => self.is_witness(),
        }
    }

    /// Checks that the rank is at least `bound`.
    pub(crate) fn check(
        &self,
        tensor: &Tensor,
        bound: usize,
        within: Within,
        monitor: &Monitor,
    ) -> Result<()> {
        let proved = match self {
            _ if !self.reaches(within) => false,
            Self::Slices { view, argument } => {
                argument.proves(tensor, view, bound, within, monitor)?
            }
            Self::Forced {
                axis,
                rows,
                columns,
            } => forced::proves(tensor, *axis, [rows, columns], bound)?,
            Self::Sat { indices } => {
                refutation::check(&restrict(tensor, indices)?, one_fewer(bound)?, monitor)?;
                true
            }
            Self::Completions { view } => {
                let Some(mut all) = completions(tensor, MOST_COMPLETIONS) else {
                    bail!("there are too many completions to go through")
                };
                all.try_for_each(|completion| {
                    replay::check(&completion, view, &[], one_fewer(bound)?, [0, 1], monitor)
                })?;
                true
            }
            Self::ZeroCell { cell, others } => {
                rank_one::is_forced_zero(tensor, cell, others)? && bound <= 2
            }
            Self::Product { cells, exponents } => {
                rank_one::is_no_power(tensor, cells, exponents)? && bound <= 2
            }
        };
        ensure!(
            proved,
            "the proof does not show that the rank is at least {bound}"
        );
        Ok(())
    }
}

/// The most completions that a proof goes through.
pub const MOST_COMPLETIONS: u64 = 1 << 20;

/// Every way to fill in the wildcards, if there are at most so many.
pub fn completions(tensor: &Tensor, most: u64) -> Option<impl Iterator<Item = Tensor>> {
    let (field, order) = (tensor.field(), tensor.field().word_order()?);
    let wildcards: Vec<usize> = (0..tensor.entry_count())
        .filter(|&at| tensor.is_wildcard(at))
        .collect();
    let count = order
        .checked_pow(wildcards.len().try_into().ok()?)
        .filter(|&count| count <= most)?;
    Some((0..count).map(move |mut code| {
        let mut completion = tensor.clone();
        for &at in &wildcards {
            completion.set(at, field.nth(code % order));
            code /= order;
        }
        completion
    }))
}

fn one_fewer(bound: usize) -> Result<usize> {
    ensure!(bound > 0, "a search cannot prove a lower bound of 0");
    Ok(bound - 1)
}

impl Argument {
    fn proves(
        &self,
        tensor: &Tensor,
        view: &View,
        bound: usize,
        within: Within,
        monitor: &Monitor,
    ) -> Result<bool> {
        let slices = || view.slices(tensor);
        match self {
            Self::Flattening => {
                let [slices, rows, columns] = view.offsets(tensor)?;
                let cell = |fibre: usize, slice: usize| {
                    tensor.get(
                        slices[slice]
                            + rows[fibre / columns.len()]
                            + columns[fibre % columns.len()],
                    )
                };
                Ok(with_field!(tensor.field(), field => {
                    let fibres = Matrix::from_fn(field, rows.len() * columns.len(), slices.len(), |i, j| field.elem(&cell(i, j)));
                    plain::rank_up_to(&fibres, bound) == bound
                }))
            }
            Self::Koszul { combinations } => koszul::proves(&slices()?, combinations, bound),
            Self::Substitution {
                rows,
                columns,
                kept,
                removed,
            } => substitution::proves(&slices()?, [rows, columns], kept, removed, bound, monitor),
            Self::Pencil {
                combinations,
                modulus,
                kernel,
            } => pencil::proves(
                &slices()?,
                combinations,
                modulus,
                kernel,
                bound,
                within,
                monitor,
            ),
            Self::Algebra(witness) => algebra::proves(&slices()?, witness, bound, within, monitor),
            Self::SliceRanks => Ok(slice_rank_bound(&slices()?, monitor)? >= bound),
            Self::Table { tables } => {
                table::check_all(tables, tensor, view, bound, monitor).map(|()| true)
            }
            Self::Search { symmetries } => {
                replay::check(tensor, view, symmetries, one_fewer(bound)?, [0, 1], monitor)?;
                Ok(true)
            }
        }
    }
}
