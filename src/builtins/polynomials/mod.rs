//! Polynomials and rational functions, and evaluating whatever has variables.

mod interpolation;
mod parts;

use std::collections::BTreeSet;

use crate::algebra::fraction::Fraction;
use crate::algebra::{AnyField, Expression, Polynomial, Variable};
use crate::certificate::BlackBox;
use crate::control::{Result, interrupt, limits, with_stack};
use crate::eval::operators::{self, Replacements};
use crate::eval::{Builtin, Call, FromValue, Value};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "degree(f, x = none)",
        summary: "Returns the total degree of a polynomial, or its degree in the variable x. \
            The zero polynomial has degree −1. For a black box, it returns the bound on the \
            degree that the black box promises.",
        examples: &["vars x, y\ndegree(x^3 * y + y^2)"],
        run: parts::degree,
    },
    Builtin {
        signature: "variables(f)",
        summary: "Lists the variables that occur in a polynomial, rational function, matrix, \
            list or expression, in the order in which they were first declared.",
        examples: &["vars x, y, z\nvariables(z^2 + x)"],
        run: variables,
    },
    Builtin {
        signature: "evaluate(f, point)",
        summary: "Returns the value of f at a point. Here f may be a polynomial, a rational \
            function, a matrix of those, a black box or a non-commutative expression. The \
            point is a single list with a value for each variable, in the order of \
            `variables(f)`.",
        examples: &[
            "vars x, y\nevaluate(x^3 * y, [2, 5])",
            "evaluate(blackbox(u[2], s) degree 3 { dot(u, u) * s }, [1, 2, 3])",
        ],
        run: evaluate,
    },
    Builtin {
        signature: "subs(f, variables = none, values = none, named...)",
        summary: "Substitutes values for variables, all at the same time, in a polynomial, a \
            rational function, or each entry of a list or matrix. It is an error if a \
            denominator becomes 0.\n\n\
            Give one variable and its value, or a list or matrix of variables and one of \
            values, or use named arguments. `f(x = 3)` is short for `subs(f, x = 3)`.",
        examples: &[
            "vars x, y\nsubs(x^2 + y, [x, y], [y, x])",
            "vars x, y\nsubs(x^2 + y, x = 3)",
        ],
        run: subs,
    },
    Builtin {
        signature: "coefficient(f, monomial, power = none)",
        summary: "Returns the coefficient of a monomial in f. The monomial 1 gives the \
            constant term. In a non-commutative expression without inverses, the order of the \
            monomial's factors matters.\n\n\
            Given a variable and a `power`, it returns the polynomial in the other variables \
            that multiplies this power of the variable.",
        examples: &[
            "vars x, y\ncoefficient((x + 2*y)^3, x * y^2)",
            "vars x, y\ncoefficient((x + 2*y)^3, x, 1)",
        ],
        run: parts::coefficient,
    },
    Builtin {
        signature: "coefficients(f, x)",
        summary: "Lists the coefficients of 1, x, x², … in a polynomial, up to its degree in \
            x. They may contain other variables.",
        examples: &["vars x, y\ncoefficients(x^2 * y + x + y, x)"],
        run: parts::coefficients,
    },
    Builtin {
        signature: "terms(f)",
        summary: "Lists the terms of a polynomial as pairs `[coefficient, monomial]`, in the \
            order in which they are printed. A non-commutative expression without inverses is \
            multiplied out first, and its longest products come first.",
        examples: &[
            "vars x, y\nterms(3 * x^2 * y - 1)",
            "ncvars p, q\nterms((p - q)^2)",
        ],
        run: parts::terms,
    },
    Builtin {
        signature: "coefficient_matrix(fs)",
        summary: "Returns the matrix of the coefficients of a list of polynomials. It has a \
            row for each polynomial, and a column for each monomial that occurs, in the order \
            in which monomials are printed.",
        examples: &["vars x, y\ncoefficient_matrix([x + y, x - y, x^2])"],
        run: parts::coefficient_matrix,
    },
    Builtin {
        signature: "numerator(x)",
        summary: "Returns the numerator of a number or a rational function in lowest terms.",
        examples: &["numerator(-0.75)", "vars x, y\nnumerator(1/x + 1/y)"],
        run: |call| parts::of_quotient(call).map(|[numerator, _]| numerator),
    },
    Builtin {
        signature: "denominator(x)",
        summary: "Returns the denominator of a number or a rational function in lowest terms. \
            The denominator of a number is positive, and that of a rational function has \
            leading coefficient 1.",
        examples: &["denominator(-0.75)", "vars x\ndenominator(1/(2*x + 1))"],
        run: |call| parts::of_quotient(call).map(|[_, denominator]| denominator),
    },
    Builtin {
        signature: "derivative(f, x)",
        summary: "Returns the partial derivative with respect to x of a polynomial, of a \
            rational function, or of each entry of a list or matrix.",
        examples: &["vars x, y\nderivative(x^3 * y, x)"],
        run: |call| {
            let x = call.get("x")?;
            call.value("f").map_deeply(&|f| derivative(f, x))
        },
    },
    Builtin {
        signature: "hessian(f, variables = none)",
        summary: "Returns the matrix of second partial derivatives with respect to the given \
            variables. By default, it uses all the variables that occur in f.",
        examples: &["vars x, y\nhessian(x^3 + x * y^2)"],
        run: hessian,
    },
    Builtin {
        signature: "interpolate(points, values, variable = none)",
        summary: "Returns the polynomial of lowest degree that takes these values at these \
            points, which must be distinct. Its variable is `t` unless you give another. The \
            points and values may contain other variables.",
        examples: &[
            "interpolate([0, 1, 2], [1, 2, 5])",
            "vars a, b\ninterpolate([0, 1], [a, b])",
        ],
        run: interpolation::interpolate,
    },
];

