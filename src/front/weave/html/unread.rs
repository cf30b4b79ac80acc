//! Formulas that Markdown takes for plain text, so that the typesetter never sees them.

use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use crate::front::weave::markdown::extensions;

/// Each line of prose that seems to hold a formula, from where that starts, and what is amiss.
/// The formulas that Markdown does see must be typeset already.
pub fn formulas(markdown: &str) -> Vec<(&str, &'static str)> {
    let (mut found, mut texts, mut in_code) = (Vec::new(), Vec::new(), false);
    for (event, range) in Parser::new_ext(markdown, extensions()).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Text(_) if !in_code => texts.push(range),
            Event::End(
                TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell,
            ) => {
                found.extend(formula_in(markdown, &std::mem::take(&mut texts)));
            }
            _ => {}
        }
    }
    found
}

/// The first formula among the stretches of text of one paragraph. Prices have dollars too, so
/// there must also be something that only TeX has.
fn formula_in<'a>(markdown: &'a str, texts: &[Range<usize>]) -> Option<(&'a str, &'static str)> {
    let offsets = || texts.iter().flat_map(Range::clone);
    let rest = |at: usize| markdown.get(at..).unwrap_or_default();
    let is_escaped = |at: usize| at > 0 && markdown.as_bytes()[at - 1] == b'\\';
    let is_tex = |at: usize| match rest(at).as_bytes() {
        [b'\\', first, second, ..] => first.is_ascii_alphabetic() && second.is_ascii_alphabetic(),
        [b'^', ..] | [b'_', b'{', ..] => true,
        _ => false,
    };
    let last = offsets().rfind(|&at| is_tex(at))?;
    offsets().take_while(|&at| at <= last).find_map(|at| {
        let (start, reason) = match rest(at).chars().next()? {
            '$' if !is_escaped(at) => (
                at,
                "its braces must balance, and it must stand between dollars with no space inside them",
            ),
            '(' | '[' if is_escaped(at) => (at - 1, "write it between $ and $, or $$ and $$"),
            _ if rest(at).starts_with(r"\begin{") => (at, "write it between $$ and $$"),
            _ => return None,
        };
        Some((rest(start).split(['\n', '<']).next()?, reason))
    })
}
