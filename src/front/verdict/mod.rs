//! What is said of a saved file: the question of each certificate in it, and whether its claim holds.

mod classic;
mod question;

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;

use super::diagnostics;
use crate::builtins;
use crate::certificate::{Certificate, Data, Evidence, Verdict};
use crate::control::{Context, Result, Source, bail, ensure, error};
use crate::eval::{Options, Output, Value};
use crate::formats::saved;
use crate::render;

/// Checks every certificate of a file, and with `input` that each is about it. `say` gets the lines
/// to show: each question before its check starts, and then the verdict. A rejection is an error of
/// the kind `Invalid`.
pub fn check_file(
    path: &Path,
    options: &Options,
    input: Option<&Data>,
    say: &mut dyn FnMut(&str),
) -> Result<()> {
    // Each call is one line, so that no text from the file can pose as a verdict.
    let mut say = |line: &str| say(&diagnostics::printable(&line.replace('\n', " ")));
    let session = builtins::session(Options {
        sandbox: true,
        ..options.clone()
    });
    let runtime = session.runtime();
    let data = saved::load(path, &|code| runtime.black_box_of(code))?;
    let mut certificates = Vec::new();
    collect(&data, &mut certificates);
    let name = path.display();
    ensure!(
        !certificates.is_empty(),
        "{name} holds no certificate";
        "save a solver's result, as in save(\"proof.json\", ncrank(L))"
    );
    for certificate in certificates {
        say(&format!("{name} claims: {}", certificate.statement()));
        question::lines(certificate, runtime)?
            .iter()
            .for_each(|line| say(line));
        if let Some(input) = input
            && let Some(how) = builtins::mismatch(certificate, &runtime.value_of(input)?, runtime)?
        {
            bail!("{name}: rejected: it {how}");
        }
        let mut context = Context::fresh();
        context.monitor.progress.clone_from(&options.progress);
        match certificate.verify(&mut context)? {
            Verdict::Accepted => say(&format!("  {}", acceptance(certificate))),
            Verdict::Rejected(reason) => bail!("{name}: rejected: {}", reason.replace('\n', " ")),
        }
    }
    Ok(())
}

/// The value of the last expression of some code, which may name the classic tensors.
pub fn evaluate(name: &str, code: &str, options: &Options) -> Result<Data> {
    let (mut session, last) = (builtins::session(options.clone()), Rc::new(Last::default()));
    session.run(Source::new(name, "import tensors"), last.clone())?;
    session.run(Source::new(name, code), last.clone())?;
    let missing =
        || error!("{name} has no value"; "end it with an expression, as in \"vars x; x^2\"");
    last.0.take().ok_or_else(missing)?.to_data()
}

/// Keeps the last value that a script shows.
#[derive(Default)]
struct Last(RefCell<Option<Value>>);

impl Output for Last {
    fn show(&self, value: &Value) -> Result<()> {
        self.0.replace(Some(value.clone()));
        Ok(())
    }

    fn print(&self, _: &[Value]) -> Result<()> {
        Ok(())
    }

    fn note(&self, _: &str) {}
}

/// A saved list or record may hold several certificates.
fn collect<'a>(data: &'a Data, found: &mut Vec<&'a dyn Certificate>) {
    match data {
        Data::Certificate(certificate) => found.push(&**certificate),
        Data::List(items) => items.iter().for_each(|item| collect(item, found)),
        Data::Record(fields) => fields.iter().for_each(|(_, value)| collect(value, found)),
        _ => {}
    }
}

fn acceptance(certificate: &dyn Certificate) -> String {
    match certificate.evidence() {
        _ if certificate.is_conditional() => {
            "! conditional, not proved: the check passed, but the assumption is untested".into()
        }
        Evidence::Witness => "✓ verified: the file holds a witness that proves the claim".into(),
        Evidence::Exhaustive => {
            "✓ verified: the checker replayed the exhaustive check with its own code".into()
        }
        Evidence::Probable(error) => format!(
            "probable, not proved: it passed new random tests, with chance of error ≤ {}",
            render::error_bound(&error).plain()
        ),
        Evidence::None => {
            "? unknown: the claim above was checked, but it does not settle the question".into()
        }
    }
}
