//! Every scheme that a move or a search gives is expanded and compared with the definition.

use super::product::{Product, resized};
use super::symmetric::Symmetry;
use super::*;
use crate::construction::matmul::Sides;
use crate::control::Random;
use crate::solvers::tensor_rank::packed::Bits;

#[track_caller]
fn assert_multiplies(sides: Sides, terms: &SmallScheme, order: u8) {
    let [l, m, n] = sides.shape();
    assert!(
        terms
            .iter()
            .all(|term| term.each_ref().map(Vec::len) == [l, m, n])
    );
    for [x, y, z] in (0..l * m * n).map(|at| [at / n / m, at / n % m, at % n]) {
        let sum: usize = terms
            .iter()
            .map(|[a, b, c]| usize::from(a[x] * b[y] * c[z]))
            .sum();
        assert_eq!(
            sum % usize::from(order),
            usize::from(sides.has_one([x, y, z]))
        );
    }
}

fn walked(sides: Sides, order: u8) -> Product {
    let mut team = prepare(order.into(), sides.shape(), &Product::plain(sides).terms, 1);
    team.advance(2_000, 0);
    let terms = team.shortest();
    Product { sides, terms }
}

#[test]
fn turning_joining_and_projecting_keep_a_scheme_right() {
    let (sides, mut random) = (Sides([2, 3, 4]), Random::seeded(1));
    for order in [2, 3] {
        let scheme = walked(sides, order);
        for other in [[3, 4, 2], [4, 3, 2], [2, 4, 3]].map(Sides) {
            let turned = scheme.clone().oriented(other, &mut random);
            assert_multiplies(other, &turned.terms, order);
        }
        for (side, length) in sides.0.into_iter().enumerate() {
            let larger = scheme.joined(&walked(resized(sides, side, 2), order), side);
            assert_multiplies(resized(sides, side, length + 2), &larger.terms, order);
            let smaller = scheme.clone().projected(side, order, &mut random);
            assert_multiplies(resized(sides, side, length - 1), &smaller.terms, order);
            assert!(smaller.terms.len() < scheme.terms.len());
        }
    }
}

/// Walks one term of each orbit, and gives the number of terms that it ends with.
fn descend(group: impl group::Group<Bits>, symmetry: &Symmetry) -> usize {
    let pace = descent::Pace {
        plus_interval: 100,
        patience: 3,
        enough: 0,
    };
    let walk = Walk::new(Bits, group, 1);
    let mut descent = descent::Descent::new(walk, symmetry.stages(), pace);
    descent.advance(u64::MAX);
    let scheme = symmetry.expand(descent.best().unwrap());
    assert_multiplies(scheme.sides, &scheme.terms, 2);
    scheme.terms.len()
}

#[test]
fn a_walk_under_any_group_keeps_a_scheme_right() {
    let least = |side| {
        let len = |symmetry: &Symmetry| match symmetry.mirrors {
            true => descend(group::Cyclic::<true>, symmetry),
            false => descend(group::Cyclic::<false>, symmetry),
        };
        Symmetry::all(side).iter().map(len).min().unwrap()
    };
    assert_eq!(least(2), 7);
    assert!(least(3) < 27 && least(4) < 64);
    for symmetry in Symmetry::all(5).iter().step_by(5) {
        let scheme = symmetry.expand(&symmetry.stages().concat());
        assert_multiplies(scheme.sides, &scheme.terms, 2);
    }
}

#[test]
fn a_campaign_reaches_hopcroft_and_kerrs_eleven_products() {
    let sides = Sides([2, 3, 2]);
    for order in [2, 3] {
        let mut campaign = Campaign::new(order.into(), sides, None, 1);
        assert!((0..400).any(|_| {
            campaign.advance(1 << 11, 11);
            campaign.shortest_len() == 11
        }));
        assert_multiplies(sides, &campaign.shortest(), order);
    }
}
