//! Whether a rational function, or every entry of an array of them, is zero.

use super::{Functions, Method, Nonzero};
use crate::algebra::fraction::Fraction;
use crate::algebra::tensor::indices_at;
use crate::algebra::{AnyField, Field};
use crate::certificate::{Certificate, Data, Evidence};
use crate::control::{Context, Result, ensure, error};

/// The result of `pit` for explicit rational functions.
#[derive(Clone, Debug)]
pub struct EntryTest {
    pub functions: Functions,
    /// Where the point lies: the field of the functions, or an extension if that is too small.
    pub field: AnyField,
    /// The position of an entry that is not zero, and a point that is a pole of none.
    pub nonzero: Option<(usize, Nonzero)>,
}

impl EntryTest {
    pub const KIND: &str = "pit_entries";

    /// The indices of the entry that is not zero.
    pub fn entry(&self) -> Option<Vec<usize>> {
        let (position, _) = self.nonzero.as_ref()?;
        Some(indices_at(self.functions.shape(), *position))
    }
}

impl Certificate for EntryTest {
    fn kind(&self) -> &'static str {
        Self::KIND
    }

    fn claim(&self) -> String {
        let functions = self.functions.describe();
        match self.nonzero {
            Some(_) => format!("{functions} is not zero"),
            None => format!("{functions} is zero as it is written, so this states no identity"),
        }
    }

    fn field(&self) -> AnyField {
        self.field
    }

    fn evidence(&self) -> Evidence {
        Evidence::Witness
    }

    fn fields(&self) -> Vec<(&'static str, Data)> {
        let nonzero = self.nonzero.as_ref().map(|(_, nonzero)| nonzero);
        let mut fields = Nonzero::fields(nonzero, self.field);
        fields.extend([
            ("entry", self.entry().map(Data::list).into()),
            ("method", Method::Coefficients.name().into()),
            ("queries", 0u64.into()),
            ("random_bits", 0u64.into()),
            ("least_bits", Data::None),
        ]);
        fields
    }

    fn input(&self) -> Result<Data> {
        Ok(self.functions.data())
    }

    fn about(&self) -> Result<Data> {
        Ok(self.functions.as_written())
    }

    fn check(&self, _: &mut Context) -> Result<()> {
        let Some((position, Nonzero { point, value })) = &self.nonzero else {
            let own = self.functions.field();
            ensure!(
                self.field.extends(own),
                "{} is not an extension of {own}",
                self.field
            );
            let mut entries = self.functions.entries().iter();
            ensure!(
                entries.all(Fraction::is_zero),
                "an entry has a non-zero term"
            );
            return Ok(());
        };
        let values = self.functions.at(self.field, point)?;
        let values = values.ok_or_else(|| error!("a denominator is 0 at the point"))?;
        ensure!(!self.field.is_zero(value), "the value is zero");
        ensure!(
            values.get(*position) == *value,
            "the entry has another value at the point"
        );
        Ok(())
    }
}
