//! From terms to a straight-line program with few additions.

use std::collections::BTreeMap;

use super::equivalent;
use super::sharing::{Circuit, Sum, Weight};
use crate::algebra::{AnyField, Field, Scalar};
use crate::certificate::checked;
use crate::certificate::schemes::{Program, Step};
use crate::certificate::tensor_rank::{Status, TensorRank, Terms};
use crate::construction::matmul::Sides;
use crate::control::{Context, ErrorKind, Random, Result, bail, ensure, interrupt};
use crate::solvers::tensor_rank::decide_briefly;

/// The effort of one walk, in steps of about a nanosecond for each product.
const STEPS_PER_PRODUCT: u64 = 1 << 24;
const MOST_STEPS: u64 = 1 << 30;

/// A walk takes a move that costs one addition more once in this many times, and starts again from
/// its best after this many moves without a gain.
const UPHILL_ODDS: u64 = 4;
const PATIENCE: usize = 4000;

/// After so many searches in a row have found no scheme as short, no more are made.
const MOST_MISSES: usize = 4;

/// A program for the terms of a result. It uses all of the context's time, if that is limited.
/// The terms of a published scheme are kept, and others may give way to another as short.
pub fn program(result: &TensorRank, context: &mut Context) -> Result<Program> {
    let (tensor, field) = (result.tensor.clone(), result.tensor.field());
    ensure!(
        tensor.order() == 3 && !tensor.has_wildcards(),
        "a program needs a tensor of order 3 without wildcards: two inputs and one output"
    );
    let Some(terms) = result
        .terms()
        .filter(|_| result.status() != Status::Impossible)
    else {
        bail!("this result has no terms over {field} to make a program of");
    };
    let walker = Walker {
        field,
        shape: [0, 1, 2].map(|axis| tensor.shape()[axis]),
        sides: Sides::of(&tensor),
        keeps_terms: result.is_presented(),
        steps: MOST_STEPS.min(STEPS_PER_PRODUCT * terms.len() as u64),
    };
    let mut best = walker.improve(walker.plan(terms.clone(), context), context);
    // A walk stays within one family of schemes, and families differ in their additions. So
    // further time goes by turns to the best plan and to a new scheme, while those can be found.
    let mut tries = if walker.keeps_terms { 0 } else { MOST_MISSES };
    while context.monitor.deadline.is_some() && best.cost() > 0 && !context.monitor.should_stop() {
        best = walker.improve(best, context);
        if tries == 0 {
            continue;
        }
        let other = match decide_briefly(tensor.clone(), terms.len(), context) {
            Err(error) if error.kind() == ErrorKind::OutOfTime => break,
            other => other?
                .terms()
                .filter(|other| other.len() == terms.len())
                .cloned(),
        };
        tries = if other.is_some() {
            MOST_MISSES
        } else {
            tries - 1
        };
        if let Some(other) = other {
            let plan = walker.improve(walker.plan(other, context), context);
            best = std::cmp::min_by_key(best, plan, Plan::cost);
        }
    }
    interrupt::check()?;
    let (steps, outputs) = best.write(field);
    checked(
        Program {
            tensor,
            steps,
            outputs,
        },
        context,
    )
}

/// Walks among equivalent schemes, towards fewer additions.
struct Walker {
    field: AnyField,
    shape: [usize; 3],
    sides: Option<Sides>,
    keeps_terms: bool,
    /// The effort of one walk.
    steps: u64,
}

impl Walker {
    fn plan(&self, terms: Terms, context: &mut Context) -> Plan {
        Plan::new(self.field, self.shape, terms, &mut context.random, &mut 0)
    }

    /// The cheapest plan that one walk from this one meets.
    fn improve(&self, mut best: Plan, context: &mut Context) -> Plan {
        let (mut current, mut idle, mut steps) = (best.clone(), 0, 0);
        let random = &mut context.random;
        while steps < self.steps && best.cost() > 0 && !context.monitor.should_stop() {
            context
                .monitor
                .report(|| format!("{} additions and scalings", best.cost()));
            let mut terms = current.terms.clone();
            if !self.keeps_terms {
                equivalent::step(self.field, &mut terms, self.sides, random);
            }
            let mut next = Plan::new(self.field, self.shape, terms, random, &mut steps);
            next.keep_cheaper_circuits(&current);
            let rise = next.cost().saturating_sub(current.cost());
            if (0..rise).all(|_| random.below(UPHILL_ODDS) == 0) {
                current = next;
            }
            idle += 1;
            if current.cost() < best.cost() {
                (best, idle) = (current.clone(), 0);
            } else if idle == PATIENCE {
                (current, idle) = (best.clone(), 0);
            }
        }
        best
    }
}

/// Terms, with a circuit for each of their three linear maps.
#[derive(Clone)]
struct Plan {
    terms: Terms,
    maps: [LinearMap; 3],
}

#[derive(Clone)]
struct LinearMap {
    /// What the weights 1, 2, 3, … stand for.
    magnitudes: Vec<Scalar>,
    /// The map as it was, before any sum was shared.
    rows: Vec<Sum>,
    circuit: Circuit,
}

