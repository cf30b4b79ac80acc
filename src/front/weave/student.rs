//! A student's copy of a document: the solutions are cut out, and their code is never run.

use std::ops::Range;

use super::chunk::{line_after, line_before};
use super::edit::Edit;

/// The word that marks a block, an element or an environment as a solution.
pub const MARK: &str = "solution";

/// The parts of a document that are left out, in order and apart from each other.
#[derive(Default)]
pub struct Cuts(Vec<Range<usize>>);

impl Cuts {
    /// Solutions may nest, and those with only blank lines between them become one.
    pub fn new(document: &str, mut solutions: Vec<Range<usize>>) -> Self {
        solutions.sort_by_key(|solution| solution.start);
        let mut cuts: Vec<Range<usize>> = Vec::new();
        for next in solutions {
            match cuts.last_mut() {
                Some(last) if is_blank(document.get(last.end..next.start).unwrap_or_default()) => {
                    last.end = last.end.max(next.end);
                }
                _ => cuts.push(next),
            }
        }
        Cuts(cuts)
    }

    pub fn contains(&self, offset: usize) -> bool {
        let next = self.0.partition_point(|cut| cut.end <= offset);
        self.0.get(next).is_some_and(|cut| cut.start <= offset)
    }

    pub fn any_before(&self, offset: usize) -> bool {
        self.0.first().is_some_and(|cut| cut.start < offset)
    }

    /// The edits that take the solutions out. If a solution `ends_paragraphs`, as in Markdown, the
    /// lines around it are kept apart.
    pub fn edits(&self, document: &str, ends_paragraphs: bool) -> Vec<Edit> {
        let removal = |cut: &Range<usize>| removal(document, cut, ends_paragraphs);
        self.0.iter().map(removal).collect()
    }

    /// The offsets of lines that stay although they look like the start of a solution, as they do
    /// in a comment or under too deep an indentation.
    pub fn lookalikes<'a>(&'a self, document: &'a str) -> impl Iterator<Item = usize> + 'a {
        const OPENERS: [&str; 8] = [
            "```", "~~~", ":::", "#|", "!!!", "<summary", "class=", r"\begin{",
        ];
        let lines = document.split_inclusive('\n').scan(0, |start, line| {
            Some((std::mem::replace(start, *start + line.len()), line))
        });
        lines.filter_map(|(start, line)| {
            let line = line.to_ascii_lowercase();
            let opener = OPENERS.iter().filter_map(|mark| line.find(mark)).min()?;
            let mark = start + opener + line[opener..].find(MARK)?;
            (!self.contains(mark)).then_some(start)
        })
    }
}

/// A solution on lines of its own goes with these lines, and leaves no second blank line behind.
fn removal(document: &str, cut: &Range<usize>, ends_paragraphs: bool) -> Edit {
    let (before, after) = (
        line_before(document, cut.start),
        line_after(document, cut.end),
    );
    let (mut range, mut text) = (cut.clone(), String::new());
    if is_blank(before) && after.trim().is_empty() {
        range = cut.start - before.len()..document.len().min(cut.end + after.len() + 1);
        let above = (range.start.checked_sub(1)).map(|end| line_before(document, end));
        match (above, is_blank(line_after(document, range.end))) {
            (Some(above), true) if is_blank(above) => range.start -= above.len() + 1,
            (Some(above), false) if !is_blank(above) && ends_paragraphs => {
                text = format!("{}\n", before.trim_end());
            }
            _ => {}
        }
    }
    Edit { range, text }
}

/// Whether text holds only space and the marks of quotations.
fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || c == '>')
}
