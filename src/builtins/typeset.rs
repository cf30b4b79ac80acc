//! Values for a document.

use crate::eval::Builtin;
use crate::render;

pub const BUILTINS: &[Builtin] = &[Builtin {
    signature: "latex(value)",
    summary: "Writes a value in full, or the report of a result, as a formula for LaTeX's math \
            mode. The formula needs the packages amsmath and amssymb.",
    examples: &[
        r#"vars x; assert latex(x^2 - 1/2) == "x^{2} - \\frac{1}{2}""#,
        "print(latex([1, 2; 3, 4] over GF(7)))",
    ],
    run: |call| Ok(render::latex(call.value("value")).into()),
}];
