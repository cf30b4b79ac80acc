//! Markdown whose code and output have become HTML, for a page of its own or for mdBook.

mod address;
mod formulas;
mod highlight;
mod live;
mod macros;
mod page;
mod sandbox;
mod tokens;
mod unread;

use std::ops::Range;

pub use formulas::typeset_formulas;
pub use live::{Live, site_address};
pub use page::Page;

use super::chunk::{BlockOptions, Chunk, Failure, Flaw};
use super::edit::{self, Edit};
use super::markdown::{Block, Found, Place, chunks, without_options};
use super::runner::{Runner, Shown};
use crate::control::Result;
use crate::render::{self, Document};

/// What stands in a formula for a value that could not be had.
const FAILED: &str = r"{\text{error}}";

/// The rules for code, output and formulas.
pub fn style_element() -> String {
    format!(
        "<style>\n{}{}</style>",
        render::STYLE_SHEET,
        include_str!("code.css")
    )
}

/// Runs a Markdown document, and puts HTML in the place of its code. If that `is_live`, it also
/// holds the source, hidden or not.
pub fn weave(runner: &mut Runner, is_live: bool) -> Result<String> {
    let (document, (found, mut edits)) = (runner.document(), chunks(runner)?);
    let mut formulas = formulas::places(document);
    formulas.retain(|formula| !runner.cuts().contains(formula.start));
    let formula_around = |place: &Range<usize>| {
        let next = formulas.partition_point(|formula| formula.end <= place.start);
        (formulas.get(next)).filter(|formula| formula.contains(&place.start))
    };
    for Found { chunk, place } in found {
        let shown = runner.run(&chunk)?;
        let range = match place {
            Place::Inline(range) => range,
            Place::Block(block) => {
                let mut text = block_html(&chunk, &block, &shown, is_live);
                if block.touches_next_line(document) {
                    text += &block.lines([""]);
                }
                let range = block.whole;
                edits.push(Edit { range, text });
                continue;
            }
        };
        let source = is_live.then(|| match shown.has_failed {
            true => live::block_attributes(&chunk.code, as_run(&chunk, &shown)),
            false => live::source_attribute(&chunk.code),
        });
        let text = if let Some(formula) = formula_around(&range) {
            edits.extend(source.map(|source| Edit {
                range: formula.start..formula.start,
                text: format!("<span class=\"alg-inline\" hidden{source}></span>"),
            }));
            match in_formula(&shown, range.start) {
                Ok(text) => text,
                Err(flaw) => runner
                    .go_on_after(runner.reject(flaw))
                    .map(|()| FAILED.into())?,
            }
        } else {
            let values: Vec<String> = shown.parts.iter().map(Document::inline_html).collect();
            let (source, values) = (source.unwrap_or_default(), values.join(" "));
            let failed = failure_class(&shown);
            format!("<span class=\"alg-inline{failed}\"{source}>{values}</span>")
        };
        edits.push(Edit { range, text });
    }
    Ok(edit::apply(document, &edit::sorted(edits), &[]))
}

/// The options with which a live page repeats this run: it too must go on after an error.
fn as_run(chunk: &Chunk, shown: &Shown) -> BlockOptions {
    let mut options = chunk.options;
    if shown.has_failed {
        options.failure = Failure::Allowed;
    }
    options
}

fn failure_class(shown: &Shown) -> &'static str {
    if shown.has_failed { " alg-failed" } else { "" }
}

/// An inline value as a part of the author's formula.
fn in_formula(shown: &Shown, offset: usize) -> std::result::Result<String, Flaw> {
    if shown.has_failed {
        return Ok(FAILED.into());
    }
    let values: Vec<String> = shown.parts.iter().map(Document::inline_latex).collect();
    let text = format!("{{{}}}", values.join(r"\ "));
    // Markdown would act on these before the formula is read.
    if text.contains(['<', '$', '`', '\n']) {
        let message = "this value cannot stand in a formula";
        return Err(Flaw::new(offset, message, "put it beside the formula"));
    }
    Ok(text.replace('|', r"\vert "))
}

fn block_html(chunk: &Chunk, block: &Block, shown: &Shown, is_live: bool) -> String {
    let code = if block.is_example {
        chunk.code.trim_end()
    } else {
        without_options(&chunk.code).trim_end()
    };
    let mut html = String::from("<div class=\"alg-block\"");
    if is_live {
        html += &live::block_attributes(code, as_run(chunk, shown));
    }
    html += ">";
    if !chunk.options.hide_code {
        let code = highlight::highlight(code);
        html += &format!("<pre class=\"alg-code\">{code}</pre>");
    }
    if !shown.parts.is_empty() {
        let failed = failure_class(shown);
        let output: String = shown.parts.iter().map(Document::html).collect();
        html += &format!("<div class=\"alg-output{failed}\">{output}</div>");
    }
    html + "</div>"
}