/// The `variable` argument, which is `t` unless it is given.
pub(super) fn named_variable(call: &Call) -> Result<Variable> {
    Ok(call
        .get::<Option<Variable>>("variable")?
        .unwrap_or_else(|| call.runtime.variable("t")))
}

/// The variables that occur, as declared.
pub(super) fn variables_in(value: &Value) -> Result<Vec<Variable>> {
    let mut found = Found::default();
    found.search(value)?;
    Ok(found.variables.into_iter().collect())
}

#[derive(Default)]
struct Found {
    variables: BTreeSet<Variable>,
    noncommuting: BTreeSet<Variable>,
}

impl Found {
    fn search(&mut self, value: &Value) -> Result<()> {
        interrupt::check()?;
        match value {
            Value::Polynomial(polynomial) => self.variables.extend(polynomial.variables()),
            Value::Fraction(fraction) => self.variables.extend(fraction.variables()),
            Value::Expression(expression) => {
                self.noncommuting.extend(expression.variables_that(false));
                self.variables.extend(expression.variables());
            }
            Value::List(items) => {
                with_stack(|| items.iter().try_for_each(|item| self.search(item)))?
            }
            Value::Grid(grid) => grid
                .entries()
                .iter()
                .try_for_each(|entry| self.search(entry))?,
            _ if value.is_scalar() || value.shape().is_some() => {}
            _ => return Err(value.expected("a polynomial, or a list or matrix of them")),
        }
        Ok(())
    }
}

fn variables(call: &Call) -> Result<Value> {
    let mut found = Found::default();
    let variables = match call.value("f") {
        Value::BlackBox(black_box) => return box_variables(call, &**black_box).map(Value::from),
        value => found.search(value).map(|()| found.variables)?,
    };
    Ok(Value::list(variables.into_iter().map(
        |variable| match found.noncommuting.contains(&variable) {
            true => Value::from(Expression::variable(variable)),
            false => Polynomial::variable(AnyField::QQ, variable).into(),
        },
    )))
}

/// The session's variables that are named as a black box's parameters are.
pub(super) fn box_variables(call: &Call, black_box: &dyn BlackBox) -> Result<Vec<Value>> {
    limits::TERMS.check("this list of variables", black_box.variable_count())?;
    let own = black_box
        .variables()
        .into_iter()
        .map(|variable| call.runtime.variable(variable.name()));
    Ok(own
        .map(|variable| Polynomial::variable(AnyField::QQ, variable).into())
        .collect())
}

fn derivative(f: &Value, x: Variable) -> Result<Value> {
    Ok(match f.as_polynomial() {
        Some(polynomial) => polynomial.derivative(x).into(),
        None => Fraction::from_value(f)?.derivative(x)?.into(),
    })
}

fn evaluate(call: &Call) -> Result<Value> {
    let f = call.value("f");
    let point: Vec<Value> = match call.value("point") {
        array if array.shape().is_some() => array.array_entries().collect(),
        _ => call.get::<&[Value]>("point")?.to_vec(),
    };
    match f {
        Value::BlackBox(black_box) => black_box.evaluate_flat(&point),
        _ if f.is_scalar() || f.is_symbolic() => operators::call(f, call.runtime, &point, &[]),
        _ => {
            let mut replacements = Replacements::default();
            replacements.add(&variables(call)?, &point.into())?;
            replacements.apply(f)
        }
    }
}

fn subs(call: &Call) -> Result<Value> {
    let mut replacements = Replacements::default();
    for (name, value) in call.named() {
        if !["f", "variables", "values"].contains(&name) {
            replacements.add_named(call.runtime, name, value)?;
        }
    }
    let listed = |name| match call.value(name) {
        Value::None => &[][..],
        Value::List(items) => &items[..],
        one => std::slice::from_ref(one),
    };
    match (call.value("variables"), call.value("values")) {
        (matrix @ Value::Grid(_), values) => replacements.add(matrix, values)?,
        _ => replacements.add_all(listed("variables"), listed("values"))?,
    }
    replacements.apply(call.value("f"))
}

fn hessian(call: &Call) -> Result<Value> {
    let f: Fraction = call.get("f")?;
    let variables = call
        .get::<Option<Vec<Variable>>>("variables")?
        .unwrap_or_else(|| f.variables());
    let shape = vec![variables.len(); 2];
    let mut entries = Vec::with_capacity(limits::entries("this matrix", &shape)?);
    for &x in &variables {
        let first = derivative(call.value("f"), x)?;
        for &y in &variables {
            interrupt::poll();
            entries.push(derivative(&first, y)?);
        }
    }
    Value::array(shape, entries)
}
