//! Formulas. The constructors put in the parentheses, so no back end thinks about precedence.

use std::collections::HashSet;
use std::fmt::Display;

use super::{generator_name, stem_and_subscript};
use crate::algebra::AnyField;

/// A formula. Build sums, products, powers and quotients with the constructors.
#[derive(Clone, Debug, PartialEq)]
pub enum Math {
    /// The digits of a natural number.
    Number(String),
    /// A variable: `x`, `alpha`, `u[3]`.
    Variable(String),
    /// The generator of an extension field, written as a Greek letter.
    Generator(AnyField),
    /// A name set upright: `rank`, `true`, `QQ`, `?`.
    Word(String),
    /// A string value, without its quotes and escapes.
    Quoted(String),
    /// Source text, such as that of a function.
    Source(String),
    /// Stands for parts that were left out.
    Ellipsis,
    /// `-a`
    Negative(Box<Math>),
    /// Terms, of which the negative ones are subtracted.
    Sum(Vec<Math>),
    /// Factors, in order.
    Product(Vec<Math>),
    /// A numerator and a denominator.
    Fraction(Box<[Math; 2]>),
    /// A base and an exponent.
    Power(Box<[Math; 2]>),
    /// `(a)`
    Parenthesized(Box<Math>),
    /// Operands with one symbol between neighbours.
    Infix(Infix, Vec<Math>),
    /// `name(arguments)`
    Call(String, Vec<Math>),
    /// `[a, b]`
    List(Vec<Math>),
    /// `{name: value}`
    Record(Vec<(String, Math)>),
    /// At least one row, all of one length, which is not zero.
    Matrix(Vec<Vec<Math>>),
    /// The slices of a tensor of order 3: matrices of one shape, or an ellipsis.
    Slices(Vec<Math>),
    /// A polynomial, and a term that is summed over its roots.
    SumOverRoots(Box<[Math; 2]>),
}

/// A symbol that stands between operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    /// `a = b`
    Equal,
    /// `value over F`
    Over,
    /// `u ⊗ v`
    Outer,
}

/// How tightly a formula holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Relation,
    Over,
    Sum,
    Product,
    Power,
    Atom,
}

impl Infix {
    fn binding(self) -> Binding {
        match self {
            Infix::Equal => Binding::Relation,
            Infix::Over => Binding::Over,
            Infix::Outer => Binding::Product,
        }
    }
}

impl Math {
    /// An integer of any type.
    pub fn integer(value: impl Display) -> Self {
        let digits = value.to_string();
        match digits.strip_prefix('-') {
            Some(size) => Math::Number(size.into()).negated(),
            None => Math::Number(digits),
        }
    }

    /// A variable with this name.
    pub fn variable(name: impl Into<String>) -> Self {
        Math::Variable(name.into())
    }

    /// An upright name.
    pub fn word(name: impl Into<String>) -> Self {
        Math::Word(name.into())
    }

