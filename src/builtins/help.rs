//! The text of `help`, from the declarations of the built-ins and the comments of the modules.

use super::LIBRARY;
use crate::control::{Result, closest, error};
use crate::eval::{Builtin, Call, Value, definitions};
use crate::render::{WIDTH, wrapped};

/// Each keyword, with an example of its syntax and what it does.
const KEYWORDS: &[(&str, &str, &str)] = &[
    (
        "vars",
        "vars x, y, u[5], X[3, 3]",
        "Declares variables for use in polynomials. `u[5]` declares a list of five variables, and `X[3, 3]` a matrix of them. More lengths declare a tensor.",
    ),
    (
        "ncvars",
        "ncvars a, b",
        "Declares variables that do not commute, so a*b and b*a differ. They may be inverted, as in a^-1.",
    ),
    (
        "over",
        "[1, 2; 3, 4] over GF(7)",
        "Maps a value into a field. It applies after all arithmetic, so `1 + 2 over F` means `(1 + 2) over F`.",
    ),
    (
        "where",
        "α^2 + 1 where α = gen(GF(16))",
        "Gives a name a value within one expression. It applies to the whole expression on its left, whatever operators that contains.",
    ),
    (
        "blackbox",
        "blackbox(u[3], s) degree 3 { dot(u, u) * s }",
        "Makes a black box: a polynomial given by code, which solvers evaluate at points instead of reading its terms. You promise that its total degree is at most the number after `degree`. A parameter may be a scalar, a list such as `u[3]`, or a matrix such as `A[2, 2]`.",
    ),
    (
        "fn",
        "fn power(x, d = 2) { x^d }",
        "Defines a function. Its result is the value of its last expression, unless `return` leaves it earlier. It keeps the values that outside names had when it was defined.",
    ),
    (
        "if",
        "if n < 2 { n } else { 0 }",
        "Runs the first block if the condition is true, and the second otherwise. Its value is that of the block that ran. You can combine conditions with `and`, `or` and `not`.",
    ),
    (
        "for",
        "for i in 0..3 { print(i) }",
        "Runs a block once for each item of a list. In square brackets it makes a new list, as in `[i^2 for i in 0..9 if i != 4]`.",
    ),
    (
        "while",
        "while n > 1 { n = n // 2 }",
        "Repeats a block for as long as the condition is true. In a `while` or `for` loop, `break` leaves the loop and `continue` starts its next round.",
    ),
    (
        "assert",
        "assert rank(A) == 2, \"why\"",
        "Stops with an error unless the condition is true.",
    ),
    (
        "import",
        "import tensors",
        "Makes the functions of a standard module available. To use the definitions in a file of your own, put its name in quotes.",
    ),
];

/// Keywords that are explained along with another.
const COMPANIONS: &[(&[&str], &str)] = &[
    (&["else", "and", "or", "not"], "if"),
    (&["in"], "for"),
    (&["break", "continue"], "while"),
    (&["return"], "fn"),
];

pub(super) fn print(call: &Call) -> Result<Value> {
    let output = call.runtime.output();
    let width = output.as_ref().map_or(WIDTH, |output| output.width());
    let text = match call.value("name") {
        Value::None => overview(),
        Value::Text(name) => unwrapped(name)?,
        Value::Function(function) => match function.builtin() {
            Some(builtin) => entry(builtin),
            None => explained(
                &function.signature(),
                &function.comment().unwrap_or_default(),
            ),
        },
        other => match other.field_names() {
            names if names.is_empty() => format!("This is {}.", other.description()),
            names => format!(
                "This is {} with the fields {}.",
                other.description(),
                names.join(", ").replace(char::is_control, "\u{fffd}")
            ),
        },
    };
    output.map_or(Ok(()), |output| {
        output.print(&[wrapped(&text, width).into()])
    })?;
    Ok(Value::None)
}

/// The name of every built-in and module.
fn overview() -> String {
    let mut sections = Vec::new();
    for topic in LIBRARY.sections() {
        let names: Vec<&str> = topic.builtins.iter().map(Builtin::name).collect();
        sections.push(explained(topic.title, &names.join(" ")));
    }
    let modules: Vec<&str> = LIBRARY.modules.iter().map(|module| module.0).collect();
    sections.push(explained("Modules, for `import`", &modules.join(" ")));
    let keywords: Vec<&str> = KEYWORDS.iter().map(|keyword| keyword.0).collect();
    sections.push(explained("Keywords", &keywords.join(" ")));
    sections.join("\n")
        + "\n\nGive help any of these names to learn more, as in help(det) or help(tensors)."
}

/// The help for a built-in, a keyword, a module, or a module's function.
pub fn about(name: &str) -> Result<String> {
    Ok(wrapped(&unwrapped(name)?, WIDTH))
}

/// As [`about`], with each paragraph on one line.
pub fn unwrapped(name: &str) -> Result<String> {
    if let Some(builtin) = LIBRARY.find(name) {
        return Ok(entry(builtin));
    }
    let companion = COMPANIONS
        .iter()
        .find(|companion| companion.0.contains(&name));
    let keyword = companion.map_or(name, |companion| companion.1);
    if let Some((_, syntax, meaning)) = KEYWORDS.iter().find(|known| known.0 == keyword) {
        return Ok(explained(syntax, meaning));
    }
    if let Some((_, source)) = LIBRARY.modules.iter().find(|module| module.0 == name) {
        let entries = definitions(source).map(|found| explained(found.signature, &found.summary));
        let entries = Vec::from_iter(entries).join("\n");
        return Ok(format!("{}\n\n{entries}", module_summary(source)));
    }
    if let Some((module, found)) = LIBRARY.defined_in_module(name) {
        let summary = format!("{} It needs `import {module}`.", found.summary);
        return Ok(explained(found.signature, &summary));
    }
    let in_modules = LIBRARY.modules.iter().flat_map(|&(module, source)| {
        definitions(source)
            .map(|found| found.name())
            .chain([module])
    });
    let names = LIBRARY.builtins().map(Builtin::name).chain(in_modules);
    Err(match closest(name, names) {
        Some(meant) => error!("there is no help on `{name}`"; "did you mean `{meant}`?"),
        None => error!("there is no help on `{name}`"; "`help()` lists every name"),
    })
}

/// The comment that opens a module.
pub(super) fn module_summary(source: &str) -> String {
    source
        .lines()
        .map_while(|line| line.strip_prefix('#'))
        .map(str::trim)
        .collect::<Vec<_>>()
        .join(" ")
}

fn entry(builtin: &Builtin) -> String {
    let examples = builtin.examples.iter().flat_map(|example| example.lines());
    let examples: String = examples.map(|line| format!("\n    {line}")).collect();
    format!(
        "{}\n\n  For example:{examples}",
        explained(builtin.signature, builtin.summary)
    )
}

fn explained(heading: &str, text: &str) -> String {
    let paragraphs = text.replace("\n\n", "\n\n  ");
    format!("{heading}\n  {paragraphs}").trim_end().to_owned()
}
