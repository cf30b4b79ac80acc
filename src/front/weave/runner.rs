//! Runs the chunks of one document in one scope, and gathers what each shows.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::chunk::{Chunk, Failure, Flaw, line_after, line_before};
use super::student::Cuts;
use crate::builtins;
use crate::control::{Error, ErrorKind, Location, Result, Source, ensure, interrupt};
use crate::eval::{Options, Output, Session, Value};
use crate::front::console::{self, Console};
use crate::render::{self, Document};

/// A block that shows more than this is a runaway loop, not a part of someone's notes.
const MOST_OUTPUT_BYTES: usize = 4 << 20;

/// How values become documents: [`render::document`] for text, [`render::typeset`] for pages.
pub type Show = fn(&Value) -> Document;

/// What the command line asks of a run.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// Solutions are left out.
    pub student: bool,
    /// An error is shown in its place, and the run goes on.
    pub keep_going: bool,
}

/// What a chunk shows, as far as its options let it.
#[derive(Default)]
pub struct Shown {
    pub parts: Vec<Document>,
    /// Whether the code ended in an error, which its options or the manner allow.
    pub has_failed: bool,
}

pub struct Runner<'a> {
    session: Session,
    path: &'a Path,
    document: &'a str,
    /// The offset of each `\n` in the document.
    line_ends: Vec<usize>,
    show: Show,
    manner: Manner,
    cuts: Cuts,
    /// The errors that would have ended the run, but for `keep_going`.
    errors: usize,
    is_out_of_time: bool,
}

impl<'a> Runner<'a> {
    /// A fresh scope for the document that was read from `path`.
    pub fn new(
        path: &'a Path,
        document: &'a str,
        options: &Options,
        show: Show,
        manner: Manner,
    ) -> Self {
        let options = Options {
            incremental: true,
            ..options.clone()
        };
        Runner {
            session: builtins::session(options),
            path,
            document,
            line_ends: document.match_indices('\n').map(|(at, _)| at).collect(),
            show,
            manner,
            cuts: Cuts::default(),
            errors: 0,
            is_out_of_time: false,
        }
    }

