//! The codes of Gabidulin, "Theory of codes with maximum rank distance".
//!
//! Let a matrix over GF(q) have sides n ≤ m. Each of its n lines of length m is an element of
//! GF(q^m). In a codeword these are the values at 1, α, …, α^(n − 1) of a linearised polynomial of
//! q-degree below k = n − 2e. The zeros of such a polynomial have dimension below k, so a codeword
//! that is not zero has rank above 2e.

use crate::algebra::linearised::Frobenius;
use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, Scalar, Tensor};
use crate::control::{Result, bail, ensure, limits};

use super::lowrank::fitting_message;

/// A code of matrices that meets the Singleton bound.
#[derive(Clone, Debug)]
pub struct Gabidulin {
    shape: [usize; 2],
    errors: usize,
    frobenius: Frobenius,
}

impl Gabidulin {
    /// The code that corrects noise of rank at most `errors`. `extension` makes GF(q^m) from m.
    pub fn new(
        shape: &[usize],
        errors: usize,
        field: AnyField,
        extension: impl FnOnce(usize) -> Result<AnyField>,
    ) -> Result<Self> {
        let &[rows, columns] = shape else {
            bail!("the codewords of a Gabidulin code must be matrices"; "for other shapes, leave out `kind`");
        };
        ensure!(
            rows.min(columns) > 0,
            "a codeword needs at least one row and one column"
        );
        ensure!(
            field.order().is_some(),
            "a Gabidulin code needs a finite field, and this is {field}";
            "give one, as in field = GF(2), or leave out `kind`"
        );
        limits::ENTRIES.check("this number of errors", errors)?;
        Tensor::check_size(field, shape)?;
        let degree = rows.max(columns);
        let large = if degree == 1 {
            field
        } else {
            extension(degree)?
        };
        ensure!(
            degree == 1 || (large.base(), large.degree()) == (Some(field), degree),
            "the code needs an extension of degree {degree}"
        );
        Ok(Self {
            shape: [rows, columns],
            errors,
            frobenius: Frobenius {
                extension: large,
                subfield: field,
            },
        })
    }

    /// The dimension of the code of this shape, which no code with its distance exceeds.
    pub fn dimension_for([rows, columns]: [usize; 2], errors: usize) -> usize {
        rows.max(columns) * rows.min(columns).saturating_sub(2 * errors)
    }

    pub fn shape(&self) -> [usize; 2] {
        self.shape
    }

    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn field(&self) -> AnyField {
        self.frobenius.subfield
    }

    /// GF(q^m) over GF(q).
    pub fn frobenius(&self) -> Frobenius {
        self.frobenius
    }

    pub fn dimension(&self) -> usize {
        Self::dimension_for(self.shape, self.errors)
    }

    /// k, the number of coefficients of a message's polynomial.
    pub fn coefficient_count(&self) -> usize {
        self.dimension() / self.degree()
    }

    /// Where the polynomials are evaluated.
    pub fn points(&self) -> impl Iterator<Item = Scalar> + use<> {
        let field = self.frobenius.extension;
        let count = self.shape[0].min(self.shape[1]);
        (0..count).map(move |i| field.pow(&field.generator(), i as u64))
    }

    /// The codeword for a vector whose entries map into the code's field.
    pub fn encode(&self, message: &Tensor) -> Result<Tensor> {
        let message = fitting_message(message, self.dimension(), self.field())?;
        let polynomial = self.elements(&message);
        let value = |point| self.frobenius.evaluate(&polynomial, &point);
        let values: Vec<_> = self.points().map(value).collect();
        let lines = self.coordinates(&values, vec![values.len(), self.degree()]);
        Ok(if self.is_tall() {
            lines.transpose()
        } else {
            lines
        })
    }

    /// The message of a polynomial, unless its q-degree is too high.
    pub fn message(&self, mut polynomial: Vec<Scalar>) -> Option<Tensor> {
        (polynomial.len() <= self.coefficient_count()).then(|| {
            polynomial.resize(self.coefficient_count(), self.frobenius.extension.zero());
            self.coordinates(&polynomial, vec![self.dimension()])
        })
    }

    /// The lines of a word, as elements of the extension.
    pub fn symbols(&self, word: &Tensor) -> Result<Vec<Scalar>> {
        word.require_known()?;
        ensure!(
            word.shape() == self.shape && word.field() == self.field(),
            "this has shape {} over {}, but the code has {} matrices over {}",
            shape_text(word.shape()),
            word.field(),
            shape_text(&self.shape),
            self.field()
        );
        Ok(match self.is_tall() {
            true => self.elements(&word.transpose()),
            false => self.elements(word),
        })
    }

    fn is_tall(&self) -> bool {
        self.shape[0] > self.shape[1]
    }

    fn degree(&self) -> usize {
        self.shape[0].max(self.shape[1])
    }

    /// Each run of m entries, as an element of the extension.
    fn elements(&self, coordinates: &Tensor) -> Vec<Scalar> {
        let entries = coordinates.entries(self.field());
        let element = |run: &[Scalar]| match run {
            [only] => only.clone(),
            _ => self.frobenius.extension.compose(run.to_vec()),
        };
        entries.chunks(self.degree()).map(element).collect()
    }

    fn coordinates(&self, elements: &[Scalar], shape: Vec<usize>) -> Tensor {
        let run = |element: &Scalar| match self.degree() {
            1 => vec![element.clone()],
            _ => self.frobenius.extension.coefficients(element),
        };
        Tensor::new(self.field(), shape, elements.iter().flat_map(run).collect())
    }
}
