//! LaTeX: output goes in an environment under its block, and a value after its expression.

mod scan;

use scan::{Found, scan};

use super::edit::{self, Edit};
use super::runner::Runner;
use crate::control::Result;
use crate::render::Document;

/// The package that defines what woven documents use.
pub const STYLE_FILE: &str = include_str!("alg.sty");

const BEGIN_OUTPUT: &str = r"\begin{algoutput}";
const END_OUTPUT: &str = r"\end{algoutput}";
const VALUE: &str = r"\algvalue{";

/// Runs the document, and says how to bring its stored output up to date.
pub fn weave(runner: &mut Runner) -> Result<Vec<Edit>> {
    let document = runner.document();
    let scanned = scan(document).map_err(|flaw| runner.reject(flaw))?;
    if runner.is_for_student() {
        let solutions = scanned.solutions(document);
        runner.leave_out(solutions.map_err(|flaw| runner.reject(flaw))?);
    }
    let mut edits = runner.cuts().edits(document, false);
    for Found {
        chunk,
        start,
        output,
        indent,
    } in scanned.found
    {
        if runner.cuts().contains(start) {
            continue;
        }
        let shown = runner.run(&chunk)?.parts;
        let text = match indent {
            None => {
                let values: Vec<String> = shown.iter().map(Document::inline_latex).collect();
                format!("{VALUE}{}}}", values.join(r"\ "))
            }
            Some(_) if shown.is_empty() => String::new(),
            Some(indent) => {
                let body: String = shown
                    .iter()
                    .map(|part| part.latex_paragraphs() + "\n")
                    .collect();
                format!("\n{BEGIN_OUTPUT}\n{body}{END_OUTPUT}")
                    .replace('\n', &format!("\n{indent}"))
            }
        };
        edits.push(Edit {
            range: output,
            text,
        });
    }
    Ok(edit::sorted(edits))
}

#[cfg(test)]
mod tests {
    use super::STYLE_FILE;
    use crate::syntax::lexer::KEYWORDS;

    #[test]
    fn the_style_file_colours_every_keyword() {
        let lists = STYLE_FILE.split(r"\alg@declare{").skip(1);
        let lists = lists.filter_map(|rest| rest.split('}').nth(1));
        let words = Vec::from_iter(lists.flat_map(|list| list.split(|c: char| !c.is_alphabetic())));
        assert_eq!(KEYWORDS.iter().find(|word| !words.contains(word)), None);
    }
}
