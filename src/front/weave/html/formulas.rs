//! The author's own `$...$` and `$$...$$`, typeset as MathML.

use std::ops::Range;
use std::path::Path;

use pulldown_cmark::{Event, Options, Parser, Tag};
use pulldown_latex::config::DisplayMode;
use pulldown_latex::{ParserError, RenderConfig, Storage, push_mathml};

use super::macros::{Expanded, Macros};
use super::unread;
use crate::control::{Result, bail, error};
use crate::eval::Output;
use crate::front::console::Console;
use crate::front::weave::edit::{self, Edit};
use crate::front::weave::markdown::extensions;
use crate::render::escape_html;

/// How many characters of a formula a warning quotes.
const QUOTED: usize = 60;
#[rustfmt::skip]
const TEXT_ESCAPES: [(&str, &str); 10] = [
    (r"\%", "%"), (r"\#", "#"), (r"\$", "$"), (r"\&", "&"), (r"\_", "_"), (r"\{", "{"), (r"\}", "}"),
    (r"\ ", "\u{a0}"), (r"\,", "\u{2009}"), (r"\;", "\u{2005}"),
];

/// Markdown with MathML in the place of its formulas. One that cannot be typeset stays as its
/// source, with a warning that names its line in `original`, the text of the file `path`.
pub fn typeset_formulas(markdown: &str, path: &Path, original: &str) -> String {
    let warn =
        |formula: &str, reason: &str| Console.warn(&warning(formula, reason, path, original));
    let (mut macros, mut edits) = (Macros::new(), Vec::new());
    if markdown.contains(r"\label") {
        for (event, _) in events(markdown) {
            if let Event::DisplayMath(source) = event {
                _ = macros.expand(&source);
            }
        }
        macros = macros.rewound();
    }
    for (event, range) in events(markdown) {
        let (source, mode) = match &event {
            Event::InlineMath(source) => (source, DisplayMode::Inline),
            Event::DisplayMath(source) => (source, DisplayMode::Block),
            Event::Start(Tag::Paragraph) if learn(&mut macros, &markdown[range.clone()]) => {
                let text = "\n".into();
                edits.push(Edit { range, text });
                continue;
            }
            _ => continue,
        };
        if (edits.last()).is_some_and(|last| last.range.contains(&range.start)) {
            continue;
        }
        let typeset = macros
            .expand(source)
            .and_then(|formula| html(&formula, mode));
        let text = typeset.unwrap_or_else(|error| {
            warn(&markdown[range.clone()], &error.to_string());
            format!("<code>{}</code>", escape_html(source))
        });
        edits.push(with_punctuation(Edit { range, text }, markdown));
    }
    let typeset = edit::apply(markdown, &edits, &[]);
    for (formula, reason) in unread::formulas(&typeset) {
        warn(formula, reason);
    }
    typeset
}

/// Browsers would let a line start with the comma that follows a formula.
fn with_punctuation(mut edit: Edit, markdown: &str) -> Edit {
    let next = markdown[edit.range.end..].chars().next();
    if let Some(mark) = next.filter(|&mark| ".,;:?)".contains(mark))
        && edit.text.starts_with("<math display=\"inline\"")
    {
        edit.text = format!("<span class=\"alg-unbroken\">{}{mark}</span>", edit.text);
        edit.range.end += mark.len_utf8();
    }
    edit
}

fn warning(formula: &str, reason: &str, path: &Path, original: &str) -> String {
    let words = formula.split_whitespace().collect::<Vec<_>>().join(" ");
    let quoted: String = words.chars().take(QUOTED).collect();
    let more = if quoted.len() < words.len() {
        "…"
    } else {
        ""
    };
    // Weaving moves the lines, so the formula is looked for again.
    let start = original.find(formula);
    let line = start.map(|start| format!(":{}", original[..start].matches('\n').count() + 1));
    let (path, line) = (path.display(), line.unwrap_or_default());
    format!("{path}{line}: cannot typeset {quoted}{more}: {reason}")
}

