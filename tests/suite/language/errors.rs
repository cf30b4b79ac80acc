//! What bad scripts are told at run time.

use crate::support::error_of;

#[test]
fn each_mistake_is_named_and_most_get_a_hint() {
    let cases = [
        ("lenght([1])", "unknown name `lenght`"),
        ("matrx([[1]])", "did you mean `matrix`?"),
        ("x + 1", "`vars x` declares a variable"),
        ("range(5)", "use `a..b`"),
        (
            "blackbox(a, c) degree 2 {\n  (a + c)^2\n  - a^2\n}",
            "part of the formula is thrown away",
        ),
        (
            "fn f(x) {\n  g = x^2\n  - x\n  g\n}",
            "part of the formula is thrown away",
        ),
        ("vars x; pit(x - x) == true", "`r.zero`"),
        (
            "vars x, y; (y*x)([1, 2; 3, 4], [0, 1; 0, 0])",
            "the matrices do not",
        ),
        ("ncvars a; pit(((a - a)^-1)^0)", "zero"),
        (
            "[1, 2; 3, 4] over GF(2) * [1, 1]",
            "`over` applies after all arithmetic",
        ),
        ("True", "did you mean `true`?"),
        (
            "fn f() { M }\nM = 1",
            "keeps the values that names have when it is defined",
        ),
        ("if false { a = 1 }; a", "`a` has no value yet"),
        ("break", "inside a loop"),
        ("for i in 0..2 { fn f() { continue } }", "inside a loop"),
        ("return 1", "inside a function"),
        ("import tensor", "did you mean `tensors`?"),
        ("[1, 2][2]", "indices run from 0 to 1"),
        ("[1, 2][-1]", "index -1 is out of range"),
        ("[1, 2; 3, 4][0, 0, 0]", "got 3 indices for 2 axes"),
        ("[1, 2][0..3]", "does not fit the length 2"),
        ("{rank: 1}.rnak", "did you mean `rank`?"),
        ("[1, 2] + [1]", "`concat(xs, ys)` joins them"),
        ("[1, 2; 3, 4] + 1", "identity(n)"),
        ("[1, 2; 3, ?] * [1, 1]", "wildcards"),
        ("matrix([[1, 2], [3]])", "ragged"),
        ("det([1, 2;])", "square matrix"),
        ("solve([1, 1; 1, 1], [0, 1])", "no solution"),
        ("(1 over GF(4)) + (1 over GF(16))", "GF(4) and GF(16)"),
        ("(1 over GF(5)) == (1 over GF(7))", "GF(5) and GF(7)"),
        ("1/7 over GF(7)", "1/7 has no image in GF(7)"),
        ("GF(4, modulus = t^2 + 1)", "not irreducible"),
        ("GF(8, modulus = t^2 + t + 1)", "degree 3"),
        ("2^(1/2)", "an exponent must be an integer"),
        ("0^-1", "division by zero"),
        ("vars x, y; derivative(x^2 + y, x)(1, 2)", "subs("),
        ("vars x, y; derivative(x^2 + y, y)(1, 2)", "subs("),
        ("vars x; (x + 1)(x - 1)", "write `*` between them"),
        ("vars x, y; 2*x(y + 1)", "a product needs `*`"),
        ("if 1 { 2 }", "must be true or false"),
        (
            "assert 1 < 2 and 1 + 1 == 3, \"oops\"",
            "the left side is 2, and the right side is 3",
        ),
        ("identity(2, feild = QQ)", "did you mean `field`?"),
        ("identity()", "needs its argument `n`"),
        ("identity(2, n = 2)", "twice"),
        ("fn f(a) { a }; f(1, 2)", "takes 1 argument, but got 2"),
        ("[a, b] = [1]", "apart into 2 names"),
        (
            "blackbox(a) degree 1 { a + random_int(0, 2) }(1)",
            "cannot draw random numbers",
        ),
        (
            "blackbox(a) degree 1 { a over GF(5) }(1)",
            "write `over GF(5)`",
        ),
        ("blackbox(a) degree 1 { [a] }(1)", "must give a scalar"),
        ("extend(GF(4), m)", "unknown name `m`"),
        ("A[:, 1]", "`a..`, `..b` or `..`"),
        ("vars X[2][2]", "`vars X[2, 3]`"),
        ("[A, b; 0, 0, 1]", "`[A, b; [0, 0], 1]`"),
        ("I", "`identity(n)`"),
        ("GF(6)", "`%` and `powmod` take any modulus"),
        ("exp(1)", "no floating point"),
        (
            "ncvars a; transpose(a)",
            "a matrix of commuting variables can be transposed",
        ),
        ("transpose([1, 2 | 3, 4])", "transpose(T, [1, 2, 0])"),
        ("transpose([1, 2;], [0, 0])", "from 0 to 1 exactly once"),
        ("[1, 2][3..]", "does not fit the length 2"),
        ("[1, 2][..-1]", "count from the end with `len`"),
        ("[identity(2), 1;]", "one has 2 rows, and another has 1"),
        ("reshape(0..5, [2, 3])", "has 6 entries, but 5 are given"),
        ("contract([1, 2;], [none, [1]])", "axis 1 has length 2"),
        (
            "vars a, b; tensor(a^2 * b, [[a], [b]])",
            "variables of axis 0",
        ),
        ("zip([1], [])", "the lengths 1 and 0 differ"),
        ("sign([1, 1])", "not a permutation"),
        ("log(0, 2)", "only a positive number"),
        ("order(0 over GF(5))", "no multiplicative order"),
        ("norm(gen(GF(16)), GF(8))", "not a subfield"),
        ("decimal(1, -1)", "<code>:1:1"),
        (
            "import classics; vars x, y; elementary_symmetric(2, [x, y])",
            "called as elementary_symmetric(xs, k)",
        ),
        ("subsets(0..100)", "too large"),
        ("permutations(0..100)", "too large"),
        ("vars X[10^4, 10^4]", "too large"),
        ("9^9^9^9", "this power is too large"),
        ("factorial(10^9)", "too large"),
        ("binomial(10^9, 10^8)", "too large"),
        ("zeros([10^6, 10^6])", "too large"),
        ("[0 for i in 0..10^12]", "too large"),
        ("vars a[9]; sum(a)^99", "too large"),
        ("GF(2^100000)", "too large"),
        ("fn f() { f() }; f()", "this recursion is too deep"),
    ];
    for (script, expected) in cases {
        let report = error_of(script);
        assert!(
            report.contains(expected),
            "{script}\nshould say {expected}:\n{report}"
        );
    }
}
