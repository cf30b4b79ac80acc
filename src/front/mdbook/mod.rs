//! `alg mdbook`: a preprocessor that weaves each chapter of a book, in a scope of its own.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::process::ExitCode;

use serde_json::Value as Json;

use super::console;
use super::given::Given;
use super::weave::html::{self, Live};
use super::weave::{Manner, Runner};
use crate::control::{Result, ensure, error};
use crate::eval::Options;
use crate::formats::journal::{self, Files, Writes};
use crate::formats::text;
use crate::render;

/// Run the code in an mdBook; name this command under [preprocessor.alg] in book.toml
#[derive(clap::Args, Debug)]
pub struct Arguments {
    #[command(subcommand)]
    question: Option<Question>,
    /// Let readers edit and run the code, with the built site at this address from the book's root
    #[arg(long, value_name = "SITE")]
    live: Option<String>,
    /// Leave out everything that is marked `solution`, and do not run it
    #[arg(long)]
    student: bool,
    #[command(flatten)]
    given: Given,
}

#[derive(clap::Subcommand, Debug)]
enum Question {
    /// Tell mdBook, by the exit status, whether a renderer can show the output
    Supports { renderer: String },
}

/// What mdBook says about the book.
struct Book<'a> {
    sources: PathBuf,
    typesets_formulas: bool,
    /// Whether mdBook replaces `{{#include …}}` before it calls alg.
    has_included: bool,
    live: Option<Live>,
    manner: Manner,
    options: &'a Options,
}

pub fn run(arguments: Arguments, options: Options) -> ExitCode {
    match &arguments.question {
        Some(Question::Supports { renderer })
            if matches!(renderer.as_str(), "html" | "markdown") =>
        {
            ExitCode::SUCCESS
        }
        Some(_) => ExitCode::FAILURE,
        None => console::conclude(preprocess(&arguments, &options)),
    }
}

fn preprocess(arguments: &Arguments, options: &Options) -> Result<()> {
    let malformed = || error!("the input is not a book from mdBook"; "put command = \"alg mdbook\" under [preprocessor.alg] in book.toml, and run `mdbook build`");
    let input = Some(io::stdin()).filter(|input| !io::IsTerminal::is_terminal(input));
    let input = input.and_then(|input| serde_json::from_reader(input.lock()).ok());
    let [context, mut content]: [Json; 2] = input.ok_or_else(malformed)?;
    let (root, settings) = (
        context["root"].as_str().ok_or_else(malformed)?,
        &context["config"],
    );
    let own = &settings["preprocessor"]["alg"];
    let site = arguments.live.as_deref().or(own["live"].as_str());
    ensure!(
        site.is_some() || own["live"].is_null(),
        "`live` in book.toml must be the address of the built site"; "write, for example, live = \"../playground\""
    );
    ensure!(
        own["student"].is_boolean() || own["student"].is_null(),
        "`student` in book.toml must be true or false, without quotes"
    );
    let live = site.map(|site| Live::new(site, options, &arguments.given));
    let lists = |list: &Json, name: &str| {
        list.as_array()
            .is_some_and(|all| all.contains(&name.into()))
    };
    let book = Book {
        sources: Path::new(root).join(settings["book"]["src"].as_str().unwrap_or("src")),
        typesets_formulas: own["math"] == true,
        has_included: lists(&own["after"], "links")
            || lists(&settings["preprocessor"]["links"]["before"], "alg"),
        live: live.transpose()?,
        manner: Manner {
            student: arguments.student || own["student"] == true,
            ..Manner::default()
        },
        options,
    };
    // mdBook 0.5 renamed the list of chapters.
    let list = if content.get("items").is_some() {
        "items"
    } else {
        "sections"
    };
    book.weave_all(content.get_mut(list).ok_or_else(malformed)?)?;
    console::print(&content.to_string());
    Ok(())
}

impl Book<'_> {
    fn weave_all(&self, items: &mut Json) -> Result<()> {
        let items = items.as_array_mut().into_iter().flatten();
        for chapter in items.filter_map(|item| item.get_mut("Chapter")) {
            if let Some(content) = chapter["content"].as_str() {
                let file = chapter["source_path"].as_str().or(chapter["path"].as_str());
                chapter["content"] = self.weave(file.unwrap_or("chapter"), content)?.into();
            }
            if let Some(sections) = chapter.get_mut("sub_items") {
                self.weave_all(sections)?;
            }
        }
        Ok(())
    }

    fn weave(&self, file: &str, content: &str) -> Result<String> {
        let markdown = text::decode(content.as_bytes())?.content;
        let path = self.sources.join(file);
        if !self.has_included && markdown.contains("{{#include") {
            ensure!(
                !self.manner.student,
                "{file} includes a file, whose solutions alg would not see";
                "add after = [\"links\"] under [preprocessor.alg] in book.toml"
            );
            console::note(&format!(
                "{file}: to run included code, add after = [\"links\"] under [preprocessor.alg] in book.toml"
            ));
        }
        let mut runner = Runner::new(&path, &markdown, self.options, render::typeset, self.manner);
        let mut run = || html::weave(&mut runner, self.live.is_some());
        let (woven, files) = match self.live {
            Some(_) => journal::keep(Writes::ToDisk, run),
            None => (run(), Files::new()),
        };
        let mut woven = woven?;
        let depth = (Path::new(file).components().rev().skip(1))
            .filter(|folder| *folder != Component::CurDir)
            .count();
        let live = self.live.as_ref().filter(|_| woven != markdown);
        let preamble = live.map_or(String::new(), |live| live.preamble(&path, &files, depth));
        if self.typesets_formulas {
            woven = html::typeset_formulas(&woven, &path, &markdown);
        }
        Ok(if woven == markdown {
            content.to_owned()
        } else {
            format!("{}\n{preamble}\n{woven}", html::style_element())
        })
    }
}
