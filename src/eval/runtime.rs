//! What all code of one session shares: randomness, declared variables, output and permissions.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use super::native::Native;
use super::session::Globals;
use super::{Library, Value};
use crate::algebra::Variable;
use crate::control::clock::Instant;
use crate::control::{
    Context, Location, Monitor, Progress, Random, Result, Source, ensure, interrupt, limits,
};

/// How a session is set up.
#[derive(Clone, Default)]
pub struct Options {
    pub seed: u64,
    /// Denies all file access.
    pub sandbox: bool,
    /// What `args()` gives.
    pub arguments: Vec<String>,
    /// Code arrives in pieces, so a function may call one that a later piece defines.
    pub incremental: bool,
    pub progress: Option<Arc<dyn Progress>>,
}

/// Where a running script's output goes.
pub trait Output {
    /// The value of a top-level expression, unless it is `none`.
    fn show(&self, value: &Value) -> Result<()>;

    /// The arguments of one call of `print`.
    fn print(&self, values: &[Value]) -> Result<()>;

    /// A remark that is no part of the answer, such as what a file reader skipped.
    fn note(&self, text: &str);

    /// A remark on code that runs, but hardly does what its author meant.
    fn warn(&self, text: &str) {
        self.note(text);
    }

    /// The columns that a line of text should fit.
    fn width(&self) -> usize {
        80
    }
}

pub struct Runtime {
    pub options: Options,
    pub library: &'static Library,
    pub(super) output: RefCell<Option<Rc<dyn Output>>>,
    pub(super) is_for_saved_code: bool,
    /// How many bytes of the code that the session is running have had their effect.
    pub(super) finished: Cell<u32>,
    file_uses: Cell<u64>,
    random: RefCell<Random>,
    started: Instant,
    variables: RefCell<HashMap<&'static str, Variable>>,
    natives: RefCell<HashMap<&'static str, Rc<Native>>>,
    pub(super) prelude: OnceCell<Globals>,
    /// The places that have had their warning.
    warned: RefCell<Vec<Location>>,
    /// How many calls are under way: all of them, those of black boxes, and those of loaded code.
    calls: Cell<u64>,
    black_boxes: Cell<u64>,
    foreign: Cell<u64>,
}

/// Counts something as under way until it is dropped, also by an interrupt.
pub(super) struct Underway<'a>(&'a Cell<u64>);

impl<'a> Underway<'a> {
    #[inline]
    fn new(count: &'a Cell<u64>) -> Self {
        count.set(count.get() + 1);
        Self(count)
    }
}

impl Drop for Underway<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.set(self.0.get() - 1);
    }
}

impl Runtime {
    pub(super) fn new(options: Options, library: &'static Library) -> Self {
        Self {
            is_for_saved_code: false,
            finished: Cell::new(0),
            file_uses: Cell::new(0),
            random: RefCell::new(Random::seeded(options.seed)),
            options,
            library,
            output: RefCell::default(),
            started: Instant::now(),
            variables: RefCell::default(),
            natives: RefCell::default(),
            prelude: OnceCell::new(),
            warned: RefCell::default(),
            calls: Cell::new(0),
            black_boxes: Cell::new(0),
            foreign: Cell::new(0),
        }
    }

    /// A runtime without output or files, and with no variable declared.
    pub(super) fn for_saved_code(&self) -> Rc<Self> {
        let options = Options {
            sandbox: true,
            ..Options::default()
        };
        Rc::new(Self {
            is_for_saved_code: true,
            ..Self::new(options, self.library)
        })
    }

    /// The session's variable of this name. A new name comes after all earlier ones.
    pub fn variable(&self, name: &str) -> Variable {
        let mut variables = self.variables.borrow_mut();
        variables.get(name).copied().unwrap_or_else(|| {
            let variable = Variable::new(variables.len() as u32, name);
            variables.insert(variable.name(), variable);
            variable
        })
    }

    pub fn declared(&self, name: &str) -> Option<Variable> {
        self.variables.borrow().get(name).copied()
    }

