//! The table of quotients against brute force, the exact search, and planted terms.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::agreement::Census;
use super::resuming::Memory;
use super::*;
use crate::algebra::small::{SmallField, scalars};
use crate::certificate::tensor_rank::table::{
    Completer, Lemma, Proof, Quotient, SliceSpace, Table,
};
use crate::certificate::tensor_rank::{Argument, LowerBound, View};
use crate::control::{Meter, Monitor};
use crate::solvers::tensor_rank::table::{Builder, Progress};
use crate::solvers::tensor_rank::{Store, merge};

pub fn whole(tensor: &Tensor) -> View {
    View {
        indices: tensor
            .shape()
            .iter()
            .map(|&length| (0..length).collect())
            .collect(),
        groups: vec![0, 1, 2],
    }
}

fn empty(tensor: &Tensor, goal: usize, shard: [u64; 2]) -> Builder {
    let (view, monitor) = (whole(tensor), Monitor::default());
    let progress = Progress::begin(tensor, &view).unwrap();
    Builder::new(tensor, &view, progress, goal, shard, &monitor).unwrap()
}

/// A table that knows no terms, so that nothing but its own reasoning stops its bounds.
pub fn filled(tensor: &Tensor, only_profiles: bool, goal: usize, shard: [u64; 2]) -> Builder {
    let monitor = &Monitor::default();
    let mut table = empty(tensor, goal, shard);
    table.only_profiles = only_profiles;
    while table.is_open() {
        table.take_turn(monitor).unwrap();
    }
    table
}

fn has_independent_slices(tensor: &Tensor) -> bool {
    SliceSpace::new(tensor, &whole(tensor), &[]).is_ok()
}

/// The sum of the orbits of random terms under cyclic shifts of the indices, in random bases.
fn symmetric(field: AnyField, shape: [usize; 3], random: &mut Random) -> Tensor {
    let period = 2 + random.below(shape[0] as u64 - 1) as usize;
    let (is_swapped, mut terms) = (shape[1] == shape[2] && random.below(2) == 0, Terms::new());
    let count = 1 + random.below(4) as usize;
    for mut term in random_terms(field, &shape, count, random) {
        for _ in 0..period {
            (term
                .iter_mut()
                .flat_map(|vector| vector.chunks_exact_mut(period)))
            .for_each(|block| block.rotate_left(1));
            terms.push(term.clone());
            terms.extend(is_swapped.then(|| [0, 2, 1].map(|axis| term[axis].clone()).into()));
        }
    }
    hidden(
        &Tensor::from_terms(field, shape.to_vec(), &terms).unwrap(),
        random,
    )
}

/// Dense, sparse and symmetric tensors in turn.
fn samples(field: AnyField, shape: [usize; 3], seed: u64) -> impl Iterator<Item = Tensor> {
    let mut random = Random::seeded(seed);
    let sample = move |turn: usize| match turn % 4 {
        0 => Tensor::random(field, shape.to_vec(), &mut random).unwrap(),
        1 => {
            let cells =
                (0..shape.iter().sum()).map(|_| shape.map(|n| random.below(n as u64) as usize));
            with_ones(field, shape, Vec::from_iter(cells))
        }
        _ => symmetric(field, shape, &mut random),
    };
    (0..).map(sample).filter(has_independent_slices)
}

/// The table must reach the rank and stop there, with and without its other methods. Tells whether
/// it found a symmetry.
#[track_caller]
fn reaches(tensor: &Tensor, rank: usize) -> bool {
    [true, false].map(|only_profiles| {
        let table = filled(tensor, only_profiles, usize::MAX, [0, 1]);
        let found = table.found.as_ref().map(Vec::len);
        assert_eq!((table.bound(), found), (rank, Some(rank)), "{tensor:?}");
        let all = &table.progress.table;
        for proof in [&table.proof().unwrap().unwrap(), all] {
            let bound = proof.lemmas[proof.lemmas.len() - 1].bound;
            proof
                .check(tensor, &whole(tensor), bound, [0, 1], &Monitor::default())
                .unwrap();
        }
        !all.symmetries.is_empty()
    })[0]
}

fn compare_with_brute_force(count: usize) {
    for (order, shape) in [
        (2, [2, 3, 3]),
        (3, [2, 2, 2]),
        (3, [2, 3, 2]),
        (4, [2, 2, 2]),
    ] {
        let census = Census::new(gf(order), &shape);
        for tensor in samples(gf(order), shape, 1).take(count) {
            reaches(&tensor, census.rank(&tensor));
        }
    }
}

