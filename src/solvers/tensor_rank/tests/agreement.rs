//! The exact methods against brute force, and against each other.

use super::*;
use crate::certificate::tensor_rank::{completions, directions};
use crate::solvers::tensor_rank::merge;

const EXACT_METHODS: [Method; 4] = [Method::Auto, Method::Casework, Method::Search, Method::Sat];

/// The rank of every tensor of one shape, by adding one term after another.
pub struct Census {
    field: AnyField,
    shape: Vec<usize>,
    ranks: Vec<u8>,
}

impl Census {
    pub fn new(field: AnyField, shape: &[usize]) -> Self {
        let (order, cells) = (
            field.word_order().unwrap() as usize,
            shape.iter().product::<usize>(),
        );
        let mut terms: Vec<Vec<Scalar>> = (1..order as u64)
            .map(|scale| vec![field.nth(scale)])
            .collect();
        for &length in shape {
            let outer = |head: &Vec<Scalar>, tail: Vec<Scalar>| {
                head.iter()
                    .flat_map(|a| tail.iter().map(move |b| field.mul(a, b)))
                    .collect()
            };
            terms = terms
                .iter()
                .flat_map(|head| directions(field, length).map(move |tail| outer(head, tail)))
                .collect();
        }
        let terms: Vec<usize> = terms
            .into_iter()
            .map(|term| code(order, term.into_iter()))
            .collect();
        // Only prime fields and characteristic 2 are used.
        let add = |a: usize, b: usize| match order % 2 {
            0 => a ^ b,
            _ => (0..cells as u32)
                .map(|cell| order.pow(cell))
                .map(|unit| (a / unit + b / unit) % order * unit)
                .sum(),
        };
        let (mut ranks, mut queue) = (vec![u8::MAX; order.pow(cells as u32)], vec![0]);
        ranks[0] = 0;
        for next in 0.. {
            if queue.len() == ranks.len() {
                break;
            }
            for sum in terms
                .iter()
                .map(|&term| add(queue[next], term))
                .collect::<Vec<_>>()
            {
                if ranks[sum] == u8::MAX {
                    ranks[sum] = ranks[queue[next]] + 1;
                    queue.push(sum);
                }
            }
        }
        Self {
            field,
            shape: shape.to_vec(),
            ranks,
        }
    }

    /// The least rank of a completion.
    pub fn rank(&self, tensor: &Tensor) -> usize {
        let order = self.field.word_order().unwrap() as usize;
        let rank = |completion: Tensor| self.ranks[code(order, completion.storage().scalars())];
        completions(tensor, u64::MAX)
            .unwrap()
            .map(rank)
            .min()
            .unwrap()
            .into()
    }

    fn sample(&self, wildcards: usize, random: &mut Random) -> Tensor {
        let mut tensor = Tensor::random(self.field, self.shape.clone(), random).unwrap();
        (0..wildcards)
            .for_each(|_| tensor.set_wildcard(random.below(tensor.entry_count() as u64) as usize));
        tensor
    }

    #[track_caller]
    fn compare(&self, methods: &[Method], samples: usize, wildcards: usize) {
        let mut random = Random::seeded(wildcards as u64);
        for _ in 0..samples {
            let tensor = self.sample(wildcards, &mut random);
            for &method in methods {
                assert_eq!(
                    verified(&tensor, None, method).rank(),
                    Some(self.rank(&tensor)),
                    "{method:?} {tensor:?}"
                );
            }
        }
    }
}

fn code(order: usize, entries: impl Iterator<Item = Scalar>) -> usize {
    entries.fold(0, |code, entry| code * order + entry.word() as usize)
}

#[test]
fn all_methods_agree_with_brute_force() {
    for (order, shape) in [
        (2, [2, 2, 3]),
        (2, [3, 2, 2]),
        (3, [2, 2, 2]),
        (4, [2, 2, 2]),
    ] {
        let census = Census::new(gf(order), &shape);
        census.compare(&EXACT_METHODS, 25, 0);
        census.compare(&EXACT_METHODS, 12, 2);
    }
}

#[test]
fn matrices_with_wildcards_agree_with_brute_force() {
    Census::new(gf(2), &[3, 4]).compare(&EXACT_METHODS, 20, 3);
}

#[test]
fn higher_orders_agree_with_brute_force() {
    let census = Census::new(gf(2), &[2, 2, 2, 2]);
    census.compare(&[Method::Auto, Method::Sat], 3, 4);
    let mut random = Random::seeded(4);
    for _ in 0..10 {
        let tensor = planted(gf(2), &[2, 2, 2, 2], 6, &mut random);
        assert_eq!(
            verified(&tensor, None, Method::Auto).rank(),
            Some(census.rank(&tensor))
        );
    }
}

