//! `--student`: no solution reaches a student's copy, in any format.

use std::fs;

use serde_json::json;

use super::{assert_holds, chapter, folder_with, page, refused, weave_to, woven};
use crate::support::run_in;

const STUDENT: [&str; 1] = ["--student"];

/// Every way to mark a solution. Each holds the word "secret" or shows 9801.
const MARKED: &str = "# Sheet\n\n```alg\nn = 99\n```\n\n\
    ```alg solution\nsecret = n^2; secret\n```\n\n\
    ```alg hide-code solution\nn^2 # secret\n```\n\nFirst.[^open]\n\n\
    ```{.alg .solution}\nn^2 # secret\n```\n\n\
    ```{alg}\n#| solution: true\nn^2 # secret\n```\n\n\
    ```{alg, solution=TRUE}\nn^2 # secret\n```\n\n\
    <details class=\"wide solution\"><summary>Solution</summary>\n\n\
    A secret,[^why] `{alg} n^2`. <!-- </details> -->\n\n<details>\n\n```alg\nn^2\n```\n\n</details>\n\n\
    More secrets.[^open]\n\n</details>\n\n\
    Second, <span class='solution'>secret `{alg} n^2`</span>.\n\n\
    ::: {.solution}\n::: note\nA secret.\n:::\n\n```text\n:::\n```\n\nA secret.\n:::\n\n\
    > - Third.\n>\n>   ```alg solution\n>   n^2 # secret\n>   ```\n\n\
    ```alg\nn + 1\n```\n\n[^why]: A secret reason.\n\n[^open]: For all.\n";

/// The student's copy, and what weave said while making it.
#[track_caller]
fn copy_of(name: &str, document: &str, out: &str, more: &[&str]) -> (String, String) {
    let (run, copy) = weave_to(name, document.as_bytes(), out, &[&STUDENT, more].concat());
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    (String::from_utf8(copy).unwrap(), run.stderr)
}

#[track_caller]
fn assert_tells_nothing(copy: &str) {
    assert!(!copy.contains("secret") && !copy.contains("9801"), "{copy}");
    assert_holds(copy, &["First.", "Second", "Third.", "For all.", "100"]);
}

#[test]
fn the_lecturer_sees_the_solutions() {
    assert_eq!(woven("a.md", MARKED).matches("9801").count(), 9);
    assert_eq!(page(MARKED, &[]).matches("9801").count(), 9);
}

#[test]
fn markdown_keeps_all_but_the_solutions_and_their_stored_output() {
    let expected = "# Sheet\n\n```alg\nn = 99\n```\n\nFirst.[^open]\n\nSecond, .\n\n> - Third.\n\n\
        ```alg\nn + 1\n```\n\n```alg-output\n100\n```\n\n[^open]: For all.\n";
    for document in [MARKED, &woven("a.md", MARKED)] {
        assert_eq!(
            copy_of("a.md", document, "b.md", &[]),
            (expected.into(), "".into())
        );
    }
    let windows = copy_of("a.md", &MARKED.replace('\n', "\r\n"), "b.md", &[]).0;
    assert_eq!(windows, expected.replace('\n', "\r\n"));
}

#[test]
fn the_paragraphs_around_a_solution_stay_apart() {
    let copy = copy_of("a.md", "One\n```alg solution\n1\n```\n---\n", "b.md", &[]).0;
    assert_eq!(copy, "One\n\n---\n");
}

#[test]
fn pages_and_books_hold_no_solution_even_as_live_source() {
    let document = woven("a.md", MARKED);
    for live in [&[][..], &["--live", "/alg"]] {
        assert_tells_nothing(&copy_of("a.md", &document, "a.html", live).0);
        assert_tells_nothing(&chapter("a.md", &document, json!({"student": true}), live).0);
        assert_tells_nothing(&chapter("a.md", &document, json!({}), &[live, &STUDENT].concat()).0);
        assert_holds(
            &chapter("a.md", &document, json!({"student": false}), live).0,
            &["9801"],
        );
    }
}

