//! The warnings that depend on values.

use std::collections::HashSet;
use std::rc::Rc;

use super::Frame;
use crate::algebra::Variable;
use crate::control::with_stack;
use crate::eval::function::Closure;
use crate::eval::ir::{Slot, Snapshot, Watch};
use crate::eval::runtime::place;
use crate::eval::{Function, Value, compare};
use crate::syntax::ast::Span;

impl Frame<'_> {
    /// Warns if the function that is used here holds another value for a name than this frame does.
    #[inline(never)]
    pub(super) fn check_captures(&self, watch: &Watch, span: Span) {
        let Some(function) = &self.slots[watch.function] else {
            return;
        };
        for (snapshot, assignment) in &watch.outdated {
            let capture = snapshot.capture();
            if !self.runtime.has_warned(assignment)
                && let Some(old) = captured_value(function, snapshot)
                && let Some(new) = &self.slots[capture.from]
                && (capture.is_read || matches!(old, Value::Function(_)))
                && !compare::equal(old, new).unwrap_or(false)
            {
                let [name, user] =
                    [capture.from, watch.function].map(|slot| &self.body.slots[slot]);
                self.runtime.warn(assignment, || {
                    format!(
                        "`{name}` gets a new value here, but `{user}` keeps the old one, and is used at {}; define `{user}` again, or pass `{name}` as an argument",
                        place(&self.location(span))
                    )
                });
            }
        }
    }

    /// Warns if the slot still has the variables that were declared for it, and another holds them too.
    #[inline(never)]
    pub(super) fn check_overwriting(&self, slot: Slot, others: &[Slot], span: Span) {
        let name = &*self.body.slots[slot];
        let holds = |slot: Slot| {
            let mut seen = HashSet::new();
            (self.slots[slot].as_ref()).is_some_and(|value| has_variable(value, name, &mut seen))
        };
        let location = self.location(span);
        if holds(slot)
            && !self.runtime.has_warned(&location)
            && let Some(&holder) = others.iter().find(|&&other| holds(other))
        {
            self.runtime.warn(&location, || {
                format!(
                    "this overwrites the variable `{name}`, but `{}` still contains it and will not change; choose another name, or substitute a value with `subs`",
                    self.body.slots[holder]
                )
            });
        }
    }

    /// Warns if one side of `==` or `!=` is a list of rows and the other an array.
    #[cold]
    pub(super) fn check_rows(&self, left: &Value, right: &Value, span: Span) {
        let has_rows = |value: &Value| {
            matches!(value, Value::List(items) if items.first().is_some_and(|first| {
                matches!(first, Value::List(_)) || first.shape().is_some()
            }))
        };
        let Some(order) = left.shape().or(right.shape()).map(<[usize]>::len) else {
            return;
        };
        if has_rows(left) || has_rows(right) {
            let (parts, whole) = if order == 2 {
                ("rows", "matrix")
            } else {
                ("slices", "tensor")
            };
            self.runtime.warn(&self.location(span), || {
                format!(
                    "a list of {parts} never equals a {whole}; compare `{whole}({parts})` instead"
                )
            });
        }
    }
}

fn closure_of(value: &Value) -> Option<&Closure> {
    match value {
        Value::Function(function) if let Function::Closure(closure) = &**function => Some(closure),
        Value::BlackBox(black_box) => Some(&black_box.closure),
        _ => None,
    }
}

/// What a function, or one that it has captured, took for the snapshot's name.
fn captured_value<'v>(function: &'v Value, snapshot: &Snapshot) -> Option<&'v Value> {
    let (mut pending, mut seen) = (vec![closure_of(function)?], HashSet::new());
    while let Some(closure) = pending.pop() {
        let mut captured = closure.captured.iter();
        if Rc::ptr_eq(&closure.routine, &snapshot.routine) {
            return Some(&captured.find(|own| own.0 == snapshot.capture().to)?.1);
        }
        let inner = captured.filter_map(|own| closure_of(&own.1));
        pending.extend(inner.filter(|&inner| seen.insert(std::ptr::from_ref(inner))));
    }
    None
}

/// Whether a variable that was declared under this name occurs. Shared lists are searched once.
fn has_variable(value: &Value, name: &str, seen: &mut HashSet<*const Value>) -> bool {
    let is_named = |variable: &Variable| variable.name().split('[').next() == Some(name);
    let mut any = |items: &[Value]| {
        seen.insert(items.as_ptr())
            && with_stack(|| items.iter().any(|item| has_variable(item, name, seen)))
    };
    match value {
        Value::Polynomial(polynomial) => polynomial.variables().iter().any(is_named),
        Value::Fraction(fraction) => fraction.variables().iter().any(is_named),
        Value::Expression(expression) => expression.variables().iter().any(is_named),
        Value::List(items) => any(items),
        Value::Grid(grid) => any(grid.entries()),
        Value::Record(record) => record
            .iter()
            .any(|field| any(std::slice::from_ref(field.1))),
        _ => false,
    }
}
