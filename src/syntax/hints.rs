//! Guesses what was meant, from the habits of mathematics and of other languages.

use super::lexer::{Token, TokenKind};
use super::mistakes::Site;
use super::{Rule, SyntaxError};

pub const COMPARE: &str = "`=` assigns; to compare, write `==`";
const FUNCTION: &str = "a function is written `fn name(x) { ... }`, or `fn(x) { ... }` as a value";
const BLACK_BOX: &str = "a black box is written `blackbox(x, u[3]) degree 2 { ... }`";
const CONDITIONAL: &str = "a choice is written `if condition { a } else { b }`";
const BRACES: &str = "the body goes in braces: `{ ... }`";
const WHERE: &str = "each name needs its own `where`: `a + b where a = 1 where b = 2`";
const OPEN_RANGE: &str = "a range needs both ends, except as an index: `xs[1..]`";
const RECORD: &str = "a record is written `{name: value}`, and a list `[a, b]`";

pub fn continuing(operator: &str) -> String {
    format!("to continue the line above, end that line with `{operator}`")
}

/// Explains a string, number or name that is miswritten in itself.
pub fn malformed(site: &Site) -> Option<SyntaxError> {
    let found = site.found;
    if found.kind == TokenKind::UnclosedText {
        return Some(
            SyntaxError::new("this string is never closed", found.range())
                .with_hint(r#"end it with `"` on the same line; `\n` stands for a new line"#),
        );
    }
    foreign_matrix(site)
        .or_else(|| bad_decimal(site))
        .or_else(|| bad_number(site))
        .or_else(|| reserved(site))
}

/// A matrix as LaTeX or Mathematica writes it.
fn foreign_matrix(site: &Site) -> Option<SyntaxError> {
    let found = site.found;
    let has_environment = |text: &str| {
        text.trim_start_matches(['$', '\\', '[', ' ', '\n'])
            .starts_with("begin")
    };
    let is_latex = match found.text {
        "\\" | "$" => has_environment(site.after) || site.after.starts_with("left"),
        "&" => site.after.contains(r"\\"),
        _ => false,
    };
    let opens_rows = site.rule == Rule::expected_entry
        && found.text == "{"
        && site.previous.is_some_and(|previous| previous.text == "{");
    let (message, hint) = if is_latex {
        (
            "this is LaTeX, which alg does not read",
            r"a matrix is written `[1, 2; 3, 4]`: put `,` for each `&`, and `;` for each `\\`",
        )
    } else if opens_rows {
        (
            "braces do not make a matrix",
            "write `[1, 2; 3, 4]`, or put square brackets for the braces: `matrix([[1, 2], [3, 4]])`",
        )
    } else {
        return None;
    };
    Some(SyntaxError::new(message, found.range()).with_hint(hint))
}

fn bad_decimal(site: &Site) -> Option<SyntaxError> {
    let found = site.found;
    let digits = leading_digits(site.after);
    let (place, mended) = match site.before[..] {
        [.., whole, point]
            if whole.kind == TokenKind::Number
                && point.text == "."
                && !whole.text.contains('.') =>
        {
            (whole.start..point.range().end, format!("{}.0", whole.text))
        }
        _ if found.text == "." && !digits.is_empty() => (
            found.start..found.range().end + digits.len(),
            format!("0.{digits}"),
        ),
        _ => return None,
    };
    Some(
        SyntaxError::new("a decimal needs digits on both sides of its point", place)
            .with_hint(format!("write `{mended}`")),
    )
}

/// A number that runs into a name: `2x`, `1e9`, `1_000` or `0xff`.
fn bad_number(site: &Site) -> Option<SyntaxError> {
    let found = site.found;
    let number = site.previous.filter(|previous| {
        previous.kind == TokenKind::Number
            && found.kind == TokenKind::Name
            && previous.range().end == found.start
    })?;
    let place = number.start..found.range().end;
    let (message, hint) = if let Some(exponent) = exponent(found.text, site.after) {
        let factor = if number.text == "1" {
            String::new()
        } else {
            format!("{}*", number.text)
        };
        (
            "numbers have no `e` notation",
            format!("write `{factor}10^{exponent}`"),
        )
    } else if found.text.starts_with('_') {
        (
            "numbers have no `_` in them",
            format!("write `{}{}`", number.text, found.text.replace('_', "")),
        )
    } else if number.text == "0" && found.text.len() > 1 && found.text.starts_with(['x', 'b', 'o'])
    {
        (
            "numbers are written in base ten",
            "`element(F, n)` reads n in the base of a field's characteristic".to_owned(),
        )
    } else {
        // In `x²y` the first factor is more than the raised digits.
        let base = match site.before[..] {
            [.., base, _] if !number.text.is_ascii() && base.kind == TokenKind::Name => base.text,
            _ => "",
        };
        (
            "a product needs `*`",
            format!("write `{base}{}*{}`", number.text, found.text),
        )
    };
    Some(SyntaxError::new(message, place).with_hint(hint))
}

/// The exponent in `e9`, or in `e` followed by `-9`.
fn exponent(word: &str, after: &str) -> Option<String> {
    let (sign, rest) = match word.strip_prefix(['e', 'E'])? {
        "" if after.starts_with('-') => ("-", &after[1..]),
        "" => ("", after.strip_prefix('+')?),
        rest => ("", rest),
    };
    let digits = leading_digits(rest);
    (!digits.is_empty()).then(|| format!("{sign}{digits}"))
}

fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

/// A keyword where a name should be.
fn reserved(site: &Site) -> Option<SyntaxError> {
    let is_keyword = |token: &Token| {
        matches!(token.kind, TokenKind::Keyword | TokenKind::Constant) && token.text != "?"
    };
    let after = site.after.trim_start();
    let wants_name = site.rule == Rule::expected_parameter
        || site.rule == Rule::expected_name && site.found.text != "in";
    let is_assigned = after.starts_with('=') && !after.starts_with("==");
    let word = match site.before[..] {
        [word] if site.found.text == "=" => word,
        _ if (wants_name || is_assigned) && !site.follows_value() => site.found,
        _ => return None,
    };
    is_keyword(&word).then(|| {
        SyntaxError::new(
            format!("`{}` is a keyword, so it cannot be a name", word.text),
            word.range(),
        )
        .with_hint("choose another name")
    })
}

/// The likeliest cure for a token that does not fit.
pub fn suggest(site: &Site) -> Option<String> {
    let found = site.found;
    let starts_line = site.rule == Rule::expected_statement_end && site.before.is_empty();
    let is_operator =
        found.kind == TokenKind::Operator || matches!(found.text, "and" | "or" | "over");
    let hint = for_foreign_word(site).or_else(|| for_token(site, starts_line));
    if hint.is_none() && starts_line && is_operator && site.previous.is_some() {
        return Some(continuing(found.text));
    }
    hint.or_else(|| for_construct(site))
        .map(str::to_owned)
        .or_else(|| for_neighbours(site))
}

/// A keyword of another language, which reads as a name here.
fn for_foreign_word(site: &Site) -> Option<&'static str> {
    let previous = site
        .before
        .last()
        .filter(|_| site.found.kind != TokenKind::Operator);
    let first = site
        .before
        .first()
        .filter(|_| matches!(site.found.text, "{" | ":"));
    [previous, first, Some(&site.found)]
        .into_iter()
        .flatten()
        .find_map(|word| {
            Some(match word.text {
                "elif" | "elseif" | "elsif" => "write `else if`",
                "def" | "function" | "func" | "fun" | "lambda" => FUNCTION,
                "let" | "const" | "local" => "a name needs no declaration: write `x = 1`",
                "var" => {
                    "declare polynomial variables with `vars x, y`; other names need only `x = 1`"
                }
                "from" | "use" | "using" | "include" => "bring in a module with `import tensors`",
                "then" | "do" | "begin" => BRACES,
                "mod" => {
                    "write `a % n` for a remainder, `powmod(a, e, n)` for a power, or `a over GF(p)` to compute modulo a prime"
                }
                "where" if *word == site.found && site.follows_value() => WHERE,
                "is" => "to compare, write `==`",
                "print" if previous == Some(word) => "a call needs parentheses: `print(...)`",
                "help" if previous == Some(word) => "a call needs parentheses: `help(...)`",
                _ => return None,
            })
        })
}