#[test]
fn a_solution_is_not_run_so_its_files_stay_out_of_a_live_page() {
    let document =
        "```alg solution\nread(\"key.csv\"); write(\"made.csv\", [1])\n```\n\n```alg\n1\n```\n";
    let folder = folder_with(&[("a.md", document), ("key.csv", "1,2")]);
    let arguments = [
        "weave",
        "a.md",
        "-o",
        "a.html",
        "--live",
        "/alg",
        "--student",
    ];
    assert_eq!(run_in(folder.path(), &arguments).status, Some(0));
    let live = fs::read_to_string(folder.path().join("a.html")).unwrap();
    assert!(!live.contains("key.csv") && !folder.path().join("made.csv").exists());
}

#[test]
fn code_that_needs_a_solution_fails_at_its_own_line() {
    let document = "```alg solution\nanswer = 1\n```\n\n```alg\nanswer\n```\n";
    let (run, copy) = weave_to("a.md", document.as_bytes(), "b.md", &STUDENT);
    assert_eq!((run.status, copy.len()), (Some(1), 0));
    assert_holds(&run.stderr, &["a.md:6", "runs no solution"]);
}

#[test]
fn latex_leaves_out_marked_blocks_and_environments() {
    let document = "Find it.\n\\begin{alg}[solution]\n99^2\n\\end{alg}\nOr this.\n\n\
        \\begin{solution}[2cm]\nIt is \\alginline{99^2}. % \\end{solution}\n\\begin{alg}\n99^2\n\\end{alg}\n\
        \\end{solution}\n\nSo \\alginline{1 + 1}\\begin{solution*}secret\\end{solution*}.\n";
    let whole = woven("a.tex", document);
    assert_eq!(whole.matches("9801").count(), 3);
    for document in [document, &whole] {
        let copy = copy_of("a.tex", document, "b.tex", &[]).0;
        assert_eq!(
            copy,
            "Find it.\nOr this.\n\nSo \\alginline{1 + 1}\\algvalue{2}.\n"
        );
    }
}

#[test]
fn the_lecturers_own_file_is_never_replaced() {
    assert_holds(&refused("a.md", MARKED, &STUDENT), &["a file of its own"]);
    let (run, after) = weave_to("a.md", MARKED.as_bytes(), "./a.md", &STUDENT);
    assert_eq!((run.status, &after[..]), (Some(1), MARKED.as_bytes()));
}

#[test]
fn a_solution_whose_end_is_unknown_is_an_error() {
    for (name, document, place) in [
        (
            "a.md",
            "a\n\n<div class=solution>\n\n<div>b</div>\n",
            "a.md:3",
        ),
        ("a.md", "a\n\n::: solution\nb\n", "a.md:3"),
        ("a.tex", "a\n\\begin{solution}\nb\n", "a.tex:2"),
        (
            "a.tex",
            r"\newenvironment{answer}{\begin{solution}}{\end{solution}}",
            "a.tex:1",
        ),
    ] {
        assert_eq!(woven(name, document), document);
        let (run, copy) = weave_to(name, document.as_bytes(), "copy", &STUDENT);
        assert_eq!((run.status, copy.len()), (Some(1), 0));
        assert_holds(&run.stderr, &[place]);
    }
}

#[test]
fn what_only_looks_like_a_solution_gets_a_warning() {
    for (name, document) in [
        ("a.md", "<!--\n```alg solution\n1\n```\n-->\n"),
        ("a.md", "\n    ```alg solution\n    1\n    ```\n"),
        (
            "a.md",
            "\n<details><summary>Solution</summary>\n\nb\n\n</details>\n",
        ),
        ("a.tex", "\n% \\begin{alg}[solution]\n"),
    ] {
        let (copy, said) = copy_of(name, document, "copy", &[]);
        assert_eq!(copy, document);
        assert_holds(
            &said,
            &[&format!("warning: {name}:2: this looks like a solution")],
        );
    }
}

#[test]
fn a_book_is_refused_if_solutions_could_slip_through() {
    for (content, settings, reason) in [
        (MARKED, json!({"student": "true"}), "true or false"),
        (
            "{{#include key.md}}",
            json!({"student": true}),
            "after = [\"links\"]",
        ),
    ] {
        let (woven, said) = chapter("a.md", content, settings, &[]);
        assert_eq!(woven, "");
        assert_holds(&said, &[reason]);
    }
}
