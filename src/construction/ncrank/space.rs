//! The question: a matrix of linear or affine forms, as a matrix of coefficients for each variable.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, Matrix, Tensor, with_field};
use crate::control::{Result, bail, counted, ensure, interrupt, limits};

/// Matrices B_i of one shape over one field, which stand for the sum of the x_i·B_i.
#[derive(Clone, Debug)]
pub struct MatrixSpace {
    matrices: Vec<Rc<Tensor>>,
    variables: Option<Vec<String>>,
}

impl MatrixSpace {
    /// The space that these matrices span, over the field where they meet.
    pub fn new(matrices: Vec<Rc<Tensor>>) -> Result<Self> {
        let Some(first) = matrices.first() else {
            bail!("the list of matrices is empty"; "the zero space is written [zeros([n, n])]");
        };
        let mut field = first.field();
        for (i, matrix) in matrices.iter().enumerate() {
            ensure!(matrix.order() == 2, "entry {i} of the list is not a matrix");
            ensure!(
                matrix.shape() == first.shape(),
                "entry {i} of the list is {}, but entry 0 is {}",
                shape_text(matrix.shape()),
                shape_text(first.shape());
                "the matrices must have one shape"
            );
            field = (matrix.require_known())
                .and_then(|()| field.meet(matrix.field()))
                .map_err(|error| error.within(format!("entry {i} of the list")))?;
        }
        let mut space = Self {
            matrices,
            variables: None,
        };
        space.move_to(field)?;
        Ok(space)
    }

    /// Names the variables. One matrix more than there are names is the constant part.
    pub fn with_variables(mut self, names: Vec<String>) -> Result<Self> {
        ensure!(
            (names.len()..=names.len() + 1).contains(&self.matrices.len()),
            "{} cannot name {}",
            counted(names.len(), "variable"),
            counted(self.matrices.len(), "matrix")
        );
        let distinct: BTreeSet<_> = names.iter().collect();
        ensure!(
            distinct.len() == names.len(),
            "two variables have the same name"
        );
        self.variables = Some(names);
        Ok(self)
    }

    /// The same matrices over an extension.
    pub(crate) fn over(&self, field: AnyField) -> Result<Self> {
        let mut space = self.clone();
        space.move_to(field)?;
        Ok(space)
    }

    fn move_to(&mut self, field: AnyField) -> Result<()> {
        for (i, matrix) in self.matrices.iter_mut().enumerate() {
            if matrix.field() != field {
                let image = matrix.over(field);
                let image = image.map_err(|error| error.within(format!("entry {i} of the list")));
                *matrix = Rc::new(image?.into_owned());
            }
        }
        Ok(())
    }

    /// The field of the coefficients.
    pub fn field(&self) -> AnyField {
        self.matrices[0].field()
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.matrices[0].shape()[axis])
    }

    /// The B_i. There is at least one.
    pub fn matrices(&self) -> &[Rc<Tensor>] {
        &self.matrices
    }

    /// The names of the variables, unless the space came as a list of matrices.
    pub fn variables(&self) -> Option<&[String]> {
        self.variables.as_deref()
    }

    /// Whether the last matrix is a constant part.
    pub fn is_affine(&self) -> bool {
        self.variables()
            .is_some_and(|names| names.len() < self.matrices.len())
    }

    /// The size d, if these are d×d matrices over this field, one for each B_i, and d > 0.
    pub(crate) fn blowup_size(&self, blowup: &[Tensor]) -> Result<usize> {
        ensure!(
            blowup.len() == self.matrices.len(),
            "the substitution has {}, but it needs {}",
            counted(blowup.len(), "matrix"),
            self.matrices.len()
        );
        let size = common_size(self.field(), blowup)?;
        let shape = self.shape().map(|side| side.saturating_mul(size));
        limits::entries("the blow-up", &shape)?;
        Ok(size)
    }

    /// The sum of the B_i ⊗ A_i.
    pub(crate) fn blow_up(&self, blowup: &[Tensor]) -> Result<Tensor> {
        let size = self.blowup_size(blowup)?;
        let [rows, cols] = self.shape().map(|side| side * size);
        Ok(with_field!(self.field(), f => {
            let mut sum = Matrix::zeros(f, rows, cols);
            for (matrix, factor) in self.matrices.iter().zip(blowup) {
                add_kronecker_product(&mut sum, &matrix.entries(f), &factor.to_matrix(f));
            }
            Tensor::from_matrix(sum)
        }))
    }

    pub fn describe(&self) -> String {
        let forms = if self.is_affine() { "affine" } else { "linear" };
        let (shape, field) = (shape_text(&self.shape()), self.field());
        format!("a {shape} matrix of {forms} forms over {field}")
    }
}

/// The size of square matrices over this field that are to be put for variables. It is 1 for none.
pub fn common_size(field: AnyField, matrices: &[Tensor]) -> Result<usize> {
    let size = matrices.first().and_then(|first| first.shape().first());
    let size = size.copied().unwrap_or(1);
    for (i, matrix) in matrices.iter().enumerate() {
        ensure!(
            size > 0 && matrix.shape() == [size, size],
            "matrix {i} of the substitution is {}", shape_text(matrix.shape());
            "the matrices must be square, of one size, and not empty"
        );
        ensure!(
            matrix.field() == field && !matrix.has_wildcards(),
            "matrix {i} of the substitution does not have its entries in {field}"
        );
    }
    Ok(size)
}

fn add_kronecker_product<F: Field>(sum: &mut Matrix<F>, left: &[F::Elem], right: &Matrix<F>) {
    let (field, size) = (sum.field(), right.rows());
    let width = (sum.cols() / size).max(1);
    let weights = right.entries().iter().enumerate();
    for (at, weight) in weights.filter(|(_, weight)| !field.is_zero(weight)) {
        for (i, row) in left.chunks(width).enumerate() {
            interrupt::poll();
            let target = &mut sum.row_mut(i * size + at / size)[at % size..];
            for (j, entry) in row.iter().enumerate().filter(|(_, a)| !field.is_zero(a)) {
                target[j * size] = field.add(&target[j * size], &field.mul(entry, weight));
            }
        }
    }
}
