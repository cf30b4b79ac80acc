//! Formulas as MathML, which browsers typeset by themselves.

use super::escape_html;
use crate::render::terminal::quote;
use crate::render::tree::{generator_name, indices, stem_and_subscript};
use crate::render::{Infix, Math};

const MINUS: &str = "−";
const GAP: &str = "<mspace width=\"0.3em\"></mspace>";
const LONGEST_NUMBER: usize = 40;

/// A formula as HTML. Browsers do not break lines inside `<math>`, so a long formula is cut
/// into several.
pub fn formula(math: &Math) -> String {
    let pieces = pieces(math).into_iter();
    let pieces = pieces.map(|piece| format!("<math>{piece}</math>"));
    pieces.collect::<Vec<_>>().join("<wbr>")
}

/// The stretches of a formula between the places where a line may break.
fn pieces(math: &Math) -> Vec<String> {
    match math {
        Math::Number(digits) if digits.len() > LONGEST_NUMBER => {
            let digits: Vec<char> = digits.chars().collect();
            let chunks = digits.chunks(10).map(String::from_iter);
            chunks.map(|chunk| leaf("mn", &chunk)).collect()
        }
        Math::Sum(terms) => {
            let later = terms.iter().skip(1).map(|term| {
                let (negative, size) = term.split_sign();
                infix(if negative { MINUS } else { "+" }) + &node(size)
            });
            terms.iter().take(1).map(node).chain(later).collect()
        }
        Math::Infix(symbol, operands) => separated(operands.iter().map(pieces), &spelling(*symbol)),
        Math::Slices(slices) => {
            let bar = format!("{GAP}{}{GAP}", bracket(&escape_html("|"), math));
            separated(slices.iter().map(pieces), &bar)
        }
        Math::Negative(size) => {
            prefixed(&format!("<mo form=\"prefix\">{MINUS}</mo>"), pieces(size))
        }
        // A factorisation may be long, but a monomial stays whole.
        Math::Product(factors) if factors.iter().any(is_bracketed) => {
            let later = factors
                .iter()
                .skip(1)
                .map(|factor| prefixed(times(factor), pieces(factor)));
            factors
                .iter()
                .take(1)
                .map(pieces)
                .chain(later)
                .flatten()
                .collect()
        }
        Math::Parenthesized(inner) => enclosed(
            &bracket("(", math),
            [pieces(inner)].into_iter(),
            &bracket(")", math),
        ),
        Math::List(items) => enclosed(
            &bracket("[", math),
            items.iter().map(pieces),
            &bracket("]", math),
        ),
        Math::Call(name, arguments) => {
            let open = upright(name) + &bracket("(", math);
            enclosed(&open, arguments.iter().map(pieces), &bracket(")", math))
        }
        Math::Record(fields) => {
            let field = |(name, value): &(String, Math)| {
                prefixed(
                    &(upright(name) + "<mo lspace=\"0\" rspace=\"0.35em\">:</mo>"),
                    pieces(value),
                )
            };
            enclosed(
                &bracket("{", math),
                fields.iter().map(field),
                &bracket("}", math),
            )
        }
        _ => vec![node(math)],
    }
}

fn separated(items: impl Iterator<Item = Vec<String>>, separator: &str) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    for item in items {
        if let Some(last) = all.last_mut() {
            last.push_str(separator);
        }
        all.extend(item);
    }
    all
}

fn prefixed(prefix: &str, mut pieces: Vec<String>) -> Vec<String> {
    match pieces.first_mut() {
        Some(first) => first.insert_str(0, prefix),
        None => pieces.push(prefix.into()),
    }
    pieces
}

fn enclosed(open: &str, items: impl Iterator<Item = Vec<String>>, close: &str) -> Vec<String> {
    let mut all = prefixed(open, separated(items, "<mo rspace=\"0.3em\">,</mo>"));
    if let Some(last) = all.last_mut() {
        last.push_str(close);
    }
    all
}