    /// Draws from the session's stream, which a black box may not do.
    pub fn with_random<T>(&self, draw: impl FnOnce(&mut Random) -> Result<T>) -> Result<T> {
        self.require_outside_black_box("draw random numbers")?;
        draw(&mut self.random.borrow_mut())
    }

    /// The time since the session began.
    pub fn clock(&self) -> Result<Duration> {
        self.require_outside_black_box("read the clock")?;
        Ok(self.started.elapsed())
    }

    /// A context for a solver. Inside a black box it is the same every time.
    pub fn context(&self) -> Context {
        let random = self
            .with_random(|random| Ok(random.fork()))
            .unwrap_or_else(|_| Random::seeded(0));
        Context {
            random,
            monitor: Monitor {
                progress: self.options.progress.clone(),
                ..Monitor::default()
            },
        }
    }

    /// How often files have been asked for.
    pub fn file_uses(&self) -> u64 {
        self.file_uses.get()
    }

    pub fn require_files(&self) -> Result<()> {
        self.file_uses.set(self.file_uses() + 1);
        ensure!(!self.options.sandbox, "files cannot be used in the sandbox"; "run without --sandbox");
        ensure!(
            self.foreign.get() == 0,
            "code from a saved file cannot use files"
        );
        self.require_outside_black_box("use files")
    }

    fn require_outside_black_box(&self, action: &str) -> Result<()> {
        ensure!(
            self.black_boxes.get() == 0,
            "a black box cannot {action}: its value must depend on the point alone";
            "do that before the black box and give the result a name, which the black box can then use"
        );
        Ok(())
    }

    /// Where output goes. A saved black box is silent, so that it cannot forge a verdict.
    pub fn output(&self) -> Option<Rc<dyn Output>> {
        let is_silent = self.foreign.get() > 0 && self.black_boxes.get() > 0;
        self.output.borrow().clone().filter(|_| !is_silent)
    }

    /// Passes a remark on to the user.
    pub fn note(&self, text: &str) {
        if let Some(output) = self.output() {
            output.note(text);
        }
    }

    /// Warns about a place, unless that has been done, or the code is not the user's own.
    pub(super) fn warn(&self, location: &Location, text: impl FnOnce() -> String) {
        if let Some(output) = self.output().filter(|_| !self.is_foreign())
            && !self.has_warned(location)
        {
            self.warned.borrow_mut().push(location.clone());
            output.warn(&format!("{}: {}", place(location), text()));
        }
    }

    pub(super) fn has_warned(&self, location: &Location) -> bool {
        let is_same = |known: &Location| {
            Arc::ptr_eq(&known.source, &location.source) && known.bytes == location.bytes
        };
        self.warned.borrow().iter().any(is_same)
    }

    #[inline]
    pub(super) fn enter_call(&self) -> Result<Underway<'_>> {
        interrupt::check()?;
        limits::RECURSION.check("this recursion", self.calls.get() + 1)?;
        Ok(Underway::new(&self.calls))
    }

    pub(super) fn enter_black_box(&self) -> Underway<'_> {
        Underway::new(&self.black_boxes)
    }

    pub(super) fn enter_foreign(&self) -> Underway<'_> {
        Underway::new(&self.foreign)
    }

    pub(super) fn is_foreign(&self) -> bool {
        self.foreign.get() > 0
    }

    pub(super) fn native(self: &Rc<Self>, name: &str) -> Result<Option<Rc<Native>>> {
        if let Some(native) = self.natives.borrow().get(name) {
            return Ok(Some(native.clone()));
        }
        let Some(builtin) = self.library.find(name) else {
            return Ok(None);
        };
        let native = Rc::new(Native::new(builtin, self)?);
        self.natives
            .borrow_mut()
            .insert(builtin.name(), native.clone());
        Ok(Some(native))
    }

    /// The value of an expression that uses built-ins alone.
    pub(super) fn constant(self: &Rc<Self>, text: &str) -> Result<Value> {
        Globals::default().run(self, Source::new("<default>", text), false)
    }
}

/// As `script.alg:3:14`.
pub(super) fn place(Location { source, bytes }: &Location) -> String {
    let before = &source.text[..bytes.start];
    let line = source.lines_before + before.matches('\n').count() + 1;
    let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("{}:{line}:{column}", source.name)
}
