//! An unsound pruning rule makes a false theorem, so every method is held against brute force,
//! against planted answers, and against the checker.

mod agreement;
mod forgery;
mod large_fields;
mod resuming;
mod symmetry;
mod table;
mod table_forgery;

use std::rc::Rc;

use super::{Method, Question, decompose};
use crate::algebra::field::tests::gf;
use crate::algebra::{AnyField, Field, Matrix, Scalar, Tensor};
use crate::certificate::Certificate;
use crate::certificate::tensor_rank::{Status, TensorRank, Terms};
use crate::control::{Context, Random};

fn ask(tensor: &Tensor, question: &Question) -> TensorRank {
    decompose(Rc::new(tensor.clone()), question, &mut Context::seeded(1)).unwrap()
}

/// The answer, which the checker must accept.
#[track_caller]
fn verified(tensor: &Tensor, rank: Option<usize>, method: Method) -> TensorRank {
    let result = ask(
        tensor,
        &Question {
            rank,
            method,
            ..Question::default()
        },
    );
    if let Err(error) = result.check(&mut Context::seeded(2)) {
        panic!("{error}: {result:?}");
    }
    result
}

fn random_terms(field: AnyField, shape: &[usize], count: usize, random: &mut Random) -> Terms {
    let mut vector = |length: usize| (0..length).map(|_| field.random(random)).collect();
    (0..count)
        .map(|_| shape.iter().map(|&length| vector(length)).collect())
        .collect()
}

fn planted(field: AnyField, shape: &[usize], count: usize, random: &mut Random) -> Tensor {
    Tensor::from_terms(
        field,
        shape.to_vec(),
        &random_terms(field, shape, count, random),
    )
    .unwrap()
}

/// The tensor with ones at these cells.
fn with_ones(
    field: AnyField,
    shape: [usize; 3],
    cells: impl IntoIterator<Item = [usize; 3]>,
) -> Tensor {
    let mut tensor = Tensor::zeros(field, shape.to_vec()).unwrap();
    cells
        .into_iter()
        .for_each(|cell| tensor.set(tensor.position(&cell), field.one()));
    tensor
}

fn matrix_product(field: AnyField, [a, b, c]: [usize; 3]) -> Tensor {
    let cell = |n: usize| (n / (b * c), n / c % b, n % c);
    with_ones(
        field,
        [a * b, b * c, c * a],
        (0..a * b * c)
            .map(cell)
            .map(|(i, j, k)| [i * b + j, j * c + k, k * a + i]),
    )
}

/// The same tensor in a random basis on each axis.
fn hidden(tensor: &Tensor, random: &mut Random) -> Tensor {
    let field = tensor.field();
    let mut entries: Vec<Scalar> = tensor.storage().scalars().collect();
    for &length in tensor.shape() {
        let change = std::iter::repeat_with(|| Matrix::random(field, length, length, random))
            .find(|change| change.rank() == length)
            .unwrap();
        entries = change
            .mul(&Matrix::new(field, length, entries.len() / length, entries))
            .transpose()
            .into_entries();
    }
    Tensor::new(field, tensor.shape().to_vec(), entries)
}

#[test]
fn a_large_tensor_of_low_rank_is_compressed() {
    let mut random = Random::seeded(1);
    for field in [gf(2), gf(3), gf(4), gf(101), AnyField::QQ] {
        for shape in [&[9, 7, 70][..], &[66, 1, 8], &[12, 9], &[5, 6, 4, 5]] {
            let tensor = planted(field, shape, 2, &mut random);
            let rank = verified(&tensor, None, Method::Auto).rank().unwrap();
            assert!(rank <= 2, "{field} {shape:?}");
            assert_eq!(
                verified(&tensor, Some(rank), Method::Auto).status(),
                Status::Found
            );
            for fewer in 0..rank {
                assert_eq!(
                    verified(&tensor, Some(fewer), Method::Auto).status(),
                    Status::Impossible
                );
            }
        }
    }
}

#[test]
fn compression_over_the_rationals_survives_an_unlucky_prime() {
    let (field, mut random) = (AnyField::QQ, Random::seeded(9));
    let prime = field.nth(crate::algebra::PrimeField::LARGEST.modulus());
    for factor in [field.one(), field.inv(&prime).unwrap(), prime] {
        let mut terms = random_terms(field, &[7, 6, 5], 3, &mut random);
        field.scale(&mut terms[0][0], &factor);
        let tensor = Tensor::from_terms(field, vec![7, 6, 5], &terms).unwrap();
        for (rank, status) in [(2, Status::Impossible), (3, Status::Found)] {
            assert_eq!(verified(&tensor, Some(rank), Method::Auto).status(), status);
        }
    }
}

#[test]
fn zero_and_empty_tensors_need_no_terms() {
    for shape in [
        vec![3],
        vec![2, 2],
        vec![0, 3],
        vec![2, 0, 2],
        vec![2, 3, 0],
        vec![2, 2, 2, 2],
    ] {
        for field in [gf(2), gf(5), AnyField::QQ] {
            let zero = Tensor::zeros(field, shape.clone()).unwrap();
            assert_eq!(verified(&zero, None, Method::Auto).rank(), Some(0));
            assert_eq!(
                verified(&zero, Some(0), Method::Auto).status(),
                Status::Found
            );
        }
    }
}

#[test]
fn flips_keep_the_tensor_and_find_seven_products() {
    for field in [gf(2), gf(3)] {
        let result = verified(&matrix_product(field, [2, 2, 2]), Some(7), Method::Flip);
        assert_eq!(result.status(), Status::Found);
        let lifted = super::lift(&result, None, &mut Context::seeded(1)).unwrap();
        let sum = Tensor::from_terms(AnyField::QQ, vec![4; 3], lifted.terms().unwrap()).unwrap();
        assert_eq!(
            (lifted.upper(), sum),
            (7, matrix_product(AnyField::QQ, [2, 2, 2]))
        );
    }
}

#[test]
fn a_scheme_that_exists_only_modulo_a_prime_does_not_lift() {
    // Complex multiplication has rank 2 where −1 is a square, and rank 3 over QQ.
    let tensor = Tensor::new(
        gf(5),
        vec![2; 3],
        [1, 0, 0, -1, 0, 1, 1, 0].map(|n| gf(5).integer(n)).into(),
    );
    let lifted = super::lift(
        &verified(&tensor, Some(2), Method::Auto),
        None,
        &mut Context::seeded(1),
    )
    .unwrap();
    assert_eq!((lifted.status(), lifted.lower()), (Status::Impossible, 3));
}

#[test]
fn answers_do_not_depend_on_the_number_of_threads() {
    let tensor = hidden(&matrix_product(gf(2), [2, 2, 2]), &mut Random::seeded(3));
    for (method, shard) in [(Method::Flip, None), (Method::Search, Some([0, 1]))] {
        let terms = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| {
                ask(
                    &tensor,
                    &Question {
                        rank: Some(7),
                        method,
                        shard,
                        ..Question::default()
                    },
                )
                .terms
            })
        };
        assert_eq!(terms(1), terms(5));
    }
}

/// Runs one part of the search for this rank.
fn ask_shard(tensor: &Tensor, rank: usize, shard: [u64; 2]) -> TensorRank {
    ask(
        tensor,
        &Question {
            rank: Some(rank),
            shard: Some(shard),
            ..Question::default()
        },
    )
}
