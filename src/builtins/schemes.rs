//! Published schemes for multiplication, programs, and border rank.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::algebra::{AnyField, Field, Polynomial, Scalar, Tensor, Variable};
use crate::certificate::Certificate;
use crate::certificate::schemes::{Program, SeriesTerms};
use crate::certificate::tensor_rank::TensorRank;
use crate::control::{Result, ensure, error, limits};
use crate::eval::{Builtin, Call, Outcome, Value};
use crate::formats::schemes as files;
use crate::solvers::schemes as solver;

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "scheme(source, of = none, field = none)",
        summary: "Reads a scheme for matrix multiplication, which is a way to multiply \
            matrices with few products, and checks that it is correct. It works out the \
            `sides` of the matrices, the order of their entries, and the field. With `of`, the \
            scheme is checked against that tensor instead.\n\n\
            The source is a list of terms, three factor matrices, a record with the fields \
            `u`, `v` and `w`, or the path of a file. The file may be .exp, .m, .mpl, .json, \
            .npy or .npz, a file of plain numbers, or one of three .sms files whose names end \
            in L, R and P.",
        examples: &[
            "scheme([[[1, 0], [1], [1, 0]], [[0, 1], [1], [0, 1]]]).sides",
            "import tensors\nscheme([[1, 0; 0, 1; 1, 1], [1, 0; 0, 1; 1, 1], [1, -1, 0; 0, -1, 1; 0, 1, 0]], of = polymul(2, 2)).upper",
        ],
        run: scheme,
    },
    Builtin {
        signature: "program(r, timeout = none)",
        summary: "Turns the terms of a result of `decompose` or `scheme` into a straight-line \
            program: a list of arithmetic `steps`, in which a sum that is needed twice can be \
            shared. Run it as `p(a, b)`. The result counts its `products`, its `additions`, \
            and its `scalings`, which are multiplications by constants.\n\n\
            With a `timeout`, it spends that many seconds looking for a program with fewer \
            additions.",
        examples: &["import tensors\np = program(decompose(polymul(2, 2)))\np([1, 2], [3, 4])"],
        run: |call| {
            let result: &TensorRank = certificate(call, "r", "`decompose` or `scheme`")?;
            Ok(call.result(solver::program(result, &mut call.timed_context()?)?))
        },
    },
    Builtin {
        signature: "to_python(p)",
        summary: "Writes a program as a Python function `multiply(a, b)`, which takes two flat \
            lists and returns a third. The order of the factors is kept, so the entries may \
            themselves be matrices.",
        examples: &["import tensors\nprint(to_python(program(decompose(unit_tensor(2)))))"],
        run: |call| files::to_python(checked_program(call)?).map(Value::from),
    },
    Builtin {
        signature: "to_c(p)",
        summary: "Writes a program as a C function `multiply(a, b, c)`, which reads the first \
            two arrays and fills the third. The macro `SCALAR` names the type of the entries.",
        examples: &["import tensors\nprint(to_c(program(decompose(unit_tensor(2)))))"],
        run: |call| files::to_c(checked_program(call)?).map(Value::from),
    },
    Builtin {
        signature: "border_rank(T, terms = none)",
        summary: "Proves bounds on the border rank of a tensor T: the smallest number of terms \
            with which T can be approximated arbitrarily well.\n\n\
            To prove an upper bound, give `terms` whose entries are polynomials in one \
            variable e. They must add up to a power of e times T, plus higher powers of e. \
            Without `terms`, the upper bound comes from an ordinary decomposition.",
        examples: &[
            "import tensors\nvars e\nborder_rank(w_state(), terms = [[[1, e], [1, e], [1, e]], [[-1, 0], [1, 0], [1, 0]]])",
        ],
        run: border_rank,
    },
];

fn scheme(call: &Call) -> Result<Value> {
    let factors = match call.value("source") {
        Value::Text(_) => files::read(&call.path("source")?)?,
        value => files::factors_of(&value.to_data()?)?,
    };
    let of: Option<Rc<Tensor>> = call.get("of")?;
    let result = solver::identify(
        factors,
        of.as_deref(),
        call.get("field")?,
        &mut call.context(),
    )?;
    Ok(call.result(result))
}

fn certificate<'a, C: Certificate>(call: &Call<'a>, name: &str, makers: &str) -> Result<&'a C> {
    let found = call.get::<&Outcome>(name)?.certificate().downcast();
    found.ok_or_else(|| error!("`{}` needs a result of {makers}", call.name()))
}

/// Code carries no mark, so a loaded program is checked before it is written out.
fn checked_program<'a>(call: &Call<'a>) -> Result<&'a Program> {
    let program: &Program = certificate(call, "p", "`program`")?;
    if !call.get::<&Outcome>("p")?.is_trusted() {
        program
            .check(&mut call.context())
            .map_err(|error| error.within("the program is wrong"))?;
    }
    Ok(program)
}

fn border_rank(call: &Call) -> Result<Value> {
    let tensor: Rc<Tensor> = call.get("T")?;
    let given: Option<Vec<Vec<Vec<Rc<Polynomial>>>>> = call.get("terms")?;
    let entries = given.iter().flatten().flatten().flatten();
    let variables: BTreeSet<_> = entries.flat_map(|entry| entry.variables()).collect();
    ensure!(
        variables.len() <= 1,
        "the terms must be polynomials in one variable, but have {}",
        variables.len()
    );
    let variable = variables
        .first()
        .copied()
        .unwrap_or_else(|| Variable::new(0, "eps"));
    let term = |(number, term): (usize, &Vec<Vec<_>>)| {
        ensure!(
            term.iter().map(Vec::len).eq(tensor.shape().iter().copied()),
            "term {number} does not have the shape of the tensor";
            "a term is a list with one vector for each axis"
        );
        term.iter()
            .map(|vector| by_powers(tensor.field(), vector))
            .collect()
    };
    let terms = given.map(|terms| {
        terms
            .iter()
            .enumerate()
            .map(term)
            .collect::<Result<SeriesTerms>>()
    });
    let terms = terms.transpose()?;
    Ok(call.result(solver::border_rank(
        tensor,
        terms,
        variable,
        &mut call.context(),
    )?))
}

/// The coefficients of a vector of polynomials: at least one vector.
fn by_powers(field: AnyField, vector: &[Rc<Polynomial>]) -> Result<Vec<Vec<Scalar>>> {
    let entries = vector
        .iter()
        .map(|entry| entry.over(field)?.dense_coefficients());
    let entries: Vec<_> = entries.collect::<Result<_>>()?;
    let length = entries.iter().map(Vec::len).max().unwrap_or(0).max(1);
    limits::entries("a term", &[length, entries.len()])?;
    let at = |power: usize| {
        entries
            .iter()
            .map(move |entry| entry.get(power).cloned().unwrap_or_else(|| field.zero()))
    };
    Ok((0..length).map(|power| at(power).collect()).collect())
}
