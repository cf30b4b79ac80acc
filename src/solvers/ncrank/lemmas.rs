//! The steps of the deterministic algorithm one at a time, as the paper states them and without
//! shortcuts. Over QQ they run modulo a prime that keeps the rank, and end with Lemma 2.1.

use super::concavity::reduce_by_concavity;
use super::entries::{self, Attempt, Stop};
use super::increment::increment;
use super::point::{self, Point};
use super::regularity::{Shortcuts, drop_last_slice, find_window};
use super::space::{Space, Window};
use super::wong::End;
use crate::algebra::modular::working_primes;
use crate::algebra::{AnyField, Field, Tensor};
use crate::certificate::ncrank::MatrixSpace;
use crate::control::{Result, bail, ensure, error};

/// A point of a blow-up, and rows and columns of the space on which it is invertible.
#[derive(Clone, Debug)]
pub struct Regular {
    /// A square matrix for each matrix of the space.
    pub blowup: Vec<Tensor>,
    /// The rows of the window.
    pub rows: Vec<usize>,
    /// Its columns, of which there are as many.
    pub columns: Vec<usize>,
}

/// The second Wong sequence of a point.
#[derive(Clone, Debug)]
pub struct WongSequence {
    /// The rank of the blow-up at the point.
    pub rank: usize,
    /// Bases of the growing subspaces U, each with a basis of the sum of the B_i·U.
    pub steps: Vec<[Tensor; 2]>,
    /// The last U, if the sequence stays in the image.
    pub shrunk: Option<Tensor>,
}

/// The two ways to make a blow-up smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// Lemma 5.2, down to size r + 1.
    Greedy,
    /// Lemmas 6.1 and 6.2, down to size r − 1, or 1.
    Concave,
}

/// Fact 1.3.
pub fn wong_sequence(input: &MatrixSpace, blowup: &[Tensor]) -> Result<WongSequence> {
    let (space, point) = over_field_of(input, blowup)?;
    let mut steps = Vec::new();
    let (rank, end) = space.wong_sequence(&point, Some(&mut steps))?;
    // A step whose preimage adds nothing is shown once.
    steps.dedup();
    let shrunk = match end {
        End::Shrunk(basis) => Some(basis),
        End::Escaped(_) => None,
    };
    Ok(WongSequence {
        rank,
        steps,
        shrunk,
    })
}

/// Theorem 5.1: a point of greater rank for its size, unless there is none.
pub fn increment_rank(input: &MatrixSpace, blowup: &[Tensor]) -> Result<Option<Regular>> {
    let (space, point) = over_field_of(input, blowup)?;
    let (rank, End::Escaped(chain)) = space.wong_sequence(&point, None)? else {
        return Ok(None);
    };
    let raised = increment(&space, &point, rank, &chain).map_err(|stop| explain(stop, &space))?;
    regular(&space, &raised, |_, point| Ok(point)).map(Some)
}

/// Lemma 4.1: a point of the same size whose rank is rounded up to a multiple of that size.
pub fn round_up_rank(input: &MatrixSpace, blowup: &[Tensor]) -> Result<Regular> {
    let (space, point) = over_field_of(input, blowup)?;
    regular(&space, &point, |_, point| Ok(point))
}

/// A smaller point whose rank, divided by its size, is at least that of this one rounded up.
pub fn reduce_blowup(input: &MatrixSpace, blowup: &[Tensor], way: Reduction) -> Result<Regular> {
    let (space, point) = over_field_of(input, blowup)?;
    regular(&space, &point, |part, mut point| {
        let rank = part.rows;
        while point.size() > 1 {
            point = match way {
                Reduction::Concave if rank >= 2 && point.size() >= rank => {
                    reduce_by_concavity(part, &point, Shortcuts::Avoided)?
                }
                Reduction::Concave if rank < 2 => single_generator(part)?,
                _ if point.size() > rank + 1 => drop_last_slice(part, &point, Shortcuts::Avoided)?,
                _ => break,
            };
        }
        Ok(point)
    })
}

/// Lemma 2.1: a point of at least the same rank, with small entries from the field of the space.
pub fn reduce_entries(input: &MatrixSpace, blowup: &[Tensor]) -> Result<Vec<Tensor>> {
    let (model, point) = over_field_of(input, blowup)?;
    let rank = model.rank(&point)?;
    // Rational matrices and a point over a finite field meet in that field.
    let is_extension = model.field().extends(input.field());
    let space = if is_extension {
        Space::new(input)
    } else {
        model
    };
    let reduced = entries::reduce_entries(&space, point, rank);
    Ok(reduced.map_err(|stop| explain(stop, &space))?.tensors())
}

/// Section 5.2: replaces each entry by the matrix over a subfield that multiplies by it.
pub fn regular_representation(matrix: &Tensor, subfield: AnyField) -> Result<Tensor> {
    let field = matrix.field();
    matrix.require_known()?;
    ensure!(
        field.extends(subfield),
        "{field} was not made by extending {subfield}"
    );
    point::regular_representation(&matrix.to_matrix(field), subfield).map(Tensor::from_matrix)
}

/// An invertible point of size 1 for a space that is at most 1×1.
fn single_generator(space: &Space) -> Result<Point> {
    let mut point = space.zero_point(1)?;
    if let Some(i) = space.generators.iter().position(|g| !g.block.is_zero()) {
        point.matrices[i][(0, 0)] = space.field().one();
    }
    Ok(point)
}

fn over_field_of(input: &MatrixSpace, blowup: &[Tensor]) -> Result<(Space, Point)> {
    let input = input.over(blowup.first().map_or(input.field(), Tensor::field))?;
    input.blowup_size(blowup)?;
    Ok((Space::new(&input), Point::of_tensors(blowup)))
}

/// Finds a window, and then works on the point within it.
fn regular(
    space: &Space,
    point: &Point,
    work: impl Fn(&Space, Point) -> Attempt<Point>,
) -> Result<Regular> {
    let (model, point) = finite_model(space, point)?;
    let steps = || -> Attempt<(Point, Window)> {
        let (point, window) = find_window(&model, point, Shortcuts::Avoided)?;
        let part = model.within(&window);
        let mut point = work(&part, point)?;
        if model.field() != space.field() {
            let rank = part.rows * point.size();
            point = entries::reduce_entries(&part, point, rank)?;
        }
        Ok((point, window))
    };
    let (point, window) = steps().map_err(|stop| explain(stop, space))?;
    Ok(Regular {
        blowup: point.written_over(space.field())?.tensors(),
        rows: window.rows,
        columns: window.cols,
    })
}

fn finite_model(space: &Space, point: &Point) -> Result<(Space, Point)> {
    let field = space.field();
    if field.order().is_some() {
        return Ok((space.clone(), point.clone()));
    }
    ensure!(
        field == AnyField::QQ,
        "this step works over QQ and finite fields, and not over {field}"
    );
    let rank = space.rank(point)?;
    for prime in working_primes().map(Field::any) {
        if let (Some(model), Ok(point)) = (space.model(prime)?, point.over(prime))
            && model.rank(&point)? == rank
        {
            return Ok((model.into_owned(), point));
        }
    }
    bail!("every prime was unlucky")
}

fn explain(stop: Stop, space: &Space) -> crate::control::Error {
    match stop {
        Stop::Failed(error) => error,
        Stop::FieldTooSmall => error!(
            "{} has too few elements for this step", space.field();
            "work over an extension, and come back with `regular_representation`"
        ),
    }
}
