//! The language: scripts that assert what the manual says, and what bad ones are told.

mod errors;
mod generated;
mod warnings;

use crate::support::{output_of, run_in};

/// Runs a script of `tests/scripts/`, whose assertions are the test.
macro_rules! scripts {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/scripts");
            let run = run_in(folder.as_ref(), &[concat!(stringify!($name), ".alg")]);
            assert_eq!(run.status, Some(0), "{}", run.stderr);
        }
    )*};
}

scripts![
    arrays,
    black_boxes,
    control,
    elements,
    factoring,
    fields,
    functions,
    lists,
    numbers,
    own_names,
    polynomials,
    tensors
];

#[test]
fn top_level_expressions_print_and_nothing_else_does() {
    let script =
        "x = 2; x + 1; none; for i in 0..3 { i }; _ * 2; if true { \"yes\" }; print(\"a\", 1/2)";
    assert_eq!(output_of(script), "3\n6\nyes\na 1/2\n");
}

#[test]
fn nothing_runs_unless_every_name_resolves() {
    let run = run_in(
        &std::env::temp_dir(),
        &["-e", "print(1); fn f() { nothing_here }"],
    );
    assert_eq!((run.status, run.stdout.as_str()), (Some(1), ""));
}

#[test]
fn imports_are_relative_to_the_importing_file() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    write("main.alg", "import \"lib/a.alg\"\nprint(twice(base))");
    write(
        "lib/a.alg",
        "import \"b.alg\"\n_factor = 2\nfn twice(x) { _factor * x }",
    );
    write("lib/b.alg", "base = 21");
    assert_eq!(run_in(folder.path(), &["main.alg"]).stdout, "42\n");
    assert!(
        run_in(folder.path(), &["--sandbox", "main.alg"])
            .stderr
            .contains("sandbox")
    );
    write("lib/b.alg", "import \"a.alg\"");
    assert!(
        run_in(folder.path(), &["main.alg"])
            .stderr
            .contains("imports itself")
    );
}

#[test]
fn saved_functions_and_black_boxes_work_in_another_session() {
    let folder = tempfile::tempdir().unwrap();
    let saving = "vars y, x
        g = x - 2*y
        fn even(n) { n == 0 or odd(n - 1) }
        fn odd(n) { n != 0 and even(n - 1) }
        b = blackbox(a[2]) degree 1 { if even(4) { g(a[0], a[1]) } else { 0 } } over GF(7)
        save(\"code.json\", [even, b, det])";
    let loading = "vars x, y
        [is_even, b, determinant] = load(\"code.json\")
        print(is_even(10), is_even(7), integer(b([1, 5])), determinant([1, 2; 3, 4]))";
    assert_eq!(run_in(folder.path(), &["-e", saving]).stderr, "");
    let loaded = run_in(folder.path(), &["-e", loading]);
    assert_eq!(
        (&*loaded.stdout, &*loaded.stderr),
        ("true false 3 -2\n", "")
    );
}

#[test]
fn loading_polynomials_into_another_order_of_variables_gets_a_note() {
    let folder = tempfile::tempdir().unwrap();
    let notes = |script| run_in(folder.path(), &["-e", script]).stderr;
    notes(r#"vars x, y; f = x - 2*y; save("g.json", fn(p, q) { f(p, q) })"#);
    assert_eq!(notes(r#"vars x; g = load("g.json")"#), "");
    assert!(notes(r#"vars y, x; g = load("g.json")"#).contains("x before y"));
    assert!(notes(r#"save("script.alg", 1)"#).contains("writes JSON"));
}

#[test]
fn values_nested_without_bound_do_not_overflow_the_stack() {
    let script = "a = []; b = []; f = fn() { 0 }
        for i in 0..100000 { a = [a]; b = [b]; g = f; f = fn() { g } }
        fn depth(n) { if n == 0 { 0 } else { 1 + depth(n - 1) } }
        print(a == b, depth(20000)); a = 0; f = 0";
    assert_eq!(output_of(script), "true 20000\n");
}

#[test]
fn a_doubtful_minus_sign_gets_a_note_and_a_plain_one_does_not() {
    let run = |script| run_in(&std::env::temp_dir(), &["-e", script]);
    for doubtful in ["[1 -2; 3 -4]", "[1, 2\n -3, 4]", "a = 1\n  - 2"] {
        assert!(run(doubtful).stderr.contains("`-`"), "{doubtful}");
    }
    let plain = run("fn f(x) {\n  print(x)\n  -x\n}\n[1 - 2, 3-4, -5, f(1)]\n-1");
    assert_eq!(
        (plain.stdout.as_str(), plain.stderr.as_str()),
        ("1\n[-1, -1, -5, -1]\n-1\n", "")
    );
}

#[test]
fn help_takes_keywords_modules_and_names_that_are_not_imported() {
    for (topic, expected) in [
        ("blackbox", "Makes a black box"),
        ("else", "Runs the first block"),
        ("permanent", "import classics"),
        ("tensors", "matmul(a, b, c)"),
        ("decimal", "decimal(2/3, 4)"),
        ("", "next_prime"),
    ] {
        assert!(
            output_of(&format!("help({topic})")).contains(expected),
            "{topic}"
        );
    }
}

#[test]
fn matrices_of_variables_are_saved_and_loaded() {
    let folder = tempfile::tempdir().unwrap();
    let saving = r#"vars X[2, 2]
        save("x.json", [det(X), pit(blackbox(A[2, 2]) degree 2 { det(A) })])"#;
    let loading = r#"vars X[2, 2]
        [f, result] = load("x.json")
        assert f == det(X) and verify(result)
        result"#;
    assert_eq!(run_in(folder.path(), &["-e", saving]).stderr, "");
    let loaded = run_in(folder.path(), &["-e", loading]);
    let point = Vec::from_iter(loaded.stdout.split_whitespace()).join(" ");
    assert!(
        point.ends_with("A = [0 1] [1 0]"),
        "{point}{}",
        loaded.stderr
    );
}

#[test]
fn a_released_black_box_keeps_its_own_names() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/saved");
    let script = r#"r = load("pit-own-names.json"); assert r.zero and verify(r)"#;
    let run = run_in(folder.as_ref(), &["-e", script]);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
}

#[test]
fn a_later_block_may_define_a_function_with_a_built_in_name() {
    let folder = tempfile::tempdir().unwrap();
    let blocks = [
        "fn f() { [sign(-5), reversed([1, 2])] }",
        "fn sign(n) { \"mine\" }",
        "save(\"f.json\", f); load(\"f.json\")()",
    ];
    let page = blocks
        .map(|code| format!("```alg\n{code}\n```\n"))
        .join("\n");
    std::fs::write(folder.path().join("page.md"), page).unwrap();
    let run = run_in(folder.path(), &["weave", "page.md"]);
    assert!(run.stdout.contains("[\"mine\", [2, 1]]"), "{}", run.stderr);
}
