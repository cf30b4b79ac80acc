//! `measure` and `recover`.

use std::rc::Rc;

use super::sets::{CustomSet, hitting_set, subject_and_set};
use crate::algebra::{AnyField, Scalar, Tensor};
use crate::certificate::lowrank::{Question, Source};
use crate::certificate::pit::{HittingSet, PointSet};
use crate::certificate::{BlackBox, Subject};
use crate::construction::lowrank::{RankTests, TestKind};
use crate::control::{Context, Result, bail, counted, ensure, error};
use crate::eval::{Call, FromValue, Value, Vector};
use crate::solvers::lowrank;

pub(super) fn measure(call: &Call) -> Result<Value> {
    let (set, is_form) = (hitting_set(call)?, is_form(call.value("X")));
    if let (HittingSet::Tensors(tests), false) = (set, is_form) {
        let tensor = tensor_over(call, "X", tests.field())?;
        return Ok(Value::vector(tests.field(), tests.measure(&tensor)?));
    }
    let (subject, set) = subject_and_set(call, "X", set)?;
    let values = match &set {
        HittingSet::Points(points) => {
            set.walk_length()?;
            values_on(points, &subject, &call.context())?
        }
        HittingSet::Tensors(tests) => tests.measure_form(&subject, &call.context())?,
    };
    Ok(Value::vector(set.field(), values))
}

fn is_form(value: &Value) -> bool {
    matches!(value, Value::BlackBox(_) | Value::Polynomial(_))
}

fn values_on(points: &PointSet, subject: &Subject, context: &Context) -> Result<Vec<Scalar>> {
    let (ours, theirs) = (points.variables(), subject.variable_count());
    ensure!(
        ours == theirs,
        "the hitting set is for {}, but the polynomial has {theirs}", counted(ours, "variable");
        "only the variables that occur in a polynomial are counted; a black box can declare more, as in blackbox(x, y) degree 1 {{ x }}"
    );
    let mut values = Vec::new();
    points.evaluate(subject, |_, value| {
        context.monitor.check()?;
        values.push(value);
        Ok(false)
    })?;
    Ok(values)
}

/// A tensor argument, mapped into this field if its own meets it there.
pub(super) fn tensor_over(call: &Call, name: &str, field: AnyField) -> Result<Rc<Tensor>> {
    let tensor: Rc<Tensor> = call.get(name)?;
    if tensor.field() == field || tensor.field().meet(field).ok() != Some(field) {
        return Ok(tensor);
    }
    Ok(Rc::new(tensor.over(field)?.into_owned()))
}

pub(super) fn recover(call: &Call) -> Result<Value> {
    let advice = call
        .get::<Option<Vec<usize>>>("advice")?
        .unwrap_or_default();
    let (tests, source) = match (call.has("H"), call.get::<Option<usize>>("rank")?) {
        (true, None) => with_given_tests(call)?,
        (false, Some(rank)) => with_own_tests(call, rank)?,
        _ => bail!(
            "`recover` needs either a hitting set or a `rank`";
            "use recover(measurements, H), or recover(black_box, rank = r)"
        ),
    };
    let question = Question::new(tests, source, advice)?;
    let Some(custom) = call.value("H").as_object::<CustomSet>() else {
        return Ok(call.result(lowrank::recover(question, &mut call.context())?));
    };
    let field = question.tests().field();
    let mut decoder = |syndrome: &[Scalar], advice: &[usize], length: usize| {
        let syndrome = Value::vector(field, syndrome.iter().cloned());
        let arguments = [syndrome, Value::list(advice.iter().copied()), length.into()];
        let answer = call.invoke(&custom.decoder, &arguments)?;
        let vector = Option::<Vector>::from_value(&answer)
            .and_then(|vector| vector.map(|vector| vector.over(field)).transpose());
        vector.map_err(|error| error.within("the decoder's answer"))
    };
    Ok(call.result(lowrank::recover_with(
        question,
        &mut decoder,
        &mut call.context(),
    )?))
}

fn with_given_tests(call: &Call) -> Result<(Rc<RankTests>, Source)> {
    let set = hitting_set(call)?;
    let HittingSet::Tensors(tests) = set else {
        bail!(
            "`recover` takes a hitting set for vectors, matrices or tensors";
            "`expand(b)` gives the polynomial of a black box"
        );
    };
    if is_form(call.value("y")) {
        return Ok((
            tests.clone(),
            Source::Form(subject_and_set(call, "y", set)?.0),
        ));
    }
    let measurements = call.get::<Vector>("y")?;
    ensure!(
        measurements.field.meet(tests.field()).ok() == Some(tests.field()),
        "the measurements are over {}, but the tests are over {}", measurements.field, tests.field();
        "make the hitting set with field = {}", measurements.field
    );
    Ok((
        tests.clone(),
        Source::Measurements(measurements.over(tests.field())?.into()),
    ))
}

fn with_own_tests(call: &Call, rank: usize) -> Result<(Rc<RankTests>, Source)> {
    let Value::BlackBox(black_box) = call.value("y") else {
        let error = call
            .value("y")
            .expected("a black box")
            .within("`recover` with a `rank`");
        return Err(error.with_hint(
            "to recover from measurements, give their hitting set too, as in recover(y, H)",
        ));
    };
    let length = |(name, length): &(String, Option<usize>)| {
        length.ok_or_else(|| {
            error!(
                "the parameter `{name}` of the black box is not a list";
                "give the black box one list for each axis, as in blackbox(u[4], v[6])"
            )
        })
    };
    let shape: Vec<usize> = black_box
        .parameters()
        .iter()
        .map(length)
        .collect::<Result<_>>()?;
    let tests = RankTests::new(&shape, 2 * rank, TestKind::RankOne, black_box.field())?;
    Ok((
        Rc::new(tests),
        Source::Form(Subject::BlackBox(black_box.clone())),
    ))
}
