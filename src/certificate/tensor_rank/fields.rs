//! The fields of a result, as scripts and saved files show them.

use sha2::{Digest, Sha256};

use super::table::{Lemma, Proof, Table};
use super::{
    AlgebraWitness, Argument, Family, LowerBound, Part, Status, Subfield, Symmetry, TensorRank,
    Terms, Uniqueness, View, Within,
};
use crate::algebra::small::scalars;
use crate::algebra::{AnyField, Scalar};
use crate::certificate::Data;

type Fields = Vec<(&'static str, Data)>;

pub fn of_result(result: &TensorRank) -> Fields {
    let field = result.tensor.field();
    let status = match result.status() {
        Status::Found => "found",
        Status::Impossible => "impossible",
        Status::Unknown => "unknown",
    };
    let terms = |terms: &Terms| {
        let own = terms.iter().map(|term| Data::vectors(field, term));
        Data::list(
            own.chain(
                result
                    .families
                    .iter()
                    .map(|family| of_family(field, family)),
            ),
        )
    };
    let mut fields = vec![
        ("status", status.into()),
        ("rank", result.rank().into()),
        ("lower", result.lower.into()),
        ("upper", result.upper().into()),
        ("terms", result.terms.as_ref().map(terms).into()),
        ("proof", Data::record(of_proof(field, &result.proof))),
        (
            "shard",
            result
                .part
                .as_ref()
                .map(|part| Data::record(of_part(result, part)))
                .into(),
        ),
    ];
    if result.within != Within::Base {
        fields.push(("within", result.within.name().into()));
    }
    if let Some(uniqueness) = &result.uniqueness {
        fields.push(("unique", true.into()));
        fields.push(("uniqueness", of_uniqueness(uniqueness)));
    }
    fields
}

fn of_family(base: AnyField, family: &Family) -> Data {
    Data::record([
        ("vectors", Data::vectors(family.field, &family.vectors)),
        ("minpoly", Data::vector(base, family.field.modulus())),
    ])
}

fn of_uniqueness(uniqueness: &Uniqueness) -> Data {
    Data::record(match uniqueness {
        Uniqueness::Kruskal { ranks } => [("reason", "kruskal".into()), ("ranks", numbers(ranks))],
        &Uniqueness::Minors { axis } => [("reason", "minors".into()), ("axis", axis.into())],
    })
}

fn of_algebra(field: AnyField, witness: &AlgebraWitness) -> Fields {
    let subfield = |Subfield { element, modulus }: &Subfield| {
        Data::record([
            ("element", Data::vector(field, element)),
            ("modulus", Data::vector(field, modulus)),
        ])
    };
    vec![
        ("unit", Data::vector(field, &witness.unit)),
        ("vector", Data::vector(field, &witness.vector)),
        ("nilpotent", Data::vectors(field, &witness.nilpotent)),
        ("fields", Data::list(witness.fields.iter().map(subfield))),
    ]
}

fn numbers(numbers: &[usize]) -> Data {
    Data::list(numbers.iter().copied())
}

fn number_lists(lists: &[Vec<usize>]) -> Data {
    Data::list(lists.iter().map(|list| numbers(list)))
}

fn vector_lists(field: AnyField, lists: &[Vec<Vec<Scalar>>]) -> Data {
    Data::list(lists.iter().map(|vectors| Data::vectors(field, vectors)))
}

fn of_view(view: &View) -> Fields {
    vec![
        ("indices", number_lists(&view.indices)),
        ("groups", numbers(&view.groups)),
    ]
}

fn small_vectors(field: AnyField, vectors: &[Vec<u8>]) -> Data {
    Data::list(
        vectors
            .iter()
            .map(|vector| Data::vector(field, &scalars(field, vector))),
    )
}

fn of_lemmas(field: AnyField, lemmas: &[Lemma]) -> (&'static str, Data) {
    let record = |Lemma {
                      basis,
                      bound,
                      proof,
                  }: &Lemma| {
        let (reason, fields) = match proof {
            Proof::Removal { axis, removed } => (
                "removal",
                vec![
                    ("axis", (*axis).into()),
                    ("removed", small_vectors(field, removed)),
                ],
            ),
            Proof::Search { axis, symmetries } => (
                "search",
                vec![("axis", (*axis).into()), of_symmetries(field, symmetries)],
            ),
            Proof::Profiles {
                citations,
                stabiliser,
                steps,
            } => {
                let texts = [
                    ("citations", citations),
                    ("stabiliser", stabiliser),
                    ("steps", steps),
                ];
                (
                    "profiles",
                    texts
                        .map(|(key, numbers)| (key, numbers.0.clone().into()))
                        .into(),
                )
            }
        };
        let head = [
            ("basis", numbers(basis)),
            ("bound", (*bound).into()),
            ("reason", reason.into()),
        ];
        Data::record(head.into_iter().chain(fields))
    };
    ("lemmas", Data::list(lemmas.iter().map(record)))
}

pub fn of_table(field: AnyField, table: &Table) -> Data {
    Data::record([
        of_symmetries(field, &table.symmetries),
        of_lemmas(field, &table.lemmas),
    ])
}

fn of_symmetries(field: AnyField, symmetries: &[Symmetry]) -> (&'static str, Data) {
    let record = |symmetry: &Symmetry| {
        Data::record([
            ("left", small_vectors(field, &symmetry.left)),
            ("right", small_vectors(field, &symmetry.right)),
            ("transposed", symmetry.transposed.into()),
        ])
    };
    ("symmetries", Data::list(symmetries.iter().map(record)))
}

fn of_argument(field: AnyField, argument: &Argument) -> (&'static str, Fields) {
    match argument {
        Argument::Flattening => ("flattening", Vec::new()),
        Argument::Koszul { combinations } => (
            "koszul",
            vec![("combinations", Data::vectors(field, combinations))],
        ),
        Argument::Substitution {
            rows,
            columns,
            kept,
            removed,
        } => (
            "substitution",
            vec![
                ("rows", numbers(rows)),
                ("columns", numbers(columns)),
                ("kept", Data::vector(field, kept)),
                ("removed", Data::vectors(field, removed)),
            ],
        ),
        Argument::Pencil {
            combinations,
            modulus,
            kernel,
        } => (
            "pencil",
            vec![
                ("combinations", Data::vectors(field, combinations)),
                ("modulus", Data::vector(field, modulus)),
                ("kernel", vector_lists(field, kernel)),
            ],
        ),
        Argument::Algebra(witness) => ("algebra", of_algebra(field, witness)),
        Argument::SliceRanks => ("slice_ranks", Vec::new()),
        Argument::Search { symmetries } => ("search", vec![of_symmetries(field, symmetries)]),
        Argument::Table { tables } => {
            let tables = tables.iter().map(|table| of_table(field, table));
            ("table", vec![("tables", Data::list(tables))])
        }
    }
}

pub fn of_proof(field: AnyField, proof: &LowerBound) -> Fields {
    let (reason, fields) = match proof {
        LowerBound::Slices { view, argument } => {
            let (reason, fields) = of_argument(field, argument);
            (reason, [of_view(view), fields].concat())
        }
        LowerBound::Forced {
            axis,
            rows,
            columns,
        } => (
            "forced",
            vec![
                ("axis", (*axis).into()),
                ("rows", numbers(rows)),
                ("columns", numbers(columns)),
            ],
        ),
        LowerBound::Sat { indices } => ("sat", vec![("indices", number_lists(indices))]),
        LowerBound::Completions { view } => ("completions", of_view(view)),
        LowerBound::ZeroCell { cell, others } => (
            "zero_cell",
            vec![("cell", numbers(cell)), ("others", number_lists(others))],
        ),
        LowerBound::Product { cells, exponents } => (
            "product",
            vec![
                ("cells", number_lists(cells)),
                ("exponents", Data::list(exponents.iter().cloned())),
            ],
        ),
    };
    [vec![("reason", reason.into())], fields].concat()
}

fn of_part(result: &TensorRank, part: &Part) -> Fields {
    // Shards are merged without a replay, so a file that was renumbered or given another tensor
    // by mistake must not load.
    let [number, count] = part.shard;
    let mut digest =
        Sha256::new_with_prefix(format!("{number} {count} {}", result.target.unwrap_or(0)));
    for entry in result.tensor.storage().words().iter() {
        digest.update(entry.to_le_bytes());
    }
    let head = vec![
        ("number", number.into()),
        ("count", count.into()),
        ("digest", hex::encode(digest.finalize()).into()),
    ];
    [
        head,
        of_view(&part.view),
        vec![of_symmetries(result.tensor.field(), &part.symmetries)],
        Vec::from_iter(
            part.lemmas
                .iter()
                .map(|lemmas| of_lemmas(result.tensor.field(), lemmas)),
        ),
    ]
    .concat()
}
