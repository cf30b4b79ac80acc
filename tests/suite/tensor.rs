//! Tensor rank, as scripts use it.

mod certificates;
mod table;
mod textbook;

use std::fs;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::support::{error_of, output_of, run_in};

fn with_tensors(script: &str) -> String {
    output_of(&format!("import tensors\n{script}"))
}

#[track_caller]
fn run(folder: &Path, script: &str) -> String {
    let run = run_in(folder, &["-e", &format!("import tensors\n{script}")]);
    assert_eq!(run.status, Some(0), "{script}\n{}", run.stderr);
    run.stdout
}

#[test]
fn classic_tensors_have_their_published_ranks() {
    with_tensors(
        "for case in [
           [polymul(2, 2), 3], [polymul(3, 3), 5],
           [polymul(3, 3) over GF(2), 6], [polymul(4, 4) over GF(2), 9],
           [fieldmul(GF(4)), 3], [fieldmul(GF(8)), 6], [fieldmul(GF(9)), 3], [fieldmul(GF(7)), 1],
           [complexmul(), 3], [complexmul() over GF(5), 2], [cross_product() over GF(2), 5],
           [unit_tensor(4), 4], [w_state(), 3], [w_state(4) over GF(2), 4],
           [truncated_polymul(3), 5], [cyclic_convolution(3) over GF(7), 3],
           [coppersmith_winograd(1), 5], [matmul(2, 2, 2) over GF(2), 7], [matmul(1, 2, 3), 6]] {
           r = decompose(case[0])
           assert r.rank == case[1] and expand(r) == case[0] and verify(r), str(case)
         }",
    );
}

