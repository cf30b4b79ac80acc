//! "R terms add up to this tensor", as clauses.
//!
//! A field element has one literal for each value, of which exactly one holds. Sums and products
//! are tables. Two further conditions lose no solution: every vector but a term's last leads with
//! 0 or 1, and the terms are sorted.

use std::collections::HashMap;
use std::fmt::Write;

use super::Terms;
use crate::algebra::small::SmallField;
use crate::algebra::tensor::shape_text;
use crate::algebra::{AnyField, Field, Tensor};
use crate::control::{Result, bail, ensure, interrupt};

/// The most clauses in a formula, roughly.
const MOST_CLAUSES: usize = 1 << 23;

/// Terms are sorted by this many of their first entries.
const SORTED_ENTRIES: usize = 32;

/// An unknown element, as the first of its variables.
#[derive(Clone, Copy)]
struct Unknown(i32);

/// A formula in conjunctive normal form, with variables numbered from 1.
pub struct Formula {
    field: AnyField,
    tables: SmallField,
    shape: Vec<usize>,
    /// For each term, its vectors end to end. They take the first variables.
    terms: Vec<Vec<Unknown>>,
    pub variables: i32,
    /// Each clause ends in 0.
    literals: Vec<i32>,
}

impl Formula {
    /// The formula that is satisfiable exactly when `rank` terms fit the known cells.
    pub fn new(tensor: &Tensor, rank: usize) -> Result<Self> {
        let (field, shape) = (tensor.field(), tensor.shape().to_vec());
        let Some(tables) = SmallField::of(field) else {
            bail!("a formula needs a field with at most 256 elements, not {field}")
        };
        let known = || (0..tensor.entry_count()).filter(|&at| !tensor.is_wildcard(at));
        let entries: usize = shape.iter().sum();
        let gates = known()
            .count()
            .saturating_mul(shape.len())
            .saturating_add(entries + 1)
            .saturating_mul(rank);
        ensure!(
            gates.saturating_mul(tables.order().pow(2)) <= MOST_CLAUSES,
            "the formula for {rank} terms is too large"
        );
        let mut formula = Self {
            field,
            tables,
            shape,
            terms: Vec::new(),
            variables: 0,
            literals: Vec::new(),
        };
        formula.terms = (0..rank)
            .map(|_| (0..entries).map(|_| formula.unknown()).collect())
            .collect();
        let mut products = HashMap::new();
        for at in known() {
            interrupt::poll();
            let cells: Vec<_> = (0..rank)
                .map(|term| formula.cell(term, formula.shape.len(), at, &mut products))
                .collect();
            let value = tensor.get(at).word() as u8;
            match cells.into_iter().reduce(|sum, cell| formula.sum(sum, cell)) {
                Some(sum) => formula.add(&[formula.is(sum, value)]),
                None if value != 0 => formula.add(&[]),
                None => {}
            }
        }
        formula.normalise();
        formula.sort();
        Ok(formula)
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[i32]> {
        self.literals
            .split_inclusive(|&literal| literal == 0)
            .map(|clause| &clause[..clause.len() - 1])
    }

    /// The terms that an assignment stands for, given which literals hold.
    pub fn decode(&self, holds: impl Fn(i32) -> bool) -> Terms {
        let value = |&unknown: &Unknown| {
            self.field.nth(
                self.values()
                    .find(|&value| holds(self.is(unknown, value)))
                    .unwrap_or(0)
                    .into(),
            )
        };
        let vectors = |term: &Vec<Unknown>| {
            let mut entries = term.iter().map(value);
            self.shape
                .iter()
                .map(|&length| entries.by_ref().take(length).collect())
                .collect()
        };
        self.terms.iter().map(vectors).collect()
    }

    /// The formula in the DIMACS format.
    pub fn to_dimacs(&self) -> String {
        let (shape, rank, width) = (
            shape_text(&self.shape).replace('×', "x"),
            self.terms.len(),
            self.width(),
        );
        let mut text = format!(
            "c {rank} terms for a {shape} tensor over GF({})\n",
            self.tables.order()
        );
        text += &format!(
            "c The entries of the terms come first, vector by vector, with {width} variable(s) each.\n"
        );
        text += &format!("p cnf {} {}\n", self.variables, self.clauses().count());
        for literal in &self.literals {
            let _ = write!(text, "{literal}{}", if *literal == 0 { '\n' } else { ' ' });
        }
        text
    }

    fn values(&self) -> impl Iterator<Item = u8> + use<> {
        0..=(self.tables.order() - 1) as u8
    }

    /// The variables of one element. A bit needs only one.
    fn width(&self) -> i32 {
        if self.tables.order() == 2 {
            1
        } else {
            self.tables.order() as i32
        }
    }

    fn is(&self, Unknown(first): Unknown, value: u8) -> i32 {
        match (self.width(), value) {
            (1, 0) => -first,
            (1, _) => first,
            _ => first + i32::from(value),
        }
    }

    fn add(&mut self, clause: &[i32]) {
        self.literals.extend(clause.iter().chain(&[0]));
    }

    fn variable(&mut self) -> i32 {
        self.variables += 1;
        self.variables
    }

    fn unknown(&mut self) -> Unknown {
        let variables: Vec<i32> = (0..self.width()).map(|_| self.variable()).collect();
        if variables.len() > 1 {
            self.add(&variables);
            for (index, first) in variables.iter().enumerate() {
                variables[..index]
                    .iter()
                    .for_each(|second| self.add(&[-first, -second]));
            }
        }
        Unknown(variables[0])
    }

    fn sum(&mut self, x: Unknown, y: Unknown) -> Unknown {
        let z = self.unknown();
        for a in self.values() {
            for b in self.values() {
                let [x, y, z] = [
                    self.is(x, a),
                    self.is(y, b),
                    self.is(z, self.tables.add(a, b)),
                ];
                self.add(&[-x, -y, z]);
                if self.width() > 1 {
                    self.add(&[-x, y, -z]);
                    self.add(&[x, -y, -z]);
                }
            }
        }
        z
    }

    fn product(&mut self, x: Unknown, y: Unknown) -> Unknown {
        let z = self.unknown();
        self.add(&[-self.is(x, 0), self.is(z, 0)]);
        self.add(&[-self.is(y, 0), self.is(z, 0)]);
        for a in self.values().skip(1) {
            for b in self.values().skip(1) {
                self.add(&[
                    -self.is(x, a),
                    -self.is(y, b),
                    self.is(z, self.tables.mul(a, b)),
                ]);
            }
        }
        z
    }

    /// The product of a term's entries on its first `axes` axes, at the position `at` among those.
    fn cell(
        &mut self,
        term: usize,
        axes: usize,
        at: usize,
        products: &mut HashMap<[usize; 3], Unknown>,
    ) -> Unknown {
        let (start, length) = (
            self.shape[..axes - 1].iter().sum::<usize>(),
            self.shape[axes - 1],
        );
        let entry = self.terms[term][start + at % length];
        if axes == 1 {
            return entry;
        }
        if let Some(&known) = products.get(&[term, axes, at]) {
            return known;
        }
        let before = self.cell(term, axes - 1, at / length, products);
        let product = self.product(before, entry);
        products.insert([term, axes, at], product);
        product
    }

    /// An entry that has only zeros before it is 0 or 1.
    fn normalise(&mut self) {
        if self.width() == 1 {
            return;
        }
        for term in self.terms.clone() {
            let mut entries = term.into_iter();
            for axis in 0..self.shape.len() - 1 {
                let mut leading = self.variable();
                self.add(&[leading]);
                for entry in entries.by_ref().take(self.shape[axis]) {
                    let next = self.variable();
                    self.add(&[-leading, self.is(entry, 0), self.is(entry, 1)]);
                    self.add(&[-leading, -self.is(entry, 0), next]);
                    leading = next;
                }
            }
        }
    }

    /// Where two neighbouring terms first differ, the earlier has the smaller entry.
    fn sort(&mut self) {
        for pair in self.terms.clone().windows(2) {
            let mut tied = self.variable();
            self.add(&[tied]);
            for (&x, &y) in pair[0].iter().zip(&pair[1]).take(SORTED_ENTRIES) {
                let next = self.variable();
                for a in self.values() {
                    self.add(&[-tied, -self.is(x, a), -self.is(y, a), next]);
                    (0..a).for_each(|b| self.add(&[-tied, -self.is(x, a), -self.is(y, b)]));
                }
                tied = next;
            }
        }
    }
}
