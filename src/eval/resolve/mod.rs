//! Name resolution: from the syntax tree to [`ir`](super::ir), before anything runs.

mod expression;
mod import;
mod pitfalls;
mod postfix;
mod scope;
mod statement;
mod targets;
mod warnings;

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

pub use scope::Scope;

use super::Runtime;
use super::ir::{Body, Capture, Parameter, Routine, Slot};
use crate::control::{Error, Location, Result, Source, interrupt};
use crate::syntax::{self, ast, ast::Span};

struct Resolver<'a> {
    runtime: &'a Rc<Runtime>,
    source: Arc<Source>,
    /// The scope being resolved, and those around it from the top level in.
    scope: Scope,
    enclosing: Vec<Scope>,
    /// The files whose imports led here.
    importing: &'a [PathBuf],
    depth: usize,
    /// Inside the modulus of a field, where an unknown name is the polynomial's variable.
    in_modulus: bool,
    has_remarked: Cell<bool>,
}

/// Parses and resolves top-level code, adding its names to the scope.
pub fn script(runtime: &Rc<Runtime>, source: Arc<Source>, scope: &mut Scope) -> Result<Body> {
    top_level(runtime, source, scope, &[])
}

fn top_level(
    runtime: &Rc<Runtime>,
    source: Arc<Source>,
    scope: &mut Scope,
    importing: &[PathBuf],
) -> Result<Body> {
    let block = syntax::parse(&source.text).map_err(|mistake| {
        let error = Error::new(mistake.message).at(Location {
            source: source.clone(),
            bytes: mistake.span.range(),
        });
        mistake.hint.into_iter().fold(error, Error::with_hint)
    })?;
    scope.piece = Default::default();
    let mut resolver = Resolver {
        runtime,
        source,
        scope: std::mem::take(scope),
        enclosing: Vec::new(),
        importing,
        depth: 0,
        in_modulus: false,
        has_remarked: Cell::new(false),
    };
    let body = interrupt::catch(|| resolver.body(block));
    *scope = resolver
        .enclosing
        .into_iter()
        .next()
        .unwrap_or(resolver.scope);
    body
}

impl Resolver<'_> {
    fn locate(&self, error: Error, span: Span) -> Error {
        error.at(self.location(span))
    }

    fn location(&self, span: Span) -> Location {
        Location {
            source: self.source.clone(),
            bytes: span.range(),
        }
    }

    fn body(&mut self, block: ast::Block) -> Result<Body> {
        let (statements, finished_before) = self.block(block)?;
        let piece = &self.scope.piece;
        if let Some(&(slot, span)) = piece
            .doubtful
            .iter()
            .find(|read| !piece.assigned.contains(&read.0))
        {
            return Err(self.unknown(&self.scope.slots[slot], span));
        }
        Ok(Body {
            source: self.source.clone(),
            statements,
            finished_before,
            slots: self.scope.slots.clone(),
        })
    }

    fn routine(
        &mut self,
        name: Option<&str>,
        parameters: Vec<ast::Parameter>,
        block: ast::Block,
        span: Span,
    ) -> Result<Rc<Routine>> {
        self.enclosing.push(std::mem::take(&mut self.scope));
        self.scope.piece.own_name = name.map(str::to_owned);
        for parameter in &parameters {
            self.scope.declare(&parameter.name.text);
        }
        let mut resolved = Vec::new();
        for ast::Parameter { name, default } in parameters {
            // A default sees the parameters before it, and `n = n` means the outer `n`.
            let default = default
                .map(|default| self.expression(default))
                .transpose()?;
            self.scope.assign(&name.text);
            resolved.push(Parameter {
                name: name.text.into(),
                default,
            });
        }
        let body = self.body(block)?;
        self.warn_of_lost_changes(resolved.len());
        let mut piece =
            std::mem::replace(&mut self.scope, self.enclosing.pop().unwrap_or_default()).piece;
        for capture in &mut piece.captures {
            capture.names_builtin = self.runtime.native(&body.slots[capture.to])?.is_some();
            capture.is_read = piece.uses.is_used(capture.to);
            if capture.is_read {
                self.scope.piece.uses.read(capture.from);
            }
        }
        Ok(Rc::new(Routine {
            name: name.map(Rc::from),
            parameters: resolved,
            captures: piece.captures,
            own_slot: piece.own_slot,
            body,
            span,
            is_foreign: self.runtime.is_foreign(),
        }))
    }

    /// The slot that a name is read from, after capturing it from the scopes around if need be.
    fn find(&mut self, name: &str, may_await: bool) -> Option<Slot> {
        find_in(&mut self.scope, &mut self.enclosing, name, may_await)
    }

    fn unknown(&self, name: &str, span: Span) -> Error {
        let scopes = self.enclosing.iter().chain([&self.scope]);
        let known = scopes.flat_map(|scope| {
            let temporaries = scope
                .piece
                .temporaries
                .iter()
                .map(|temporary| &*temporary.0);
            scope.names().map(|(name, _)| name).chain(temporaries)
        });
        let error = self.runtime.library.unknown_name(name, known);
        let is_assigned_later = self.source.text[span.end as usize..].lines().any(|line| {
            line.strip_prefix(name)
                .is_some_and(|rest| rest.trim_start().starts_with('=') && !rest.contains("=="))
        });
        let error = match () {
            _ if self.scope.piece.functions.contains(name) => {
                error.with_hint("its definition comes later: move it up")
            }
            _ if is_assigned_later && !self.enclosing.is_empty() => error.with_hint(format!(
                "a function or black box keeps the values that names have when it is defined, so assign `{name}` above it"
            )),
            _ => error,
        };
        self.locate(error, span)
    }
}

/// With `may_await`, a name that is nowhere is taken for a function that a later piece defines.
fn find_in(
    scope: &mut Scope,
    enclosing: &mut [Scope],
    name: &str,
    may_await: bool,
) -> Option<Slot> {
    if let Some(slot) = scope.settled(name) {
        return Some(slot);
    }
    if scope.piece.own_name.as_deref() == Some(name) {
        scope.piece.own_slot = Some(scope.declare(name));
        return scope.piece.own_slot;
    }
    let Some((outer, further)) = enclosing.split_last_mut() else {
        return scope.slot(name);
    };
    let is_bound = outer.settled(name).is_some()
        || outer
            .slot(name)
            .is_some_and(|slot| outer.piece.assigned.contains(&slot));
    let is_ahead = outer.piece.functions.contains(name) && !is_bound;
    let (from, is_forward) = match (!is_ahead)
        .then(|| find_in(outer, further, name, may_await))
        .flatten()
    {
        Some(from) => (from, false),
        None if is_ahead || (may_await && further.is_empty()) => (outer.await_function(name), true),
        None => return scope.slot(name),
    };
    let to = scope.declare(name);
    scope.piece.captures.push(Capture {
        from,
        to,
        is_forward,
        names_builtin: false,
        is_read: false,
    });
    Some(to)
}