    /// `name(arguments)`
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Math>) -> Self {
        Math::Call(name.into(), arguments.into_iter().collect())
    }

    /// `[a, b]`
    pub fn list(items: impl IntoIterator<Item = Math>) -> Self {
        Math::List(items.into_iter().collect())
    }

    /// The sum of the terms that are not 0.
    pub fn sum(terms: impl IntoIterator<Item = Math>) -> Self {
        let mut kept = Vec::new();
        for term in terms.into_iter().filter(|term| !term.is_number("0")) {
            match term {
                Math::Sum(inner) => kept.extend(inner),
                _ => kept.push(term.binding_at_least(Binding::Sum)),
            }
        }
        match kept.len() {
            0 => Math::integer(0),
            1 => kept.remove(0),
            _ => Math::Sum(kept),
        }
    }

    /// The product of the factors that are not 1, with their signs gathered in front.
    pub fn product(factors: impl IntoIterator<Item = Math>) -> Self {
        let (mut kept, mut negative) = (Vec::new(), false);
        for mut factor in factors {
            if let Math::Negative(size) = factor {
                (factor, negative) = (*size, !negative);
            }
            match factor {
                Math::Product(inner) => kept.extend(inner),
                _ if factor.is_number("1") => {}
                _ => kept.push(factor),
            }
        }
        let bound = |factor: Math| factor.binding_at_least(Binding::Product);
        let size = match kept.len() {
            0 => Math::integer(1),
            1 => kept.remove(0),
            _ => Math::Product(kept.into_iter().map(bound).collect()),
        };
        if negative { size.negated() } else { size }
    }

    /// Operands with a symbol between neighbours.
    pub fn infix(symbol: Infix, operands: impl IntoIterator<Item = Math>) -> Self {
        let bound = |operand: Math| operand.binding_at_least(symbol.binding());
        Math::Infix(symbol, operands.into_iter().map(bound).collect())
    }

    /// The sum of `term` over the roots of `polynomial`.
    pub fn sum_over_roots(polynomial: Math, term: Math) -> Self {
        let term = term.binding_at_least(Binding::Product);
        Math::SumOverRoots(Box::new([polynomial, term]))
    }

    /// `-self`
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Math::Negative(size) => *size,
            _ => Math::Negative(Box::new(self.binding_at_least(Binding::Product))),
        }
    }

    /// `self / denominator`, or just `self` when the denominator is 1.
    #[must_use]
    pub fn divided_by(self, denominator: Math) -> Self {
        match self {
            _ if denominator.is_number("1") => self,
            Math::Negative(size) => size.divided_by(denominator).negated(),
            _ => Math::Fraction(Box::new([
                self.binding_at_least(Binding::Product),
                denominator.binding_at_least(Binding::Power),
            ])),
        }
    }

    /// `self ^ exponent`, simplified when the exponent is 0 or 1.
    #[must_use]
    pub fn power(self, exponent: impl Display) -> Self {
        match Math::integer(exponent) {
            exponent if exponent.is_number("0") => Math::integer(1),
            exponent if exponent.is_number("1") => self,
            exponent => Math::Power(Box::new([self.binding_at_least(Binding::Atom), exponent])),
        }
    }

    /// `self = value`
    #[must_use]
    pub fn equals(self, value: Math) -> Self {
        Math::infix(Infix::Equal, [self, value])
    }

    /// `self over field`
    #[must_use]
    pub fn over(self, field: Math) -> Self {
        Math::infix(Infix::Over, [self, field])
    }

    /// Whether parts of the formula were left out.
    pub fn is_shortened(&self) -> bool {
        self.contains(&mut |part| match part {
            Math::Number(text) => text.contains('…'),
            other => matches!(other, Math::Ellipsis),
        })
    }

    /// Whether the formula holds a matrix of several rows.
    pub(in crate::render) fn is_tall(&self) -> bool {
        self.contains(&mut |part| matches!(part, Math::Matrix(rows) if rows.len() > 1))
    }

    pub(in crate::render) fn has_fraction(&self) -> bool {
        self.contains(&mut |part| matches!(part, Math::Fraction(_)))
    }

    /// Whether the formula, written next to a factor on its left, would read as more digits.
    pub(in crate::render) fn starts_with_digit(&self) -> bool {
        match self {
            Math::Number(_) | Math::Fraction(_) => true,
            Math::Power(parts) => parts[0].starts_with_digit(),
            _ => false,
        }
    }

    /// The formula without outer parentheses, for places that set it apart by other means.
    pub(in crate::render) fn bare(&self) -> &Math {
        match self {
            Math::Parenthesized(inner) => inner,
            _ => self,
        }
    }

    /// Whether a term is subtracted, and what is left of it.
    pub(in crate::render) fn split_sign(&self) -> (bool, &Math) {
        match self {
            Math::Negative(size) => (true, size),
            _ => (false, self),
        }
    }

    /// Adds the fields whose generators occur, and that are not listed yet.
    pub(in crate::render) fn gather_generators(&self, fields: &mut Vec<AnyField>) {
        self.contains(&mut |part| {
            if let Math::Generator(field) = part
                && !fields.contains(field)
            {
                fields.push(*field);
            }
            false
        });
    }

    /// Gives each generator in the formulas a letter that nothing else in them has, and lists these.
    pub(in crate::render) fn name_generators(
        formulas: &mut [&mut Math],
    ) -> Vec<(String, AnyField)> {
        let (mut fields, mut taken) = (Vec::new(), HashSet::new());
        formulas
            .iter()
            .for_each(|math| math.gather_generators(&mut fields));
        if fields.is_empty() {
            return Vec::new();
        }
        for math in &*formulas {
            math.contains(&mut |part| {
                if let Math::Variable(name) = part {
                    taken.insert(stem_and_subscript(name).0);
                }
                false
            });
        }
        fields.sort_by_key(|field| field.tower().count());
        let name = |field| {
            let letters = [generator_name(field)]
                .into_iter()
                .chain(('α'..='ξ').map(String::from));
            let mut names = letters.chain((1..).map(|count| format!("α{count}")));
            (
                names
                    .find(|name| taken.insert(name.clone()))
                    .unwrap_or_default(),
                field,
            )
        };
        let names = Vec::from_iter(fields.into_iter().map(name));
        for math in formulas {
            math.rewrite(&|part| {
                if let Some((name, _)) = names.iter().find(|name| *part == Math::Generator(name.1))
                {
                    *part = Math::variable(name);
                }
            });
        }
        names
    }

    /// Whether the formula lies in a field by the generator in it. A list does if each item does.
    pub(in crate::render) fn implies_field(&self, field: AnyField) -> bool {
        match self {
            Math::List(items) => {
                !items.is_empty() && items.iter().all(|item| item.implies_field(field))
            }
            _ => self.contains(&mut |part| *part == Math::Generator(field)),
        }
    }

    /// Changes each part, from the outside in.
    fn rewrite(&mut self, change: &dyn Fn(&mut Math)) {
        change(self);
        let within = |part: &mut Math| part.rewrite(change);
        match self {
            Math::Negative(inner) | Math::Parenthesized(inner) => within(inner),
            Math::Fraction(pair) | Math::Power(pair) | Math::SumOverRoots(pair) => {
                pair.iter_mut().for_each(within)
            }
            Math::Sum(parts)
            | Math::Product(parts)
            | Math::Infix(_, parts)
            | Math::Call(_, parts)
            | Math::List(parts)
            | Math::Slices(parts) => parts.iter_mut().for_each(within),
            Math::Record(fields) => fields.iter_mut().map(|(_, value)| value).for_each(within),
            Math::Matrix(rows) => rows.iter_mut().flatten().for_each(within),
            _ => {}
        }
    }

    fn contains(&self, wanted: &mut dyn FnMut(&Math) -> bool) -> bool {
        if wanted(self) {
            return true;
        }
        let within = |part: &Math| part.contains(wanted);
        match self {
            Math::Negative(inner) | Math::Parenthesized(inner) => {
                [&**inner].into_iter().any(within)
            }
            Math::Fraction(pair) | Math::Power(pair) | Math::SumOverRoots(pair) => {
                pair.iter().any(within)
            }
            Math::Sum(parts)
            | Math::Product(parts)
            | Math::Infix(_, parts)
            | Math::Call(_, parts)
            | Math::List(parts)
            | Math::Slices(parts) => parts.iter().any(within),
            Math::Record(fields) => fields.iter().map(|(_, value)| value).any(within),
            Math::Matrix(rows) => rows.iter().flatten().any(within),
            _ => false,
        }
    }

    fn is_number(&self, digits: &str) -> bool {
        matches!(self, Math::Number(own) if own == digits)
    }

    fn binding_at_least(self, needed: Binding) -> Self {
        let own = match &self {
            Math::Infix(symbol, _) => symbol.binding(),
            Math::Sum(_) | Math::Negative(_) | Math::SumOverRoots(_) => Binding::Sum,
            Math::Product(_) | Math::Fraction(_) => Binding::Product,
            Math::Power(_) => Binding::Power,
            _ => Binding::Atom,
        };
        if own < needed {
            Math::Parenthesized(Box::new(self))
        } else {
            self
        }
    }
}
