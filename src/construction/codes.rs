//! A rank-metric code of any kind.

use std::rc::Rc;

use super::gabidulin::Gabidulin;
use super::lowrank::RankCode;
use crate::algebra::AnyField;

/// The codes that `rankcode` makes.
#[derive(Clone)]
pub enum AnyCode {
    /// The tensors that pass a set of tests.
    Tested(Rc<RankCode>),
    Gabidulin(Rc<Gabidulin>),
}

impl AnyCode {
    /// The name of its kind, unless that is the default.
    pub fn kind(&self) -> Option<&'static str> {
        match self {
            Self::Tested(code) => code.kind(),
            Self::Gabidulin(_) => Some("gabidulin"),
        }
    }

    pub fn shape(&self) -> Vec<usize> {
        match self {
            Self::Tested(code) => code.tests().shape().to_vec(),
            Self::Gabidulin(code) => code.shape().to_vec(),
        }
    }

    pub fn field(&self) -> AnyField {
        match self {
            Self::Tested(code) => code.tests().field(),
            Self::Gabidulin(code) => code.field(),
        }
    }

    pub fn errors(&self) -> usize {
        match self {
            Self::Tested(code) => code.errors(),
            Self::Gabidulin(code) => code.errors(),
        }
    }

    pub fn dimension(&self) -> usize {
        match self {
            Self::Tested(code) => code.dimension(),
            Self::Gabidulin(code) => code.dimension(),
        }
    }

    /// Distinct codewords differ by at least this rank.
    pub fn distance(&self) -> usize {
        2 * self.errors() + 1
    }

    /// If there is no room for a message: why, and what would have room.
    pub fn why_empty(&self) -> Option<String> {
        let (field, distance) = (self.field(), self.distance());
        (self.dimension() == 0).then(|| match self.shape()[..] {
            [rows, columns] => match Gabidulin::dimension_for([rows, columns], self.errors()) {
                0 => format!("no {rows}×{columns} matrix has rank {distance}, so ask for fewer errors"),
                room if field.order().is_some() => format!(
                    "{field} is too small for this kind of code, but kind = \"gabidulin\" has dimension {room}"
                ),
                _ => "its parity checks determine every entry, so leave out `kind`".to_owned(),
            },
            _ => "its parity checks determine every entry, so try fewer errors, or a larger shape or field".to_owned(),
        })
    }
}
