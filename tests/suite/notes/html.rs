use serde_json::{Value as Json, json};

use super::{HOSTILE, assert_holds, chapter, folder_with, page, page_and_notes, woven};
use crate::support::{alg, run_in};

#[test]
fn a_page_has_highlighted_code_and_typeset_mathematics() {
    let document = "# Notes\n\n$a_1 < b_1$\n\n```alg\nvars x\nx^2\n```\n*next* `{alg} 1/2`\n\n```alg hide-code\nsecret = 1\n```\n";
    let result = page(document, &[]);
    for part in [
        "<title>Notes</title>",
        "<msub><mi>a</mi><mn>1</mn></msub><mo>&lt;</mo>",
        "<span class=\"alg-keyword\">vars</span>",
        "<msup><mi>x</mi><mn>2</mn></msup>",
        "<em>next</em>",
        "<mfrac><mn>1</mn><mn>2</mn></mfrac>",
    ] {
        assert!(result.contains(part), "{part} is not in {result}");
    }
    for part in ["secret", "<script", "<link", "http", "url("] {
        assert!(!result.contains(part), "{part} is in {result}");
    }
    assert_eq!(
        page(&woven("a.md", document), &[]).replace('\n', ""),
        result.replace('\n', "")
    );
}

#[test]
fn printed_text_stays_text() {
    let code = format!("print({HOSTILE})\n[{HOSTILE}]\nfail({HOSTILE})");
    let result = page(
        &format!("```alg error\n{code}\n```\n\n`````{{alg}} {HOSTILE}`````\n"),
        &[],
    );
    assert!(!result.contains("<script") && !result.contains("<em>") && !result.contains("<mi>x"));
    assert_eq!(result.matches("&lt;script&gt;").count(), 7);
}

#[test]
fn an_inline_value_keeps_its_formula_and_its_table_whole() {
    let body = |document: &str| {
        page(document, &[])
            .split_once("<main>")
            .unwrap()
            .1
            .to_owned()
    };
    let document = "$d = `{alg} 1/2`$\n";
    assert_eq!(body(document), body("$d = {\\frac{1}{2}}$\n"));
    assert_eq!(body(&woven("a.md", document)), body(document));
    let table = body("| a | b |\n|---|---|\n| `{alg} [1 \\| 2]` | last |\n");
    assert!(table.contains("<td>last</td>"), "{table}");
}

#[test]
fn a_formula_that_cannot_be_read_stays_as_written() {
    let nested = format!("{}x{}", "{".repeat(50_000), "}".repeat(50_000));
    let result = page(&format!("$x^2^3$ and ${nested}$"), &[]);
    assert!(result.contains("<code>x^2^3</code>") && !result.contains("<math "));
}

#[test]
fn results_and_hitting_sets_have_pictures() {
    for code in [
        "vars x, y; ncrank([x, y, x; y, 0, 0; x, 0, 0])",
        "hitset(shape = [4, 5], rank = 2, kind = \"sparse\")",
        "import tensors; decompose(polymul(2, 2) over GF(2))",
    ] {
        assert!(
            page(&format!("```alg\n{code}\n```\n"), &[]).contains("<svg"),
            "{code}"
        );
    }
}

#[test]
fn a_formula_that_cannot_be_read_gets_a_warning() {
    for (formula, reason) in [
        (
            r"$\nosuch x$",
            r"warning: a.md:1: cannot typeset $\nosuch x$: \nosuch is not known",
        ),
        (r"$\text{a \nosuch}$", r"\nosuch is not known in text"),
        (r"$\eqref{gone}$", "has the label gone"),
        (r"$\newcommand{\a}{\a}\a$", r"\a never stops expanding"),
        (r"$\def\a#1{\a{#1#1}}\a x$", "too long"),
        (r"$\def\a#1{#1}\a$", "an argument is missing"),
    ] {
        assert_holds(&page_and_notes(formula, &[]).1, &[reason]);
    }
}

