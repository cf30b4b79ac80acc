//! Hitting sets, identity tests, recovery and codes, as a script sees them.

mod tampering;

use std::path::Path;

use crate::support::{error_of, output_of, run_in};

#[test]
fn the_examples_hold() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    for name in [
        "identity_testing",
        "random_bits",
        "hitting_sets",
        "recovery",
        "own_decoder",
        "rank_codes",
    ] {
        let run = run_in(&folder, &[&format!("{name}.alg")]);
        assert_eq!(run.status, Some(0), "{name}: {}", run.stderr);
    }
}

#[test]
fn a_probable_answer_never_prints_as_proved() {
    let printed = output_of("pit(blackbox(x[300]) degree 2 { 0 }, method = \"sidon\")");
    assert!(
        printed.contains("probable") && !printed.contains('✓'),
        "{printed}"
    );
    assert!(
        printed.contains("needs at least 80") && printed.contains("degree ≤ 2"),
        "{printed}"
    );
}

#[test]
fn a_black_box_and_its_tensor_measure_alike() {
    output_of(
        "for F in [QQ, GF(4), GF(13)] { for kind in [\"rank1\", \"sparse\"] {
           M = random_matrix(7, 7, field = F)
           H = hitset(shape = [7, 7], rank = 1, field = F, kind = kind)
           assert measure(blackbox(u[7], v[7]) degree 2 { dot(u, M * v) } over F, H) == measure(M, H)
         } }
         H = hitset(length = 6, sparsity = 2)
         assert recover(blackbox(x[6]) degree 1 { 3 * x[4] }, H).value == [0, 0, 0, 0, 3, 0]",
    );
}

#[test]
fn a_walk_gives_each_point_afresh_even_to_a_box_that_writes_to_it() {
    output_of(
        r#"for F in [QQ, GF(11), GF(2^127 - 1)] {
             b = blackbox(x[2], nothing[0], y, z[2]) degree 3 {
               x[0] += 2*x[1]; y = y - 1
               x[0]^3 + 3*x[1]*y + 5*z[0]^2 + 7*z[1]
             } over F
             for kind in ["simplex", "hyperplanes", "grid"] {
               H = hitset(variables = 5, degree = 3, field = F, kind = kind)
               assert measure(b, H) == [evaluate(b, point) for point in H]
             }
           }"#,
    );
}

#[test]
fn a_long_sparse_vector_is_measured_without_writing_down_its_tests() {
    output_of(
        "F = GF(2^31 - 1); v = zeros(200000, field = F); v[5] = 7; v[199999] = 1
         H = hitset(length = 200000, sparsity = 200, field = F)
         y = measure(v, H)
         assert len(y) == 200 and y[3] == dot(v, H[3])",
    );
}

#[test]
fn a_polynomial_that_only_looks_the_part_is_refused() {
    for (script, cause) in [
        (
            "pit(blackbox(u) degree 1 { u^2 - u } over GF(2))",
            "promises",
        ),
        (
            "pit(blackbox(u) degree 2 { u^101 - u } over GF(101))",
            "promises",
        ),
        (
            "vars u[2], v[4]; measure(sum(u) * sum(v), hitset(shape = [4, 2], rank = 2))",
            "multilinear",
        ),
    ] {
        assert!(error_of(script).contains(cause), "{script}");
    }
    output_of(
        "assert pit(blackbox(x) degree 2 { zeros(7)[integer(x)] } over GF(7)).zero
         vars a, b, c, d
         assert not pit(a*b - c*d, hitset(shape = [2, 2], rank = 2)).zero",
    );
}

#[test]
fn a_black_box_that_fools_the_tests_is_not_recovered() {
    output_of(
        "M = high_rank_tensor([5, 5], 2)
         hidden = blackbox(u[5], v[5]) degree 2 { dot(u, M * v) }
         r = recover(hidden, rank = 1)
         assert r.status == \"impossible\" and verify(r)
         r = pit(hidden, hitset(shape = [5, 5], rank = 2))
         assert r.zero and not verify(r)
         r = recover(blackbox(u[3], v[3]) degree 3 { u[0]^2 * v[1] }, rank = 1)
         assert r.status == \"impossible\" and verify(r)",
    );
}

#[test]
fn low_flattenings_do_not_pass_for_a_low_rank() {
    // This tensor has rank 3, and all its flattenings have rank 2.
    output_of(
        "for F in [QQ, GF(2), GF(101)] {
           a = [1, 0, 0, 0, 0, 0, 1]; b = [0, 1, 1, 0, 0, 0, 0]
           W = expand([[a, a, b], [a, b, a], [b, a, a]]) over F
           H = hitset(shape = [7, 7, 7], rank = 4, field = F)
           r = recover(measure(W, H), H)
           assert r.status == \"impossible\" and r.refutation.lower == 3 and verify(r)
         }",
    );
}

