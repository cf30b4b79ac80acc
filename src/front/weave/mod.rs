//! `alg weave`: runs the code in a document, and writes the output under it.

mod chunk;
mod edit;
pub(super) mod html;
mod latex;
mod markdown;
mod runner;
mod student;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use chunk::Flaw;
use html::{Live, Page};
pub(super) use runner::{Manner, Runner};

use super::console;
use super::given::Given;
use crate::control::{Result, bail, counted, ensure};
use crate::eval::Options;
use crate::formats::journal::{self, Files, Writes};
use crate::formats::text::{self, Text};
use crate::formats::{atomic, extension, file};
use crate::render;

/// Run the code in a Markdown or LaTeX document, and write the output under it
#[derive(clap::Args, Debug)]
pub struct Arguments {
    /// The document: LaTeX if its name ends in .tex, and otherwise Markdown
    #[arg(value_name = "IN", required_unless_present = "style")]
    input: Option<PathBuf>,
    /// Write here, not to standard output; a name that ends in .html makes a web page
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write nothing, and exit with 1 if the output stored in IN (or OUT, if given) is stale
    #[arg(long)]
    check: bool,
    /// Leave out everything that is marked `solution`, and do not run it
    #[arg(long)]
    student: bool,
    /// Show each error in its place, write the document all the same, and then exit with 1
    #[arg(long)]
    keep_going: bool,
    /// Let readers of the web page edit and run its code, with the built site at this folder or address
    #[arg(long, value_name = "SITE")]
    live: Option<String>,
    /// Give the LaTeX package alg.sty, instead of a document
    #[arg(long, conflicts_with_all = ["input", "check", "live", "student", "keep_going"])]
    style: bool,
    #[command(flatten)]
    given: Given,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Markdown,
    Latex,
    Html,
}

impl Format {
    fn named_by(path: &Path) -> Option<Self> {
        match extension(path).as_str() {
            "md" | "markdown" => Some(Format::Markdown),
            "tex" | "ltx" | "latex" => Some(Format::Latex),
            "html" | "htm" => Some(Format::Html),
            _ => None,
        }
    }
}

pub fn run(arguments: Arguments, options: Options) -> ExitCode {
    let output = arguments.output.as_deref();
    console::conclude(match &arguments.input {
        Some(input) => weave(input, &arguments, &options),
        None => deliver(output, latex::STYLE_FILE.as_bytes()),
    })
}

fn weave(input: &Path, arguments: &Arguments, options: &Options) -> Result<()> {
    let (output, check) = (arguments.output.as_deref(), arguments.check);
    let format = target_format(input, output)?;
    ensure!(
        arguments.live.is_none() || format == Format::Html,
        "only a web page can be live"; "name one, as in -o notes.html"
    );
    let is_in_place = output.map_or(check, |output| is_same_file(input, output));
    ensure!(
        !(arguments.student && is_in_place),
        "a student's copy needs a file of its own, or the solutions would be lost";
        "name one, as in -o exercises.{}", if format == Format::Latex { "tex" } else { "md" }
    );
    let text = text::read(input)?;
    if let Some(note) = text.note() {
        console::note(&format!("{}: {note}", input.display()));
    }
    let document = &text.content;
    let show = match format {
        Format::Markdown => render::document,
        Format::Latex | Format::Html => render::typeset,
    };
    let manner = Manner {
        student: arguments.student,
        keep_going: arguments.keep_going,
    };
    let mut runner = Runner::new(input, document, options, show, manner);
    let woven = if format == Format::Html {
        web_page(input, &mut runner, arguments, options)?.into_bytes()
    } else {
        let (edits, _) = arguments.watching_files(|| match format {
            Format::Latex => latex::weave(&mut runner),
            _ => markdown::weave(&mut runner),
        })?;
        if check && is_in_place {
            require_no_errors(&runner, input)?;
            let Some(stale) = edit::changes(document, &edits).next() else {
                return Ok(());
            };
            let hint = format!(
                "`alg weave {0} -o {0}` brings it up to date",
                input.display()
            );
            let flaw = Flaw::new(stale.range.start, "the stored output is stale", &hint);
            return Err(runner.reject(flaw));
        }
        encoded(&text, &edit::apply(document, &edits, &text.line_ends()))
    };
    match output {
        Some(output) if check => compare(output, &woven)?,
        Some(output) if format == Format::Latex => {
            deliver(Some(output), &woven)?;
            supply_style(output)?;
        }
        _ => deliver(output, &woven)?,
    }
    require_no_errors(&runner, input)
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    let real = |path: &Path| {
        path.canonicalize()
            .unwrap_or_else(|_| journal::resolved(path))
    };
    real(one) == real(other)
}

