//! Hitting sets, recovery and rank-metric codes.

mod codes;
mod recovery;
mod sets;

pub(super) use sets::{hitting_set, subject_and_set};

use crate::algebra::{AnyField, Scalar};
use crate::eval::{Builtin, Value};
use crate::solvers::lowrank::{high_rank_tensor, rank_preserver};

pub const BUILTINS: &[Builtin] = &[
    Builtin {
        signature: "hitset(shape = none, rank = none, length = none, sparsity = none, variables = none, degree = none, field = QQ, kind = none, checks = none, decoder = none)",
        summary: "Makes a hitting set for a class of objects: a list of tests such that each \
            non-zero object in the class gives a non-zero answer to at least one test. The \
            tests are computed only when needed. You can take the length of the set, index it, \
            and loop over it.\n\n\
            With `variables` and `degree`, the class is polynomials, and a test is a point at \
            which to evaluate. The `kind` is \"simplex\", \"hyperplanes\" or \"grid\".\n\n\
            With `shape` and `rank`, the class is matrices or tensors of at most that rank, \
            and a test takes an inner product. The `kind` is \"rank1\", or else \"sparse\" for \
            matrices and \"improper\" for tensors. With `length` and `sparsity`, the class is \
            vectors with at most that many non-zero entries.\n\n\
            For matrices, you may supply your own tests for each diagonal as a function \
            `checks(length)`, together with a function `decoder(syndrome, advice, length)`.",
        examples: &[
            "len(hitset(shape = [1000, 1000], rank = 3, field = GF(2^31 - 1)))",
            "hitset(shape = [4, 4], rank = 2, kind = \"sparse\")[6]",
            "[point for point in hitset(variables = 2, degree = 2)]",
        ],
        run: sets::hitset,
    },
    Builtin {
        signature: "measure(X, H)",
        summary: "Applies each test of the hitting set H to X, and lists the answers. For a \
            vector, matrix or tensor, these are its inner products with the tests. For a \
            polynomial or black box, they are its values at the points.",
        examples: &["measure([0, 0, 5, 0, 0, 0], hitset(length = 6, sparsity = 2))"],
        run: recovery::measure,
    },
    Builtin {
        signature: "recover(y, H = none, rank = none, advice = none)",
        summary: "Undoes `measure`: it finds the matrix, tensor or vector whose measurements \
            by H are y, or proves that there is none. It looks only among those whose rank, or \
            number of non-zero entries, is at most half of what H was made for.\n\n\
            For a vector, `advice` lists positions that may be non-zero. Each of them counts \
            as only half an entry towards that limit.\n\n\
            You may instead give a black box as y, together with a `rank`. The black box must \
            take one list for each axis, and be linear in each list. The result is then its \
            tensor of coefficients.",
        examples: &[
            "H = hitset(shape = [4, 5], rank = 2)\nrecover(measure(outer([1, 2, 3, 4], [1, 0, 2, 0, 3]), H), H)",
            "recover(blackbox(u[4], v[4]) degree 2 { sum(u) * (v[0] - v[3]) }, rank = 1).value",
        ],
        run: recovery::recover,
    },
    Builtin {
        signature: "rankcode(shape, errors, field = QQ, kind = none)",
        summary: "Makes a linear error-correcting code whose codewords are matrices or tensors \
            of this shape. It can correct any added noise of rank at most `errors`. Its \
            `dimension` is the length of a message, and two different codewords differ by a \
            rank of at least its `distance`.\n\n\
            The `kind` \"gabidulin\" gives the largest such code of matrices over a finite \
            field. The `kind` \"rank1\" gives a code whose parity checks have rank one.",
        examples: &[
            "rankcode(shape = [8, 8], errors = 2, field = GF(101)).dimension",
            "rankcode([8, 8], 2, field = GF(2), kind = \"gabidulin\").dimension",
        ],
        run: codes::rankcode,
    },
    Builtin {
        signature: "encode(C, message)",
        summary: "Returns the codeword for a message in the code C. The message is a list \
            whose length is the code's `dimension`.",
        examples: &["encode(rankcode(shape = [4, 4], errors = 1, field = GF(5)), [1, 2, 3, 4])"],
        run: codes::encode,
    },
    Builtin {
        signature: "decode(C, word)",
        summary: "Splits a received word into a `codeword` of the code C and `noise` of low \
            rank, and finds the `message`. If no codeword is near enough, it proves that \
            instead.",
        examples: &[
            "C = rankcode(shape = [4, 4], errors = 1, field = GF(5))\ndecode(C, encode(C, [1, 2, 3, 4]) + outer([1, 1, 0, 2], [3, 0, 1, 1]))",
        ],
        run: codes::decode,
    },
    Builtin {
        signature: "rank_weight(v, field = none)",
        summary: "Returns the dimension of the space that the entries of a vector span over \
            the subfield `field`. By default, that is the field which was extended to make \
            their own field.",
        examples: &["a = gen(GF(16))\nrank_weight([1, a, 1 + a, 0])"],
        run: codes::rank_weight,
    },
    Builtin {
        signature: "rank_preserver(r, n, alpha, field = QQ)",
        summary: "Returns the r×n matrix whose entry [i, j] is (g^i·alpha)^j, where g is an \
            element of order at least n. Multiplying a given n×r matrix by it keeps that \
            matrix's rank, except for fewer than n·r values of `alpha`.",
        examples: &["rank_preserver(2, 4, 3)"],
        run: |call| {
            let (own, alpha): (AnyField, Scalar) = call.get("alpha")?;
            let field = own.meet(call.get("field")?)?;
            let alpha = field.convert(own, &alpha)?;
            rank_preserver(call.get("r")?, call.get("n")?, &alpha, field).map(Value::from)
        },
    },
    Builtin {
        signature: "high_rank_tensor(shape, rank, field = QQ)",
        summary: "Constructs a matrix or tensor whose rank is greater than `rank`. It is not \
            zero, and yet each test of a hitting set for that rank gives 0 on it, so its rank \
            must be higher.",
        examples: &["high_rank_tensor([3, 3, 3], 2, field = GF(7))"],
        run: |call| {
            let shape: Vec<usize> = call.get("shape")?;
            high_rank_tensor(&shape, call.get("rank")?, call.get("field")?).map(Value::from)
        },
    },
];
