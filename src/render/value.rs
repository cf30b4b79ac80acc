//! The values of the language as documents.

use super::results;
use super::terminal::{in_a_row, quote};
use super::writer::{Extent, Spelling, Writer, field};
use super::{Document, Math};
use crate::algebra::{AnyField, Scalar};
use crate::certificate::pit::HittingSet;
use crate::construction::AnyCode;
use crate::eval::Value;
use crate::syntax::lexer::is_word;

/// Lists nested more deeply than the parser reads are cut off, which spares the stack.
const DEEPEST: u64 = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Notation {
    /// What `print` and `str` give, which scripts rely on.
    Literal,
    /// Code that names each element of an extension by its number.
    Numbered,
    /// Code with generators in it, which text binds with `where`.
    Pasteable,
    Textbook,
}

/// A value as a terminal shows it: shortened if it is large, and otherwise ready to paste back.
pub fn document(value: &Value) -> Document {
    described(value).unwrap_or_else(|| {
        let readable = shown(value, Notation::Pasteable, Extent::SCREEN);
        // Elements of a large field are shorter by their numbers, which may save the value whole.
        if is_shortened(&readable)
            && let literal = shown(value, Notation::Numbered, Extent::SCREEN)
            && !is_shortened(&literal)
        {
            return literal;
        }
        readable
    })
}

fn is_shortened(document: &Document) -> bool {
    matches!(document, Document::Value { math, .. } if math.is_shortened())
}

/// A value as a page shows it: shortened if it is large, and in the notation of a textbook.
pub fn typeset(value: &Value) -> Document {
    described(value).unwrap_or_else(|| shown(value, Notation::Textbook, Extent::SCREEN))
}

/// A whole value for LaTeX's math mode.
pub fn latex(value: &Value) -> String {
    shown(value, Notation::Textbook, Extent::WHOLE).latex_formula()
}

/// A whole value on one line. A string is itself.
pub fn text(value: &Value) -> String {
    shown(value, Notation::Literal, Extent::WHOLE).inline_plain()
}

/// The line that `print` writes: whole values with spaces between them, and matrices aligned.
pub fn printed(values: &[Value]) -> String {
    in_a_row(
        values
            .iter()
            .map(|value| shown(value, Notation::Literal, Extent::WHOLE)),
    )
}

/// A hitting set is best told by what it hits, under the call that makes it.
fn described(value: &Value) -> Option<Document> {
    let Value::Object(object) = value else {
        return None;
    };
    if let Some(code) = value.as_object::<AnyCode>() {
        return Some(results::rank_code(code, object.source()).into());
    }
    let set = value.as_object::<HittingSet>()?;
    Some(results::hitting_set(set, object.source()).into())
}

fn shown(value: &Value, notation: Notation, extent: Extent) -> Document {
    match value {
        Value::Text(text) => return Document::Verbatim(text.to_string()),
        Value::Result(outcome) => {
            return results::report(&**outcome.certificate(), &outcome.standing()).into();
        }
        _ => {}
    }
    let spelling = match notation {
        Notation::Literal | Notation::Numbered => Spelling::Literal,
        Notation::Pasteable | Notation::Textbook => Spelling::Readable,
    };
    let writer = ValueWriter {
        parts: Writer::new(spelling, extent),
        notation,
    };
    let mut math = writer.with_field(writer.value(value, 0));
    let mut notes = Vec::new();
    if notation == Notation::Textbook {
        let meanings = Math::name_generators(&mut [&mut math]).into_iter();
        let meanings =
            Vec::from_iter(meanings.map(|(name, field)| format!("{name} = gen({field})")));
        notes.extend((!meanings.is_empty()).then(|| format!("where {}", meanings.join(" and "))));
    }
    if math.is_shortened() {
        notes.push(format!(
            "{}, shortened; print shows it whole",
            value.description()
        ));
    }
    let note = (!notes.is_empty()).then(|| notes.join("; "));
    Document::Value { math, note }
}

struct ValueWriter {
    parts: Writer,
    notation: Notation,
}

/// A formula, with the field that `over` must map it into if all of it lies in one.
type Written = (Math, Option<AnyField>);

