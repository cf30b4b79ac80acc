//! Numbered lines of words, the stuff of the sparse formats.

use num_traits::{Signed, ToPrimitive};

use crate::control::{Error, Result, ensure, error, interrupt};
use crate::formats::number::{Numbers, quoted};

/// A line that holds something other than a comment.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub text: &'a str,
}

/// The lines of a text, less blank ones, comments (`#` or `%`) and the fences of pasted Markdown.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.lines().zip(1..).filter_map(|(line, number)| {
        interrupt::poll();
        let text = line.split(['#', '%']).next().unwrap_or_default().trim();
        (!text.is_empty() && !text.starts_with("```")).then_some(Line { number, text })
    })
}

/// An error about one line of a file.
pub fn on_line(number: usize, error: Error) -> Error {
    error.within(format_args!("line {number}"))
}

impl<'a> Line<'a> {
    /// Runs `read` on the line's words, and puts the line's number on any error.
    pub fn read<T>(self, read: impl FnOnce(&[&'a str]) -> Result<T>) -> Result<T> {
        // No format has more words than this on a line, so the rest need not be kept.
        const MOST_WORDS: usize = 1000;
        let words: Vec<_> = self.text.split_whitespace().take(MOST_WORDS).collect();
        read(&words).map_err(|error| on_line(self.number, error))
    }

    /// The error for a line that is not of the `expected` form.
    pub fn unexpected(self, expected: &str) -> Error {
        Error::new(format!("expected {expected}, found {}", quoted(self.text)))
    }
}

/// A count or an index. NumPy's `savetxt` writes even these as `1.0e+00`.
pub fn count(word: &str) -> Result<usize> {
    if let Ok(count) = word.parse() {
        return Ok(count);
    }
    let value = Numbers::default().parse(word)?;
    ensure!(
        value.is_integer() && !value.is_negative(),
        "{} is not a whole number of 0 or more",
        quoted(word)
    );
    value
        .numer()
        .to_usize()
        .ok_or_else(|| error!("{} is too large", quoted(word)))
}

/// The place, from 0, of an index that counts from `first` along an axis of this `length`.
pub fn index(word: &str, first: usize, length: usize) -> Result<usize> {
    let index = count(word)?;
    index
        .checked_sub(first)
        .filter(|&place| place < length)
        .ok_or_else(|| {
            Error::new(format!(
                "the index {index} is outside an axis of length {length} that counts from {first}"
            ))
        })
}
