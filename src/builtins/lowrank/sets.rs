//! Hitting sets as values of the language.

use std::rc::Rc;

use num_bigint::BigUint;

use crate::algebra::{AnyField, Tensor};
use crate::certificate::Subject;
use crate::certificate::pit::{HittingSet, PointKind, PointSet};
use crate::construction::lowrank::{RankTests, TestKind};
use crate::control::{Result, bail, ensure};
use crate::eval::{Call, FromValue, Object, Value, operators};

/// The arguments that name a class, and the others that may come with them.
const CLASSES: [([&str; 2], &[&str]); 3] = [
    (["shape", "rank"], &["kind", "checks", "decoder"]),
    (["length", "sparsity"], &[]),
    (["variables", "degree"], &["kind"]),
];

/// Tests made of a script's parity checks, with the functions that it gave.
pub(super) struct CustomSet {
    set: HittingSet,
    checks: Value,
    pub decoder: Value,
}

pub(super) fn hitset(call: &Call) -> Result<Value> {
    let field = call.get("field")?;
    let set = match class(call)? {
        "variables" => {
            let kind = kind(call, &PointKind::ALL.map(|kind| (kind.name(), kind)))?;
            let points = PointSet::new(kind, call.get("variables")?, call.get("degree")?, field)?;
            HittingSet::Points(points)
        }
        "length" => {
            let tests = RankTests::for_vectors(call.get("length")?, call.get("sparsity")?, field)?;
            HittingSet::Tensors(Rc::new(tests))
        }
        _ if call.has("checks") || call.has("decoder") => return custom(call, field),
        _ => {
            let kind = kind(call, &TestKind::NAMED.map(|kind| (kind.name(), kind)))?;
            let shape: Vec<usize> = call.get("shape")?;
            HittingSet::Tensors(Rc::new(RankTests::new(
                &shape,
                call.get("rank")?,
                kind,
                field,
            )?))
        }
    };
    Ok(Value::Object(Rc::new(set)))
}

/// The first argument of the class that is asked for, if the others suit it.
fn class(call: &Call) -> Result<&'static str> {
    let asked = CLASSES
        .iter()
        .find(|(pair, _)| pair.iter().any(|name| call.has(name)));
    let Some(([first, second], optional)) = asked else {
        bail!(
            "`hitset` needs to know which objects the tests are for";
            "give `shape` and `rank`, or `length` and `sparsity`, or `variables` and `degree`"
        );
    };
    let names = CLASSES
        .iter()
        .flat_map(|(pair, optional)| pair.iter().chain(*optional));
    for name in names.filter(|name| call.has(name)) {
        ensure!(
            name == first || name == second || optional.contains(name),
            "`{name}` does not go with `{first}` and `{second}`"
        );
    }
    ensure!(
        call.has(first) && call.has(second),
        "`hitset` needs both `{first}` and `{second}`"
    );
    Ok(first)
}

/// The first kind is the default.
fn kind<T: Copy>(call: &Call, kinds: &[(&str, T)]) -> Result<T> {
    if call.has("kind") {
        call.choice("kind", kinds)
    } else {
        Ok(kinds[0].1)
    }
}

fn custom(call: &Call, field: AnyField) -> Result<Value> {
    let [checks, decoder] = ["checks", "decoder"].map(|name| call.value(name).clone());
    ensure!(
        matches!((&checks, &decoder), (Value::Function(_), Value::Function(_))),
        "`checks` and `decoder` must both be given, and both be functions";
        "checks(length) must return a matrix, and decoder(syndrome, advice, length) must return a vector or none"
    );
    ensure!(
        !call.has("kind"),
        "`kind` cannot be used together with your own `checks`"
    );
    let mut checks_for = |length: usize| {
        let matrix = match call.invoke(&checks, &[length.into()])? {
            rows @ Value::List(_) => rows.array_from_nested(),
            other => Ok(other),
        };
        let matrix = matrix.and_then(|matrix| Option::<Rc<Tensor>>::from_value(&matrix));
        let matrix = matrix.map_err(|error| error.within(format_args!("checks({length})")))?;
        Ok(matrix.map(Rc::unwrap_or_clone))
    };
    let shape: Vec<usize> = call.get("shape")?;
    let tests = RankTests::custom(&shape, call.get("rank")?, field, &mut checks_for)?;
    Ok(Value::Object(Rc::new(CustomSet {
        set: HittingSet::Tensors(Rc::new(tests)),
        checks,
        decoder,
    })))
}

