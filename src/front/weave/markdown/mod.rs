//! Markdown: output goes in a fence under its block, and a value in a span that keeps its code.

mod options;
mod scan;
mod solutions;

pub use options::without_options;
use pulldown_cmark::Options;
pub use scan::{Block, Found, Place};

use super::chunk::line_after;
use super::edit::{self, Edit};
use super::runner::Runner;
use crate::control::Result;
use crate::front::diagnostics::printable;
use crate::render::{Document, escape_html};

const OUTPUT_LANGUAGE: &str = "alg-output";
/// Hidden code must stay in the file for the next run. Sites that drop `hidden` fold it instead.
const OPEN_HIDDEN: &str = "<details hidden><summary>Code</summary>";
const CLOSE_HIDDEN: &str = "</details>";
const INLINE_OPEN: &str = "<span data-alg=\"";
const INLINE_CLOSE: &str = "</span>";
/// What would end an attribute, or the table cell or paragraph around it.
const ATTRIBUTE_ESCAPES: [(&str, &str); 6] = [
    ("&", "&amp;"),
    ("\"", "&quot;"),
    ("|", "&#124;"),
    ("`", "&#96;"),
    ("$", "&#36;"),
    ("\n", "&#10;"),
];

/// The dialect that GitHub and mdBook share.
pub fn extensions() -> Options {
    Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
}

/// The keys that a document has for site generators, if it starts with some, and its text.
pub fn split_front_matter(document: &str) -> (&str, &str) {
    let matter = (document.strip_prefix("---\n")).and_then(|rest| rest.split_once("\n---\n"));
    let is_keyed = |(keys, _): &(&str, &str)| line_after(keys, 0).contains(':');
    matter.filter(is_keyed).unwrap_or(("", document))
}

/// The chunks that are to be run, and the edits that leave out solutions if that is asked for.
pub fn chunks(runner: &mut Runner) -> Result<(Vec<Found>, Vec<Edit>)> {
    let document = runner.document();
    let mut found = scan::scan(document).map_err(|flaw| runner.reject(flaw))?;
    if runner.is_for_student() {
        let mut marked = solutions::marked_prose(document).map_err(|flaw| runner.reject(flaw))?;
        marked.extend(found.iter().filter_map(|found| match &found.place {
            Place::Block(block) if found.chunk.options.solution => Some(block.whole.clone()),
            _ => None,
        }));
        runner.leave_out(marked);
        found.retain(|found| !runner.cuts().contains(found.chunk.start));
    }
    Ok((found, runner.cuts().edits(document, true)))
}

/// Runs the document, and says how to bring its stored output up to date.
pub fn weave(runner: &mut Runner) -> Result<Vec<Edit>> {
    let (document, (found, mut edits)) = (runner.document(), chunks(runner)?);
    for Found { chunk, place } in found {
        let shown = runner.run(&chunk)?.parts;
        match place {
            Place::Inline(range) => {
                let values: Vec<String> = shown.iter().map(Document::inline_plain).collect();
                let (code, value) = (
                    to_attribute(&chunk.code),
                    escape_html(&storable(&values.join(" "))),
                );
                let text = format!("{INLINE_OPEN}{code}\">{value}{INLINE_CLOSE}");
                edits.push(Edit { range, text });
            }
            Place::Block(block) => {
                let output: String = shown
                    .iter()
                    .map(|part| storable(&part.plain()) + "\n")
                    .collect();
                let output = Some(output).filter(|output| !output.is_empty());
                if output != block.stored || chunk.options.hide_code != block.wrapped {
                    edits.extend(around(document, &block, chunk.options.hide_code, output));
                }
            }
        }
    }
    Ok(edit::sorted(edits))
}

/// Text without control characters, which would not be read back as they were written.
fn storable(text: &str) -> String {
    printable(&text.replace("\r\n", "\n"))
}

/// What goes before and after a block's own fence.
fn around(document: &str, block: &Block, hidden: bool, output: Option<String>) -> [Edit; 2] {
    let (mut before, mut after) = (String::new(), Vec::new());
    if hidden {
        before = OPEN_HIDDEN.to_owned() + &block.lines([""]) + "\n" + &block.prefix;
        after.extend([String::new(), CLOSE_HIDDEN.to_owned()]);
    }
    if let Some(output) = output {
        let backticks = output.split(|c| c != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(3.max(backticks + 1));
        // A blank line would spread out a tight list.
        if hidden || !block.in_list {
            after.push(String::new());
        }
        after.push(format!("{fence}{OUTPUT_LANGUAGE}"));
        after.extend(output.lines().map(str::to_owned));
        after.push(fence);
    } else if hidden && block.touches_next_line(document) {
        after.push(String::new());
    }
    [
        Edit {
            range: block.whole.start..block.fence.start,
            text: before,
        },
        Edit {
            range: block.fence.end..block.whole.end,
            text: block.lines(after.iter().map(String::as_str)),
        },
    ]
}

impl Block {
    /// New lines in the block's lists and quotes, each after a line end.
    pub fn lines<'a>(&self, lines: impl IntoIterator<Item = &'a str>) -> String {
        let line = |line| match line {
            "" => format!("\n{}", self.prefix.trim_end()),
            _ => format!("\n{}{line}", self.prefix),
        };
        lines.into_iter().map(line).collect()
    }

    /// Whether HTML in the block's place would swallow the next line, for want of a blank one.
    pub fn touches_next_line(&self, document: &str) -> bool {
        let next = line_after(document, document.len().min(self.whole.end + 1));
        !next.trim_matches([' ', '\t', '>']).is_empty()
    }
}

fn to_attribute(code: &str) -> String {
    let escapes = ATTRIBUTE_ESCAPES.iter();
    escapes.fold(code.into(), |text, (plain, escaped)| {
        text.replace(plain, escaped)
    })
}

fn from_attribute(attribute: &str) -> String {
    let escapes = ATTRIBUTE_ESCAPES.iter().rev();
    escapes.fold(attribute.into(), |text, (plain, escaped)| {
        text.replace(escaped, plain)
    })
}
