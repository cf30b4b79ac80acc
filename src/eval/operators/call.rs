//! Calling whatever has variables: `f(1, 2)` and `f(x = 1)`.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::substitute;
use crate::algebra::Variable;
use crate::algebra::noncommutative::Node;
use crate::algebra::tensor::indexed_names;
use crate::control::{Result, bail, counted, ensure, error, with_stack};
use crate::eval::{FromValue, Runtime, Value, Vector};

/// The value of `f` at these arguments, of which the last are named. Without names there is one for
/// each variable that occurs, and they may be anything that can be added and multiplied.
pub fn call(f: &Value, runtime: &Runtime, values: &[Value], names: &[Rc<str>]) -> Result<Value> {
    if names.is_empty() {
        return at_point(f, values);
    }
    ensure!(
        names.len() == values.len(),
        "{} takes its values either all by name or all in order", f.description();
        "write `f(x = 1, y = 2)` or `f(1, 2)`"
    );
    let mut replacements = Replacements::default();
    for (name, value) in names.iter().zip(values) {
        replacements.add_named(runtime, name, value)?;
    }
    replacements.apply(f)
}

/// Variables, and the values that are to replace them all at once.
#[derive(Default)]
pub struct Replacements {
    variables: Vec<Variable>,
    values: Vec<Value>,
}

impl Replacements {
    /// The name is that of a variable, or of an array of variables with the shape of the value.
    pub fn add_named(&mut self, runtime: &Runtime, name: &str, value: &Value) -> Result<()> {
        let (shape, entries) = match (runtime.declared(name), &value.as_array()?) {
            (None, Value::List(items)) => (vec![items.len()], items.to_vec()),
            (None, array) if let Some(shape) = array.shape() => {
                (shape.to_vec(), array.array_entries().collect())
            }
            _ => (Vec::new(), vec![value.clone()]),
        };
        for (name, entry) in indexed_names(name, &shape).zip(entries) {
            let variable = runtime.declared(&name);
            self.variables
                .push(variable.ok_or_else(|| error!("`{name}` is not a declared variable"))?);
            self.values.push(entry);
        }
        Ok(())
    }

    /// A variable and its value, or lists or matrices of them that match.
    pub fn add(&mut self, variable: &Value, value: &Value) -> Result<()> {
        match variable {
            Value::List(_) | Value::Grid(_) => {
                let [variables, values] =
                    [variable, value].map(|array| array.items()?.collect::<Result<Vec<_>>>());
                return with_stack(|| self.add_all(&variables?, &values?));
            }
            Value::Expression(expression) if let Node::Variable(variable) = expression.node() => {
                self.variables.push(*variable);
            }
            _ => self.variables.push(Variable::from_value(variable)?),
        }
        self.values.push(value.clone());
        Ok(())
    }

    pub fn add_all(&mut self, variables: &[Value], values: &[Value]) -> Result<()> {
        ensure!(
            variables.len() == values.len(),
            "each variable needs one value, but got {} for {}",
            counted(values.len(), "value"),
            counted(variables.len(), "variable")
        );
        (variables.iter().zip(values)).try_for_each(|(variable, value)| self.add(variable, value))
    }

    /// Makes them in `f`, or in each of its entries.
    pub fn apply(&self, f: &Value) -> Result<Value> {
        ensure!(
            BTreeSet::from_iter(&self.variables).len() == self.variables.len(),
            "a variable is replaced twice"
        );
        f.map_deeply(&|entry| substitute(entry, &self.variables, &self.values))
    }
}

fn at_point(f: &Value, point: &[Value]) -> Result<Value> {
    let (noun, variables) = match (f, f.as_polynomial()) {
        (Value::Fraction(fraction), _) => ("rational function", fraction.variables()),
        (Value::Expression(expression), _) => ("expression", expression.variables()),
        (_, Some(polynomial)) => ("polynomial", polynomial.variables()),
        _ => bail!("{} cannot be called", f.description(); "indices go in square brackets"),
    };
    if variables.len() != point.len() {
        let names = Vec::from_iter(variables.iter().take(12).map(|variable| variable.name()));
        let example = names.first().copied().unwrap_or("x");
        let by_name = match example.contains('[') {
            true => format!("`subs(f, {example}, 1)` replaces only the variables that it is given"),
            false => format!(
                "`subs(f, {example} = 1)` and `f({example} = 1)` go by name, and allow variables that do not occur"
            ),
        };
        bail!(
            "the {noun} has {}, but got {}", counted(variables.len(), "variable"), counted(point.len(), "value");
            "the variables that occur are [{}]; {by_name}", names.join(", ")
        );
    }
    let Some(polynomial) = f
        .as_polynomial()
        .filter(|_| point.iter().all(Value::is_scalar))
    else {
        return substitute(f, &variables, point);
    };
    let point = Vector::from_value(&Value::list(point.iter().cloned()))?;
    let field = polynomial.field().meet(point.field)?;
    let value = polynomial.evaluate(&variables, field, &point.over(field)?)?;
    Ok(Value::scalar(field, value))
}
