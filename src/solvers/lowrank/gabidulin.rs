//! Decoding Gabidulin codes, after Loidreau, "A Welch–Berlekamp like algorithm for decoding Gabidulin
//! codes", and the rank weight of a vector.

use std::rc::Rc;

use crate::algebra::field::relative::{absolute_degree, flattened};
use crate::algebra::linearised::Frobenius;
use crate::algebra::{AnyField, Field, Scalar, Tensor};
use crate::certificate::checked;
use crate::certificate::lowrank::{GabidulinDecoding, Nearest};
use crate::construction::gabidulin::Gabidulin;
use crate::control::{Context, Result, ensure, limits};

/// Finds the one codeword near a word, or shows that there is none.
pub fn decode_gabidulin(
    code: Rc<Gabidulin>,
    word: Rc<Tensor>,
    context: &mut Context,
) -> Result<GabidulinDecoding> {
    let nearest = nearest(&code, &word)?;
    checked(
        GabidulinDecoding {
            code,
            word,
            nearest,
        },
        context,
    )
}

fn nearest(code: &Gabidulin, word: &Tensor) -> Result<Nearest> {
    let (symbols, frobenius) = (code.symbols(word)?, code.frobenius());
    let (field, count, errors) = (frobenius.extension, code.coefficient_count(), code.errors());
    if count == 0 {
        return match word.rank() <= errors {
            true => Nearest::of(code, word, Tensor::zeros(code.field(), vec![0])?),
            false => Ok(Nearest::FarFromZero),
        };
    }
    // V(y) = N(g) is linear in the coefficients, of which there is one more than there are symbols.
    let shape = vec![symbols.len(), symbols.len() + 1];
    let words = if field.word_order().is_some() {
        1
    } else {
        field.degree()
    };
    limits::entries("the decoder's linear system", &[shape[0], shape[1], words])?;
    let equation = |(symbol, point): (&Scalar, Scalar)| {
        let right = frobenius.conjugates(&point).map(move |a| field.neg(&a));
        (frobenius.conjugates(symbol).take(errors + 1)).chain(right.take(count + errors))
    };
    let entries = symbols.iter().zip(code.points()).flat_map(equation);
    let solutions = Tensor::new(field, shape, entries.collect()).kernel()?;
    let mut locator: Vec<_> = (0..=symbols.len()).map(|at| solutions.get(at)).collect();
    let product = locator.split_off(errors + 1);
    // If V divides N, it kills the noise, which therefore has rank at most e.
    match frobenius
        .divide(&product, &locator)
        .and_then(|f| code.message(f))
    {
        Some(message) => Nearest::of(code, word, message),
        None => Ok(Nearest::Impossible { locator, product }),
    }
}

/// The dimension that some elements of a field span over a subfield.
pub fn rank_weight(field: AnyField, elements: &[Scalar], subfield: AnyField) -> Result<usize> {
    let degree = absolute_degree(field) / absolute_degree(subfield);
    let shape = vec![elements.len(), degree];
    if field.extends(subfield) {
        Tensor::check_size(subfield, &shape)?;
        let coordinates = elements.iter().flat_map(|a| flattened(field, subfield, a));
        return Ok(Tensor::new(subfield, shape, coordinates.collect()).rank());
    }
    ensure!(
        field.order().is_some()
            && field.characteristic() == subfield.characteristic()
            && degree * absolute_degree(subfield) == absolute_degree(field),
        "{subfield} is not a subfield of {field}"
    );
    // The field was not built over this subfield, so there are no coordinates. Moore's matrix of
    // conjugates has the same rank.
    Tensor::check_size(field, &shape)?;
    let conjugates = |a| {
        Frobenius {
            extension: field,
            subfield,
        }
        .conjugates(a)
        .take(degree)
    };
    Ok(Tensor::new(field, shape, elements.iter().flat_map(conjugates).collect()).rank())
}
