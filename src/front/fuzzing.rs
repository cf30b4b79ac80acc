//! What the fuzz targets run. Any input may give an error, and none may panic or ignore an interrupt.

use std::rc::Rc;
use std::sync::LazyLock;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::thread;
use std::time::Duration;

use crate::builtins::session;
use crate::certificate::Data;
use crate::control::{Context, Result, Source, interrupt, limits};
use crate::eval::{Options, Output, Value};
use crate::formats::exchange::{self, Format};
use crate::formats::{json, saved, schemes, text};
use crate::solvers::schemes::identify;
use crate::{render, syntax};

/// After this long an input is interrupted. One that goes on anyway is a finding.
const BUDGET: Duration = Duration::from_millis(100);

/// Small limits keep each input quick, and let the fuzzer reach the code that enforces them.
const LIMITS: [(&str, u64); 6] = [
    ("recursion", 200),
    ("integer_bits", 1 << 13),
    ("entries", 1 << 13),
    ("terms", 1 << 10),
    ("field_bits", 256),
    ("file_bytes", 1 << 18),
];

/// Takes `true` when an input starts, and `false` when it ends.
static WATCHDOG: LazyLock<Sender<bool>> = LazyLock::new(|| {
    for (name, value) in LIMITS {
        limits::set(name, value).expect("the limit exists");
    }
    let (sender, events) = channel();
    thread::spawn(move || {
        while let Ok(started) = events.recv() {
            if started && events.recv_timeout(BUDGET) == Err(RecvTimeoutError::Timeout) {
                interrupt::expire();
            }
        }
    });
    sender
});

fn within_budget(work: impl FnOnce() -> Result<()>) {
    interrupt::clear();
    WATCHDOG.send(true).expect("the watchdog runs");
    let _ = interrupt::catch(work);
    WATCHDOG.send(false).expect("the watchdog runs");
}

/// Renders what a script shows, and throws it away.
struct Unseen;

impl Output for Unseen {
    fn show(&self, value: &Value) -> Result<()> {
        render::document(value).plain();
        Ok(())
    }

    fn print(&self, values: &[Value]) -> Result<()> {
        render::printed(values);
        Ok(())
    }

    fn note(&self, _text: &str) {}
}

fn sandboxed() -> Options {
    Options {
        sandbox: true,
        ..Options::default()
    }
}

fn source(bytes: &[u8]) -> Result<Source> {
    Ok(Source::new("input", text::decode(bytes)?.content))
}

/// Decodes and parses a script.
pub fn parser(bytes: &[u8]) {
    within_budget(|| text::decode(bytes).map(|text| _ = syntax::parse(&text.content)));
}

/// Runs a script without file access.
pub fn evaluator(bytes: &[u8]) {
    within_budget(|| session(sandboxed()).run(source(bytes)?, Rc::new(Unseen)));
}

/// Reads a file of the format with this extension. What can be written again must come back the same.
pub fn reader(extension: &str, bytes: &[u8]) {
    let format = Format::named(extension).expect("the format exists");
    let strict = exchange::Options::default();
    let lenient = exchange::Options {
        missing: Some(Some(Default::default())),
        add_repeats: true,
        ..strict.clone()
    };
    for options in [&strict, &lenient] {
        within_budget(|| {
            let data = format.decode(bytes, options)?.data;
            let back = format.decode(&format.encode(&data)?, &strict)?.data;
            assert_eq!(json::encode(&back)?, json::encode(&data)?);
            Ok(())
        });
    }
}

/// Reads a scheme in any of the text formats, and works out what it multiplies.
pub fn scheme(bytes: &[u8]) {
    within_budget(|| {
        let factors = schemes::parse(&text::decode(bytes)?.content)?;
        identify(factors, None, None, &mut Context::seeded(0)).map(drop)
    });
}

/// Loads a saved file, checks it if it is a certificate, and shows it.
pub fn certificate(bytes: &[u8]) {
    within_budget(|| {
        let session = session(sandboxed());
        let runtime = session.runtime();
        let data = saved::decode(&text::decode(bytes)?.content, &|code| {
            runtime.black_box_of(code)
        })?;
        if let Data::Certificate(certificate) = &data {
            certificate.claim();
            certificate.verify(&mut Context::seeded(0))?;
        }
        Unseen.show(&runtime.value_of(&data)?)
    });
}
