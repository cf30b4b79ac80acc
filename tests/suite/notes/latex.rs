use super::{HOSTILE, refused, weave_to, woven};
use crate::support::output_of;

#[test]
fn output_follows_its_block_and_a_value_its_expression() {
    let document =
        "  \\begin{alg}\r\nA = [1, 2; 3, 4]\r\nA\r\n  \\end{alg}\r\nSo \\alginline{det(A) % 5}.";
    assert_eq!(
        woven("a.tex", document),
        "  \\begin{alg}\r\nA = [1, 2; 3, 4]\r\nA\r\n  \\end{alg}\r\n  \\begin{algoutput}\r\n  \
         \\algmath{\\algfit{\\begin{bmatrix} 1 & 2 \\\\ 3 & 4 \\end{bmatrix}}}\r\n  \\end{algoutput}\r\n\
         So \\alginline{det(A) % 5}\\algvalue{3}."
    );
}

#[test]
fn comments_and_verbatim_text_hold_no_code() {
    let document = "% \\begin{alg}\n\\verb|\\alginline{1}| \\begin{algorithm}\n\\begin{verbatim}\n\\begin{alg}\n1\n\
                    \\end{alg}\n\\end{verbatim}\n\\begin{alg}[skip]\n1\n\\end{alg}\n";
    assert_eq!(woven("a.tex", document), document);
    assert!(woven("a.tex", "5\\% \\begin{alg} 1 + 1 \\end{alg}\n").contains("\\algmath{2}"));
    let draft = "\\let\\ifdraft\n\\iffalse\n\\alginline{1 + 1} \\ifdraft x\\fi";
    assert!(woven("a.tex", draft).contains(r"\algvalue{2}"));
    assert!(woven("a.tex", r"\url{a%20b} \alginline{2 + 3}").ends_with(r"\algvalue{5}"));
    assert_eq!(
        woven(
            "a.tex",
            "\\iffalse\n\\fill\\alginline{1/0}\n\\fi\n\\alginline{1}"
        ),
        "\\iffalse\n\\fill\\alginline{1/0}\n\\fi\n\\alginline{1}\\algvalue{1}"
    );
}

#[test]
fn printed_text_stays_text() {
    let result = woven(
        "a.tex",
        &format!("\\begin{{alg}}\nprint({HOSTILE})\n\\end{{alg}}\n"),
    );
    let (_, output) = result.split_once("\\begin{algoutput}").unwrap();
    assert_eq!(output.matches("\\end{").count(), 1);
    assert!(
        output.contains(r"100\%\ \$x\$\ \textbackslash{}end\{alg\}"),
        "{output}"
    );
}

#[test]
fn words_in_an_inline_value_may_end_a_line() {
    let result = woven(
        "a.tex",
        r#"\alginline{"two words"} \alginline{vars x, y; waring_rank(x^2*y^3)}"#,
    );
    assert!(result.contains(r"\algvalue{\text{two}\allowbreak\ \text{words}}"));
    let mut texts = result.split(r"\text{").skip(1);
    assert!(
        texts.all(|text| !text.split('}').next().unwrap().contains(' ')),
        "{result}"
    );
}

#[test]
fn decimals_are_upright_and_have_minus_signs() {
    let result = woven(
        "a.tex",
        "\\begin{alg}\nvars x, y; decompose(x^3 + 6*x*y^2)\n\\end{alg}\n",
    );
    assert!(
        result.contains("$-$1.41421") && !result.contains(r"\textit"),
        "{result}"
    );
}

#[test]
fn errors_name_the_line_of_the_document() {
    for (document, place) in [
        ("a\n\\begin{alg}\n1\n1 / 0\n\\end{alg}\n", "a.tex:4"),
        ("a\n\\begin{alg}\n1\n", "a.tex:2"),
        ("\\begin{alg}\n1\n\\end{alg} % done\n", "a.tex:3"),
        ("a\n\\alginline{1\n\n}", "a.tex:2"),
        ("a\n\\alginline {1}", "a.tex:2"),
        ("a\n\\begin {alg}\n1\n\\end{alg}\n", "a.tex:2"),
        ("a\n\\newcommand{\\val}[1]{\\alginline{#1}}", "a.tex:2"),
        (
            "\\begin{alg}\n1\n\\end{alg}\n\\begin{algoutput}\nthe rest\n",
            "a.tex:4",
        ),
    ] {
        let report = refused("a.tex", document, &[]);
        assert!(report.contains(place), "{report}");
    }
    assert!(refused("a.tex", r"\alginline{1}\algvalue{2}", &["--check"]).contains("stale"));
}