#[test]
fn commands_are_known_from_their_definition_on() {
    let formulas = |document: &str| {
        let (page, notes) = page_and_notes(document, &[]);
        assert_eq!(notes, "", "{document}");
        assert!(!page.contains("command") && !page.contains("<code>"));
        page[page.find("<math ").unwrap()..].to_owned()
    };
    for (definition, usage, meaning) in [
        (r"$\newcommand{\F}{\mathbb{F}}$", r"\F_2", r"\mathbb{F}_2"),
        (r"\newcommand\F{\mathbb{F}}", r"\F^n", r"\mathbb{F}^n"),
        (
            r"$$\newcommand{\p}[2][x]{#1^{#2}}$$",
            r"\p2 \p[y]{10}",
            "x^{2} y^{10}",
        ),
        (
            r"$\def\v#1{\vec#1}\def\w{\v w}$",
            r"\alpha\w",
            r"\alpha\vec w",
        ),
        (r"$\def\a{a}\providecommand{\a}{b}$", r"\pi\a", r"\pi a"),
        (r"$\renewcommand{\phi}{\varphi}$", r"\phi", r"\varphi"),
        (
            r"$\DeclareMathOperator{\rk}{rk}$",
            r"\rk A",
            r"\operatorname{rk} A",
        ),
        (
            r"\def\R{\mathbb{R}}",
            r"\text{in $\R$, 5\%}",
            r"{\text{in }{\mathbb{R}}\text{, 5\%}}",
        ),
        ("", r"\mathop{\mathrm{rk}} A", r"\operatorname{rk} A"),
        ("", r"\operatorname*{lim}_n", r"\operatorname{lim}\limits_n"),
        ("", r"x \label{first} \nonumber", "x"),
    ] {
        let used = formulas(&format!("{definition}\n\n${usage}$"));
        assert_eq!(used, formulas(&format!("${meaning}$")), "{definition}");
    }
}

#[test]
fn tags_stand_beside_their_formulas() {
    let document =
        r"$$x \tag{1.2}$$ $$\begin{align*} a &= b \tag{A} \\ c &= d \tag*{B} \end{align*}$$";
    let (result, notes) = page_and_notes(document, &[]);
    assert_holds(&result, &["\"alg-tagged\"", ">(1.2)<", ">(A)<", ">B<"]);
    assert_eq!(notes, "");
}

#[test]
fn a_reference_shows_the_tag_of_its_formula() {
    let document = r"$\ref{b}$ $$\begin{align} a \label{a} \tag{7} \\ b \tag{8} \label{b} \end{align}$$ $\ref{a}$";
    let direct = document
        .replace(r"\ref{a}", r"\text{7}")
        .replace(r"\ref{b}", r"\text{8}");
    assert_eq!(
        page_and_notes(document, &[]),
        (page(&direct, &[]), String::new())
    );
}

#[test]
fn local_pictures_are_embedded_and_the_others_get_a_note() {
    let document = "![](my%20fig.svg) ![](<my fig.svg>) ![](my%20fig.svg?raw=1#top)\n\n\
                    <p><IMG width=9\nsrc='my fig.svg'></p>\n\n![](gone.png) ![](a.pdf) ![](//host.invalid/p.png)";
    let folder = folder_with(&[("a.md", document), ("my fig.svg", "<svg/>")]);
    let weave = |options: &[&str]| {
        let arguments = [&["weave", "a.md", "-o", "a.html"], options].concat();
        let notes = run_in(folder.path(), &arguments).stderr;
        let page = std::fs::read_to_string(folder.path().join("a.html")).unwrap();
        (page.matches("base64,PHN2Zy8+").count(), notes)
    };
    let (embedded, notes) = weave(&[]);
    assert_eq!((embedded, notes.lines().count()), (4, 3), "{notes}");
    assert_holds(
        &notes,
        &["gone.png", "no such file", "a.pdf", "not a local file"],
    );
    assert_eq!(weave(&["--sandbox"]).0, 0);
}

#[test]
fn links_lead_to_pages_and_anchors_are_distinct() {
    let document = "[a](two.md#top) [b](../x/y.qmd) <a href=\"z.md\">c</a> [d](https://host.invalid/k.md) \
                    [e](data.csv) [f](#a.md)[^Sums]\n\n# Sums\n\n# Sums\n\n# Sums 1\n\n# Other {#sums-2}\n\n\
                    # Sums\n\n[^sums]: A footnote.\n";
    let result = page(document, &[]);
    let values = |attribute: &str| -> Vec<&str> {
        let rests = result.split(attribute).skip(1);
        rests.map(|rest| rest.split('"').nth(1).unwrap()).collect()
    };
    let unchanged = [
        "https://host.invalid/k.md",
        "data.csv",
        "#a.md",
        "#note:sums",
    ];
    assert_eq!(
        values(" href=")[..3],
        ["two.html#top", "../x/y.html", "z.html"]
    );
    assert_eq!(values(" href=")[3..], unchanged);
    let ids = [
        "sums",
        "sums-1",
        "sums-1-1",
        "sums-2",
        "sums-3",
        "note:sums",
    ];
    assert_eq!(values(" id="), ids);
}