impl ValueWriter {
    fn with_field(&self, (math, own): Written) -> Math {
        match own {
            Some(own) if self.notation == Notation::Pasteable && math.implies_field(own) => math,
            _ => self.parts.over(math, own.unwrap_or(AnyField::QQ)),
        }
    }

    fn value(&self, value: &Value, depth: u64) -> Written {
        let math = match value {
            _ if depth > DEEPEST => Math::Ellipsis,
            Value::None => Math::word("none"),
            Value::Wildcard => Math::word("?"),
            Value::Bool(truth) => Math::word(truth.to_string()),
            Value::Int(number) => Math::integer(number),
            Value::Word(own, word) => self.parts.scalar(*own, &Scalar::Word(*word)),
            Value::Scalar(own, scalar) => self.parts.scalar(*own, scalar),
            Value::Field(own) => field(*own),
            Value::Text(text) => Math::Quoted(text.to_string()),
            Value::Tensor(tensor) => self.parts.tensor(tensor),
            Value::Grid(grid) => self
                .parts
                .array(grid.shape(), &|at| self.value(&grid.entries()[at], depth).0),
            Value::Polynomial(polynomial) => self.parts.polynomial(polynomial),
            Value::Fraction(fraction) => self.parts.fraction(fraction),
            Value::Expression(expression) => self.parts.expression(expression),
            Value::List(items)
                if self.notation == Notation::Textbook
                    && let Some(powers) = items.powers() =>
            {
                return self.product(&powers, depth);
            }
            Value::List(items) => return self.list(items, depth),
            Value::Record(record) => {
                let entry = |(name, value): (&str, &Value)| {
                    let written = if self.parts.has_room() {
                        self.with_field(self.value(value, depth + 1))
                    } else {
                        Math::Ellipsis
                    };
                    // A key from a file may hold escape codes, which a terminal would obey.
                    let needs_quotes = name.contains(char::is_control)
                        || matches!(self.notation, Notation::Numbered | Notation::Pasteable)
                            && !is_word(name);
                    (
                        if needs_quotes {
                            quote(name)
                        } else {
                            name.to_owned()
                        },
                        written,
                    )
                };
                Math::Record(record.iter().map(entry).collect())
            }
            Value::Function(function) => match function.name() {
                Some(_) => Math::Source(format!("fn {}", function.signature())),
                None => Math::Source(function.signature()),
            },
            Value::BlackBox(black_box) => return (Math::Source(black_box.source()), None),
            Value::Result(_) => Math::word(format!("<{}>", text(value))),
            Value::Object(object) => Math::Source(object.source()),
        };
        (math, value.field())
    }

    /// A factorisation, with the factors that have negative exponents under a bar.
    fn product(&self, powers: &[(&Value, i64)], depth: u64) -> Written {
        let is_sum = |factor: &Value| matches!(factor, Value::Polynomial(f) if f.terms().len() > 1);
        let side = |is_above: bool| {
            let mut own = Vec::from_iter(powers.iter().filter(|power| (power.1 > 0) == is_above));
            own.sort_by_key(|(factor, _)| is_sum(factor));
            Math::product(self.parts.items(own.len(), |index| {
                let (factor, exponent) = own[index];
                self.value(factor, depth + 1)
                    .0
                    .power(exponent.unsigned_abs())
            }))
        };
        let field = powers.first().and_then(|(factor, _)| factor.field());
        (side(true).divided_by(side(false)), field)
    }

    /// Items over one field share one `over`.
    fn list(&self, items: &[Value], depth: u64) -> Written {
        let mut fields = Vec::new();
        let written = self.parts.items(items.len(), |index| {
            let (math, own) = self.value(&items[index], depth + 1);
            fields.extend((math != Math::Ellipsis).then_some(own));
            math
        });
        if let [Some(first), rest @ ..] = &fields[..]
            && rest.iter().all(|own| *own == Some(*first))
        {
            return (Math::List(written), Some(*first));
        }
        let mut fields = fields.into_iter();
        let each = |math| match math {
            Math::Ellipsis => math,
            _ => self.with_field((math, fields.next().flatten())),
        };
        (Math::list(written.into_iter().map(each)), None)
    }
}
