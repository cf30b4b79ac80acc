//! Finds the code in a LaTeX document, and the output stored with it.

use std::ops::Range;

use super::{BEGIN_OUTPUT, END_OUTPUT, VALUE};
use crate::front::weave::chunk::{BlockOptions, Chunk, Flaw, line_after, line_before};
use crate::front::weave::student::MARK;

const BEGIN: &str = r"\begin{alg}";
const END: &str = r"\end{alg}";
const INLINE: &str = r"\alginline{";
const DEFINITIONS: [&str; 5] = [
    r"\newenvironment",
    r"\renewenvironment",
    r"\newcommand",
    r"\renewcommand",
    r"\def\",
];
/// Environments whose content TeX does not read as commands.
const VERBATIM: [&str; 8] = [
    "verbatim",
    "verbatim*",
    "Verbatim",
    "lstlisting",
    "minted",
    "comment",
    "filecontents",
    "filecontents*",
];

/// A chunk, and where its output is or goes.
pub struct Found {
    pub chunk: Chunk,
    /// Where its command starts.
    pub start: usize,
    pub output: Range<usize>,
    /// The indentation of a block; an inline expression has none.
    pub indent: Option<String>,
}

/// What weave acts on in a document, in order.
pub struct Scanned {
    pub found: Vec<Found>,
    /// Each `\begin{solution}` and `\end{solution}`, also with longer names such as `solution*`.
    boundaries: Vec<Range<usize>>,
}

impl Scanned {
    /// The blocks and the environments that are marked as solutions.
    pub fn solutions(&self, document: &str) -> Result<Vec<Range<usize>>, Flaw> {
        let blocks = self
            .found
            .iter()
            .filter(|found| found.chunk.options.solution);
        let mut solutions = Vec::from_iter(blocks.map(|found| found.start..found.output.end));
        let mut open = Vec::new();
        for boundary in &self.boundaries {
            let before = line_before(document, boundary.start);
            if DEFINITIONS.iter().any(|command| before.contains(command)) {
                let hint =
                    "weave does not expand macros, so write the environment out at each solution";
                let message = "weave cannot find the solutions that this definition makes";
                return Err(Flaw::new(boundary.start, message, hint));
            } else if document[boundary.clone()].starts_with(r"\begin") {
                open.push(boundary.start);
            } else {
                solutions.extend(open.pop().map(|start| start..boundary.end));
            }
        }
        match open.pop() {
            Some(start) => Err(Flaw::new(
                start,
                "this solution is never closed",
                r"end it with \end{solution}",
            )),
            None => Ok(solutions),
        }
    }
}

