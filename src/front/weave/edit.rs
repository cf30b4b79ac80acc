//! Changes to a document that leave all its other bytes alone.

use std::ops::Range;

/// New text for a range of the document. Edits come in order and do not overlap.
#[derive(Debug)]
pub struct Edit {
    pub range: Range<usize>,
    pub text: String,
}

/// The edited document. `line_ends` spells each `\n` of it as the file did; a new line ends
/// like the one that it grew from.
pub fn apply(document: &str, edits: &[Edit], line_ends: &[&str]) -> String {
    let line_end = |line: usize| *line_ends.get(line).or(line_ends.last()).unwrap_or(&"\n");
    let (mut out, mut copied, mut line) = (String::new(), 0, 0);
    let finish = Edit {
        range: document.len()..document.len(),
        text: String::new(),
    };
    for edit in changes(document, edits).chain([&finish]) {
        for (index, kept) in document[copied..edit.range.start].split('\n').enumerate() {
            if index > 0 {
                out.push_str(line_end(line));
                line += 1;
            }
            out.push_str(kept);
        }
        out.push_str(&edit.text.replace('\n', line_end(line)));
        line += document[edit.range.clone()].matches('\n').count();
        copied = edit.range.end;
    }
    out
}

/// Puts edits in the order of the document. An insertion comes before a change at its place.
pub fn sorted(mut edits: Vec<Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits
}

/// The edits that make a difference.
pub fn changes<'a>(document: &'a str, edits: &'a [Edit]) -> impl Iterator<Item = &'a Edit> {
    edits
        .iter()
        .filter(|edit| document[edit.range.clone()] != edit.text)
}