/// Where the formulas stand, in order.
pub fn places(markdown: &str) -> Vec<Range<usize>> {
    let is_formula = |event: &Event| matches!(event, Event::InlineMath(_) | Event::DisplayMath(_));
    let formulas = events(markdown).filter(|(event, _)| is_formula(event));
    formulas.map(|(_, range)| range).collect()
}

fn events(markdown: &str) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
    Parser::new_ext(markdown, extensions() | Options::ENABLE_MATH).into_offset_iter()
}

/// Learns from a paragraph, and says whether it holds only definitions, as Pandoc allows.
fn learn(macros: &mut Macros, paragraph: &str) -> bool {
    let is_empty = |rest: Expanded| rest.source.trim().is_empty() && rest.tag.is_none();
    paragraph.starts_with('\\') && macros.expand(paragraph).is_ok_and(is_empty)
}

fn html(formula: &Expanded, mode: DisplayMode) -> Result<String> {
    let body = match formula.source.trim() {
        // An element keeps the text around it as it was: in one paragraph, and never a heading.
        "" => "<span hidden></span>".into(),
        _ => mathml(&formula.source, mode)?,
    };
    let Some(tag) = &formula.tag else {
        return Ok(body);
    };
    let tag = mathml(tag, DisplayMode::Inline)?;
    Ok(match mode {
        DisplayMode::Block => format!("<span class=\"alg-tagged\">{body}{tag}</span>"),
        DisplayMode::Inline => format!("{body}&emsp;{tag}"),
    })
}

fn mathml(source: &str, display_mode: DisplayMode) -> Result<String> {
    let storage = Storage::new();
    let mut events = Vec::new();
    for event in pulldown_latex::Parser::new(source, &storage) {
        if let Err(failure) = &event {
            bail!("{}", explained(failure, source));
        }
        events.push(event);
    }
    let config = RenderConfig {
        display_mode,
        ..RenderConfig::default()
    };
    let mut markup = String::new();
    push_mathml(&mut markup, events.into_iter(), config).map_err(|failure| error!("{failure}"))?;
    // The typesetter copies text as it stands.
    for (escape, meaning) in TEXT_ESCAPES {
        markup = markup.replace(escape, meaning);
    }
    if let Some(command) = commands(&markup).next() {
        bail!("{command} is not known in text");
    }
    // It also spaces a slash like a plus, and takes the micro sign, which stays upright, for `\mu`.
    let markup = markup
        .replace("<mo>/<", "<mo lspace=\"0\" rspace=\"0\">/<")
        .replace("<mi>µ<", "<mi>μ<");
    // The markup is read as Markdown once more, and its relations `<` and `>` come unescaped.
    let markup = markup.replace("><</", ">&lt;</").replace(">></", ">&gt;</");
    let shield = |character: char| match character {
        '<' | '>' | '&' | '"' => character.to_string(),
        _ => escape_html(&character.to_string()),
    };
    Ok(markup.chars().map(shield).collect())
}

/// Why the typesetter gave up. It does not name a command that it does not know.
fn explained(failure: &ParserError, source: &str) -> String {
    let reason = |failure: &ParserError| {
        let report = failure.to_string();
        let first = report.lines().next().unwrap_or_default();
        first.trim_start_matches("parsing error: ").to_owned()
    };
    let is_unknown = |command: &String| {
        let storage = Storage::new();
        let first = pulldown_latex::Parser::new(command, &storage).next();
        first.is_some_and(|first| first.is_err_and(|alone| reason(&alone).starts_with("unknown")))
    };
    match commands(source).find(is_unknown) {
        Some(command) => format!("{command} is not known"),
        None => reason(failure),
    }
}

/// The commands in a text whose names are letters.
fn commands(text: &str) -> impl Iterator<Item = String> {
    let rests = text.split(r"\\").flat_map(|row| row.split('\\').skip(1));
    let names = rests.filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
    names
        .filter(|name| !name.is_empty())
        .map(|name| format!("\\{name}"))
}
