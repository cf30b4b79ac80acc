//! Other tools' files, read and written exactly. The extension chooses the format.

mod array;
mod flips;
mod frostt;
mod lines;
mod matrix_market;
mod numpy;
mod residues;
mod sms;
mod sparse;
mod table;
#[cfg(test)]
mod tests;

use std::path::Path;

use num_rational::BigRational;

use self::array::View;
pub use self::table::Mark;
use super::number::{self, quoted};
use super::{file, json, text};
use crate::algebra::AnyField;
use crate::certificate::Data;
use crate::control::{Result, bail, error};

const MISSING_HINT: &str =
    "`missing = 0` or `missing = \"?\"` fills in the entries that have no value";
const LOSSLESS_HINT: &str = "`save` keeps any value without loss";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    MatrixMarket,
    Sms,
    Table { separator: char },
    Json,
    Frostt,
    Npy,
    Npz,
    Flips,
}

/// Each format under its extension.
pub const FORMATS: [(&str, Format); 9] = [
    ("mtx", Format::MatrixMarket),
    ("sms", Format::Sms),
    ("csv", Format::Table { separator: ',' }),
    ("tsv", Format::Table { separator: '\t' }),
    ("json", Format::Json),
    ("tns", Format::Frostt),
    ("npy", Format::Npy),
    ("npz", Format::Npz),
    ("exp", Format::Flips),
];

/// What the user says about a file, where the file itself leaves doubt.
#[derive(Clone, Default)]
pub struct Options {
    /// The field to read into, which spares a large array its detour through the rationals.
    pub field: Option<AnyField>,
    pub encoding: Option<String>,
    /// The array to take from an archive.
    pub key: Option<String>,
    pub separator: Option<char>,
    pub decimal: Option<Mark>,
    /// How many lines to pass over before a table.
    pub skip: usize,
    /// Whether the first row of a table names the columns.
    pub header: Option<bool>,
    /// Whether the first column of a table names the rows.
    pub labels: Option<bool>,
    /// What to put where there is no value: a number, or `Some(None)` for a wildcard.
    pub missing: Option<Option<BigRational>>,
    /// Whether entries that are listed at one position add up.
    pub add_repeats: bool,
    pub shape: Option<Vec<usize>>,
    pub first_index: Option<usize>,
}

impl Options {
    /// The names under which a script gives them.
    pub const NAMES: [&str; 12] = [
        "field",
        "encoding",
        "key",
        "separator",
        "decimal",
        "skip",
        "header",
        "labels",
        "missing",
        "add_repeats",
        "shape",
        "first_index",
    ];

    /// The same over QQ, where the parts of complex entries are gathered.
    fn for_parts(&self) -> Options {
        Options {
            field: None,
            ..self.clone()
        }
    }
}

/// The value in a file, and a sentence for each thing that was skipped or assumed.
pub struct Reading {
    pub data: Data,
    pub notes: Vec<String>,
}

impl Format {
    /// The format with this extension, in any case.
    pub fn named(extension: &str) -> Result<Format> {
        if let Some(&(_, format)) = FORMATS
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(extension))
        {
            return Ok(format);
        }
        let names = FORMATS.map(|(name, _)| name).join(", ");
        let advice = match extension {
            "xls" | "xlsx" | "ods" => "export the sheet as CSV",
            "gz" | "bz2" | "xz" | "zip" => "unpack the file first",
            _ => "name one with `format =`, such as `format = \"csv\"` for any plain table",
        };
        if extension.is_empty() {
            bail!("the file's name has no extension to tell its format"; "the formats are {names}; {advice}");
        }
        bail!("there is no format {}", quoted(extension); "the formats are {names}; {advice}")
    }

    /// Whether the option of this name means anything to the format.
    pub fn takes(self, option: &str) -> bool {
        let table = matches!(self, Format::Table { .. });
        match option {
            "field" => self != Format::Json,
            "encoding" => !matches!(self, Format::Npy | Format::Npz),
            "key" => self == Format::Npz,
            "missing" => !matches!(self, Format::Json | Format::Flips),
            "add_repeats" => matches!(self, Format::MatrixMarket | Format::Sms | Format::Frostt),
            "shape" | "first_index" => self == Format::Frostt,
            _ => table,
        }
    }

    pub fn read(self, path: &Path, options: &Options) -> Result<Reading> {
        self.decode(&file::read(path)?, options)
            .map_err(|error| file::located(path, error))
    }

    pub fn decode(self, bytes: &[u8], options: &Options) -> Result<Reading> {
        let mut notes = Vec::new();
        let mut text = || {
            let text = text::decode_as(bytes, options.encoding.as_deref())?;
            notes.extend(text.note());
            Ok::<_, crate::control::Error>(text.content)
        };
        let data = match self {
            Format::MatrixMarket => matrix_market::read(&text()?, options, &mut notes),
            Format::Sms => sms::read(&text()?, options, &mut notes),
            Format::Table { separator } => table::read(&text()?, separator, options, &mut notes),
            Format::Json => read_json(&text()?, &mut notes),
            Format::Frostt => frostt::read(&text()?, options, &mut notes),
            Format::Npy => numpy::read_array(bytes, options, &mut notes),
            Format::Npz => numpy::read_archive(bytes, options, &mut notes),
            Format::Flips => flips::read(&text()?, options),
        }?;
        Ok(Reading { data, notes })
    }

    pub fn encode(self, data: &Data) -> Result<Vec<u8>> {
        let array = || View::of(data);
        Ok(match self {
            Format::MatrixMarket => matrix_market::write(&array()?)?.into(),
            Format::Sms => sms::write(&array()?)?.into(),
            Format::Table { separator } => table::write(&array()?, separator)?.into(),
            Format::Json => format!("{}\n", json::encode(data)?).into(),
            Format::Frostt => frostt::write(&array()?)?.into(),
            Format::Npy => numpy::write_array(&array()?)?,
            Format::Npz => numpy::write_archive(data)?,
            Format::Flips => flips::write(data)?.into(),
        })
    }

    /// A sentence for the user if reading the file back would not give this data's field.
    pub fn note_on_writing(self, data: &Data) -> Option<String> {
        match self {
            Format::MatrixMarket | Format::Frostt | Format::Json => None,
            _ => residues::unrecorded(&View::of(data).ok()?),
        }
    }
}

fn read_json(text: &str, notes: &mut Vec<String>) -> Result<Data> {
    let data = json::read(text)?;
    notes.extend(saved_file_note(&data));
    // A number in quotes is a string, and keeps them.
    let mut words = text.split(|letter: char| letter.is_whitespace() || "[]{},:".contains(letter));
    let rounded = words.find(|word| number::looks_rounded(word));
    notes.extend(rounded.map(number::rounding_note));
    Ok(data)
}

fn saved_file_note(data: &Data) -> Option<String> {
    let Data::Record(fields) = data else {
        return None;
    };
    let has = |key: &str| fields.iter().any(|(name, _)| name == key);
    let saved = has("format") && has("kind") && (has("input") || has("value"));
    saved.then(|| "this looks like a file that `save` wrote; `load` gives its value".to_owned())
}

/// An entry for a format that has decimals but no fractions.
fn decimal(value: &BigRational) -> Result<String> {
    let shown = || quoted(&value.to_string());
    number::decimal(value).ok_or_else(|| error!("{} has no exact decimal, and this format has no fractions", shown(); "use .sms or .csv; {LOSSLESS_HINT}"))
}
