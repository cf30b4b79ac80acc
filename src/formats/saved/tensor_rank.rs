//! Saved certificates of tensor rank.

use std::rc::Rc;

use super::{Compile, Node};
use crate::algebra::{AnyField, Scalar};
use crate::certificate::Certificate;
use crate::certificate::tensor_rank::table::{Lemma, Numbers, Proof, Table};
use crate::certificate::tensor_rank::{
    AlgebraWitness, Argument, Family, LowerBound, Part, Subfield, Symmetry, TensorRank, Uniqueness,
    View, Within, of_table,
};
use crate::control::{Result, error};
use crate::formats::json::{self, Json};

/// Reads a certificate from the top of its file, if the kind is one of this family's.
pub fn load(kind: &str, file: Node) -> Option<Result<Box<dyn Certificate>>> {
    (kind == TensorRank::KIND).then(|| Ok(Box::new(tensor_rank(file)?) as _))
}

fn tensor_rank(file: Node) -> Result<TensorRank> {
    let (field, input) = (file.get("field")?.field()?, file.get("input")?);
    let shape = input.get("shape")?.shape()?;
    if shape.is_empty() {
        return Err(input.get("shape")?.expected("at least one axis"));
    }
    let tensor = Rc::new(input.get("tensor")?.tensor_with_wildcards(field, &shape)?);
    let term = |node: Node, field: AnyField| {
        node.of_length(shape.len())?
            .items()?
            .zip(&shape)
            .map(|(vector, &length)| vector.vector_of_length(field, length))
            .collect::<Result<Vec<_>>>()
    };
    let (mut terms, mut families) = (None, Vec::new());
    if let Some(list) = file.optional("terms")? {
        let terms = terms.insert(Vec::new());
        for node in list.items()? {
            if node.json().get("minpoly").is_some() {
                let field = node.get("minpoly")?.extension_of(field)?;
                let vectors = term(node.get("vectors")?, field)?;
                families.push(Family { field, vectors });
            } else {
                terms.push(term(node, field)?);
            }
        }
    }
    // These keys are there only where they are used.
    let used = |key| file.json().get(key).map(|_| file.get(key)).transpose();
    Ok(TensorRank {
        tensor,
        target: input
            .optional("rank")?
            .map(|rank| rank.count().map(|rank| rank as usize))
            .transpose()?,
        within: used("within")?.map_or(Ok(Within::Base), |node| node.choice(&Within::CHOICES))?,
        terms,
        families,
        uniqueness: used("uniqueness")?.map(uniqueness).transpose()?,
        lower: file.get("lower")?.size()?,
        proof: lower_bound(file.get("proof")?, field)?,
        part: file
            .optional("shard")?
            .map(|shard| part(shard, field))
            .transpose()?,
        note: None,
    })
}

fn uniqueness(node: Node) -> Result<Uniqueness> {
    match node.get("reason")?.text()? {
        "kruskal" => Ok(Uniqueness::Kruskal {
            ranks: node.get("ranks")?.list(Node::size)?,
        }),
        "minors" => Ok(Uniqueness::Minors {
            axis: node.get("axis")?.size()?,
        }),
        _ => Err(node.get("reason")?.expected("\"kruskal\" or \"minors\"")),
    }
}

fn algebra(node: Node, field: AnyField) -> Result<AlgebraWitness> {
    Ok(AlgebraWitness {
        unit: node.get("unit")?.vector(field)?,
        vector: node.get("vector")?.vector(field)?,
        nilpotent: vectors(node.get("nilpotent")?, field)?,
        fields: node.get("fields")?.list(|node| {
            Ok(Subfield {
                element: node.get("element")?.vector(field)?,
                modulus: node.get("modulus")?.vector(field)?,
            })
        })?,
    })
}

fn vectors(node: Node, field: AnyField) -> Result<Vec<Vec<Scalar>>> {
    node.list(|vector| vector.vector(field))
}

fn index_lists(node: Node) -> Result<Vec<Vec<usize>>> {
    node.list(Node::shape)
}

fn view(node: Node) -> Result<View> {
    Ok(View {
        indices: index_lists(node.get("indices")?)?,
        groups: node.get("groups")?.shape()?,
    })
}

fn small_vectors(node: Node, field: AnyField) -> Result<Vec<Vec<u8>>> {
    node.list(|row| row.list(|entry| Ok(entry.scalar(field)?.word() as u8)))
}