#[test]
fn a_failing_decoder_proves_nothing() {
    output_of(
        "for answer in [fn(n) { none }, fn(n) { [1 for i in 0..n] }] {
           H = hitset(shape = [5, 5], rank = 2, checks = fn(n) { [[j^i for j in 0..n] for i in 0..2] },
                      decoder = fn(syndrome, advice, n) { answer(n) })
           r = recover(measure(outer([1, 2, 3, 4, 5], [0, 0, 1, 0, 1]), H), H)
           assert r.status == \"unknown\" and r.evidence == \"none\" and r.value == none
         }",
    );
}

#[test]
fn bad_input_says_what_would_work() {
    let cases = [
        (
            "pit(blackbox(x) degree 1 { x * (x - 1) })",
            "degree at most 1",
        ),
        (
            "vars x; measure(x, hitset(variables = 2, degree = 1))",
            "variables that occur",
        ),
        ("hitset(shape = [3, 3])", "both `shape` and `rank`"),
        (
            "hitset(length = 3, sparsity = 1, rank = 1)",
            "does not go with",
        ),
        (
            "hitset(variables = 3, degree = 9, field = GF(7))",
            "field = GF(49)",
        ),
        (
            "hitset(variables = 9, degree = 2, field = GF(7), kind = \"hyperplanes\")",
            "\"simplex\"",
        ),
        (
            "hitset(shape = [3, 3, 3], rank = 1, kind = \"sparse\")",
            "\"improper\"",
        ),
        ("hitset(shape = [10^6, 10^6], rank = 2)[5]", "finite field"),
        (
            "pit(blackbox(x[100]) degree 5 { 0 }, method = \"hitset\")",
            "96560646 points",
        ),
        (
            "pit(blackbox(x) degree 3 { 0 }, hitset(variables = 1, degree = 2))",
            "degree = 3",
        ),
        ("pit(blackbox(x) degree 3 { 0 }, error = 0)", "\"hitset\""),
        (
            "recover([1, 2], hitset(shape = [4, 5], rank = 2))",
            "14 tests",
        ),
        ("recover(blackbox(u[2], t) degree 2 { 0 }, rank = 1)", "`t`"),
        (
            "recover([1, 2], hitset(length = 5, sparsity = 2), advice = [5])",
            "from 0",
        ),
        (
            "measure(identity(4) over GF(3), hitset(shape = [4, 4], rank = 1))",
            "field = GF(3)",
        ),
        (
            "measure([1, ?; 0, 1], hitset(shape = [2, 2], rank = 1))",
            "wildcards",
        ),
        (
            "encode(rankcode(shape = [4, 4], errors = 1), [1])",
            "4 entries",
        ),
    ];
    for (script, expected) in cases {
        let report = error_of(script);
        let (_, after_source) = report.rsplit_once(script).unwrap_or_default();
        let message = report.lines().next().unwrap_or_default();
        assert!(
            message.contains(expected) || after_source.contains(expected),
            "{report}"
        );
    }
}

#[test]
fn every_sort_of_answer_is_verified_from_its_file() {
    let folder = tempfile::tempdir().unwrap();
    let script = "vars x
        H = hitset(shape = [4, 4], rank = 2); C = rankcode(shape = [4, 4], errors = 1, field = GF(5))
        form = blackbox(u[4], v[4]) degree 2 { u[0] * sum(v) }
        results = [pit((x^2 + x) over GF(2)), pit(form), pit(form, H), pit(blackbox(t[200]) degree 2 { 0 }),
          pit(blackbox(t) degree 2 { 0 } over GF(2)), recover(form, rank = 1), recover(form, rank = 0),
          recover(measure(identity(4), H), H), decode(C, identity(4)), decode(C, encode(C, [1, 2, 3, 4]))]
        for i in 0..len(results) {
          save(str(i) + \".json\", results[i])
          assert load(str(i) + \".json\") == results[i]
        }
        save(\"set.json\", [H, C])
        assert load(\"set.json\") == [H, C]";
    let run = run_in(folder.path(), &["-e", script]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    for number in 0..10 {
        let run = run_in(folder.path(), &["verify", &format!("{number}.json")]);
        assert_eq!(
            run.status,
            Some(0),
            "{number}: {}{}",
            run.stdout,
            run.stderr
        );
    }
}