/// A formula as one element.
fn node(math: &Math) -> String {
    match math {
        Math::Number(digits) => leaf("mn", digits),
        Math::Variable(name) => match stem_and_subscript(name) {
            (stem, "") => leaf("mi", &stem),
            (stem, subscript) => {
                let subscript = match indices(subscript) {
                    Some(indices) => leaf("mn", &indices),
                    None => leaf("mi", subscript),
                };
                element("msub", &(leaf("mi", &stem) + &subscript))
            }
        },
        Math::Generator(field) => leaf("mi", &generator_name(*field)),
        Math::Word(name) if name == "QQ" => upright("ℚ"),
        Math::Word(name) => upright(name),
        Math::Quoted(text) => code(&quote(text)),
        Math::Source(text) => code(text),
        Math::Ellipsis => upright("⋯"),
        Math::Product(factors) => product(factors),
        Math::Fraction(parts) => {
            element("mfrac", &(node(parts[0].bare()) + &node(parts[1].bare())))
        }
        Math::Power(parts) => element("msup", &(node(&parts[0]) + &node(&parts[1]))),
        Math::Matrix(rows) => matrix(rows),
        Math::SumOverRoots(parts) => {
            let roots = row(&(node(&parts[0]) + "<mo>=</mo><mn>0</mn>"));
            let sign = format!("<munder><mo movablelimits=\"false\">∑</mo>{roots}</munder>");
            row(&(sign + &node(&parts[1])))
        }
        Math::Sum(_)
        | Math::Negative(_)
        | Math::Parenthesized(_)
        | Math::Infix(..)
        | Math::Slices(_)
        | Math::List(_)
        | Math::Call(..)
        | Math::Record(_) => row(&pieces(math).concat()),
    }
}

fn product(factors: &[Math]) -> String {
    let mut out = String::new();
    for factor in factors {
        if !out.is_empty() {
            out += times(factor);
        }
        out += &node(factor);
    }
    row(&out)
}

/// What stands between a factor and the one before it.
fn times(factor: &Math) -> &'static str {
    if factor.starts_with_digit() {
        "<mo form=\"infix\">⋅</mo>"
    } else {
        "<mspace width=\"0.08em\"></mspace>"
    }
}

fn is_bracketed(factor: &Math) -> bool {
    match factor {
        Math::Power(parts) => is_bracketed(&parts[0]),
        _ => matches!(factor, Math::Parenthesized(_)),
    }
}

/// The style sheet draws the brackets: stretching them needs a font that a reader may lack.
fn matrix(rows: &[Vec<Math>]) -> String {
    let table_row = |entries: &Vec<Math>| {
        let skipped = entries.iter().all(|entry| *entry == Math::Ellipsis);
        let cell = |entry| element("mtd", &if skipped { upright("⋮") } else { node(entry) });
        element("mtr", &entries.iter().map(cell).collect::<String>())
    };
    let body: String = rows.iter().map(table_row).collect();
    format!("<mtable class=\"alg-matrix\">{body}</mtable>")
}

fn spelling(symbol: Infix) -> String {
    match symbol {
        Infix::Equal => infix("="),
        Infix::Over => leaf("mtext", "\u{a0}over\u{a0}"),
        Infix::Outer => infix("⊗"),
    }
}

fn infix(symbol: &str) -> String {
    format!("<mo lspace=\"0.25em\" rspace=\"0.25em\">{symbol}</mo>")
}

/// A bracket cannot grow with a formula that is cut into pieces, so it gets its size from `whole`.
fn bracket(symbol: &str, whole: &Math) -> String {
    let size = match whole {
        _ if whole.is_tall() => "2.8em",
        _ if whole.has_fraction() => "1.8em",
        _ => return format!("<mo stretchy=\"false\">{symbol}</mo>"),
    };
    format!(
        "<mo stretchy=\"true\" symmetric=\"true\" minsize=\"{size}\" maxsize=\"{size}\">{symbol}</mo>"
    )
}

fn upright(name: &str) -> String {
    leaf("mtext", name)
}

fn code(text: &str) -> String {
    format!("<mtext class=\"alg-literal\">{}</mtext>", escape_html(text))
}

fn leaf(tag: &str, text: &str) -> String {
    element(tag, &escape_html(text))
}

fn row(content: &str) -> String {
    element("mrow", content)
}

fn element(tag: &str, content: &str) -> String {
    format!("<{tag}>{content}</{tag}>")
}