#[test]
fn the_sandbox_shows_tags_that_act_by_themselves_as_text() {
    let body = |document: &str, options: &[&str]| {
        let page = page(document, options);
        page.split_once("<main>").unwrap().1.to_lowercase()
    };
    for (tag, document) in [
        (
            "<meta",
            "<meta http-equiv=\"refresh\" content=\"0; url=away.html\">",
        ),
        ("<meta", "a <MeTa\nhttp-equiv=refresh content=0>"),
        ("<meta", "<div><!--><meta/http-equiv=refresh content=0>-->"),
        ("<meta", "<svg><p title=\"</p><meta http-equiv=refresh>\">"),
        ("<link", "<link rel=preconnect href=away.html>"),
        ("<base", "<base href=away/>"),
        ("<iframe", "<iframe srcdoc=\"text\"></iframe>"),
        ("<form", "<form action=away.html><input type=submit></form>"),
        ("<style", "<style>.alg-failed { display: none }</style>"),
    ] {
        assert!(body(document, &[]).contains(tag), "{document}");
        assert!(!body(document, &["--sandbox"]).contains(tag), "{document}");
    }
    let harmless = "<details><summary>a</summary>\n\n- [x] $\\sqrt[3]{x} < \\binom{n}{2}$ <!-- c -->\n\n\
                    ```alg\nvars x, y; ncrank([x, y, x; y, 0, 0; x, 0, 0])\n```\n\n</details>\n";
    assert_eq!(body(harmless, &["--sandbox"]), body(harmless, &[]));
}

#[test]
fn a_book_that_includes_code_too_late_is_told_how_to_mend_that() {
    let content = "```alg\n{{#include code.alg}}\n```\n";
    let notes = |settings| chapter("one.md", content, settings, &[]).1;
    assert_holds(&notes(json!({})), &["after = [\"links\"]"]);
    assert!(!notes(json!({"after": ["links"]})).contains("after ="));
}

#[test]
fn mdbook_chapters_are_woven_each_in_its_own_scope() {
    let chapter = |content: &str, sections: Json| json!({"Chapter": {"content": content, "path": "one.md", "sub_items": sections}});
    let preprocess = |list: &str, section: &str| {
        let items = json!([
            "Separator",
            chapter("`{alg} x = 6`", json!([chapter(section, json!([]))]))
        ]);
        let input = json!([{"root": ".", "config": {}}, {list: items}]);
        alg()
            .arg("mdbook")
            .write_stdin(input.to_string())
            .output()
            .unwrap()
    };
    for list in ["items", "sections"] {
        let book: Json = serde_json::from_slice(&preprocess(list, "`{alg} 6 * 7`").stdout).unwrap();
        let section = &book[list][1]["Chapter"]["sub_items"][0]["Chapter"]["content"];
        assert!(section.as_str().unwrap().contains("<mn>42</mn>"));
    }
    let failed = preprocess("items", "\n`{alg} x`");
    assert_eq!(failed.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&failed.stderr).contains("one.md:2"));
    alg()
        .args(["mdbook", "supports", "html"])
        .assert()
        .success();
    alg().args(["mdbook", "supports", "latex"]).assert().code(1);
    alg().arg("mdbook").write_stdin("[1, 2]").assert().code(1);
}

#[test]
fn a_formula_that_markdown_takes_for_text_gets_a_warning() {
    for (formula, advice) in [
        (r"So $\frac{1}{2$ is it.", "braces must balance"),
        ("So $ x^2 $ is it.", "no space"),
        ("$$\n\\sqrt{2\n$$", "braces must balance"),
        (r"So \(\alpha\) is it.", "between $ and $"),
        ("\\begin{align}\na &= b\n\\end{align}", "between $$ and $$"),
    ] {
        let (_, said) = page_and_notes(&format!("```alg\n1\n```\n\n{formula}\n"), &[]);
        assert_holds(&said, &["warning: a.md:5: cannot typeset", advice]);
    }
    let prose = "It costs $5, or $6 in \\[most\\] shops.\n\n`$\\frac{`, \\$ and 2^3 and $x^2$.\n\n\
        `{alg} \"$\\\\alpha{ ^\"`\n";
    assert_eq!(page_and_notes(prose, &[]).1, "");
}

#[test]
fn formulas_are_spaced_and_broken_as_in_print() {
    let prose = page(r"Take $\mu/2$, then $x$ too.", &[]);
    assert_holds(
        &prose,
        &["<mi>μ</mi><mo lspace=\"0\"", "</math>,</span> then <math"],
    );
    let value = |code: &str| page(&format!("`{{alg}} vars x; {code}`"), &[]);
    assert_eq!(value("[1/2, 1]").matches("minsize").count(), 2);
    assert_eq!(value("[x, 1]").matches("minsize").count(), 0);
    // The six factors of x^12 - 1 have 15 terms, and a line may end between any two.
    assert_eq!(value("factor(x^12 - 1)").matches("<wbr>").count(), 14);
}
