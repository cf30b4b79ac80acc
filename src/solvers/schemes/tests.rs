use std::rc::Rc;

use super::{equivalent, identify, program};
use crate::algebra::field::tests::gf;
use crate::algebra::{AnyField, Field, Tensor};
use crate::certificate::Certificate;
use crate::certificate::schemes::Step;
use crate::certificate::tensor_rank::{TensorRank, Terms};
use crate::construction::matmul::Sides;
use crate::control::{Context, Random};

/// The schoolbook scheme after some random moves, which must keep its sum.
fn scrambled(field: AnyField, sides: Sides, random: &mut Random) -> Terms {
    let unit = |(index, length): (usize, usize)| {
        (0..length)
            .map(|at| field.nth((at == index).into()))
            .collect()
    };
    let term = |cell: [usize; 3]| cell.into_iter().zip(sides.shape()).map(unit).collect();
    let mut terms: Terms = sides.ones().map(term).collect();
    (0..12).for_each(|_| equivalent::step(field, &mut terms, Some(sides), random));
    let sum = Tensor::from_terms(field, sides.shape().to_vec(), &terms).unwrap();
    assert_eq!(sum, sides.tensor(field).unwrap());
    terms
}

#[test]
fn every_layout_of_a_scheme_is_recognised() {
    let (context, field) = (&mut Context::seeded(1), AnyField::QQ);
    for sides in [[2, 3, 4], [2, 2, 2], [2, 1, 2]].map(Sides) {
        let terms = scrambled(field, sides, &mut context.random);
        for layout in 0..64 {
            let factors = [0, 1, 2].map(|axis| {
                let part = |term: &Vec<Vec<_>>| {
                    let matrix =
                        Tensor::new(field, sides.matrix(axis).to_vec(), term[axis].clone());
                    let matrix = if layout >> axis & 1 == 1 {
                        matrix.transpose()
                    } else {
                        matrix
                    };
                    matrix.entries(field).into_owned()
                };
                let shape = vec![terms.len(), sides.shape()[axis]];
                let factor = Tensor::new(field, shape, terms.iter().flat_map(part).collect());
                if layout >> (3 + axis) & 1 == 1 {
                    factor.transpose()
                } else {
                    factor
                }
            });
            let result = identify(factors, None, None, context).unwrap();
            assert_eq!(*result.tensor, sides.tensor(field).unwrap());
            assert_eq!(result.upper(), terms.len());
        }
    }
}

#[test]
fn programs_compute_random_maps_and_no_altered_one_passes() {
    let context = &mut Context::seeded(2);
    for field in [gf(2), gf(3), gf(4), gf(101), AnyField::QQ] {
        let mut vector = |length| {
            (0..length)
                .map(|_| {
                    field.nth(1 + context.random.below(3) % (field.word_order().unwrap_or(4) - 1))
                })
                .collect()
        };
        let terms: Terms = (0..2)
            .map(|_| [3, 2, 3].map(&mut vector).to_vec())
            .collect();
        let tensor = Tensor::from_terms(field, vec![3, 2, 3], &terms).unwrap();
        let result = TensorRank::presenting(Rc::new(tensor), terms);
        let found = program(&result, context).unwrap();
        assert!(found.products() == 2 && found.additions() <= result.additions().unwrap());
        for (at, step) in found.steps.iter().enumerate() {
            let mut forged = found.clone();
            forged.steps[at] = match *step {
                Step::Multiply(x, y) => Step::Multiply(y, x),
                Step::Add(x, _) | Step::Subtract(x, _) => Step::Add(x, at + 5),
                Step::Negate(x) | Step::Scale(_, x) => Step::Scale(field.zero(), x),
            };
            assert!(forged.check(context).is_err(), "{field}: {step:?}");
        }
    }
}

#[test]
fn a_program_with_a_timeout_keeps_the_number_of_products() {
    let tensor = std::rc::Rc::new(Sides([2; 3]).tensor(AnyField::QQ).unwrap());
    let mut context = Context::seeded(1);
    let result = crate::solvers::tensor_rank::decide_briefly(tensor, 7, &mut context).unwrap();
    let mut timed = context.with_timeout(std::time::Duration::from_millis(500));
    assert_eq!(program(&result, &mut timed).unwrap().products(), 7);
}
