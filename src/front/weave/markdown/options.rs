//! Which fences hold code, and their options, also as Quarto, R Markdown and Pandoc spell them.

use std::collections::BTreeMap;

use super::split_front_matter;
use crate::front::weave::chunk::{BlockOptions, Failure, Flaw};
use crate::front::weave::student::MARK;

/// What starts a line of options at the top of a block.
const OPTION_MARK: &str = "#|";

/// What the text after an opening fence makes of its block.
pub enum Heading {
    /// Code, with these words for its options.
    Code(Vec<String>),
    /// An example of how a block is written, which Quarto marks with double braces.
    Example,
}

impl Heading {
    /// Nothing, if the fence is for another language.
    pub fn of(info: &str) -> Option<Self> {
        let spaced = info.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        let words = spaced.split([' ', '\t', ',', '{', '}']);
        let mut words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        // MyST names the language second.
        if words.first() == Some(&"code-cell") {
            words.remove(0);
        }
        let is_attribute = |word: &str| word.starts_with(['.', '#']) || word.contains('=');
        let first = *words.first()?;
        if first.eq_ignore_ascii_case("alg") {
            words.remove(0);
        } else if !is_attribute(first) || !words.iter().any(|w| w.eq_ignore_ascii_case(".alg")) {
            return None;
        }
        if info.starts_with("{{") {
            return Some(Heading::Example);
        }
        // Classes and an identifier are Pandoc's, but for the class that marks a solution.
        let own = words
            .iter()
            .filter_map(|&word| match word.strip_prefix(['.', '#']) {
                Some(name) => {
                    (word.starts_with('.') && name.eq_ignore_ascii_case(MARK)).then_some(MARK)
                }
                None => Some(word),
            });
        Some(Heading::Code(own.map(String::from).collect()))
    }

    /// The options of the block with this code, whose fence is at `offset`.
    pub fn options(
        &self,
        code: &str,
        offset: usize,
        defaults: &Switches,
    ) -> Result<BlockOptions, Flaw> {
        let Heading::Code(words) = self else {
            return Ok(BlockOptions {
                skip: true,
                ..BlockOptions::default()
            });
        };
        let (mut switches, mut own) = (defaults.clone(), Vec::new());
        for word in words {
            if !switches.read(word, offset)? {
                own.push(word.as_str());
            }
        }
        for line in code.lines().map_while(option_line) {
            // knitr also takes `echo=FALSE, eval=FALSE`. After a colon, a comma is part of the value.
            let is_list = line.find('=').is_some_and(|at| !line[..at].contains(':'));
            for setting in line.split(|c| is_list && c == ',') {
                switches.read(setting, offset)?;
            }
        }
        Ok(switches.apply(BlockOptions::parse(&own.join(" "), offset)?))
    }
}

/// Those of Quarto's options that say what is run and shown. Others, such as `label`, are for Quarto alone.
#[derive(Clone, Default)]
pub struct Switches(BTreeMap<&'static str, bool>);

impl Switches {
    /// What `execute:` in the front matter sets for every block.
    pub fn of_document(document: &str) -> Result<Self, Flaw> {
        let mut switches = Switches::default();
        let mut lines = split_front_matter(document).0.lines();
        if let Some(rest) = lines.find_map(|line| line.strip_prefix("execute:")) {
            let below = lines.take_while(|line| !line.starts_with(char::is_alphanumeric));
            for setting in rest.split(['{', ',', '}']).chain(below) {
                switches.read(setting, 0)?;
            }
        }
        Ok(switches)
    }

    /// Takes in `key: value` or `key=value`, and says whether the key is one of the switches.
    fn read(&mut self, setting: &str, offset: usize) -> Result<bool, Flaw> {
        let Some((key, value)) = setting.split_once([':', '=']) else {
            return Ok(false);
        };
        let known = [
            "eval", "echo", "output", "results", "include", "error", MARK,
        ];
        let Some(key) = known.into_iter().find(|known| *known == key.trim()) else {
            return Ok(false);
        };
        let value = value.split('#').next().unwrap_or_default();
        let value = value.trim_matches([' ', '\t', '"', '\'']);
        let is_on = match (key, value.to_lowercase().as_str()) {
            (_, "true" | "t" | "yes" | "on") | ("echo", "fenced") => true,
            (_, "false" | "f" | "no" | "off") | ("results", "hide") => false,
            ("output" | "results", "asis" | "markup" | "hold") => true,
            _ => {
                let message = format!("the option `{key}` cannot be `{value}`");
                return Err(Flaw::new(offset, message, "write true or false"));
            }
        };
        self.0.insert(key, is_on);
        Ok(true)
    }

    fn apply(&self, mut options: BlockOptions) -> BlockOptions {
        let is_off = |key| self.0.get(key) == Some(&false);
        options.skip |= is_off("eval");
        options.hide_code |= is_off("echo") || is_off("include");
        options.hide_output |= is_off("output") || is_off("results") || is_off("include");
        options.solution |= self.0.get(MARK) == Some(&true);
        if self.0.get("error") == Some(&true) && options.failure == Failure::Fatal {
            options.failure = Failure::Allowed;
        }
        options
    }
}

fn option_line(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix(OPTION_MARK)
}

/// Code as its readers see it, without the lines of options at its top.
pub fn without_options(code: &str) -> &str {
    let lines = code.split_inclusive('\n');
    let options = lines.take_while(|line| option_line(line).is_some());
    match options.map(str::len).sum() {
        0 => code,
        length => code[length..].trim_start_matches('\n'),
    }
}