#[test]
fn the_tensors_compute_their_products() {
    with_tensors(
        "fn apply(T, u, v) { [sum([T[i, j, k] * u[i] * v[j] for i in 0..len(u) for j in 0..len(v)]) for k in 0..shape(T)[2]] }
         assert apply(matmul(1, 2, 2), [1, 2], [3, 4, 5, 6]) == [13, 16]
         assert apply(polymul(2, 3), [1, 2], [3, 4, 5]) == [3, 10, 13, 10]
         assert apply(truncated_polymul(2), [1, 2], [3, 4]) == [3, 10]
         assert apply(cyclic_convolution(2), [1, 2], [3, 4]) == [11, 10]
         assert apply(complexmul(), [1, 2], [3, 4]) == [-5, 10]
         assert apply(quaternionmul(), [1, 2, 3, 4], [5, 6, 7, 8]) == [-60, 12, 30, 24]
         assert apply(cross_product(), [1, 2, 3], [4, 5, 6]) == [-3, 6, -3]
         F = GF(27); digits = fn(a) { [integer(a) // 3^k % 3 for k in 0..3] }
         a = element(F, 14); b = element(F, 22)
         assert apply(fieldmul(F), digits(a), digits(b)) == digits(a * b)",
    );
}

#[test]
fn the_reduction_agrees_with_trying_every_assignment() {
    output_of(
        "import reductions
         seed(1); outcomes = []
         for round in 0..20 {
           clauses = [[random_int(1, 3) * (2 * random_int(0, 1) - 1) for k in 0..3] for c in 0..2 + round % 5]
           possible = any([nae_satisfied(clauses, [n // 2^v % 2 == 1 for v in 0..3]) for n in 0..8])
           r = decompose(nae_tensor(clauses), rank = 2)
           assert r.status == (if possible { \"found\" } else { \"impossible\" }) and verify(r)
           assert not possible or nae_satisfied(clauses, nae_assignment(r))
           outcomes = concat(outcomes, [possible])
         }
         assert any(outcomes) and not all(outcomes)
         assert decompose(nae_tensor([[2, 2, 2]]), rank = 2).status == \"impossible\"",
    );
}

#[test]
fn printed_equations_multiply_matrices() {
    let report =
        with_tensors("lift(decompose(matmul(2, 2, 3) over GF(2), rank = 11, method = \"flip\"))");
    let is_equation = |line: &&str| line.starts_with(['m', 'c']) && line.contains(" = ");
    let equations: Vec<&str> = report.lines().map(str::trim).filter(is_equation).collect();
    assert_eq!(equations.len(), 11 + 6, "{report}");
    let script = equations.join("\n");
    let signs = script.matches(" + ").count() + script.matches(" - ").count();
    assert!(
        report.contains(&format!("11 products and {signs} additions")),
        "{report}"
    );
    output_of(&format!(
        "vars a11, a12, a21, a22, b11, b12, b13, b21, b22, b23\n{script}
         assert [c11, c12, c13; c21, c22, c23] == [a11, a12; a21, a22] * [b11, b12, b13; b21, b22, b23]"
    ));
}

#[test]
fn only_all_shards_of_one_question_refute() {
    let folder = tempfile::tempdir().unwrap();
    run(
        folder.path(),
        "T = matmul(2, 2, 2) over GF(2)
         fn part(i, n = 3, rank = 6) { decompose(T, rank = rank, shard = [i, n]) }
         assert part(0).status == \"unknown\" and verify(part(0))
         for last in [part(0), part(1), part(2, 4), part(1, 2)] {
           assert merge([part(0), part(1), last]).status == \"unknown\"
         }
         assert error_of(fn() { merge([part(0), part(1), part(2, rank = 5)]) }) != none
         assert error_of(fn() { merge([part(0), decompose(quaternionmul() over GF(2), rank = 6, shard = [1, 3])]) }) != none
         for i in 0..3 { save(str(i) + \".json\", part(i)) }",
    );
    let merged = "r = merge([load(str(i) + \".json\") for i in [2, 0, 1]])\nassert r.status == \"impossible\"\nr";
    assert!(run(folder.path(), merged).contains("not checked"));
    assert!(run(folder.path(), &format!("{merged}\nassert verify(r)\nr")).contains("✓ exhaustive"));

    let first = fs::read_to_string(folder.path().join("0.json")).unwrap();
    fs::write(
        folder.path().join("1.json"),
        first.replace("\"number\":0", "\"number\":1"),
    )
    .unwrap();
    assert_eq!(run_in(folder.path(), &["-e", merged]).status, Some(1));
}

#[test]
fn a_question_that_is_too_large_gets_bounds_and_a_hint() {
    let report = with_tensors(
        "r = decompose(tensor([random_matrix(40, 40, field = GF(5)) for i in 0..4]), method = \"search\")
         assert r.status == \"unknown\" and r.evidence == \"none\" and r.rank == none
         assert r.lower >= 60 and r.upper == len(r.terms) and verify(r)
         r",
    );
    assert!(
        report.contains("? unknown") && report.contains("timeout"),
        "{report}"
    );
}

#[test]
fn a_timeout_keeps_the_starting_terms() {
    with_tensors(
        "T = matmul(2, 2, 2) over GF(2); seven = decompose(T, rank = 7)
         for method in [\"auto\", \"sat\", \"flip\"] {
           for start in [seven, seven.terms] {
             r = decompose(T, method = method, start = start, timeout = 0)
             assert r.upper == 7 and r.lower >= 6 and expand(r) == T and verify(r)
           }
         }",
    );
}

/// Starts a search that does not end, and waits until its checkpoint shows progress.
fn search_until(folder: &Path, progress: impl Fn(&serde_json::Value) -> bool) -> Child {
    let script = "import tensors
        r = decompose(fieldmul(GF(32)), rank = 12, method = \"search\", checkpoint = \"kept.json\")
        print(r.status, r.upper == len(r.terms))";
    let mut child = Command::new(env!("CARGO_BIN_EXE_alg"))
        .current_dir(folder)
        .args(["-e", script])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    loop {
        assert!(child.try_wait().unwrap().is_none(), "the search ended");
        // Whenever the file is there, it must be whole.
        if fs::read(folder.join("kept.json"))
            .is_ok_and(|bytes| progress(&serde_json::from_slice(&bytes).unwrap()))
        {
            return child;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
#[cfg(unix)]
fn a_killed_search_resumes_and_an_interrupted_one_answers() {
    let folder = tempfile::tempdir().unwrap();
    let is_searching = |json: &serde_json::Value| !json["searches"].as_object().unwrap().is_empty();
    let mut killed = search_until(folder.path(), is_searching);
    killed.kill().unwrap();
    killed.wait().unwrap();

    let path = folder.path().join("kept.json");
    let written = || fs::metadata(&path).unwrap().modified().unwrap();
    let (before, writes) = (std::cell::Cell::new(written()), std::cell::Cell::new(0));
    let resumed = search_until(folder.path(), |json| {
        assert!(is_searching(json), "the progress was lost");
        writes.set(writes.get() + u32::from(before.replace(written()) != before.get()));
        writes.get() >= 2
    });
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", resumed.id())])
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(
        String::from_utf8(resumed.wait_with_output().unwrap().stdout).unwrap(),
        "unknown true\n"
    );
}

#[test]
fn a_damaged_checkpoint_is_refused_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let script = "import tensors\ndecompose(matmul(2, 2, 2) over GF(2), rank = 6, shard = [0, 2], checkpoint = \"c.json\")";
    run(folder.path(), script);
    let path = folder.path().join("c.json");
    let mut raised: serde_json::Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    raised["searches"]
        .as_object_mut()
        .unwrap()
        .values_mut()
        .for_each(|tasks| *tasks = 999.into());
    for content in [raised.to_string(), "my notes".into(), String::new()] {
        fs::write(&path, &content).unwrap();
        let run = run_in(folder.path(), &["-e", script]);
        assert!(
            run.status == Some(1) && run.stderr.contains("damaged"),
            "{}",
            run.stderr
        );
        assert_eq!(fs::read_to_string(&path).unwrap(), content);
    }
}

#[test]
fn dimacs_has_the_solutions_of_the_question() {
    // Trying all assignments of the formula for one term, then reading one back.
    for (matrix, solvable) in [("[1, 1; 0, 0]", true), ("[1, 0; ?, 1]", false)] {
        let text = output_of(&format!("print(dimacs({matrix} over GF(2), rank = 1))"));
        let lines: Vec<&str> = text
            .lines()
            .filter(|line| !line.is_empty() && !line.starts_with('c'))
            .collect();
        let numbers = |line: &str| {
            line.split(' ')
                .filter_map(|word| word.parse().ok())
                .collect::<Vec<i32>>()
        };
        let (header, clauses): (_, Vec<_>) = (
            numbers(lines[0]),
            lines[1..].iter().map(|line| numbers(line)).collect(),
        );
        assert_eq!(header[1] as usize, clauses.len());
        let model = |bits: i32| {
            (1..=header[0])
                .map(|v| if bits >> (v - 1) & 1 == 1 { v } else { -v })
                .collect::<Vec<_>>()
        };
        let solution = (0..1 << header[0]).map(model).find(|model| {
            clauses
                .iter()
                .all(|clause| clause.iter().any(|literal| model.contains(literal)))
        });
        assert_eq!(solution.is_some(), solvable);
        if let Some(model) = solution {
            let folder = tempfile::tempdir().unwrap();
            let literals: Vec<String> = model.iter().map(i32::to_string).collect();
            fs::write(
                folder.path().join("out"),
                format!("c a solver\ns SATISFIABLE\nv {} 0\n", literals.join(" ")),
            )
            .unwrap();
            run(
                folder.path(),
                &format!(
                    "T = {matrix} over GF(2)\nassert expand(dimacs_terms(T, 1, \"out\")) == T"
                ),
            );
        }
    }
}

#[test]
fn bad_questions_say_what_is_wrong() {
    for (call, message) in [
        ("decompose(T, method = \"search\")", "at most 256 elements"),
        ("decompose(T, method = \"casework\")", "finite field"),
        (
            "decompose(T over GF(5), method = \"flip\")",
            "GF(2) or GF(3)",
        ),
        (
            "decompose(w_state(4) over GF(2), method = \"search\")",
            "order 3",
        ),
        ("decompose(T, rank = -1)", "rank"),
        ("decompose(T over GF(5), within = \"real\")", "over QQ"),
        (
            "decompose(T over GF(5), within = \"complex\", method = \"search\")",
            "own field",
        ),
        (
            "merge([decompose(T), decompose(T, within = \"real\")])",
            "another `within`",
        ),
        ("decompose(T over GF(2), shard = [0, 2])", "one rank"),
        (
            "decompose(T over GF(2), rank = 2, shard = [2, 2])",
            "no shard 2 of 2",
        ),
        (
            "decompose(T over GF(2), rank = 2, shard = [1])",
            "two numbers",
        ),
        (
            "decompose(T, start = [[[1, 0], [1, 0], [1, 0]]])",
            "do not add up",
        ),
        ("decompose(T, start = [[[1, 0], [1, 0]]])", "shape"),
        ("expand(decompose(T, rank = 1))", "no such decomposition"),
        ("lift(decompose(T))", "GF(p)"),
        (
            "lift(decompose(T over GF(2)), to = unit_tensor(2))",
            "do not add up",
        ),
        ("merge([])", "no results"),
        ("dimacs(T over GF(2), rank = 10^12)", "too large"),
        ("dimacs_terms(T over GF(2), 3, [1])", "do not add up"),
    ] {
        let report = error_of(&format!("import tensors\nT = w_state()\n{call}"));
        assert!(
            report
                .lines()
                .next()
                .is_some_and(|line| line.contains(message)),
            "{call}\n{report}"
        );
    }
}

#[test]
fn a_timeout_also_ends_steps_of_plain_algebra() {
    let script = "T = tensor([random_matrix(20, 20), random_matrix(20, 20)])
        r = decompose(T, timeout = 0.1)
        print(r.lower <= 30, r.upper >= 20, verify(r))";
    assert_eq!(output_of(script), "true true true\n");
}