#[test]
fn rank_one_with_wildcards_agrees_with_sat() {
    let mut random = Random::seeded(5);
    let mut statuses = Vec::new();
    for (order, shape) in [
        (2, &[3, 3, 3][..]),
        (4, &[3, 3, 3]),
        (5, &[4, 4]),
        (7, &[3, 3, 3]),
        (9, &[2, 2, 3]),
        (7, &[2, 2, 2, 2]),
    ] {
        for round in 0..30 {
            let (field, mut tensor) =
                (gf(order), Tensor::zeros(gf(order), shape.to_vec()).unwrap());
            let cells = tensor.entry_count();
            (0..cells).for_each(|at| tensor.set_wildcard(at));
            for _ in 0..4 + round % 6 {
                let least = u64::from(round % 3 != 0);
                tensor.set(
                    random.below(cells as u64) as usize,
                    field.nth(least + random.below(order as u64 - least)),
                );
            }
            let result = verified(&tensor, Some(1), Method::Auto);
            assert_eq!(result.evidence(), crate::certificate::Evidence::Witness);
            assert_eq!(
                result.status(),
                ask(
                    &tensor,
                    &Question {
                        rank: Some(1),
                        method: Method::Sat,
                        ..Question::default()
                    }
                )
                .status(),
                "{tensor:?}"
            );
            statuses.push(result.status());
        }
    }
    assert!(statuses.contains(&Status::Found) && statuses.contains(&Status::Impossible));
}

#[test]
fn a_planted_term_is_completed_over_any_field() {
    let mut random = Random::seeded(6);
    for field in [AnyField::QQ, gf((1 << 61) - 1), gf((1 << 127) - 1), gf(81)] {
        for known in [8, 14, 20, 60] {
            let whole = planted(field, &[5, 5, 5], 1, &mut random);
            let mut tensor = whole.clone();
            (0..125).for_each(|at| tensor.set_wildcard(at));
            (0..known)
                .map(|_| random.below(125) as usize)
                .for_each(|at| tensor.set(at, whole.get(at)));
            assert_eq!(
                verified(&tensor, Some(1), Method::Auto).status(),
                Status::Found
            );
        }
    }
}

/// What the shards of one search say together. The checker must accept each of them.
pub fn sharded(tensor: &Tensor, rank: usize, count: u64) -> TensorRank {
    let shard = |number: u64| super::ask_shard(tensor, rank, [number, count]);
    let shards: Vec<_> = (0..count).map(shard).collect();
    shards
        .iter()
        .for_each(|shard| shard.check(&mut Context::seeded(2)).unwrap());
    merge(&shards.iter().collect::<Vec<_>>()).unwrap()
}

#[test]
fn methods_and_shards_agree_beyond_brute_force() {
    let mut random = Random::seeded(7);
    for (order, shape, samples) in [
        (2, [3, 3, 3], 8),
        (2, [2, 4, 3], 3),
        (2, [4, 3, 4], 2),
        (3, [3, 3, 3], 2),
    ] {
        for _ in 0..samples {
            let tensor = Tensor::random(gf(order), shape.to_vec(), &mut random).unwrap();
            let rank = verified(&tensor, None, Method::Search).rank().unwrap();
            assert_eq!(verified(&tensor, None, Method::Auto).rank(), Some(rank));
            assert_eq!(
                verified(&tensor, Some(4), Method::Casework).status() == Status::Found,
                rank <= 4
            );
            assert_eq!(sharded(&tensor, rank, 3).status(), Status::Found);
            assert_eq!(sharded(&tensor, rank - 1, 3).status(), Status::Impossible);
        }
    }
}

#[test]
fn the_search_finds_planted_terms() {
    let mut random = Random::seeded(8);
    for (order, shape, count) in [
        (2, [4, 4, 4], 6),
        (2, [4, 4, 4], 7),
        (2, [5, 5, 5], 7),
        (3, [3, 4, 4], 6),
        (4, [3, 3, 3], 4),
        (5, [3, 3, 3], 4),
    ] {
        for _ in 0..5 {
            let tensor = planted(gf(order), &shape, count, &mut random);
            assert_eq!(
                verified(&tensor, Some(count), Method::Search).status(),
                Status::Found
            );
        }
    }
}

#[test]
#[ignore = "slow: goes through 262,144 tensors"]
fn the_binary_2x3x3_tensors_have_the_published_ranks() {
    let census = Census::new(gf(2), &[2, 3, 3]);
    let mut counts = [0; 6];
    for number in 0..1u64 << 18 {
        let tensor = Tensor::new(
            gf(2),
            vec![2, 3, 3],
            (0..18).map(|cell| gf(2).nth(number >> cell & 1)).collect(),
        );
        let rank = ask(&tensor, &Question::default()).rank().unwrap();
        assert_eq!(rank, census.rank(&tensor));
        counts[rank] += 1;
    }
    assert_eq!(counts, [1, 147, 6_762, 95_466, 151_704, 8_064]);
    census.compare(&EXACT_METHODS[2..], 300, 0);
    census.compare(&EXACT_METHODS[2..], 300, 3);
}
