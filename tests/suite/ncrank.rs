//! Commutative and non-commutative rank, from the language.

mod certificates;
mod fractions;
mod modules;

use crate::support::{error_of, output_of};

const SKEW: &str = "vars x, y, z\nL = [0, x, y; -x, 0, z; -y, -z, 0]\n";

#[test]
fn every_form_of_input_gives_its_matrices() {
    output_of(
        r#"vars x, y
        r = ncrank([y + 2, x; 0, x])
        assert r.matrices == [[0, 1; 0, 1], [1, 0; 0, 0], [2, 0; 0, 0]] and r.rank == 2
        assert r.blowup[2] == identity(r.blowup_size)
        assert ncrank([1, 2; 2, 4]).rank == 1 and ncrank(zeros([2, 3])).rank == 0
        assert ncrank([1, 0; 0, 0 | 0, 0; 0, 1]).matrices == [[1, 0; 0, 0], [0, 0; 0, 1]]
        assert ncrank([[1, 0; 0, 0], [0, 0; 0, 1] over GF(5)]).field == GF(5)
        assert ncrank([2 * x, 0; 0, y] over GF(2)).rank == 1
        ncvars a, b
        assert ncrank([a / 2, 3 * (b - a); 0, a]).matrices == [[1/2, -3; 0, 1], [0, 3; 0, 0]]"#,
    );
}

#[test]
fn bad_input_names_the_entry() {
    let cases = [
        (
            "vars x, y\nncrank([1, x; x * y, 0])",
            "entry [1, 0] is not linear",
        ),
        (
            "vars x\nncrank([1/x, 1;])",
            "`rank` and `crank` accept entries of any degree",
        ),
        (
            "ncrank([identity(2), identity(3)])",
            "entry 1 of the list is 3×3, but entry 0 is 2×2",
        ),
        (
            "ncrank([[1;] over GF(2), [1;] over GF(3)])",
            "entry 1 of the list: cannot mix",
        ),
        (
            "ncrank([[1/3;], [1;] over GF(3)])",
            "entry 0 of the list: 1/3 has no image",
        ),
        (
            "ncrank([identity(2), 5])",
            "entry 1 of the list: expected a matrix",
        ),
        (
            "ncrank([[1, ?;]])",
            "entry 0 of the list: this needs every entry",
        ),
        ("ncrank([])", "the list of matrices is empty"),
        (
            "ncrank([1;], method = \"determinstic\")",
            "did you mean \"deterministic\"",
        ),
        (
            "ncvars a\ncrank([a^-1;])",
            "must be polynomials of degree at most 1",
        ),
        (
            "vars x, y\nblow_up([x, y;], [1])",
            "the input has 2 variables",
        ),
        (
            "vars x, y\nwong_sequence([x, y;], [1, identity(2)])",
            "of one size",
        ),
        ("vars X\ncyclic_extension(QQ, 3, X)", "finite fields"),
        ("vars X\ncyclic_extension(GF(2), 10^9, X)", "too large"),
    ];
    for (script, message) in cases {
        let report = error_of(script);
        assert!(report.contains(message), "{script}\n{report}");
    }
}

#[test]
fn the_deterministic_method_ignores_the_seed() {
    let with_seed = |seed: u32| {
        let call = "to_json(ncrank(L over GF(101), method = \"deterministic\"))";
        output_of(&format!("{SKEW}seed({seed})\nprint({call})"))
    };
    assert_eq!(with_seed(1), with_seed(2));
}

#[test]
fn the_steps_of_the_algorithm_fit_together() {
    output_of(&format!(
        r#"{SKEW}for F in [QQ, GF(16), GF(9)] {{
          M = L over F
          assert wong_sequence(M, [1, 0, 0]).shrunk == none
          up = increment_rank(M, [1, 0, 0])
          assert rank(blow_up(M, up.blowup)) == 3 * up.blowup_size
          assert increment_rank(M, up.blowup) == none and wong_sequence(M, up.blowup).shrunk == []
          large = [kron(A, identity(3)) for A in up.blowup]
          assert reduce_blowup(M, large).blowup_size == 4
          assert rank(blow_up(M, reduce_blowup(M, large, method = "concave").blowup)) == 6
        }}
        for d in [2, 4] {{
          corner = zeros([d, d]); corner[0, 0] = 1
          assert rank(round_up_rank([x;] over GF(2), [corner]).blowup[0]) == d
        }}
        K = cyclic_extension(GF(2), 2, x)
        w = K.multiplication[1]
        assert w * w == w + x * identity(2) and K.automorphism == ([1, 1; 0, 1] over GF(2))"#
    ));
}

#[test]
fn a_point_that_shows_an_expression_not_zero_can_be_tried_by_hand() {
    output_of(
        r#"ncvars a, b
        for F in [QQ, GF(2), GF(4)] {
          r = pit(((a * b)^-1 - a^-1 * b^-1) over F)
          A = r.point[0]; B = r.point[1]
          assert not r.zero and r.value == inverse(A * B) - inverse(A) * inverse(B)
          assert rank(r.value) > 0
          r = pit((a - (a^-1 + (b^-1 - a)^-1)^-1 - a * b * a) over F)
          assert r.zero and rank(matrix([M * u for M in r.matrices for u in r.shrunk])) < len(r.shrunk)
        }"#,
    );
}

#[test]
fn inverting_zero_points_at_the_part() {
    let report = error_of("ncvars a, b\nf = a^-1 + (a * b - a * b)^-1\npit(f * b)");
    assert!(
        report.contains("inverts zero") && report.contains(":2:"),
        "{report}"
    );
    assert!(report.contains("(a * b - a * b)^-1`"), "{report}");
}

#[test]
fn results_print_as_proofs() {
    let printed = output_of(&format!(
        "{SKEW}ncrank(L)\ncrank(L)\nncrank([x, 0, 0; y, 0, 0; 0, x, z])"
    ));
    let printed = Vec::from_iter(printed.split_whitespace()).join(" ");
    for line in [
        "these 2×2 matrices gives rank 6, which is 3 times their size",
        "the matrix has only 3 columns",
        "every 3×3 minor vanishes at all 10 points of a hitting set",
        "maps a subspace of dimension 2 into one fixed subspace of dimension 1",
    ] {
        assert!(printed.contains(line), "{printed}");
    }
    let printed = output_of("import spaces\ncrank(skew_symmetric(9))");
    assert!(
        printed.contains("probable") && !printed.contains('✓'),
        "{printed}"
    );
}
