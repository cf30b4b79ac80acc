//! `--keep-going`: errors stand in their places, and the document is written all the same.

use super::{assert_holds, weave_to, woven};

const FAULTY: &str = "```alg\na = 6; a\nfail(\"first\")\n```\n\n\
    ```alg hide-output\nfail(\"second\")\n```\n\n\
    It is `{alg} fail(\"third\")`, or $x = `{alg} fail(\"fourth\")`$.\n\n\
    ```alg error\n1\n```\n\n```alg\n(\n```\n\n```alg error\nfail(\"wanted\")\n```\n\n```alg\na * 7\n```\n";

/// The document that was written, and the reports.
#[track_caller]
fn kept_going(name: &str, document: &str, out: &str, more: &[&str]) -> (String, String) {
    let options = [&["--keep-going"], more].concat();
    let (run, written) = weave_to(name, document.as_bytes(), out, &options);
    assert_eq!(run.status, Some(1), "{}", run.stderr);
    (String::from_utf8(written).unwrap(), run.stderr)
}

#[test]
fn each_error_is_shown_in_place_and_reported_with_its_line() {
    let (once, reports) = kept_going("a.md", FAULTY, "a.md", &[]);
    let shown = [
        "6\nerror: first\n",
        "error: second\n",
        ">error: third</span>",
        "should fail",
        "\n42\n",
    ];
    assert_holds(&once, &shown);
    assert_holds(
        &reports,
        &["a.md:3", "a.md:7", "a.md:10", "a.md:13", "gave 6 errors"],
    );
    assert_eq!(kept_going("a.md", &once, "a.md", &[]).0, once);
    assert_holds(
        &kept_going("a.md", &once, "a.md", &["--check"]).1,
        &["gave 6 errors"],
    );
}

#[test]
fn a_mended_document_loses_its_errors_and_exits_with_0() {
    let (failed, _) = kept_going("a.md", "```alg\n1 / (2 - 2)\n```\n", "a.md", &[]);
    let mended = failed.replace("2 - 2", "2");
    let (run, written) = weave_to("a.md", mended.as_bytes(), "a.md", &["--keep-going"]);
    assert_eq!(run.status, Some(0));
    assert_eq!(written, woven("a.md", "```alg\n1 / (2)\n```\n").as_bytes());
}

#[test]
fn a_live_page_goes_on_after_the_same_errors() {
    let (page, _) = kept_going("a.md", FAULTY, "a.html", &["--live", "/alg"]);
    assert_holds(
        &page,
        &[
            "error: first",
            "error: third",
            "<mtext>error</mtext>",
            "<mn>42</mn>",
        ],
    );
    assert_eq!(page.matches("alg-failed\"").count(), 6);
    assert_eq!(page.matches("error\">").count(), 7);
}

#[test]
fn latex_shows_errors_too() {
    let document =
        "\\begin{alg}\nfail(\"100%\")\n\\end{alg}\n\\alginline{fail(\"no\")} \\alginline{6 * 7}";
    let (written, _) = kept_going("a.tex", document, "a.tex", &[]);
    assert_holds(
        &written,
        &[r"\algtext{error:\ 100\%}", r"\text{no}", r"\algvalue{42}"],
    );
}

#[test]
fn what_ran_before_the_time_limit_is_kept() {
    let document = "```alg\n6 * 7\n```\n\n```alg\nwhile true { }\n```\n\n```alg\n6 * 8\n```\n";
    let (written, _) = kept_going("a.md", document, "a.md", &["--timeout", "3"]);
    assert_holds(
        &written,
        &["\n42\n", "error: the time limit ran out", "not run"],
    );
    assert!(!written.contains("48"));
}

#[test]
fn a_document_that_cannot_be_read_is_left_alone() {
    let document = "```alg\n1\n```\n\n```alg\nnever closed\n";
    assert_eq!(kept_going("a.md", document, "a.md", &[]).0, document);
}
