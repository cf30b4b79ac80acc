//! Finds the prose that is marked as a solution: an element with that class, or Pandoc's `:::`.

use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};

use super::extensions;
use crate::front::weave::chunk::{Flaw, line_after, line_before};
use crate::front::weave::student::MARK;

/// What opens and closes a division in Pandoc's Markdown.
const COLONS: &str = ":::";

/// The start or the end of an element or a division.
struct Boundary {
    /// The name of the tag, or [`COLONS`].
    name: String,
    range: Range<usize>,
    opens: bool,
    is_solution: bool,
}

/// Where the marked prose stands, with the footnotes that only it refers to.
pub fn marked_prose(document: &str) -> Result<Vec<Range<usize>>, Flaw> {
    let (mut boundaries, mut references, mut footnotes) = (Vec::new(), Vec::new(), Vec::new());
    let mut in_code = false;
    for (event, range) in Parser::new_ext(document, extensions()).into_offset_iter() {
        match event {
            Event::Start(Tag::CodeBlock(_)) => in_code = true,
            Event::End(TagEnd::CodeBlock) => in_code = false,
            Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                boundaries.extend(tags(document, range));
            }
            Event::Text(_) if !in_code => boundaries.extend(division(document, range.start)),
            Event::FootnoteReference(label) => references.push((label.to_lowercase(), range.start)),
            Event::Start(Tag::FootnoteDefinition(label)) => {
                let end = range.start + document[range.clone()].trim_end().len();
                footnotes.push((label.to_lowercase(), range.start..end));
            }
            _ => {}
        }
    }
    let mut solutions = paired(boundaries)?;
    for (label, footnote) in footnotes {
        let own = references.iter().filter(|(other, _)| *other == label);
        let mut are_inside = own.map(|(_, at)| solutions.iter().any(|range| range.contains(at)));
        if are_inside.next() == Some(true) && are_inside.all(|is_inside| is_inside) {
            solutions.push(footnote);
        }
    }
    Ok(solutions)
}

/// Each outermost solution, from its start to the end that matches it.
fn paired(boundaries: Vec<Boundary>) -> Result<Vec<Range<usize>>, Flaw> {
    let (mut boundaries, mut solutions) = (boundaries.into_iter(), Vec::new());
    while let Some(first) = boundaries.find(|boundary| boundary.is_solution) {
        let mut depth = 1;
        let last = boundaries.find(|next| {
            if next.name == first.name {
                depth += if next.opens { 1 } else { -1 };
            }
            depth == 0
        });
        let Some(last) = last else {
            let hint = match first.name.as_str() {
                COLONS => format!("end it with a line {COLONS}"),
                name => format!("end it with </{name}>"),
            };
            let message = "this solution is never closed";
            return Err(Flaw::new(first.range.start, message, &hint));
        };
        solutions.push(first.range.start..last.range.end);
    }
    Ok(solutions)
}

/// The line such as `::: {.solution}` or `:::`, if one starts here.
fn division(document: &str, start: usize) -> Option<Boundary> {
    if !document[start..].starts_with(COLONS) {
        return None;
    }
    let line = line_after(document, start);
    let attributes = line.trim_matches([':', ' ', '\t']);
    let mut words = attributes.split([' ', '\t', '{', '}']);
    let starts_line = line_before(document, start)
        .trim_matches([' ', '\t', '>'])
        .is_empty();
    starts_line.then(|| Boundary {
        name: COLONS.into(),
        range: start..start + line.len(),
        opens: !attributes.is_empty(),
        is_solution: words.any(|word| word.trim_start_matches('.').eq_ignore_ascii_case(MARK)),
    })
}

/// The tags in a stretch of HTML, outside its comments.
fn tags(document: &str, html: Range<usize>) -> Vec<Boundary> {
    let (mut tags, mut at) = (Vec::new(), html.start);
    while let Some(skipped) = document[at..html.end].find('<') {
        let start = at + skipped;
        let rest = &document[start..html.end];
        let text = rest[1..].strip_prefix('/').unwrap_or(&rest[1..]);
        let end = if rest.starts_with("<!--") {
            "-->"
        } else if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            ">"
        } else {
            "<"
        };
        let Some(length) = rest.find(end) else { break };
        at = start + length + end.len();
        if end == ">" {
            let tag = document[start..at].to_ascii_lowercase();
            let name = tag
                .split(['<', '/', '>', ' ', '\t', '\n'])
                .find(|name| !name.is_empty());
            let opens = !tag.starts_with("</");
            tags.push(Boundary {
                name: name.unwrap_or_default().into(),
                range: start..at,
                opens,
                is_solution: opens && classes(&tag).split_whitespace().any(|class| class == MARK),
            });
        }
    }
    tags
}

fn classes(tag: &str) -> &str {
    let mut rests = tag.split("class").skip(1);
    let value = rests.find_map(|rest| rest.trim_start().strip_prefix('='));
    let value = value.unwrap_or_default().trim_start();
    let mut pieces = match value.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.split(['"', '\'']),
        None => value.split([' ', '>']),
    };
    pieces.next().unwrap_or_default()
}
