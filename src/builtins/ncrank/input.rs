//! The ways to write a space of matrices, and a point of one of its blow-ups.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::algebra::{Expression, Matrix, Tensor, Variable};
use crate::certificate::ncrank::{Circuit, MatrixSpace};
use crate::control::{Result, counted, ensure, error, interrupt, limits};
use crate::eval::{Call, FromValue, Grid, MatrixArgument, Value};

/// What `ncrank` takes.
pub enum Input {
    Affine(MatrixSpace),
    /// A matrix of non-commutative expressions that are not all affine.
    Rational(Circuit),
}

impl FromValue<'_> for Input {
    fn from_value(value: &Value) -> Result<Self> {
        let value = &value.as_array()?;
        let space = match value {
            Value::Grid(grid) if let &[rows, cols] = grid.shape() => {
                if grid.is_commutative() {
                    return coefficient_matrices(grid).map(Self::Affine);
                }
                let entries = grid.entries().iter().map(Expression::from_value);
                let entries = entries.collect::<Result<Vec<_>>>()?;
                ensure!(
                    !entries.iter().any(Expression::has_commuting),
                    "the matrix has both commuting and non-commuting variables";
                    "use `subs` to replace the commuting variables by numbers"
                );
                let circuit = Circuit::new([rows, cols], entries)?;
                let affine = circuit.as_affine()?;
                return Ok(affine.map_or(Self::Rational(circuit), Self::Affine));
            }
            Value::Tensor(constant) if constant.order() == 2 => {
                constant.require_known()?;
                MatrixSpace::new(vec![constant.clone()])?.with_variables(Vec::new())
            }
            Value::Tensor(tensor) if let &[count, rows, cols] = tensor.shape() => {
                let size = rows * cols;
                let slice = |i| Rc::new(tensor.gather(vec![rows, cols], i * size..(i + 1) * size));
                MatrixSpace::new((0..count).map(slice).collect())
            }
            Value::List(items) => {
                let matrix = |(i, item)| match MatrixArgument::from_value(item) {
                    Ok(MatrixArgument(matrix)) => Ok(matrix),
                    Err(error) => Err(error.within(format!("entry {i} of the list"))),
                };
                MatrixSpace::new(
                    items
                        .iter()
                        .enumerate()
                        .map(matrix)
                        .collect::<Result<_>>()?,
                )
            }
            _ => Err(value.expected("a matrix of linear forms or a list of matrices")),
        };
        space.map(Self::Affine)
    }
}

impl FromValue<'_> for MatrixSpace {
    fn from_value(value: &Value) -> Result<Self> {
        match Input::from_value(value)? {
            Input::Affine(space) => Ok(space),
            Input::Rational(_) => Err(error!(
                "the entries must be polynomials of degree at most 1";
                "`ncrank(L).matrices` rewrites a matrix of expressions as a larger one with such entries"
            )),
        }
    }
}

/// A matrix for each variable, and then the constant part if there is one.
fn coefficient_matrices(grid: &Grid) -> Result<MatrixSpace> {
    let (field, shape) = (grid.field(), grid.shape());
    let zeros = Tensor::zeros(field, shape.to_vec())?;
    let mut linear: BTreeMap<Variable, Tensor> = BTreeMap::new();
    let mut constant = zeros.clone();
    for (at, entry) in grid.entries().iter().enumerate() {
        interrupt::poll();
        let not_linear = |fault: String| {
            error!(
                "entry [{}, {}] is not linear: it {fault}", at / shape[1], at % shape[1];
                "these variables commute, and `rank` and `crank` accept entries of any degree in them"
            )
        };
        let polynomial = entry
            .as_polynomial()
            .ok_or_else(|| not_linear("has a denominator".into()))?;
        for (monomial, coefficient) in polynomial.terms() {
            let matrix = match *monomial.powers() {
                [] => &mut constant,
                [(variable, 1)] => linear.entry(variable).or_insert_with(|| zeros.clone()),
                _ => {
                    return Err(not_linear(format!(
                        "has a term of degree {}",
                        monomial.degree()
                    )));
                }
            };
            matrix.set(at, coefficient.clone());
            limits::entries("the list of matrices", &[linear.len(), shape[0], shape[1]])?;
        }
    }
    let names = linear.keys().map(|v| v.name().to_owned()).collect();
    let constant = Some(constant).filter(|constant| !constant.is_zero());
    let matrices = linear.into_values().chain(constant).map(Rc::new);
    MatrixSpace::new(matrices.collect())?.with_variables(names)
}

/// The arguments `L` and `blowup`, the second over the field where both meet.
pub fn space_and_point(call: &Call) -> Result<(MatrixSpace, Vec<Tensor>)> {
    let space: MatrixSpace = call.get("L")?;
    let given: Vec<Square> = call.get("blowup")?;
    let mut fields = given.iter().map(|square| square.0.field());
    let field = fields.try_fold(space.field(), |field, other| field.meet(other))?;
    let mut point = Vec::new();
    for Square(matrix) in &given {
        point.push(matrix.over(field)?.into_owned());
    }
    let variables = space.matrices().len() - usize::from(space.is_affine());
    ensure!(
        (variables..=space.matrices().len()).contains(&point.len()),
        "the substitution has {}, but the input has {}",
        counted(point.len(), "matrix"),
        counted(variables, "variable")
    );
    if point.len() < space.matrices().len() {
        let size = point.first().map_or(1, |matrix| matrix.shape()[0]);
        point.push(Tensor::from_matrix(Matrix::identity(field, size)));
    }
    Ok((space, point))
}

/// A square matrix of scalars, or a scalar as one of size 1.
struct Square(Rc<Tensor>);

impl FromValue<'_> for Square {
    fn from_value(value: &Value) -> Result<Self> {
        if let Some((field, scalar)) = value.as_scalar() {
            let matrix = Tensor::new(field, vec![1, 1], vec![scalar.into_owned()]);
            return Ok(Self(Rc::new(matrix)));
        }
        match MatrixArgument::from_value(value)? {
            MatrixArgument(matrix) if matrix.shape()[0] == matrix.shape()[1] => Ok(Self(matrix)),
            _ => Err(value.expected("a square matrix")),
        }
    }
}
