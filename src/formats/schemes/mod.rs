//! Schemes for multiplication as the public collections keep them, and programs as source code.
//!
//! Every reader gives three factor matrices. Whether their rows or their columns are the terms, and
//! how the entries of a matrix are numbered, is left to whoever checks the scheme.

mod brackets;
mod code;
mod tables;
#[cfg(test)]
mod tests;
mod values;

use std::path::{Path, PathBuf};

pub use code::{to_c, to_python};
pub use values::factors_of;

use super::exchange::{Format, Options};
use super::{file, json, text};
use crate::algebra::Tensor;
use crate::certificate::Data;
use crate::control::{Result, error};

/// A matrix for each axis.
pub type Factors = [Tensor; 3];

/// The scheme in a file. One file of an L, R, P triple finds the other two.
pub fn read(path: &Path) -> Result<Factors> {
    let array = |format: Format, path: &Path, key: Option<&str>| {
        let key = key.map(str::to_owned);
        format
            .read(
                path,
                &Options {
                    key,
                    ..Options::default()
                },
            )
            .map(|reading| reading.data)
    };
    let data = match &*file::extension(path) {
        "sms" => {
            let parts = ["L", "R", "P"].map(|part| array(Format::Sms, &sibling(path, part)?, None));
            Data::List(parts.into_iter().collect::<Result<_>>()?)
        }
        "npz" => {
            let parts = ["u", "v", "w"].map(|key| array(Format::Npz, path, Some(key)));
            let parts = parts.into_iter().collect::<Result<_>>().map_err(|error| {
                error.with_hint(
                    "for an archive of several schemes, use scheme(read(path, key = ...))",
                )
            });
            Data::List(parts?)
        }
        "npy" => array(Format::Npy, path, None)?,
        _ => {
            let content = text::read(path)?.content;
            return parse(&content).map_err(|error| file::located(path, error));
        }
    };
    factors_of(&data).map_err(|error| file::located(path, error))
}

/// The scheme in a text. Collections use extensions freely, so the text itself tells its format.
pub fn parse(text: &str) -> Result<Factors> {
    let mut lines = text.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with('#'));
    let first = first.ok_or_else(|| error!("the file is empty"))?;
    let is_object = |rest: &str| rest.trim_start().starts_with('"');
    let data = if let Some(start) = text.find("TriadSet(") {
        brackets::read(text, start, false)?
    } else if first.starts_with('[') || text.trim_start().strip_prefix('{').is_some_and(is_object) {
        json::read(text)?
    } else if first.starts_with('{') || first.starts_with("(*") {
        brackets::read(text, 0, true)?
    } else if first.contains('a') {
        Format::Flips
            .decode(with_plain_signs(text).as_bytes(), &Options::default())?
            .data
    } else {
        return tables::read(text);
    };
    factors_of(&data)
}

/// Some lists of products have lost a bracket, as in `(a11) -b13 (c33))`. Outside brackets a minus
/// can only be the sign of a factor, and the scheme is checked afterwards, so nothing is risked.
fn with_plain_signs(text: &str) -> String {
    let (mut plain, mut depth, mut follows_factor) = (String::new(), 0usize, false);
    for sign in text.chars() {
        match sign {
            '\n' => (depth, follows_factor) = (0, false),
            '(' => depth += 1,
            ')' if depth == 0 => continue,
            ')' => depth -= 1,
            '-' if depth == 0 && follows_factor => plain.push('*'),
            _ => {}
        }
        if !sign.is_whitespace() {
            follows_factor = sign == ')' || sign.is_ascii_digit();
        }
        plain.push(sign);
    }
    plain
}

fn sibling(path: &Path, part: &str) -> Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let common = stem.strip_suffix(['L', 'R', 'P']).ok_or_else(|| {
        error!(
            "{} is one matrix, and a scheme needs three", path.display();
            "their names must end in L, R and P; or give a list of the three matrices"
        )
    })?;
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    Ok(path.with_file_name(format!("{common}{part}.{extension}")))
}