/// The argument `H`.
pub(in crate::builtins) fn hitting_set<'a>(call: &Call<'a>) -> Result<&'a HittingSet> {
    let value = call.value("H");
    let custom = || value.as_object::<CustomSet>().map(|custom| &custom.set);
    value.as_object().or_else(custom).ok_or_else(|| {
        let error = value
            .expected("a hitting set")
            .with_hint("`hitset` makes one");
        error.within(format_args!("argument `H` of `{}`", call.name()))
    })
}

/// A polynomial argument and a set, over fields that suit each other. A set of points is made again
/// over the polynomial's field if that is the larger, since its image there need not hit.
pub(in crate::builtins) fn subject_and_set(
    call: &Call,
    name: &str,
    set: &HittingSet,
) -> Result<(Subject, HittingSet)> {
    let subject: Subject = call.get(name)?;
    let field = subject.field().meet(set.field())?;
    let set = match set {
        HittingSet::Points(points) => HittingSet::Points(points.over(field)?),
        tensors => tensors.clone(),
    };
    let subject = Subject::from_value(&operators::over(call.value(name), field)?)?;
    Ok((subject, set))
}

impl Object for HittingSet {
    fn noun(&self) -> &'static str {
        "hitting set"
    }

    fn source(&self) -> String {
        let class = match self {
            Self::Points(points) => format!(
                "variables = {}, degree = {}, kind = \"{}\"",
                points.variables(),
                points.degree(),
                points.kind().name()
            ),
            Self::Tensors(tests) => {
                let (shape, rank) = (tests.shape(), tests.rank());
                match tests.kind() {
                    TestKind::Vector => format!("length = {}, sparsity = {rank}", shape[0]),
                    TestKind::Custom => {
                        format!(
                            "shape = {shape:?}, rank = {rank}, checks = checks, decoder = decoder"
                        )
                    }
                    kind => format!(
                        "shape = {shape:?}, rank = {rank}, kind = \"{}\"",
                        kind.name()
                    ),
                }
            }
        };
        format!("hitset({class}, field = {})", self.field())
    }

    fn fields(&self) -> Vec<(&'static str, Value)> {
        let mut fields = match self {
            Self::Points(points) => vec![
                ("variables", points.variables().into()),
                ("degree", points.degree().into()),
                ("kind", points.kind().name().into()),
            ],
            Self::Tensors(tests) if tests.kind() == TestKind::Vector => vec![
                ("length", tests.shape()[0].into()),
                ("sparsity", tests.rank().into()),
            ],
            Self::Tensors(tests) => vec![
                ("shape", Value::list(tests.shape().iter().copied())),
                ("rank", tests.rank().into()),
                ("kind", tests.kind().name().into()),
            ],
        };
        fields.push(("field", self.field().into()));
        fields
    }

    fn length(&self) -> Option<BigUint> {
        Some(self.size().clone())
    }

    fn item(&self, index: &BigUint) -> Result<Value> {
        let vector = |entries| Value::vector(self.field(), entries);
        match self {
            Self::Points(points) => points.point(index).map(vector),
            Self::Tensors(tests) if tests.kind() == TestKind::RankOne => {
                Ok(Value::list(tests.vectors(index)?.into_iter().map(vector)))
            }
            Self::Tensors(tests) => tests.tensor(index).map(Value::from),
        }
    }
}

impl Object for CustomSet {
    fn noun(&self) -> &'static str {
        self.set.noun()
    }

    fn source(&self) -> String {
        self.set.source()
    }

    fn captured(&self) -> Vec<(&'static str, Value)> {
        vec![
            ("checks", self.checks.clone()),
            ("decoder", self.decoder.clone()),
        ]
    }

    fn fields(&self) -> Vec<(&'static str, Value)> {
        self.set.fields()
    }

    fn length(&self) -> Option<BigUint> {
        self.set.length()
    }

    fn item(&self, index: &BigUint) -> Result<Value> {
        self.set.item(index)
    }
}
