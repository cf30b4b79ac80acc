//! No change to a table may make the checker accept a false bound.

use super::table::{filled, truncated_product, whole};
use super::*;
use crate::certificate::tensor_rank::Symmetry;
use crate::certificate::tensor_rank::table::{Lemma, Numbers, Proof, Step, Table};
use crate::control::Monitor;

fn verdict(tensor: &Tensor, table: &Table) -> std::result::Result<(), String> {
    let bound = table.lemmas.last().map_or(1, |lemma| lemma.bound);
    let outcome = table.check(tensor, &whole(tensor), bound, [0, 1], &Monitor::default());
    outcome.map_err(|error| error.to_string())
}

#[track_caller]
fn refused(tensor: &Tensor, table: &Table, reason: &str) {
    let error = verdict(tensor, table).unwrap_err();
    assert!(error.contains(reason), "{error}");
}

fn numbers(list: &[usize]) -> Numbers {
    let mut numbers = Numbers::default();
    list.iter().for_each(|&number| numbers.push(number));
    numbers
}

fn by_profiles(
    basis: &[usize],
    bound: usize,
    [citations, stabiliser, steps]: [&[usize]; 3],
) -> Lemma {
    let [citations, stabiliser, steps] = [citations, stabiliser, steps].map(numbers);
    Lemma {
        basis: basis.to_vec(),
        bound,
        proof: Proof::Profiles {
            citations,
            stabiliser,
            steps,
        },
    }
}

fn by_removal(basis: &[usize], bound: usize, axis: usize, removed: &[&[u8]]) -> Lemma {
    let removed = removed.iter().map(|weights| weights.to_vec()).collect();
    Lemma {
        basis: basis.to_vec(),
        bound,
        proof: Proof::Removal { axis, removed },
    }
}

fn of_lemmas(lemmas: impl Into<Vec<Lemma>>) -> Table {
    Table {
        symmetries: Vec::new(),
        lemmas: lemmas.into(),
    }
}

/// Two independent products, so its rank is 2. Its points are (1, 0), (0, 1) and (1, 1).
fn diagonal() -> Tensor {
    with_ones(gf(2), [2, 2, 2], [[0, 0, 0], [1, 1, 1]])
}

#[test]
fn a_list_as_long_as_the_bound_closes_nothing() {
    // The one slice has rank 1, and any two first factors are the one point.
    let (tensor, first) = (diagonal(), by_removal(&[1], 1, 1, &[]));
    let steps = [Step::CHOOSE, 0, Step::CHOOSE, 0, Step::WEIGH, 1, 0, 1];
    for chosen in [0, 2] {
        let forged = by_profiles(&[1], 2, [&[0, 0], &[], &steps[chosen..]]);
        refused(&tensor, &of_lemmas([first.clone(), forged]), "1 term");
    }
    // Nor does a true proof take steps beyond its full lists.
    let each = [Step::CHOOSE, 0, Step::CHOOSE, 1, Step::CHOOSE, 2];
    assert_eq!(
        verdict(
            &tensor,
            &of_lemmas([by_profiles(&[1, 2], 2, [&[], &[], &each])])
        ),
        Ok(())
    );
    let longer = [&each[..], &[Step::CHOOSE, 0]].concat();
    refused(
        &tensor,
        &of_lemmas([by_profiles(&[1, 2], 2, [&[], &[], &longer])]),
        "follow the end",
    );
    refused(
        &tensor,
        &of_lemmas([by_profiles(&[1, 2], 2, [&[], &[], &each[..4]])]),
        "too early",
    );
}

#[test]
fn dependent_slices_do_not_count_as_dimensions() {
    let twice = with_ones(gf(2), [2, 2, 2], [[0, 0, 0], [1, 0, 0]]);
    refused(
        &twice,
        &of_lemmas([by_removal(&[1, 2], 2, 1, &[])]),
        "independent",
    );
    for basis in [&[1, 1][..], &[1, 0], &[1, 2, 3], &[4], &[]] {
        refused(
            &diagonal(),
            &of_lemmas([by_removal(basis, basis.len().max(1), 1, &[])]),
            "basis",
        );
    }
    let repeated = by_removal(&[1, 2], 3, 1, &[&[1, 0], &[1, 0]]);
    refused(&diagonal(), &of_lemmas([repeated]), "independent");
}

#[test]
fn a_removal_must_hold_for_every_change() {
    // The slices are I and a nilpotent matrix, so the rank is 3.
    let tensor = truncated_product(gf(3), 2);
    assert_eq!(
        verdict(&tensor, &of_lemmas([by_removal(&[1, 3], 3, 1, &[&[0, 1]])])),
        Ok(())
    );
    refused(
        &tensor,
        &of_lemmas([by_removal(&[1, 3], 4, 1, &[&[0, 1]])]),
        "too few",
    );
    // This has rank 2, although its second layer spans two dimensions until the first is taken away.
    let sheared = with_ones(gf(2), [2, 2, 2], [[0, 0, 0], [0, 1, 0], [1, 1, 1]]);
    refused(
        &sheared,
        &of_lemmas([by_removal(&[1, 2], 3, 1, &[&[1, 0]])]),
        "too few",
    );
    refused(
        &tensor,
        &of_lemmas([by_removal(&[1, 3], 3, 0, &[])]),
        "axis",
    );
    refused(
        &tensor,
        &of_lemmas([by_removal(&[1, 3], 3, 1, &[&[0, 3]])]),
        "weights",
    );
}

