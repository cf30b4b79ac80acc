//! The way to an outside SAT solver, and back.

use std::collections::HashSet;
use std::rc::Rc;

use crate::algebra::Tensor;
use crate::certificate::Data;
use crate::certificate::tensor_rank::{Formula, check_terms};
use crate::control::{Result, bail, ensure, error, limits};
use crate::eval::{Call, Value};
use crate::formats::number::quoted;
use crate::formats::{atomic, file, text};

pub fn write(call: &Call) -> Result<Value> {
    let text = Formula::new(&*call.get::<Rc<Tensor>>("T")?, call.get("rank")?)?.to_dimacs();
    limits::FILE_BYTES.check("this formula", text.len())?;
    if call.has("path") {
        atomic::write(&call.path("path")?, text.as_bytes())?;
        return Ok(Value::None);
    }
    call.runtime.value_of(&text.into())
}

pub fn read(call: &Call) -> Result<Value> {
    let tensor: Rc<Tensor> = call.get("T")?;
    let rank = call.get("rank")?;
    let mut failure = "the solution";
    let literals: Vec<i64> = match call.value("solution") {
        Value::Text(_) => {
            let path = call.path("solution")?;
            let model = model_in(&text::read(&path)?.content, rank)
                .map_err(|error| file::located(&path, error))?;
            if model.last() != Some(&0) {
                failure = "the solver's model (its list of values) lacks its closing 0, and may be cut short";
            }
            model
        }
        _ => call.get("solution")?,
    };
    let true_variables: HashSet<i64> = literals
        .into_iter()
        .filter(|&literal| literal > 0)
        .collect();
    let formula = Formula::new(&tensor, rank)?;
    let terms =
        formula.decode(|literal| true_variables.contains(&literal.abs().into()) == (literal > 0));
    check_terms(&tensor, &terms, &call.context().monitor).map_err(|error| error.within(failure))?;
    call.runtime.value_of(&Data::list(
        terms.iter().map(|term| Data::vectors(tensor.field(), term)),
    ))
}

/// Reads the format of the SAT competitions, MiniSat's, or a bare list of literals.
fn model_in(output: &str, rank: usize) -> Result<Vec<i64>> {
    let (mut model, mut satisfiable) = (Vec::new(), false);
    for (line, number) in output.lines().zip(1..) {
        let mut words = line
            .split_whitespace()
            .skip_while(|&word| word == "s")
            .peekable();
        match words.peek().copied().unwrap_or_default() {
            "UNSATISFIABLE" | "UNSAT" => bail!(
                "the solver says that the formula is unsatisfiable, so there are no terms to read";
                "if it is right, the rank is above {rank}; `decompose(T, rank = {rank})` looks for a proof that can be checked"
            ),
            "UNKNOWN" | "INDETERMINATE" | "INDET" | "TIMEOUT" => bail!(
                "the solver stopped without an answer, so nothing is known";
                "give it more time or memory"
            ),
            "SATISFIABLE" | "SAT" => satisfiable = true,
            first if first == "v" || first.parse::<i64>().is_ok() => {}
            // Solvers print comments and statistics around their answer.
            _ => continue,
        }
        for word in words.filter(|word| !matches!(*word, "v" | "SATISFIABLE" | "SAT")) {
            let not_a_literal = |_| error!("line {number}: {} is not a literal", quoted(word));
            model.push(word.parse().map_err(not_a_literal)?);
        }
    }
    ensure!(
        satisfiable || !model.is_empty(),
        "this holds neither a solver's verdict nor a model";
        "the solver may still be running, or may have been killed"
    );
    ensure!(
        !model.is_empty(),
        "the solver says that the formula is satisfiable, but gives no model";
        "have it print its `v` lines, or give MiniSat a second file for them"
    );
    Ok(model)
}