fn lemma(node: Node, field: AnyField) -> Result<Lemma> {
    let axis = || node.get("axis")?.size();
    let numbers = |key| -> Result<Numbers> { Ok(Numbers(node.get(key)?.text()?.to_owned())) };
    let proof = match node.get("reason")?.text()? {
        "removal" => Proof::Removal {
            axis: axis()?,
            removed: small_vectors(node.get("removed")?, field)?,
        },
        "search" => Proof::Search {
            axis: axis()?,
            symmetries: symmetries(node, field)?,
        },
        "profiles" => Proof::Profiles {
            citations: numbers("citations")?,
            stabiliser: numbers("stabiliser")?,
            steps: numbers("steps")?,
        },
        _ => {
            return Err(node
                .get("reason")?
                .expected("\"removal\", \"search\" or \"profiles\""));
        }
    };
    Ok(Lemma {
        basis: node.get("basis")?.list(Node::size)?,
        bound: node.get("bound")?.size()?,
        proof,
    })
}

fn table(node: Node, field: AnyField) -> Result<Table> {
    Ok(Table {
        symmetries: symmetries(node, field)?,
        lemmas: node.get("lemmas")?.list(|node| lemma(node, field))?,
    })
}

/// A table as the JSON that a certificate has for it.
pub fn encode_table(table: &Table, field: AnyField) -> Result<String> {
    Ok(json::encode(&of_table(field, table))?.to_string())
}

/// The inverse of [`encode_table`].
pub fn decode_table(text: &str, field: AnyField) -> Result<Table> {
    let no_code: Compile = &|_| Err(error!("a table holds no code"));
    table(Node::root(&Json::parse(text)?, no_code), field)
}

fn symmetries(node: Node, field: AnyField) -> Result<Vec<Symmetry>> {
    if field.word_order().is_none_or(|order| order > 256) {
        return Err(node.error("a search needs a field with at most 256 elements"));
    }
    node.get("symmetries")?.list(|node| {
        Ok(Symmetry {
            left: small_vectors(node.get("left")?, field)?,
            right: small_vectors(node.get("right")?, field)?,
            transposed: node.get("transposed")?.truth()?,
        })
    })
}

fn part(node: Node, field: AnyField) -> Result<Part> {
    let shard = [node.get("number")?.count()?, node.get("count")?.count()?];
    if shard[0] >= shard[1] {
        return Err(node.error("the number of a shard must be below their count"));
    }
    Ok(Part {
        shard,
        view: view(node)?,
        symmetries: symmetries(node, field)?,
        lemmas: node
            .json()
            .get("lemmas")
            .map(|_| table(node, field))
            .transpose()?
            .map(|table| table.lemmas),
    })
}

pub(super) fn lower_bound(node: Node, field: AnyField) -> Result<LowerBound> {
    let combinations = || vectors(node.get("combinations")?, field);
    let argument = match node.get("reason")?.text()? {
        "flattening" => Argument::Flattening,
        "koszul" => Argument::Koszul {
            combinations: combinations()?,
        },
        "substitution" => Argument::Substitution {
            rows: node.get("rows")?.shape()?,
            columns: node.get("columns")?.shape()?,
            kept: node.get("kept")?.vector(field)?,
            removed: vectors(node.get("removed")?, field)?,
        },
        "pencil" => Argument::Pencil {
            combinations: combinations()?,
            modulus: node.get("modulus")?.vector(field)?,
            kernel: node.get("kernel")?.list(|vector| vectors(vector, field))?,
        },
        "algebra" => Argument::Algebra(algebra(node, field)?),
        "slice_ranks" => Argument::SliceRanks,
        "search" => Argument::Search {
            symmetries: symmetries(node, field)?,
        },
        "table" => Argument::Table {
            tables: node.get("tables")?.list(|node| table(node, field))?,
        },
        "completions" => return Ok(LowerBound::Completions { view: view(node)? }),
        "forced" => {
            return Ok(LowerBound::Forced {
                axis: node.get("axis")?.size()?,
                rows: node.get("rows")?.list(Node::size)?,
                columns: node.get("columns")?.list(Node::size)?,
            });
        }
        "sat" => {
            return Ok(LowerBound::Sat {
                indices: index_lists(node.get("indices")?)?,
            });
        }
        "zero_cell" => {
            return Ok(LowerBound::ZeroCell {
                cell: node.get("cell")?.shape()?,
                others: index_lists(node.get("others")?)?,
            });
        }
        "product" => {
            // A fraction does not come back the same when it is written again, and so is refused.
            let exponents = node
                .get("exponents")?
                .list(|exponent| Ok(exponent.rational()?.to_integer()))?;
            return Ok(LowerBound::Product {
                cells: index_lists(node.get("cells")?)?,
                exponents,
            });
        }
        _ => {
            return Err(node
                .get("reason")?
                .expected("a known reason for a lower bound"));
        }
    };
    Ok(LowerBound::Slices {
        view: view(node)?,
        argument,
    })
}