#[test]
fn a_citation_must_be_earlier_and_inside() {
    let (tensor, close) = (diagonal(), [Step::WEIGH, 1, 0, 1]);
    refused(
        &tensor,
        &of_lemmas([by_profiles(&[1, 2], 9, [&[0, 0], &[], &close])]),
        "no earlier lemma",
    );
    let larger = by_removal(&[1, 2], 2, 1, &[]);
    refused(
        &tensor,
        &of_lemmas([larger.clone(), by_profiles(&[1], 2, [&[0, 0], &[], &close])]),
        "outside",
    );
    refused(
        &tensor,
        &of_lemmas([larger, by_profiles(&[1, 2], 2, [&[0, 1, 0], &[], &close])]),
        "no symmetry",
    );
    refused(&tensor, &of_lemmas([]), "needs a lemma");
}

#[test]
fn a_symmetry_must_keep_the_slices_and_the_lemmas_space_and_lead_to_a_finished_case() {
    let (tensor, swap) = (diagonal(), vec![vec![0, 1], vec![1, 0]]);
    let with = |left: &Vec<Vec<u8>>, lemma| Table {
        symmetries: vec![Symmetry {
            left: left.clone(),
            right: swap.clone(),
            transposed: false,
        }],
        lemmas: vec![lemma],
    };
    let mirroring = |point, other| {
        by_profiles(
            &[1, 2],
            2,
            [
                &[],
                &[1, 0],
                &[
                    Step::CHOOSE,
                    0,
                    Step::MIRROR,
                    point,
                    1,
                    0,
                    Step::CHOOSE,
                    other,
                ],
            ],
        )
    };
    assert_eq!(verdict(&tensor, &with(&swap, mirroring(1, 2))), Ok(()));
    refused(&tensor, &with(&swap, mirroring(2, 1)), "not ruled out");
    refused(
        &tensor,
        &with(&vec![vec![1, 0], vec![0, 1]], mirroring(1, 2)),
        "span",
    );
    refused(
        &tensor,
        &with(&vec![vec![1, 1], vec![1, 1]], mirroring(1, 2)),
        "invertible",
    );
    refused(
        &tensor,
        &with(&swap, by_profiles(&[1], 1, [&[], &[1, 0], &[]])),
        "moves its space",
    );
}

#[test]
fn no_random_change_proves_more_than_the_rank() {
    let (mut random, mut changes) = (Random::seeded(1), 0);
    for (tensor, only_profiles) in [
        (truncated_product(gf(2), 4), true),
        (truncated_product(gf(3), 3), true),
        (matrix_product(gf(2), [2, 2, 2]), false),
    ] {
        // A table for some shard refutes as many terms as the rank, and so is as near to false as can be.
        let rank = filled(&tensor, only_profiles, usize::MAX, [0, 1]).bound();
        let partial = (0..4).find_map(|number| {
            filled(&tensor, only_profiles, rank + 1, [number, 64])
                .proof_for_shard()
                .unwrap()
        });
        let mut raised = filled(&tensor, only_profiles, rank, [0, 1])
            .proof()
            .unwrap()
            .unwrap();
        raised.lemmas.last_mut().unwrap().bound += 1;
        for table in partial.into_iter().chain([raised]) {
            assert!(verdict(&tensor, &table).is_err());
            for _ in 0..80 {
                let (mut forged, count) = (table.clone(), table.lemmas.len() as u64);
                let number = (count - 1).min(random.below(2 * count)) as usize;
                let lemma = &mut forged.lemmas[number];
                match (&mut lemma.proof, random.below(8)) {
                    (_, 0) => lemma.bound += 1,
                    (_, 1) => lemma.basis[0] = random.below(27) as usize,
                    (
                        Proof::Profiles {
                            citations,
                            stabiliser,
                            steps,
                        },
                        kind,
                    ) => {
                        let Numbers(text) = match kind {
                            2 => citations,
                            3 => stabiliser,
                            _ => steps,
                        };
                        let start = random.below(text.len() as u64 + 1) as usize;
                        let end = text.len().min(start + random.below(4) as usize);
                        text.replace_range(
                            start..end,
                            ["", "0", "1", "2", "v", "_____v", "é"][random.below(7) as usize],
                        );
                    }
                    (Proof::Removal { axis, .. } | Proof::Search { axis, .. }, kind) => {
                        *axis = kind as usize % 4
                    }
                }
                assert!(verdict(&tensor, &forged).is_err(), "{forged:?}");
                changes += 1;
            }
        }
    }
    assert!(changes > 240);
}
