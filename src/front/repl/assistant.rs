//! What the line editor asks while the user types: completions, hints and colours.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use colored::Colorize;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::{commands, highlight};
use crate::eval::Session;
use crate::front::completion;

/// Longer entries get no hints and are not recoloured at each key, or pasting them would crawl.
const LIVE_LENGTH: usize = 1000;
const ERASE_TO_LINE_END: &str = "\x1b[K";

pub struct Assistant {
    session: Rc<RefCell<Session>>,
    /// The lines of the entry that are already typed.
    pub earlier_lines: String,
    /// False once the line is sent, when no bracket should stay marked.
    is_editing: Cell<bool>,
}

impl Assistant {
    pub fn new(session: Rc<RefCell<Session>>) -> Self {
        Self {
            session,
            earlier_lines: String::new(),
            is_editing: Cell::new(true),
        }
    }

    fn candidates(&self, before: &str) -> (usize, Vec<String>) {
        let cursor = before.len();
        if before
            .rsplit('\n')
            .next()
            .is_some_and(|start| start.trim().is_empty())
        {
            return (cursor, vec!["  ".to_owned()]);
        }
        let session = self.session.borrow();
        match commands::split(before) {
            Some((word, "")) => {
                let names = commands::NAMES.iter().filter(|name| name.starts_with(word));
                (
                    cursor - word.len(),
                    names.map(|name| format!("{name} ")).collect(),
                )
            }
            Some((word, rest)) if matches!(commands::full_name(word), Some("load" | "save")) => {
                let path = rest.trim_start().trim_start_matches('"');
                completion::complete_path(&session, before, cursor - path.len())
            }
            _ => {
                let (start, candidates) =
                    completion::complete(&session, &[&self.earlier_lines, before].concat());
                (start.saturating_sub(self.earlier_lines.len()), candidates)
            }
        }
    }
}

impl Helper for Assistant {}

impl Validator for Assistant {}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (start, candidates) = self.candidates(&line[..cursor]);
        // The editor lists candidates over the signature without erasing it.
        let pair = |replacement| Pair {
            display: format!("{replacement}{ERASE_TO_LINE_END}"),
            replacement,
        };
        Ok((start, candidates.into_iter().map(pair).collect()))
    }
}

/// The signature of the open call, on a line of its own below the entry.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &Context) -> Option<Signature> {
        if self.earlier_lines.len() + line.len() > LIVE_LENGTH {
            return None;
        }
        let before = [&self.earlier_lines, &line[..cursor]].concat();
        let (signature, current) = completion::signature(&self.session.borrow(), &before)?;
        let signature = highlight::signature(&signature, current.as_deref());
        // A terminal wraps a full row only at the next character, which the space supplies.
        Some(Signature(format!(" \n     {} {signature}", "#".dimmed())))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        highlight::code(line, self.is_editing.get().then_some(cursor)).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_editing.set(kind != CmdKind::ForcedRefresh);
        line.len() <= LIVE_LENGTH
    }
}