    pub fn document(&self) -> &'a str {
        self.document
    }

    pub fn is_for_student(&self) -> bool {
        self.manner.student
    }

    /// Marks these parts of the document as left out, and warns of others that may be meant too.
    pub fn leave_out(&mut self, solutions: Vec<Range<usize>>) {
        self.cuts = Cuts::new(self.document, solutions);
        for offset in self.cuts.lookalikes(self.document) {
            let (path, line) = (self.path.display(), self.lines_before(offset) + 1);
            Console.warn(&format!(
                "{path}:{line}: this looks like a solution, but it stays in the student's copy, \
                 because it is not marked as one or is only text here"
            ));
        }
    }

    pub fn cuts(&self) -> &Cuts {
        &self.cuts
    }

    /// How many errors the run has gone on after.
    pub fn errors(&self) -> usize {
        self.errors
    }

    pub fn run(&mut self, chunk: &Chunk) -> Result<Shown> {
        if chunk.options.skip {
            return Ok(Shown::default());
        }
        if self.is_out_of_time {
            let parts = vec![Document::Verbatim("not run, as the time ran out".into())];
            return Ok(Shown {
                parts,
                has_failed: true,
            });
        }
        let transcript = Rc::new(Transcript {
            show: self.show,
            shown: RefCell::default(),
            size: Cell::new(0),
        });
        let source = self.source(&chunk.code, chunk.start);
        let unwanted = match (
            self.session.run(source, transcript.clone()),
            chunk.options.failure,
        ) {
            (Err(error), Failure::Allowed | Failure::Expected)
                if error.kind() == ErrorKind::Invalid =>
            {
                match transcript.add(Document::Verbatim(message(&error, chunk))) {
                    Ok(()) => return Ok(transcript.finish(chunk, true)),
                    Err(overflow) => overflow,
                }
            }
            (Err(error), _) => error,
            (Ok(()), Failure::Expected) => Error::new("this block should fail, but does not")
                .with_hint("remove the option `error`, or mend the example"),
            (Ok(()), _) => return Ok(transcript.finish(chunk, false)),
        };
        if self.cuts.any_before(chunk.start) && unwanted.kind() == ErrorKind::Invalid {
            console::note(
                "a student's copy runs no solution, so other code cannot use what one defines",
            );
        }
        let mut shown = transcript.finish(chunk, true);
        shown
            .parts
            .push(Document::Verbatim(message(&unwanted, chunk)));
        self.go_on_after(unwanted.at(self.line_at(chunk.start)))?;
        Ok(shown)
    }

    /// Reports an error and counts it, or gives it back if it ends the run.
    pub fn go_on_after(&mut self, error: Error) -> Result<()> {
        if !self.manner.keep_going || error.kind() == ErrorKind::Interrupted {
            return Err(error);
        }
        // The time limit is for the whole document, which is still to be written.
        if interrupt::is_requested() && error.kind() == ErrorKind::OutOfTime {
            self.is_out_of_time = true;
            interrupt::clear();
        }
        console::report(&error);
        self.errors += 1;
        Ok(())
    }

    /// A flaw as an error that names its line.
    pub fn reject(&self, flaw: Flaw) -> Error {
        Error::new(flaw.message)
            .with_hint(flaw.hint)
            .at(self.line_at(flaw.offset))
    }

    fn line_at(&self, offset: usize) -> Location {
        let before = line_before(self.document, offset).len();
        let line = line_after(self.document, offset - before);
        let mut source = self.source("", offset);
        source.text = line.into();
        Location {
            source: Arc::new(source),
            bytes: before..line.len(),
        }
    }

    /// Code that starts at `offset`, with the line and column that it has in the document.
    fn source(&self, code: &str, offset: usize) -> Source {
        let column = line_before(self.document, offset).chars().count();
        Source {
            name: self.path.display().to_string(),
            text: " ".repeat(column) + code,
            folder: self.path.parent().map_or_else(PathBuf::new, Path::to_owned),
            lines_before: self.lines_before(offset),
        }
    }

    fn lines_before(&self, offset: usize) -> usize {
        self.line_ends.partition_point(|&end| end < offset)
    }
}

/// An error as a chunk's output. No place is named, since weaving moves the lines.
fn message(error: &Error, chunk: &Chunk) -> String {
    match error.hint() {
        _ if chunk.is_inline => format!("error: {error}").replace('\n', " "),
        Some(hint) => format!("error: {error}\nhint: {hint}"),
        None => format!("error: {error}"),
    }
}

/// What one chunk has shown so far.
struct Transcript {
    show: Show,
    shown: RefCell<Vec<Document>>,
    size: Cell<usize>,
}

impl Transcript {
    fn add(&self, document: Document) -> Result<()> {
        self.size.set(self.size.get() + document.plain().len() + 1);
        ensure!(
            self.size.get() <= MOST_OUTPUT_BYTES,
            "this block shows more than {} MB", MOST_OUTPUT_BYTES >> 20;
            "print less, or write the data to a file"
        );
        let mut shown = self.shown.borrow_mut();
        match (shown.last_mut(), document) {
            (Some(Document::Verbatim(earlier)), Document::Verbatim(text)) => {
                earlier.push('\n');
                earlier.push_str(&text);
            }
            (_, document) => shown.push(document),
        }
        Ok(())
    }

    fn finish(&self, chunk: &Chunk, has_failed: bool) -> Shown {
        let parts = (!chunk.options.hide_output).then(|| self.shown.take());
        Shown {
            parts: parts.unwrap_or_default(),
            has_failed,
        }
    }
}

impl Output for Transcript {
    fn show(&self, value: &Value) -> Result<()> {
        self.add((self.show)(value))
    }

    fn print(&self, values: &[Value]) -> Result<()> {
        self.add(Document::Verbatim(render::printed(values)))
    }

    fn note(&self, text: &str) {
        Console.note(text);
    }

    fn warn(&self, text: &str) {
        Console.warn(text);
    }
}
