//! Commutative and non-commutative rank, and the steps of the deterministic algorithm.

mod input;
mod steps;

use self::input::Input;
use crate::certificate::ncrank::MatrixSpace;
use crate::control::Result;
use crate::eval::{Builtin, Call, Value};
use crate::solvers::ncrank::{Method, commutative_rank, function_rank, ncrank, rational_rank};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "ncrank(L, method = \"auto\")",
        summary: "Finds the non-commutative rank of a matrix with variables: its rank when the \
            variables do not commute. `L` is a matrix whose entries have degree at most 1, or \
            a matrix of expressions in `ncvars`. It may also be a list of matrices of one \
            shape, which stands for their sum with a variable as the weight of each.\n\n\
            Both bounds are proved. For the lower bound, `blowup` holds square matrices to \
            substitute for the variables. For the upper bound, `shrunk` holds a basis of a \
            subspace that the matrix always maps into one fixed subspace, smaller by as much \
            as the rank falls short of the number of columns.\n\n\
            With the `method` \"deterministic\", it uses no randomness.",
        examples: &[
            "vars x, y, z\nncrank([0, x, y; -x, 0, z; -y, -z, 0])",
            "ncrank([[1, 0; 0, 0], [0, 1; 0, 0]] over GF(2), method = \"deterministic\").shrunk",
            "ncvars a, b, c\nncrank([a, b; c, c * a^-1 * b]).rank",
        ],
        run: noncommutative,
    },
    Builtin {
        signature: "crank(L)",
        summary: "Finds the commutative rank, which is the ordinary rank of a matrix with \
            variables, and a `point` at which the matrix has that rank. `L` may also be a list \
            of matrices, as for `ncrank`.\n\n\
            If the entries have degree at most 1, the upper bound is proved by a witness when \
            the rank equals `ncrank`. Otherwise it is proved by an exhaustive check, or is \
            only probable. For other polynomials and rational functions, it is proved by a \
            basis of the `kernel`, or is only probable if that basis would be too long.",
        examples: &[
            "vars x, y, z\ncrank([0, x, y; -x, 0, z; -y, -z, 0])",
            "vars x, y\ncrank([1, x; y, x*y])",
        ],
        run: commutative,
    },
    Builtin {
        signature: "blow_up(L, blowup)",
        summary: "Substitutes square matrices of one size for the variables of `L`, and \
            returns the larger matrix that results, called a blow-up. This is the sum of \
            `kron(B[i], blowup[i])`, where B[i] holds the coefficients of variable i.\n\n\
            Numbers count as 1×1 matrices. The constant part of `L` gets the identity matrix, \
            unless you give a matrix for it too.",
        examples: &["vars x, y\nblow_up([x, 1; 0, y], [[1, 2; 3, 4], [0, 5; 0, 0]])"],
        run: steps::blow_up,
    },
    Builtin {
        signature: "wong_sequence(L, blowup)",
        summary: "Computes the second Wong sequence, which tells whether the substitution \
            `blowup` (see `blow_up`) reaches the non-commutative rank of `L`.\n\n\
            The result has the `rank` of the blow-up and a list of `steps`. Each step has a \
            `subspace` and its `image` under all the coefficient matrices of `L`. The field \
            `shrunk` is the last subspace, or `none` if another substitution gives a greater \
            rank relative to the size of its matrices.",
        examples: &["vars x, y\nwong_sequence([x, y, 0; 0, x, y], [1, 0])"],
        run: steps::wong_sequence,
    },
    Builtin {
        signature: "increment_rank(L, blowup)",
        summary: "Improves the substitution `blowup` (see `blow_up`): it finds one that gives \
            a greater rank relative to the size of its matrices. It returns `none` if there is \
            no better one, and otherwise a record like that of `round_up_rank`.",
        examples: &["vars x, y, z\nincrement_rank([0, x, y; -x, 0, z; -y, -z, 0], [1, 0, 0]).rank"],
        run: steps::increment_rank,
    },
    Builtin {
        signature: "round_up_rank(L, blowup)",
        summary: "Improves the substitution `blowup` (see `blow_up`) without changing the size \
            of its matrices, so that the rank of the blow-up is rounded up to a multiple of \
            that size.\n\n\
            The result has the new `blowup` and its `blowup_size`. It also lists `rows` and \
            `columns` of `L`, `rank` of each, that form a submatrix whose blow-up is \
            invertible.",
        examples: &["vars x\nround_up_rank([x, x;] over GF(4), [[1, 0; 0, 0]])"],
        run: steps::round_up_rank,
    },
    Builtin {
        signature: "reduce_blowup(L, blowup, method = \"greedy\")",
        summary: "Replaces the substitution `blowup` (see `blow_up`) by one with smaller \
            matrices, without lowering the rank relative to their size. If that relative rank \
            is r, the `method` \"greedy\" brings the size down to r + 1, and \"concave\" \
            brings it down to r − 1. The result is a record like that of `round_up_rank`.",
        examples: &[
            "vars x, y\nreduce_blowup([x, 0; 0, y], [identity(5), identity(5)], method = \"concave\")",
        ],
        run: steps::reduce_blowup,
    },
    Builtin {
        signature: "reduce_entries(L, blowup)",
        summary: "Replaces the substitution `blowup` (see `blow_up`) by one with small \
            entries, without changing the size of its matrices or lowering the rank. The new \
            entries are among the first few elements of the field of `L`, even if the given \
            ones lie in an extension.",
        examples: &["vars x, y\nreduce_entries([x, y; y, x], [355/113, 10^20])"],
        run: steps::reduce_entries,
    },
    Builtin {
        signature: "regular_representation(A, field)",
        summary: "Rewrites a matrix over a subfield. Each entry of `A` is replaced by a block: \
            the matrix of multiplication by that entry. This multiplies the rank by the degree \
            of the extension.",
        examples: &["regular_representation([1, gen(GF(4));], GF(2))"],
        run: steps::regular_representation,
    },
    Builtin {
        signature: "cyclic_extension(field, degree, variable)",
        summary: "Constructs an extension with a cyclic Galois group, of this degree, of the \
            field of rational functions in one variable over a finite field.\n\n\
            In the result, `field` is the field of constants, enlarged by a root of unity if \
            one was needed. `multiplication` has the matrix of multiplication by each element \
            of a basis. `automorphism` is the matrix of a generator of the Galois group.",
        examples: &["vars X\ncyclic_extension(GF(2), 2, X)"],
        run: steps::cyclic_extension,
    },
];

fn noncommutative(call: &Call) -> Result<Value> {
    let methods = [
        ("auto", Method::Auto),
        ("deterministic", Method::Deterministic),
    ];
    let (method, context) = (call.choice("method", &methods)?, &mut call.context());
    Ok(match call.get("L")? {
        Input::Affine(space) => call.result(ncrank(&space, method, context)?),
        Input::Rational(circuit) => call.result(rational_rank(&circuit, method, context)?),
    })
}

fn commutative(call: &Call) -> Result<Value> {
    let is_affine = |entry: &Value| entry.as_polynomial().is_some_and(|f| f.degree() <= Some(1));
    if let Value::Grid(grid) = call.value("L").as_array()?
        && grid.is_commutative()
        && !grid.entries().iter().all(is_affine)
    {
        return Ok(call.result(function_rank(&call.get("L")?, &mut call.context())?));
    }
    let space: MatrixSpace = call.get("L")?;
    Ok(call.result(commutative_rank(&space, &mut call.context())?))
}
