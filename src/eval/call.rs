//! One call of a built-in: its arguments, and its way to the session.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::function::check_arguments;
use super::native::Native;
use super::{FromValue, Outcome, Runtime, Value};
use crate::certificate::Certificate;
use crate::control::{Context, Result, Source, closest, error};

pub struct Call<'a> {
    pub runtime: &'a Rc<Runtime>,
    native: &'a Native,
    /// The last ones are named.
    values: &'a [Value],
    names: &'a [Rc<str>],
    source: &'a Arc<Source>,
}

impl Native {
    pub(super) fn call(
        &self,
        runtime: &Rc<Runtime>,
        source: &Arc<Source>,
        values: &[Value],
        names: &[Rc<str>],
    ) -> Result<Value> {
        let fixed = &self.parameters[..self.parameters.len() - usize::from(self.is_variadic)];
        if !names.is_empty() || values.len() != fixed.len() {
            let positional = values.len() - names.len();
            let takes_any_name = self.builtin.signature.ends_with("named...)");
            let positional = if self.is_variadic && !takes_any_name {
                positional.min(fixed.len())
            } else {
                positional
            };
            let names = if takes_any_name { &[] } else { names };
            let parameters = fixed
                .iter()
                .map(|(name, default)| (*name, default.is_some()));
            check_arguments(self.builtin.name(), parameters, positional, names).map_err(
                |error| match error.hint() {
                    Some(_) => error,
                    None => error.with_hint(format!("it is called as {}", self.builtin.signature)),
                },
            )?;
        }
        (self.builtin.run)(&Call {
            runtime,
            native: self,
            values,
            names,
            source,
        })
    }
}

impl<'a> Call<'a> {
    /// The argument for a parameter of the signature, or its default.
    #[inline]
    pub fn value(&self, name: &str) -> &'a Value {
        let parameters = &self.native.parameters;
        let at = parameters.iter().position(|parameter| parameter.0 == name);
        debug_assert!(
            at.is_some(),
            "{name} is not in {}",
            self.native.builtin.signature
        );
        let default = || parameters[at?].1.as_ref();
        self.given(name, at)
            .or_else(default)
            .unwrap_or(const { &Value::None })
    }

    #[inline]
    fn given(&self, name: &str, at: Option<usize>) -> Option<&'a Value> {
        let (positional, named) = self.values.split_at(self.values.len() - self.names.len());
        positional
            .get(at?)
            .or_else(|| Some(&named[self.names.iter().position(|given| &**given == name)?]))
    }

    /// Whether the caller passed something other than `none` for this parameter.
    pub fn has(&self, name: &str) -> bool {
        let at = self
            .native
            .parameters
            .iter()
            .position(|parameter| parameter.0 == name);
        !matches!(self.given(name, at), None | Some(Value::None))
    }

    /// The argument as a Rust type. `Option<T>` takes `none` too.
    #[inline]
    pub fn get<T: FromValue<'a>>(&self, name: &str) -> Result<T> {
        T::from_value(self.value(name))
            .map_err(|error| error.within(format_args!("argument `{name}` of `{}`", self.name())))
    }

    /// What a string argument stands for, among the strings that are allowed.
    pub fn choice<T: Clone>(&self, name: &str, choices: &[(&str, T)]) -> Result<T> {
        let given: &str = self.get(name)?;
        let found = choices.iter().find(|choice| choice.0 == given);
        found.map(|choice| choice.1.clone()).ok_or_else(|| {
            let words = || choices.iter().map(|choice| choice.0);
            let hint = match closest(given, words()) {
                Some(meant) => format!("did you mean \"{meant}\"?"),
                None => format!(
                    "it is one of \"{}\"",
                    words().collect::<Vec<_>>().join("\", \"")
                ),
            };
            error!("\"{given}\" is not a `{name}` that `{}` accepts for this input", self.name(); "{hint}")
        })
    }

    /// The arguments that the `...` parameter took.
    pub fn rest(&self) -> &'a [Value] {
        let positional = &self.values[..self.values.len() - self.names.len()];
        positional
            .get(self.native.parameters.len() - 1..)
            .unwrap_or_default()
    }

    /// The arguments that a `named...` parameter took.
    pub fn named(&self) -> impl Iterator<Item = (&'a str, &'a Value)> {
        self.names
            .iter()
            .map(|name| &**name)
            .zip(&self.values[self.values.len() - self.names.len()..])
    }

    pub fn name(&self) -> &'static str {
        self.native.builtin.name()
    }

    /// A context for a solver, with its own stream of randomness and no deadline.
    pub fn context(&self) -> Context {
        self.runtime.context()
    }

    /// As [`Self::context`], with the budget that the `timeout` argument sets.
    pub fn timed_context(&self) -> Result<Context> {
        Ok(match self.get::<Option<Duration>>("timeout")? {
            Some(timeout) => self.context().with_timeout(timeout),
            None => self.context(),
        })
    }

    /// The file that a string argument names, relative to the calling script, if files may be used.
    pub fn path(&self, name: &str) -> Result<PathBuf> {
        self.runtime.require_files()?;
        Ok(self.source.folder.join(self.get::<&str>(name)?))
    }

    /// Calls a function, black box or polynomial of the script.
    pub fn invoke(&self, callee: &Value, arguments: &[Value]) -> Result<Value> {
        callee.call(self.runtime, self.source, arguments, &[])
    }

    /// Hands this call, with its arguments as they were given, to a function.
    pub(super) fn forward(&self, function: &Value) -> Result<Value> {
        function.call(self.runtime, self.source, self.values, self.names)
    }

    /// As [`Self::result`], for an answer that rests on results which may not have been verified.
    pub fn result_from(&self, certificate: impl Certificate, parts: &[&Outcome]) -> Value {
        Outcome::value(
            Rc::new(certificate),
            parts.iter().all(|part| part.is_trusted()),
            self.runtime,
        )
    }

    /// A solver's answer as a value. Its witness must have passed `certificate::checked`.
    pub fn result(&self, certificate: impl Certificate) -> Value {
        self.result_from(certificate, &[])
    }
}
