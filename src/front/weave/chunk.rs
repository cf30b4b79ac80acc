//! The pieces of code in a document, whatever its format.

use super::student::MARK;

/// Code to run, and where it stands.
#[derive(Clone, Debug)]
pub struct Chunk {
    pub code: String,
    /// The offset in the document at which the code starts.
    pub start: usize,
    pub options: BlockOptions,
    /// Whether it stands in a sentence.
    pub is_inline: bool,
}

/// The words after `alg` that say what to do with a block.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlockOptions {
    pub hide_code: bool,
    pub hide_output: bool,
    pub skip: bool,
    /// Whether a student's copy leaves it out.
    pub solution: bool,
    pub failure: Failure,
}

/// What it means when a block fails.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Failure {
    /// The document is wrong.
    #[default]
    Fatal,
    /// The message is the block's output.
    Allowed,
    /// The same, and the document is wrong if the block does not fail.
    Expected,
}

/// A fault in the document around the code.
#[derive(Debug)]
pub struct Flaw {
    pub offset: usize,
    pub message: String,
    pub hint: String,
}

impl Flaw {
    pub fn new(offset: usize, message: impl Into<String>, hint: &str) -> Self {
        let (message, hint) = (message.into(), hint.into());
        Flaw {
            offset,
            message,
            hint,
        }
    }
}

impl Chunk {
    /// An expression in running text.
    pub fn inline(code: impl Into<String>, start: usize) -> Self {
        Chunk {
            code: code.into(),
            start,
            options: BlockOptions::default(),
            is_inline: true,
        }
    }
}

impl BlockOptions {
    /// Reads options separated by spaces or commas, which stand at `offset` in the document.
    pub fn parse(words: &str, offset: usize) -> Result<Self, Flaw> {
        let mut options = BlockOptions::default();
        for word in words.split([' ', '\t', ',']) {
            match word {
                "" => {}
                "hide-code" => options.hide_code = true,
                "hide-output" => options.hide_output = true,
                "skip" => options.skip = true,
                MARK => options.solution = true,
                "error" => options.failure = Failure::Expected,
                _ => {
                    let hint = "the options are hide-code, hide-output, skip, error and solution";
                    return Err(Flaw::new(
                        offset,
                        format!("there is no block option `{word}`"),
                        hint,
                    ));
                }
            }
        }
        Ok(options)
    }

    /// The words for the options that are on.
    pub fn words(self) -> Vec<&'static str> {
        let words = [
            self.hide_code.then_some("hide-code"),
            self.hide_output.then_some("hide-output"),
            self.skip.then_some("skip"),
            self.solution.then_some(MARK),
            (self.failure != Failure::Fatal).then_some("error"),
        ];
        words.into_iter().flatten().collect()
    }
}

/// What stands before `offset` on its line.
pub fn line_before(text: &str, offset: usize) -> &str {
    text[..offset].rsplit('\n').next().unwrap_or_default()
}

/// What stands from `offset` to the end of its line.
pub fn line_after(text: &str, offset: usize) -> &str {
    text[offset..].split('\n').next().unwrap_or_default()
}