fn for_token(site: &Site, starts_line: bool) -> Option<&'static str> {
    let previous = site.previous.map_or("", |previous| previous.text);
    let in_brackets = site.rule == Rule::expected_bracket;
    let ends_statement = site.rule == Rule::expected_statement_end;
    let has = |text| site.before.iter().any(|token| token.text == text);
    Some(match site.found.text {
        "=" if matches!(site.rule, Rule::expected_in | Rule::expected_colon) => return None,
        "=" if previous == ")" && has("fn") => FUNCTION,
        "=" if ends_statement && has("=") && !has("assert") => {
            "assign one name at a time; to compare, write `==`"
        }
        "=" | "===" if site.follows_value() => COMPARE,
        ":=" => "to assign, write `=`",
        "=<" => "write `<=`",
        "=>" => "write `>=` to compare, or `fn(x) { ... }` for a function",
        ">" if previous == "-" => FUNCTION,
        ">" if previous == "<" => "write `!=`",
        "~" if site.after.starts_with('=') => "write `!=`",
        "&&" | "&" | "∧" => "write `and`",
        "||" | "∨" => "write `or`",
        "|" if !site.follows_value() => "write `abs(x)`, `det(A)` or `len(xs)`",
        "|" if !in_brackets => "write `or`; `|` only separates the slices of a tensor",
        "!" if site.follows_value() => "write `factorial(n)`, or `!=` for \"not equal\"",
        "!" | "¬" | "~" => "write `not`",
        "'" | "’" | "′" | "ᵀ" if site.follows_value() => {
            "write `transpose(A)`, or `derivative(f, x)`"
        }
        "'" | "‘" | "’" | "`" => "strings go in double quotes: \"...\"",
        "[" if has("vars") || has("ncvars") => {
            "a matrix of variables is declared as `vars X[2, 3]`"
        }
        "@" => "`*` multiplies matrices",
        "⊕" => "write `direct_sum(S, T)`",
        "⊗" => "write `kron(A, B)` or `outer(u, v)`",
        "∈" => "write `in`",
        "\\" => {
            "a line continues by itself if it ends in an operator or inside brackets; `solve(A, b)` solves a system"
        }
        "//" | "/" | "%" if starts_line => "a comment starts with `#`",
        "..." | "…" => "a range is written `a..b`, and leaves out `b`",
        "?" if site.follows_value() => CONDITIONAL,
        "if" | "else" if site.follows_value() => CONDITIONAL,
        "else" => "`else` must follow the `}` of an `if`; in the REPL, on the same line",
        "for" if site.follows_value() => {
            "a comprehension goes in square brackets: `[f(x) for x in xs]`"
        }
        ":" if site.rule == Rule::expected_block
            && !site.after.starts_with(char::is_alphanumeric) =>
        {
            BRACES
        }
        ":" if ends_statement && site.before.len() == 1 && site.opener.is_some() => {
            "these braces hold statements; a record inside needs its own: `{ {name: value} }`"
        }
        ":" if starts_line => "commands such as `:quit` work only at the REPL's prompt",
        ":" if site.opener.is_some_and(|opener| opener.text == "[") => {
            "a range is written `a..b`, and leaves out `b`; as an index it may be `a..`, `..b` or `..`"
        }
        ":" => "a range is written `a..b`, and leaves out `b`",
        ".." => OPEN_RANGE,
        ")" if previous == ".." => OPEN_RANGE,
        "," if has("where") => WHERE,
        "," if site.rule == Rule::expected_group_end && has("assert") => {
            "`assert` takes no parentheses: `assert condition, \"message\"`"
        }
        "," if site.rule == Rule::expected_in => {
            "to name the parts of each item, write `for [a, b] in pairs`"
        }
        "," if has("import") => "import each module on its own line",
        "," if ends_statement || site.rule == Rule::expected_group_end => {
            "several values go in a list: `[a, b]`, also on the left of `=`"
        }
        _ => return None,
    })
}