fn compare_with_the_search(count: usize) {
    let shapes = [
        (2, [3, 3, 3]),
        (2, [3, 4, 4]),
        (2, [4, 4, 4]),
        (2, [3, 5, 4]),
        (3, [3, 3, 3]),
        (3, [2, 4, 4]),
        (4, [3, 3, 3]),
    ];
    let tensors = shapes
        .into_iter()
        .flat_map(|(order, shape)| samples(gf(order), shape, 2).take(count));
    let with_symmetry = tensors.filter(|tensor| {
        reaches(
            tensor,
            verified(tensor, None, Method::Search).rank().unwrap(),
        )
    });
    assert!(with_symmetry.count() >= count * shapes.len() / 3);
}

#[test]
fn the_table_agrees_with_brute_force() {
    compare_with_brute_force(12);
}

#[test]
fn the_table_agrees_with_the_search() {
    compare_with_the_search(4);
}

#[test]
#[ignore = "takes minutes without optimisation"]
fn the_table_agrees_on_thousands_of_tensors() {
    compare_with_brute_force(500);
    compare_with_the_search(80);
}

#[test]
fn a_profile_is_completed_exactly_when_some_second_factors_span_the_layers() {
    let (mut random, mut counts) = (Random::seeded(3), [0; 2]);
    for (order, shape, terms) in [
        (2, [3, 3, 3], 4),
        (2, [2, 3, 4], 4),
        (2, [3, 2, 4], 5),
        (3, [2, 2, 3], 4),
        (4, [2, 2, 2], 3),
    ] {
        for tensor in samples(gf(order), shape, 4).take(10) {
            let space = SliceSpace::new(&tensor, &whole(&tensor), &[]).unwrap();
            let basis = Vec::from_iter((0..shape[0] as u32).map(|at| space.field.order().pow(at)));
            let (field, quotient) = (&space.field, Quotient::new(&space, &basis).unwrap());
            let (points, seconds) = (field.directions(shape[0]), field.directions(shape[1]));
            let layers = Vec::from_iter(quotient.layers(2).iter().map(|layer| layer.concat()));
            let profile =
                Vec::from_iter((0..terms).map(|_| random.below(points.len() as u64) as usize));
            let exists = (0..seconds.len().pow(terms)).any(|code| {
                let second = |term: u32| &seconds[code / seconds.len().pow(term) % seconds.len()];
                let products = (0..)
                    .zip(&profile)
                    .map(|(term, &point)| field.outer(&points[point], second(term)));
                field
                    .coordinates(&Vec::from_iter(products), &layers)
                    .is_some()
            });
            let monitor = Monitor::default();
            let found = Completer::new(&quotient).complete(
                &profile,
                [0, 1],
                &mut Meter::new(&monitor, u64::MAX),
            );
            assert_eq!(found.unwrap().is_some(), exists, "{tensor:?} {profile:?}");
            counts[usize::from(exists)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn no_lemma_passes_the_terms_that_were_planted() {
    let mut random = Random::seeded(5);
    for (order, shape, count) in [
        (2, [5, 6, 6], 8),
        (2, [4, 7, 6], 9),
        (3, [4, 5, 4], 6),
        (4, [3, 5, 4], 6),
    ] {
        let (field, monitor) = (gf(order), &Monitor::default());
        let (small, terms) = (
            SmallField::of(field).unwrap(),
            random_terms(field, &shape, count, &mut random),
        );
        let tensor = Tensor::from_terms(field, shape.to_vec(), &terms).unwrap();
        let mut table = empty(&tensor, usize::MAX, [0, 1]);
        (0..shape[0]).for_each(|_| table.take_turn(monitor).unwrap());
        assert!(table.bound() + 2 >= count);
        for lemma in &table.progress.table.lemmas {
            let survives = |term: &&Vec<Vec<Scalar>>| {
                let form = |&code: &usize| scalars(field, &small.decode(code, shape[0]));
                lemma
                    .basis
                    .iter()
                    .any(|code| !field.is_zero(&field.dot(&form(code), &term[0])))
            };
            assert!(lemma.bound <= terms.iter().filter(survives).count());
        }
    }
}

/// Products of polynomials with so many terms, modulo the next power of x.
pub fn truncated_product(field: AnyField, length: usize) -> Tensor {
    let cells = (0..length).flat_map(|i| (0..length - i).map(move |j| [i, j, i + j]));
    with_ones(field, [length; 3], cells)
}

pub fn tables_of(result: &TensorRank) -> Vec<Table> {
    match &result.proof {
        LowerBound::Slices {
            argument: Argument::Table { tables },
            ..
        } => tables.clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn published_ranks_are_reached_in_any_basis() {
    let mut random = Random::seeded(6);
    // Barbulescu, Detrey, Estibals and Zimmermann; Winograd; Hopcroft and Kerr.
    for (tensor, rank) in [
        (truncated_product(gf(2), 4), 8),
        (matrix_product(gf(3), [2, 2, 2]), 7),
        (matrix_product(gf(2), [2, 2, 3]), 11),
    ] {
        let tensor = hidden(&tensor, &mut random);
        assert_eq!(filled(&tensor, false, usize::MAX, [0, 1]).bound(), rank);
        assert_eq!(
            verified(&tensor, Some(rank - 1), Method::Table).status(),
            Status::Impossible
        );
    }
}

#[test]
fn a_decomposition_lies_in_some_shard_and_a_refutation_needs_them_all() {
    let mut divided = 0;
    for tensor in samples(gf(2), [3, 4, 3], 7).take(8) {
        let rank = verified(&tensor, None, Method::Search).rank().unwrap();
        let shards = |goal| [0, 1, 2].map(|number| filled(&tensor, true, goal, [number, 3]));
        let refuting = shards(rank + 1).map(|table| table.proof_for_shard().unwrap());
        assert!(refuting.iter().any(Option::is_none), "{tensor:?}");
        for (number, proof) in (0..)
            .zip(&refuting)
            .filter_map(|(number, proof)| Some((number, proof.as_ref()?)))
        {
            let holds = |shard| {
                proof
                    .check(
                        &tensor,
                        &whole(&tensor),
                        rank + 1,
                        shard,
                        &Monitor::default(),
                    )
                    .is_ok()
            };
            assert!(holds([number, 3]) && !holds([0, 1]));
            divided += 1;
        }
    }
    assert!(divided > 0);
    let tensor = truncated_product(gf(2), 5);
    let shard = |number| {
        ask(
            &tensor,
            &Question {
                rank: Some(10),
                method: Method::Table,
                shard: Some([number, 3]),
                ..Question::default()
            },
        )
    };
    let parts = [0, 1, 2].map(shard);
    for part in &parts {
        assert!(
            part.part.is_some() && part.lower <= 10 && part.check(&mut Context::seeded(0)).is_ok()
        );
    }
    assert_eq!(
        merge(&[&parts[0], &parts[2], &parts[0]]).unwrap().status(),
        Status::Unknown
    );
    let merged = merge(&[&parts[2], &parts[0], &parts[1]]).unwrap();
    assert_eq!(
        (merged.status(), tables_of(&merged).len()),
        (Status::Impossible, 3)
    );
    merged.check(&mut Context::seeded(0)).unwrap();
}

#[test]
fn a_checkpoint_is_taken_up_only_if_its_lemmas_hold() {
    let (tensor, store) = (truncated_product(gf(2), 5), Arc::new(Memory::default()));
    let question = Question {
        rank: Some(10),
        method: Method::Table,
        checkpoint: Some(store.clone()),
        ..Question::default()
    };
    let whole = ask(&tensor, &question);
    let mut checkpoint = store.read().unwrap().unwrap();
    let progress = checkpoint.table.as_mut().unwrap();
    let kept = progress.table.lemmas.len() / 2;
    progress.table.lemmas.truncate(kept);
    progress.turns = 2;
    let begun = progress.table.lemmas.clone();
    store.write(&checkpoint).unwrap();
    let resumed = ask(&tensor, &question);
    assert_eq!((whole.lower, resumed.lower), (11, 11));
    resumed.check(&mut Context::seeded(0)).unwrap();
    let lemmas = store.read().unwrap().unwrap().table.unwrap().table.lemmas;
    assert_eq!(lemmas[..kept], begun);
    let claim = |lemma: &Lemma| (lemma.basis.clone(), lemma.bound);
    assert_eq!(
        BTreeSet::from_iter(lemmas.iter().map(claim)).len(),
        lemmas.len()
    );
    let lemmas = &mut checkpoint.table.as_mut().unwrap().table.lemmas;
    assert!(matches!(lemmas[0].proof, Proof::Removal { .. }));
    lemmas[0].bound = 11;
    store.write(&checkpoint).unwrap();
    let error = decompose(Rc::new(tensor), &question, &mut Context::seeded(1)).unwrap_err();
    assert!(error.to_string().contains("checkpoint"), "{error}");
}