pub fn scan(document: &str) -> Result<Scanned, Flaw> {
    let (mut found, mut boundaries, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(skipped) = document[at..].find(['\\', '%']) {
        at += skipped;
        let rest = &document[at..];
        let next = if rest.starts_with(BEGIN) {
            block(document, at)?
        } else if rest.starts_with(INLINE) {
            inline(document, at)?
        } else if rest.starts_with(BEGIN_OUTPUT) {
            let hint = "delete it: `alg weave` writes output directly under its block";
            return Err(Flaw::new(at, "this output follows no block of code", hint));
        } else if is_spaced(rest, r"\begin", "{alg}")
            || is_spaced(rest, r"\alginline", "{") && !document[..at].ends_with("command")
        {
            let hint = "remove it";
            return Err(Flaw::new(at, "alg takes no space before this brace", hint));
        } else if rest.starts_with(r"\end{document}") {
            break;
        } else if is_switch(document, at) {
            at += switched_off_length(rest);
            continue;
        } else {
            boundaries.extend(solution_boundary(rest).map(|length| at..at + length));
            at += inert_length(rest);
            continue;
        };
        at = next.output.end;
        found.push(next);
    }
    Ok(Scanned { found, boundaries })
}

/// The length of the `\begin` or `\end` of a solution, if `rest` starts with one.
fn solution_boundary(rest: &str) -> Option<usize> {
    let after = rest
        .strip_prefix(r"\begin")
        .or(rest.strip_prefix(r"\end"))?;
    let name = after.trim_start().strip_prefix('{')?.strip_prefix(MARK)?;
    Some(rest.len() - name.len() + line_after(name, 0).find('}')? + 1)
}

fn is_spaced(rest: &str, command: &str, argument: &str) -> bool {
    rest.strip_prefix(command)
        .is_some_and(|rest| rest.trim_start_matches([' ', '\t']).starts_with(argument))
}

/// Whether `\iffalse` starts a line here, and is not the value of a `\let` on the line above.
fn is_switch(document: &str, at: usize) -> bool {
    let above = || line_before(document, document[..at].trim_end().len());
    document[at..].starts_with(r"\iffalse")
        && line_before(document, at).trim().is_empty()
        && !above().contains(r"\let")
}

/// The length of `\iffalse` with what it hides: up to the first `\fi` or `\else`. After a nested
/// condition that is too early, which errs towards running code.
fn switched_off_length(rest: &str) -> usize {
    let is_at = |at: usize, command: &str| {
        let after = rest[at..].strip_prefix(command);
        after.is_some_and(|after| !after.starts_with(char::is_alphabetic))
    };
    let mut commands = rest.match_indices('\\').map(|(at, _)| at);
    let end = commands.find(|&at| is_at(at, r"\fi") || is_at(at, r"\else"));
    end.unwrap_or(r"\iffalse".len())
}

/// The length of the comment, verbatim text or command that `rest` starts with.
fn inert_length(rest: &str) -> usize {
    let through = |from: usize, end: &str| {
        rest[from..]
            .find(end)
            .map_or(rest.len(), |index| from + index + end.len())
    };
    if rest.starts_with('%') {
        return through(0, "\n");
    }
    let environment = rest
        .strip_prefix(r"\begin{")
        .and_then(|rest| rest.split_once('}'));
    if let Some((name, _)) = environment.filter(|(name, _)| VERBATIM.contains(name)) {
        return through(0, &format!(r"\end{{{name}}}"));
    }
    // In an address, `%` starts no comment.
    if rest.starts_with(r"\url{") || rest.starts_with(r"\href{") {
        return through(0, "}").min(through(0, "\n"));
    }
    for command in [r"\verb*", r"\verb", r"\lstinline"] {
        let delimiter = rest
            .strip_prefix(command)
            .and_then(|rest| rest.chars().next());
        if let Some(delimiter) = delimiter.filter(|c| !c.is_alphabetic()) {
            let start = command.len() + delimiter.len_utf8();
            let closing = if delimiter == '{' { '}' } else { delimiter };
            return through(start, &closing.to_string()).min(through(start, "\n"));
        }
    }
    rest.chars().take(2).map(char::len_utf8).sum()
}

fn block(document: &str, begin: usize) -> Result<Found, Flaw> {
    let (mut start, mut options) = (begin + BEGIN.len(), BlockOptions::default());
    let bracketed = line_after(document, start).strip_prefix('[');
    if let Some((words, _)) = bracketed.and_then(|rest| rest.split_once(']')) {
        options = BlockOptions::parse(words, start)?;
        start += words.len() + 2;
    }
    let end = block_end(document, begin, start)?;
    let after = end + line_after(document, end).len();
    let mut output = after..after;
    let following = document[after..].trim_start();
    if following.starts_with(BEGIN_OUTPUT) {
        let stored = document.len() - following.len();
        let length = following
            .find(END_OUTPUT)
            .filter(|&length| !following[..length].contains(BEGIN));
        let unclosed = || {
            Flaw::new(
                stored,
                "this output is never closed",
                r"end it with \end{algoutput}",
            )
        };
        output.end = stored + length.ok_or_else(unclosed)? + END_OUTPUT.len();
    }
    let indent = line_before(document, begin)
        .chars()
        .take_while(|c| c.is_whitespace());
    let chunk = Chunk {
        code: document[start..end].into(),
        start,
        options,
        is_inline: false,
    };
    Ok(Found {
        chunk,
        start: begin,
        output,
        indent: Some(indent.collect()),
    })
}

/// As in `alg.sty`, a block ends at the first `\end{alg}` that ends a line. One in a string does not.
fn block_end(document: &str, begin: usize, start: usize) -> Result<usize, Flaw> {
    for (index, _) in document[start..].match_indices(END) {
        let end = start + index;
        if line_after(document, end).trim_end_matches(' ') == END {
            return Ok(end);
        }
        if line_before(document, end).trim().is_empty() {
            return Err(Flaw::new(
                end,
                r"\end{alg} must end its line",
                "move what follows it to the next line",
            ));
        }
    }
    Err(Flaw::new(
        begin,
        "this block is never closed",
        r"end it with \end{alg}, last on its line",
    ))
}

fn inline(document: &str, command: usize) -> Result<Found, Flaw> {
    let start = command + INLINE.len();
    let end = closing_brace(document, start, false)?;
    if document[start..end]
        .trim_start()
        .chars()
        .next()
        .is_none_or(|first| first == '#')
    {
        let hint = "weave does not expand macros, so write each expression out";
        return Err(Flaw::new(command, "there is no expression here", hint));
    }
    let mut output = end + 1..end + 1;
    if document[output.end..].starts_with(VALUE) {
        output.end = closing_brace(document, output.end + VALUE.len(), true)? + 1;
    }
    let chunk = Chunk::inline(&document[start..end], start);
    Ok(Found {
        chunk,
        start: command,
        output,
        indent: None,
    })
}

/// The brace that closes the one before `start`, within its paragraph.
fn closing_brace(document: &str, start: usize, escapes: bool) -> Result<usize, Flaw> {
    let (mut characters, mut depth) = (document[start..].char_indices(), 0);
    while let Some((index, character)) = characters.next() {
        match character {
            '\\' if escapes => _ = characters.next(),
            '\n' if document[start + index..].starts_with("\n\n") => break,
            '{' => depth += 1,
            '}' if depth == 0 => return Ok(start + index),
            '}' => depth -= 1,
            _ => {}
        }
    }
    let hint = "the braces of an inline expression must balance, in its strings too";
    Err(Flaw::new(start - 1, "this brace is never closed", hint))
}
