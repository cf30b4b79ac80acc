//! How the names of variables, and the numbers among words, are typeset.

use crate::algebra::AnyField;

/// Greek letters that TeX has a command for, by the name of that command. `eps` is short for one.
#[rustfmt::skip]
const GREEK: [(&str, char); 36] = [
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("varepsilon", 'ε'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'),
    ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'),
    ("tau", 'τ'), ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'),
    ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'), ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'),
    ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'), ("Omega", 'Ω'),
    ("epsilon", 'ϵ'), ("eps", 'ε'),
];

/// The TeX command for a Greek letter, without its backslash.
pub fn greek_name(letter: char) -> Option<&'static str> {
    let found = GREEK.iter().find(|(_, own)| *own == letter);
    found.map(|(name, _)| *name)
}

/// The letter for the generator of an extension: α over a prime field, β over that, and so on.
pub fn generator_name(field: AnyField) -> String {
    let height = field.tower().count().saturating_sub(2);
    GREEK[height % GREEK.len()].1.into()
}

/// The stem and subscript of a variable: `x1`, `x_1` and `x[1]` all have the subscript 1.
/// A stem that spells a Greek letter becomes that letter.
pub fn stem_and_subscript(name: &str) -> (String, &str) {
    let indexed = name.strip_suffix(']').and_then(|name| name.split_once('['));
    let (stem, subscript) = indexed
        .or_else(|| {
            name.split_once('_')
                .filter(|(stem, rest)| stem.len().min(rest.len()) <= 2)
        })
        .unwrap_or_else(|| name.split_at(name.trim_end_matches(char::is_numeric).len()));
    if stem.is_empty() || subscript.is_empty() && stem != name {
        return (name.into(), "");
    }
    match GREEK.iter().find(|(own, _)| *own == stem) {
        Some((_, letter)) => (letter.to_string(), subscript),
        None => (stem.into(), subscript),
    }
}

/// A subscript that is only numbers, as it is set: `0,1` for that of `X[0, 1]`.
pub fn indices(subscript: &str) -> Option<String> {
    let indices = subscript.replace(", ", ",");
    let is_numeric = |byte: u8| byte.is_ascii_digit() || byte == b',';
    indices.bytes().all(is_numeric).then_some(indices)
}

/// Words in which each negative number has a minus sign, and not a hyphen. So has a sign by itself.
pub fn with_minus_signs(text: &str) -> String {
    if text.trim() == "-" {
        return text.replace('-', "−");
    }
    let mut pieces = text.split('-');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        // The exponent of `1e-9` is a number too.
        let before_exponent = out.strip_suffix('e').unwrap_or_default();
        let starts_number =
            !out.ends_with(char::is_alphanumeric) || before_exponent.ends_with(char::is_numeric);
        out.push(if starts_number && piece.starts_with(char::is_numeric) {
            '−'
        } else {
            '-'
        });
        out += piece;
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_signs_of_numbers_become_minus_signs() {
        assert_eq!(with_minus_signs("  -"), "  −");
        assert_eq!(
            with_minus_signs("-1.5, -2e-9, a degree-3 non-zero form, --limit"),
            "−1.5, −2e−9, a degree-3 non-zero form, --limit"
        );
    }
}
