//! One document tree to terminal, plain text, LaTeX and HTML.
//!
//! Values and results describe themselves once, as a [`Document`] that says what things mean.
//! The back ends decide what they look like.

mod html;
mod latex;
mod results;
mod terminal;
#[cfg(test)]
mod tests;
mod tree;
mod value;
mod writer;

pub use html::{STYLE_SHEET, escape_html};
pub use results::error_bound;
pub use terminal::{WIDTH, wrapped};
pub(crate) use tree::line;
pub use tree::{Badge, Document, Grid, Infix, Inline, Line, Math, Picture, Report, Shade};
pub use value::{document, latex, printed, text, typeset};