impl LinearMap {
    /// From the inputs to the factors of the products, or for the last axis from the products to
    /// the outputs.
    fn of(
        field: AnyField,
        terms: &Terms,
        axis: usize,
        length: usize,
        random: &mut Random,
        steps: &mut u64,
    ) -> Self {
        let mut signed = vec![[field.one(), field.neg(&field.one())]];
        let mut weight = |entry: &Scalar| {
            let at = signed
                .iter()
                .position(|pair| pair.contains(entry))
                .unwrap_or_else(|| {
                    signed.push([entry.clone(), field.neg(entry)]);
                    signed.len() - 1
                });
            (at as Weight + 1) * if signed[at][0] == *entry { 1 } else { -1 }
        };
        let mut row = |term: &Vec<Vec<Scalar>>| {
            interrupt::poll();
            let present = term[axis]
                .iter()
                .enumerate()
                .filter(|(_, entry)| !field.is_zero(entry));
            present
                .map(|(index, entry)| (index, weight(entry)))
                .collect()
        };
        let rows: Vec<Sum> = terms.iter().map(&mut row).collect();
        *steps += 100 * (terms.len() * length + 1) as u64;
        let plain = Circuit {
            inputs: length,
            shared: Vec::new(),
            outputs: rows.clone(),
        };
        // Sharing in the transposed map, whose sums are longer and fewer, is now and then better.
        let circuit = match random.below(4) {
            0 => plain
                .transposed()
                .with_shared_pairs(random, steps)
                .transposed(),
            _ => plain.with_shared_pairs(random, steps),
        };
        Self {
            magnitudes: signed.into_iter().map(|[magnitude, _]| magnitude).collect(),
            rows,
            circuit: if axis == 2 {
                circuit.transposed()
            } else {
                circuit
            },
        }
    }

    /// Appends the steps, and gives the outputs.
    fn write(&self, inputs: impl Iterator<Item = Operand>, writer: &mut Writer) -> Vec<Operand> {
        let mut values: Vec<_> = inputs.collect();
        for sum in &self.circuit.shared {
            values.push(self.write_sum(sum, &values, writer));
        }
        self.circuit
            .outputs
            .iter()
            .map(|sum| self.write_sum(sum, &values, writer))
            .collect()
    }

    /// Summands with one magnitude are added first, and scaled once.
    fn write_sum(&self, sum: &Sum, values: &[Operand], writer: &mut Writer) -> Operand {
        let mut groups: BTreeMap<Weight, Operand> = BTreeMap::new();
        for &(value, weight) in sum {
            let group = groups.entry(weight.abs()).or_default();
            *group = writer.add(
                *group,
                values[value].map(|(at, negated)| (at, negated != (weight < 0))),
            );
        }
        groups.into_iter().fold(None, |total, (weight, group)| {
            let scaled = match group {
                Some((at, negated)) if weight > 1 => {
                    let factor = self.magnitudes[weight as usize - 1].clone();
                    Some((writer.push(Step::Scale(factor, at)), negated))
                }
                _ => group,
            };
            writer.add(total, scaled)
        })
    }
}

impl Plan {
    fn new(
        field: AnyField,
        shape: [usize; 3],
        terms: Terms,
        random: &mut Random,
        steps: &mut u64,
    ) -> Self {
        let maps =
            [0, 1, 2].map(|axis| LinearMap::of(field, &terms, axis, shape[axis], random, steps));
        Self { terms, maps }
    }

    fn cost(&self) -> usize {
        self.maps.iter().map(|map| map.circuit.cost()).sum()
    }

    /// Takes over what another plan has found for a map that is still the same.
    fn keep_cheaper_circuits(&mut self, other: &Self) {
        for (own, other) in self.maps.iter_mut().zip(&other.maps) {
            let is_same = own.rows == other.rows && own.magnitudes == other.magnitudes;
            if is_same && other.circuit.cost() < own.circuit.cost() {
                own.circuit = other.circuit.clone();
            }
        }
    }

    fn write(&self, field: AnyField) -> (Vec<Step>, Vec<Option<usize>>) {
        let [left, right] = [0, 1].map(|axis| self.maps[axis].circuit.inputs);
        let writer = &mut Writer {
            inputs: left + right,
            steps: Vec::new(),
        };
        let input = |at: usize| Some((at, false));
        let firsts = self.maps[0].write((0..left).map(input), writer);
        let seconds = self.maps[1].write((left..left + right).map(input), writer);
        let product = |(first, second): (Operand, Operand)| {
            let ((x, x_negated), (y, y_negated)) = first.zip(second)?;
            Some((writer.push(Step::Multiply(x, y)), x_negated != y_negated))
        };
        let products: Vec<_> = firsts.into_iter().zip(seconds).map(product).collect();
        let outputs = self.maps[2].write(products.into_iter(), writer);
        let has_signs = field.neg(&field.one()) != field.one();
        let finish = |output: Operand| match output? {
            (at, true) if has_signs => Some(writer.push(Step::Negate(at))),
            (at, _) => Some(at),
        };
        let outputs = outputs.into_iter().map(finish).collect();
        (std::mem::take(&mut writer.steps), outputs)
    }
}

/// A register and whether its negative is meant, or nothing for zero. Signs are carried along, so
/// that only an output may need a step for one.
type Operand = Option<(usize, bool)>;

struct Writer {
    inputs: usize,
    steps: Vec<Step>,
}

impl Writer {
    fn push(&mut self, step: Step) -> usize {
        self.steps.push(step);
        self.inputs + self.steps.len() - 1
    }

    fn add(&mut self, first: Operand, second: Operand) -> Operand {
        Some(match first.zip(second) {
            None => first.or(second)?,
            Some(((x, true), (y, true))) => (self.push(Step::Add(x, y)), true),
            Some(((x, false), (y, false))) => (self.push(Step::Add(x, y)), false),
            Some(((x, false), (y, true)) | ((y, true), (x, false))) => {
                (self.push(Step::Subtract(x, y)), false)
            }
        })
    }
}