#[test]
fn the_style_file_is_supplied_and_formats_do_not_mix() {
    assert_eq!(weave_to("a.tex", b"", "a.html", &[]).0.status, Some(1));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.tex"), "").unwrap();
    let run = |arguments: &[&str]| crate::support::run_in(folder.path(), arguments);
    run(&["weave", "a.tex", "-o", "b.tex"]);
    let style = std::fs::read_to_string(folder.path().join("alg.sty")).unwrap();
    assert!(style.contains(r"\ProvidesPackage{alg}"));
    assert_eq!(run(&["weave", "--style"]).stdout, style);
}

#[test]
fn latex_typesets_values() {
    for (value, formula) in [
        ("-3/4", r"-\frac{3}{4}"),
        ("2*u[1]^12 - alpha*u[0]", r"2 u_{1}^{12} - u_{0} \alpha"),
        (
            "[1, ?;] over GF(7)",
            r"\begin{bmatrix} 1 & \text{?} \end{bmatrix} \text{ over } \mathrm{GF}(7)",
        ),
        ("gen(GF(9))^2", r"\alpha + 1 \text{ over } \mathrm{GF}(9)"),
        ("\"5% of $\"", r"\text{5\% of \$}"),
    ] {
        assert_eq!(
            output_of(&format!("vars u[2], alpha; latex({value})")).trim_end(),
            formula
        );
    }
}

#[test]
fn a_generator_never_takes_the_letter_of_a_variable() {
    for name in ["alpha", "α"] {
        let shown = |code: &str| output_of(&format!("vars {name}; g = gen(GF(25)); {code}"));
        assert!(shown(&format!("latex(g * {name})")).starts_with(r"\beta \alpha"));
        let report = shown(&format!("latex(decompose(g * {name}^3))"));
        assert!(report.contains(r"\beta = \mathrm{gen}"), "{report}");
    }
}

#[test]
fn a_factorisation_is_typeset_as_a_product() {
    for (value, formula) in [
        ("factor(-360)", r"-2^{3} \cdot 3^{2} \cdot 5"),
        ("factor(1)", "1"),
        ("factor(2*x^3 - 4*x^2 + 2*x)", "2 x (x - 1)^{2}"),
        ("factor((x^2 - 1) / x^2)", r"\frac{(x - 1) (x + 1)}{x^{2}}"),
        (
            "factor(x^2 + 1 over GF(2))",
            r"(x + 1)^{2} \text{ over } \mathrm{GF}(2)",
        ),
        ("[factor(4), factor(9)]", "[2^{2}, 3^{2}]"),
        ("[[2, 2]]", r"[[2, 2]]"),
        ("changed", r"[[2, 5]]"),
    ] {
        let code = format!("vars x; changed = factor(4); changed[0][1] = 5; latex({value})");
        assert_eq!(output_of(&code).trim_end(), formula);
    }
    assert_eq!(
        output_of("factor(12); print(factor(12))"),
        "[[2, 2], [3, 1]]\n".repeat(2)
    );
    let page = super::page("`{alg} factor(8)`", &[]);
    assert!(page.contains("<msup><mn>2</mn><mn>3</mn></msup>"), "{page}");
}

#[test]
fn eps_is_a_greek_letter_that_differs_from_epsilon() {
    let shown = output_of("vars eps, epsilon, eps2; latex([eps, epsilon, eps2])");
    assert_eq!(
        shown.trim_end(),
        r"[\varepsilon, \epsilon, \varepsilon_{2}]"
    );
    assert!(super::page("`{alg} vars eps; eps`", &[]).contains("<mi>ε</mi>"));
}
