//! alg's own files: any value without loss, and certificates that stand alone.
//!
//! Loading trusts nothing. A family reads only the keys that its certificate is made from. The
//! certificate is then encoded again and compared with the file, so no derived key can lie.
//! Whether the claim is true is still for the checker to say.

mod comparison;
mod lowrank;
mod ncrank;
mod parts;
mod pit;
mod schemes;
mod tensor_rank;
#[cfg(test)]
mod tests;
mod waring;

use std::path::Path;

use super::json::{self, Json};
pub use super::json::{Compile, Node};
use super::number::quoted;
use super::{atomic, file, text};
use crate::certificate::{Certificate, Data};
use crate::control::{Result, bail, error};
pub(crate) use tensor_rank::{decode_table, encode_table};

/// The version of the format that is written. Every earlier one is still read.
const FORMAT: u64 = 1;

/// The kind of a file that holds anything but one certificate.
const VALUE: &str = "value";

/// Reads a certificate of one of its family's kinds from the top of its file, or gives `None`.
type Family = fn(&str, Node) -> Option<Result<Box<dyn Certificate>>>;

const FAMILIES: [Family; 6] = [
    lowrank::load,
    pit::load,
    ncrank::load,
    waring::load,
    tensor_rank::load,
    schemes::load,
];

/// Writes a value so that [`load`] gives it back.
pub fn save(path: &Path, data: &Data) -> Result<()> {
    let text = encode(data)?;
    file::check_size(text.len() as u64)?;
    atomic::write(path, text.as_bytes())
}

/// Reads a saved value. Its certificates are well formed, but their claims are not yet checked.
pub fn load(path: &Path, compile: Compile) -> Result<Data> {
    decode(&text::read(path)?.content, compile).map_err(|error| file::located(path, error))
}

/// The text of a saved file.
pub fn encode(data: &Data) -> Result<String> {
    let json = if let Data::Certificate(certificate) = data {
        encode_certificate(&**certificate)?
    } else {
        let [variables, value] = json::encode_typed(data)?;
        Json::object([
            ("format", Json::word(FORMAT)),
            ("kind", Json::text(VALUE)),
            ("variables", variables),
            ("value", value),
        ])
    };
    Ok(format!("{json}\n"))
}

/// The value in the text of a saved file.
pub fn decode(text: &str, compile: Compile) -> Result<Data> {
    let json = Json::parse(text)?;
    let file = Node::root(&json, compile);
    if file.kind()? == VALUE {
        file.get("value")?
            .typed(&file.get("variables")?.variables()?, 0)
    } else {
        Ok(Data::Certificate(file.certificate()?.into()))
    }
}

/// The result's own keys, with `format`, `kind` and `input`.
pub(super) fn encode_certificate(certificate: &dyn Certificate) -> Result<Json> {
    let frame = [
        ("format", FORMAT.into()),
        ("kind", certificate.kind().into()),
    ];
    let input = [("input", certificate.input()?)];
    json::encode(&Data::record(
        frame.into_iter().chain(certificate.record()).chain(input),
    ))
}

impl<'a> Node<'a> {
    fn kind(self) -> Result<&'a str> {
        if self.json().get("format").is_none() {
            bail!("this is not a file that `save` wrote: it has no key `format`"; "in a script, `read` takes plain JSON");
        }
        let version = self.get("format")?;
        match version.count()? {
            1..=FORMAT => self.get("kind")?.text(),
            0 => Err(version.expected("a version from 1")),
            later => Err(
                error!("the file has format {later}, and this alg reads up to {FORMAT}"; "a newer alg may read it"),
            ),
        }
    }

    /// A certificate of any kind, whose every key agrees with what the rest implies.
    pub(super) fn certificate(self) -> Result<Box<dyn Certificate>> {
        let kind = self.kind()?;
        let unknown = || {
            self.error(format!(
                "there is no certificate of the kind {}",
                quoted(kind)
            ))
        };
        let certificate = FAMILIES
            .iter()
            .find_map(|load| load(kind, self))
            .ok_or_else(unknown)??;
        comparison::require_equal(self, &encode_certificate(&*certificate)?)?;
        Ok(certificate)
    }
}
