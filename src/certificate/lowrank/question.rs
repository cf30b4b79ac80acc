//! What `recover` is asked, and how to show that it has no answer.

use std::rc::Rc;

use super::replay::only_candidate;
use crate::algebra::{AnyField, Field, Scalar, Tensor};
use crate::certificate::pit::{Sampling, default_error};
use crate::certificate::{BlackBox, Subject, plain};
use crate::construction::lowrank::{RankTests, TestKind};
use crate::control::{Context, Result, counted, ensure, error, interrupt};

/// Where the measurements come from.
#[derive(Clone)]
pub enum Source {
    Measurements(Rc<[Scalar]>),
    /// A polynomial, promised to be set-multilinear.
    Form(Subject),
}

/// What is to be recovered.
#[derive(Clone)]
pub struct Question {
    tests: Rc<RankTests>,
    pub(super) source: Source,
    /// Positions of a vector that may be non-zero, in rising order.
    advice: Vec<usize>,
}

impl Question {
    /// Fails unless the measurements and the advice suit the tests.
    pub fn new(tests: Rc<RankTests>, source: Source, mut advice: Vec<usize>) -> Result<Self> {
        Tensor::check_size(tests.field(), tests.shape())?;
        let count = tests.count()?;
        match &source {
            Source::Measurements(values) => ensure!(
                values.len() == count,
                "the hitting set has {}, but there {}", counted(count, "test"),
                match values.len() { 1 => "is 1 measurement".into(), n => format!("are {n} measurements") };
                "give one for each test, in order, as measure(X, H) does"
            ),
            Source::Form(subject) => tests.check_evaluates(subject)?,
        }
        advice.sort_unstable();
        advice.dedup();
        if let Some(&last) = advice.last() {
            let (length, advised) = (tests.shape()[0], advice.len());
            ensure!(
                tests.kind() == TestKind::Vector,
                "advice is only for sparse vectors"
            );
            ensure!(
                last < length,
                "position {last} is outside a vector of length {length}";
                "positions count from 0"
            );
            ensure!(
                advised <= tests.rank(),
                "advice on {} is too much for sparsity {}", counted(advised, "position"), tests.rank();
                "each advised position uses up 1 of the sparsity, and each other non-zero entry uses up 2: use sparsity = {advised} or more"
            );
        }
        Ok(Self {
            tests,
            source,
            advice,
        })
    }

    pub fn tests(&self) -> &RankTests {
        &self.tests
    }

    pub fn advice(&self) -> &[usize] {
        &self.advice
    }

    pub fn is_about_form(&self) -> bool {
        matches!(self.source, Source::Form(_))
    }

    pub fn measurements(&self, context: &Context) -> Result<Rc<[Scalar]>> {
        match &self.source {
            Source::Measurements(values) => Ok(values.clone()),
            Source::Form(subject) => Ok(self.tests.measure_form(subject, context)?.into()),
        }
    }

    /// "of rank ≤ 2": the class that is searched.
    pub fn bound(&self) -> String {
        if self.tests.kind() != TestKind::Vector {
            return format!("of rank ≤ {}", self.tests.recoverable_rank());
        }
        let others = (self.tests.rank() - self.advice.len()) / 2;
        let entries = counted(others, "entry").replace(' ', " non-zero ");
        match self.advice.len() {
            0 => format!("with at most {entries}"),
            _ => format!("with at most {entries} outside the advice"),
        }
    }

    /// Whether a random point shows that the polynomial asked about is not this tensor's form.
    pub fn form_differs_from(&self, tensor: &Rc<Tensor>, context: &mut Context) -> Result<bool> {
        let Source::Form(subject) = &self.source else {
            return Ok(false);
        };
        let difference = Subject::BlackBox(Rc::new(Difference {
            subject: subject.clone(),
            tensor: tensor.clone(),
            parameters: [("x".to_owned(), Some(subject.variable_count()))],
        }));
        let sampling = Sampling::new(&difference, &default_error())?;
        Ok(sampling.search(&difference, context)?.nonzero.is_some())
    }

    /// Fails unless no other tensor of the class can have the measurements, because this one does.
    pub(super) fn check_candidate(&self, tensor: &Tensor, context: &Context) -> Result<()> {
        let tests = &self.tests;
        ensure!(
            *tests.measure(tensor)? == *self.measurements(context)?,
            "the {} has other measurements",
            tests.noun(false)
        );
        ensure!(
            tests.can_determine(tensor, &self.advice),
            "the {} is not one {}",
            tests.noun(false),
            self.bound()
        );
        Ok(())
    }

    /// Fails unless the checker's own decoder finds nothing.
    pub(super) fn check_impossible(&self, prime: Option<u64>, context: &mut Context) -> Result<()> {
        let mut measurements = self.measurements(context)?.to_vec();
        let reduce = |prime| {
            let image = self.tests.modulo(prime)?;
            image.ok_or_else(|| error!("the tests are not a hitting set modulo {prime}"))
        };
        let image = prime.map(reduce).transpose()?;
        let tests = image.as_ref().unwrap_or(&self.tests);
        measurements = tests
            .field()
            .convert_all(self.tests.field(), &measurements)?;
        let Some(candidate) = only_candidate(tests, &measurements, &self.advice, &context.monitor)?
        else {
            return Ok(());
        };
        let Some(answer) = tests.confirm(&candidate, &measurements, &self.advice)? else {
            return Ok(());
        };
        ensure!(
            prime.is_none() && self.form_differs_from(&Rc::new(answer), context)?,
            "decoding does not rule out every {} {}",
            tests.noun(false),
            self.bound()
        );
        Ok(())
    }
}

/// A polynomial minus the form of a tensor.
struct Difference {
    subject: Subject,
    tensor: Rc<Tensor>,
    parameters: [(String, Option<usize>); 1],
}

impl BlackBox for Difference {
    fn field(&self) -> AnyField {
        self.subject.field()
    }

    fn degree(&self) -> usize {
        self.subject.degree().max(self.tensor.order())
    }

    fn parameters(&self) -> &[(String, Option<usize>)] {
        &self.parameters
    }

    fn evaluate(&self, field: AnyField, point: &[Scalar]) -> Result<Scalar> {
        let mut values = self.tensor.over(field)?.entries(field).into_owned();
        let mut end = point.len();
        for &length in self.tensor.shape().iter().rev() {
            let contract = |fibre| {
                interrupt::poll();
                plain::dot(field, fibre, &point[end - length..end])
            };
            values = values.chunks(length).map(contract).collect();
            end -= length;
        }
        Ok(field.sub(&self.subject.evaluate(field, point)?, &values[0]))
    }
}