fn for_construct(site: &Site) -> Option<&'static str> {
    let in_black_box = site.before.iter().any(|token| token.text == "blackbox");
    Some(match site.rule {
        Rule::expected_degree => BLACK_BOX,
        Rule::expected_parameters | Rule::expected_parameter if in_black_box => BLACK_BOX,
        Rule::expected_parameters | Rule::expected_parameter => FUNCTION,
        Rule::expected_block => BRACES,
        Rule::expected_colon | Rule::expected_entry => RECORD,
        Rule::expected_in => "a loop is written `for i in 0..n { ... }`",
        Rule::expected_name if site.previous?.text == "for" => {
            "a loop is written `for i in 0..n { ... }`"
        }
        Rule::expected_module => "write `import tensors` or `import \"notes.alg\"`",
        Rule::expected_field if site.found.kind == TokenKind::Number => {
            "take an item of a list with `xs[0]`"
        }
        _ if site.found.kind == TokenKind::Unknown => {
            "this character can stand only in a string or a comment"
        }
        Rule::expected_value if site.previous?.kind == TokenKind::Operator => {
            "an operator needs a value after it"
        }
        _ => return None,
    })
}

/// Two values with nothing between them.
fn for_neighbours(site: &Site) -> Option<String> {
    use TokenKind::{Constant, Keyword, Name, Number, Text};
    if !site.follows_value()
        || !matches!(site.found.kind, Name | Number | Text | Constant | Keyword)
    {
        return None;
    }
    let declares = site
        .before
        .first()
        .is_some_and(|first| matches!(first.text, "vars" | "ncvars"));
    let hint = match site.rule {
        Rule::expected_bracket if site.before.is_empty() => {
            "a new line does not end a row: put `;` or `,` before it"
        }
        Rule::expected_bracket => "put `,` between entries, as in `[1, 2; 3, 4]`",
        Rule::expected_parenthesis => "put `,` between arguments, or `*` between factors",
        _ if declares => "put `,` between the variables",
        _ if site.found.kind == Keyword || site.previous?.text == "}" => {
            "put `;` or a new line between statements"
        }
        _ if site.found.kind == Text || site.previous?.kind == Text => "join strings with `+`",
        _ if site.previous?.text == "?" => "`help(det)` explains a function",
        _ if site.previous?.text == "alg" => "`alg` is a command of the shell, not of the language",
        _ if site.previous?.kind == Number && site.found.kind == Number => {
            "write a number without spaces, or put an operator between two"
        }
        _ => "a product needs `*`, as in `2*x*y`",
    };
    Some(hint.to_owned())
}