/// Fails a run that has gone on after errors.
fn require_no_errors(runner: &Runner, input: &Path) -> Result<()> {
    let errors = runner.errors();
    ensure!(
        errors == 0,
        "the code of {} gave {}",
        input.display(),
        counted(errors, "error")
    );
    Ok(())
}

fn web_page(
    input: &Path,
    runner: &mut Runner,
    arguments: &Arguments,
    options: &Options,
) -> Result<String> {
    let document = runner.document();
    let site = arguments.live.as_deref().zip(arguments.output.as_deref());
    let site = site.map(|(site, page)| html::site_address(site, page));
    let live = site.map(|site| Live::new(&site, options, &arguments.given));
    let live = live.transpose()?;
    let (markdown, files) = arguments.watching_files(|| html::weave(runner, live.is_some()))?;
    let live = live.filter(|_| markdown != document);
    let page = Page {
        source: input,
        sandbox: options.sandbox,
        preamble: &live.map_or(String::new(), |live| live.preamble(input, &files, 0)),
    };
    let text = markdown::split_front_matter(&markdown).1;
    Ok(page.around(&html::typeset_formulas(text, input, document)))
}

impl Arguments {
    /// Runs a document's code. For a check nothing is written, and a live page needs what is read.
    fn watching_files<T>(&self, run: impl FnOnce() -> Result<T>) -> Result<(T, Files)> {
        let (outcome, files) = match self {
            Arguments { check: true, .. } => journal::keep(Writes::Withheld, run),
            Arguments { live: Some(_), .. } => journal::keep(Writes::ToDisk, run),
            _ => (run(), Files::new()),
        };
        Ok((outcome?, files))
    }
}

fn target_format(input: &Path, output: Option<&Path>) -> Result<Format> {
    let from = Format::named_by(input).unwrap_or(Format::Markdown);
    if let Some(other) = output
        .map(extension)
        .filter(|other| ["pdf", "docx", "odt", "ipynb"].contains(&other.as_str()))
    {
        bail!("weave cannot write a .{other} file"; "write Markdown, HTML or LaTeX, and convert that");
    }
    let to = output.and_then(Format::named_by).unwrap_or(from);
    match (from, to) {
        (Format::Markdown, Format::Markdown | Format::Html) | (Format::Latex, Format::Latex) => {
            Ok(to)
        }
        (Format::Html, _) => {
            bail!("{} is a web page", input.display(); "weave the Markdown that it was made from")
        }
        _ => bail!(
            "weave cannot turn {} into that format", input.display();
            "Markdown becomes Markdown or HTML, and LaTeX stays LaTeX"
        ),
    }
}

/// In the document's own encoding, unless that lacks a character of the output.
fn encoded(text: &Text, woven: &str) -> Vec<u8> {
    text.style.encode_exactly(woven).unwrap_or_else(|| {
        console::note("the document's code page lacks some characters, so the result is UTF-8");
        woven.into()
    })
}

fn compare(output: &Path, woven: &[u8]) -> Result<()> {
    ensure!(
        file::read(output)? == woven,
        "{} is stale", output.display();
        "the same command without --check brings it up to date"
    );
    Ok(())
}

fn deliver(output: Option<&Path>, bytes: &[u8]) -> Result<()> {
    if let Some(path) = output {
        return atomic::write(path, bytes);
    }
    match io::stdout()
        .write_all(bytes)
        .and_then(|()| io::stdout().flush())
    {
        Err(failure) if failure.kind() != io::ErrorKind::BrokenPipe => {
            bail!("cannot write the output: {failure}")
        }
        _ => Ok(()),
    }
}

/// Puts `alg.sty` beside a woven document, unless there is one that its author may have changed.
fn supply_style(document: &Path) -> Result<()> {
    let style = document.with_file_name("alg.sty");
    if Format::named_by(document) == Some(Format::Latex) && !style.exists() {
        atomic::write(&style, latex::STYLE_FILE.as_bytes())?;
        console::note(&format!(
            "wrote {}, for \\usepackage{{alg}}",
            style.display()
        ));
    }
    Ok(())
}
